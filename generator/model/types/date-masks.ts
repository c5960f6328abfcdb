import type { DateKind } from "../../../runtime/values/calendar.js";
import type { DatePart, MaskItem } from "../../../runtime/values/date.js";

const TOKENS: Record<string, readonly [DatePart, number]> = {
  YYYY: ["year", 4],
  yyyy: ["year", 4],
  CCYY: ["year", 4],
  YY: ["year", 2],
  yy: ["year", 2],
  MMMM: ["monthName", 0],
  MMM: ["monthName", 3],
  MM: ["month", 2],
  M: ["month", 0],
  DDD: ["dayOfYear", 3],
  DD: ["day", 2],
  dd: ["day", 2],
  D: ["day", 0],
  d: ["day", 0],
  dddd: ["weekday", 0],
  ddd: ["weekday", 3],
  HH: ["hour", 2],
  H: ["hour", 0],
  hh: ["hour12", 2],
  h: ["hour12", 0],
  mm: ["minute", 2],
  m: ["minute", 0],
  ss: ["second", 2],
  s: ["second", 0],
  A: ["meridiem", 2],
  a: ["meridiem", 2],
  P: ["meridiem", 1],
};

/** Whether a date's mask has a day of a month, and no year. */
export function lacksYear(mask: string): boolean {
  const items = parseMask(mask, "date", true);
  const has = (part: DatePart): boolean => Array.isArray(items) && items.some((item) => item[0] === part);
  return has("day") && !has("year");
}

/**
 * Whether the `MM`, `mm` or `m` at a place among a mask's letters is the month or the minute. Layouts are published as
 * HHMMSS and yyyymmdd as often as not; the neighbours leave no doubt.
 */
function monthOrMinute(letters: readonly string[], at: number, kind: DateKind): DatePart {
  const [before = "", after = ""] = [letters[at - 1], letters[at + 1]];
  const isOfDate = (run: string): boolean => /^(CCYY|Y+|y+|DD?|dd?)$/.test(run);
  if (/^h/i.test(before) || (/^(ss?|SS)$/.test(after) && !isOfDate(before))) return "minute";
  if (letters[at] === "MM" || kind === "date") return "month";
  const hasMonth = letters.some((run, other) => run[0] === "M" && !/^h/i.test(letters[other - 1] ?? ""));
  return kind === "datetime" && !hasMonth && (isOfDate(before) || isOfDate(after)) ? "month" : "minute";
}

/** The parts of a date mask, or what is wrong with it. A `partial` mask is only written, and may leave parts out. */
export function parseMask(mask: string, kind: DateKind, partial: boolean | "yearless" = false): MaskItem[] | string {
  const items: MaskItem[] = [];
  const parts: DatePart[] = [];
  const runs = [...mask.matchAll(/\[([^\]]*)\]|CCYY|([A-Za-z?~])\2*|[^]/g)];
  const letters = runs.map(([run]) => run).filter((run) => Object.hasOwn(TOKENS, run) || run[0] === "S");
  for (const [run, quoted] of runs) {
    let item: MaskItem | undefined = Object.hasOwn(TOKENS, run) ? TOKENS[run] : undefined;
    const previous = parts.at(-1);
    if (/^(MM|mm?)$/.test(run)) item = [monthOrMinute(letters, parts.length, kind), item![1]];
    else if (run === "SS" && previous === "minute") item = ["second", 2];
    else if (run[0] === "S") item = ["fraction", run.length];
    else if (run[0] === "?") item = ["any", run.length];
    else if (run[0] === "~") item = ["mark", run.length];
    else if (!item && quoted === undefined && /[A-Za-z]/.test(run) && run !== "T" && run !== "Z") {
      return `"${run}" is no part of a date mask; put plain letters in brackets, as in [${run}]`;
    }
    if (item && typeof item !== "string" && item[0] !== "any" && item[0] !== "mark") parts.push(item[0]);
    item ??= quoted ?? run;
    const last = items.at(-1);
    if (typeof item === "string" && typeof last === "string") items[items.length - 1] = last + item;
    else if (item !== "") items.push(item);
  }

  if (partial === "yearless") {
    if (!parts.includes("day") || parts.some((part) => /year|weekday/i.test(part)))
      return "the masks of a date without a year have a month and a day, and no other part";
    parts.push("year");
  }
  if (kind === "time" && parts.some((part) => /year|month|day/.test(part))) return "a time has no date in its mask";
  const fault = partial === true ? undefined : whyUnreadable(items, parts, kind);
  if (fault) return fault;
  const hour: DatePart = parts.includes("meridiem") ? "hour12" : "hour";
  return items.map((item) => (typeof item === "object" && item[0].startsWith("hour") ? [hour, item[1]] : item));
}

/** Why text in this mask could not be read back as a whole value. */
function whyUnreadable(items: MaskItem[], parts: DatePart[], kind: DateKind): string | undefined {
  const has = (...wanted: DatePart[]): boolean => wanted.some((part) => parts.includes(part));
  const twice = parts.find((part, at) => parts.indexOf(part) < at);
  if (twice) return `the mask has the ${twice} twice`;
  if (kind !== "time" && (!has("year") || !has("month", "monthName", "dayOfYear")))
    return "the mask needs a year, and a month or a day of the year";
  if (kind === "date" ? has("hour", "hour12", "minute", "second", "fraction", "meridiem") : !has("hour", "hour12")) {
    return kind === "date" ? "a date has no time in its mask; use `type: datetime`" : "the mask needs an hour";
  }
  const isDigits = (item: MaskItem | undefined): boolean =>
    typeof item === "object" && !/Name|weekday|meridiem|any|mark/.test(item[0]);
  if (items.some((item, at) => isDigits(item) && item[1] === 0 && isDigits(items[at + 1]))) {
    return "a part without leading zeros needs a separator after it";
  }
  return undefined;
}
