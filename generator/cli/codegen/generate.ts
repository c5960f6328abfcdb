import { dirname } from "node:path";
import { EXIT, type ExitCode, usageError } from "../exit.js";
import type { Reporter } from "../reports/report.js";
import { applyPlan, checkPlan } from "./apply.js";
import { readConfig } from "./config.js";
import { compileAll, planFor } from "./plan.js";
import { needsOfProject } from "./project.js";
import { CONFIG_FILE, type Request, searchedFolder, type Settings, singleSpecs } from "./request.js";
import { Watched } from "../files/watched.js";

export interface Job extends Settings {
  specs?: string[] | undefined;
  config?: string | undefined;
  check?: boolean | undefined;
  watch?: boolean | undefined;
}

function inProject(request: Request): Request {
  const { importExtension, unchecked } = needsOfProject(request.out);
  return { ...request, importExtension: request.importExtension ?? importExtension, unchecked };
}

async function generateOnce(job: Job, report: Reporter, onSource: (path: string) => void): Promise<ExitCode> {
  const { specs = [], config = CONFIG_FILE } = job;
  const isConfigured = specs.length === 0;
  if (isConfigured) onSource(config);
  const requests: Request[] = isConfigured
    ? readConfig(config, job)
    : specs.map((spec) => ({ ...job, spec, out: job.out! }));
  requests.flatMap((request) => searchedFolder(request) ?? []).forEach(onSource);
  const plan = planFor(await compileAll(singleSpecs(requests.map(inProject)), report, onSource), isConfigured);
  return job.check ? checkPlan(plan, report) : applyPlan(plan, report);
}

export async function generate(job: Job, report: Reporter): Promise<ExitCode> {
  if (job.specs?.length && job.config !== undefined) throw usageError("name specs or --config, not both");
  if (job.specs?.length && !job.out) throw usageError("add --out with the folder for the modules");
  if (!job.watch) return generateOnce(job, report, () => undefined);
  for (;;) {
    const watched = new Watched();
    const sources: string[] = [];
    const code = await generateOnce(job, report, (path) => {
      sources.push(path);
      watched.add(path);
    }).catch((error: unknown) => report.failure(error));
    // What is missing may yet turn up beside what was read.
    if (code !== EXIT.fine) for (const path of sources) watched.add(dirname(path));
    report.note("watching for changes; Ctrl-C stops");
    await watched.changed();
  }
}
