import { join, resolve } from "node:path";
import { type Compilation, compile } from "../../compile.js";
import { SpecError } from "../../diagnostics.js";
import { importPath } from "../../emit/import-paths.js";
import { layoutTable } from "../../review/layout/layout-table.js";
import { CommandError } from "../exit.js";
import { outlineOf } from "../cache/format-outline.js";
import type { Reporter } from "../reports/report.js";
import { selectedRecords } from "../flags/selection.js";
import { generatedModules, generatedRuntime, markdownHeading, originOf } from "./generated-files.js";
import { hasOtherSpec } from "./other-specs.js";
import { pathOf, type Request } from "./request.js";
import { RUNTIME_FOLDER, standaloneRuntime } from "./standalone.js";

/** How the output folders should be. */
export interface Plan {
  files: Map<string, string>;
  /** Generated files that no spec gives any more. */
  leftovers: string[];
  /** What a standalone runtime imports from other packages. */
  packages: string[];
}

type Compiled = { request: Request; compilation: Compilation };

/** Compiles every spec, so that one run reports the faults of all. `onSource` gets each file that is read. */
export async function compileAll(
  requests: readonly Request[],
  report: Reporter,
  onSource: (path: string) => void,
): Promise<Compiled[]> {
  const outcomes: { request: Request; compilation: Compilation | SpecError }[] = [];
  const copybooks = new Set<string>();
  for (const request of requests) {
    const { spec, encoding, framing, limits, select, standalone, importExtension, unchecked, jsonSchema } = request;
    const runtime = standalone ? importPath(`./${RUNTIME_FOLDER}/index`, importExtension) : undefined;
    const options = { encoding, framing, limits, select, runtime, importExtension, unchecked, jsonSchema };
    const compilation = await compile(spec, options).catch((error: unknown) => {
      if (error instanceof SpecError) return error;
      throw error;
    });
    const read =
      compilation instanceof SpecError
        ? [pathOf(request), ...compilation.diagnostics.map(({ file }) => file)]
        : compilation.sources.map(({ path }) => path);
    read.forEach(onSource);
    for (const path of read.map((path) => resolve(path)))
      if (path !== pathOf(request) && /\.(cpy|cob|cbl)$/i.test(path)) copybooks.add(path);
    outcomes.push({ request, compilation });
  }
  // In a folder, a copybook that another spec points at is a part of that one.
  const wanted = outcomes.filter(({ request }) => !request.isFound || !copybooks.has(pathOf(request)));
  const faults = wanted.flatMap(({ compilation }) => (compilation instanceof SpecError ? compilation.diagnostics : []));
  if (faults.length > 0) throw new SpecError(faults);
  for (const { request, compilation } of wanted as Compiled[]) {
    report.diagnostics(compilation.warnings);
    selectedRecords(outlineOf(compilation.format), request.select);
  }
  return wanted as Compiled[];
}

function filesOf(compiled: readonly Compiled[]): Map<string, string> {
  const files = new Map<string, string>();
  // Some file systems know no case.
  const owners = new Map<string, { request: Request; text: string }>();
  for (const { request, compilation } of compiled) {
    const { format, files: modules } = compilation;
    const page = request.docs ? markdownHeading(modules[0]!.text) + layoutTable(format) : undefined;
    for (const { name, text } of [...modules, ...(page ? [{ name: `${format.name}.md`, text: page }] : [])]) {
      const path = join(request.out, name);
      const owner = owners.get(resolve(path).toLowerCase());
      if (owner && (pathOf(owner.request) !== pathOf(request) || owner.text !== text)) {
        const message = `it gives ${path}, and so does ${owner.request.spec}; give one of them another \`name\``;
        throw new CommandError("DUPLICATE_NAME", message, { file: request.spec });
      }
      if (!owner) files.set(path, text);
      owners.set(resolve(path).toLowerCase(), { request, text });
    }
  }
  return files;
}

/** `isComplete` says that the specs are all that there are for their folders, as those of a config file are. */
export function planFor(compiled: readonly Compiled[], isComplete: boolean): Plan {
  const plan: Plan = { files: filesOf(compiled), leftovers: [], packages: [] };
  const ownSpecs = compiled.map(({ request }) => pathOf(request));
  const isPlanned = (path: string): boolean => [...plan.files.keys()].some((each) => resolve(each) === resolve(path));
  // Standalone requests come last, so that one of them gives its settings to the folder's runtime.
  const requests = compiled
    .map(({ request }) => request)
    .sort((a, b) => Number(!!a.standalone) - Number(!!b.standalone));
  for (const leading of new Map(requests.map((each) => [resolve(each.out), each])).values()) {
    const { out } = leading;
    const modules = compiled
      .filter(({ request }) => resolve(request.out) === resolve(out))
      .flatMap(({ compilation }) => compilation.files.map(({ text }) => text));
    for (const [path, text] of generatedModules(out)) {
      if (isPlanned(path)) continue;
      const origin = originOf(text);
      if (origin !== undefined && (isComplete || !hasOtherSpec(origin, ownSpecs))) plan.leftovers.push(path);
      else modules.push(text);
    }
    const runtime = standaloneRuntime(
      modules.filter((text) => text.includes(`./${RUNTIME_FOLDER}/`)),
      leading,
    );
    for (const [file, text] of runtime.files) plan.files.set(join(out, RUNTIME_FOLDER, file), text);
    plan.leftovers.push(...generatedRuntime(out).filter((path) => !isPlanned(path)));
    plan.packages.push(...runtime.packages);
  }
  return plan;
}
