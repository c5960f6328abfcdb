import type { Encoding } from "./encodings/encoding.js";
import type { FlatFileError, Place } from "./errors.js";

/** The faults that `tolerate` can name: those after which every value of the record is still as the file has it. */
export const TOLERABLE = ["CONTROL_MISMATCH", "CHECK_DIGIT", "RULE_FAILED"] as const;

export type Tolerable = (typeof TOLERABLE)[number];

export interface Limits {
  /** The most bytes in one record, and so in one field. 16 MiB by default. */
  recordBytes?: number | undefined;
  /** The most elements in one record of repeats and lists whose size comes from the data. 1,000,000 by default. */
  repeats?: number | undefined;
  /** The most elements of XML that are open at once. 256 by default. */
  depth?: number | undefined;
}

/** Facts about the file being read, for specs whose expressions ask for them. */
export interface FileContext {
  name?: string | undefined;
  /** The folders between the root of the scan and the file. */
  folders?: readonly string[] | undefined;
  modified?: Date | undefined;
  url?: string | undefined;
  id?: number | undefined;
  /** The whole file as text. */
  content?: string | undefined;
}

export interface Options {
  /** Gets what was tolerated. Without it, each kind of warning goes to `console.warn` once for each file. */
  onWarning?: ((warning: FlatFileError) => void) | undefined;
  /** Faults that are only warnings, so that their records are kept. */
  tolerate?: readonly Tolerable[] | undefined;
  /** The clock behind `today()` and `now()`. */
  clock?: (() => Date) | undefined;
  /** Keeps the contents of fields out of errors and warnings. */
  redact?: boolean | undefined;
  limits?: Limits | undefined;
  context?: FileContext | undefined;
}

/** Where a record came from. Valid only during the callback that receives it. */
export interface RecordSource {
  readonly line: number;
  /** A copy of the record's bytes as they stand in the file, with its line end or length prefix. */
  bytes(): Uint8Array;
  /** The start of the record. */
  place(): Place;
}

export type SkipReason = "header" | "comment" | "filler" | "unknown" | "filtered" | "outside";

export interface ReadOptions<Value = unknown> extends Options {
  /**
   * Gets each fault with the bytes of the record that it rejects; reading then goes on. The bytes are empty for a
   * fault that rejects no further record, such as a missing trailer or a second fault in one record.
   */
  onError?: ((error: FlatFileError, raw: Uint8Array) => void) | undefined;
  /** Gets each record with its place in the file, before the parser hands it out. */
  onRecord?: ((record: Value, source: RecordSource) => void) | undefined;
  /** Gets what the spec says to pass over. Empty lines are not reported. `record` is the type, where known. */
  onSkip?: ((reason: SkipReason, source: RecordSource, record?: string) => void) | undefined;
  /** Gets each field, total and group. Only a tracing build calls it. */
  tracer?: Tracer | undefined;
  /** Turns every tolerance off: the file must be as the spec would write it. */
  strict?: boolean | undefined;
  /** Decodes each record by itself, so that a kept string does not keep its whole chunk in memory. Slower. */
  copyStrings?: boolean | undefined;
}

export type WriteOptions = Options;

/** The record that is being read. Valid until `onRecord`, `onSkip` or `onError` has returned for it. */
export interface TracedSource extends RecordSource {
  readonly encoding: Encoding;
  /** How many lines it takes. */
  readonly lines: number;
  /** A function that gives its bytes at any later time. Cheap, if that is never called. */
  bytesLater(): () => Uint8Array;
}

export interface FieldSpan extends Place {
  /** Columns, with those that a short record lacks. */
  width: number;
  /** The offset in the file after its last byte. */
  end: number;
}

export interface FieldTrace {
  /** With the names of the groups around it. */
  field: string;
  /** Its element of each repeat around it, and of its own, from 0. */
  indexes: readonly number[];
  /** Undefined if it did not decode. */
  value: unknown;
  /** Costly, and valid as long as the record's source. */
  span(): FieldSpan;
  /** Whether `span` stays valid after that, as it does for most fields. */
  lasts?: boolean;
}

export interface TotalTrace extends Place {
  field: string;
  stated: unknown;
  computed: unknown;
}

/** Gets what a tracing build sees. */
export interface Tracer {
  /** Comes before each record, and again if the record has to be read anew. */
  begin(source: TracedSource): void;
  field(trace: FieldTrace): void;
  total(trace: TotalTrace): void;
  group(key: string, event: "open" | "close"): void;
}
