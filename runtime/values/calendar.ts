export type DateKind = "date" | "time" | "datetime";

/** A point of the proleptic Gregorian calendar, with no time zone. */
export interface Moment {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  /** The digits after the seconds' point. */
  fraction: string;
}

/** Takes the place of a date or a time that was refused. */
export const ANY_MOMENT: Moment = { year: 2000, month: 1, day: 1, hour: 0, minute: 0, second: 0, fraction: "" };

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

export function isDate(year: number, month: number, day: number): boolean {
  return year >= 1 && year <= 9999 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

export function zeroFilled(value: number, width: number): string {
  return String(value).padStart(width, "0");
}

/** An ISO date; undefined if there is no such day. A part is negative where its digits could not be read. */
export function isoDate(year: number, month: number, day: number): string | undefined {
  return isDate(year, month, day) ? `${zeroFilled(year, 4)}-${zeroFilled(month, 2)}-${zeroFilled(day, 2)}` : undefined;
}

export function isoTime(hour: number, minute: number, second: number): string | undefined {
  if (hour >>> 0 > 23 || minute >>> 0 > 59 || second >>> 0 > 59) return undefined;
  return `${zeroFilled(hour, 2)}:${zeroFilled(minute, 2)}:${zeroFilled(second, 2)}`;
}

/** A time without the zeros at the end of its fraction. Equal times are then equal strings. */
export function evenTime(iso: string): string {
  return iso.includes(".") ? iso.replace(/\.?0*$/, "") : iso;
}

export function isoDateTime(date: string | undefined, time: string | undefined): string | undefined {
  return date && time && `${date}T${time}`;
}

/** The year, in the hundred from `centuryStart` on, that ends in two digits. */
export function yearFrom(digits: number, centuryStart: number): number {
  return digits < 0 ? -1 : centuryStart + ((digits - (centuryStart % 100) + 100) % 100);
}

export function isoOf(
  kind: DateKind,
  { year, month, day, hour, minute, second, fraction }: Moment,
): string | undefined {
  const whole = isoTime(hour, minute, second);
  const time = whole && whole + (fraction && `.${fraction}`);
  return kind === "time"
    ? time
    : kind === "date"
      ? isoDate(year, month, day)
      : isoDateTime(isoDate(year, month, day), time);
}

const ISO = /^(?:(\d{4})-(\d\d)-(\d\d))?(?:(?:^|(?<=.)T)(\d\d):(\d\d)(?::(\d\d)(?:\.(\d+))?)?)?$/;

/** The parts of an ISO string of one kind; undefined if it is none. */
export function momentOf(kind: DateKind, iso: string): Moment | undefined {
  const parts = ISO.exec(iso);
  if (!parts || !parts[1] !== (kind === "time") || !parts[4] !== (kind === "date")) return undefined;
  const part = (index: number, absent: number): number => Number(parts[index] ?? absent);
  const moment = {
    year: part(1, 2000),
    month: part(2, 1),
    day: part(3, 1),
    hour: part(4, 0),
    minute: part(5, 0),
    second: part(6, 0),
    fraction: parts[7] ?? "",
  };
  return isoOf(kind, moment) === undefined ? undefined : moment;
}

/** Days since 1970-01-01. `Date.UTC` would move the years below 100. */
export function dayNumber(year: number, month: number, day: number): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / 86_400_000;
}
