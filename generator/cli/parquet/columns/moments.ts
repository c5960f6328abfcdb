import type { Problem } from "../../../../runtime/errors.js";
import { isDate, momentOf } from "../../../../runtime/values/calendar.js";
import type { ColumnShape } from "../../../model/columns/column-types.js";
import { WordColumn } from "./words.js";

/** Days since 1970-01-01, without the cost of a `Date`. Years are counted from March, so that a leap day comes last. */
function daysOf(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1;
  const leapDays = (years >> 2) - ((years / 100) | 0) + ((years / 400) | 0);
  return years * 365 + leapDays + (((153 * (month > 2 ? month - 3 : month + 9) + 2) / 5) | 0) + day - 719_469;
}

/** Two digits of a text; negative if they are none. */
function pairAt(text: string, at: number): number {
  const [tens, ones] = [text.charCodeAt(at) ^ 48, text.charCodeAt(at + 1) ^ 48];
  return tens > 9 || ones > 9 ? -10_000 : tens * 10 + ones;
}

export class DateColumn extends WordColumn {
  constructor(shape: ColumnShape) {
    super(shape, 1);
  }

  /** Takes a day if it is in the calendar. */
  putDay(index: number, year: number, month: number, day: number): boolean {
    if (!isDate(year, month, day)) return false;
    this.present[index] = 1;
    this.words[index] = daysOf(year, month, day);
    return true;
  }

  protected store(index: number, iso: string): Problem | undefined {
    const year = pairAt(iso, 0) * 100 + pairAt(iso, 2);
    if (iso.length === 10 && this.putDay(index, year, pairAt(iso, 5), pairAt(iso, 8))) return undefined;
    return { code: "INVALID_DATE", expected: "a day of the calendar, for a Parquet DATE" };
  }
}

/** Times since midnight, and timestamps since 1970 in no time zone. */
export class TimeColumn extends WordColumn {
  private readonly places: number;
  private readonly perSecond: bigint;

  constructor(shape: ColumnShape & { kind: "time" | "timestamp" }) {
    super(shape, 2);
    this.places = shape.places;
    this.perSecond = 10n ** BigInt(shape.places);
  }

  protected store(index: number, iso: string): Problem | undefined {
    const { places, shape } = this;
    const moment = momentOf(shape.kind === "time" ? "time" : "datetime", iso);
    const purpose = (): string => `for a Parquet ${shape.kind.toUpperCase()} of ${places} places`;
    if (!moment) return { code: "INVALID_DATE", expected: `a time before 24:00, ${purpose()}` };
    const { year, month, day, hour, minute, second, fraction } = moment;
    if (fraction.length > places && /[1-9]/.test(fraction.slice(places))) {
      const hint = "an S in `format` for each place makes the column wider";
      return { code: "PRECISION_LOSS", expected: `at most ${places} places of a second, ${purpose()}`, hint };
    }
    const seconds =
      (shape.kind === "time" ? 0 : daysOf(year, month, day) * 86_400) + hour * 3600 + minute * 60 + second;
    const ticks = BigInt(seconds) * this.perSecond + BigInt(fraction.slice(0, places).padEnd(places, "0"));
    if (BigInt.asIntN(64, ticks) === ticks) return void this.setLarge(index, ticks);
    const expected = `a time from 1677-09-22 to 2262-04-10, ${purpose()}`;
    return { code: "OVERFLOW", expected, hint: "`type: text` keeps any time as it is written" };
  }
}
