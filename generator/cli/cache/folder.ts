import { accessSync, constants, lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { markTemporary } from "../files/temporary.js";

const KEPT_MS = 30 * 24 * 60 * 60 * 1000;

/** The names of what the cache makes. Nothing else in its folder is ever removed. */
const OWN_NAME = /^[0-9a-f]{40}(\.json|\.\w{6})?$/;

function preferredFolder(): string {
  const { FLATWRIGHT_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return resolve(FLATWRIGHT_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "flatwright"));
}

/** The cache holds code that we run and constants from specs, so nobody else may write or read there. */
function privateFolder(): string | undefined {
  try {
    const user = process.getuid?.();
    const folder = join(preferredFolder(), `modules-${user ?? "user"}`);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    const stats = lstatSync(folder);
    const isPrivate = user === undefined || (stats.uid === user && (stats.mode & 0o077) === 0);
    return stats.isDirectory() && isPrivate ? folder : undefined;
  } catch {
    return undefined;
  }
}

/** Where modules are kept. Without a private place that lasts, it is one for this run alone. */
export function cacheFolder(): string {
  return privateFolder() ?? markTemporary(mkdtempSync(join(tmpdir(), "flatwright-")));
}

/** Removes what was made long ago. Whatever is still in use is simply made again. */
export function pruneCache(folder: string): void {
  for (const name of readdirSync(folder).filter((name) => OWN_NAME.test(name))) {
    const made = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - made > KEPT_MS) rmSync(join(folder, name), { recursive: true, force: true });
  }
}
