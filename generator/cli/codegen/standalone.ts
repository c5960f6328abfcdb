import { posix } from "node:path";
import { GENERATED_MARK, headingOf } from "../../code/heading.js";
import { importPath, stemOf } from "../../emit/import-paths.js";
import { withSpecifiers } from "../../transpile.js";
import { linksOf, runtimeIndex, runtimeSource, sourceName } from "../cache/runtime-sources.js";
import type { Request } from "./request.js";

/** Beside the modules. */
export const RUNTIME_FOLDER = "flatwright-runtime";

const NOTICE = `${GENERATED_MARK.slice(3)}. Do not edit: this is part of its runtime, (c) the flatwright authors, MIT licence.`;

/** What an app imports itself, whether or not a module does. */
const FOR_APPS = ["FlatFileError", "fromUnits", "toMinorUnits"];

export interface StandaloneRuntime {
  /** By their path under `RUNTIME_FOLDER`. */
  files: Map<string, string>;
  /** What those import from other packages. */
  packages: string[];
}

/** The files of the runtime that some modules need, with an index of just those. */
export function standaloneRuntime(
  modules: readonly string[],
  { importExtension, unchecked }: Request,
): StandaloneRuntime {
  if (modules.length === 0) return { files: new Map(), packages: [] };
  const needed = new Set<string>();
  const wanted = new Set<string>();
  const packages = new Set<string>();
  const homes = runtimeIndex();

  const follow = (file: string, names: readonly string[]): void => {
    if (file === "index.ts") {
      for (const specifier of names.flatMap((name) => homes.get(name) ?? [])) {
        wanted.add(specifier);
        follow(sourceName(specifier), []);
      }
    } else if (!needed.has(file)) {
      needed.add(file);
      for (const { specifier, names } of linksOf(runtimeSource(file))) {
        if (specifier.startsWith(".")) follow(sourceName(posix.join(posix.dirname(file), specifier)), names);
        else if (!specifier.startsWith("node:")) packages.add(specifier);
      }
    }
  };
  follow("index.ts", FOR_APPS);
  const prefix = `./${RUNTIME_FOLDER}/`;
  for (const { specifier, names } of modules.flatMap(linksOf))
    if (specifier.startsWith(prefix)) follow(sourceName(specifier.slice(prefix.length)), names);

  const copyOf = (text: string): string =>
    headingOf(NOTICE, unchecked) +
    withSpecifiers(text, (path) => (path.startsWith(".") ? importPath(stemOf(path), importExtension) : path));
  const files = new Map([...needed].sort().map((file) => [file, copyOf(runtimeSource(file))]));
  const index = [...wanted].sort().map((specifier) => `export * from "${specifier}";\n`);
  if (index.length > 0) files.set("index.ts", copyOf(index.join("")));
  return { files, packages: [...packages] };
}
