import type { Cells } from "../layouts/cells.js";
import { isBlank } from "../layouts/columns.js";
import { countElements } from "../layouts/repeats.js";
import type { Row } from "../row.js";
import type { SegmentCells } from "./cells.js";

// What lies within one cell of a segment: repetitions, and the components of each.

/**
 * An element of a segment without a type: text, its components, or its repetitions, each of which is one of those two.
 */
export type DataElement = string | readonly string[] | { readonly repeats: readonly (string | readonly string[])[] };

/** The components or the repetitions of one cell. Fields are read from them as from the cells of a record. */
export class Parts {
  readonly segment: SegmentCells;
  /** The start of each part, and what would be the start of one more. */
  private readonly starts: number[];
  readonly count: number;

  constructor(segment: SegmentCells, { codes }: Row, from: number, to: number, code: number) {
    this.segment = segment;
    this.starts = [from];
    if (segment.isNested) for (let at = from; at < to; at++) if (codes[at] === code) this.starts.push(at + 1);
    this.count = this.starts.push(to + 1) - 1;
  }

  from(part: number): number {
    return part < this.count ? this.starts[part]! : this.to(part);
  }

  to(part: number): number {
    return this.starts[Math.min(part + 1, this.count)]! - 1;
  }

  trimmedEnd(row: Row, from: number, to: number): number {
    let end = to;
    while (end > from && isBlank(row, this.from(end - 1), this.to(end - 1))) end--;
    return end;
  }

  skipEmpty(part: number): number {
    let next = part;
    while (next < this.count && this.from(next) === this.to(next)) next++;
    return next;
  }

  identifier(row: Row, part: number): string {
    return row.text(this.from(part), this.to(part), "").trim();
  }

  /** Demands that no part after the first `most` holds anything. */
  endAt(row: Row, most: number, field: string): void {
    const extra = this.skipEmpty(most);
    if (extra < this.count)
      row.fail("RECORD_TOO_LONG", this.from(extra), this.to(extra), field, `${most} parts, not ${this.count}`);
  }
}

function segmentOf(cells: Cells | Parts): SegmentCells {
  return cells instanceof Parts ? cells.segment : (cells as SegmentCells);
}

function find({ codes }: Row, from: number, to: number, code: number): number {
  let at = from;
  while (at < to && codes[at] !== code) at++;
  return at;
}

export function componentsOf(row: Row, cells: Cells | Parts, cell: number): Parts {
  const segment = segmentOf(cells);
  return new Parts(segment, row, cells.from(cell), cells.to(cell), segment.componentCode);
}

export function repetitionsOf(row: Row, cells: Cells | Parts, cell: number): Parts {
  const segment = segmentOf(cells);
  return new Parts(segment, row, cells.from(cell), cells.to(cell), segment.repetitionCode);
}

/** The start of a cell that holds one value. Separators in it are taken as text, with a warning. */
export function valueFrom(row: Row, cells: Cells | Parts, cell: number, field: string): number {
  const { isNested, componentCode, repetitionCode } = segmentOf(cells);
  const from = cells.from(cell);
  if (!isNested) return from;
  const to = cells.to(cell);
  if (find(row, from, to, componentCode) < to || find(row, from, to, repetitionCode) < to) {
    const expected = "one value, without components or repetitions";
    const { options } = row.input;
    if (options.strict) row.fail("IRREGULAR", from, to, field, expected);
    const found = row.text(from, to, field);
    options.onWarning?.(row.error(from, { code: "IRREGULAR", field, expected, found, hint: "it is read as one text" }));
  }
  return from;
}

/** As `valueFrom`, for a decimal. The mark that the file declares becomes a point in the row, which is then a copy. */
export function decimalStart(row: Row, cells: Cells | Parts, cell: number, field: string): number {
  const from = valueFrom(row, cells, cell, field);
  const { point } = segmentOf(cells).general.separators;
  if (point === ".") return from;
  const at = find(row, from, cells.to(cell), point.charCodeAt(0));
  if (at < cells.to(cell)) {
    row.codes[at] = 46;
    row.chars = `${row.chars.slice(0, at)}.${row.chars.slice(at + 1)}`;
  }
  return from;
}

function isEmpty(element: DataElement): boolean {
  return element === "";
}

/** Drops the empty items at the end of a list, where the format leaves those off, but for the first `least`. */
function trimmed<Item extends DataElement>({ syntax }: SegmentCells, items: Item[], least: number): Item[] {
  if (syntax.trimmed) while (items.length > least && isEmpty(items[items.length - 1]!)) items.pop();
  return items;
}

function composite(row: Row, segment: SegmentCells, from: number, to: number): string | string[] {
  let end = find(row, from, to, segment.componentCode);
  const first = row.chars.slice(from, end);
  if (end === to) return first;
  const components = [first];
  while (end < to) components.push(row.chars.slice(end + 1, (end = find(row, end + 1, to, segment.componentCode))));
  return trimmed(segment, components, 1).length > 1 ? components : first;
}

function nested(row: Row, segment: SegmentCells, from: number, to: number): DataElement {
  let end = find(row, from, to, segment.repetitionCode);
  const first = composite(row, segment, from, end);
  if (end === to) return first;
  const repeats = [first];
  while (end < to)
    repeats.push(composite(row, segment, end + 1, (end = find(row, end + 1, to, segment.repetitionCode))));
  return trimmed(segment, repeats, 1).length > 1 ? { repeats } : first;
}

/** The cells from `first` on, each in the shape that it has in the file. */
export function readElements(row: Row, cells: Cells, first: number, field: string): DataElement[] {
  const segment = cells as SegmentCells;
  const { count, isNested } = segment;
  const { chars } = row;
  if (count <= first) return [];
  countElements(row, count - first, field);
  const elements = new Array<DataElement>(count - first);
  for (let cell = first; cell < count; cell++) {
    const from = segment.from(cell);
    const to = segment.to(cell);
    elements[cell - first] = isNested ? nested(row, segment, from, to) : chars.slice(from, to);
  }
  return trimmed(segment, elements, 0);
}
