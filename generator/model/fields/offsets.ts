import type { Diagnostics } from "../../diagnostics.js";
import { suggestion } from "../../suggest.js";
import {
  type Anchor,
  childrenOf,
  columnOf,
  distance,
  elementSize,
  type Field,
  isNullable,
  isScalar,
  type Point,
} from "../field.js";
import type { Layout, RecordLine } from "../format.js";
import { MOST_COLUMNS } from "../schema/values.js";
import { isComposite, repeatsWithin } from "./splits.js";

export interface OffsetContext {
  diagnostics: Diagnostics;
  layout: Layout;
  /** How many columns a text of the spec takes. */
  measure(text: string): number;
}

const moved = ({ anchor, offset }: Point, by: number): Point => ({ anchor, offset: offset + by });
const unknown = (): Point => ({ anchor: { column: undefined }, offset: 0 });

/** A column given as a number from 1 or as a spreadsheet's letters, from 0. Undefined for a name. */
export function columnIndex(column: string): number | undefined {
  if (/^[1-9]\d{0,5}$/.test(column)) return Number(column) - 1;
  return /^[A-Z]{1,3}$/.test(column)
    ? [...column].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
    : undefined;
}

function startOf(field: Field, earlier: Field[], origin: Anchor, next: Point, { layout }: OffsetContext): Point {
  const { spec } = field;
  const key = spec.redefines !== undefined ? "redefines" : spec.startAfter !== undefined ? "startAfter" : "startAt";
  const shared = spec[key];
  if (spec.redefinesAt && key !== "redefines") spec.refuse("redefinesAt", "MISSING_KEY", "this needs `redefines`");
  if (shared !== undefined) {
    const other = earlier.find(({ name, stored }) => name === shared && stored);
    if (!other)
      spec.refuse(
        key,
        "UNKNOWN_NAME",
        `no earlier field "${shared}" beside this one${suggestion(
          shared,
          earlier.map(({ name }) => name),
        )}`,
      );
    else other.redefined ||= key === "redefines";
    field.overlap = key === "redefines" ? "view" : "part";
    if (other && spec.redefinesAt) return moved(other.start, spec.redefinesAt - 1);
    return (key === "startAfter" ? other?.end : other?.start) ?? next;
  }
  let column = spec.start === undefined ? undefined : spec.start - 1;
  if (layout.kind === "delimited" && !layout.header && spec.column !== undefined) {
    column =
      columnIndex(spec.column) ??
      spec.refuse("column", "BAD_VALUE", "without `header: true` a column is a letter or a number");
  }
  if (column === undefined) return next;
  if (origin.column !== undefined && column >= origin.column) return { anchor: origin, offset: column - origin.column };
  const reason =
    origin.column === undefined ? "its group has no fixed place" : `its group starts at column ${origin.column + 1}`;
  spec.refuse(spec.start ? "start" : "column", "CONFLICT", `the field cannot start there: ${reason}`);
  return next;
}

/** The end of one element, counted from `field.inner`. */
function innerEndOf(field: Field, context: OffsetContext): Point {
  const { extent, inner, spec } = field;
  const from = { anchor: inner, offset: 0 };
  // Where columns are bytes, a constant takes more of them than it has characters.
  const isNatural =
    (spec.width ?? spec.end) === undefined && field.content.kind === "text" && !("form" in field.content);
  if (extent.kind === "width" && isNatural && field.constant !== undefined && !field.encoding)
    extent.width = Math.max(extent.width, context.measure(field.constant));
  if (extent.kind === "width" && spec.end !== undefined && spec.start === undefined) {
    extent.width = inner.column === undefined ? 0 : Math.max(spec.end - inner.column, 0);
    if (extent.width === 0) spec.refuse("end", "CONFLICT", "`end` lies before the field's start, or that start varies");
  }
  if (isComposite(field)) {
    const start: Anchor = { column: 0 };
    field.parts = { start, end: placeFields(childrenOf(field), start, context) };
    return moved(from, 1);
  }
  if (field.content.kind === "group") {
    const end = placeFields(childrenOf(field), inner, context);
    if (extent.kind !== "width" || extent.width === 0) return end;
    if ((distance(from, end) ?? Infinity) > extent.width)
      spec.refuse(spec.width ? "width" : "end", "CONFLICT", "the group's fields do not fit its width");
    return moved(from, extent.width);
  }
  if (extent.kind === "width") return moved(from, extent.width);
  return extent.kind === "cell" || context.layout.kind === "xml" ? moved(from, 1) : unknown();
}

