import type { DateMask } from "../../../runtime/values/date.js";
import { respellDate } from "../../../runtime/values/spelled-date.js";
import { parseMask } from "../../model/types/date-masks.js";
import type { Value } from "./values.js";

/** Dates in data files and in literals are month first. */
export const DATE_KEYS = {
  date: { format: "MM/DD/YYYY", centuryStart: 1950 },
  datetime: { format: "MM/DD/YYYY HH:mm:ss", centuryStart: 1950 },
};

/** A span of time, as the function that adds it and its argument. */
export type Duration = [add: "addSeconds" | "addDays" | "addMonths", amount: bigint];

const UNITS: [RegExp, Duration][] = [
  [/^sec(ond)?s?$/, ["addSeconds", 1n]],
  [/^min(ute)?s?$/, ["addSeconds", 60n]],
  [/^(hour|hr)s?$/, ["addSeconds", 3600n]],
  [/^days?$/, ["addDays", 1n]],
  [/^weeks?$/, ["addDays", 7n]],
  [/^months?$/, ["addMonths", 1n]],
  [/^years?$/, ["addMonths", 12n]],
];

const day = (code: string): Value => ({ code, kind: "date", nullable: false });
const moment = (code: string): Value => ({ code, kind: "datetime", nullable: false });

/** The start of the current period. */
const PERIODS = new Map<string, Value>([
  ["minute", moment("addSeconds(now(), -second(now()))")],
  ["hour", moment("addSeconds(datetime(today()), hour(now()) * 3600)")],
  ["day", day("today()")],
  ["week", day("addDays(today(), 1 - weekday(today()))")],
  ["month", day("addDays(today(), 1 - day(today()))")],
  ["year", day("date(year(today()), 1, 1)")],
]);
const DAYS = new Map(Object.entries({ today: "this day", tomorrow: "next day", yesterday: "last day" }));
const STEPS = new Map(Object.entries({ last: -1n, this: 0n, next: 1n }));

function duration(text: string): Duration | undefined {
  const [, amount = "", unit = ""] = /^(\d{1,9}) ?([a-z]+)$/.exec(text) ?? [];
  const [add, size] = UNITS.find(([pattern]) => pattern.test(unit))?.[1] ?? [];
  return add && [add, size! * BigInt(amount)];
}

/** A date or a datetime after each duration in turn. Seconds make a date a datetime. */
export function shifted(start: Value, durations: Duration[], sign = 1n): Value {
  return durations.reduce((value, [add, amount]) => {
    const needsTime = add === "addSeconds" && value.kind === "date";
    const code = `${add}(${needsTime ? `datetime(${value.code})` : value.code}, ${sign * amount})`;
    return { ...value, code, kind: needsTime ? "datetime" : value.kind };
  }, start);
}

function relative(text: string): Value | undefined {
  if (text === "now") return moment("now()");
  const [which = "", period = "", extra] = (DAYS.get(text) ?? text).split(" ");
  const [step, start] = [STEPS.get(which), PERIODS.get(period)];
  if (step === undefined || !start || extra) return undefined;
  return step === 0n ? start : shifted(start, [duration(`1 ${period}`)!], step);
}

function constant(text: string): Value | undefined {
  for (const kind of ["date", "datetime"] as const) {
    const { format, centuryStart } = DATE_KEYS[kind];
    const mask = { kind, text: format, items: parseMask(format, kind), centuryStart } as DateMask;
    const iso = respellDate(text, mask, false);
    if (iso) return { code: `${kind}("${iso}")`, kind, nullable: false };
  }
  return undefined;
}

/** What a quoted date expression holds: at most one point in time, and durations. */
export interface DateExpression {
  start: Value | undefined;
  durations: Duration[];
}

/** Undefined if the text is something else. */
export function parseDateExpression(text: string): DateExpression | undefined {
  const source = text.toLowerCase().replace(/\s+/g, " ").trim();
  // A hyphen inside a date is no minus.
  const parts = source.split(/(?=\+|- ?\d+ ?(?:sec|min|h|day|week|month|year))/);
  const expression: DateExpression = { start: undefined, durations: [] };
  for (const part of parts) {
    const body = part.replace(/^[-+]/, "").trim();
    const span = duration(body);
    if (span) expression.durations.push([span[0], part.startsWith("-") ? -span[1] : span[1]]);
    else if (expression.start || part.startsWith("-")) return undefined;
    else if (!(expression.start = relative(body) ?? constant(body))) return undefined;
  }
  return expression;
}
