import { existsSync } from "node:fs";
import { hostname } from "node:os";
import type { CachedFormat } from "../cache/cached-format.js";
import { hashOf } from "../cache/entry.js";
import type { Session } from "../command.js";
import { CommandError } from "../exit.js";
import { startPool } from "../jobs/pool.js";
import { connect, QUEUE_NAME } from "./connection.js";
import { checkedJob, type Job, type Receipt, VERSION } from "./job.js";
import { confined } from "./root.js";
import type { Answer, Assignment } from "./thread.js";

/** A job that has lost so many workers is more likely what kills them. */
const MOST_LOST_WORKERS = 10;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;

export interface Service {
  url: string;
  /** A real path. */
  root: string;
  threads: number;
  leaseMs: number;
}

/** Settles on the first signal. The second finds no listener, and ends the process. */
function interruption(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
}

function refusalOf(error: unknown): CommandError {
  if (error instanceof CommandError) return error;
  return new CommandError("WORKER_FAILED", error instanceof Error ? error.message : String(error));
}

/** Takes jobs from the queue until the process is told to stop. */
export async function serve({ url, root, threads, leaseMs }: Service, session: Session): Promise<void> {
  const { report } = session;
  const { bullmq, redis, shown, failure } = await connect(url, report);
  const pool = startPool<Assignment, Answer>(new URL("thread", import.meta.url), threads);
  const compiled = new Map<string, Promise<CachedFormat>>();

  const ask = async <Value>(assignment: Assignment): Promise<Value> => {
    const answer = await pool.run(assignment);
    if ("value" in answer) return JSON.parse(answer.value) as Value;
    throw new CommandError(answer.code, answer.message, { file: answer.file });
  };

  /** Compiles once for all threads, and again if the worker has outlived what it put into the cache. */
  const formatOf = async (job: Job): Promise<CachedFormat> => {
    const { limits, select, to } = job.flags;
    const key = hashOf([job.spec, limits, select, to === "parquet"]);
    const known = compiled.has(key) && (await compiled.get(key)!.catch(() => undefined));
    if (known && existsSync(known.folder)) return known;
    const format = ask<CachedFormat>({ job });
    compiled.set(key, format);
    return format;
  };

  const work = async (data: unknown): Promise<Receipt> => {
    const given = checkedJob(data);
    const job = {
      ...given,
      input: { ...given.input, path: confined(root, given.input.path) },
      staging: given.staging === undefined ? undefined : confined(root, given.staging),
    };
    const cached = await formatOf(job);
    const { start = 0, end = job.input.size } = job.range ?? {};
    report.note(`Reading bytes ${start} to ${end} of ${given.input.path}`);
    return ask({ job, cached });
  };

  const refuse = (error: unknown): never => {
    const { code, message, file } = refusalOf(error);
    const said = file === undefined ? message : `${file}: ${message}`;
    report.note(`flatwright: error ${code}: ${said}`);
    // Storage may come back, and another worker may have the memory. A refusal would only be repeated.
    const Failure = /^(FILE_|WORKER_)/.test(code) ? Error : bullmq.UnrecoverableError;
    throw new Failure(`${code}: worker on ${hostname()}: ${said}`);
  };

  const worker = new bullmq.Worker(QUEUE_NAME, ({ data }) => work(data).catch(refuse), {
    connection: redis,
    concurrency: threads,
    lockDuration: leaseMs,
    stalledInterval: leaseMs / 2,
    maxStalledCount: MOST_LOST_WORKERS,
  });
  // The loss of the connection is told once, by the connection.
  worker.on("error", (error) => redis.status === "ready" && report.note(failure(error).message));
  const interrupted = interruption();
  report.note(`flatwright ${VERSION} takes jobs from ${shown}, for files under ${root}`);
  await interrupted;
  report.note("Stopping after the jobs in hand; a second signal stops at once.");
  await worker.close(redis.status !== "ready");
  await pool.destroy();
  redis.disconnect();
}
