import { z } from "zod";
import type { Checked } from "./checked.js";
import { FIELD_TYPES, RULE_KEYS, SCALAR_TYPES } from "./field.js";
import {
  anything,
  character,
  choice,
  definition,
  flag,
  mappingOf,
  marks,
  MOST_COLUMNS,
  nested,
  nonEmptyText,
  text,
  texts,
  textTable,
  whole,
} from "./values.js";

const FRAMING_TYPES = ["lines", "fixed", "rdw", "bdw", "length-field", "self-delimiting"] as const;

export const FORMAT_KEYS = {
  $schema: text,
  name: nonEmptyText.describe("Names the module. The file's name by default."),
  description: text,
  extends: text.describe("A spec or a ready format that this one changes."),
  dialect: choice("maconomy", "collect", "load-definition").describe(
    "Takes masks and expressions as that product spells them.",
  ),
  copybook: anything({ anyOf: [{ type: "string" }, definition("copybook")] }).describe(
    "A COBOL copybook that gives the fields.",
  ),
  layout: choice("fixed", "delimited", "tagged", "xml").describe(
    "fixed by default; delimited if there is a `delimiter` or a `header`.",
  ),
  encoding: nonEmptyText.describe("Left out: UTF-8, or windows-1252 with a warning if the file is not UTF-8."),
  writeEncoding: choice("ascii", "latin1", "windows-1252").describe(
    "Without `encoding`: what is written. Reading still knows UTF-8, and takes this for what is not.",
  ),
  bom: flag.describe("Writes a byte-order mark."),
  widthUnit: choice("characters", "bytes"),
  lineEnd: choice("lf", "crlf", "cr", "nel", "none").describe("What is written; any is read."),
  lastLineEnd: flag.describe("False writes nothing after the last record."),
  recordEnd: nonEmptyText.describe("Text that ends a record in place of a line end. Tagged: the line that ends one."),
  recordLines: whole(2, 10_000).describe(
    "Without `recordEnd`: so many lines are one record, with columns that run on.",
  ),
  recordBreak: marks.describe("With `recordLines`: text that may stand between records, such as a form feed."),
  recordLength: whole(1, MOST_COLUMNS).describe("The length of every record, where the fields do not fill it."),
  framing: anything({ anyOf: [{ enum: FRAMING_TYPES }, definition("framing")] }).describe(
    "How the file is cut into records.",
  ),
  continuation: nested(definition("continuation")).describe("How a record goes on over further lines."),
  tail: choice("error", "ignore").describe("What becomes of text after the last field."),
  skipTop: whole(0, MOST_COLUMNS).describe("Lines to pass over at the top. They are written empty."),
  skipBottom: whole(0, 10_000).describe("Lines to pass over at the bottom. They are written as a dash."),
  comment: nonEmptyText.describe("Lines that start with this are passed over."),
  emptyLines: choice("skip", "keep").describe("Delimited: whether an empty line is a record."),
  delimiter: nonEmptyText.describe("A comma by default. Tagged: what follows a token; a colon by default."),
  quote: z.union([z.literal(false), z.literal(""), z.literal("none"), character], { error: "one character, or false" }),
  textQuote: character.describe("Encloses text cells in place of `quote`. Either is read around any cell."),
  enclose: choice("needed", "text", "all").describe("Which cells are quoted on writing."),
  header: flag.describe("Whether the first row names the columns."),
  escapeFormulas: flag.describe("Writes an apostrophe before text that a spreadsheet would take for a formula."),
  trailingCells: choice("keep", "omit").describe("With omit, empty cells at the end of a record are left off."),
  separatorsFrom: choice("isa", "una").describe("The segment in which the file declares its separators."),
  release: character.describe("Makes the next character data, in place of quotes."),
  componentSeparator: character.describe("Splits a cell into components."),
  repetitionSeparator: character.describe("Splits a cell into repetitions."),
  wrappedLines: flag.describe("Line ends may fall anywhere in a record, and are passed over."),
  xml: nested(definition("xml")),
  defaults: nested({ propertyNames: { enum: FIELD_TYPES }, additionalProperties: definition("field") }).describe(
    "Keys for every field of a type.",
  ),
  substitutions: textTable.describe("Local text to the file's, on writing, and back on reading."),
  writePrefixes: choice("backwards", "forwards", "warn").describe(
    "Which way `prefixes` run on writing; reading goes the other. warn is backwards, with a warning where that matters.",
  ),
  transliterations: anything({ anyOf: [{ type: ["object", "array"] }, { const: "basic-latin" }] }).describe(
    "Local text to the file's, on writing only: a mapping, basic-latin, or a list of those.",
  ),
  checks: mappingOf("check").describe("Check-digit rules by name."),
  tables: nested({ additionalProperties: { type: "object" } }).describe("Tables for `lookup`."),
  parameters: mappingOf("declaration").describe("Values that the caller supplies."),
  variables: mappingOf("declaration"),
  functions: mappingOf("function").describe("Functions that the caller supplies."),
  fieldSets: nested({ additionalProperties: { type: "object", additionalProperties: definition("field") } }),
  fields: mappingOf("field").describe("The fields of the only record type."),
  keepIf: text.describe("With `fields`: records for which this is false are passed over."),
  assert: RULE_KEYS.assert,
  set: RULE_KEYS.set,
  records: mappingOf("record"),
  unknownRecords: choice("error", "skip"),
  structure: anything(definition("structure")).describe("The order of the records."),
  blocking: nested(definition("blocking")).describe("Fills the last block with filler records."),
  controlList: textTable.describe("Figures for the caller and the bank, by label."),
  load: anything(definition("load")).describe("How records are loaded into a database."),
  data: text.describe("Records that the command line reads when it is given no file."),
};

