import type { Checked } from "../../model/schema/checked.js";
import { FIELD_KEYS } from "../../model/schema/field.js";
import { FORMAT_KEYS, RECORD_KEYS } from "../../model/schema/format.js";
import {
  anything,
  choice,
  flag,
  MOST_COLUMNS,
  nonEmptyText,
  text,
  texts,
  textTable,
  whole,
} from "../../model/schema/values.js";
import type { Vocabulary } from "../vendor-keys.js";

export const FORMAT = {
  core: FORMAT_KEYS,
  own: {
    direction: choice("import", "export").describe("What the map is for; import by default."),
    dateFormat: nonEmptyText.describe("For every date without one of its own; MM/DD/YY by default."),
    rightJustifyZeroFill: flag,
    accumulators: textTable.describe("The name of each accumulator, by its number from 1 to 20."),
    codes: textTable.describe("An expression for each field code, such as @cl.na."),
  },
  aliases: {},
} satisfies Vocabulary;

export const IDENTIFIER_KEYS = { text: nonEmptyText, offset: whole(0, MOST_COLUMNS - 1) };

export const RECORD = {
  core: RECORD_KEYS,
  own: {
    identifier: anything({ type: ["string", "number", "object", "array"] }).describe(
      "The text that starts this record, or one or more of { text, offset }.",
    ),
  },
  aliases: {},
} satisfies Vocabulary;

export const FIELD = {
  core: FIELD_KEYS,
  own: {
    field: text.nullable().describe("The field of the record; the entry's name by default. Blank skips the entry."),
    offset: IDENTIFIER_KEYS.offset.describe("The first character, from 0."),
    note: text.describe("A description, or a CSV column such as @A or @1."),
    linesAfterIdentifier: whole(0, 999),
    defaultValue: text.describe("Overrides the data, or is what `compare` compares with. @ clears the field."),
    fillValue: text.describe("What is loaded or exported in place of the data."),
    compare: choice("=", "==", "<>", "!=", "<", "<=", ">", ">=").describe("How the data must stand to `defaultValue`."),
    mustEqualDefaultValue: flag,
    mustBeFilled: flag,
    blankPermitted: flag,
    failCancelsFieldOnly: flag,
    appendToExistingData: flag,
    prependComma: flag,
    insertComma: flag,
    addSpaceBeforeAppending: flag,
    scanFor: nonEmptyText.describe("A scanf pattern with one result."),
    accumulator: nonEmptyText.describe("The number or the name of one of `accumulators`."),
    dontChangeCase: flag,
    convertToUpperCase: flag,
    convertToLowerCase: flag,
    capitalize: flag,
    trailingOverpunch: flag,
    useAsKeyToFindExisting: flag,
    exactMatchOnly: flag,
    inhibitAutocreate: flag,
    skipSubrecordsIfKeyNotFound: flag,
    skipIfRecordFound: flag,
    logSkippedRecordToFile: flag,
    specialLogFormat: flag.or(texts).describe("Fields and field codes that are logged in place of a skipped line."),
    preserveExistingData: flag,
    disableLogToNotes: flag,
  },
  aliases: { length: "width", dateFormat: "format", dateOptions: "format", appendComma: "prependComma" },
} satisfies Vocabulary;

export type FormatKeys = Checked<typeof FORMAT.own>;
export type FieldKeys = Checked<typeof FIELD.own>;
