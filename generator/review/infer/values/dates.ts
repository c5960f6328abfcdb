import type { DateKind } from "../../../../runtime/values/calendar.js";
import { type DateMask, matchMask } from "../../../../runtime/values/date.js";
import { parseMask } from "../../../model/types/date-masks.js";
import type { Guess } from "./guess.js";

function maskOf(kind: DateKind, text: string): DateMask {
  return { kind, text, items: parseMask(text, kind) as DateMask["items"] };
}

const ORDERS = [
  "YYYY-MM-DD",
  "DD-MM-YYYY",
  "MM-DD-YYYY",
  "YYYY-M-D",
  "D-M-YYYY",
  "M-D-YYYY",
  "DD-MM-YY",
  "MM-DD-YY",
  "YY-MM-DD",
  "D-M-YY",
  "M-D-YY",
];

const DATES = [
  ...["-", "/"].flatMap((mark) => ORDERS.map((order) => order.replaceAll("-", mark))),
  // Nobody who writes dots puts the month first.
  ...ORDERS.filter((order) => !/^(M|YY-)/.test(order)).map((order) => order.replaceAll("-", ".")),
  ...[
    "DD-MMM-YYYY",
    "D-MMM-YYYY",
    "DD-MMM-YY",
    "D-MMM-YY",
    "DD MMM YYYY",
    "D MMM YYYY",
    "D MMMM YYYY",
    "DDMMMYYYY",
    "DDMMMYY",
    "MMM D, YYYY",
    "MMMM D, YYYY",
  ],
  ...["YYYYMMDD", "DDMMYYYY", "MMDDYYYY", "YYMMDD", "DDMMYY", "MMDDYY"],
];

const TIMES = ["HH:mm:ss.SSSSSS", "HH:mm:ss.SSS", "HH:mm:ss", "H:mm:ss", "HH:mm", "H:mm", "h:mm:ss A", "h:mm A"];

const DATE_TIMES = [
  ...TIMES.slice(0, 3).flatMap((time) => [`YYYY-MM-DDT${time}`, `YYYY-MM-DDT${time}Z`]),
  "YYYY-MM-DDTHH:mm",
  "YYYY-MM-DD-HH.mm.ss.SSSSSS",
  "YYYYMMDDHHmmss",
  ...DATES.filter((date) => /YYYY/.test(date) && /[-./]/.test(date)).flatMap((date) =>
    TIMES.map((time) => `${date} ${time}`),
  ),
];

/** The masks that are tried, the likelier first. */
export const MASKS: readonly DateMask[] = [
  ...DATE_TIMES.map((text) => maskOf("datetime", text)),
  ...DATES.map((text) => maskOf("date", text)),
  ...TIMES.map((text) => maskOf("time", text)),
];

export const ZERO_DATE = /^0[-0./]*0$/;

function isBare({ text }: DateMask): boolean {
  return /^[YMDHms]+$/.test(text) && !text.includes("MMM");
}

/** Whether a mask reads all the values, which are distinct. Bare digits must also be unlikely as anything else. */
export function readsAll(mask: DateMask, values: readonly string[]): boolean {
  const bare = isBare(mask);
  const isLikely = (iso: string | undefined): boolean => iso !== undefined && (!bare || /^(19|20)/.test(iso));
  if (values.length === 0 || !values.every((value) => isLikely(matchMask(value, mask)))) return false;
  // 19/03/04 before a filler of zeros is not in the year 400. The year 1 is a common mark for no date.
  if (!bare) return !values.every((value) => /^0(?!001)\d{3}-/.test(matchMask(value, mask)!));
  const variety = (from: number, to: number): number =>
    new Set(values.map((value) => matchMask(value, mask)!.slice(from, to))).size;
  // A date before a zero-filled number reads as a time just after midnight.
  if (mask.kind === "datetime" && values.every((value) => /^\d{8}0[0-4]/.test(value))) return false;
  if (mask.text.length === 6) return values.length >= 8 && variety(8, 10) >= 5 && variety(5, 7) >= 2;
  return values.length >= 3 || values.every((value) => /^(199|20[0-4])/.test(matchMask(value, mask)!));
}

/** `values` are distinct, and not blank. */
export function guessDate(values: readonly string[]): Guess | undefined {
  const given = values.filter((value) => !ZERO_DATE.test(value));
  const [mask, ...others] = MASKS.filter((each) => readsAll(each, given));
  if (!mask || (mask.kind === "time" && given.length < values.length)) return undefined;
  const rival = others.find((other) => given.some((value) => matchMask(value, other) !== matchMask(value, mask)));
  if (rival && mask.text !== "YYYYMMDD")
    return {
      stem: "date",
      form: {},
      doubt: `\`type: ${mask.kind}\` with \`format: ${mask.text}\` or \`${rival.text}\`: every value fits both`,
    };
  const doubt = /(?<!Y)YY(?!Y)/.test(mask.text)
    ? "two-digit years are read as 1950 to 2049; `centuryStart` moves that"
    : isBare(mask) && given.length < 3
      ? "too few values to be sure that these digits are a date"
      : undefined;
  return {
    stem: mask.kind,
    form: { type: mask.kind, format: mask.text, optional: given.length < values.length || undefined },
    doubt,
  };
}