export type FormatSpec = Checked<typeof FORMAT_KEYS>;

export const RECORD_KEYS = {
  description: text,
  kind: texts.describe("Further names that stand for this and other record types in the structure and in expressions."),
  when: text.describe("A condition on earlier records that must hold for a record to be of this type."),
  keepIf: text.describe("Records for which this is false are passed over."),
  writeOnly: flag.describe("Reading takes such a line for one of the other types."),
  automatic: flag.describe("An optional record that is written by itself wherever `when` holds."),
  length: whole(1, MOST_COLUMNS),
  lines: whole(1, 1000).describe("Lines in all, where the last ones have no field."),
  tail: FORMAT_KEYS.tail,
  element: text.describe("XML: the path of the record's element. Without it, its fields stand in the enclosing one."),
  fields: mappingOf("field"),
  assert: RULE_KEYS.assert,
  setBefore: textTable.describe("Expressions for variables, run before the fields."),
  set: textTable.describe("Expressions for variables, run after the fields."),
  load: anything(definition("recordLoad")),
};

export type RecordSpec = Checked<typeof RECORD_KEYS>;

export const GROUP_KEYS = {
  records: anything(definition("structure")),
  groupBy: texts.describe("Fields that flat records carry on writing; a change starts a new group."),
  gather: flag.describe("Brings records with the same keys together, wherever they are in the input."),
  element: text.describe("XML: the path of the group's element."),
};

const byteCount = whole(0, MOST_COLUMNS);

export const DESCRIPTOR_KEYS = {
  byteOrder: choice("big", "little"),
  lengthAt: whole(0, 2).describe("Where the two length bytes lie in the four; 0 by default."),
  inclusive: flag.describe("Whether the length counts the four bytes; true by default."),
};

export const FRAMING_KEYS = {
  type: choice(...FRAMING_TYPES),
  ...DESCRIPTOR_KEYS,
  block: nested(definition("descriptor")).describe("The form of the block descriptor."),
  blockSize: whole(8, 262_144).describe("The most bytes in a written block. Above 32760 its descriptor is extended."),
  spanned: flag.describe("Writes a record that does not fit in segments, as RECFM=VBS does. They are always read."),
  field: text.describe("length-field: the field that gives the record's length."),
  add: whole(-MOST_COLUMNS, MOST_COLUMNS).describe("length-field: what the field leaves out."),
  skipStart: byteCount.describe("Bytes before the first record."),
  skipEnd: byteCount.describe("Bytes after the last record."),
  skipBefore: byteCount.describe("Bytes at the start of each record, before its fields."),
  skipAfter: byteCount.describe("Bytes at the end of each record."),
};

export const CONTINUATION_KEYS = {
  start: nonEmptyText.describe("A regular expression for the start of a record. Other lines continue the one before."),
  prefix: nonEmptyText.describe("Marks a line as a continuation, and is no part of the data."),
  terminator: character.describe("Ends a physical record; another may follow on the same line."),
  gap: nonEmptyText.describe(
    "A regular expression for what is passed over before a `start`, wherever in a line it is.",
  ),
  otherLineEnd: nonEmptyText.describe("One or two characters that end a line, once they have stood before a `start`."),
  openText: flag.describe("No `terminator` is written after the text of a last cell with `width: rest`."),
  length: nonEmptyText.describe("A variable that gives the length of physical records; 0 for any."),
};

export const XML_KEYS = {
  root: nonEmptyText.describe("The path of the elements around everything."),
  attributes: textTable.describe("Attributes of the outermost element, namespaces among them; of another as Init/@id."),
  instructions: nested({ additionalProperties: { type: "object" } }).describe(
    "Processing instructions with their attributes. Those of `xml` go into the declaration.",
  ),
  declaration: flag,
  indent: whole(0, 8),
};

export const BLOCKING_KEYS = {
  records: whole(2, 100_000).describe("Records in a block."),
  filler: character.describe("The character that a filler record is made of."),
};

export const DECLARATION_KEYS = {
  type: choice(...SCALAR_TYPES),
  scale: whole(0, 38),
  description: text,
  default: text.describe("A parameter's value if none is given; a variable's first value."),
  optional: flag,
  per: text.describe("A group of the structure at whose start a variable takes its first value again."),
};

export const FUNCTION_KEYS = {
  description: text,
  parameters: mappingOf("declaration"),
  returns: anything({ anyOf: [{ enum: SCALAR_TYPES }, definition("declaration")] }),
};
