import { existsSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import type { Imports } from "../../code/render.js";
import { compile, type CompileOptions } from "../../compile.js";
import { RUNTIME_VALUES } from "../../emit/reserved-names.js";
import { transpile } from "../../transpile.js";
import { type CacheEntry, hashOf } from "./entry.js";
import { pruneCache } from "./folder.js";
import { fileError } from "../exit.js";
import { outlineOf } from "./format-outline.js";
import { jsonCode } from "../json/printer-code.js";
import { runtimeIndex } from "./runtime-sources.js";
import { markTemporary, removeTemporary } from "../files/temporary.js";

/** Everything appears by a rename, so that another run finds it whole or not at all. */
function store(entryPath: string, entry: CacheEntry, texts: readonly string[]): void {
  const folder = join(dirname(entryPath), entry.folder);
  const isWhole = (): boolean => entry.files.every((name) => existsSync(join(folder, name)));
  const draft = markTemporary(mkdtempSync(`${folder}.`));
  try {
    if (existsSync(folder) && !isWhole()) rmSync(folder, { recursive: true, force: true });
    const modules = mkdtempSync(join(draft, "modules"));
    writeFileSync(join(modules, "package.json"), '{ "type": "module" }');
    entry.files.forEach((name, index) => writeFileSync(join(modules, name), texts[index]!, { flush: true }));
    try {
      renameSync(modules, folder);
    } catch (error) {
      if (!isWhole()) throw error;
    }
    writeFileSync(join(draft, "entry"), JSON.stringify(entry));
    renameSync(join(draft, "entry"), entryPath);
  } finally {
    removeTemporary(draft);
  }
}

/** The runtime's values by the file that has them. Loading the whole runtime takes longer than starting Node. */
function runtimeFilesAt(runtime: string): Imports {
  const homes = runtimeIndex();
  const files: Record<string, { values: string[] }> = {};
  for (const name of RUNTIME_VALUES) {
    const home = homes.get(name)!.replace(/\.js$/, extname(runtime));
    (files[new URL(home, runtime).href] ??= { values: [] }).values.push(name);
  }
  return files;
}

/** Compiles a spec into the cache. This is the only way by which a data command comes to load the compiler. */
export async function fillCache(
  entryPath: string,
  spec: string,
  options: CompileOptions & { runtime: string },
): Promise<CacheEntry> {
  const runtimeFiles = runtimeFilesAt(options.runtime);
  const { files, format, sources, warnings } = await compile(spec, { ...options, runtimeFiles, unformatted: true });
  const outline = outlineOf(format);
  const json = jsonCode(outline, options.select);
  const entry: CacheEntry = {
    sources: sources.map(({ path, text }) => ({ path: resolve(path), hash: hashOf(text) })),
    folder: hashOf([entryPath, files, json]),
    files: [...files.map(({ name }) => name.replace(/\.ts$/, ".js")), `${format.name}.json.js`],
    outline,
    warnings,
  };
  const texts = files.map(({ text }) => transpile(text));
  try {
    pruneCache(dirname(entryPath));
    store(entryPath, entry, [...texts, json]);
  } catch (error) {
    throw fileError(error, "write", dirname(entryPath));
  }
  return entry;
}
