import type { FlatFileError } from "../errors.js";
import type { Options } from "../options.js";
import type { TableCell } from "./plan.js";

export type LoadAction = "created" | "updated" | "unchanged" | "skipped" | "rejected";

export type LoadCounts = Record<LoadAction, number>;

export interface ColumnChange {
  column: string;
  old: TableCell;
  new: TableCell;
}

/** What became of one record. */
export interface LoadOutcome {
  line: number;
  /** The record type, where it is known. */
  record: string | undefined;
  action: LoadAction;
  key: readonly TableCell[] | undefined;
  changes: readonly ColumnChange[] | undefined;
  /** Why it was skipped. */
  reason: string | undefined;
  /** Why it was rejected. */
  fault: FlatFileError | undefined;
}

export interface DatabaseOptions extends Options {
  /** The path of a SQLite file, or a `postgres://` URL. */
  db: string;
  /** Called once if another load holds the database. */
  onWait?: (() => void) | undefined;
  /** Gets warnings about the tables, which hold no contents of fields. Without it, they go to `console.warn`. */
  onNotice?: ((message: string) => void) | undefined;
}

export interface LoadOptions extends DatabaseOptions {
  /** Sets bad records aside and loads the others. Text names the folder of the rejects file, or the file. */
  rejects?: boolean | string | undefined;
  /** For a rejects file that has been mended: the text of its reasons file. Order and totals are then not verified. */
  reasons?: string | undefined;
  /** Loads a file that was loaded before. */
  force?: boolean | undefined;
  /** Does everything, and then undoes it. */
  dryRun?: boolean | undefined;
  /** The file's SHA-256 in hexadecimal. With it, a file that was loaded before is refused before it is read. */
  sha256?: string | undefined;
  /** Gets what became of the records, many at a time and in order. The load waits for a promise that it returns. */
  onOutcomes?: ((outcomes: LoadOutcome[]) => unknown) | undefined;
}

/** A control total that the records which could be read do not reach. With `redact`, it has no figures. */
export interface UnaccountedTotal {
  line: number;
  record: string | undefined;
  field: string;
  stated: string | undefined;
  /** What the records that were read give. */
  read: string | undefined;
  /** The first less the second, if they are numbers. */
  difference: string | undefined;
}

export interface FileResult extends LoadCounts {
  /** The counts of each record type that is loaded. */
  records: Record<string, LoadCounts>;
  /** Whether a record could not be read, so that the control totals over it could not be verified. */
  totalsUnverified: boolean;
  /** What those records must make up for. Undefined where that is not worked out. */
  unaccounted?: UnaccountedTotal[] | undefined;
  /** The files that hold the skipped and rejected records and the reasons, if there were any. */
  rejectsFile: string | undefined;
  reasonsFile: string | undefined;
}

export interface LoadResult extends FileResult {
  /** Of a load of several files: the result of each, with its rejects file. */
  files?: (FileResult & { name: string })[];
  /** Of a load of several files: those that had been loaded before. */
  passedOver?: { name: string; reason: string }[];
}

export interface ExportOptions extends DatabaseOptions {
  /**
   * Gives the records in place of the tables. Its columns are named after fields, and `$type` names the record type.
   */
  query?: string | undefined;
  /** The record type of a query's rows that have no `$type`. */
  type?: string | undefined;
}
