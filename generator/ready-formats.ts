import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

function rootAbove(path: string): string {
  const folder = dirname(path);
  return existsSync(join(folder, "specs")) || folder === path ? folder : rootAbove(folder);
}

/** The folder of the package, whether this code runs from its source or from one of the builds in dist. */
export const PACKAGE_ROOT = rootAbove(fileURLToPath(import.meta.url));

const SPECS = join(PACKAGE_ROOT, "specs");

export function readyFormatNames(): string[] {
  return readdirSync(SPECS)
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => basename(file, ".yaml"));
}

/** The spec of a ready format, if that is what a name is. */
export function readyFormatPath(name: string): string | undefined {
  const path = join(SPECS, `${name}.yaml`);
  return /^[a-z0-9-]+$/.test(name) && existsSync(path) ? path : undefined;
}

/** The file that stands behind what a command was given as its spec. */
export function specFile(spec: string): string {
  return readyFormatPath(spec) ?? spec;
}
