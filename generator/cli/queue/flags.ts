import { usageError } from "../exit.js";
import { countFlag } from "../flags/shared-flags.js";

export const QUEUE_FLAGS = {
  queue: { type: "string", requiresArg: true, describe: "Have workers read the file, through this redis:// URL" },
  "part-bytes": countFlag("part-bytes", "With --queue, the bytes of input for one job [by the file's size]"),
} as const;

export interface QueueChoice {
  queue?: string | undefined;
  partBytes?: number | undefined;
  jobs?: number | undefined;
  functions?: string | undefined;
  document?: boolean | undefined;
}

/** The URL of the queue, if the command is to use one. Refuses flags that cannot go with that choice. */
export function queueUrl({ queue, partBytes, jobs, functions, document }: QueueChoice): string | undefined {
  if (queue === undefined) {
    if (partBytes !== undefined) throw usageError("--part-bytes needs --queue");
    return undefined;
  }
  if (partBytes === 0) throw usageError("--part-bytes takes a whole number from 1 up");
  if (jobs !== undefined) throw usageError("--jobs cannot go with --queue; give it to each flatwright worker");
  if (functions !== undefined) throw usageError("--functions cannot go with --queue: a job never carries code");
  if (document) throw usageError("--document cannot go with --queue");
  return queue;
}
