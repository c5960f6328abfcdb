import type { FittedColumn } from "./column-fit.js";
import type { ColumnChange } from "./options.js";
import type { Dialect, LoadTable, TableCell, TableRow } from "./plan.js";
import type { TableName } from "./sql-names.js";

/** The database does not take a row, for its values or for a constraint. */
export class RowRefusal extends Error {
  /** What tells it from the refusal of another row for the same cause. It may hold contents of the file. */
  readonly detail: string | undefined;

  constructor(message: string, detail?: string) {
    super(message);
    this.detail = detail;
  }
}

/** A column would round or shift a value. */
export class InexactValue extends RowRefusal {
  readonly column: FittedColumn;

  constructor(column: FittedColumn, cell: TableCell) {
    super(`a value that a column of type ${column.type} keeps exactly`, String(cell));
    this.column = column;
  }
}

/** Tests the constraints that are deferred, and gives the first breach. The transaction goes on either way. */
export type DeferredCheck = () => Promise<RowRefusal | undefined>;

/** Thrown by a store that must speak to the database first. The record is tried again after `fetch`. */
export const UNREADY = Symbol("unready");

/** The rows of a load's tables, as the records so far have left them. */
export interface Store {
  /** At most two rows. May throw `UNREADY`. */
  find(table: LoadTable, key: readonly TableCell[]): readonly TableRow[];
  /**
   * Gives the row its read-only columns, now or by the time that `settle` passes. `key` is that by which it was sought.
   */
  insert(table: LoadTable, row: TableRow, key?: readonly TableCell[]): void;
  /** May throw `UNREADY`, and has then changed nothing. If the table stores other values, row and changes get those. */
  update(table: LoadTable, row: TableRow, changes: ColumnChange[]): void;
  /** Set if the store holds writes back, to send many at once. Otherwise a write throws its `RowRefusal` itself. */
  readonly batching?: Batching;
}

export interface Batching {
  /** As `find`, but notes an unknown key for the next `fetch` and gives undefined. */
  peek(table: LoadTable, key: readonly TableCell[]): readonly TableRow[] | undefined;
  /** Throws `UNREADY` if the database has yet to give a new row its read-only columns. */
  settle(row: TableRow): void;
  /** Sends the writes and looks the noted keys up. False if there were no such keys. */
  fetch(): Promise<boolean>;
  /** Runs some work and sends its writes. If the database refuses a row, none of them stays. */
  attempt(work: () => Promise<void>): Promise<RowRefusal | undefined>;
}

export interface Cursor {
  readonly names: readonly string[];
  /** The next rows; none at the end. */
  read(): Promise<unknown[][]>;
}

/** One transaction on either database. */
export interface Connection {
  readonly dialect: Dialect;
  /** Tables that have another name than the statements give them, as SQL spells both. */
  readonly renamed: Map<string, string>;
  notify: Listeners["notify"];
  /** Parameters are written `$1`, `$2`, each once and in order. */
  query(sql: string, values?: readonly TableCell[]): Promise<unknown[][]>;
  cursor(sql: string): Promise<Cursor>;
  /** The declared type of a table's columns by name. Undefined if there is no such table. */
  typesOf(table: TableName): Promise<((column: string) => string | undefined) | undefined>;
  store(tables: ReadonlyMap<LoadTable, readonly FittedColumn[]>): Promise<Store>;
  /** Undefined if a load of these tables meets no deferred constraint. */
  deferredCheck(tables: readonly LoadTable[]): Promise<DeferredCheck | undefined>;
  commit(): Promise<void>;
  /** Undoes whatever was not committed. */
  close(): Promise<void>;
}

export interface Listeners {
  onWait: (() => void) | undefined;
  /** Tells the caller something about the database, once. */
  notify(message: string): void;
}

export function renamedIn(renamed: Connection["renamed"], sql: string): string {
  for (const [given, real] of renamed) sql = sql.replaceAll(given, () => real);
  return sql;
}

/** `write` waits until no other load runs. `try` is that without making a file. `read` sees one moment throughout. */
export type Access = "write" | "try" | "read";

/** Rows that a cursor gives at a time. */
export const CURSOR_ROWS = 1000;
