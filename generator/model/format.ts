import type { WidthUnit } from "../../runtime/input.js";
import type { SegmentSyntax } from "../../runtime/segments/separators.js";
import type { SourcePlace } from "../diagnostics.js";
import type { Expression } from "../expression/tree.js";
import type { ValueType } from "../expression/value-types.js";
import type { Field, Point } from "./field.js";
import type { FormatSpec, RecordSpec } from "./schema/format.js";

/** The one checked description of a format. Front ends end here, and emitters start here. */
export interface Format {
  name: string;
  description: string | undefined;
  layout: Layout;
  framing: Framing;
  encoding: EncodingName | undefined;
  /** What is written. It differs only where `encoding` is left to be found out. */
  writeEncoding: EncodingName | undefined;
  widthUnit: WidthUnit;
  /** How many columns a text of the spec takes. */
  measure(text: string): number;
  /** Whether records hold bytes that are not text in the file's encoding, or are framed by such bytes. */
  binary: boolean;
  bom: boolean;
  records: RecordType[];
  /** Whether records carry `$type`. */
  typed: boolean;
  skipUnknown: boolean;
  /** Why the format can only be written, if so. */
  unreadable?: string;
  structure: Structure | undefined;
  blocking: { records: number; filler: string } | undefined;
  /** What is remembered from record to record. */
  slots: Slot[];
  /** Whether an expression asks for the whole text of the file. */
  usesContent: boolean;
  parameters: Declaration[];
  functions: SuppliedFunction[];
  tables: Table[];
  controlList: { label: string; expression: Expression }[];
  spec: FormatSpec;
}

export interface EncodingName {
  name: string;
  /** The runtime's export; undefined for an encoding of iconv-lite. */
  builtIn: string | undefined;
  family: "single-byte" | "multi-byte" | "ebcdic" | "transcoded";
}

/** A cell that is found by its name. */
export interface NamedCell {
  name: string;
  optional: boolean;
  /** The column, from 0, where the spec gives its place. */
  index: number | undefined;
  /** That place as the spec has it, if it could as well be a heading. */
  label: string | undefined;
}

export type Layout =
  | { kind: "fixed"; quote: string; enclose: "needed" | "text" | "all" }
  | {
      kind: "delimited";
      delimiter: string;
      quote: string;
      /** What encloses text, if that is not `quote`. */
      textQuote: string | undefined;
      enclose: "needed" | "text" | "all";
      header: boolean;
      escapeFormulas: boolean;
      /** Whether empty cells at the end of a record are left off. */
      trimmed: boolean;
      segments: SegmentSyntax | undefined;
    }
  | { kind: "tagged"; separator: string }
  | XmlLayout;

export interface XmlLayout {
  kind: "xml";
  root: XmlTag[];
  instructions: XmlTag[];
  declaration: boolean;
  indent: number;
  /** What reading finds inside the root. Undefined if the format is only written. */
  tree?: XmlElement;
}

/** An element or an `@attribute` on a path of the spec, by its name without a prefix, and what it means. */
export interface XmlElement {
  name: string;
  children: Map<string, XmlElement>;
  /** The record types with a field in it, unless it also leads to a record or a group. */
  records: Set<RecordType>;
  group?: { key: string; mayBeEmpty: boolean };
  record?: RecordType;
  /** For the outermost elements of a record without one of its own. `order` is as the runtime's scanner takes it. */
  part?: { record: RecordType; order: number };
  /** For an item of a repeat: how many repeats are around its values, the repeat's own cell, and its cells. */
  item?: { field: Field; level: number; cell: number; count: number };
  /** The fields that take its text, in turn. `rank` is 0 for a field's first path; `isContested` if others must agree. */
  value?: { fields: Field[]; cells: number[]; level: number; rank: number; isContested: boolean };
}

/** An element around all records, or a processing instruction before it. */
export interface XmlTag {
  name: string;
  attributes: [string, string][];
}

export interface Descriptor {
  little: boolean;
  lengthAt: number;
  inclusive: boolean;
}

export interface Continuation {
  start: string | undefined;
  prefix: string | undefined;
  terminator: string | undefined;
  gap: string | undefined;
  otherLineEnd: string | undefined;
  openText: boolean | undefined;
  /** The name of a variable. */
  length: string | undefined;
}

export interface TextFraming {
  kind: "lines";
  lineEnd: string;
  /** Whether the last record is ended like the others. */
  endsLast: boolean;
  recordEnd: string | undefined;
  /** The `recordEnd`, if it is or holds a line end. Others stand for that only in a file that lacks it. */
  preferredEnd: string | undefined;
  /** Where there is no `recordEnd`: the lines that make one record, and what may stand between records. */
  recordLines: { count: number; breaks: string[] } | undefined;
  continuation: Continuation | undefined;
  keepEmpty: boolean;
  skip: { top: number; bottom: number; comment: string | undefined };
}

export type ByteFraming = { skipStart: number; skipEnd: number } & (
  | { kind: "fixed" }
  | { kind: "rdw"; record: Descriptor; spanned: boolean }
  | { kind: "bdw"; record: Descriptor; block: Descriptor; blockSize: number; spanned: boolean }
  | { kind: "length-field"; field: string; add: number }
  | { kind: "self-delimiting" }
);

/** `skipBefore` and `skipAfter` are columns of each record that lie outside its fields. */
export type Framing = (TextFraming | ByteFraming) & { skipBefore: number; skipAfter: number };

