import { randomUUID } from "node:crypto";
import { hashOf } from "../cache/entry.js";
import type { Connection } from "./connection.js";
import { type Job, type Receipt, wallClock } from "./job.js";
import type { Stamp } from "./stamps.js";

/** How long Redis keeps what a run that was given up has left there. */
export const KEPT_SECONDS = 7 * 24 * 60 * 60;

/** All that decides what the jobs of a run give. */
export interface Plan extends Pick<Job, "version" | "spec" | "flags" | "faults"> {
  partBytes: number | undefined;
  inputs: Stamp[];
  /** What else expressions can know of each input. */
  contexts: unknown[];
}

/** What a run settles when it first starts, and keeps when it is resumed. */
export interface Run {
  id: string;
  now: string;
}

export function newRun(): Run {
  return { id: randomUUID(), now: wallClock(new Date()) };
}

/** Remembers which jobs of a run are done, so that a second run does not ask for them again. */
export interface Ledger {
  readonly run: Run;
  /** The folder in which workers leave parts, if the run has any. */
  readonly staging?: string;
  find(name: string): Promise<Receipt | undefined> | Receipt | undefined;
  note(name: string, receipt: Receipt): Promise<void> | void;
  /** Runs once the command has all that it wanted. */
  finish(): Promise<void> | void;
}

/** For a run without an output folder. Under another plan it is another run, which starts from nothing. */
export async function redisLedger({ redis }: Connection, plan: Plan): Promise<Ledger> {
  const key = `flatwright:run:${hashOf(plan)}`;
  const note = async (name: string, value: unknown): Promise<void> => {
    await redis.hsetnx(key, name, JSON.stringify(value));
    await redis.expire(key, KEPT_SECONDS);
  };
  const find = async <Value>(name: string): Promise<Value | undefined> =>
    (JSON.parse((await redis.hget(key, name)) ?? "null") as Value | null) ?? undefined;
  const run = newRun();
  await note("run", run);
  return { run: (await find<Run>("run")) ?? run, find, note, finish: async () => void (await redis.del(key)) };
}
