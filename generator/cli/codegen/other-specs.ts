import { dirname, join, resolve } from "node:path";
import { PACKAGE_ROOT } from "../../ready-formats.js";
import { entriesIn } from "./generated-files.js";

/** Past this, the search gives up and the module stays. */
const MOST_ENTRIES = 50_000;

/**
 * Whether there is a spec of some name besides those of this run: beside them, among the ready formats, or under the
 * current folder. A module from such a spec may be another run's, and is no leftover.
 */
export function hasOtherSpec(name: string, ownSpecs: readonly string[]): boolean {
  // The first line of a module has an underscore for each unusual character.
  const isNamed = (file: string): boolean =>
    [...file].length === [...name].length &&
    [...name].every((character, at) => character === "_" || character === [...file][at]);
  const near = [...ownSpecs.map((spec) => dirname(spec)), join(PACKAGE_ROOT, "specs")];
  const folders = [...near, process.cwd()];
  let count = 0;
  for (const [index, folder] of folders.entries()) {
    for (const entry of entriesIn(folder)) {
      const path = resolve(folder, entry.name);
      if (++count > MOST_ENTRIES || (isNamed(entry.name) && !ownSpecs.includes(path))) return true;
      if (index >= near.length && entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name)) folders.push(path);
    }
  }
  return false;
}
