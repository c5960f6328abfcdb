import { existsSync, mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, extname, join, resolve } from "node:path";
import { compile, type CompileOptions } from "../../compile.js";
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

/** Imports each name from the file that has it. Loading the whole runtime takes longer than starting Node. */
function withDirectImports(code: string, runtime: string): string {
  const homes = runtimeIndex();
  return code.replace(/^import \{([^}]*)\} from "([^"]*)";$/gm, (statement, list: string, specifier: string) => {
    if (specifier !== runtime) return statement;
    const imports = (list.match(/[^\s,][^,]*/g) ?? []).map((name) => {
      const home = homes.get(name.trim())?.replace(/\.js$/, extname(runtime)) ?? runtime;
      return `import { ${name} } from ${JSON.stringify(new URL(home, runtime).href)};`;
    });
    return imports.join(" ");
  });
}

/** Compiles a spec into the cache. This is the only way by which a data command comes to load the compiler. */
export async function fillCache(
  entryPath: string,
  spec: string,
  options: CompileOptions & { runtime: string },
): Promise<CacheEntry> {
  const { files, format, sources, warnings } = await compile(spec, { ...options, unformatted: true });
  const outline = outlineOf(format);
  const json = jsonCode(outline, options.select);
  const entry: CacheEntry = {
    sources: sources.map(({ path, text }) => ({ path: resolve(path), hash: hashOf(text) })),
    folder: hashOf([entryPath, files, json]),
    files: [...files.map(({ name }) => name.replace(/\.ts$/, ".js")), `${format.name}.json.js`],
    outline,
    warnings,
  };
  const texts = files.map(({ text }) => withDirectImports(transpile(text), options.runtime));
  try {
    pruneCache(dirname(entryPath));
    store(entryPath, entry, [...texts, json]);
  } catch (error) {
    throw fileError(error, "write", dirname(entryPath));
  }
  return entry;
}
