import type { LoadTable, TableCell, TableRow } from "./plan.js";

/** Of several rows that start with a key, the one that has exactly that key. Otherwise all of them. */
export function preferExact(
  { key: names, prefixes }: LoadTable,
  key: readonly TableCell[],
  rows: readonly TableRow[],
): readonly TableRow[] {
  if (rows.length < 2 || !prefixes) return rows;
  const exact = rows.filter((row) => prefixes.every((name) => row[name] === key[names.indexOf(name)]));
  return exact.length === 1 ? exact : rows;
}
