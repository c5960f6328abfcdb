import type { Output } from "../output.js";
import { isDate, isoDate, yearFrom } from "./calendar.js";
import { fourDigits, twoDigits } from "./plain-numbers.js";

// Dates of plain digits, on the bytes. Each function gives up on any other, and leaves it to the mask.

// Dates recur, so they are kept with their bytes: a slot for each day of 44 years, taken over by the latest to need it.
const spellings = /* @__PURE__ */ new Int32Array(2 << 15);
const dates = /* @__PURE__ */ new Array<string | undefined>(1 << 15);

/** The ISO date whose parts stand at three columns; with `centuryStart`, the year has two digits. */
export function dateAt(
  view: DataView,
  yearAt: number,
  monthAt: number,
  dayAt: number,
  centuryStart?: number,
): string | undefined {
  const year = centuryStart === undefined ? view.getInt32(yearAt) : (centuryStart << 16) | view.getUint16(yearAt);
  const rest = (view.getUint16(monthAt) << 16) | view.getUint16(dayAt);
  const months = ((year >> 8) & 15) * 120 + (year & 15) * 12 + ((rest >> 24) & 15) * 10 + ((rest >> 16) & 15);
  // Years of two digits have slots of their own, where no four bytes can be taken for them.
  const slot =
    ((months * 31 + ((rest >> 8) & 15) * 10 + (rest & 15)) & 16383) + (centuryStart === undefined ? 0 : 16384);
  if (spellings[2 * slot] === year && spellings[2 * slot + 1] === rest) return dates[slot];
  const iso = readParts(view, yearAt, monthAt, dayAt, centuryStart);
  if (iso === undefined) return undefined;
  spellings[2 * slot] = year;
  spellings[2 * slot + 1] = rest;
  return (dates[slot] = iso);
}

function readParts(
  view: DataView,
  yearAt: number,
  monthAt: number,
  dayAt: number,
  centuryStart?: number,
): string | undefined {
  const year = centuryStart === undefined ? fourDigits(view, yearAt) : yearFrom(twoDigits(view, yearAt), centuryStart);
  return isoDate(year, twoDigits(view, monthAt), twoDigits(view, dayAt));
}

/** Copies two characters of a text into the record, and returns their value; -1 unless they are digits. */
function copyPair(codes: Uint8Array, at: number, text: string, index: number): number {
  const tens = (codes[at] = text.charCodeAt(index)) ^ 48;
  const ones = (codes[at + 1] = text.charCodeAt(index + 1)) ^ 48;
  return tens > 9 || ones > 9 ? -1 : tens * 10 + ones;
}

/**
 * Copies the year, month and day of an ISO date to their columns; with `centuryStart`, the year's last two digits.
 * False if the value is no such date, and the columns are still to be written.
 */
export function copyDate(
  { codes }: Output,
  value: unknown,
  yearAt: number,
  monthAt: number,
  dayAt: number,
  centuryStart?: number,
): boolean {
  if (typeof value !== "string" || value.length !== 10 || value.charCodeAt(4) !== 45 || value.charCodeAt(7) !== 45)
    return false;
  const century = copyPair(codes, yearAt, value, 0);
  const years = copyPair(codes, centuryStart === undefined ? yearAt + 2 : yearAt, value, 2);
  const year = (century | years) < 0 ? -1 : century * 100 + years;
  const fits = centuryStart === undefined || (year >= centuryStart && year < centuryStart + 100);
  return fits && isDate(year, copyPair(codes, monthAt, value, 5), copyPair(codes, dayAt, value, 8));
}
