import { orStandIn } from "../errors.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { ANY_MOMENT, type DateKind, dayNumber, isoOf, momentOf } from "./calendar.js";
import { type DateMask, readDate } from "./date.js";

// Dates and times as XML Schema has them: ISO, with any fraction of a second and an optional time zone. Both are kept.

const ZONE = /(?:Z|[-+](?:(?:0\d|1[0-3]):[0-5]\d|14:00))$/;
const END_OF_DAY = /(?<=^|T)24:00:00(?:\.0+)?$/;

/** Undefined if the text is no such value. */
function zonedValue(kind: DateKind, text: string, isWritten = false): string | undefined {
  const zone = ZONE.exec(text)?.[0] ?? "";
  const local = text.slice(0, text.length - zone.length);
  const moment = momentOf(kind, local.replace(END_OF_DAY, "00:00:00"));
  if (!moment) return undefined;
  if (END_OF_DAY.test(local)) return text;
  // Writing drops a fraction of nothing but zeros, unless the time has a zone.
  if (isWritten && !zone && !/[1-9]/.test(moment.fraction)) moment.fraction = "";
  return isoOf(kind, moment) + zone;
}

export function readZonedDate(row: Row, from: number, to: number, mask: DateMask, field: string): string {
  return zonedValue(mask.kind, row.text(from, to, field)) ?? readDate(row, from, to, mask, field);
}

export function takeZonedDate(out: Output, value: unknown, { kind, text }: DateMask, field: string): string {
  return (
    (typeof value === "string" && zonedValue(kind, value, true)) ||
    orStandIn(out.fail("INVALID_DATE", field, value, `a ${kind} as ${text}`), isoOf(kind, ANY_MOMENT)!)
  );
}

/** The value as expressions and databases see it: the time on its own clock, in one spelling. */
export function withoutZone(value: string): string {
  const local = value.replace(ZONE, "").replace(/\.0+$|(\.\d*[1-9])0+$/, "$1");
  if (!END_OF_DAY.test(local)) return local;
  const day = momentOf("date", local.slice(0, 10));
  return day
    ? new Date((dayNumber(day.year, day.month, day.day) + 1) * 86_400_000).toISOString().slice(0, 19)
    : "00:00:00";
}