/** One physical line of a record. Most records have one. */
export interface RecordLine {
  start: Point;
  /** The furthest end of its fields. */
  end: Point;
  /** Columns or cells, if every record has the same number. */
  length: number | undefined;
  /** Cells that must be there. */
  least: number;
  /** The end of the last cell that must be there, if its place varies. */
  needed: Point | undefined;
}

export interface RecordType {
  name: string;
  description: string | undefined;
  kinds: string[];
  fields: Field[];
  lines: RecordLine[];
  /** With a header or tokens: the cells, in the order that the fields count them. */
  cells: NamedCell[];
  ignoreTail: boolean;
  identifiers: Field[];
  when: Rule | undefined;
  keepIf: Rule | undefined;
  /** Whether `keepIf` dropped the latest record of this type, where an expression asks. */
  dropped?: Slot;
  automatic: boolean;
  element: string[];
  assertions: Assertion[];
  setBefore: Assignment[];
  set: Assignment[];
  /** What is done for a record, in order. */
  steps: Record<Direction, Step[]>;
  place: SourcePlace;
  spec: RecordSpec;
}

export type Direction = "read" | "write";

/** A checked expression with its source, which error messages quote. */
export interface Rule {
  expression: Expression;
  source: string;
  place: SourcePlace;
  /** The group at whose end it can be evaluated, if it speaks of records that follow. */
  waitsFor: Group | undefined;
  /** Whether it is of a kind that can wait. */
  mayWait: boolean;
}

/** What a broken rule is. A quirk is a warning on reading, and is never written. */
export type Severity = "error" | "warning" | "quirk";

export interface Assertion extends Rule {
  message: string | undefined;
  severity: Severity;
  /** Whether it is a control total: an `==` between what the file states and what its records give. */
  control?: boolean;
  /** The one direction in which it must hold. */
  only: Direction | undefined;
}

export interface Assignment extends Rule {
  slot: Slot;
}

/** `late` steps of writing wait, with the record's bytes, for the end of a group. Those `afterLine` need the bytes. */
export type Step = { late?: boolean; afterLine?: boolean } & (
  | { kind: "field"; field: Field }
  | { kind: "try"; field: Field }
  | { kind: "verify"; field: Field; rule: Rule }
  | { kind: "assert"; field: Field | undefined; assertion: Assertion }
  | { kind: "assign"; assignment: Assignment }
  | { kind: "tally"; slot: Slot; feed: Feed }
  | { kind: "filter"; rule: Rule }
);

/** What one record type gives to a slot. */
export interface Feed {
  record: RecordType;
  /** Undefined counts the record. */
  value: Expression | undefined;
  filter: Expression | undefined;
}

/** A value kept between records: a total, a count, a field of an earlier record, or a variable. */
export interface Slot {
  /** `last` is a field of the latest record, null or not. `first` and `final` pass over nulls. */
  kind:
    | "sum"
    | "count"
    | "lines"
    | "last"
    | "variable"
    | "least"
    | "greatest"
    | "first"
    | "final"
    | "previous"
    | "unique"
    | "dropped"
    | "place";
  /** For `place`, which is not stored: it says whether the current record stands at one of these. */
  places?: Position[];
  /** For `previous`: the slot whose value it takes as a record begins. */
  follows?: Slot;
  /** Words from which the emitter makes a name. */
  name: string;
  type: ValueType;
  /** The group at whose start it is reset; undefined for the file. */
  scope: Group | undefined;
  /** For `last`: other groups at whose start it is reset too, as they need not hold an instance of `scope`. */
  otherScopes?: Group[];
  feeds: Feed[];
  /** For `unique`: whether it looks back over the files that one call has written before this one. */
  spansFiles?: boolean;
  /** For a count of groups. */
  counts?: Group;
  initial?: Expression;
}

export interface Declaration {
  name: string;
  description: string | undefined;
  type: ValueType;
  fallback: Expression | undefined;
}

export interface SuppliedFunction {
  name: string;
  description: string | undefined;
  parameters: Declaration[];
  returns: ValueType;
}

export interface Table {
  name: string;
  entries: [string, string][];
}

interface Part {
  /** The property in a document. */
  key: string;
  optional: boolean;
  repeats: boolean;
  parent: Group | undefined;
  place: SourcePlace;
}

export interface Group extends Part {
  kind: "group";
  parts: (Group | Position)[];
  groupBy: string[];
  gather: boolean;
  element: string[];
  /** Set on a scope that is no part of the structure, and stands for whichever of these groups is open. */
  either?: Group[];
}

/** A place in the structure at which a record can stand. Each is a state of the machine. */
export interface Position extends Part {
  kind: "position";
  /** Unique in the structure. */
  id: string;
  /** As the spec names it. */
  names: string[];
  records: RecordType[];
  next: Move[];
}

/** A step to the next position, or to the end of the file. Earlier moves win. */
export interface Move {
  to: Position | undefined;
  closes: Group[];
  opens: Group[];
}

export interface Structure {
  root: Group;
  groups: Group[];
  positions: Position[];
  first: Move[];
}

/** The syntax of a format whose records are segments, as in EDI. */
export function segmentsOf({ layout }: Format): SegmentSyntax | undefined {
  return layout.kind === "delimited" ? layout.segments : undefined;
}
