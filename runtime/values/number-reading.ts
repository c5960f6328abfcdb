import { refuseCut } from "../layouts/columns.js";
import type { Row } from "../row.js";
import { decimalOf, placesExpected, rescale } from "./decimal.js";
import type { NumberStyle } from "./number-style.js";

/** The value of a span of up to 15 digits; -1 if it holds anything else, or nothing. */
export function digitsAt(codes: Uint8Array, from: number, to: number): number {
  let value = 0;
  for (let at = from; at < to; at++) {
    const digit = codes[at]! - 48;
    if (digit >>> 0 > 9) return -1;
    value = value * 10 + digit;
  }
  return to > from && to - from < 16 ? value : -1;
}

/** The digit that a code overpunches, plus 10 if it is negative; -1 if it is none. */
function punchOf(row: Row, code: number): number {
  const punches = row.encoding.ebcdic?.punches;
  if (punches) return punches[code] ?? -1;
  if (code >= 65 && code <= 82) return code - (code <= 73 ? 64 : 63);
  if (code >= 48 && code <= 57) return code - 48;
  return code === 123 ? 0 : code === 125 ? 10 : code >= 112 && code <= 121 ? code - 102 : -1;
}

/** Reads a number in any style, as a decimal string. The readers below come here for all but the plain cases. */
export function readNumber(row: Row, from: number, to: number, style: NumberStyle, field: string): string {
  const { scale, point, thousands, currency, sign = "leading", minus = "-", pad = "0" } = style;
  if (!style.left) refuseCut(row, from, to, field);
  const fail = (hint?: string): never =>
    row.fail("INVALID_NUMBER", from, to, field, scale === 0 ? "a whole number" : "a number", hint);
  let text = row.text(from, to, field).replace(/^[ \t]+/, "");
  const cut = (start: string, end = ""): boolean => {
    const has = text.startsWith(start) && text.endsWith(end) && text.length >= start.length + end.length;
    if (has) text = text.slice(start.length, text.length - end.length);
    return has;
  };
  const cutAll = (mark: string): void => {
    while (cut(mark) || cut("", mark));
  };
  while (cut("", " ") || cut("", "\t"));
  if (text === "") row.fail("MISSING_VALUE", from, to, field, "a number", "`optional: true` allows a blank");

  let negative: boolean;
  const respelled = style.respell?.(row, from, to, style, field);
  if (respelled !== undefined) {
    text = respelled;
    negative = cut("-");
  } else {
    if (pad !== "0") cutAll(pad);
    const cutCurrency = (): void => {
      if (currency && (cut(currency) || cut("", currency))) cutAll(" ");
    };
    cutCurrency();
    if (sign.endsWith("overpunch")) {
      const first = sign === "leading-overpunch";
      const code = row.encoding.encode(text.at(first ? 0 : -1) ?? "")?.[0];
      const punch = punchOf(row, code ?? 0);
      if (punch < 0) fail();
      negative = punch > 9;
      text = first ? (punch % 10) + text.slice(1) : text.slice(0, -1) + (punch % 10);
    } else {
      const cutSign = (mark: string): boolean => (sign === "trailing" ? cut("", mark) : cut(mark));
      negative = sign === "parentheses" ? cut("(", ")") || cut("-") : cutSign(minus);
      if (negative || cutSign(style.plus?.trim() || "+")) cutAll(" ");
    }
    cutCurrency();
  }
  if (negative && sign === "none") fail("the field is unsigned");

  const [grouped = "", fraction, extra] = text.split(respelled === undefined ? (point ?? ".") : ".");
  const groups = thousands ? grouped.split(thousands) : [grouped];
  const regular =
    groups.length < 2 || groups.every((group, at) => (at ? group.length === 3 : /^0*\d{1,3}$/.test(group)));
  const whole = groups.join("");
  const digits = whole + (fraction ?? "");
  if (!regular || extra !== undefined || !/^\d+$/.test(digits)) {
    const punched = /^\d+[{}A-Rp-y]$/.test(text) && sign === "leading";
    fail(
      punched
        ? "`sign: trailing-overpunch` reads such a last digit"
        : /^\d*[.,]\d*$/.test(text) && scale !== 0
          ? "set `point`"
          : undefined,
    );
  }
  if (point === undefined) {
    if (fraction !== undefined) fail(scale ? "the scale is implied; set `point` if the file has one" : undefined);
    return withinDigits(row, from, to, decimalOf(negative, whole, scale ?? 0), style, field);
  }
  const decimal = rescale(negative, whole, fraction ?? "", scale ?? fraction?.length ?? 0, style.round);
  if (decimal === undefined) row.fail("PRECISION_LOSS", from, to, field, placesExpected(scale!));
  return withinDigits(row, from, to, decimal, style, field);
}

function withinDigits(row: Row, from: number, to: number, decimal: string, style: NumberStyle, field: string): string {
  const { digits, scale = 0 } = style;
  if (digits !== undefined && decimal.replace(/^[-0.]+|\./g, "").length + Math.min(scale, 0) > digits) {
    row.fail("OVERFLOW", from, to, field, `at most ${digits} digits`);
  }
  return decimal;
}

/** A decimal string as a JavaScript number, which holds 15 digits exactly. */
export function toNumber(row: Row, from: number, to: number, decimal: string, field: string): number {
  const value = Number(decimal);
  if (
    decimal.length > 15 &&
    !(decimal.includes(".") ? decimal.replace(/^[-0.]+|\.|0+$/g, "").length <= 15 : Number.isSafeInteger(value))
  ) {
    row.fail("OVERFLOW", from, to, field, "at most 15 digits", "another `as` holds more");
  }
  return value;
}

/** The minor units of digits with a leading sign or none; NaN for any other spelling. */
export function plainUnits(row: Row, from: number, to: number, signed: boolean): number {
  const { codes } = row;
  let at = from;
  while (at < to && codes[at] === 32) at++;
  const negative = signed && codes[at] === 45;
  const value = digitsAt(codes, negative ? at + 1 : at, to);
  return value < 0 ? NaN : negative ? 0 - value : value;
}

/** The minor units of digits whose last is overpunched; NaN for any other spelling. */
export function punchedUnits(row: Row, from: number, to: number): number {
  const { codes } = row;
  const high = digitsAt(codes, from, to - 1);
  const punch = punchOf(row, codes[to - 1]!);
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
  const { codes } = row;
  const pointAt = to - scale - 1;
  if (pointAt <= from || codes[pointAt] !== point || to - from > 16) return NaN;
  let at = from;
  while (codes[at] === 32) at++;
  const negative = signed && codes[at] === 45;
  const whole = digitsAt(codes, negative ? at + 1 : at, pointAt);
  const fraction = digitsAt(codes, pointAt + 1, to);
  if (whole < 0 || fraction < 0) return NaN;
  const value = whole * POWERS[scale]! + fraction;
  return negative ? 0 - value : value;
}

const POWERS = /* @__PURE__ */ Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const CENTS = /* @__PURE__ */ Array.from({ length: 100 }, (_, cents) => (cents < 10 ? ".0" : ".") + cents);

/** Minor units of at most 15 digits as a decimal string. */
export function decimalFrom(units: number, scale: number): string {
  const size = units < 0 ? -units : units;
  const power = POWERS[scale]!;
  const whole = Math.floor(size / power);
  const rest = size - whole * power;
  const fraction = scale === 2 ? CENTS[rest]! : scale === 0 ? "" : "." + String(power + rest).slice(1);
  return (units < 0 ? "-" + whole : whole) + fraction;
}
