import { orStandIn, type Site } from "../errors.js";
import type { Options } from "../options.js";
import { dayNumber, daysInMonth, isoDate, isoDateTime, isoTime } from "../values/calendar.js";
import { type DateMask, matchMask } from "../values/date.js";
import { bigIntOf, decimalOf, divide, rescale, type Rounding, toUnits } from "../values/decimal.js";

// What the functions of the expression language compile to. Positions in text count characters, from 1.

const ANY_DATE = "2000-01-01";

/** Applies `use` to a value that may be null. */
export function ifPresent<Value, Result>(value: Value | null, use: (value: Value) => Result): Result | null {
  return value === null ? null : use(value);
}

function refuseArithmetic(site: Site, expected: string, found?: string): never {
  return site.refuse({ code: "ARITHMETIC", expected, found });
}

export function quotient(site: Site, dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  return divide(dividend, nonZero(site, divisor), rounding);
}

export function nonZero(site: Site, divisor: bigint): bigint {
  return divisor === 0n ? orStandIn(refuseArithmetic(site, "a divisor other than zero"), 1n) : divisor;
}

export function shiftCount(site: Site, bits: bigint): bigint {
  return bits < 0n || bits > 1024n
    ? orStandIn(refuseArithmetic(site, "a shift of 0 to 1024 bits", String(bits)), 0n)
    : bits;
}

export function absolute(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** The remainder by one power of ten, or by another if a minus takes the room of digits. */
export function lowDigits(value: bigint, bound: bigint, negativeBound: bigint): bigint {
  return value % (value < 0n ? negativeBound : bound);
}

export function least<Value extends bigint | string | number>(first: Value, ...others: Value[]): Value {
  return others.reduce((a, b) => (b < a ? b : a), first);
}

export function greatest<Value extends bigint | string | number>(first: Value, ...others: Value[]): Value {
  return others.reduce((a, b) => (b > a ? b : a), first);
}

export function sumOf(amounts: readonly (bigint | null)[]): bigint {
  return amounts.reduce<bigint>((sum, amount) => sum + (amount ?? 0n), 0n);
}

/** The one that `choose` prefers among the values that are not null. */
export function pick<Value>(
  values: readonly (Value | null)[],
  choose: (kept: Value, next: Value) => Value,
): Value | null {
  return values.reduce((kept, next) => (kept === null || next === null ? (kept ?? next) : choose(kept, next)), null);
}

export function unitsOfEach(amounts: readonly (string | null)[]): (bigint | null)[] {
  return amounts.map((amount) => (amount === null ? null : toUnits(amount)));
}

/** A whole number as a JavaScript number, which must hold it exactly. */
export function safeNumber(site: Site, value: bigint): number {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : refuseArithmetic(site, "at most 15 digits", String(value));
}

/** The minor units of a number in text; null for blank text. */
export function numberIn(site: Site, text: string, scale: number): bigint | null {
  const plain = scale === 0 ? wholeIn(text) : -1;
  if (plain >= 0) return bigIntOf(plain);
  if (text.trim() === "") return null;
  const [, sign, whole = "", fraction = ""] = /^\s*([-+]?)(\d*)(?:\.(\d*))?\s*$/.exec(text) ?? [];
  const decimal = whole + fraction === "" ? undefined : rescale(sign === "-", whole, fraction, scale);
  return toUnits(
    decimal ??
      site.refuse({ code: "INVALID_NUMBER", expected: `a number like ${decimalOf(false, "1", scale)}`, found: text }),
  );
}

/** `%` for a plain number of many digits, on which the operator calls out of the compiled code. */
export function remainderOf(whole: number, divisor: number): number {
  return (Math.abs(whole) < 1e15 ? whole - Math.trunc(whole / divisor) * divisor : whole % divisor) | 0;
}

/** Whether a text is so many digits. */
export function isDigits(text: string, count: number): boolean {
  for (let at = 0; at < text.length; at++) if ((text.charCodeAt(at) ^ 48) > 9) return false;
  return text.length === count;
}

/** As `numberIn`, for a value that must fit a plain number. */
export function plainNumberIn(site: Site, text: string, scale: number): number | null {
  const plain = scale === 0 ? wholeIn(text) : -1;
  const units = plain >= 0 ? plain : numberIn(site, text, scale);
  return typeof units === "bigint" ? safeNumber(site, units) : units;
}

/** The value of 1 to 15 digits; -1 for any other text. */
function wholeIn(text: string): number {
  let whole = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) ^ 48;
    if (digit > 9) return -1;
    whole = whole * 10 + digit;
  }
  return text.length > 0 && text.length < 16 ? whole : -1;
}

export function lengthOf(text: string): number {
  for (let at = 0; at < text.length; at++) if ((text.charCodeAt(at) & 0xfc00) === 0xd800) return [...text].length;
  return text.length;
}

export function substring(text: string, start: number, length = Infinity): string {
  const from = Math.max(start - 1, 0);
  const to = Math.max(start - 1 + length, from);
  return /[\ud800-\udbff]/.test(text) ? [...text].slice(from, to).join("") : text.slice(from, to);
}

export function trailing(text: string, length: number): string {
  return substring(text, lengthOf(text) - length + 1);
}

/** A text without those of its first characters that are in `first`, and of its last that are in `last`. */
export function trimmedOf(text: string, first: string, last: string): string {
  // Most text has nothing to lose, and then `last` is nearly always a blank.
  const isTrimmed = first === "" && last === " " && text !== "" && text.charCodeAt(text.length - 1) !== 32;
  return isTrimmed ? text : trimmedAtEnds(text, first, last);
}

