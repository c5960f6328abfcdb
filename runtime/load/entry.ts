import type { FlatFileError, Place } from "../errors.js";
import type { RowRefusal } from "./connection.js";
import type { ColumnChange, LoadAction } from "./options.js";
import type { RecordRules, TableCell, TableRow } from "./plan.js";

/** One record of the file on its way through a load. */
export class Entry {
  readonly place: Place;
  /** Kept only if it may have to be logged. */
  readonly raw: Uint8Array | undefined;
  /** Undefined if its type is unknown or not loaded. */
  readonly rules: RecordRules | undefined;
  /** Undefined if the parser rejected or skipped it. */
  readonly record: object | undefined;

  /** Its line, raised where records share one, so that it goes up with each record of the file. */
  order = 0;
  action: LoadAction = "rejected";
  fault: FlatFileError | undefined;
  /** Further faults that the parser found in it. */
  moreFaults: FlatFileError[] | undefined;
  /** Why the database last refused its row. */
  refusal: RowRefusal | undefined;
  /** A deferred constraint that it is known to break, so that it is not tried again. */
  breach: RowRefusal | undefined;
  reason: string | undefined;
  /** What is logged in place of its bytes. */
  skipLine: string | undefined;
  delivery: string | undefined;
  key: readonly TableCell[] | undefined;
  changes: ColumnChange[] | undefined;
  /** The row that its children belong to. */
  row: TableRow | undefined;
  /** The record that it belongs to by standing after it. */
  owner: Entry | undefined;
  /** The group of the last such record has ended, so its own owner was lost. */
  followsTrailer = false;
  /** For a line that was not read: the records that it may belong to once it is mended, in the order of the file. */
  possibleOwners: Entry[] | undefined;
  /** In a mended rejects file: whether it is an owner that the first load applied. */
  wasLoaded = false;
  isLogged = false;

  constructor(place: Place, raw: Uint8Array | undefined, rules: RecordRules | undefined, record?: object) {
    this.place = place;
    this.raw = raw;
    this.rules = rules;
    this.record = record;
  }
}
