import type { Place } from "./weighing.js";

/** Columns, and what a record type has in them. */
export interface Identifier extends Place {
  code: string;
}

export interface RowType {
  /** A code, and perhaps a second one. None for the only type, or for details between a header and a trailer. */
  identifiers: Identifier[];
  /** Positions in the file's rows. */
  members: number[];
  doubt?: string | undefined;
}

export function codeOf(row: string, { from, to }: Place): string {
  return row.slice(from, to).trimEnd();
}
