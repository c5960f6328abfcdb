import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { decimalOf, takeDecimal } from "./decimal.js";
import { decimalFrom } from "./plain-numbers.js";
import type { NumberStyle } from "./number-style.js";
import { failBytes, putBytes } from "./raw-bytes.js";

/** Reads packed decimal (COMP-3): two digits a byte, and the sign in the last half-byte. */
export function readPacked(row: Row, from: number, to: number, style: NumberStyle, field: string): string {
  const { raw } = row;
  const { scale = 0, digits = Infinity } = style;
  const sign = raw[to - 1]! & 15;
  const negative = sign === 0xb || sign === 0xd;
  let valid = sign > 9 && to <= row.cut;
  let units = 0;
  for (let at = from; at < to; at++) {
    const high = raw[at]! >> 4;
    const low = at < to - 1 ? raw[at]! & 15 : -1;
    if (high > 9 || low > 9) valid = false;
    units = low < 0 ? units * 10 + high : units * 100 + high * 10 + low;
  }
  if (!valid) failBytes(row, from, to, field, "a packed decimal number");
  if (negative && style.sign === "none") failBytes(row, from, to, field, "an unsigned packed number");
  for (let nibble = 2 * (to - from) - 2 - digits; nibble >= 0; nibble--)
    if (raw[from + (nibble >> 1)]! & (nibble & 1 ? 15 : 240))
      failBytes(row, from, to, field, `at most ${digits} digits`);
  if (units < 1e15 && scale >= 0 && scale < 15) return decimalFrom(negative ? -units : units, scale);
  return decimalOf(negative, nibblesOf(raw, from, to).slice(0, -1), scale);
}

/** Reads two digits a byte without a sign (COMP-6). */
export function readBcd(row: Row, from: number, to: number, style: NumberStyle, field: string): string {
  const { raw } = row;
  const { scale = 0, digits = Infinity } = style;
  let valid = to <= row.cut;
  let units = 0;
  for (let at = from; at < to; at++) {
    const byte = raw[at]!;
    if (byte > 0x99 || (byte & 15) > 9) valid = false;
    units = units * 100 + (byte >> 4) * 10 + (byte & 15);
  }
  if (!valid) failBytes(row, from, to, field, "a packed decimal number without a sign");
  for (let nibble = 2 * (to - from) - 1 - digits; nibble >= 0; nibble--)
    if (raw[from + (nibble >> 1)]! & (nibble & 1 ? 15 : 240))
      failBytes(row, from, to, field, `at most ${digits} digits`);
  if (units < 1e15 && scale >= 0 && scale < 15) return decimalFrom(units, scale);
  return decimalOf(false, nibblesOf(raw, from, to), scale);
}

function nibblesOf(bytes: Uint8Array, from: number, to: number): string {
  let text = "";
  for (let at = from; at < to; at++) text += (256 + bytes[at]!).toString(16).slice(1);
  return text;
}

/** The sign and the digits of a value, as a count of the field's smallest unit. */
export function takeDigits(
  out: Output,
  value: unknown,
  style: NumberStyle,
  most: number,
  field: string,
): [boolean, string] {
  const { scale = 0 } = style;
  const decimal = takeDecimal(out, value, scale, field, style.round);
  const negative = decimal.startsWith("-") && !style.dropSign;
  const digits = decimal.replace(/^[-0.]+|\./g, "").slice(0, Math.min(scale, 0) || undefined);
  if (negative && style.sign === "none")
    out.fail("OVERFLOW", field, value, "a number that is not negative", "the field is unsigned");
  if (digits.length > most && !style.wrap) out.fail("OVERFLOW", field, value, `at most ${most} digits`);
  return [negative, digits.slice(-most)];
}

export function writePacked(
  out: Output,
  at: number,
  width: number,
  value: unknown,
  style: NumberStyle,
  field: string,
): void {
  const [negative, digits] = takeDigits(out, value, style, Math.min(style.digits ?? Infinity, 2 * width - 1), field);
  putNibbles(out, at, width, digits + (negative ? "d" : style.sign === "none" ? "f" : "c"));
}

export function writeBcd(
  out: Output,
  at: number,
  width: number,
  value: unknown,
  style: NumberStyle,
  field: string,
): void {
  const most = Math.min(style.digits ?? Infinity, 2 * width);
  putNibbles(out, at, width, takeDigits(out, value, style, most, field)[1]);
}

function putNibbles(out: Output, at: number, width: number, given: string): void {
  const nibbles = given.padStart(2 * width, "0");
  putBytes(
    out,
    at,
    Uint8Array.from({ length: width }, (_, index) => parseInt(nibbles.slice(2 * index, 2 * index + 2), 16)),
  );
}
