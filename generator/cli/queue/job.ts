import { z } from "zod";
import { TOLERABLE } from "../../../runtime/options.js";
import { SPEC_LIMITS } from "../../limits.js";
import { CommandError } from "../exit.js";
import type { Findings, Handback } from "../jobs/messages.js";
import { packageVersion } from "../version.js";

// What passes through the queue. All of it is JSON.

export const VERSION = packageVersion();

const count = z.int().nonnegative();
const texts = z.array(z.string());

/** Parsing drops every other flag. `--functions` names code, and must never be among these. */
export const JOB_FLAGS = z.object({
  strict: z.boolean().optional(),
  param: texts.optional(),
  now: z.string().optional(),
  tolerate: z.array(z.enum(TOLERABLE)).optional(),
  redact: z.boolean().optional(),
  "max-record-bytes": count.optional(),
  "max-repeats": count.optional(),
  "max-depth": count.optional(),
  maxFaults: count.optional(),
  to: z.enum(["jsonl", "json", "csv", "parquet"]).optional(),
  plainCsv: z.boolean().optional(),
  select: texts.optional(),
  limits: z.partialRecord(z.enum(Object.keys(SPEC_LIMITS)), count).optional(),
});

const RANGE_END = z.object({
  offset: count,
  line: count,
  lines: count,
  encoding: z.enum(["settled", "open", "unknown"]),
  warned: texts,
  blockLeft: count.exactOptional(),
});

const JOB = z.object({
  version: z.string(),
  /** From `jobName`. It names a folder. */
  name: z.string().regex(/^\d+-\d+(-rest)?$/),
  /** YAML that names no other file. */
  spec: z.string(),
  flags: JOB_FLAGS,
  faults: z.enum(["stop", "count", "keep"]),
  input: z.object({ path: z.string(), size: count, modified: z.number() }),
  context: z.object({
    name: z.string().optional(),
    folders: texts.optional(),
    modified: z.string().optional(),
    url: z.string().optional(),
    id: count.optional(),
  }),
  /** The whole file, if left out. */
  range: z.object({ start: count, end: count.optional(), after: RANGE_END.optional() }).optional(),
  isRest: z.boolean(),
  /** The folder in which to leave the part, if one is wanted. */
  staging: z.string().optional(),
  /** Whether the rows of a table must say which input they come from. */
  namesFiles: z.boolean().optional(),
});

export type Job = z.infer<typeof JOB>;

/** A file that a job left in its folder. */
export interface StagedFile {
  name: string;
  bytes: number;
}

/** What a job gives for a range that it could read. */
export interface Delivery extends Findings {
  /** Only Parquet has tables. */
  parts: (StagedFile & { table: string | undefined; rows: number })[];
  rejects: StagedFile | undefined;
}

export type Receipt = Delivery | Handback;

/** Tells a job from the others of its run: the number of its input, from 1, and its first byte. */
export function jobName(input: number, start: number, isRest: boolean): string {
  return `${input}-${start}${isRest ? "-rest" : ""}`;
}

export function placeOfJob(name: string): { input: number; start: number } {
  const [input, start] = name.split("-").map(Number);
  return { input: input!, start: start! };
}

/** What a worker makes of the data in the queue, which it has no reason to trust. */
export function checkedJob(data: unknown): Job {
  const version = (data as Partial<Job> | null)?.version;
  if (typeof version === "string" && version !== VERSION)
    throw new CommandError("VERSION_MISMATCH", `the job is from flatwright ${version}, and the worker is ${VERSION}`);
  const { data: job, error } = JOB.safeParse(data);
  if (job) return job;
  throw new CommandError("BAD_JOB", `this is no job of flatwright's: see its "${error.issues[0]!.path.join(".")}"`);
}

/** A moment as the clocks of this machine show it, so that a worker in another time zone gives the same dates. */
export function wallClock(moment: Date): string {
  return new Date(moment.getTime() - moment.getTimezoneOffset() * 60_000).toISOString().slice(0, -1);
}
