import { resolve } from "node:path";
import { CommandError } from "../exit.js";
import { statOf } from "../files/input.js";

/** What tells that an input is still the same, without reading it. */
export interface Stamp {
  path: string;
  size: number;
  modified: number;
  /** Shows an edit after which `modified` was set back. Machines may differ on it, so workers do not get it. */
  changed?: number;
}

export function stampOf(path: string): Stamp {
  const { size, mtimeMs, ctimeMs } = statOf(path);
  return { path: resolve(path), size, modified: Math.floor(mtimeMs), changed: ctimeMs };
}

export function isSameInput(now: Stamp, { size, modified, changed = now.changed }: Stamp): boolean {
  return now.size === size && now.modified === modified && now.changed === changed;
}

export function refuseChanged(stamp: Stamp): void {
  if (!isSameInput(stampOf(stamp.path), stamp))
    throw new CommandError("INPUT_CHANGED", `${stamp.path} has changed since the run began`);
}
