import { maskWidth } from "../../../model/types/date.js";
import { shareOf } from "../counting.js";
import { NOT_TEXT } from "../file/encoding.js";
import { MASKS, readsAll, ZERO_DATE } from "../values/dates.js";

// Recognises values whose form shows where they start or end.

/** Rows of one length, and what is known of their fields so far. */
export class Grid {
  rows: readonly string[];
  readonly width: number;
  /** Columns at which a field starts. */
  readonly cuts = new Set<number>();
  /** Columns at which none does. */
  readonly joints = new Set<number>();
  /** The distinct characters of each column. */
  columns: string[];
  private readonly taken = new Set<number>();

  constructor(rows: readonly string[]) {
    this.rows = rows;
    this.width = rows[0]?.length ?? 0;
    this.columns = Array.from({ length: this.width }, (_, at) => [...new Set(rows.map((row) => row[at]))].join(""));
  }

  /** Whether a column is in no recognised value, and its characters together match a pattern. */
  has(at: number, pattern: RegExp): boolean {
    return at >= 0 && at < this.width && !this.taken.has(at) && pattern.test(this.columns[at]!);
  }

  isFree(from: number, to: number): boolean {
    for (let at = from; at < to; at++) if (this.taken.has(at) || at >= this.width) return false;
    return true;
  }

  /** Makes columns one field. Without `isWhole`, the field may start further left. */
  take(from: number, to: number, isWhole = true): void {
    for (let at = from; at < to; at++) this.taken.add(at);
    for (let at = from + 1; at < to; at++) this.joints.add(at);
    this.cuts.add(to);
    if (isWhole) this.cuts.add(from);
    else this.joints.add(from);
  }

  /** Once binary values are taken, a NUL is only fill. */
  blankNuls(): void {
    this.rows = this.rows.map((row) => row.replaceAll("\0", " "));
    this.columns = this.columns.map((column) => [...new Set(column.replaceAll("\0", " "))].join(""));
  }

  /** The distinct texts of some columns. */
  values(from: number, to: number): string[] {
    return [...new Set(this.rows.map((row) => row.slice(from, to)))];
  }
}

const DIGITS = /^\d+$/;

/** Whether some bytes are a packed decimal. */
export function isPacked(bytes: readonly number[]): boolean {
  return /^\d*[cdf]$/.test(bytes.map((byte) => byte.toString(16).padStart(2, "0")).join(""));
}

export function takeBinary(grid: Grid, bytesOf: (text: string) => number[]): void {
  const packs = (from: number, to: number): boolean => grid.values(from, to).every((value) => isPacked(bytesOf(value)));
  const isText = (at: number): boolean => !grid.has(at, /[\0-\x1f\x7f-\x9f]/);
  for (let to = 1; to <= grid.width; to++) {
    if (!grid.isFree(to - 1, to) || !packs(to - 1, to)) continue;
    let from = to - 1;
    while (to - from < 10 && grid.has(from - 1, /./s) && packs(from - 1, to)) from--;
    while (from < to && isText(from)) from++;
    if (from < to && (to - from > 1 || grid.rows.length > 4)) grid.take(from, to);
  }
  for (let from = 0; from < grid.width; from++) {
    if (!grid.has(from, /^[\0-\x1f\x7f-\x9f\xff]+$/) || !NOT_TEXT.test(grid.columns[from]!)) continue;
    let to = from + 1;
    while (!isText(to) && !(grid.has(to, /^\0$/) && !grid.has(to - 1, /^\0$/) && (to - from) % 2 === 0)) to++;
    // Text that is filled with NULs has no other control characters.
    const isNumber = /[\x01-\x1f\x7f-\x9f]/.test(grid.columns.slice(from, to).join(""));
    if ([1, 3, 7].includes(to - from) && grid.isFree(to, to + 1) && isNumber) to++;
    if (isNumber) grid.take(from, to);
    from = to - 1;
  }
}

/** The masks of one width, the longest first. */
const FIXED_MASKS = MASKS.flatMap((mask) => {
  const width = maskWidth(mask);
  return width ? { mask, width, isBare: /^\w+$/.test(mask.text) } : [];
}).sort((a, b) => Number(a.isBare) - Number(b.isBare) || b.width - a.width);

export function takeDates(grid: Grid): void {
  const starts = grid.columns.flatMap((_, at) => (grid.has(at, /^[\d ]*\d[\d ]*$/) ? at : []));
  for (const { mask, width, isBare } of FIXED_MASKS) {
    for (const from of starts) {
      const first = grid.rows.find((row) => row[from] !== " ")!.slice(from, from + width);
      if (
        !grid.isFree(from, from + width) ||
        !(ZERO_DATE.test(first) || readsAll(mask, [first]) || (isBare && DIGITS.test(first)))
      )
        continue;
      const values = grid.values(from, from + width).filter((value) => value.trim() !== "" && !ZERO_DATE.test(value));
      // In a run of digits, a few values fit some mask by chance.
      const isInRun = (grid.has(from - 1, DIGITS) || mask.kind === "datetime") && grid.has(from + width, DIGITS);
      if (isBare && mask.text !== "YYYYMMDD" && values.length < (isInRun ? 12 : 3)) continue;
      if (readsAll(mask, values)) grid.take(from, from + width);
    }
  }
}

