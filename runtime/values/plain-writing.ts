import { place } from "../layouts/placing.js";
import type { Output } from "../output.js";
import { daysInMonth, isDate } from "./calendar.js";
import { type DateMask, formatDate } from "./date.js";
import type { NumberStyle } from "./number-style.js";
import { putSign, writeNumber } from "./number-writing.js";

// The commonest spellings of numbers and dates, written straight into the buffer. Any other value is left to the
// general writer. A record has too many fields for the engine to inline these, so each does all its work in one call.
// Every store costs several tests, so digits are gathered into words, and `| 0` spares a test for overflow.

const ZEROS = 0x30303030;

/** The two digits of each number below 100, the first in the low byte. */
const PAIRS = /* @__PURE__ */ Uint16Array.from({ length: 100 }, (_, pair) => 0x3030 | (pair / 10) | ((pair % 10) << 8));

/** The days that a month has in every year, by any two digits. */
const DAYS = /* @__PURE__ */ Uint8Array.from({ length: 100 }, (_, month) =>
  month >= 1 && month <= 12 ? daysInMonth(1, month) : 0,
);

/** The values of two digits of a text, the first in the low byte; -1 unless both are digits. */
function digitPair(text: string, index: number): number {
  const tens = text.charCodeAt(index) ^ 48;
  if (tens > 9) return -1;
  const ones = text.charCodeAt(index + 1) ^ 48;
  return ones > 9 ? -1 : tens | (ones << 8);
}

/** `writeNumber` for a style with no places and no overpunch. Quick for a `number` of 32 bits that is not negative. */
export function writeWhole(
  out: Output,
  at: number,
  width: number,
  value: unknown,
  style: NumberStyle,
  field: string,
): void {
  if (typeof value === "number" && value >>> 0 === value) {
    const { view } = out;
    let rest = value >>> 0;
    let column = (at + width) | 0;
    for (; ((column - at) | 0) >= 4; rest = (rest / 10_000) >>> 0) {
      const four = rest % 10_000;
      view.setInt32((column = (column - 4) | 0), PAIRS[(four / 100) | 0]! | (PAIRS[four % 100]! << 16), true);
    }
    for (; column > at; rest = (rest / 10) >>> 0) view.setUint8(--column, 48 | (rest % 10));
    if (rest === 0) return;
  }
  writeNumber(out, at, width, value, style, field);
}

/** `writeNumber` for a style with two places and no overpunch. Quick for a string that has both places. */
export function writeCents(
  out: Output,
  at: number,
  width: number,
  value: unknown,
  style: NumberStyle,
  field: string,
): void {
  quick: if (typeof value === "string") {
    const from = at | 0;
    const point = value.length - 3;
    const start = (from + width - 2 - point) | 0;
    if (point < 1 || start < from || value.charCodeAt(point) !== 46) break quick;
    const { view } = out;
    // The last word may reach three columns past `start`. The digits, which are three at least, then cover it.
    for (let column = from; column < start; column = (column + 4) | 0) view.setInt32(column, ZEROS, true);
    const cents = digitPair(value, point + 1);
    if (cents < 0) break quick;
    view.setUint16((start + point) | 0, cents | ZEROS, true);
    for (let index = point - 2; index > 0; index -= 2) {
      const pair = digitPair(value, index);
      if (pair < 0) break quick;
      view.setUint16((start + index) | 0, pair | ZEROS, true);
    }
    // One or two characters are left. A minus stands as a zero until `putSign` moves it.
    const lead = value.charCodeAt(0);
    const negative = lead === 45 && point > 1;
    const first = negative ? 0 : lead ^ 48;
    if (first > 9) break quick;
    if (point & 1) view.setUint8(start, first | 48);
    else {
      const second = value.charCodeAt(1) ^ 48;
      if (second > 9) break quick;
      view.setUint16(start, first | (second << 8) | ZEROS, true);
    }
    if (!negative || putSign(out, from, from + width, true, style)) return;
  }
  writeNumber(out, at, width, value, style, field);
}

/** Writes a date whose mask is YYYYMMDD. */
export function writeBasicDate(out: Output, at: number, value: unknown, mask: DateMask, field: string): void {
  if (typeof value === "string" && value.length === 10 && value.charCodeAt(4) === 45 && value.charCodeAt(7) === 45) {
    // Each word is negative if it has anything but digits.
    const year = digitPair(value, 0) | (digitPair(value, 2) << 16);
    const rest = digitPair(value, 5) | (digitPair(value, 8) << 16);
    const pairs = Math.imul(rest, 10) + (rest >> 8);
    const month = pairs & 255;
    const day = (pairs >> 16) & 255;
    if (year > 0 && rest > 0 && day > 0 && (day <= DAYS[month]! || isDate(Number(value.slice(0, 4)), month, day))) {
      const { view } = out;
      view.setInt32(at, year | ZEROS, true);
      view.setInt32((at + 4) | 0, rest | ZEROS, true);
      return;
    }
  }
  place(out, at, 8, formatDate(out, value, mask, field), field);
}
