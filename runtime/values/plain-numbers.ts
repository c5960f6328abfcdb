import type { Row } from "../row.js";

// The usual spellings of numbers, read on the bytes. Each function gives up on any other, and leaves it to
// `readNumber`.

/** The value of four digits, checked and added up in one word; -1 if one of them is none. */
export function fourDigits(view: DataView, at: number): number {
  const word = view.getInt32(at, true) ^ 0x30303030;
  const pairs = (Math.imul(word, 10) + (word >> 8)) & 0xff00ff;
  return ((word + 0x76767676) | word) & 0x80808080 ? -1 : (pairs & 255) * 100 + (pairs >> 16);
}

export function twoDigits(view: DataView, at: number): number {
  const word = view.getUint16(at) ^ 0x3030;
  return ((word + 0x7676) | word) & 0x8080 ? -1 : (word >> 8) * 10 + (word & 255);
}

/** The value of a span of up to 15 digits; -1 if it holds anything else, or nothing. */
function digitsAt(view: DataView, from: number, to: number): number {
  if (to - from < 9) return to > from ? fewDigits(view, from, to) : -1;
  const high = to - from < 16 ? fewDigits(view, from, to - 8) : -1;
  const low = fewDigits(view, to - 8, to);
  return (high | low) < 0 ? -1 : high * 100_000_000 + low;
}

/** As `digitsAt` for up to 8 digits, which are added up in 32 bits. */
function fewDigits(view: DataView, from: number, to: number): number {
  let value = 0;
  let at = from | 0;
  for (; ((to - at) & 3) !== 0; at = (at + 1) | 0) {
    const digit = view.getUint8(at) ^ 48;
    if (digit > 9) return -1;
    value = (value * 10 + digit) | 0;
  }
  for (; at < to; at = (at + 4) | 0) {
    const digits = fourDigits(view, at);
    if (digits < 0) return -1;
    value = (Math.imul(value, 10_000) + digits) | 0;
  }
  return value;
}

/** Whether a span of any length holds only digits. Its last word may overlap the one before, which spares a loop. */
export function areDigits(view: DataView, from: number, to: number): boolean {
  if (to - from < 4) return digitsAt(view, from, to) >= 0;
  // Words are taken in the processor's own order, which needs no swap.
  const last = (to - 4) | 0;
  let word = view.getInt32(last, true) ^ 0x30303030;
  let faults = (word + 0x76767676) | word;
  for (let at = from | 0; at < last; at = (at + 4) | 0) {
    word = view.getInt32(at, true) ^ 0x30303030;
    faults |= (word + 0x76767676) | word;
  }
  return (faults & 0x80808080) === 0;
}

/** The value of a span that holds nothing but up to 15 digits. */
export function wholeAt({ view }: Row, from: number, to: number): number | undefined {
  const value = digitsAt(view, from, to);
  return value < 0 ? undefined : value;
}

/** The digit that a code overpunches, plus 10 if it is negative; -1 if it is none. */
export function punchOf(row: Row, code: number): number {
  const punches = row.encoding.ebcdic?.punches;
  if (punches) return punches[code] ?? -1;
  if (code >= 65 && code <= 82) return code - (code <= 73 ? 64 : 63);
  if (code >= 48 && code <= 57) return code - 48;
  return code === 123 ? 0 : code === 125 ? 10 : code >= 112 && code <= 121 ? code - 102 : -1;
}

/** The minor units of digits with a leading sign or none; NaN for any other spelling. */
export function plainUnits(row: Row, from: number, to: number, signed: boolean): number {
  const value = digitsAt(row.view, from, to);
  return value < 0 ? floatingUnits(row, from, to, signed) : value;
}

function floatingUnits({ codes, view }: Row, from: number, to: number, signed: boolean): number {
  let at = from;
  while (at < to && codes[at] === 32) at++;
  const negative = signed && codes[at] === 45;
  const value = digitsAt(view, negative ? at + 1 : at, to);
  return value < 0 ? NaN : negative ? 0 - value : value;
}

/** The minor units of digits whose last is overpunched; NaN for any other spelling. */
export function punchedUnits(row: Row, from: number, to: number): number {
  const high = digitsAt(row.view, from, to - 1);
  const punch = punchOf(row, row.codes[to - 1]!);
  if (high < 0 || punch < 0 || to - from > 15) return NaN;
  return punch > 9 ? 0 - (high * 10 + punch - 10) : high * 10 + punch;
}

