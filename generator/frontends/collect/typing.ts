import { SCALAR_TYPES } from "../../model/schema/field.js";
import { isMapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { edited, fieldMapping, type NamedField, only } from "../rewriting.js";
import { isNumeric, typeOf } from "../shorthands/field-types.js";
import { impliedType, placesAdded, type Setting } from "./cells.js";
import { isCode } from "./codes.js";

// In Collect! the field of the database has the type. Here an entry that states none takes that of the field it names.

/** A number as a form takes it, such as `$1,250.00`. */
export const AMOUNT = /^\s*[-+]?\$?(\d+\.?|(\d*|\d{1,3}(,\d{3})+)\.\d+|\d{1,3}(,\d{3})+)\s*$/;

/** An amount as a record spells it; undefined for other text. */
export function plainAmount(text: string): string | undefined {
  return AMOUNT.test(text) ? text.replace(/[\s$,+]|\.\s*$/g, "").replace(/^(-?)\./, "$10.") : undefined;
}

export function isOrdering(comparison: string | undefined): boolean {
  return /^[<>]=?$/.test(comparison ?? "");
}

export function namesNotes(field: string): boolean {
  return /^notes?$/i.test(field);
}

function targetOf([name, { field = name }]: NamedField): unknown {
  return field;
}

/** The type keys of a field that has another type than text. */
function typeKeysOf(field: SpecMapping | undefined): SpecMapping | undefined {
  const type = field && typeOf({ type: impliedType(field) });
  if (!field || type === "text" || !SCALAR_TYPES.some((each) => each === type)) return undefined;
  const places = placesAdded(field);
  if (places) return { type: "decimal", scale: places + (type === "integer" ? 0 : Number(field.scale ?? 2)) };
  return { type, scale: field.scale, as: field.as };
}

function canHold(type: SpecMapping, text: string): boolean {
  if (isCode(text) || text === "") return true;
  if (isNumeric(type)) return plainAmount(text) !== undefined;
  return typeOf(type) === "boolean" ? /^(x|true|false)$/i.test(text) : /\d\W*\d\W*\d/.test(text);
}

function declaredColumn({ load }: SpecMapping, name: string): SpecMapping | undefined {
  return isMapping(load) && isMapping(load.columns) ? fieldMapping(load.columns, name) : undefined;
}

/** An entry with the type of the field that it names, or else of the field code in its default. */
export function withNamedType(
  entry: NamedField,
  all: readonly NamedField[],
  record: SpecMapping,
  { options, codes }: Setting,
): SpecMapping {
  const [, node] = entry;
  const target = targetOf(entry);
  const others = target ? all.filter((other) => other !== entry && targetOf(other) === target) : [];
  // A date alone is no note, so it must be the start of one.
  if (namesNotes(String(target)) && others.length === 0 && node.appendToExistingData && node.format)
    return edited(node, { type: node.type ?? "text" });
  if (impliedType(node) !== undefined || node.fields !== undefined) return node;
  if ([entry, ...others].some(([, { appendToExistingData }]) => appendToExistingData)) return node;

  const operand = String(node.defaultValue ?? "");
  const compares = Boolean(node.compare ?? node.mustEqualDefaultValue);
  const fills = node.fillValue !== undefined || (operand !== "" && !compares);
  const [, named] = others.find(([name]) => name === target) ?? others.find(([, other]) => typeKeysOf(other)) ?? [];
  const column = target && node.load === undefined ? declaredColumn(record, String(target)) : undefined;
  let type = typeKeysOf(named ?? column);
  const isExport = options.direction === "export";
  // What an export fills in is not the field, and what an import tests before it fills need not be like it.
  if (fills && isExport && !compares) type = undefined;
  if (fills && !isExport && (compares || node.mustBeFilled)) {
    const isAlike = compares && named && (named.inFile !== false || isOrdering(String(node.compare)));
    if (!isAlike || !type || !canHold(type, operand)) type = undefined;
  }
  const code = compares ? operand : String(node.fillValue ?? operand);
  if (!type && isCode(code) && (compares || !(named ?? node.mustBeFilled)))
    type = typeKeysOf(codes.fieldOf(code, record));
  return type ? edited(node, { ...type, ...only(node, ["scale", "as"]) }, placeOf(node, "field")) : node;
}
