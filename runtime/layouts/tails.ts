import type { Row } from "../row.js";
import type { Cells } from "./cells.js";

// What `tail: ignore` may not pass over: the rest of a number.

/** Whether a number that ends at a column could go on after it with a separator, or else with `digits` alone. */
function goesOn(row: Row, at: number, digits: boolean): boolean {
  if (at >= Math.min(row.end, row.cut) || !/[\d.,]/.test(row.chars[at - 1] ?? "")) return false;
  return (digits ? /^[.,']?\d/ : /^[.,]\d/).test(row.chars.slice(at, Math.min(at + 2, row.end)));
}

/** Refuses a tail that goes on with the last field, a number that ends wherever its pattern does. */
export function refuseCutNumber(row: Row, at: number, field: string): void {
  if (!goesOn(row, at, true)) return;
  row.fail("INVALID_NUMBER", at, row.end, field, "the number to end here", "the rest of it would be lost");
}

/** As `refuseCutNumber`, for a number of fixed width. Digits or a sign after it could be another column, and are warned of. */
export function doubtCutNumber(row: Row, at: number, field: string, isPlaced: boolean): void {
  if (at >= row.end) return;
  if (goesOn(row, at, false)) refuseCutNumber(row, at, field);
  if (/^\d(-|CR|D[BR])( |$)/.test(row.chars.slice(at - 1, Math.min(at + 3, row.end)))) {
    const hint = "it is passed over; if it is the number's sign, widen the field and set `sign: trailing`";
    row.input.warn({ code: "SKIPPED_TEXT", expected: `no sign right after ${field}`, hint });
  }
  if (isPlaced || !goesOn(row, at, true)) return;
  const hint = "they are passed over; if they are another column, give the number a `start`";
  row.input.warn({ code: "SKIPPED_TEXT", expected: `no digits right after ${field}`, hint });
}

/** Warns if a cell and the next, in a row with cells to spare, look like one number with a comma in it. */
export function doubtSplitNumber(row: Row, cells: Cells, cell: number): void {
  if (cell + 1 >= cells.count || cells.delimiter !== ",") return;
  const both = row.chars.slice(cells.from(cell), cells.to(cell + 1));
  if (!/^\W*(\d+(\.\d{3})*,\d\d?|\d{1,3},\d{3}(\.\d+)?)\)?$/.test(both)) return;
  const hint = "a row with more cells has digits on both sides of one; quote a cell that holds the delimiter";
  row.input.warn({ code: "SKIPPED_TEXT", expected: "no number that a comma splits", hint });
}
