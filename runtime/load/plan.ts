import type { Site } from "../errors.js";
import type { ReadOptions } from "../options.js";
import type { Parser } from "../reader.js";

// What a generated loader hands to the runtime. Rules are methods, so that they can take the narrow types of their
// rows.

/** A value in a table. Amounts, and integers of more than 15 digits, are decimal strings. */
export type TableCell = string | number | boolean | null;

export type TableRow = Record<string, TableCell>;

export type Dialect = "sqlite" | "postgres";

export interface TableColumn {
  name: string;
  kind: "text" | "integer" | "decimal" | "boolean" | "date" | "time" | "datetime";
  /** Places after the point, of an amount or of seconds. */
  scale?: number;
  /** The database gives it its value; no record does. */
  readOnly?: boolean;
  /** False keeps it out of the change log. */
  logged?: boolean;
  /** Text that is bytes in hexadecimal. A binary column gets the bytes. */
  bytes?: boolean;
  /** It stores `fileId()`. */
  fileId?: boolean;
}

/**
 * SQLite's statements take one row: `find` the key, with each prefix twice, and `insert` the columns that are written.
 * PostgreSQL's take many rows, as an array for each column of the key (`find`) or each that is written; its `find`
 * gives the number of the key before each row.
 */
export interface TableStatements {
  /** Run if the table does not exist. */
  create: readonly string[];
  find?: string;
  /** Returns the read-only columns. */
  insert?: string;
  /** Loaders of release 0.1.0 have one for PostgreSQL. It is not used: an update names only the columns that change. */
  update?: string;
  /** SQLite only: an update in parts. Each written column outside the key has an assignment, used if it changes. */
  change?: { start: string; assignments: readonly string[]; end: string };
}

export interface LoadTable extends Record<Dialect, TableStatements> {
  name: string;
  /** If set, `name` is this, a point, and the table's own name. */
  schema?: string;
  columns: readonly TableColumn[];
  key: readonly string[];
  /** Columns of the key that need only start with the incoming text. */
  prefixes?: readonly string[];
}

/** The record being loaded. */
export interface LoadSite extends Site {
  readonly loadId: number;
  /** What `flatwright_line` stores: the line, raised where records share one. */
  readonly line: number;
  find<Stored extends TableRow>(table: LoadTable, key: readonly TableCell[]): Stored | undefined;
  /** A row as it is now, which records since may have changed. */
  current<Stored extends TableRow>(table: LoadTable, row: Stored | undefined): Stored | undefined;
}

export interface OwnerRules {
  name: string;
  table: LoadTable;
  /** Without it, the owner is the last record of that name. */
  key?(record: object): TableCell[];
  ifMissing: "skip" | "error";
  /** The owner is the head of the record's group, so the parser notices when it is lost. */
  structural?: boolean;
  /** The trailers of that group. */
  closedBy?: readonly string[];
}

export interface RecordRules {
  name: string;
  table: LoadTable;
  owner?: OwnerRules;
  key?(record: object, owner: TableRow | undefined): TableCell[];
  /** The places in the key of the record's own fields. A record in which all are blank has no key. */
  keyFields?: readonly number[];
  ifFound?: "skip" | "error";
  ifMissing?: "skip" | "error";
  /** The row as it is to be, or why the record is skipped. */
  apply(record: object, stored: TableRow | undefined, owner: TableRow | undefined, site: LoadSite): TableRow | string;
  logSkipped?: boolean;
  skipLine?(record: object, stored: TableRow | undefined, owner: TableRow | undefined, site: LoadSite): string;
  delivery?(record: object, site: LoadSite): string;
}

export interface LoadPlan {
  format: string;
  /** Whether records carry `$type`. */
  typed?: boolean;
  createParser(hooks: Pick<ReadOptions<object>, "onError" | "onRecord" | "onSkip" | "onWarning">): Parser<object>;
  /** Owners before the tables that point to them. */
  tables: readonly LoadTable[];
  records: readonly RecordRules[];
  /** Record types that carry control totals. A fault in one ends the load. */
  controls?: readonly string[];
  /** Record types that take values from other records of the file, and so cannot be read from a rejects file. */
  dependents?: readonly string[];
  /** Record types that only their place tells from another, which a rejects file does not show. */
  placed?: readonly string[];
  /** For each record type with a `keepIf` of its own, that condition as the spec words it. */
  filters?: readonly (readonly [type: string, condition: string])[];
  changeLog?: boolean;
  /** Every skipped line is logged, of whatever type. */
  logSkipped?: boolean;
  /** Of several, the first that takes the file. */
  rejectsFolder?: string | readonly string[];
  rejectsName?: string;
  /** Rows say which file they came from, so two files of one load may have the same bytes. */
  tellsFilesApart?: boolean;
  /** `fileId()` is the whole key, so it goes up with each record, which would else replace the one before. */
  numbersRecords?: boolean;
}

/** How the records of one type come out of the database. */
export interface ExportRules {
  name: string;
  /** Left out for a record that the spec computes, which is written once. */
  select?: Record<Dialect, string> & {
    /** Whose columns the statement gives: the record's own table, then its owners'. */
    tables: readonly { name: string; table: LoadTable }[];
  };
  /** Columns by the names of their fields, and whether a query must give them. */
  fields?: readonly (readonly [field: string, level: number, column: string, required: boolean])[];
  /** Undefined for a row that is not exported. */
  record(rows: readonly TableRow[], site: Site): object | undefined;
  /** Neighbours with the same number are merged by their rows' `flatwright_load` and `flatwright_line`. */
  section?: number;
  /** The tables do not tell in which turn of this group a record stands, so only a query can export it. */
  lostIn?: string;
  /** A field by which the record's `keepIf` decides, and which no column gives. */
  undecided?: string;
  /** Columns whose values no field of the exported record holds. */
  unexported?: readonly string[];
  /** Fields that `load.value` changes on the way in, and that no `export` changes back. */
  unconverted?: readonly string[];
  /** Columns that rest only on the last record of another type. One that is just a field of it names that, and its default. */
  copies?: readonly { column: string; type: string; field?: string; fallback?: string; carried?: boolean }[];
  /** The fields of its groups' headers that a record may carry, and their values from a row of such columns. */
  carried?: { columns: readonly TableColumn[]; values(row: TableRow, site: Site): Record<string, unknown> };
  /** The file has room for one such record here: the last. */
  single?: boolean;
  /** Records that follow each of these. */
  children?: readonly ExportRules[];
  /** For such a child: the columns that tell its owners apart. */
  ownerColumns?: readonly string[];
  /** An owner without any of these is left out. */
  required?: boolean;
}
