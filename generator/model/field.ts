import type { SourcePlace } from "../diagnostics.js";
import type { Assertion, Assignment, EncodingName, Rule, Severity } from "./format.js";
import type { FieldSpec } from "./schema/field.js";
import type { BooleanType } from "./types/boolean.js";
import type { BytesType } from "./types/bytes.js";
import type { DateType } from "./types/date.js";
import type { DigitsType } from "./types/digits.js";
import type { MonthDayType } from "./types/month-day.js";
import type { NumberType } from "./types/number.js";
import type { TextType } from "./types/text.js";

/** Types that rules and databases take as text, and that have a conversion of their own. */
export type TextForm = BytesType | DigitsType | MonthDayType;

export type Scalar = TextType | TextForm | NumberType | DateType | BooleanType;

export type Content = Scalar | { kind: "group"; fields: Field[] } | { kind: "filler" };

/** A place in a record from which others are counted: its start, an element's, or the end of something that varies. */
export interface Anchor {
  /** Columns or cells from the start of the line, where that is the same in every record. Of a repeat, the first. */
  column: number | undefined;
}

export interface Point {
  anchor: Anchor;
  offset: number;
}

export interface Repeat {
  /** exact: always `max`. trimmed: `max` places, without the empty ones at the end. rest: to the end of the record. */
  kind: "exact" | "trimmed" | "counted" | "rest";
  min: number;
  max: number;
  /** Whether a counted repeat keeps room for `max`. */
  padded: boolean;
  skipEmpty: boolean;
  count: Rule | undefined;
}

/** How far one value reaches. */
export type Extent =
  | { kind: "width"; width: number; until: string[] | undefined }
  | { kind: "until"; marks: string[]; padTo: number | undefined }
  | { kind: "match"; pattern: string }
  | { kind: "rest" }
  /** One cell or element; `width` pads it on writing. */
  | { kind: "cell"; width: number | undefined };

export type NamedValue = string | { from: string; to: string };

export interface Field {
  name: string;
  /** With the names of the groups around it. */
  path: string;
  description: string | undefined;
  content: Content;
  /** Whether it has a place in the file. */
  stored: boolean;
  /** Whether it is left out of the record. */
  hidden: boolean;
  /** Whether a blank is null. */
  optional: boolean;
  nullMarkers: string[];
  nullFill: string | undefined;
  invalid: "error" | "null" | "warn";
  /** Values here are spelled as in a record: `12.50`, `2024-01-31`, `true`. */
  fallback: string | undefined;
  constant: string | undefined;
  special: [text: string, value: string][];
  prefixes: [prefix: string, value: string][];
  named: [name: string, values: NamedValue[]][];
  identifies: string[] | undefined;
  repeat: Repeat | undefined;
  separators: string[] | undefined;
  wrap: boolean;
  encoding: EncodingName | undefined;
  align: "left" | "right";
  pad: string;

  extent: Extent;
  /** Bounds on the text of a number or a date, without its padding. */
  characters: { min: number; max: number | undefined } | undefined;
  tag: string | undefined;
  /** Whether it takes no room when it is absent. */
  omitted: boolean;
  /** From 0. */
  line: number;
  element: string[];
  /** Further paths, which are only read. */
  otherElements: string[][];
  start: Point;
  /** The start of one element, after its tag. */
  inner: Anchor;
  innerEnd: Point;
  end: Point;
  /** For a group whose fields are the components of one cell: where they are counted from, and their end. */
  parts?: { start: Anchor; end: Point };
  /** The group of which it is a component. */
  composite?: Field;
  /** Set if it shares columns with an earlier field. */
  overlap: "part" | "view" | undefined;
  /** Whether another field is a view of this one. */
  redefined: boolean;

