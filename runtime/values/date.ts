import { orStandIn } from "../errors.js";
import { refuseCut } from "../layouts/columns.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import {
  ANY_MOMENT,
  type DateKind,
  dayNumber,
  daysInMonth,
  isoOf,
  type Moment,
  momentOf,
  yearFrom,
  zeroFilled,
} from "./calendar.js";

export type DatePart =
  | "year"
  | "month"
  | "day"
  | "dayOfYear"
  | "hour"
  | "hour12"
  | "minute"
  | "second"
  | "fraction"
  | "monthName"
  | "weekday"
  | "meridiem"
  | "mark"
  | "any";

/** Literal text, or a part and its width. Width 0 is as wide as the value needs. */
export type MaskItem = string | readonly [DatePart, number];

/**
 * How a date or a time is spelled. Generated code reads and writes plain digits itself, and comes here for the rest.
 */
export interface DateMask {
  kind: DateKind;
  /** The mask as the spec has it. */
  text: string;
  items: readonly MaskItem[];
  centuryStart?: number;
  months?: readonly string[];
  weekdays?: readonly string[];
  /** Lets writing drop the seconds or fractions that the mask has no place for, and lenient reading a date's time. */
  truncate?: boolean;
  /** Reads what the mask does not: further masks, or the other spellings that people use. */
  otherwise?(text: string, mask: DateMask, strict: boolean): string | undefined;
}

export const MONTHS =
  /* @__PURE__ */ "January February March April May June July August September October November December".split(" ");
const WEEKDAYS = /* @__PURE__ */ "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");
export const CENTURY_START = 1950;

/** The number, from 1, of the only name that starts with `word`; 0 if there is not exactly one. */
export function nameNumber(word: string, names: readonly string[]): number {
  const fits = names.filter((name) => name.toLowerCase().startsWith(word.toLowerCase()));
  return word.length >= 3 && fits.length === 1 ? names.indexOf(fits[0]!) + 1 : 0;
}

/** The ISO string of the parts that a mask gave. Those that it lacks are the first of their kind. */
export function assemble(
  kind: DateKind,
  parts: Partial<Record<DatePart, number>>,
  fraction: string,
): string | undefined {
  const { year = 2000, hour12, meridiem = 0, dayOfYear, minute = 0, second = 0 } = parts;
  let { month = parts.monthName ?? 1, day = 1 } = parts;
  if (dayOfYear !== undefined)
    for (month = 1, day = dayOfYear; month < 12 && day > daysInMonth(year, month); month++)
      day -= daysInMonth(year, month);
  // A mask may tell the month or the day in two ways, which must agree.
  if ((parts.month ?? month) !== month || (parts.monthName ?? month) !== month || (parts.day ?? day) !== day)
    return undefined;
  if (hour12 !== undefined && (hour12 < 1 || hour12 > 12)) return undefined;
  const hour = hour12 === undefined ? (parts.hour ?? 0) : (hour12 % 12) + meridiem;
  return isoOf(kind, { year, month, day, hour, minute, second, fraction });
}

/** Reads text exactly as a mask has it. */
export function matchMask(text: string, mask: DateMask): string | undefined {
  const parts: Partial<Record<DatePart, number>> = {};
  let fraction = "";
  let rest = text;
  for (const item of mask.items) {
    if (typeof item === "string") {
      if (!rest.startsWith(item)) return undefined;
      rest = rest.slice(item.length);
      continue;
    }
    const [part, width] = item;
    const isName = part === "monthName" || part === "weekday";
    const pattern = isName
      ? /^\p{L}+/u
      : part === "meridiem"
        ? /^[ap]m?/i
        : part === "any"
          ? /^[^]+/
          : width
            ? part === "mark"
              ? /^\D+/
              : /^\d+/
            : /^\d\d?/;
    const taken = pattern.exec(width ? rest.slice(0, width) : rest)?.[0];
    if (taken === undefined || taken.length < width) return undefined;
    rest = rest.slice(taken.length);
    if (part === "fraction") fraction = taken;
    else if (part === "monthName") parts.monthName = nameNumber(taken, mask.months ?? MONTHS);
    else if (part === "meridiem") parts.meridiem = /p/i.test(taken) ? 12 : 0;
    else parts[part] = part === "year" && width === 2 ? yearFrom(+taken, mask.centuryStart ?? CENTURY_START) : +taken;
  }
  return rest === "" ? assemble(mask.kind, parts, fraction) : undefined;
}

export function readDate(row: Row, from: number, to: number, mask: DateMask, field: string): string {
  const whole = row.text(from, to, field);
  const text = whole.trim();
  const iso = matchMask(whole, mask) ?? matchMask(text, mask);
  if (iso !== undefined) return iso;
  refuseCut(row, from, to, field);
  const expected = `a ${mask.kind} as ${mask.text}`;
  if (text === "") row.fail("MISSING_VALUE", from, to, field, expected, "`optional: true` allows a blank");
  const other =
    mask.otherwise?.(text, mask, row.input.options.strict === true) ??
    row.fail("INVALID_DATE", from, to, field, expected);
  if (!row.probing && !row.input.options.strict && !canWriteBack(mask, other)) {
    const hint = "it is read whole, but cannot be written back";
    row.input.warn({ code: "IRREGULAR", expected: `a ${mask.kind} that ${mask.text} can hold in ${field}`, hint });
  }
  return other;
}

