import { join } from "node:path";
import type { FormatOutline } from "../cache/format-outline.js";

// The names of Parquet files.

/** A table for each record type. */
function tableNames({ records }: FormatOutline): string[] {
  return records.map(({ name }) => name);
}

/** A table's name as that of a file, which no other table has even where capitals do not count. */
function fileNameOf(outline: FormatOutline, table: string): string {
  const alike = tableNames(outline).filter((name) => name.toLowerCase() === table.toLowerCase());
  const safe = table.replace(/[^\p{L}\p{N}_ -]/gu, (mark) => Buffer.from(mark).toString("hex").replace(/../g, "%$&"));
  return alike[0] === table ? safe : `${safe}~${alike.indexOf(table) + 1}`;
}

/** Where one pass writes a table: to `out` itself, or into that folder if there are several. */
export function tablePath(outline: FormatOutline, table: string, out: string): string {
  return outline.records.length > 1 ? join(out, `${fileNameOf(outline, table)}.parquet`) : out;
}

/** The files of one pass. */
export function tablePaths(outline: FormatOutline, out: string): string[] {
  return tableNames(outline).map((table) => tablePath(outline, table, out));
}

/** Where in the output folder the rows of a range go. The order of the names is that of the file. */
export function partPath(outline: FormatOutline, table: string, start: number): string {
  const name = `part-${String(start).padStart(16, "0")}.parquet`;
  return outline.records.length > 1 ? `${fileNameOf(outline, table)}/${name}` : name;
}
