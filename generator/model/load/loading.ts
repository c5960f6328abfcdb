import type { SourcePlace } from "../../diagnostics.js";
import type { Expression } from "../../expression/tree.js";
import type { Field, Scalar } from "../field.js";
import type { RecordType, Rule } from "../format.js";
import type { EntitySpec, FieldLoadSpec } from "./keys.js";

/** The checked description of how a format goes into a database and comes out of it. */
export interface Loading {
  /** Owners first. */
  entities: Entity[];
  tables: StoredTable[];
  /** Record types that carry control totals. */
  controls: RecordType[];
  /** Those whose values come in part from other records of the file. */
  dependents: Entity[];
  /** Those that only their place in the file tells from another. */
  placed: RecordType[];
  /** The `keepIf` of each record type that has one, as the spec words it. */
  filters: [type: string, condition: string][];
  exports: Export[];
  changeLog: boolean;
  /** Whether every skipped line is logged. */
  logSkipped: boolean;
  rejectsFolder: string | string[] | undefined;
  rejectsName: string | undefined;
  /** Whether rows say which file they came from. */
  tellsFilesApart: boolean;
  /** Whether `fileId()` goes up with each record. */
  numbersRecords: boolean;
}

export interface ColumnType {
  /** An integer of more than 15 digits is a decimal without places. A list is JSON. */
  kind: Scalar["kind"] | "list";
  /** Places after the point, of an amount or of seconds; undefined if they vary. */
  scale: number | undefined;
  /** For a decimal without places: whether 64 bits hold it. */
  fits64Bits?: boolean;
  /** For text: whether it is bytes in hexadecimal. */
  isBytes?: boolean;
}

export interface Column extends ColumnType {
  name: string;
  /** Whether a record gives it values. */
  written: boolean;
  /** Whether the database numbers the rows by it. */
  generated: boolean;
  logged: boolean;
  /** For a part of a key or a link: whether it can be null. */
  optional: boolean;
  holdsFileId?: true;
}

export interface StoredTable {
  name: string;
  /** If set, `name` is this, a point, and the table's own name. */
  schema: string | undefined;
  columns: Column[];
  key: Column[];
  prefixes: Column[];
}

/** A record type that is loaded, or one of the spec's `tables`. */
export interface Entity {
  name: string;
  record: RecordType | undefined;
  table: StoredTable;
  ownership: Ownership | undefined;
  /** In the order of the record. */
  mappings: Mapping[];
  keepIf: Rule[];
  skipLine: Rule | undefined;
  delivery: Rule | undefined;
  exportIf: Rule | undefined;
  orderBy: Column[];
  /** Where rows say which load and which line they came from: those two columns. */
  origin: [load: Column, line: Column] | undefined;
  place: SourcePlace;
  spec: EntitySpec;
}

export interface Ownership {
  owner: Entity;
  /** The fields that hold the owner's key, in its order. Undefined if the owner is the last such record before. */
  by: Mapping[] | undefined;
  link: { own: Column; owners: Column }[];
  /** Whether it follows from the structure and not from `owner`. */
  structural: boolean;
}

/** What becomes of one field. */
export interface Mapping {
  /** With the groups around it. */
  path: Field[];
  field: Field;
  /** Undefined if it is not stored. */
  column: Column | undefined;
  /** One of `by` is not stored itself: the link is. */
  role: "key" | "by" | "value";
  when: Rule | undefined;
  /** What is stored, if that is not the field as it is. */
  value: Expression | undefined;
  /** The date of a note that is merged. */
  date: Expression | undefined;
  exported: Expression | undefined;
  spec: FieldLoadSpec;
}

/** Whether a field replaces what its column holds, whatever that is. */
export function isPlain({ when, date, spec }: Mapping): boolean {
  return !when && !date && !spec.preserve && (spec.append ?? false) === false;
}

/** The subject of an expression that names a column. `level` 0 is the record's own row, 1 its owner's, and so on. */
export interface StoredValue {
  level: number;
  column: Column;
}

/** The subject of `found`. */
export const FOUND = {};

/** A record type at its place in an exported file. */
export interface Export {
  record: RecordType;
  /** Undefined for a record that the spec computes. */
  entity: Entity | undefined;
  /** How many of its owners stand above it in the file. */
  depth: number;
  single: boolean;
  required: boolean;
  children: Export[];
  /** Types with the same number are merged by the origins of their rows. */
  section?: number;
  /** Set if the tables do not tell in which turn of this group a record stands. */
  lostIn?: string | undefined;
}

/** An entity, its owner, that one's owner, and so on. */
export function lineageOf(entity: Entity): Entity[] {
  return entity.ownership ? [entity, ...lineageOf(entity.ownership.owner)] : [entity];
}
