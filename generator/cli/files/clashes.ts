import { existsSync, realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { usageError } from "../exit.js";

/** Refuses a call in which an output would replace an input or another output. `outputs` has each path by its flag. */
export function refuseClashes(
  outputs: Record<string, string | undefined>,
  inputs: readonly (string | undefined)[],
): void {
  const identity = (path: string): string => (existsSync(path) ? realpathSync(path) : resolve(path));
  const isDevice = (path: string): boolean => existsSync(path) && !statSync(path).isFile();
  const taken = new Map(inputs.flatMap((path) => (path && path !== "-" ? [[identity(path), "an input"]] : [])));
  for (const [flag, path] of Object.entries(outputs)) {
    if (path === undefined || (path !== "-" && isDevice(path))) continue;
    const [key, shown] = path === "-" ? [path, "standard output"] : [identity(path), path];
    if (taken.has(key)) throw usageError(`--${flag} cannot be ${shown}, which is ${taken.get(key)}`);
    taken.set(key, `where --${flag} goes`);
  }
}