function trimmedAtEnds(text: string, first: string, last: string): string {
  let [from, to] = [0, text.length];
  while (to > from && last.includes(text[to - 1]!)) to--;
  while (from < to && first.includes(text[from]!)) from++;
  return text.slice(from, to);
}

/** Where `part` first stands in a text; 0 if it does not. */
export function positionOf(text: string, part: string): number {
  const at = text.indexOf(part);
  return at < 0 ? 0 : lengthOf(text.slice(0, at)) + 1;
}

export function replaceText(text: string, sought: string, replacement: string): string {
  return sought === "" ? text : text.replaceAll(sought, () => replacement);
}

const ZEROS = /* @__PURE__ */ Array.from({ length: 16 }, (_, count) => "0".repeat(count));

/** What fills a text up to a width. */
function fillFor(site: Site, text: string, width: number, fill: string): string {
  if (width > 1 << 20) return refuseArithmetic(site, "a width of at most 1048576", String(width));
  const lacking = width - lengthOf(text);
  if (fill === "0" && lacking < ZEROS.length) return ZEROS[Math.max(lacking, 0)]!;
  return substring(fill.repeat(Math.max(width, 0)), 1, lacking);
}

export function padLeft(site: Site, text: string, width: number, fill = " "): string {
  return fillFor(site, text, width, fill) + text;
}

export function padRight(site: Site, text: string, width: number, fill = " "): string {
  return text + fillFor(site, text, width, fill);
}

/** Joins the parts that are neither null nor empty. */
export function joinText(separator: string | null, ...parts: (string | null | readonly (string | null)[])[]): string {
  return parts
    .flat()
    .filter((part) => part)
    .join(separator ?? "");
}

/** A `Date` on the local clock, as an ISO datetime. */
export function localDateTime(date: Date): string {
  const day = isoDate(date.getFullYear(), date.getMonth() + 1, date.getDate());
  return isoDateTime(day, isoTime(date.getHours(), date.getMinutes(), date.getSeconds()))!;
}

export function now(options: Options): string {
  return localDateTime(options.clock?.() ?? new Date());
}

export function makeDate(site: Site, year: number, month: number, day: number): string {
  return (
    isoDate(year, month, day) ??
    orStandIn(refuseArithmetic(site, "a day of the calendar", `${year}-${month}-${day}`), ANY_DATE)
  );
}

function partsOf(date: string): [number, number, number] {
  return [+date.slice(0, 4), +date.slice(5, 7), +date.slice(8, 10)];
}

/** Days since 1970-01-01 of a date or a datetime. */
export function daysOf(date: string): number {
  return dayNumber(...partsOf(date));
}

export function addDays(site: Site, date: string, days: number): string {
  const moved = new Date((daysOf(date) + days) * 86_400_000);
  return makeDate(site, moved.getUTCFullYear(), moved.getUTCMonth() + 1, moved.getUTCDate()) + date.slice(10);
}

/** Keeps the day of the month, or takes the last of a shorter month. */
export function addMonths(site: Site, date: string, months: number): string {
  const [year, month, day] = partsOf(date);
  const index = year * 12 + month - 1 + months;
  const [newYear, newMonth] = [Math.floor(index / 12), (index % 12) + 1];
  return makeDate(site, newYear, newMonth, Math.min(day, daysInMonth(newYear, newMonth))) + date.slice(10);
}

export function addSeconds(site: Site, datetime: string, seconds: number): string {
  const total = +datetime.slice(11, 13) * 3600 + +datetime.slice(14, 16) * 60 + +datetime.slice(17, 19) + seconds;
  const days = Math.floor(total / 86_400);
  const rest = total - days * 86_400;
  const time = isoTime(Math.floor(rest / 3600), Math.floor(rest / 60) % 60, rest % 60);
  return `${addDays(site, datetime.slice(0, 10), days)}T${time}${datetime.slice(19)}`;
}

/** 1 for Monday to 7 for Sunday. */
export function weekdayOf(date: string): number {
  return ((daysOf(date) + 700_000_003) % 7) + 1;
}

export function dayOfYear(date: string): number {
  return daysOf(date) - dayNumber(+date.slice(0, 4), 1, 0);
}

export function refuseLookup(site: Site, table: string, key: unknown): never {
  return site.refuse({ code: "INVALID_VALUE", expected: `a key of the table ${table}`, found: String(key) });
}

/** The first group of a pattern's match, or the whole match if it has none. */
export function extractText(text: string, pattern: RegExp): string | null {
  const match = pattern.exec(text);
  return match && (match.length > 1 ? (match[1] ?? null) : match[0]);
}

/** The date in a text; null for blank text. */
export function dateIn(site: Site, text: string, mask: DateMask): string | null {
  if (text.trim() === "") return null;
  return (
    matchMask(text.trim(), mask) ??
    orStandIn(site.refuse({ code: "INVALID_DATE", expected: `a date as ${mask.text}`, found: text }), null)
  );
}

/** A folder of the file's path: 1 is the first below the root, -1 the last. */
export function folderAt(options: Options, number: number): string | null {
  return (number === 0 ? undefined : options.context?.folders?.at(number > 0 ? number - 1 : number)) ?? null;
}

/** Applies a `read` or `write` rule, which may name its value more than once. */
export function changing<Value, Result>(value: Value, rule: (value: Value) => Result): Result {
  return rule(value);
}
