import { orStandIn } from "../errors.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { momentOf } from "./calendar.js";
import { type DateMask, readDate, spellDate } from "./date.js";
import { respellDate } from "./spelled-date.js";

// Dates without a year are `--MM-DD`, as in XML Schema. They pass through the year 2000, which has a 29 February.

export function isMonthDay(text: string): boolean {
  return text.startsWith("--") && momentOf("date", `2000${text.slice(1)}`) !== undefined;
}

export function readMonthDay(row: Row, from: number, to: number, mask: DateMask, field: string): string {
  return `-${readDate(row, from, to, mask, field).slice(4)}`;
}

/** As `respellDate`, for a day and a month alone: a year in the text would be lost. */
export function respellMonthDay(text: string, mask: DateMask, strict: boolean): string | undefined {
  return /^(\d\d?|\p{L}+)[\s.,/-]+(\d\d?|\p{L}+)\.?$/u.test(text) ? respellDate(text, mask, strict) : undefined;
}

export function takeMonthDay(out: Output, value: unknown, mask: DateMask, field: string): string {
  if (typeof value === "string" && isMonthDay(value)) return value;
  if (typeof value !== "string" || !momentOf("date", value))
    return orStandIn(out.fail("INVALID_DATE", field, value, "a date without a year, as --MM-DD"), "--01-01");
  if (!mask.truncate) out.fail("PRECISION_LOSS", field, value, "a date without a year, as --MM-DD");
  return `-${value.slice(4)}`;
}

export function spellMonthDay(monthDay: string, mask: DateMask): string {
  return spellDate(`2000${monthDay.slice(1)}`, mask);
}
