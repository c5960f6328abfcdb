import { groupedBy, shareOf } from "../counting.js";
import { codeOf } from "./row-type.js";
import type { Candidate, Place } from "./weighing.js";

// Decides how many columns a code has, once its place is known.

export const LONGEST_CODE = 3;

/** Whether a wider place tells the same rows apart. Letters may also part rare ones, as BAT and BTR. */
function isSameDivision(rows: readonly string[], place: Place, wider: Place): boolean {
  if (!rows.every((row) => row.length >= wider.to && /^[A-Z\d]+$/.test(row.slice(wider.from, wider.to)))) return false;
  const [usual, ...others] = [...groupedBy(rows, (row) => codeOf(row, place)).values()].sort(
    (a, b) => b.length - a.length,
  );
  const further = (group: string[]): number => new Set(group.map((row) => codeOf(row, wider))).size - 1;
  const allowed = usual!.length > 4 && rows.every((row) => /^[A-Z]{3}$/.test(codeOf(row, wider))) ? 2 : 0;
  return further(usual!) === 0 && others.reduce((sum, group) => sum + further(group), 0) <= allowed;
}

/** Whether the columns by which a place is wider than the one found look like the rest of a code. */
function completes(rows: readonly string[], found: Place, { from, to }: Place): boolean {
  const textsAt = (start: number, end: number): string[] => [
    ...new Set(rows.map((row) => row.slice(Math.max(start, 0), end))),
  ];
  const all = (start: number, end: number, pattern: RegExp): boolean =>
    textsAt(start, end).every((text) => pattern.test(text));
  const codes = textsAt(from, to);
  if (all(from, to, /^[A-Z]+$/)) {
    const isStart = from === found.from || (textsAt(from, from + 1).length > 1 && all(from - 1, from, /^[^A-Z]?$/));
    return isStart && (codes[0] === "HDR" || all(to, to + 1, /^[^A-Z]?$/) || codes.length < rows.length - 1);
  }
  // Where labels of letters stand among numbers, both have two characters.
  if (from === found.from && codes.some((code) => /^[A-Z]/.test(code)))
    return all(from, to, /^([A-Z]{2}|\d\d)$/) && codes.some((code) => /^\d0$/.test(code));
  if (from < found.from)
    return (
      to === found.to &&
      all(from, found.from, /^(0+|9+)$/) &&
      textsAt(from, from + 1)[0] === "0" &&
      all(from - 1, from, /^\D?$/)
    );
  // The zeros that fill a number would go on.
  if (all(found.to, to + 1, /^0+$/)) return false;
  if (codes[0] === "01" && codes.at(-1) === "99") return true;
  if (/^(0+1|11)$/.test(codes[0]!)) return all(from, to, /^(\d+0|0\d+|[89]+|(\d)\2)$/);
  return codes.every((code) => /^0+$/.test(code.slice(found.to - from)) || /^[89]{2,}$/.test(code));
}

/** The whole code, where a part of it is enough for this file: 01 for 1, 10 for 1, HDR for H. */
export function widened(rows: readonly string[], found: Place): Place {
  const wider = [LONGEST_CODE, 2].flatMap((width) =>
    Array.from({ length: Math.max(width - (found.to - found.from) + 1, 0) }, (_, left) => ({
      from: found.from - left,
      to: found.from - left + width,
    })),
  );
  const whole = wider
    .filter(({ from, to }) => from >= 0 && to - from > found.to - found.from)
    .sort((a, b) => a.from - b.from)
    .find((place) => isSameDivision(rows, found, place) && completes(rows, found, place));
  return whole ?? found;
}

/** Whether the codes of a wide place are numbers, and often round, and how many codes of the narrow place they part. */
function subdivision(
  rows: readonly string[],
  wide: Place,
  narrow: Place,
): { isNumeric: boolean; isRound: boolean; parted: number } {
  const codes = [...new Set(rows.map((row) => codeOf(row, wide)))];
  const families = [...groupedBy(codes, (code) => code.slice(0, narrow.to - narrow.from)).values()];
  return {
    isNumeric: codes.every((code) => /^\d/.test(code)),
    isRound: shareOf(codes, (code) => /^0|[05]$|(\d)\1$/.test(code)) >= 0.4,
    parted: families.filter(({ length }) => length > 1).length,
  };
}

/** Whether the further digits of a wide place only subdivide one type, as NACHA's addenda, and are data in the rest. */
export function overreaches(rows: readonly string[], wide: Candidate, narrow: Candidate): boolean {
  const { isNumeric, isRound, parted } = subdivision(rows, wide, narrow);
  return isNumeric && (!wide.isCustomary || (!isRound && parted === 1));
}

/** Whether one digit is only the first of codes such as 01, 05, 20, 21 and 70, some of which look alike. */
export function fallsShort(rows: readonly string[], narrow: Candidate, wide: Candidate): boolean {
  if (narrow.to - narrow.from !== 1 || wide.to - wide.from !== 2 || !wide.isCustomary || wide.merit < narrow.merit - 2)
    return false;
  const { isNumeric, isRound, parted } = subdivision(rows, wide, narrow);
  const hasUsualEnds = /^(01|11)(88|99)$/.test(codeOf(rows[0]!, wide) + codeOf(rows.at(-1)!, wide));
  return isNumeric && isRound && parted > (hasUsualEnds ? 0 : 1) && wide.surplus >= 0;
}