function placeField(field: Field, start: Point, context: OffsetContext): void {
  const { repeat, spec } = field;
  const tagSize = field.tag !== undefined && context.layout.kind === "fixed" ? context.measure(field.tag) : 0;
  field.start = start;
  field.inner = { column: columnOf(moved(start, tagSize)) };
  field.innerEnd = innerEndOf(field, context);
  const size = elementSize(field);
  // In XML a repeat takes one cell, from which those of its items are chained, so nothing varies.
  if (context.layout.kind === "xml") return void (field.end = moved(start, repeat ? 1 : size!));
  const places =
    !repeat || repeatsWithin(field)
      ? 1
      : repeat.kind === "rest" || (repeat.kind === "counted" && !repeat.padded)
        ? undefined
        : repeat.max;
  const varies = size === undefined || places === undefined || field.omitted;
  field.end = varies ? unknown() : moved(start, tagSize + size * places);
  if (field.end.offset > MOST_COLUMNS)
    spec.refuse(undefined, "SPEC_LIMIT", `a record may have ${MOST_COLUMNS} columns`);
  const needsSize =
    (repeat && (repeat.kind === "trimmed" || repeat.padded)) ||
    (field.content.kind === "group" && field.optional && !field.omitted) ||
    field.overlap === "view";
  if (size === undefined && needsSize)
    spec.refuse(undefined, "CONFLICT", "this field must have the same size in every record");
  if (repeat && field.extent.kind === "rest")
    spec.refuse("width", "CONFLICT", "a field that takes the rest cannot repeat");
  if (field.invalid !== "error" && varies && (repeat || !isScalar(field.content)))
    spec.refuse(
      "invalid",
      "CONFLICT",
      "a group or a repeat that may be invalid must have the same size in every record",
    );
}

/** Marks fields that share columns with an earlier one. A field that is there only under a condition shares none. */
function markOverlaps(fields: Field[]): void {
  const furthest = new Map<Anchor, number>();
  let floats = false;
  fields.forEach((field, at) => {
    const { start, end } = field;
    // A floating field may have run into a fixed place after it.
    if (floats && field.spec.start !== undefined && field.content.kind !== "filler") field.overlap ??= "part";
    // And it may go back to columns that are filled, where even a filler would write its mark.
    const goesBack = field.spec.start !== undefined && (floats || start.offset < (furthest.get(start.anchor) ?? 0));
    if (goesBack && field.extent.kind !== "width" && start.anchor !== end.anchor) field.overlap ??= "part";
    floats ||= start.anchor !== end.anchor && field.content.kind !== "filler";
    if (field.content.kind === "filler" || start.anchor !== end.anchor) return;
    const crosses = (other: Field): boolean =>
      other.content.kind !== "filler" && (distance(start, other.end) ?? 0) > 0 && (distance(other.start, end) ?? 0) > 0;
    if (start.offset < (furthest.get(start.anchor) ?? 0) && fields.slice(0, at).some(crosses)) field.overlap ??= "part";
    furthest.set(start.anchor, Math.max(end.offset, furthest.get(start.anchor) ?? 0));
  });
}

/** Gives fields their places, and returns the furthest end. */
function placeFields(fields: Field[], origin: Anchor, context: OffsetContext): Point {
  const stored = fields.filter((field) => field.stored);
  let next: Point = { anchor: origin, offset: 0 };
  let furthest = next;
  stored.forEach((field, at) => {
    const shares = (field.spec.startAt ?? field.spec.startAfter ?? field.spec.redefines) !== undefined;
    const start = startOf(field, shares ? stored.slice(0, at) : [], origin, next, context);
    const follows = start === next;
    placeField(field, start, context);
    const { end } = field;
    if (field.overlap !== "view" || (distance(next, end) ?? 0) > 0) next = end;
    const beyond = distance(furthest, end);
    const goesOn = field.spec.startAfter !== undefined || (!field.overlap && (follows || end.anchor !== origin));
    if (beyond === undefined ? goesOn : beyond > 0) furthest = end;
    if (field.overlap === "part" && shares) next = beyond === undefined ? furthest : next;
  });
  markOverlaps(stored);
  return furthest;
}

/** Whether a record may end before this field's cells. */
function mayBeMissing(field: Field): boolean {
  return (
    isNullable(field) ||
    field.optional ||
    field.fallback !== undefined ||
    field.content.kind === "filler" ||
    field.repeat?.min === 0 ||
    field.extent.kind === "rest" ||
    field.omitted ||
    (field.content.kind === "group" && childrenOf(field).every(mayBeMissing))
  );
}

/** The cells from the start of a field to the last that must be there, if that is the same in every record. */
function neededSize(field: Field): number | undefined {
  const { repeat, inner } = field;
  if (repeatsWithin(field)) return 1;
  const size = elementSize(field);
  const ends = childrenOf(field)
    .filter((child) => child.stored && !mayBeMissing(child))
    .map((child) => (child.start.anchor === inner ? child.start.offset + (neededSize(child) ?? 0) : 0));
  const last = ends.length > 0 && !field.parts ? Math.max(...ends) : size;
  return !repeat ? last : size === undefined ? undefined : size * (repeat.min - 1) + last!;
}

/** Places the fields of one physical line, after `skip` columns. */
export function placeLine(fields: Field[], skip: number, context: OffsetContext): RecordLine {
  const origin: Anchor = { column: 0 };
  const end = placeFields(fields, origin, context);
  const required = fields.filter((field) => field.stored && !mayBeMissing(field));
  const ends = required.map((field) =>
    field.start.anchor === origin ? field.start.offset + (neededSize(field) ?? 0) : 0,
  );
  const varies = fields.some((field) => field.stored && field.end.anchor !== origin);
  return {
    start: { anchor: origin, offset: -skip },
    end,
    length: varies ? undefined : end.offset + skip,
    least: ends.reduce((a, b) => Math.max(a, b), 0),
    needed: required.findLast(({ start, content, repeat }) => start.anchor !== origin && isScalar(content) && !repeat)
      ?.end,
  };
}
