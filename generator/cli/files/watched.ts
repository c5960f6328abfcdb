import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";

const POLL_MS = 200;

/** The files that a run has read. They are polled, since events are lost on mounted folders and when editors rename. */
export class Watched {
  private readonly stamps = new Map<string, number | undefined>();
  private readonly began = Date.now();

  private static stampOf(path: string): number | undefined {
    try {
      return statSync(path).ctimeMs;
    } catch {
      return undefined;
    }
  }

  add(path: string): void {
    if (this.stamps.has(path)) return;
    const stamp = Watched.stampOf(path);
    // One that changed during the run may have been read before that, so it counts as changed.
    const isUnsure = stamp !== undefined && stamp > this.began && stamp <= Date.now();
    this.stamps.set(path, isUnsure ? -1 : stamp);
  }

  async changed(): Promise<void> {
    do await sleep(POLL_MS);
    while ([...this.stamps].every(([path, stamp]) => Watched.stampOf(path) === stamp));
  }
}
