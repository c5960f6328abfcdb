import { place } from "../layouts/placing.js";
import type { Output } from "../output.js";
import { daysInMonth, isDate } from "./calendar.js";
import { type DateMask, formatDate } from "./date.js";
import type { NumberStyle } from "./number-style.js";
import { putSign, writeNumber } from "./number-writing.js";

// The three commonest spellings, written straight into the buffer. Any other value is left to the general writer.
// Each is one flat function, since a record's fields are too many for the engine to inline what they call. Digits are
// tested as they come, which keeps few of them in registers, and `| 0` spares a test for overflow.

const ZEROS = 0x30303030;

/** The two digits of each number below 100, the first in the low byte. */
const PAIRS = /* @__PURE__ */ Uint16Array.from({ length: 100 }, (_, pair) => 0x3030 | (pair / 10) | ((pair % 10) << 8));

/** The days that a month has in every year, by any two digits. */
const DAYS = /* @__PURE__ */ Uint8Array.from({ length: 100 }, (_, month) =>
  month >= 1 && month <= 12 ? daysInMonth(1, month) : 0,
);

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
    const point = value.length - 3;
    const start = (at + width - 2 - point) | 0;
    if (point < 1 || start < at) break quick;
    const { view } = out;
    // The last word may reach three columns past `start`. The digits, which are three at least, then cover it.
    for (let column = at; column < start; column = (column + 4) | 0) view.setInt32(column, ZEROS, true);
    let negative = false;
    for (let index = 0; index < point; index++) {
      let code = value.charCodeAt(index);
      if ((code ^ 48) > 9) {
        if (code !== 45 || index > 0 || point < 2) break quick;
        negative = true;
        code = 48;
      }
      view.setUint8((start + index) | 0, code);
    }
    const tens = value.charCodeAt(point + 1) ^ 48;
    const ones = value.charCodeAt(point + 2) ^ 48;
    if (tens > 9 || ones > 9 || value.charCodeAt(point) !== 46) break quick;
    view.setUint16((start + point) | 0, tens | (ones << 8) | ZEROS, true);
    if (!negative || putSign(out, at, at + width, true, style)) return;
  }
  writeNumber(out, at, width, value, style, field);
}

/** Writes a date whose mask is YYYYMMDD. */
export function writeBasicDate(out: Output, at: number, value: unknown, mask: DateMask, field: string): void {
  quick: if (typeof value === "string" && value.length === 10) {
    let digit: number;
    if ((digit = value.charCodeAt(0) ^ 48) > 9) break quick;
    let year = digit;
    if ((digit = value.charCodeAt(1) ^ 48) > 9) break quick;
    year |= digit << 8;
    if ((digit = value.charCodeAt(2) ^ 48) > 9) break quick;
    year |= digit << 16;
    if ((digit = value.charCodeAt(3) ^ 48) > 9) break quick;
    year |= digit << 24;
    if (value.charCodeAt(4) !== 45 || (digit = value.charCodeAt(5) ^ 48) > 9) break quick;
    let rest = digit;
    if ((digit = value.charCodeAt(6) ^ 48) > 9) break quick;
    rest |= digit << 8;
    if (value.charCodeAt(7) !== 45 || (digit = value.charCodeAt(8) ^ 48) > 9) break quick;
    rest |= digit << 16;
    if ((digit = value.charCodeAt(9) ^ 48) > 9) break quick;
    rest |= digit << 24;
    // The month in the first byte, and the day in the third.
    const pairs = Math.imul(rest, 10) + (rest >> 8);
    const day = (pairs >> 16) & 255;
    const isUsual = year !== 0 && day !== 0 && day <= DAYS[pairs & 255]!;
    if (!isUsual && !isDate(Number(value.slice(0, 4)), pairs & 255, day)) break quick;
    out.view.setInt32(at, year | ZEROS, true);
    out.view.setInt32((at + 4) | 0, rest | ZEROS, true);
    return;
  }
  place(out, at, 8, formatDate(out, value, mask, field), field);
}
