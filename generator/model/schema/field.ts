import { z } from "zod";
import type { Checked } from "./checked.js";
import { SHORTHAND_KEYS } from "./shorthands.js";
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
  SCALAR_JSON,
  text,
  texts,
  textTable,
  whole,
} from "./values.js";

export const SCALAR_TYPES = ["text", "integer", "decimal", "boolean", "date", "time", "datetime"] as const;

/** The types of a field with a value. Digits and bytes are text to expressions. */
export const FIELD_TYPES = [...SCALAR_TYPES, "digits", "bytes"] as const;

export const LOCATION_KEYS = {
  start: whole(1, MOST_COLUMNS).describe("The first column, from 1. By default a field follows the one before it."),
  end: whole(1, MOST_COLUMNS).describe("The last column."),
  width: z
    .union([z.literal("rest"), whole(1, MOST_COLUMNS)], { error: "a whole number from 1, or rest" })
    .describe("Columns, or `rest` for all that is left of the record."),
  startAt: text.describe("An earlier field whose start this one shares."),
  startAfter: text.describe("An earlier field that this one follows, over columns that others have read."),
  redefines: text.describe(
    "An earlier field of which this is another view. The next field follows the longer of the two.",
  ),
  redefinesAt: whole(1, MOST_COLUMNS).describe("The column of the redefined field at which this view starts, from 1."),
  line: whole(1, 1000).describe("The line of a record that spans several, from 1."),
  column: nonEmptyText.describe("Delimited: a header name, a letter or a number from 1."),
  token: nonEmptyText.describe("Tagged: the word before the value. The field's name by default."),
  element: texts.describe(
    "XML: a path such as Amt/InstdAmt/@Ccy, or several, of which the first is written. The field's name by default.",
  ),
  preferFirst: flag.describe("XML: the paths of `element` may hold different values, and the first counts."),
  until: marks.describe("The text that ends the field, or a list of such texts."),
  padTo: whole(1, MOST_COLUMNS).describe("With `until` and no `width`: writing pads the value, then adds the mark."),
  match: nonEmptyText.describe("A regular expression; the field takes the columns that it matches."),
  expected: nonEmptyText.describe("What `match` or `pattern` asks for, in words, for messages."),
  tag: nonEmptyText.describe(
    "Text that stands before the value. An optional field without it is absent and takes no room.",
  ),
  absent: choice("blank", "omit").describe(
    "Whether a field whose `when` is false keeps its room (blank, the default) or not.",
  ),
  unwanted: choice("error", "drop").describe("What writing does with a value for a field whose `when` is false."),
  enclose: flag.describe("False for text that is enclosed like a number, not like other text."),
  inFile: flag.describe("False for a value that only the caller gives on writing, for expressions and grouping."),
};

const SHAPE_KEYS = {
  type: choice(...FIELD_TYPES, "filler", "group").describe("text by default; group if there are `fields`."),
  description: text.describe("Goes into the doc comment."),
  fields: mappingOf("field").describe("The fields of a group."),
  repeat: anything({ anyOf: [{ type: "integer", minimum: 1 }, { const: "rest" }, definition("repeat")] }).describe(
    "How often the field occurs.",
  ),
  separator: marks.describe("Makes the field a list, split at this text or any of these."),
  split: choice("components", "repetitions", "any").describe(
    "Makes the field's `fields` or `repeat` the parts of one cell. any gives each cell the shape that it has.",
  ),
  wrap: flag.describe("Repeated text is one string: joined on reading, broken at blanks on writing."),
  optional: flag.describe("A blank field is null."),
  nullIf: texts.describe("Text that means null, such as -9999. The first is written."),
  nullFill: nonEmptyText.describe("Characters that mean null when they fill the field, such as NUL."),
  default: text.describe("The value of a blank field, and of one that the caller leaves out."),
  constant: text.describe("The only value: verified on reading, and written."),
  identifies: texts.describe("The text, or texts, by which this record type is known."),
  hidden: flag.describe("Read and usable in expressions, but not part of the record."),
  invalid: choice("error", "null", "warn")
    .or(z.null().transform(() => "null" as const))
    .describe("What a field that does not decode gives: an error, null, or null and a warning."),
  special: textTable.describe("Spellings with a value of their own, both ways, such as 9999 for 23:59:59."),
  prefixes: textTable.describe(
    'Values for text that starts with a prefix, outer blanks aside. The first that fits counts; "" fits anything.',
  ),
  encoding: nonEmptyText.describe("The encoding of this field alone. ebcdic is the file's code page, or else cp037."),
  align: choice("left", "right").describe("Text is left-aligned by default, numbers right-aligned."),
  pad: character.describe("The fill character: a blank for text and 0 for numbers by default."),
  minLength: whole(0, MOST_COLUMNS).describe("The fewest characters."),
  maxLength: whole(1, MOST_COLUMNS).describe("The most characters."),
  required: flag.describe("The field may not be blank."),
  truncate: flag.describe("Writing cuts text that is too long. A time loses the part that the mask has no place for."),
  values: anything({
    anyOf: [
      { type: "array", items: SCALAR_JSON },
      { type: "object", additionalProperties: SCALAR_JSON },
    ],
  }).describe("The allowed values, or a mapping from text in the file to values."),
  named: nested({ additionalProperties: { anyOf: [SCALAR_JSON, { type: ["array", "object"] }] } }).describe(
    "Names for values, lists or ranges { from, to }, exported as constants.",
  ),
};

