import type { Piscina } from "piscina";
import type { FileContext, RangeEnd } from "../../../runtime/index.js";
import type { LoadedFormat } from "../cache/cached-format.js";
import type { FormatOutline } from "../cache/format-outline.js";
import type { Session } from "../command.js";
import type { OpenedFile } from "../files/data-files.js";
import { usageError } from "../exit.js";
import type { AnyRecord, ParseOptions } from "../cache/generated-module.js";
import { countFlag } from "../flags/shared-flags.js";
import type { Chunk } from "../files/output.js";
import { Progress } from "../reports/progress.js";
import { rangesOf } from "./cutting.js";
import type { Handback, Outcome, Setup, Task, Work } from "./messages.js";
import { replay } from "./replay.js";

export const JOBS_FLAG = {
  jobs: countFlag("jobs", "Threads that share a file whose records stand alone [1]"),
} as const;

/** A smaller range is mostly the cost of reading the file's head again; a larger one only holds more memory. */
const RANGE_BYTES = { least: 1 << 16, most: 1 << 21 };
/** Each range ends a row group, and small ones are slow to query. */
const PARQUET_RANGE_BYTES = 1 << 23;
/** Enough that no thread waits for the writer, or for a slower thread. */
const RANGES_A_THREAD = 2;

type Chunks = AsyncIterable<Chunk> | Chunk[];

/** How a command takes in a file. */
export interface Taker<Result = Outcome> {
  /** Its `onWarning` and `onError` get the faults of threads too, without bytes. */
  options: ParseOptions;
  /** Gets all else that a range gave, after its faults. */
  range(result: Result): Promise<void> | void;
  /** Gets the records that this thread reads. */
  batch(records: AnyRecord[]): Promise<void> | void;
  along?: ((chunks: Chunks) => Chunks) | undefined;
}

/** Why a format's files can only be read in one pass, if so. */
export function whyOnePass({ unsplittable, usesContent }: FormatOutline): string | undefined {
  return unsplittable ?? (usesContent ? "its expressions take the whole file" : undefined);
}

/** Reads files with `--jobs` threads as far as that gives what one thread would, and on from there in this one. */
export class Jobs {
  private readonly threads: number;
  private readonly format: LoadedFormat;
  private readonly work: Work;
  private readonly session: Session;
  private pool: Piscina<Task, Outcome | Handback> | undefined;

  constructor(threads = 1, format: LoadedFormat, work: Work, session: Session) {
    if (threads < 1) throw usageError("--jobs takes a whole number from 1 up");
    const { name } = format.outline;
    const reason = whyOnePass(format.outline);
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
      this.session.report.note(
        `${name} is read on one thread: only a regular file that is not compressed can be read by range`,
      );
    if (this.threads > 1 && stored && stored.size > RANGE_BYTES.least) {
      let handback: Handback | undefined;
      for await (const result of this.results(name, stored, options)) {
        if ("reason" in result) handback = result;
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
    stored: { path: string; size: number },
    options: ParseOptions & { context: FileContext },
  ): AsyncGenerator<Outcome | Handback, void> {
    const { startPool } = await import("./pool.js");
    const setup: Setup = { ...this.work, cached: this.format.cached };
    const pool = (this.pool ??= startPool(new URL("worker", import.meta.url), this.threads, setup));
    const { path, size } = stored;
    const ahead = this.threads * RANGES_A_THREAD;
    const most = this.work.flags.to === "parquet" ? PARQUET_RANGE_BYTES : RANGE_BYTES.most;
    const step = Math.max(RANGE_BYTES.least, Math.min(most, Math.ceil(size / (2 * ahead))));
    const progress = new Progress(this.session.report, name, size);
    const running: { bytes: number; result: Promise<Outcome | Handback> }[] = [];
    let spare: ArrayBuffer | undefined;
    async function* takeFirst(): AsyncGenerator<Outcome | Handback, void> {
      const first = running.shift()!;
      const result = await first.result;
      yield result;
      progress.advance(first.bytes);
      if ("output" in result) spare = result.output.buffer;
    }
    try {
      for await (const range of rangesOf(this.format.module, stored, step, options)) {
        if (running.length >= ahead) yield* takeFirst();
        const task = { path, range, context: options.context, spare };
        const result = pool.run(task, { transferList: spare ? [spare] : [] });
        spare = undefined;
        // It is awaited in its turn, or never if the reading stops before.
        result.catch(() => undefined);
        running.push({ bytes: (range.end ?? size) - range.start, result });
      }
      while (running.length > 0) yield* takeFirst();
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
