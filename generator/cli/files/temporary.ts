import { rmSync } from "node:fs";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const paths = new Set<string>();

function removeAll(): void {
  for (const path of paths) removeTemporary(path);
}

/** With no listener left, the signal ends the process as it would have, so that a shell's loop stops too. */
function interrupt(signal: NodeJS.Signals): void {
  removeAll();
  process.kill(process.pid, signal);
}

function listen(change: "on" | "off"): void {
  process[change]("exit", removeAll);
  for (const signal of SIGNALS) process[change](signal, interrupt);
}

/** Has a file or a folder removed when the process ends, also by Ctrl-C. */
export function markTemporary(path: string): string {
  if (paths.size === 0) listen("on");
  paths.add(path);
  return path;
}

/** Removes a marked path now. Harmless if it has been renamed since. */
export function removeTemporary(path: string): void {
  rmSync(path, { recursive: true, force: true });
  if (paths.delete(path) && paths.size === 0) listen("off");
}
