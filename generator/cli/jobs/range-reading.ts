import { FlatFileError } from "../../../runtime/errors.js";
import type { ByteRange, RangeEnd } from "../../../runtime/index.js";
import type { AnyRecord, GeneratedModule, ParseOptions } from "../cache/generated-module.js";
import { FaultLog } from "../reports/fault-log.js";
import type { RecordTally } from "../reports/tally.js";
import type { Severity } from "../reports/report.js";
import { chunksFrom } from "./cutting.js";
import type { Findings, Handback, Work } from "./messages.js";
import type { PartWriter } from "./part-writer.js";

/** The most faults of one range that wait in memory for their turn. */
const MOST_HELD = 20_000;

export interface RangeReading {
  module: GeneratedModule;
  work: Work;
  path: string;
  /** The whole file, if left out. */
  range: ByteRange | undefined;
  /** Set if this is all that is left of the file, read as one pass would: nobody can take it over. */
  isRest?: boolean;
  options: ParseOptions;
  writer: PartWriter;
  keep(rejected: Uint8Array): void;
}

class TooManyFaults extends Error {}

class HeldFaults {
  readonly faults: Findings["faults"] = [];
  readonly unlisted = { error: 0, warning: 0 };
  private readonly log: FaultLog;
  private readonly most: number;
  private readonly warned = new Set<string>();

  constructor(listed: number | undefined, most: number) {
    this.log = new FaultLog(listed);
    this.most = most;
  }

  add(severity: Severity, error: FlatFileError): void {
    // The first warning of a kind may be one that is given once for a file, which only the main thread can tell.
    const isNew = severity === "warning" && !this.warned.has(error.expected);
    if (isNew) this.warned.add(error.expected);
    if (!isNew && !this.log.admit(severity)) this.unlisted[severity]++;
    else if (this.faults.push({ severity, fault: { ...error } }) > this.most) throw new TooManyFaults();
  }
}

/** Reads a range away from the command that wants it, and holds back what that command has to report. */
export async function findingsOf(reading: RangeReading): Promise<Findings | Handback> {
  const { module, work, path, range, isRest, writer } = reading;
  const tally: RecordTally = { read: 0, skipped: 0, rejected: 0 };
  const held = new HeldFaults(work.flags.maxFaults, isRest ? Infinity : MOST_HELD);
  let hasSkippedRecords = false;
  let controlList: AnyRecord | undefined;
  let end: RangeEnd | undefined;
  let fatal: FlatFileError | undefined;
  const options = writer.options({
    ...reading.options,
    onWarning: (warning) => held.add("warning", warning),
    onControlList: (list) => (controlList = list),
    onSkip(reason) {
      tally.skipped++;
      hasSkippedRecords ||= reason === "filtered" || reason === "unknown";
    },
    onError(error, raw) {
      if (work.faults === "stop") throw error;
      held.add("error", error);
      if (raw.length > 0) tally.rejected++;
      if (work.faults === "keep") reading.keep(raw);
    },
  });
  const open = (offset: number): Iterable<Uint8Array> => chunksFrom(path, offset);
  let batches: AsyncGenerator<AnyRecord[], RangeEnd | void> | undefined;
  try {
    batches = range ? module.parseRange!(open, range, options) : module.parseBatches(open(0), options);
    let next = await batches.next();
    for (; !next.done; next = await batches.next()) {
      tally.read += next.value.length;
      await writer.add(next.value);
    }
    end = next.value ?? undefined;
  } catch (error) {
    if (isRest && error instanceof FlatFileError) fatal = { ...error };
    else {
      await batches?.return();
      if (error instanceof TooManyFaults) return { reason: "there are too many faults to hold back" };
      if (!(error instanceof FlatFileError)) throw error;
      return { reason: error.code === "UNSPLITTABLE" ? `ranges need ${error.expected}` : undefined };
    }
  }
  const figures = await writer.end();
  if (!isRest && range?.start === 0 && tally.read === 0 && !hasSkippedRecords)
    return { reason: "it has no sound record near its start" };
  // The next range starts at `range.end` without looking.
  if (module.findCuts && range?.end !== undefined && end?.offset !== range.end)
    return { reason: "its lengths read otherwise than in the first pass" };
  return { end, tally, faults: held.faults, unlisted: held.unlisted, figures, controlList, fatal };
}
