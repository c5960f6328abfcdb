import type { Checked } from "../../model/schema/checked.js";
import { FIELD_KEYS } from "../../model/schema/field.js";
import { FORMAT_KEYS, RECORD_KEYS } from "../../model/schema/format.js";
import {
  anything,
  character,
  choice,
  flag,
  MOST_COLUMNS,
  nested,
  nonEmptyText,
  text,
  texts,
  textTable,
  whole,
} from "../../model/schema/values.js";
import type { Vocabulary } from "../vendor-keys.js";

/** In the order of a file. */
export const RECORD_TYPES = ["file start", "sector start", "payment", "sector end", "file end"] as const;

export const FORMAT = {
  core: FORMAT_KEYS,
  own: {
    yes: text.describe("How true is written."),
    no: text.describe("How false is written."),
    decimal: text.describe("The decimal separator, or none for amounts in cents."),
    thousandsSeparator: character,
    textEncloser: character.describe("Encloses text fields."),
    generalEncloser: character.describe("Encloses all fields."),
    utf8CharacterSet: flag,
    capitalLettersOnly: flag,
    substituteText: flag.describe("Applies `substitutions` to all text, not only to fields with #SUBSTITUTETEXT."),
    grouping: texts.describe("References whose change starts a new sector."),
    gather: flag.describe("Brings the payments of a sector together, wherever they are in the input."),
    printControl: textTable.describe("The variable for each line of the control list."),
    popupFields: nested().describe("By code type and value, the pop-up's fields, as in { String1: '208' }."),
  },
  aliases: { fieldDelimiter: "delimiter", characterEncoding: "encoding", fixedLength: "recordLength" },
} satisfies Vocabulary;

export const RECORD = {
  core: RECORD_KEYS,
  own: {
    recordType: choice(...RECORD_TYPES),
    form: nonEmptyText.describe("The kind of payment that has this record; #STANDARD for all."),
  },
  aliases: { conditionalExpression: "when", tag: "element" },
} satisfies Vocabulary;

export const FIELD = {
  core: FIELD_KEYS,
  own: {
    fieldType: choice("constant", "not used", "reference field", "remittance field", "new remittance field"),
    table: nonEmptyText.describe("The relation of `contents`, where that names none."),
    contents: text.describe("A constant, or a reference such as #PAYMENTLINE.CURRENCY or #VARIABLE.3."),
    contentsType: text.describe("Such as Amount Field."),
    codeType: text.describe("A field of a pop-up, such as CurrencyType.#String1."),
    conditionalExpression: text.describe("Where it is false the field is left out, and takes no room."),
    noOfRepeats: whole(0, MOST_COLUMNS),
    verifyFieldLength: flag.describe("False turns `minLength` and `maxLength` off."),
    fieldIdentification: nonEmptyText.describe("Text that stands before the value."),
    mandatoryCompletion: flag,
    attributes: textTable.describe("XML: constants or references, by the attribute's name."),
    alternatives: anything({ type: "array", items: { type: "object" } }).describe(
      "Fields that are joined into this one.",
    ),
    firstMatch: flag.describe("Takes only the first of the `alternatives` whose condition holds."),
  },
  aliases: {
    fixedLength: "width",
    alignment: "align",
    fillCharacter: "pad",
    modulusPrinciple: "check",
    variableOperations: "set",
  },
} satisfies Vocabulary;

export type FormatKeys = Checked<typeof FORMAT.own>;
export type FieldKeys = Checked<typeof FIELD.own>;
