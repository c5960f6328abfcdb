import type { ByteRange, FileContext, FlatFileError, RangeEnd } from "../../../runtime/index.js";
import type { CachedFormat } from "../cache/cached-format.js";
import type { AnyRecord } from "../cache/generated-module.js";
import type { RecordTally } from "../reports/tally.js";
import type { RunFlags } from "../flags/shared-flags.js";
import type { PrintChoice } from "../reports/printer.js";
import type { Severity } from "../reports/report.js";
import type { Figures } from "../reports/totals.js";

// What passes between the main thread and the workers.

/** What a command wants of every range. */
export interface Work {
  flags: RunFlags & PrintChoice & { maxFaults?: number | undefined };
  gives: "output" | "figures";
  /** What becomes of a bad record. */
  faults: "stop" | "count" | "keep";
  /** Whether the rows of a table say which input they come from. */
  namesFiles?: boolean | undefined;
}

export interface Setup extends Work {
  cached: CachedFormat;
}

export interface Task {
  path: string;
  range: ByteRange;
  context: FileContext;
  /** The buffer of an earlier outcome, to be filled again. */
  spare: ArrayBuffer | undefined;
}

/** What there is to say of a range. It is plain data, and each fault a plain copy of its error. */
export interface Findings {
  /** Undefined after a `fatal` fault, and for a file that was read whole. */
  end: RangeEnd | undefined;
  tally: RecordTally;
  /** In order, as many as could come to be listed. */
  faults: { severity: Severity; fault: FlatFileError }[];
  unlisted: Record<Severity, number>;
  figures: Figures;
  controlList: AnyRecord | undefined;
  /** What ended the reading of the rest of a file. */
  fatal: FlatFileError | undefined;
}

/** All that a thread made of a range. */
export interface Outcome extends Findings {
  output: Uint8Array<ArrayBuffer>;
  /** A Parquet file for each row group, with the name of its table. */
  tables: { name: string; bytes: Uint8Array }[];
  rejects: Uint8Array;
}

/** A range from which on the file must be read in one pass. Without a reason it holds a fault that ends the reading. */
export interface Handback {
  reason: string | undefined;
}
