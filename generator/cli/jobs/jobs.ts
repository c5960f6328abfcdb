import { FlatFileError } from "../../../runtime/errors.js";
import type { FileContext, RangeEnd } from "../../../runtime/index.js";
import type { LoadedFormat } from "../cache/cached-format.js";
import type { Session } from "../command.js";
import type { OpenedFile } from "../files/data-files.js";
import { usageError } from "../exit.js";
import type { AnyRecord, ParseOptions } from "../cache/generated-module.js";
import { countFlag } from "../flags/shared-flags.js";
import type { Chunk } from "../files/output.js";
import { Progress } from "../reports/progress.js";
import type { Handback, Outcome, Work } from "./messages.js";
import type { Pool } from "./pool.js";

export const JOBS_FLAG = {
  jobs: countFlag("jobs", "Threads that share a file whose records stand alone [1]"),
} as const;

/** A smaller range is mostly the cost of reading the file's head again; a larger one only holds more memory. */
const RANGE_BYTES = { least: 1 << 16, most: 1 << 21 };
/** Enough that no thread waits for the writer, or for a slower thread. */
const RANGES_A_THREAD = 2;
const NO_BYTES = new Uint8Array(0);

type Chunks = AsyncIterable<Chunk> | Chunk[];

/** How a command takes in a file. */
export interface Taker {
  /** Its `onWarning` and `onError` get the faults of threads too, without bytes. */
  options: ParseOptions;
  /** Gets all else that a range gave, after its faults. */
  range(outcome: Outcome): Promise<void> | void;
  /** Gets the records that this thread reads. */
  batch(records: AnyRecord[]): Promise<void> | void;
  along?: ((chunks: Chunks) => Chunks) | undefined;
}

/** Reports a range's faults as one pass would have, and gives the state of that pass at the range's end. */
function replay({ faults, end }: Outcome, before: RangeEnd | undefined, options: ParseOptions): RangeEnd {
  const { line = 1, warned = [], encoding } = before ?? {};
  const shift = line - (end.line - end.lines);
  for (const { severity, fault } of faults) {
    const moved = { ...fault, line: fault.line + shift };
    const error = Object.assign(new FlatFileError(moved, moved), moved);
    if (severity === "error") options.onError?.(error, NO_BYTES);
    else if (!warned.includes(error.expected)) options.onWarning?.(error);
  }
  return {
    ...end,
    line: line + end.lines,
    encoding: encoding === "settled" || end.encoding === "settled" ? "settled" : "open",
    warned: [...new Set([...warned, ...end.warned])],
  };
}

/** Reads files with `--jobs` threads as far as that gives what one thread would, and on from there in this one. */
export class Jobs {
  private readonly threads: number;
  private readonly format: LoadedFormat;
  private readonly work: Work;
  private readonly session: Session;
  private pool: Pool | undefined;

  constructor(threads = 1, format: LoadedFormat, work: Work, session: Session) {
    if (threads < 1) throw usageError("--jobs takes a whole number from 1 up");
    const { name, unsplittable, usesContent } = format.outline;
    const reason = unsplittable ?? (usesContent ? "its expressions take the whole file" : undefined);
    if (threads > 1 && reason) session.report.note(`${name} is read on one thread: ${reason}`);
    this.threads = reason ? 1 : threads;
    this.format = format;
    this.work = work;
    this.session = session;
  }

  async read(
    name: string,
    { chunks, context, stored }: OpenedFile,
    { options: given, along = (chunks) => chunks, ...taker }: Taker,
  ): Promise<void> {
    const { module } = this.format;

    const options = { ...given, context };
    let after: RangeEnd | undefined;
    if (this.threads > 1 && !stored)
      this.session.report.note(`${name} is read on one thread: only a regular file can be read by range`);
    if (this.threads > 1 && stored && stored.size > RANGE_BYTES.least) {
      let handback: Handback | undefined;
      for await (const result of this.results(name, stored, context)) {
        if ("reason" in result) handback = result;
        else if (!after && !result.hasRecords) handback = { reason: "it has no sound record near its start" };
        else {
          after = replay(result, after, options);
          await taker.range(result);
        }
        if (handback) break;
      }
      if (!handback) return;
      const from = after ? ` from line ${after.line} on` : "";
      if (handback.reason) this.session.report.note(`${name} is read on one thread${from}: ${handback.reason}`);
    }
    const batches = after
      ? module.parseRange!((offset) => along(chunks(offset)), { start: after.offset, after }, options)
      : module.parseBatches(along(chunks()), options);
    for await (const batch of batches) await taker.batch(batch);
  }

  /** In the order of the file. A range is begun only as an earlier one is taken, which keeps memory flat. */
  private async *results(
    name: string,
    { path, size }: { path: string; size: number },
    context: FileContext,
  ): AsyncGenerator<Outcome | Handback, void> {
    const { startPool } = await import("./pool.js");
    const pool = (this.pool ??= startPool(this.threads, { ...this.work, cached: this.format.cached }));
    const ahead = this.threads * RANGES_A_THREAD;
    const step = Math.max(RANGE_BYTES.least, Math.min(RANGE_BYTES.most, Math.ceil(size / (2 * ahead))));
    const progress = new Progress(this.session.report, name, size);
    const running: Promise<Outcome | Handback>[] = [];
    let spare: ArrayBuffer | undefined;
    try {
      for (let start = 0; start < size || running.length > 0;) {
        for (; start < size && running.length < ahead; start += step, spare = undefined) {
          const task = { path, start, end: start + step < size ? start + step : undefined, context, spare };
          const result = pool.run(task, { transferList: spare ? [spare] : [] });
          // It is awaited in its turn, or never if the reading stops before.
          result.catch(() => undefined);
          running.push(result);
        }
        const result = await running.shift()!;
        yield result;
        progress.advance(step);
        if ("output" in result) spare = result.output.buffer;
      }
    } finally {
      progress.end();
      if (running.length > 0) await this.close();
    }
  }

  /** Ends the threads. */
  async close(): Promise<void> {
    const { pool } = this;
    this.pool = undefined;
    await pool?.destroy();
  }
}
