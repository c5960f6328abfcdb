import type { TableCell } from "./plan.js";

// The part of better-sqlite3 that is used. Its own types are not named, as a project may have only the other driver.
export interface Statement {
  readonly reader: boolean;
  raw(): this;
  safeIntegers(): this;
  columns(): { name: string }[];
  run(...values: unknown[]): { changes: number };
  all(...values: unknown[]): unknown[][];
  iterate(): IterableIterator<unknown[]>;
}

export interface Database {
  readonly inTransaction: boolean;
  prepare(sql: string): Statement;
  exec(sql: string): void;
  close(): void;
}

/** The driver binds a number as a float, which a text column would keep as `12.0`, and takes no boolean. */
export function bound(cell: TableCell | undefined): unknown {
  return typeof cell === "number" || typeof cell === "boolean" ? BigInt(cell) : cell;
}

export function codeOf(error: unknown): string {
  return String((error as { code?: unknown }).code);
}

export function prepared(database: Database, sql: string): Statement {
  const statement = database.prepare(sql).safeIntegers();
  return statement.reader ? statement.raw() : statement;
}
