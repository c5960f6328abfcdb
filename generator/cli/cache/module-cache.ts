import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { extname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { CompileOptions } from "../../compile.js";
import { PACKAGE_ROOT } from "../../ready-formats.js";
import { type CacheEntry, hashOf } from "./entry.js";
import { cacheFolder } from "./folder.js";
import { importFormat, type LoadedFormat } from "./cached-format.js";
import type { Session } from "../command.js";

/** `.ts` when run from source, `.js` from the build. */
const EXTENSION = extname(import.meta.url);
const CODE_ROOT = fileURLToPath(new URL("../../../", import.meta.url));
const RUNTIME = pathToFileURL(join(CODE_ROOT, "runtime", `index${EXTENSION}`)).href;

function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesUnder(join(folder, entry.name)) : [join(folder, entry.name)],
  );
}

/** Changes whenever the compiler does. A build or an install writes all its files anew; an editor, any one of them. */
function compilerStamp(): unknown {
  const code =
    EXTENSION === ".ts"
      ? ["generator", "runtime"].flatMap((folder) => filesUnder(join(CODE_ROOT, folder)))
      : [fileURLToPath(import.meta.url)];
  return [readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"), code.map((path) => [path, statSync(path).ctimeMs])];
}

/** Most specs are plain UTF-8, and loading the decoders for the others would slow every cached run. */
async function isUnchanged({ path, hash }: CacheEntry["sources"][number], specBytes?: number): Promise<boolean> {
  if (hashOf(readFileSync(path, "utf8")) === hash) return true;
  return hashOf((await import("../../frontends/source.js")).readSource(path, specBytes).text) === hash;
}

async function freshEntry(folder: string, entryPath: string, specBytes?: number): Promise<CacheEntry | undefined> {
  try {
    const entry = JSON.parse(readFileSync(entryPath, "utf8")) as CacheEntry;
    for (const source of entry.sources) if (!(await isUnchanged(source, specBytes))) return undefined;
    return entry.files.every((name) => existsSync(join(folder, entry.folder, name))) ? entry : undefined;
  } catch {
    // There is no entry yet, or a source has gone, which compiling reports.
    return undefined;
  }
}

/** Imports the module that `codegen` would write, compiling it unless it is cached. Reports the spec's warnings. */
export async function loadFormat(
  spec: string,
  { encoding, framing, limits, select, trace, columns }: Omit<CompileOptions, "runtime">,
  { report }: Session,
): Promise<LoadedFormat> {
  const options = { encoding, framing, limits, select, trace, columns, runtime: RUNTIME };
  const folder = cacheFolder();
  const entryPath = join(folder, `${hashOf([compilerStamp(), spec, resolve(spec), options])}.json`);
  const entry =
    (await freshEntry(folder, entryPath, limits?.specBytes)) ??
    (await (await import("./compile-into-cache.js")).fillCache(entryPath, spec, options));
  const { outline, files, warnings } = entry;
  report.diagnostics(warnings);
  return importFormat({ folder: join(folder, entry.folder), files, outline });
}