  when: Rule | undefined;
  equals: Rule | undefined;
  /** What a wrong `equals` is. */
  severity: Severity;
  supply: Rule | undefined;
  value: Rule | undefined;
  /** Its `value` and `when` as writing tries them, if reading could refuse a record for them. */
  tried?: { value: Rule; when: Rule | undefined };
  read: Rule | undefined;
  write: Rule | undefined;
  /** The fewest digits to write. */
  zeroFill: Rule | undefined;
  /** The decimal places, from `scaleFrom`. */
  places: Rule | undefined;
  assertions: Assertion[];
  set: Assignment[];
  /** The repeat whose length this field gives. */
  counts: Field | undefined;
  /** Whether it gives the length of its record. */
  measures: boolean;
  /** That length, if it is the same in every record and a rule uses it. */
  measured?: number;
  /** Set if its value may come from its written line: whether rules use it before that is written, and after. */
  readFromLine?: { early: boolean; later: boolean };
  /** If its `when` goes by the record's length: the fields of which the caller must give one for it to be written. */
  presentWith?: Field[];
  /** Whether an expression uses it. */
  referenced: boolean;
  /** Whether one uses it as the caller gave it. */
  usedAsGiven?: boolean;
  /** For a field with `value`: whether the caller gives it on writing, because the file's fields come from it. */
  given: boolean;

  place: SourcePlace;
  spec: FieldSpec;
}

export function isScalar(content: Content): content is Scalar {
  return content.kind !== "group" && content.kind !== "filler";
}

/** Whether a value is written as the characters that it has. */
export function isVerbatim(content: Content): boolean {
  return (
    content.kind === "text" && (!("form" in content) || (content.form === "digits" && content.storage === "display"))
  );
}

/** The type as a spec names it. */
export function typeNameOf({ content }: Field): string {
  return "form" in content ? (content.form === "monthDay" ? "date without a year" : content.form) : content.kind;
}

export function childrenOf({ content }: Field): Field[] {
  return content.kind === "group" ? content.fields : [];
}

/** Fields with all those inside them, each before its children. */
export function allFields(fields: readonly Field[]): Field[] {
  const all: Field[] = [];
  const add = (field: Field): void => {
    all.push(field);
    childrenOf(field).forEach(add);
  };
  fields.forEach(add);
  return all;
}

/** Whether it is a property of a record that was read. */
export function isOutput(field: Field): boolean {
  return !field.hidden && field.content.kind !== "filler" && (field.stored || field.value !== undefined);
}

export function isArray(field: Field): boolean {
  return (field.repeat !== undefined && !field.wrap) || field.separators !== undefined;
}

/** Whether the field as a whole can be null. In a repeat, `optional` speaks of the elements. */
export function isNullable(field: Field): boolean {
  const elements = field.repeat !== undefined;
  const blank = field.optional && !elements && field.fallback === undefined;
  return blank || field.when !== undefined || field.invalid !== "error" || (field.nullMarkers.length > 0 && !elements);
}

/** Whether one value of the field, which in a repeat is one element, can be null. */
export function isValueNullable(field: Field): boolean {
  return (field.optional && field.fallback === undefined) || field.nullMarkers.length > 0;
}

/** Whether the caller must, may or cannot give the field on writing. */
export function inputNeed(field: Field): "required" | "optional" | "none" {
  const { content } = field;
  if (content.kind === "filler" || (field.hidden && field.stored) || field.constant !== undefined || field.measures)
    return "none";
  if (field.equals) return field.severity === "warning" ? "optional" : "none";
  if (field.value && !field.given) return "none";
  const needs = childrenOf(field).map(inputNeed);
  const spare =
    isNullable(field) ||
    (field.fallback !== undefined && !field.repeat) ||
    field.supply !== undefined ||
    field.counts !== undefined ||
    (field.separators !== undefined && !field.spec.required) ||
    field.overlap !== undefined ||
    field.redefined ||
    (field.repeat ? field.repeat.min === 0 : content.kind === "group" && !needs.includes("required"));
  return spare ? "optional" : "required";
}

/** The distance between two points, if it is the same in every record. */
export function distance(from: Point, to: Point): number | undefined {
  return from.anchor === to.anchor ? to.offset - from.offset : undefined;
}

/** The size of one element without its tag, if it is the same in every record. */
export function elementSize(field: Field): number | undefined {
  return distance({ anchor: field.inner, offset: 0 }, field.innerEnd);
}

/** The column or cell of a point, from 0, if it is the same in every record. */
export function columnOf({ anchor, offset }: Point): number | undefined {
  return anchor.column === undefined ? undefined : anchor.column + offset;
}

/** Whether it is a decimal that is written with a full stop. */
export function hasPoint({ content }: Field): boolean {
  return content.kind === "decimal" && content.style.point === ".";
}
