import { commonest, groupedBy } from "../counting.js";
import { cellContrast, shapeOfCells } from "./shapes.js";
import { type Candidate, choose, doubtOf, sampleOf, weigh } from "./weighing.js";

// Finds the cell that tells the record types of a delimited layout apart.

export interface CellTypes {
  /** From 0. */
  column: number;
  /** Each with the positions of its rows. Undefined if all rows are of one type. */
  types: { code: string; members: number[] }[] | undefined;
  doubt: string | undefined;
}

type Rows = readonly (readonly string[])[];

const LAST_COLUMN = 8;
const MOST_TYPES = 60;
const CODE = /^([A-Z\d][A-Z\d_-]{0,15}|[A-Za-z][A-Za-z_]{0,15})$/;

function codesAt(rows: Rows, column: number): string[] | undefined {
  const codes = rows.map((cells) => cells[column]?.trim() ?? "");
  const distinct = [...new Set(codes)];
  const isCode = (code: string): boolean => CODE.test(code) && !/^\d{5}/.test(code);
  return distinct.length > 1 && distinct.length <= MOST_TYPES && distinct.every(isCode) ? codes : undefined;
}

/** Whether the first cell goes with the number of cells, which settles it without a look at the values. */
function givesWidth(rows: Rows, codes: readonly string[]): boolean {
  const widthOf = (some: Rows): ReturnType<typeof commonest> => commonest(some.map(({ length }) => length));
  const widths = [...groupedBy(rows, (cells) => cells[0]!.trim()).values()].map(widthOf);
  const isRegular = widths.every(({ share }) => share > 0.9) && widths.length < rows.length;
  const areAlike = codes.every(({ length }) => length === codes[0]!.length && length < 4);
  return (
    codes.every((code) => !/[a-z]/.test(code)) &&
    new Set(widths.map(({ value }) => value)).size > 1 &&
    (isRegular || (areAlike && widthOf(rows).share <= 0.7))
  );
}

export function findCellTypes(rows: Rows): CellTypes {
  const sample = sampleOf(rows);
  const shapes = sample.map(shapeOfCells);
  const candidates = Array.from({ length: LAST_COLUMN }, (_, from) => from).flatMap((from): Candidate | [] => {
    const codes = codesAt(sample, from);
    if (!codes) return [];
    const weighed = weigh({ from, to: from + 1 }, { codes, shapes, contrast: cellContrast });
    const isCounted =
      codes[0] !== "01" && codes.every((code, at) => at === 0 || Number(code) === Number(codes[at - 1]) + 1);
    if (from === 0 && !isCounted && givesWidth(sample, codes))
      return {
        ...weighed,
        merit: weighed.merit + 1,
        surplus: Math.max(weighed.surplus, new Set(codes).size > 2 ? 1 : 0),
      };
    // Words are more often names than record types.
    const isWord = codes.some((code) => /[a-z]/.test(code)) && !weighed.isCustomary;
    return isWord || isCounted ? [] : { ...weighed, merit: weighed.merit - from / 5 };
  });
  const choice = choose(candidates);
  const column = choice.best?.from ?? 0;
  const codes = choice.best && codesAt(rows, column);
  const named = ({ to }: { to: number }): string => `cell ${to}`;
  if (!codes)
    return {
      column,
      types: undefined,
      doubt: doubtOf(choice.best ? { best: undefined, rivals: [choice.best] } : choice, named),
    };
  const types = [...groupedBy([...codes.keys()], (at) => codes[at]!)].map(([code, members]) => ({ code, members }));
  return { column, types, doubt: doubtOf(choice, named) };
}
