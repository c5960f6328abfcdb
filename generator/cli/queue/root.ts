import { realpathSync } from "node:fs";
import { isAbsolute, relative, resolve, sep } from "node:path";
import { CommandError, fileError } from "../exit.js";

export function liesIn(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** Where a path of a job leads, with every link followed. `root` is a real path too. */
export function confined(root: string, path: string): string {
  const outside = new CommandError("OUTSIDE_ROOT", `${path} is not under the worker's --root, ${root}`);
  let real: string;
  try {
    real = realpathSync.native(resolve(root, path));
  } catch (error) {
    // A job does not learn which files there are elsewhere.
    throw liesIn(root, resolve(root, path)) ? fileError(error, "read", path) : outside;
  }
  if (!liesIn(root, real)) throw outside;
  return real;
}
