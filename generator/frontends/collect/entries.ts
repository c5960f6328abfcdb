import { respellDate } from "../../../runtime/values/spelled-date.js";
import { quoteText } from "../../expression/syntax.js";
import { parseMask } from "../../model/mask.js";
import type { SpecMapping } from "../../model/spec-tree.js";
import { checkOwn, edited, without } from "../rewriting.js";
import { isNumeric, literalFor, typeOf } from "../shorthands/context.js";
import { respelled } from "../vendor-keys.js";
import { cellOf, isDelimited, type Setting, unhexed } from "./cells.js";
import { isCode } from "./codes.js";
import { FIELD, type FieldKeys } from "./keys.js";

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
}

export function entryOf(name: string, given: SpecMapping, record: SpecMapping, setting: Setting): Entry {
  const { diagnostics, codes, format } = setting;
  const node = respelled(given, FIELD, diagnostics);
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
  let cell = cellOf(codes.within(without(node, Object.keys(FIELD.own)), record), keys, setting);
  // A blank must reach the tests, which decide what becomes of it.
  if (typeOf(cell) !== "text" && (comparison ?? keys.mustBeFilled ?? keys.blankPermitted) && !cell.required)
    cell = edited(cell, { optional: true });
  const hasPlace = isDelimited(format) || (cell.start ?? cell.width ?? cell.end ?? cell.until) !== undefined;
  if (filledBy && !comparison && !hasPlace) cell = edited(cell, { inFile: false });
  return {
    name,
    target: field || undefined,
    cell,
    keys,
    record,
    comparison,
    filledBy,
    isPrefixed,
    separator: appends ? comma + (keys.prependComma || keys.addSpaceBeforeAppending ? " " : "") : undefined,
  };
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
  if (isNumeric(field)) return given.replace(/^(-?)\$/, "$1");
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

/** The condition that an entry's tests put on its data; undefined if it has none. */
export function testOf(entry: Entry, data: string, setting: Setting): string | undefined {
  const { comparison, keys, cell } = entry;
  const compared = comparison && `${data} ${comparison} ${expressionOf(entry, "defaultValue", cell, setting)}`;
  if (keys.mustBeFilled) return `not blank(${data})${compared ? ` and ${compared}` : ""}`;
  return compared && keys.blankPermitted ? `(blank(${data}) or ${compared})` : compared;
}

export function scanned({ keys }: Entry, data: string): string {
  return keys.scanFor ? `scanf(${data}, ${quoteText(keys.scanFor)})` : data;
}
