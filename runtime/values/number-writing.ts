import { columnsOf, place } from "../layouts/placing.js";
import type { Output } from "../output.js";
import { takeDecimal } from "./decimal.js";
import type { NumberStyle } from "./number-style.js";

function overpunched(out: Output, digit: number, negative: boolean, style: NumberStyle): string {
  const { encoding } = out;
  if (encoding.ebcdic)
    return encoding.decode(Uint8Array.of(encoding.ebcdic.toCodes[(negative ? 0xd0 : 0xc0) + digit]!))!;
  return (style.asciiPunch ? "0123456789pqrstuvwxy" : "{ABCDEFGHI}JKLMNOPQR")[digit + (negative ? 10 : 0)]!;
}

/** Spells a number in any style, filled to `width` if there is one. */
export function formatNumber(
  out: Output,
  value: unknown,
  style: NumberStyle,
  field: string,
  width?: number,
  minDigits = style.minDigits ?? 0,
): string {
  const { scale, point, thousands, currency = "", sign = "leading", plus = "", minus = "-", pad = "0" } = style;
  const decimal = takeDecimal(out, value, scale, field, style.round);
  const negative = decimal.startsWith("-") && !style.dropSign;
  if (negative && sign === "none")
    out.fail("OVERFLOW", field, value, "a number that is not negative", "the field is unsigned");

  const [integer = "", places = ""] = decimal.replace("-", "").split(".");
  const fraction = point === undefined ? "" : places || style.barePoint ? point + places : "";
  let whole =
    point === undefined
      ? (integer + places).slice(0, Math.min(scale ?? 0, 0) || undefined).replace(/^0+(?=.)/, "") || "0"
      : integer;

  const mark = negative ? minus : plus;
  const brackets = sign === "parentheses" && negative;
  const before = (brackets ? "(" : sign === "leading" ? mark : "") + (style.currencyAfter ? "" : currency);
  const after = (style.currencyAfter ? currency : "") + (brackets ? ")" : sign === "trailing" ? mark : "");
  const room = width === undefined ? Infinity : width - columnsOf(out, before + fraction + after, field);
  const most = Math.min(room, (style.digits ?? Infinity) - (fraction ? places.length : 0));
  if (style.wrap) whole = whole.slice(-most);
  // A number below one may do without its zero.
  if (whole === "0" && most === 0 && places && fraction) whole = "";
  const tooMany = whole.length > most;
  whole = whole.padStart(Math.min(minDigits, 100) - (fraction ? places.length : 0), "0");
  if (thousands) whole = whole.replace(/\B(?=(\d{3})+$)/g, thousands);
  const spare = width === undefined ? 0 : room - columnsOf(out, whole, field);
  if (tooMany || spare < 0) {
    return out.fail(
      "OVERFLOW",
      field,
      value,
      most < room ? `at most ${style.digits} digits` : `a number that fits ${width} columns`,
    );
  }

  let body = (pad === "0" ? "0".repeat(spare) : "") + whole + fraction;
  if (sign === "leading-overpunch") body = overpunched(out, Number(body[0]), negative, style) + body.slice(1);
  if (sign === "trailing-overpunch") body = body.slice(0, -1) + overpunched(out, Number(body.at(-1)), negative, style);
  const fill = pad === "0" ? "" : pad.repeat(spare);
  return style.left ? before + body + after + fill : fill + before + body + after;
}

/** Refuses a decimal that has more than so many digits after the zeros at its start. */
export function demandDigits(out: Output, decimal: string, digits: number, field: string): string {
  const fits = decimal.replace(/^[-0.]+|\./g, "").length <= digits;
  return fits ? decimal : out.fail("OVERFLOW", field, decimal, `at most ${digits} digits`);
}

/** Zero-fills a span with a whole number that is not negative. False if it is too large for that, or for 32 bits. */
function putWhole(codes: Uint8Array, from: number, to: number, whole: number): boolean {
  let rest = whole | 0;
  if (rest !== whole) return false;
  for (let column = to - 1; column >= from; column--) {
    const higher = (rest / 10) | 0;
    codes[column] = 48 + rest - higher * 10;
    rest = higher;
  }
  return rest === 0;
}

/** Zero-fills a span with the digits of a decimal from `first` on. False unless it has `scale` places and fits. */
function putDecimal(codes: Uint8Array, from: number, to: number, text: string, first: number, scale: number): boolean {
  const { length } = text;
  const point = scale === 0 ? length : length - scale - 1;
  const start = to - scale - (point - first);
  if (point <= first || start < from || (scale > 0 && text.charCodeAt(point) !== 46)) return false;
  let column = from;
  while (column < start) codes[column++] = 48;
  let faults = 0;
  for (let index = first; column < to; index++) {
    if (index === point) index++;
    faults |= 9 - ((codes[column++] = text.charCodeAt(index)) ^ 48);
  }
  return faults >= 0;
}

/** Signs the digits of a span. False if a minus has no room, or would stand before nothing but zeros. */
export function putSign(out: Output, from: number, to: number, negative: boolean, { sign }: NumberStyle): boolean {
  const { codes } = out;
  let column = from;
  while (negative && column < to && codes[column] === 48) column++;
  if (column === to || (negative && sign === "none")) return false;
  if (sign === "trailing-overpunch") {
    const digit = codes[to - 1]! - 48;
    const punch = out.encoding.ebcdic?.toCodes[(negative ? 0xd0 : 0xc0) + digit];
    codes[to - 1] = punch ?? (negative ? (digit ? 73 + digit : 125) : digit ? 64 + digit : 123);
  } else if (column === from) return false;
  else codes[from] = 45;
  return true;
}

/**
 * Writes a right-aligned, zero-filled number with a leading sign or a trailing overpunch. A value that has all its
 * places goes straight into the buffer; any other is left to `formatNumber`.
 */
export function writeNumber(
  out: Output,
  at: number,
  width: number,
  value: unknown,
  style: NumberStyle,
  field: string,
): void {
  const to = at + width;
  let negative = false;
  let plain = false;
  if (typeof value === "string") {
    negative = value.charCodeAt(0) === 45;
    plain = putDecimal(out.codes, at, to, value, negative ? 1 : 0, style.scale!);
  } else if (typeof value === "number" && style.scale === 0) {
    negative = value < 0;
    plain = putWhole(out.codes, at, to, negative ? -value : value);
  }
  if (plain && (negative || style.sign === "trailing-overpunch")) plain = putSign(out, at, to, negative, style);
  if (!plain) place(out, at, width, formatNumber(out, value, style, field, width), field);
}
