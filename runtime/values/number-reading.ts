import { refuseCut } from "../layouts/columns.js";
import type { Row } from "../row.js";
import { fitsNumber } from "./as-number.js";
import { decimalOf, placesExpected, rescale } from "./decimal.js";
import type { NumberStyle } from "./number-style.js";
import { punchOf } from "./plain-numbers.js";

/** Arithmetic on longer ones takes more than linear time. */
const LONGEST_NUMBER = 1000;

const IMPLIED_HINT = "the scale is implied; set `point` only if every amount in the file has one";

/** Reads a number in any style, as a decimal string. */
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
  // Programs that write binary records fill short numbers with NULs as readily as with blanks.
  while (cut("", " ") || cut("", "\t") || (row.input.medium.binary && cut("", "\0")));
  if (text === "") row.fail("MISSING_VALUE", from, to, field, "a number", "`optional: true` allows a blank");

  if (text.length > LONGEST_NUMBER)
    row.fail("OVERFLOW", from, to, field, `a number of at most ${LONGEST_NUMBER} characters`);

  let negative: boolean;
  const respelled = style.respell?.(row, from, to, style, field);
  if (respelled !== undefined) {
    text = respelled;
    negative = cut("-");
  } else {
    if (pad !== "0") cutAll(pad);
    if (point && style.otherPoint && !row.input.options.strict) text = text.replace(style.otherPoint, () => point);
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

  // In a whole number, a full stop that sets the thousands apart is no point.
  const isWhole = point === undefined && thousands === "." && !scale && respelled === undefined;
  const [grouped = "", fraction, extra] = isWhole ? [text] : text.split(respelled === undefined ? (point ?? ".") : ".");
  const groups = thousands ? grouped.split(thousands) : [grouped];
  const regular =
    groups.length < 2 || groups.every((group, at) => (at ? group.length === 3 : /^0*\d{1,3}$/.test(group)));
  const whole = groups.join("");
  const digits = whole + (fraction ?? "");
  if (!regular || extra !== undefined || !/^\d+$/.test(digits)) {
    const punched = /^\d+[{}A-Rp-y]$/.test(text) && sign === "leading";
    fail(
      punched
        ? "if that last character is a digit with a sign, and no credit or debit mark, set `sign: trailing-overpunch`"
        : /^\d*[.,]\d*$/.test(text) && scale !== 0
          ? point === undefined
            ? IMPLIED_HINT
            : "set `point` or `thousands`, whichever that separator is"
          : /^[\d.,]+e[-+]?\d+$/i.test(text)
            ? "a spreadsheet that writes an exponent may have dropped digits; export the column as text"
            : undefined,
    );
  }
  const isLoneZero = groups.length === 2 && groups[0] === "0" && fraction === undefined;
  if (isLoneZero && point !== undefined && scale !== 0 && !style.minDigits && !row.probing) {
    const hint = "it is read as a whole number; if that separator is a decimal one, check `point` and `thousands`";
    row.input.warn({ code: "AMBIGUOUS_NUMBER", expected: `no lone zero before the thousands of ${field}`, hint });
  }
  if (point === undefined) {
    if (fraction !== undefined) fail(scale ? IMPLIED_HINT : undefined);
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
  if (!fitsNumber(decimal)) row.fail("OVERFLOW", from, to, field, "at most 15 digits", "another `as` holds more");
  return Number(decimal);
}
