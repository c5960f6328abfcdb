import { join } from "node:path";
import { Writable } from "node:stream";
import { Diagnostics, SpecError } from "../../diagnostics.js";
import { loadSpec } from "../../frontends/load.js";
import type { CachedFormat } from "../cache/cached-format.js";
import { hashOf } from "../cache/entry.js";
import { cacheFolder } from "../cache/folder.js";
import { loadFormat } from "../cache/module-cache.js";
import type { Session } from "../command.js";
import { CommandError } from "../exit.js";
import { makeFolder, writeFiles } from "../files/output.js";
import { Reporter } from "../reports/report.js";
import type { Job } from "./job.js";

/** A spec with `extends` or `copybook` would have the compiler read files wherever it says. */
function refuseOtherFiles({ spec, flags }: Job): void {
  let named: string | undefined;
  loadSpec({ path: "spec.yaml", text: spec }, new Diagnostics(flags.limits), {}, (path) => {
    named ??= path;
    throw new Error("a job has no other files");
  });
  if (named !== undefined) throw new CommandError("BAD_JOB", `its spec names another file, ${named}`);
}

/** Compiles the spec of a job into this machine's cache. The command that made the job has shown its warnings. */
export async function compileSpecOf(job: Job): Promise<CachedFormat> {
  const { limits, select, to } = job.flags;
  const session = { report: new Reporter(new Writable({ write: (_chunk, _encoding, done) => done() })) } as Session;
  try {
    refuseOtherFiles(job);
    const folder = join(cacheFolder(), hashOf(job.spec));
    makeFolder(folder);
    const path = join(folder, "spec.yaml");
    await writeFiles([[path, job.spec]]);
    return (await loadFormat(path, { limits, select, columns: to === "parquet" || undefined }, session)).cached;
  } catch (error) {
    if (!(error instanceof SpecError)) throw error;
    throw new CommandError("BAD_JOB", `its spec: ${error.diagnostics[0]?.message}`);
  }
}