export const RULE_KEYS = {
  when: text.describe("A condition; the field is null where it is false."),
  equals: text.describe("An expression that is verified on reading and computed on writing."),
  severity: choice("error", "warning", "quirk").describe(
    "With warning, a wrong `equals` or `check` is tolerated, and a value that the caller gives is kept. A quirk is tolerated on reading only.",
  ),
  supply: text.describe("An expression for what is written when the caller gives no value."),
  value: text.describe("An expression that gives the field, which is then not in the file."),
  read: text.describe("An expression that changes `value` after it is read."),
  write: text.describe("An expression that changes `value` before it is written."),
  assert: anything({
    anyOf: [
      { type: "string" },
      definition("assertion"),
      { type: "array", items: { anyOf: [{ type: "string" }, definition("assertion")] } },
    ],
  }).describe("Conditions that must hold both ways."),
  set: textTable.describe("Expressions for variables."),
};

export const TEXT_KEYS = {
  trim: choice("none", "left", "right", "both", "collapse").describe(
    "What reading strips. By default the padded side of fixed text, and nothing of a cell.",
  ),
  trimChars: nonEmptyText.describe("The characters that are stripped; the fill character by default."),
  case: choice("upper", "lower", "capitalize", "keep").describe("Applied both ways."),
  lineBreak: nonEmptyText.describe("What stands in the file for a line break in the value. A line end stands for any."),
  removeBlanks: flag,
  removeLeadingZeros: flag.describe("Down to `minLength`."),
  substitute: anything({
    anyOf: [{ type: "boolean" }, { type: "object", additionalProperties: SCALAR_JSON }],
  }).describe("False turns the format's substitutions off; a mapping takes their place."),
  pattern: nonEmptyText.describe("A regular expression that the whole text must match."),
  characters: anything({ anyOf: [{ const: false }, definition("characters")] }).describe(
    "The characters that the text may hold. False lifts those of the `defaults`.",
  ),
  check: anything({ anyOf: [{ type: "string" }, definition("check")] }).describe(
    "A check-digit rule: luhn, mod11, aba, iban, iso11649, sepa-creditor, one of `checks`, or a rule of its own.",
  ),
};

export const NUMBER_KEYS = {
  scale: whole(-38, 38).describe("Decimal places. In a fixed layout they are implied unless `point` is set."),
  scaleFrom: nonEmptyText.describe(
    "A field, a variable or an expression that gives the places of a decimal, record by record.",
  ),
  minScale: whole(0, 38).describe(
    "Writing drops the zeros at the end of a decimal, down to so many places. XML without a `scale` is read so too.",
  ),
  point: z
    .union([z.literal("implied"), character], { error: "one character, or implied" })
    .describe("The decimal separator, or implied."),
  otherPoint: character.describe("A further decimal separator, which is only read."),
  writePoint: flag.describe("Writes a point although reading takes the scale as implied."),
  barePoint: flag.describe("Writes the separator after a number without places too."),
  thousands: character.describe("The thousands separator."),
  currency: nonEmptyText.describe("A currency symbol, written before the number and optional on reading."),
  currencyAfter: flag,
  sign: choice("leading", "trailing", "leading-overpunch", "trailing-overpunch", "parentheses", "none", "unsigned"),
  plus: text.describe(
    "What marks a number that is not negative. Nothing, but + for a trailing sign in a fixed layout.",
  ),
  minus: nonEmptyText.describe("What marks a negative number, such as CR."),
  overpunch: choice("ebcdic", "ascii").describe(
    "How an overpunch is written: {A-I and }J-R, or 0-9 and p-y. Both are read.",
  ),
  dropSign: flag.describe("Writes a negative number without its sign."),
  as: choice("string", "units", "number", "bigint").describe("The TypeScript type of the value."),
  digits: whole(1, 100).describe("The most digits."),
  lengthUnit: choice("digits", "characters").describe(
    "What `minLength` and `maxLength` count. Characters are those of the number's text without its padding, both ways.",
  ),
  zeroFill: text.describe("An expression for the fewest digits that are written, where that depends on the record."),
  round: choice("half-up", "half-even", "half-down", "up", "down", "floor", "ceiling").describe(
    "Allows rounding to the scale.",
  ),
  overflow: choice("error", "low-digits").describe(
    "low-digits keeps the end of a number that does not fit, as hash totals do.",
  ),
  picture: nonEmptyText.describe("A COBOL picture that edits the number, such as $$,$$9.99CR."),
  storage: choice("display", "packed", "bcd", "binary", "ieee-float", "ibm-float"),
  byteOrder: choice("big", "little"),
};

