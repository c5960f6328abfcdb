import { yearFrom } from "./calendar.js";
import { assemble, CENTURY_START, type DateMask, type DatePart, matchMask, MONTHS, nameNumber } from "./date.js";

const TIME = /(?:^|[\sT,]+)(\d\d?):(\d\d?)(?::(\d\d?)(?:[.,](\d+))?)?\s*(?:([ap])\.?m?\.?)?$/i;

/**
 * Understands dates as spreadsheets and people write them: ISO, month names, no leading zeros, any punctuation.
 * Numbers are always taken in the mask's order, so day and month are never swapped by guessing.
 */
export function respellDate(text: string, mask: DateMask, strict: boolean): string | undefined {
  if (strict || text.length > 80) return undefined;
  const time = TIME.exec(text);
  const dateText = time ? text.slice(0, time.index) : text;
  const [, hour = "0", minute = "0", second = "0", digits = "", half] = time ?? [];
  const clock = half
    ? { hour12: +hour, meridiem: /p/i.test(half) ? 12 : 0, minute: +minute, second: +second }
    : { hour: +hour, minute: +minute, second: +second };
  const places = mask.items.find((item) => item[0] === "fraction")?.[1] ?? 0;
  const fraction = digits.replace(/0+$/, "").padEnd(Number(places), "0");
  if (mask.kind === "time") return time && dateText === "" ? assemble("time", clock, fraction) : undefined;
  // A date may carry the midnight that a spreadsheet gave it, but no other time.
  const carried = assemble("time", clock, fraction);
  if (mask.kind === "date" ? !carried || (carried !== "00:00:00" && !mask.truncate) : !time) return undefined;
  const date = dateParts(dateText, mask);
  return date && assemble(mask.kind, { ...date, ...clock }, fraction);
}

function dateParts(text: string, mask: DateMask): Partial<Record<DatePart, number>> | undefined {
  const items = mask.items.flatMap((item) => (typeof item === "string" ? [] : [item]));
  let order = items
    .map(([part]) => (part === "monthName" ? "month" : part))
    .filter((part) => /^(year|month|day)/.test(part));
  const shortYears = mask.centuryStart !== undefined || items.some(([part, width]) => part === "year" && width === 2);
  const parts: Partial<Record<DatePart, number>> = {};
  if (/[^\p{L}\d\s.,/-]/u.test(text)) return undefined;
  let runs: string[] = text.replace(/(?<=\d)(st|nd|rd|th)\b/gi, "").match(/\d+|\p{L}+/gu) ?? [];

  // Under YYYY-DD-MM, what looks like ISO is the mask's own spelling.
  const isIso = /^\d{4}-\d\d-\d\d$/.test(text) && !(order[1] === "day" && mask.items.includes("-"));
  const name = runs.find((run) => !/\d/.test(run));
  if (name !== undefined) {
    parts.month = nameNumber(name, mask.months ?? MONTHS) || nameNumber(name, MONTHS);
    runs.splice(runs.indexOf(name), 1);
    order = order.filter((part) => part !== "month").map((part) => (part === "dayOfYear" ? "day" : part));
    if (runs.length === 2 && runs.some((run) => run.length === 4))
      order = runs[0]!.length === 4 ? ["year", "day"] : ["day", "year"];
    // `01-Feb-03` is day first wherever it is typed, so under a mask that starts with the year it is in doubt.
    else if (runs.length === 2 && order[0] === "year" && !items.some(([part]) => part === "monthName"))
      return undefined;
  } else if (runs.length === 3 && runs[0]!.length === 4 && (order[0] !== "year" || isIso)) {
    order = ["year", "month", "day"];
  } else if (runs.length === 1) {
    const widths = order.map((part) => (part === "year" ? 0 : part === "dayOfYear" ? 3 : 2));
    const yearWidth = text.length - widths.reduce<number>((sum, width) => sum + width, 0);
    let at = 0;
    runs = widths.map((width) => text.slice(at, (at += width || yearWidth)));
    // 20121112 is no 20 December 1112.
    if (at !== text.length || (order[0] !== "year" && /^(19|20)\d\d(0\d|1[0-2])\d\d$/.test(text))) return undefined;
  }
  if (runs.length !== order.length) return undefined;
  for (const [index, part] of order.entries()) {
    const run = runs[index]!;
    const isYear = part === "year";
    // `2024-03` is a month, and `2024-003` a day of the year.
    const digits = part === "dayOfYear" ? /^(\d{3}|1[3-9]|[2-9]\d)$/ : /^\d\d?$/;
    if (!(isYear ? (shortYears ? /^(\d\d){1,2}$/ : /^\d{4}$/) : digits).test(run)) return undefined;
    parts[part] = isYear && run.length === 2 ? yearFrom(+run, mask.centuryStart ?? CENTURY_START) : +run;
  }
  return parts;
}

/** Tries further masks, and then `last` with the first. */
export function orMasks(others: readonly DateMask[], last?: DateMask["otherwise"]): NonNullable<DateMask["otherwise"]> {
  return (text, mask, strict) =>
    others.map((other) => matchMask(text, other)).find(Boolean) ?? last?.(text, mask, strict);
}
