import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives a run of the tests a temporary folder of its own. Test files share their modules, so none can remove one. */
export default function setup() {
  const folder = mkdtempSync(join(tmpdir(), "flatwright-tests-"));
  process.env.TMPDIR = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
