import { rmdirSync, rmSync } from "node:fs";
import { dirname, sep } from "node:path";
import { counted } from "../../counted.js";
import { CommandError, EXIT, type ExitCode, fileError } from "../exit.js";
import { makeFolder, writeFiles } from "../files/output.js";
import type { Reporter } from "../reports/report.js";
import { currentText, entriesIn, isGenerated } from "./generated-files.js";
import type { Plan } from "./plan.js";
import { isSameCode, isSameJson } from "./same-code.js";
import { RUNTIME_FOLDER } from "./standalone.js";

const FOREIGN = "flatwright did not generate it and will not replace it; move it, or give the spec another `name`";

interface Difference {
  path: string;
  text: string;
  old: string | undefined;
}

async function differences({ files }: Plan): Promise<Difference[]> {
  const found: Difference[] = [];
  for (const [path, text] of files) {
    const [old, now] = [currentText(path), text.replaceAll("\r\n", "\n")];
    const compare = path.endsWith(".ts") ? isSameCode : path.endsWith(".json") ? isSameJson : undefined;
    const isSame = old === now || (old !== undefined && (await compare?.(old, now)));
    if (!isSame) found.push({ path, text, old });
  }
  return found;
}

function isForeign(old: string | undefined): boolean {
  return old !== undefined && !isGenerated(old);
}

function isRuntime(path: string): boolean {
  return path.split(sep).includes(RUNTIME_FOLDER);
}

/** Reports how the files differ from the plan, and changes nothing. */
export async function checkPlan(plan: Plan, report: Reporter): Promise<ExitCode> {
  const refuse = (file: string, code: string, message: string): ExitCode =>
    report.failure(new CommandError(code, message, { file, exit: EXIT.faults }));
  const codes = [
    ...(await differences(plan)).map(({ path, old }) =>
      isForeign(old)
        ? refuse(path, "NOT_GENERATED", FOREIGN)
        : refuse(path, "STALE", `it is ${old === undefined ? "missing" : "out of date"}; run flatwright codegen`),
    ),
    ...plan.leftovers.map((path) =>
      refuse(
        path,
        "STALE",
        path.endsWith(".md")
          ? "this run gives no such table; --docs keeps it, and flatwright codegen removes it"
          : path.endsWith(".json")
            ? "this run gives no such schema; --json-schema keeps it, and flatwright codegen removes it"
            : "no spec gives it any more; run flatwright codegen",
      ),
    ),
  ];
  return codes[0] ?? EXIT.fine;
}

function remove(path: string): void {
  try {
    rmSync(path);
    for (let folder = dirname(path); isRuntime(folder) && entriesIn(folder).length === 0; folder = dirname(folder))
      rmdirSync(folder);
  } catch (error) {
    throw fileError(error, "write", path);
  }
}

function notePaths(report: Reporter, verb: string, paths: readonly string[]): void {
  const runtime = paths.filter(isRuntime);
  for (const path of paths.filter((path) => !isRuntime(path))) report.note(`${verb} ${path}`);
  if (runtime.length > 0) report.note(`${verb} ${counted(runtime.length, "file")} of the runtime`);
}

/** Makes the files as planned. One that would not change is not touched, so that no build starts for nothing. */
export async function applyPlan(plan: Plan, report: Reporter): Promise<ExitCode> {
  const changes = await differences(plan);
  const foreign = changes.filter(({ old }) => isForeign(old));
  for (const { path } of foreign) report.failure(new CommandError("NOT_GENERATED", FOREIGN, { file: path }));
  if (foreign.length > 0) return EXIT.wrongCall;

  // Removing comes first: where names know no case, the leftover of a renamed spec is the new file too.
  const isCaseOf = (path: string): boolean => changes.some((each) => each.path.toLowerCase() === path.toLowerCase());
  plan.leftovers.filter(isCaseOf).forEach(remove);
  for (const { path } of changes) makeFolder(dirname(path));
  await writeFiles(changes.map(({ path, text }) => [path, text]));
  plan.leftovers.filter((path) => !isCaseOf(path)).forEach(remove);

  const written = changes.map(({ path }) => path);
  notePaths(report, "wrote", written);
  notePaths(report, "removed", plan.leftovers);
  if (written.some(isRuntime))
    for (const name of new Set(plan.packages)) report.note(`the runtime imports ${name}; add it to your dependencies`);
  if (written.length + plan.leftovers.length === 0) report.note("the modules are up to date");
  return EXIT.fine;
}