/** The minor units of `-12.50`, with exactly `scale` places; NaN for any other spelling. */
export function pointedUnits(
  row: Row,
  from: number,
  to: number,
  scale: number,
  point: number,
  signed: boolean,
): number {
  const { codes, view } = row;
  const pointAt = to - scale - 1;
  if (pointAt <= from || codes[pointAt] !== point || to - from > 16) return NaN;
  let at = from;
  while (codes[at] === 32) at++;
  const negative = signed && codes[at] === 45;
  const whole = digitsAt(view, negative ? at + 1 : at, pointAt);
  const fraction = digitsAt(view, pointAt + 1, to);
  if (whole < 0 || fraction < 0) return NaN;
  const value = whole * POWERS[scale]! + fraction;
  return negative ? 0 - value : value;
}

const POWERS = /* @__PURE__ */ Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const CENTS = /* @__PURE__ */ Array.from({ length: 100 }, (_, cents) => (cents < 10 ? ".0" : ".") + cents);

const WHOLES = /* @__PURE__ */ Array.from({ length: 1000 }, (_, whole) => String(whole));
const THOUSANDS = /* @__PURE__ */ WHOLES.map((whole) => whole.padStart(3, "0"));

/** Joining pieces from tables is faster than printing a number. */
function centsFrom(units: number): string {
  const whole = (units / 100) | 0;
  return (whole < 1000 ? WHOLES[whole]! : WHOLES[(whole / 1000) | 0]! + THOUSANDS[whole % 1000]!) + CENTS[units % 100]!;
}

/** Minor units of at most 15 digits as a decimal string. */
export function decimalFrom(units: number, scale: number): string {
  const size = units < 0 ? -units : units;
  if (scale === 2 && size < 1e8) return units < 0 ? "-" + centsFrom(size | 0) : centsFrom(size | 0);
  const power = POWERS[scale]!;
  const whole = Math.floor(size / power);
  const rest = size - whole * power;
  const fraction = scale === 2 ? CENTS[rest]! : scale === 0 ? "" : "." + String(power + rest).slice(1);
  return (units < 0 ? "-" + whole : whole) + fraction;
}

/** Digits with a point before the last two. One call that makes the string beats slicing and joining its parts. */
function withPoint({ codes, chars }: Row, at: number, to: number): string {
  const text = String.fromCharCode;
  const tens = codes[to - 2]!;
  const ones = codes[to - 1]!;
  switch (to - 2 - at) {
    case 1:
      return text(codes[at]!, 46, tens, ones);
    case 2:
      return text(codes[at]!, codes[at + 1]!, 46, tens, ones);
    case 3:
      return text(codes[at]!, codes[at + 1]!, codes[at + 2]!, 46, tens, ones);
    case 4:
      return text(codes[at]!, codes[at + 1]!, codes[at + 2]!, codes[at + 3]!, 46, tens, ones);
    case 5:
      return text(codes[at]!, codes[at + 1]!, codes[at + 2]!, codes[at + 3]!, codes[at + 4]!, 46, tens, ones);
    case 6:
      return text(
        codes[at]!,
        codes[at + 1]!,
        codes[at + 2]!,
        codes[at + 3]!,
        codes[at + 4]!,
        codes[at + 5]!,
        46,
        tens,
        ones,
      );
    default:
      return chars.slice(at, to - 2) + text(46, tens, ones);
  }
}

/** Zero-filled digits with two implied places. They are copied: printing a number takes twice as long. */
export function plainCents(row: Row, from: number, to: number, signed: boolean): string | undefined {
  const { codes } = row;
  const negative = signed && codes[from] === 45;
  let at = negative ? from + 1 : from;
  if (to - at < 3 || !areDigits(row.view, at, to)) return undefined;
  while (at < to - 3 && codes[at] === 48) at++;
  const amount = withPoint(row, at, to);
  return negative && amount !== "0.00" ? "-" + amount : amount;
}

/** A decimal that stands in the file just as a record holds it. */
export function exactDecimal(row: Row, from: number, to: number, scale: number, signed: boolean): string | undefined {
  const { view } = row;
  const point = to - scale - 1;
  if (point <= from || view.getUint8(point) !== 46) return undefined;
  const at = signed && view.getUint8(from) === 45 ? from + 1 : from;
  // A record holds neither `01.50` nor `-0.00`, so a first zero is taken only as in `0.50`, without a sign.
  if (at === point || (view.getUint8(at) === 48 && from + 1 < point)) return undefined;
  const hasPlaces = scale === 2 ? twoDigits(view, point + 1) >= 0 : areDigits(view, point + 1, to);
  return hasPlaces && areDigits(view, at, point) ? row.chars.slice(from, to) : undefined;
}