export const DATE_KEYS = {
  format: texts.describe("A mask such as YYYYMMDD, or several, of which the first is written."),
  centuryStart: whole(1, 9900).describe("The first year of the window for two-digit years; 1950 by default."),
  months: z.array(text, { error: "a list" }).length(12, { error: "a list of 12 names" }),
  weekdays: z.array(text, { error: "a list" }).length(7, { error: "a list of 7 names, from Monday" }),
};

export const BOOLEAN_KEYS = {
  yes: texts.describe("How true is spelled. The first is written."),
  no: texts.describe("How false is spelled. The first is written."),
};

export const FIELD_KEYS = {
  ...LOCATION_KEYS,
  ...SHAPE_KEYS,
  ...RULE_KEYS,
  ...TEXT_KEYS,
  ...NUMBER_KEYS,
  ...DATE_KEYS,
  ...BOOLEAN_KEYS,
  ...SHORTHAND_KEYS,
  lenient: flag.describe(
    "Whether other spellings of a number or a date are read. On by default in delimited and tagged layouts.",
  ),
  use: text.describe("Puts the fields of a field set here."),
  key: anything({ anyOf: [{ type: "boolean" }, { enum: ["exact", "prefix"] }] }).describe(
    "Loading finds the stored row by this field.",
  ),
  load: anything(definition("fieldLoad")).describe("How the field is loaded into a database."),
};

export type FieldSpec = Checked<typeof FIELD_KEYS>;

export const REPEAT_KEYS = {
  min: whole(0, MOST_COLUMNS),
  max: whole(1, MOST_COLUMNS).describe(
    "Without `count`, the field has this many places, and the empty ones at the end are dropped.",
  ),
  count: text.describe("An expression for the number of elements."),
  padded: flag.describe("With `count`: room is kept for `max` elements."),
  skipEmpty: flag.describe("Without `count` or `max`: empty cells before an element are passed over."),
};

export const ASSERTION_KEYS = {
  that: text.describe("The condition."),
  message: text.describe("What is expected, in words."),
  control: flag.describe("For `stated == computed`: a difference is a wrong control total, and shows both figures."),
  only: choice("reading", "writing").describe("The one direction in which it must hold."),
  severity: choice("error", "warning", "quirk").describe("A quirk is a warning on reading and an error on writing."),
};

export const CHARACTER_KEYS = {
  allowed: nonEmptyText.describe("A regular expression for one character, such as [ -~]."),
  expected: nonEmptyText.describe("Those characters in words."),
  severity: ASSERTION_KEYS.severity,
};

export const CHECK_KEYS = {
  rule: text.describe("A preset, or one of `checks`, that the other keys change."),
  modulus: whole(2, 1_000_000),
  weights: z
    .array(whole(0, 1_000_000), { error: "a list of numbers" })
    .min(1, { error: "a list of numbers" })
    .describe("Repeated as needed. Without them the digits are one number."),
  from: choice("left", "right").describe("The end at which the weights start; right by default."),
  digitSum: choice("none", "products", "total"),
  result: choice("complement", "remainder").describe(
    "The modulus minus the remainder (the default), or the remainder.",
  ),
  map: nested().describe("What results such as 10 and 11 become. `invalid` means that no such number exists."),
  length: whole(1, 6).describe("Check characters; 1 by default."),
  lengthDigit: flag.describe("A digit for the number's length stands before the check digit."),
  prefix: text.describe("Digits that count before the number but are not part of it."),
  suffix: text.describe("Digits that count after the number but are not part of it."),
  write: choice("auto", "append", "verify").describe(
    "Whether writing adds the check to a value, or only verifies it. auto adds it to one that is short by just the check.",
  ),
  severity: choice("error", "warning", "quirk").describe(
    "What a wrong check is. A quirk is tolerated on reading only.",
  ),
};
