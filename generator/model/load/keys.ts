import { z } from "zod";
import type { Checked } from "../schema/checked.js";
import { DECLARATION_KEYS } from "../schema/format.js";
import { choice, definition, flag, mappingOf, nested, nonEmptyText, text, texts, textTable } from "../schema/values.js";

export const FIELD_LOAD_KEYS = {
  column: z
    .union([z.literal(false), nonEmptyText], { error: "a name, or false" })
    .describe("The column; the field's name by default. False for a field that only `export` gives."),
  when: text.describe("A condition. Where it is false the field is left out, and the column keeps what it has."),
  value: text.describe("An expression that is stored in place of the field."),
  clear: flag.describe("Stores null."),
  preserve: flag.describe("Fills the column only if it is null or blank."),
  append: z
    .union([z.boolean(), z.string()], { error: "true, or a separator" })
    .describe("Adds the text to the end of what the column has, after this separator."),
  merge: text.describe("An expression for a date. The text becomes a dated line of the column, in date order."),
  log: flag.describe("False keeps the column out of the change log."),
  export: text.describe("An expression over stored values that gives the field on export."),
};

export type FieldLoadSpec = Checked<typeof FIELD_LOAD_KEYS>;

export const COLUMN_KEYS = { type: DECLARATION_KEYS.type, scale: DECLARATION_KEYS.scale };

const OWNED_KEYS = {
  table: nonEmptyText.describe("The table, or schema.table; the name of the record type by default."),
  columns: nested({ additionalProperties: { anyOf: [{ type: "string" }, definition("loadColumn")] } }).describe(
    "The types of columns that no field loads, or that differ from their field's.",
  ),
  owner: nonEmptyText.describe("The record type, or one of `tables`, that this belongs to."),
  link: textTable.describe("This table's columns to the owner's. The owner's key by default."),
};

export const TABLE_KEYS = { ...OWNED_KEYS, key: texts.describe("The columns by which a row is found.") };

export const RECORD_LOAD_KEYS = {
  ...OWNED_KEYS,
  ifFound: choice("update", "skip", "error"),
  ifMissing: choice("create", "skip", "error"),
  keepIf: texts.describe("Conditions. Where one is false the record is skipped."),
  by: texts.describe("The fields that hold the owner's key. Without them, the owner is the last such record before."),
  keyScope: choice("owner", "table").describe("Where the key is unique."),
  ifOwnerMissing: choice("skip", "error"),
  logSkipped: flag.describe("Writes skipped records to the rejects file even without --rejects."),
  skipLine: text.describe("An expression for the line that is logged in place of a skipped record's bytes."),
  delivery: text.describe("An expression that numbers the file. A number that was loaded before is refused."),
  orderBy: texts.describe("Columns that order the export."),
  exportIf: text.describe("A condition over stored values. Rows for which it is false are not exported."),
};

/** The keys of a record type or of one of `tables`. */
export type EntitySpec = Checked<typeof RECORD_LOAD_KEYS & typeof TABLE_KEYS>;

export const FORMAT_LOAD_KEYS = {
  changeLog: flag.describe("Records old and new values in flatwright_changes."),
  logSkipped: RECORD_LOAD_KEYS.logSkipped,
  rejectsFolder: z
    .union([nonEmptyText, z.array(nonEmptyText).min(1)], { error: "a folder, or a list of them" })
    .describe("Where the rejects file goes. Of several folders, the first that takes it."),
  rejectsName: nonEmptyText.describe("The name of the rejects file. YYYYMMDD, YYMMDD and hhmmss stand for the clock."),
  tables: mappingOf("loadTable").describe("Owners that no record loads."),
};

/** The keys of the format's `load`, which in a spec with `fields` has those of its record too. */
export const LOAD_KEYS = { ...FORMAT_LOAD_KEYS, ...RECORD_LOAD_KEYS };
