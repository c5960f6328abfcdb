import { respellDate } from "../../../runtime/values/spelled-date.js";
import { quoteText } from "../../expression/syntax.js";
import { parseMask } from "../../model/types/date-masks.js";
import type { SpecMapping } from "../../model/spec-tree.js";
import { checkOwn, edited, keyword, storedName, withItem, without } from "../rewriting.js";
import { inCase, isNumeric, literalFor, typeOf, withDefaults } from "../shorthands/field-types.js";
import { cellOf, isDelimited, type Setting, unhexed } from "./cells.js";
import { isCode, isStored } from "./codes.js";
import { FIELD, type FieldKeys } from "./keys.js";
import { AMOUNT, isOrdering, plainAmount } from "./typing.js";

/** One Import Field Specification. Several may serve one field of the record. */
export interface Entry {
  name: string;
  /** The field of the record; undefined for an entry that is skipped. */
  target: string | undefined;
  cell: SpecMapping;
  keys: FieldKeys;
  record: SpecMapping;
  comparison: string | undefined;
  /** The key whose value takes the place of the data, if one does. */
  filledBy: "fillValue" | "defaultValue" | undefined;
  /** Whether the default stands before the data. */
  isPrefixed: boolean;
  /** What stands before the data where it is appended. */
  separator: string | undefined;
  /** Whether it takes the place of what the entries before it have loaded. */
  replaces: boolean;
  /** Whether its data is text that is compared with a number. */
  comparesAmounts: boolean;
  /** For text that starts with a date, the mask that the entry gives for it. */
  datedAs: string | undefined;
  /** Another entry that loads the data at the same place in the file. */
  twin: Entry | undefined;
  /** Whether neither it nor any entry after it takes data from the file. */
  isTrailing: boolean;
}

/** A condition, and the words in which messages speak of it. */
export interface Test {
  code: string;
  words: string;
}

export function entryOf(name: string, node: SpecMapping, record: SpecMapping, setting: Setting): Entry {
  const { diagnostics, codes, format } = setting;
  const keys = checkOwn(FIELD.own, node, diagnostics);
  const { field = name, defaultValue, fillValue, appendToExistingData: appends } = keys;
  const comparison = keys.compare ?? (keys.mustEqualDefaultValue ? "=" : undefined);
  if (keys.compare && defaultValue === undefined)
    keys.refuse("compare", "MISSING_KEY", "`compare` needs a `defaultValue` to compare with");
  if (keys.mustBeFilled && keys.blankPermitted)
    keys.refuse("blankPermitted", "CONFLICT", "`blankPermitted` cannot go with `mustBeFilled`");
  if (keys.failCancelsFieldOnly && !comparison && !keys.mustBeFilled)
    keys.refuse("failCancelsFieldOnly", "MISSING_KEY", "nothing can fail: give `compare` or `mustBeFilled`");
  for (const key of ["prependComma", "insertComma", "addSpaceBeforeAppending"] as const)
    if (keys[key] && !appends) keys.refuse(key, "MISSING_KEY", `\`${key}\` needs \`appendToExistingData\``);

  const hasDefault = Boolean(defaultValue) && !comparison;
  const isPrefixed = hasDefault && appends === true && defaultValue !== "@" && !fillValue;
  const filledBy = fillValue ? "fillValue" : hasDefault && !isPrefixed ? "defaultValue" : undefined;
  const comma = keys.prependComma || keys.insertComma ? "," : "";
  const isDatedText = appends && node.format !== undefined && keyword(node.type) === "text";
  const own = without(node, [...Object.keys(FIELD.own), ...(isDatedText ? ["format"] : [])]);
  let cell = cellOf(codes.within(own, record), keys, setting);
  // A blank must reach the tests, which decide what becomes of it.
  if (typeOf(cell) !== "text" && (comparison ?? keys.mustBeFilled ?? keys.blankPermitted) && !cell.required)
    cell = edited(cell, { optional: true });
  const hasAmount = Boolean(comparison) && typeOf(cell) === "text" && AMOUNT.test(defaultValue ?? "");
  const comparesAmounts = hasAmount && node.type === undefined;
  if (hasAmount && isOrdering(comparison) && !comparesAmounts)
    diagnostics.warning(
      keys.at("defaultValue"),
      "TYPE_MISMATCH",
      `the entry's \`type\` is text, so "9" counts as above "10"; leave that out to compare numbers`,
    );
  const hasPlace = isDelimited(format) || (cell.start ?? cell.width ?? cell.end ?? cell.until) !== undefined;
  if (filledBy && !comparison && !hasPlace) cell = edited(cell, { inFile: false });
  if (keyword(format.layout ?? (isDelimited(format) || "fixed")) === "fixed" && lacksLength(withDefaults(cell, format)))
    cell =
      keys.refuse(undefined, "MISSING_KEY", "an entry of a fixed-length map needs a `length`") ??
      edited(cell, { width: 1 });
  const entry: Entry = {
    name,
    target: field || undefined,
    cell,
    keys,
    record,
    comparison,
    filledBy,
    isPrefixed,
    separator: appends ? comma + (keys.prependComma || keys.addSpaceBeforeAppending ? " " : "") : undefined,
    replaces: !appends || isPrefixed || filledBy === "defaultValue",
    comparesAmounts,
    datedAs: isDatedText ? String(node.format) : undefined,
    twin: undefined,
    isTrailing: false,
  };
  return { ...entry, cell: demandingAmount(cell, entry, "value") };
}

