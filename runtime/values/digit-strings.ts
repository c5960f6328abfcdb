import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { areDigits } from "./plain-numbers.js";

/** Refuses text that is not digits, or not `count` of them if that is given. */
export function digitsOnly(
  row: Row,
  from: number,
  to: number,
  text: string,
  count: number | undefined,
  field: string,
): string {
  if (to - from === count ? areDigits(row.view, from, to) : count === undefined && /^\d*$/.test(text)) return text;
  if (/^\d+$/.test(text.trim()))
    return row.fail("INVALID_LENGTH", from, to, field, `${count} digits`, "have leading zeros been dropped?");
  return row.fail("INVALID_TEXT", from, to, field, `${count ?? "only"} digits`);
}

/** A caller's digits, filled with zeros up to `count` if that is given. */
export function takeDigitString(out: Output, value: unknown, count: number | undefined, field: string): string {
  if (typeof value !== "string") return out.fail("WRONG_TYPE", field, value, "a string of digits");
  if (/\D/.test(value)) out.fail("INVALID_TEXT", field, value, "only digits");
  if (count === undefined) return value;
  if (value === "") out.fail("MISSING_VALUE", field, value, `${count} digits`);
  if (value.length > count) out.fail("OVERFLOW", field, value, `at most ${count} digits`);
  return value.padStart(count, "0");
}
