import { longest, spread } from "../counting.js";

// Measures how unlike the layouts of two sets of records are, by the kinds of value in their columns or cells.

const DIGIT = 1;
/** A long run of zeros, which some formats have in place of blanks. */
const ZEROS = 2;
const TEXT = 4;
const BLANK = 8;
const BYTE = 16;
const FRACTION = 32;
const DATE = 64;
const NUMERIC = DIGIT | ZEROS | FRACTION | DATE;

/** Columns further right than this say nothing new. */
const WIDEST = 600;
const PROFILED_RECORDS = 40;

/** What some records have in each column or cell: one bit for each kind that occurs there. */
export interface Shape {
  kinds: Uint8Array;
  records: number;
  /** Undefined if they differ in length. */
  length: number | undefined;
}

/** Later patterns win. A number within words, and a letter that ends a number, may be either kind. */
const RUNS: [pattern: RegExp, kind: number][] = [
  [/[^ \0]+/g, TEXT],
  [/(?<=[^\d \0]) (?=[^\d \0])/g, TEXT],
  [/[\x01-\x1f\x7f-\x9f]+/g, BYTE],
  [/[-+]?\d+([-.,/:]\d+)*/g, DIGIT],
  [/0{5,}/g, ZEROS],
  [/(?<=\p{L}[,.]? )\d{1,4}( |$)|(?<= )\d{1,4} (?=\p{L})/gu, TEXT | DIGIT | BLANK],
  [/(?<=\d{4})[{}A-R](?![A-Za-z])/g, TEXT | DIGIT],
];

export function shapeOfColumns(row: string): Shape {
  const text = row.slice(0, WIDEST);
  const kinds = new Uint8Array(text.length).fill(BLANK);
  for (const [pattern, kind] of RUNS)
    for (const { index, 0: run } of text.matchAll(pattern)) kinds.fill(kind, index, index + run.length);
  return { kinds, records: 1, length: row.length };
}

function kindOfCell(cell: string): number {
  if (cell === "") return BLANK;
  if (/^(\d{4}[-./]\d\d[-./]\d\d|\d\d?[-./]\d\d?[-./]\d{4}|20[0-4]\d[01]\d[0-3]\d(?!\d))/.test(cell)) return DATE;
  return /^[-+]?\d+$/.test(cell) ? DIGIT : /^[-+(]?\p{Sc}?[\d,.]*\d[-)]?$/u.test(cell) ? FRACTION : TEXT;
}

export function shapeOfCells(cells: readonly string[]): Shape {
  const kinds = Uint8Array.from(cells.slice(0, WIDEST), (cell) => kindOfCell(cell.trim()));
  return { kinds, records: 1, length: cells.length };
}

export function joinedShape(all: readonly Shape[]): Shape {
  if (all.length === 1) return all[0]!;
  const shapes = spread(all, PROFILED_RECORDS);
  const kinds = new Uint8Array(longest(shapes.map((shape) => shape.kinds)));
  for (const shape of shapes) for (let at = 0; at < kinds.length; at++) kinds[at]! |= shape.kinds[at] ?? BLANK;
  const { length } = shapes[0]!;
  return { kinds, records: all.length, length: shapes.every((shape) => shape.length === length) ? length : undefined };
}

type Clash = "none" | "kind" | "number-blank" | "text-blank" | "number-form";

function clashOf(one: number, other: number): Clash {
  if (one & other & ~BLANK || (one & other && (one === BLANK || other === BLANK))) return "none";
  if (one === BLANK || other === BLANK) return (one | other) & NUMERIC ? "number-blank" : "text-blank";
  if (one & NUMERIC && other & NUMERIC) return "number-form";
  // Packed numbers have bytes of every kind.
  return (one | other) & BYTE && one !== BYTE && other !== BYTE ? "none" : "kind";
}

/** About one point for each field that two shapes do not share, between two places. */
export type Contrast = (one: Shape, other: Shape, from: number, to: number) => number;

export const columnContrast: Contrast = ({ kinds: ones }, { kinds: others }, from, to) => {
  const end = Math.min(to, Math.max(ones.length, others.length));
  const clashAt = (at: number): Clash => clashOf(ones[at] ?? BLANK, others[at] ?? BLANK);
  const bothHave = (at: number, kind: number): boolean => Boolean((ones[at] ?? 0) & kind && (others[at] ?? 0) & kind);
  let points = 0;
  for (let at = from; at < end;) {
    const [start, clash] = [at, clashAt(at)];
    do at++;
    while (at < end && clashAt(at) === clash);
    const width = at - start;
    if (clash === "kind") points += width >= 12 ? 2.5 : Math.min(width, 4) / 2;
    else if (clash === "number-form") points += width >= 5 ? 0.4 : 0;
    // Text ends sooner or later, and a number that stands at the right begins sooner or later.
    else if (clash === "text-blank") points += bothHave(start - 1, TEXT) ? 0 : 0.6;
    else if (clash === "number-blank") points += width < 4 ? 0.2 : width < 7 && bothHave(at, NUMERIC) ? 0.4 : 1;
  }
  return points;
};

const CELL_POINTS: Record<Clash, number> = {
  none: 0,
  kind: 1.5,
  "number-form": 0.8,
  "number-blank": 0.7,
  "text-blank": 0.5,
};

export const cellContrast: Contrast = ({ kinds: ones }, { kinds: others }, from, to) => {
  let points = 0;
  for (let at = from; at < Math.min(to, Math.max(ones.length, others.length)); at++)
    points += CELL_POINTS[clashOf(ones[at] ?? BLANK, others[at] ?? BLANK)];
  return points;
};