/** Whether writing takes a value that was read from another spelling, which may have a century or seconds besides. */
function canWriteBack(mask: DateMask, iso: string): boolean {
  const isWhole = (part: DatePart, width?: number): boolean =>
    mask.items.some((item) => item[0] === part && item[1] === (width ?? item[1]));
  if (mask.kind === "date" && isWhole("year", 4) && isWhole("day")) return true;
  const back = truncatedDate(iso, mask)!;
  if (mask.truncate) return mask.kind === "time" || back.slice(0, 4) === iso.slice(0, 4);
  const bare = (text: string): string => text.replace(/\.0+$|(\.\d*[1-9])0+$/, "$1");
  return bare(back) === bare(iso);
}

/** Whether a span is a date left out as zeros, such as `00000000`, `00/00/00` or `0000-00-00T00:00`. */
export function isZeroDate(row: Row, from: number, to: number): boolean {
  const { codes } = row;
  for (let at = from; at < to; at++) {
    const code = codes[at]!;
    if (code > 48 ? code !== 58 && (code !== 84 || at === from) : code < 45 && code !== 32) return false;
  }
  return true;
}

function takeMoment(out: Output, value: unknown, kind: DateKind, field: string): Moment {
  const example = kind === "date" ? "YYYY-MM-DD" : kind === "time" ? "HH:mm:ss" : "YYYY-MM-DDTHH:mm:ss";
  return (
    (typeof value === "string" && momentOf(kind, value)) ||
    orStandIn(out.fail("INVALID_DATE", field, value, `a ${kind} as ${example}`), ANY_MOMENT)
  );
}

export function takeDate(out: Output, value: unknown, kind: DateKind, field: string): string {
  return isoOf(kind, takeMoment(out, value, kind, field))!;
}

/** Spells a valid ISO value by a mask, whatever that leaves out. */
export function spellDate(iso: string, mask: DateMask): string {
  const moment = momentOf(mask.kind, iso.replace(/^24:/, "00:"))!;
  const { year, month, day, hour } = moment;
  const { months = MONTHS, weekdays = WEEKDAYS } = mask;
  const days = dayNumber(year, month, day);
  const spell = ([part, width]: readonly [DatePart, number]): string => {
    const cut = (name: string | undefined): string => name!.slice(0, width || undefined);
    switch (part) {
      case "monthName":
        return cut(months[month - 1]);
      case "weekday":
        // Day 0 is a Thursday, and the added weeks keep earlier days from going negative.
        return cut(weekdays[(days + 700_000_003) % 7]);
      case "meridiem":
        return cut(hour < 12 ? "AM" : "PM");
      case "fraction":
        return cut(moment.fraction.padEnd(width, "0"));
      case "mark":
      case "any":
        return " ".repeat(width);
      case "dayOfYear":
        return zeroFilled(days - dayNumber(year, 1, 0), width);
      case "hour12":
        return zeroFilled(hour % 12 || 12, width);
      case "year":
      case "month":
      case "day":
      case "hour":
      case "minute":
      case "second":
        return zeroFilled(part === "year" && width === 2 ? year % 100 : moment[part], width);
    }
  };
  return mask.items.map((item) => (typeof item === "string" ? item : spell(item))).join("");
}

export function formatDate(out: Output, value: unknown, mask: DateMask, field: string): string {
  const moment = takeMoment(out, value, mask.kind, field);
  const { centuryStart = CENTURY_START } = mask;
  const text = spellDate(moment === ANY_MOMENT ? isoOf(mask.kind, moment)! : (value as string), mask);
  // Reading it back shows whatever the mask has no place for.
  const back = momentOf(mask.kind, matchMask(text, mask) ?? "");
  if (back && back.year !== moment.year && mask.items.some((item) => item[0] === "year")) {
    out.fail(
      "OVERFLOW",
      field,
      value,
      `a year from ${centuryStart} to ${centuryStart + 99}`,
      "`centuryStart` moves that window",
    );
  }
  const spelled = (parts: Moment): string =>
    isoOf(mask.kind, { ...parts, fraction: parts.fraction.replace(/0+$/, "") })!;
  if (!back || (!mask.truncate && spelled(back) !== spelled(moment))) {
    out.fail(
      "PRECISION_LOSS",
      field,
      value,
      `a ${mask.kind} that ${mask.text} can hold`,
      "`truncate: true` drops the rest",
    );
  }
  return text;
}

/** A date without the parts that its mask has no place for. */
export function truncatedDate(iso: string | null, mask: DateMask): string | null {
  return iso && (matchMask(spellDate(iso, mask), mask) ?? iso);
}
