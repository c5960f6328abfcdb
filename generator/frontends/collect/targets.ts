import { quoteName } from "../../expression/syntax.js";
import { LOCATION_KEYS } from "../../model/schema/field.js";
import type { SpecMapping } from "../../model/spec-tree.js";
import { edited, type NamedField, only, without, worded } from "../rewriting.js";
import { scaleOf, typeOf } from "../shorthands/field-types.js";
import { storedAs } from "../shorthands/stored-apart.js";
import type { Setting } from "./cells.js";
import { isCode, isStored } from "./codes.js";
import { constantOf, type Entry, expressionOf, type Test, testOf, wordsOf } from "./entries.js";
import { isKey, storedBy, withLoad } from "./loading.js";
import { noteOf, selfDated } from "./notes.js";
import { demandedData } from "./export-values.js";

// What import and export maps have in common: entries that are one field as they stand.

/** What the entries of a record become. */
export interface Lowered {
  /** By the name of the entry in whose place they stand. */
  fields: Map<string, NamedField[]>;
  /** Conditions for keeping the record. */
  tests: Test[];
  /** How the names of its fields start under `stored`; undefined where they have no columns of their own. */
  storedUnder: string | undefined;
  /** Columns whose type no field of the record gives. */
  columns: SpecMapping;
}

export const PLACE_KEYS = [...Object.keys(LOCATION_KEYS), "description"];
export const TYPE_KEYS = ["type", "scale", "as"];

export function columnFor(field: SpecMapping, { format }: Setting): SpecMapping {
  const type = typeOf(field);
  return { type, scale: type === "decimal" ? (scaleOf(field, format) ?? 2) : undefined };
}

/** An entry's cell under another name than the entry's. */
export function cellAs(
  name: string,
  { name: own }: Entry,
  cell: SpecMapping,
  { format, diagnostics }: Setting,
): NamedField {
  return [name, name === own || cell.inFile === false ? cell : storedAs(own, cell, format, diagnostics)];
}

/** An entry without a field is passed over, and written with its default. */
export function skipped(entry: Entry, setting: Setting, lowered: Lowered): void {
  const { name, cell, filledBy, keys } = entry;
  const test = testOf(entry, quoteName(name), setting);
  const supply = filledBy && expressionOf(entry, filledBy, cell, setting);
  if (test && !keys.failCancelsFieldOnly) lowered.tests.push({ code: test, words: wordsOf(entry) });
  const demanded = lowered.storedUnder && !entry.twin ? demandedData(entry, setting) : undefined;
  const field =
    (supply ?? test ?? cell.accumulate ?? cell.equals) === undefined
      ? edited(only(cell, PLACE_KEYS), { type: "filler" })
      : edited(cell, {
          hidden: !test || undefined,
          // Its cell is not stored, so an export has only the test to go by.
          supply: supply ?? cell.supply ?? demanded,
          invalid: supply && "null",
          ...(test && setting.loads && { load: false }),
        });
  lowered.fields.set(name, [[name, field]]);
}

/** Whether an entry is its field, as no more than a constant takes the place of its data. */
export function isPlain({ filledBy, isPrefixed, comparison, keys }: Entry): boolean {
  return !isPrefixed && !(filledBy && (comparison || keys.mustBeFilled || isCode(keys[filledBy]!)));
}

/** The field of an entry that `isPlain`. */
export function plainField(entry: Entry, cell: SpecMapping, setting: Setting, lowered: Lowered): NamedField {
  const { keys, filledBy } = entry;
  const target = entry.target!;
  let field = cell;
  if (filledBy) {
    const clears = filledBy === "defaultValue" && keys.defaultValue === "@";
    const fixed =
      cell.inFile === false
        ? { inFile: undefined, value: expressionOf(entry, filledBy, cell, setting), optional: clears || undefined }
        : clears
          ? { clear: true }
          : { override: constantOf(entry, filledBy, cell, setting) };
    field = edited(without(cell, ["scan", "multiplyBy", "multiplyFirst"]), fixed, keys.at(filledBy));
  }
  const isExport = setting.options.direction === "export";
  // A constant of an export needs no column.
  if (isExport && filledBy && setting.loads && !isKey(entry)) field = edited(field, { load: field.load ?? false });
  const needsDatabase = isStored(testOf(entry, "value", setting));
  const data =
    needsDatabase && isExport ? `stored.${quoteName(target)}` : keys.failCancelsFieldOnly ? "value" : quoteName(target);
  const test = testOf(entry, data, setting);
  if (test && !keys.failCancelsFieldOnly) lowered.tests.push({ code: test, words: wordsOf(entry) });
  else if (test && needsDatabase)
    field = isExport
      ? withLoad(edited(field, { optional: true }), { export: `if(${test}, ${data})` })
      : withLoad(field, { when: test });
  else if (test) {
    field = edited(
      field,
      { nullUnless: test },
      worded(keys.at("failCancelsFieldOnly"), { expression: wordsOf(entry) }),
    );
    // A cancelled field leaves the stored one alone.
    if (setting.loads && !isKey(entry)) field = withLoad(field, { when: "value != null" });
  }
  const stored = storedBy(
    field,
    [entry],
    isExport ? undefined : noteOf(target, [entry]) && selfDated("value", entry, setting),
  );
  return stored.value === undefined ? cellAs(target, entry, stored, setting) : [target, stored];
}

/** The entry that only declares a field's type, for other entries that name the field. */
export function declarationAmong(entries: Entry[]): Entry | undefined {
  return entries.find(
    ({ name, target, cell, filledBy }) => name === target && cell.inFile === false && !filledBy && entries.length > 1,
  );
}

/** The type of a value that a fill gives: text where it is the outcome of a comparison. */
export function filledType({ cell, comparison }: Entry): SpecMapping {
  return comparison || typeOf(cell) === "text" ? only(cell, []) : only(cell, [...TYPE_KEYS, "format"]);
}