/** Keys that give a field its length, or say that it needs none. */
const MEASURES = "width end until match values constant identifies picture digits storage value inFile".split(" ");

function lacksLength(cell: SpecMapping): boolean {
  return (typeOf(cell) === "text" || isNumeric(cell)) && MEASURES.every((key) => cell[key] === undefined);
}

/** The name under which the record has an entry's own data, if that is not simply its field. */
export function dataName({ name, target }: Entry): string {
  return name === target ? storedName(name) : name;
}

/** A default or fill value as a record of ours would hold it in a field. */
export function constantOf(
  { keys }: Entry,
  key: "fillValue" | "defaultValue",
  field: SpecMapping,
  { diagnostics }: Setting,
): string {
  const given = keys[key] ?? "";
  if (typeOf(field) === "boolean") return given.replace(/^x$/i, "true");
  if (isNumeric(field)) return plainAmount(given) ?? given;
  if (typeOf(field) !== "date") return key === "defaultValue" ? unhexed(given, keys.at(key), diagnostics) : given;
  const text = String([field.format ?? "MM/DD/YY"].flat()[0]);
  const items = parseMask(text, "date");
  return (typeof items !== "string" && respellDate(given, { kind: "date", text, items }, false)) || given;
}

/** A default or fill value as an expression of a field's type. */
export function expressionOf(
  entry: Entry,
  key: "fillValue" | "defaultValue",
  field: SpecMapping,
  setting: Setting,
): string {
  const { keys, record } = entry;
  const given = keys[key] ?? "";
  if (isCode(given)) return setting.codes.resolve(given, record, keys.at(key), field);
  if (given === "" || (given === "@" && key === "defaultValue"))
    return key === entry.filledBy || typeOf(field) !== "text" ? "null" : '""';
  return literalFor(field, constantOf(entry, key, field, setting), keys.at(key), setting.diagnostics);
}

/** Whether an entry has a field code that only the parser can work out, and not the rules under `load`. */
export function needsParser({ keys, record }: Entry, { codes }: Setting): boolean {
  return [keys.defaultValue ?? "", keys.fillValue ?? ""].some((given) => {
    const meaning = isCode(given) ? codes.meaningOf(given, record) : undefined;
    return meaning !== undefined && !/^parameters\.\S+$/.test(meaning) && !isStored(meaning);
  });
}

/** Enough for any amount that is kept as text. */
const MOST_PLACES = 18;

function comparedData(entry: Entry, data: string, setting: Setting): string {
  const { comparison, keys, cell } = entry;
  const amount = plainAmount(keys.defaultValue ?? "");
  if (amount && isNumeric(cell)) return `${data} ${comparison} ${amount}`;
  if (!entry.comparesAmounts) {
    const operand = expressionOf(entry, "defaultValue", cell, setting);
    // The data has had its case converted, so the default must have too.
    return `${data} ${comparison} ${typeOf(cell) === "text" ? inCase(operand, cell, setting.format) : operand}`;
  }
  const matches = `matches(${data}, ${quoteText(AMOUNT.source)})`;
  const number = `number(if(${matches}, replace(replace(${data}, "$", ""), ",", "")), ${MOST_PLACES})`;
  // Other text differs from every number. It passes < and >, so that `demandingAmount` can refuse it.
  const compared = `${number} ${comparison} ${amount}`;
  return isOrdering(comparison) ? `(${compared} or not (blank(${data}) or ${matches}))` : compared;
}

/** A field that refuses `data` which an entry can put neither above nor below its default. */
export function demandingAmount(field: SpecMapping, entry: Entry, data: string): SpecMapping {
  const { comparesAmounts, comparison, keys } = entry;
  if (!comparesAmounts || !isOrdering(comparison)) return field;
  const that = `blank(${data}) or matches(${data}, ${quoteText(AMOUNT.source)})`;
  const message = `a number${data === "value" ? "" : ` in ${entry.target}`} to compare with ${keys.defaultValue}`;
  return withItem(field, "assert", { that, message }, keys.at("compare"));
}

/** An entry's tests as its form has them. */
export function wordsOf({ name, comparison, keys }: Entry): string {
  const compared = comparison && `${name} ${comparison} ${keys.defaultValue || '""'}`;
  return [keys.mustBeFilled && `mustBeFilled of ${name}`, compared].filter(Boolean).join(" and ");
}

/** The condition that an entry's tests put on its data; undefined if it has none. */
export function testOf(entry: Entry, data: string, setting: Setting): string | undefined {
  const { comparison, keys } = entry;
  const compared = comparison && comparedData(entry, data, setting);
  if (keys.mustBeFilled) return `not blank(${data})${compared ? ` and ${compared}` : ""}`;
  return compared && keys.blankPermitted ? `(blank(${data}) or ${compared})` : compared;
}

export function scanned({ keys }: Entry, data: string): string {
  return keys.scanFor ? `scanf(${data}, ${quoteText(keys.scanFor)})` : data;
}
