import type { DateKind } from "../../../runtime/values/calendar.js";
import type { Diagnostics } from "../../diagnostics.js";
import type { Word } from "./words.js";

export interface DateFormat {
  type: DateKind;
  /** The first is written. */
  masks: string[];
  centuryStart: number | undefined;
}

/** A piece of a mask: how it is written, and what else reading takes in its place. */
type Piece = [written: string, read?: string];

function literal(character: string): Piece {
  const written = /[A-Za-z?~[]/.test(character) ? `[${character}]` : character;
  return [written, /[\p{L}\d]/u.test(character) ? "?" : "~"];
}

function pieceOf(run: string, hasHour: boolean): Piece[] {
  const { length } = run;
  switch (run[0]) {
    case "Y":
      return [[length === 2 ? "YY" : "YYYY"]];
    case "y":
      return [[length > 2 ? "YYYY" : "YY"]];
    case "M":
      if (length < 3) return [[run]];
      return pieceOf("N".repeat(length), hasHour);
    case "N":
      return [[length === 3 ? "MMM" : "MMMM", "MMMM"]];
    case "D":
      return [[run]];
    case "J":
      return [["DDD"]];
    case "W":
      return [[length === 3 ? "ddd" : "dddd", "dddd"]];
    case "h":
      return [[run.toUpperCase()]];
    case "m":
    case "s":
      return [[run]];
    default:
      return /^[AP]/.test(run) && hasHour ? [["A"]] : [...run].map(literal);
  }
}

/** Letters of the wrong case, or of another product, would pass for plain text and leave a part of the date out. */
function caseFault(mask: string): string | undefined {
  const [long] = /D{4,}|h{3,}|m{3,}|s{3,}/.exec(mask) ?? [];
  if (long) return `"${long}" is too long; that part has one letter or two`;
  if (/MON/.test(mask)) return "the month's name is NNN";
  if (/dd/.test(mask) && !/[DJ]/.test(mask)) return "the day is DD; mask letters have a case";
  if (/m/.test(mask) && !/[hH]/.test(mask)) return "m is the minute, and the mask has no hour; the month is MM";
  if (/HH/.test(mask) && !/h/.test(mask)) return "the hour is hh; mask letters have a case";
  return /SS/.test(mask) && /h/.test(mask) && !/s/.test(mask)
    ? "the second is ss; mask letters have a case"
    : undefined;
}

/** A FORMAT of a date in our masks. Whatever is no part of the date is written as it stands, and skipped on reading. */
export function dateFormat(
  { text, place }: Word,
  width: number | undefined,
  diagnostics: Diagnostics,
): DateFormat | undefined {
  const fault = caseFault(text);
  if (fault) return diagnostics.error(place, "BAD_VALUE", fault);
  const hasHour = text.includes("h");
  // Skipping CC as plain letters would put a year in the wrong century.
  const mask = text.replace(/CCYY(?!Y)/i, "YYYY");
  const runs: string[] =
    mask.match(hasHour ? /[AP]M(?!M)|[AP]{1,2}|([YyMNDJWhms])\1*|[^]/gu : /([YyMNDJWms])\1*|[^]/gu) ?? [];
  const pieces = runs.flatMap((run) => pieceOf(run, hasHour));
  // Empty brackets keep two parts of the same letter apart.
  const spell = (parts: string[]): string =>
    parts
      .reduce((all, part) => all + (/[A-Za-z]/.test(part[0]!) && all.endsWith(part[0]!) ? "[]" : "") + part, "")
      .replaceAll(/(?<=\[[A-Za-z]+)\]\[(?=[A-Za-z]+\])/g, "");
  const masks = [pieces.map(([written]) => written), pieces.map(([written, read]) => read ?? written)];
  const lone = runs.some((run) => /^[AP]$/.test(run)) && hasHour;
  const oneLetter = lone ? masks.map((parts) => parts.map((part) => (part === "A" ? "P" : part))) : [];
  const ordered = width === text.length ? [...oneLetter, ...(lone ? [] : masks)] : [...masks, ...oneLetter];
  return {
    type: !hasHour ? "date" : /[YyNDJ]/.test(text) ? "datetime" : "time",
    masks: [...new Set(ordered.map(spell))],
    centuryStart: /y/.test(mask) ? 1900 : runs.includes("Y") ? 1950 : undefined,
  };
}

/** A date without a FORMAT is in the order of the machine that reads it. Here that is always month, day, year. */
export function unformattedDate(type: "date" | "datetime", width = Infinity): DateFormat {
  const dates = [width >= 10 ? "MM/DD/YYYY" : width >= 8 ? "MM/DD/YY" : "MMDDYY", "YYYYMMDD"];
  if (type === "date" || width < 19) return { type: "date", masks: dates, centuryStart: 1950 };
  return { type, masks: ["MM/DD/YYYY HH:mm:ss", "M/D/YYYY", "M/D/YY", "YYYY-MM-DD", "YYYYMMDD"], centuryStart: 1950 };
}
