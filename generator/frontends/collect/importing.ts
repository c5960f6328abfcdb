import { quoteName, quoteText } from "../../expression/syntax.js";
import type { SpecMapping } from "../../model/spec-tree.js";
import { edited, type NamedField, only, without } from "../rewriting.js";
import { scaleOf, typeOf } from "../shorthands/context.js";
import { storedName } from "../shorthands/stored-apart.js";
import type { Setting } from "./cells.js";
import { isStored } from "./codes.js";
import { type Entry, expressionOf, testOf } from "./entries.js";
import { storedBy, withLoad } from "./loading.js";
import {
  cellAs,
  columnFor,
  declarationAmong,
  filledType,
  isPlain,
  type Lowered,
  plainField,
  TYPE_KEYS,
} from "./targets.js";

/** Keys of an entry that speak of the field which it fills. */
const OF_THE_TARGET = ["key", "load"];

function cellIn({ cell, keys }: Entry): SpecMapping {
  return keys.scanFor ? edited(cell, { scan: keys.scanFor }, keys.at("scanFor")) : cell;
}

function typeOfTarget(entries: Entry[], { format }: Setting): SpecMapping {
  const [first] = entries as [Entry];
  if (entries.some(({ separator }) => separator !== undefined)) return only(first.cell, []);
  if (first.filledBy) return filledType(first);
  const places = ({ cell }: Entry): number =>
    (scaleOf(cell, format) ?? 0) + (String(cell.multiplyBy).split(".")[1]?.length ?? 0);
  return edited(
    only(first.cell, [...TYPE_KEYS, "format"]),
    typeOf(first.cell) === "decimal" ? { scale: Math.max(...entries.map(places)) } : {},
  );
}

/** What an entry loads, given an expression for its data. */
function loadedValue(entry: Entry, data: string, type: SpecMapping, setting: Setting): string {
  if (entry.filledBy) return expressionOf(entry, entry.filledBy, type, setting);
  if (entry.isPrefixed) return `concat(${expressionOf(entry, "defaultValue", {}, setting)}, ${data})`;
  return typeOf(type) === "text" && typeOf(entry.cell) !== "text" ? `text(${data})` : data;
}

/** Each entry is applied to the column by the loader, as only that knows the stored values which some need. */
function loadEach(target: string, entries: Entry[], type: SpecMapping, setting: Setting, lowered: Lowered): void {
  lowered.columns[target] = columnFor(type, setting);
  for (const entry of entries) {
    const name = entries.length > 1 ? entry.name : target;
    const value = loadedValue(entry, "value", type, setting);
    const isLocal = entry.keys.failCancelsFieldOnly;
    const test = testOf(entry, isLocal ? "value" : quoteName(name), setting);
    if (test && !isLocal) lowered.tests.push(test);
    const cell = cellIn(entry);
    const placed = cell.inFile === false ? edited(cell, { inFile: undefined, value: "null", optional: true }) : cell;
    const load = { column: target, when: isLocal ? test : undefined, value: value === "value" ? undefined : value };
    lowered.fields.set(entry.name, [cellAs(name, entry, withLoad(storedBy(placed, [entry]), load), setting)]);
  }
}

/**
 * The entries that load one field, in order. Their own data stays in the record beside it, so that the record can be
 * written back.
 */
export function importTarget(target: string, all: Entry[], setting: Setting, lowered: Lowered): void {
  const [first] = all as [Entry];
  if (all.length === 1 && isPlain(first))
    return void lowered.fields.set(first.name, [plainField(first, cellIn(first), setting, lowered)]);
  const declared = declarationAmong(all);
  const entries = all.filter((entry) => entry !== declared);
  const type = declared?.cell ?? typeOfTarget(entries, setting);
  if (
    entries.some(
      (entry) => isStored(testOf(entry, "value", setting)) || isStored(loadedValue(entry, "value", type, setting)),
    )
  ) {
    if (declared) lowered.fields.set(declared.name, []);
    return loadEach(target, entries, type, setting, lowered);
  }

  let value: string | undefined;
  for (const entry of entries) {
    const name = entry.name === target ? storedName(target) : entry.name;
    const test = testOf(entry, quoteName(name), setting);
    const when = entry.keys.failCancelsFieldOnly ? test : undefined;
    if (test && !when) lowered.tests.push(test);
    const own = loadedValue(entry, quoteName(name), type, setting);
    const replaces = entry.separator === undefined || entry.isPrefixed || entry.filledBy === "defaultValue";
    if (value === undefined || replaces) value = when ? `if(${when}, ${own}${value ? `, ${value}` : ""})` : own;
    else value = `join(${quoteText(entry.separator!)}, ${value}, ${when ? `if(${when}, ${own})` : own})`;
    const cell = edited(without(cellIn(entry), OF_THE_TARGET), { load: setting.loads ? false : undefined });
    lowered.fields.set(entry.name, cell.inFile === false ? [] : [cellAs(name, entry, cell, setting)]);
  }
  const mayCancel = entries.every(({ keys }) => keys.failCancelsFieldOnly);
  const mayLack =
    mayCancel ||
    (typeOf(type) !== "text" && entries.some(({ cell, keys }) => cell.optional || keys.defaultValue === "@"));
  const inherited = declared
    ? {}
    : (Object.assign({}, ...entries.map(({ cell }) => only(cell, OF_THE_TARGET))) as SpecMapping);
  let field = edited(without(type, ["inFile"]), { ...inherited, value, optional: mayLack || type.optional });
  if (mayCancel && setting.loads) field = withLoad(field, { when: "value != null" });
  const result: NamedField = [target, storedBy(field, entries)];
  const { name } = declared ?? entries.at(-1)!;
  lowered.fields.set(name, [...(lowered.fields.get(name) ?? []), result]);
}
