import { quoteText } from "../../expression/syntax.js";

// Expressions that read and write a value inside a longer text, where the keys of a field do not reach.

const PUNCHES = quoteText("{ABCDEFGHI}JKLMNOPQR");

/** A number with a trailing overpunch and implied places; null for other text. */
export function punchedNumber(text: string, scale: number): string {
  const punch = `(find(${PUNCHES}, right(${text}, 1)) - 1)`;
  const digits = `concat(left(${text}, length(${text}) - 1), ${punch} % 10)`;
  const units = `if(${punch} < 0, number(${text}), number(${digits}) * if(${punch} > 9, -1, 1))`;
  return `if(matches(${text}, "^[0-9]*[0-9{A-R}]$"), ${units} / ${10n ** BigInt(scale)})`;
}

export function punchedText(number: string, scale: number): string {
  const units = `round(abs(${number}) * ${10n ** BigInt(scale)}, 0)`;
  const punch = `substring(${PUNCHES}, ${units} % 10 + if(${number} < 0, 11, 1), 1)`;
  return `concat(round(${units} / 10, 0, "down"), ${punch})`;
}

/** A number with at most `most` places as text, without the zeros after its first `least`. */
export function shortText(number: string, least: number, most: number): string {
  if (least === most) return number;
  const pattern = least > 0 ? `^(.*[.][0-9]{${least}}[0-9]*?)0*$` : "^(.*?)[.]?0*$";
  return `extract(text(${number}), "${pattern}")`;
}

export type DateSpelling = [pattern: string, mask: string];

/** The spellings of a date in the order of a mask; undefined unless that has just year, month and day, as numbers. */
export function dateSpellings(mask: string): { separated: DateSpelling[]; compact: DateSpelling[] } | undefined {
  const order = /^\W*(Y{2,4}|MM?|DD?)\W*(MM?|DD?)\W*(Y{2,4}|MM?|DD?)\W*$/i.exec(mask)?.slice(1);
  const parts = order?.map((part) => part[0]!.toUpperCase());
  if (!parts || new Set(parts).size < 3) return undefined;
  const spelling = (year: number, isCompact: boolean): DateSpelling => [
    parts.map((part) => `[0-9]{${part === "Y" ? year : isCompact ? 2 : "1,2"}}`).join(isCompact ? "" : "[-/.]"),
    parts.map((part) => part.repeat(part === "Y" ? year : isCompact ? 2 : 1)).join(isCompact ? "" : "~"),
  ];
  return {
    separated: [["[0-9]{4}-[0-9]{2}-[0-9]{2}", "YYYY-MM-DD"], spelling(4, false), spelling(2, false)],
    compact: [spelling(4, true), spelling(2, true)],
  };
}

/** The date in a text that has one of these spellings; null for other text. */
export function spelledDate(text: string, spellings: DateSpelling[]): string {
  return spellings.reduceRight(
    (otherwise, [pattern, mask]) => `if(matches(${text}, "^${pattern}$"), date(${text}, "${mask}"), ${otherwise})`,
    "null",
  );
}
