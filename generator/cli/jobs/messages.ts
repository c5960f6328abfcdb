import type { FileContext, FlatFileError, RangeEnd } from "../../../runtime/index.js";
import type { CachedFormat } from "../cache/cached-format.js";
import type { RecordTally } from "../reports/fault-log.js";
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
}

export interface Setup extends Work {
  cached: CachedFormat;
}

export interface Task {
  path: string;
  start: number;
  end: number | undefined;
  context: FileContext;
  /** The buffer of an earlier outcome, to be filled again. */
  spare: ArrayBuffer | undefined;
}

/** All that a range gave. */
export interface Outcome {
  end: RangeEnd;
  /** Whether the range got past the head of the file. */
  hasRecords: boolean;
  tally: RecordTally;
  /** In order, as many as could come to be listed. Each is a plain copy of its error. */
  faults: { severity: Severity; fault: FlatFileError }[];
  unlisted: Record<Severity, number>;
  output: Uint8Array<ArrayBuffer>;
  rejects: Uint8Array;
  figures: Figures;
}

/** A range that the main thread must read itself. Without a reason it holds a fault that ends the reading. */
export interface Handback {
  reason: string | undefined;
}
