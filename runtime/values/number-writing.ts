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
  if (whole === "0" && most === 0 && places) whole = "";
  const tooMany = whole.length > most;
  whole = whole.padStart(Math.min(minDigits, 100) - (fraction ? places.length : 0), "0");
  if (thousands) whole = whole.replace(/\B(?=(\d{3})+$)/g, thousands);
  const spare = width === undefined ? 0 : room - columnsOf(out, whole, field);
  if (tooMany || spare < 0) {
    out.fail(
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
  const { codes } = out;
  const scale = style.scale!;
  let column = at + width;
  let negative = false;
  let plain: boolean;
  if (typeof value === "number" && scale === 0) {
    negative = value < 0;
    let rest = negative ? -value : value;
    if ((plain = rest === (rest | 0))) {
      for (; rest > 0 && column > at; rest = (rest / 10) | 0) codes[--column] = 48 + (rest % 10);
      plain = rest === 0;
    }
  } else if (typeof value === "string") {
    negative = value.charCodeAt(0) === 45;
    const first = negative ? 1 : 0;
    const pointAt = scale === 0 ? -1 : value.length - scale - 1;
    let sum = 0;
    plain = scale === 0 ? value.length > first : pointAt > first && value.charCodeAt(pointAt) === 46;
    for (let index = value.length - 1; plain && index >= first; index--) {
      if (index === pointAt) continue;
      const digit = value.charCodeAt(index) - 48;
      if ((plain = digit >>> 0 < 10 && column > at)) codes[--column] = 48 + digit;
      sum += digit;
    }
    negative &&= sum > 0;
  } else plain = false;

  const punched = style.sign === "trailing-overpunch";
  if (!plain || (negative && !punched && (column === at || style.sign === "none"))) {
    return place(out, at, width, formatNumber(out, value, style, field, width), field);
  }
  while (column > at) codes[--column] = 48;
  if (punched) {
    const digit = codes[at + width - 1]! - 48;
    const punch = out.encoding.ebcdic?.toCodes[(negative ? 0xd0 : 0xc0) + digit];
    codes[at + width - 1] = punch ?? (negative ? (digit ? 73 + digit : 125) : digit ? 64 + digit : 123);
  } else if (negative) codes[at] = 45;
}
