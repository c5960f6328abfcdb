import { characterKinds } from "../file/framing.js";
import {
  Grid,
  takeBinary,
  takeDates,
  takeExtensions,
  takeFractions,
  takeOverpunches,
  takePaddedNumbers,
  takeSigns,
} from "./column-grid.js";
import { shareOf } from "../counting.js";

// Finds where the fields of one record type start.

/** Whether text starts here after the blanks that fill the field before it. */
function followsBlanks({ rows, columns }: Grid, at: number): boolean {
  const filled = rows.filter((row) => row[at] !== " ");
  if (filled.length === 0 || shareOf(rows, (row) => row[at] === " " && /\S/.test(row[at + 1] ?? "")) > 0.3)
    return false;
  // One blank is a boundary only where it cannot be the blank between two words.
  if (columns[at - 1] === " ") {
    const variety = (from: number, to: number): number =>
      new Set(filled.map((row) => row.slice(Math.max(from, 0), to))).size;
    const isProse = (row: string): boolean =>
      /^([\p{L},.] [\p{L}&]|\p{L} \d{1,3}(?!\d))/u.test(row.slice(Math.max(at - 2, 0)));
    return variety(at - 5, at) > 2 || (/^\d+$/.test(columns[at]!) && variety(at, at + 4) > 4) || !filled.every(isProse);
  }
  return shareOf(filled, (row) => row[at - 1] === " " && row[at - 2] === " ") > 0.25;
}

/** Whether digits end and other characters start here, or the reverse. */
function changesKind(grid: Grid, at: number): boolean {
  const [before, here] = [grid.columns[at - 1]!, grid.columns[at]!];
  const isRun = (from: number): boolean => [0, 1, 2].every((step) => grid.has(from + step, /^\d+$/));
  // The same mark between digits in every row is part of the value, as in 123-456.
  if ([before, here].some((column) => /^[-./:,] ?$|^ [-./:,]$/.test(column))) return false;
  if (/^[\d ]+$/.test(before) && /^\D+$/.test(here) && /\d/.test(before) && /\S/.test(here)) return true;
  if (/^\D+$/.test(before) && /^[\d ]+$/.test(here) && /\d/.test(here) && /\S/.test(before) && !/[-+]/.test(before))
    return true;
  if (grid.rows.length < 3) return false;
  return (isRun(at - 3) && /[^\d ]/.test(here) && !/^[-0]+$/.test(here)) || (isRun(at) && /[^-\d ]/.test(before));
}

/** Whether a zero-filled number starts here, inside a run of digits. */
function restartsZeros(grid: Grid, at: number): boolean {
  const { rows, columns } = grid;
  const isZeros = (column: number): boolean =>
    grid.has(column, /^[-\d]*0[-\d]*$/) && shareOf(rows, (row) => /[-0]/.test(row[column]!)) > 0.97;
  if (!grid.has(at - 1, /^\d+$/) || shareOf(rows, (row) => row[at - 1] !== "0") < 0.3 || !isZeros(at)) return false;
  let end = at;
  while (isZeros(end)) end++;
  const zeros = end - at;
  if (columns[at]!.includes("-")) return true;
  // Round amounts end in zeros, which start nothing: digits that vary must follow them.
  let varied = end;
  while (grid.has(varied, /^\d$/)) varied++;
  if (!grid.has(varied, /^\d{2,}$/)) return zeros > 5 && grid.joints.has(end);
  const variety = columns[at - 1]!.length;
  return zeros >= (variety > 5 && rows.length > 20 ? 1 : variety > 2 ? 2 : 4);
}

/** The columns at which fields start, from 0, and the width after them. `known` are certain. */
export function findBoundaries(
  rows: readonly string[],
  known: readonly { from: number; to: number }[],
  bytesOf: ((text: string) => number[]) | undefined,
): number[] {
  const grid = new Grid(rows);
  for (const { from, to } of known) grid.take(from, to);
  if (bytesOf) takeBinary(grid, bytesOf);
  grid.blankNuls();
  for (const take of [takeDates, takeOverpunches, takeExtensions, takeSigns, takeFractions, takePaddedNumbers])
    take(grid);
  const starts = [0];
  for (let at = 1; at < grid.width; at++) {
    const endsDigits =
      grid.has(at - 1, /^\d+$/) &&
      grid.has(at, /^ $/) &&
      grid.has(at + 1, /^ $/) &&
      /^\d{3,}$/.test(rows[0]!.slice(starts.at(-1), at));
    const isLikely = (): boolean =>
      followsBlanks(grid, at) || changesKind(grid, at) || restartsZeros(grid, at) || (endsDigits && rows.length > 20);
    if (grid.cuts.has(at) || (!grid.joints.has(at) && isLikely())) starts.push(at);
  }
  return [...starts, grid.width];
}

/** Columns that repeat to the end of the record. */
export interface Repetition {
  from: number;
  size: number;
  count: number;
}

const FEWEST_ELEMENTS = 6;

/** The longest run of like elements at the end of the rows, such as the days of a month. */
export function findRepetition(rows: readonly string[], after: number): Repetition | undefined {
  const width = rows[0]!.length;
  const shapes = rows.slice(0, 200).map(characterKinds);
  const profiles = Array.from({ length: width }, (_, at) =>
    [..."9A "].map((kind) => shareOf(shapes, (shape) => shape[at] === kind)),
  );
  const distance = (one: number, other: number): number =>
    profiles[one]!.reduce((sum, share, kind) => sum + Math.abs(share - profiles[other]![kind]!), 0) / 2;
  for (let size = 3; size <= Math.min((width - after) / FEWEST_ELEMENTS, 80); size++) {
    const columns = Array.from({ length: size }, (_, at) => at);
    const isLike = (from: number): boolean =>
      columns.reduce((sum, at) => sum + distance(from + at, from + size + at), 0) < size * 0.2;
    const hasPattern = (from: number): boolean =>
      columns.some((at) => profiles[from + at]![0]! > 0.7) && columns.some((at) => profiles[from + at]![0]! < 0.3);
    let from = width - size;
    while (from - size >= after && isLike(from - size) && hasPattern(from - size)) from -= size;
    const count = (width - from) / size;
    if (count >= FEWEST_ELEMENTS && rows.length > 1) return { from, size, count };
  }
  return undefined;
}
