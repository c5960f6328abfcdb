import { closeSync, openSync, readSync } from "node:fs";
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { FlatFileError } from "../../../runtime/errors.js";
import { importFormat } from "../cache/cached-format.js";
import { FaultLog, type RecordTally } from "../reports/fault-log.js";
import type { ParseOptions } from "../cache/generated-module.js";
import { moduleOptions } from "../flags/module-options.js";
import { printerFor } from "../reports/printer.js";
import type { Severity } from "../reports/report.js";
import { Totals } from "../reports/totals.js";
import type { Handback, Outcome, Setup, Task } from "./messages.js";

// A thread that reads ranges of a file.

/** The most faults of one range that wait in memory for their turn. */
const MOST_HELD = 20_000;

const setup = workerData as Setup;
const format = await importFormat(setup.cached);
const shared = await moduleOptions(setup.flags, format.outline);
const printer = setup.gives === "output" ? await printerFor(format, setup.flags) : undefined;

class Bytes {
  private buffer: Uint8Array<ArrayBuffer>;
  private size = 0;

  constructor(spare = new ArrayBuffer(0)) {
    this.buffer = new Uint8Array(spare);
  }

  add(bytes: Uint8Array): void {
    if (this.size + bytes.length > this.buffer.length) {
      const { filled } = this;
      this.buffer = new Uint8Array(2 * (this.size + bytes.length));
      this.buffer.set(filled);
    }
    this.buffer.set(bytes, this.size);
    this.size += bytes.length;
  }

  get filled(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.size);
  }
}

class TooManyFaults extends Error {}

class HeldFaults {
  readonly faults: Outcome["faults"] = [];
  readonly unlisted = { error: 0, warning: 0 };
  private readonly log = new FaultLog(setup.flags.maxFaults);
  private readonly warned = new Set<string>();

  add(severity: Severity, error: FlatFileError): void {
    // The first warning of a kind may be one that is given once for a file, which only the main thread can tell.
    const isNew = severity === "warning" && !this.warned.has(error.expected);
    if (isNew) this.warned.add(error.expected);
    if (!isNew && !this.log.admit(severity)) this.unlisted[severity]++;
    else if (this.faults.push({ severity, fault: { ...error } }) > MOST_HELD) throw new TooManyFaults();
  }
}

function* chunksFrom(descriptor: number, offset: number): Generator<Uint8Array, void> {
  const chunk = Buffer.allocUnsafe(1 << 16);
  for (let at = offset, size; (size = readSync(descriptor, chunk, 0, chunk.length, at)) > 0; at += size)
    yield chunk.subarray(0, size);
}

async function outcomeOf(descriptor: number, { start, end, context, spare }: Task): Promise<Outcome> {
  const tally: RecordTally = { read: 0, skipped: 0, rejected: 0 };
  const [output, rejects, held, totals] = [new Bytes(spare), new Bytes(), new HeldFaults(), new Totals(format.outline)];
  let hasSkippedRecords = false;
  const options: ParseOptions = {
    ...shared,
    context,
    onWarning: (warning) => held.add("warning", warning),
    onSkip(reason) {
      tally.skipped++;
      hasSkippedRecords ||= reason === "filtered" || reason === "unknown";
    },
    onError(error, raw) {
      if (setup.faults === "stop") throw error;
      held.add("error", error);
      if (raw.length > 0) tally.rejected++;
      if (setup.faults === "keep") rejects.add(raw);
    },
  };
  const batches = format.module.parseRange!((offset) => chunksFrom(descriptor, offset), { start, end }, options);
  let next = await batches.next();
  for (; !next.done; next = await batches.next()) {
    tally.read += next.value.length;
    if (printer) output.add(printer.batch(next.value));
    else totals.add(next.value);
  }
  return {
    end: next.value,
    hasRecords: tally.read > 0 || hasSkippedRecords,
    tally,
    faults: held.faults,
    unlisted: held.unlisted,
    output: output.filled,
    rejects: rejects.filled,
    figures: totals.figures,
  };
}

export default async function readTask(task: Task): Promise<unknown> {
  let descriptor: number | undefined;
  try {
    const outcome = await outcomeOf((descriptor = openSync(task.path, "r")), task);
    return move({ [transferableSymbol]: [outcome.output.buffer], [valueSymbol]: outcome } as never);
  } catch (error) {
    const handBack = (reason?: string): Handback => ({ reason });
    if (error instanceof TooManyFaults) return handBack("there are too many faults to hold back");
    if (error instanceof FlatFileError)
      return handBack(error.code === "UNSPLITTABLE" ? `ranges need ${error.expected}` : undefined);
    // What the system refuses, the main thread will meet too, and report in its place.
    if ((error as NodeJS.ErrnoException).syscall !== undefined) return handBack();
    throw error;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