export function takeOverpunches(grid: Grid): void {
  for (let at = 2; at < grid.width; at++) {
    if (!grid.has(at - 1, DIGITS) || !grid.has(at - 2, DIGITS) || !grid.has(at, /^([\d{}A-R]+|[\dp-y]+)$/)) continue;
    const letters = grid.columns[at]!.replace(/\d/g, "");
    if (/[{}]/.test(letters) || (letters.length >= 3 && !grid.has(at + 1, /[A-Za-z].*[A-Za-z]/)))
      grid.take(at, at + 1, false);
  }
}

/** Digits that go on after a hyphen in some rows, as in 78487-7965. Rows without it have blanks, so it is no sign. */
export function takeExtensions(grid: Grid): void {
  for (let at = 1; at < grid.width; at++) {
    if (!grid.has(at, /^(- | -)$/) || !grid.has(at - 1, /^[\d ]+$/)) continue;
    const isExtension = (column: number): boolean =>
      grid.has(column, /^[\d ]+$/) &&
      grid.rows.every((row) => (row[at] === "-" ? /^\d+$/.test(row[at - 1]! + row[column]!) : row[column] === " "));
    let to = at + 1;
    while (isExtension(to)) to++;
    if (to > at + 1) grid.take(at, to, false);
  }
}

/** Columns of signs, each with the digits before or after it. */
export function takeSigns(grid: Grid): void {
  const kinds = grid.columns
    .map((column, at) =>
      grid.has(at, /^[-+ ]+$/) && /\+|- | -/.test(column) && !grid.has(at + 1, /^\($/)
        ? "S"
        : grid.has(at, /^(\d+|[.,])$/)
          ? "9"
          : "x",
    )
    .join("");
  for (const { index, 0: run } of kinds.matchAll(/9*(S9+)*S9*/g)) {
    const isTrailing = /^9.*S$/.test(run) || (run.startsWith("9") && grid.has(index + run.indexOf("S") - 3, /^[.,]$/));
    for (const sign of run.matchAll(isTrailing ? /9S/g : /S9/g)) {
      const at = index + sign.index;
      grid.joints.add(at + 1);
      if (isTrailing) grid.cuts.add(at + 2);
      else if (!grid.has(at - 1, /^ $/)) grid.cuts.add(at);
    }
  }
}

const PADDED_NUMBER = /^ *([-+]?\p{Sc}?[\d.,]*\d)?$/u;

/** Numbers that stand at the right of their columns, with blanks before them. */
export function takePaddedNumbers(grid: Grid): void {
  for (let to = grid.width; to > 1; to--) {
    if (!grid.has(to - 1, /^[\d ]*\d[\d ]*$/)) continue;
    const ends = grid.rows.filter((row) => row[to - 1] !== " ");
    const runsOn = grid.isFree(to, to + 1) && shareOf(ends, (row) => /^[.,:/]?\d/.test(row.slice(to, to + 2))) > 0.2;
    if (runsOn || ends.length < grid.rows.length * 0.2) continue;
    let from = to - 1;
    while (
      !grid.cuts.has(from) &&
      grid.has(from - 1, /./) &&
      grid.values(from - 1, to).every((value) => PADDED_NUMBER.test(value))
    )
      from--;
    const numbers = grid.values(from, to).filter((value) => value.trim() !== "");
    const varies = new Set(numbers.map((value) => value.trimStart().length)).size > 1;
    const isAmount = numbers.every((value) => /^ +-?(0|[1-9][\d,.]*)[.,]\d+$/.test(value));
    // Digits that run on to the left belong to something longer.
    const runsBack =
      !grid.cuts.has(from) && shareOf(ends, (row) => /^\d\d/.test(row.slice(Math.max(from - 1, 0))) && from > 0) > 0.2;
    if (runsBack || !(varies || isAmount) || numbers.some((value) => /^ *0\d/.test(value) && value.startsWith(" ")))
      continue;
    const hasSign = grid.joints.has(to) && grid.has(to, /^[-+ ]+$/);
    grid.take(from, hasSign ? to + 1 : to);
    to = from + 1;
  }
}

/** Digits after a decimal point. Where they run on into other digits, two are taken. */
export function takeFractions(grid: Grid): void {
  for (let at = 1; at < grid.width; at++) {
    if (!grid.has(at, /^[.,]$/) || !grid.has(at - 1, DIGITS) || !grid.has(at + 1, DIGITS)) continue;
    let to = at + 1;
    while (grid.has(to, DIGITS)) to++;
    if (to - at > 5 && !grid.has(to, /^[ ]$/) && to < grid.width) grid.cuts.add((to = at + 3));
    for (let joint = at; joint < to; joint++) grid.joints.add(joint);
  }
}
