import { execFileSync } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
import { checkoutAt, THIS_CHECKOUT } from "../properties/checkout.js";

/** Every release, by its commit. Each new one is added here, and none is ever taken out. */
export const RELEASES = { "0.1.0": "e8e3ab19ec61a89c547e38adb0ab1d3a4aee75e2" };

/** A release from the history of this repository, which must have it: a shallow clone fails. */
export function unpacked(commit: string) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "flatwright-release-")));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const archive = execFileSync("git", ["archive", commit], { cwd: THIS_CHECKOUT, maxBuffer: 1 << 28 });
  execFileSync("tar", ["-x", "-C", folder], { input: archive });
  symlinkSync(join(THIS_CHECKOUT, "node_modules"), join(folder, "node_modules"));
  return checkoutAt(folder);
}
