import { quoteName, quoteText } from "../../expression/syntax.js";
import { entriesOf, isMapping, mapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { edited, type NamedField, only, without, worded } from "../rewriting.js";
import { typeOf } from "../shorthands/field-types.js";
import { placesOf, type Setting } from "./cells.js";
import { isStored } from "./codes.js";
import { dataName, type Entry, expressionOf, needsParser, testOf, wordsOf } from "./entries.js";
import { isKey, storedBy, withLoad } from "./loading.js";
import { type Note, noteOf, selfDated, stampOf } from "./notes.js";
import { restored } from "./export-values.js";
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

/** A line of notes after its date and time. */
const UNSTAMPED = /^(?:\d{4}-\d\d-\d\d)?[T ]?(?:\d\d:\d\d:\d\d)? ?([^]*)$/;

function cellIn({ cell, keys }: Entry): SpecMapping {
  return keys.scanFor ? edited(cell, { scan: keys.scanFor }, keys.at("scanFor")) : cell;
}

function typeOfTarget(entries: Entry[], { format }: Setting): SpecMapping {
  const [first] = entries as [Entry];
  if (entries.some(({ separator }) => separator !== undefined)) return only(first.cell, []);
  if (first.filledBy) return filledType(first);
  const scale = Math.max(...entries.map(({ cell }) => placesOf(cell, format)));
  return edited(only(first.cell, [...TYPE_KEYS, "format"]), typeOf(first.cell) === "decimal" ? { scale } : {});
}

/** What an entry loads, given an expression for its data. */
function loadedValue(entry: Entry, data: string, type: SpecMapping, setting: Setting): string {
  if (entry.filledBy) return expressionOf(entry, entry.filledBy, type, setting);
  if (entry.isPrefixed) return `concat(${expressionOf(entry, "defaultValue", {}, setting)}, ${data})`;
  return typeOf(type) === "text" && typeOf(entry.cell) !== "text" ? `text(${data})` : data;
}

/** The entries that load one field, and what they have in common. */
interface Target {
  name: string;
  entries: Entry[];
  type: SpecMapping;
  note: Note | undefined;
  /** What `export` gives to each entry. */
  exported: Map<Entry, string>;
}

/** What an entry loads; null where its test cancels it. */
function ownValue(entry: Entry, type: SpecMapping, setting: Setting): [value: string, when: string | undefined] {
  const data = quoteName(dataName(entry));
  const when = entry.keys.failCancelsFieldOnly ? testOf(entry, data, setting) : undefined;
  return [loadedValue(entry, data, type, setting), when];
}

/** What entries make of a field, one after the other. */
function combinedValue(entries: Entry[], { type, note }: Target, setting: Setting): string {
  let value: string | undefined;
  for (const entry of entries) {
    const [own, when] = ownValue(entry, type, setting);
    if (value === undefined || (entry.replaces && !note))
      value = when ? `if(${when}, ${own}${value ? `, ${value}` : ""})` : own;
    else value = `join(${quoteText(entry.separator!)}, ${value}, ${when ? `if(${when}, ${own})` : own})`;
  }
  return value!;
}

/** The keys under `load` that make a line of notes of the entries. */
function asNote(target: Target, setting: Setting): SpecMapping | undefined {
  const { entries, note } = target;
  if (!note) return undefined;
  // The field itself has what only the parser can work out.
  const isParsed = entries.some((entry) => needsParser(entry, setting));
  if (!note.date) return selfDated(isParsed ? "value" : combinedValue(entries, target, setting), entries[0]!, setting);
  const merge = stampOf(note.date, note.time, (entry) => {
    const [own, when] = ownValue(entry, entry.cell, setting);
    return when ? `if(${when}, ${own})` : own;
  });
  const texts = entries.filter((entry) => entry !== note.date && entry !== note.time);
  return {
    merge,
    value: isParsed ? `extract(value, ${quoteText(UNSTAMPED.source)})` : combinedValue(texts, target, setting),
  };
}

/** An entry's own place in the file. */
function dataCell(entry: Entry, { note }: Target): SpecMapping {
  const { filledBy, comparison, keys } = entry;
  const cell = cellIn(entry);
  const isStamp = entry === note?.date || entry === note?.time;
  if (isStamp && !filledBy && !cell.required) return edited(cell, { optional: true });
  if (!filledBy || comparison || keys.mustBeFilled || cell.inFile === false) return cell;
  // Its data is overridden, so it need not be valid, nor be there at the end of a line.
  const isText = typeOf(cell) === "text" && !entry.isTrailing;
  const unread = without(cell, ["scan", "multiplyBy", "multiplyFirst", "required"]);
  return edited(unread, isText ? { default: cell.default ?? "" } : { invalid: "null" });
}

/** An entry's own data, beside the field that it loads. */
function besideTarget(entry: Entry, target: Target, setting: Setting): SpecMapping {
  const exported = target.exported.get(entry);
  const cell = without(dataCell(entry, target), OF_THE_TARGET);
  if (exported === undefined || (cell.equals ?? cell.value ?? cell.constant) !== undefined || cell.hidden)
    return edited(cell, { load: setting.loads ? false : undefined });
  return withLoad(cell, { column: false, export: exported });
}

/** Each entry is applied to the column by the loader, as only that knows the stored values which some need. */
function loadEach(target: Target, setting: Setting, lowered: Lowered): void {
  const { name: column, entries, type, note } = target;
  lowered.columns[column] = columnFor(type, setting);
  for (const entry of entries) {
    const name = note ? dataName(entry) : entries.length > 1 ? entry.name : column;
    const value = loadedValue(entry, "value", type, setting);
    const isLocal = entry.keys.failCancelsFieldOnly;
    const test = testOf(entry, isLocal ? "value" : quoteName(name), setting);
    if (test && !isLocal) lowered.tests.push({ code: test, words: wordsOf(entry) });
    const cell = dataCell(entry, target);
    const inFile = cell.inFile !== false;
    const placed = inFile ? cell : edited(cell, { inFile: undefined, value: "null", optional: true });
    const isGiven = inFile && lowered.storedUnder && (cell.equals ?? cell.constant) === undefined;
    const exported = { export: isGiven ? (target.exported.get(entry) ?? "null") : undefined };
    const load = { column, when: isLocal ? test : undefined, value: value === "value" ? undefined : value };
    const field = !note
      ? withLoad(storedBy(placed, [entry]), load)
      : entry === entries.at(-1)
        ? withLoad(storedBy(placed, entries, asNote(target, setting)), { column })
        : withLoad(placed, { column: false });
    lowered.fields.set(entry.name, [cellAs(name, entry, withLoad(field, exported), setting)]);
  }
}

/** To append to an amount looks like adding to it. */
function warnOfJoinedAmounts(entries: Entry[], { diagnostics }: Setting): void {
  const joined = entries.find(({ separator, isPrefixed }) => separator === "" && !isPrefixed);
  if (!joined || entries[0]!.isPrefixed || typeOf(entries[0]!.cell) !== "decimal") return;
  const message =
    "this joins texts and does not add amounts, so 1.00 and 2.00 give 1.002.00; `load.value` can add them";
  diagnostics.warning(joined.keys.at("appendToExistingData"), "CONFLICT", message);
}

/**
 * The entries that load one field, in order. Their own data stays in the record beside it, so that the record can be
 * written back.
 */
export function importTarget(name: string, all: Entry[], setting: Setting, lowered: Lowered): void {
  const [first] = all as [Entry];
  warnOfJoinedAmounts(all, setting);
  if (all.length === 1 && isPlain(first))
    return void lowered.fields.set(first.name, [plainField(first, cellIn(first), setting, lowered)]);
  const declared = declarationAmong(all);
  const entries = all.filter((entry) => entry !== declared);
  const type = declared?.cell ?? typeOfTarget(entries, setting);
  const note = noteOf(name, entries);
  const hasColumn = all.every(({ cell: { load } }) => (isMapping(load) ? load.column : load) !== false);
  const exported =
    lowered.storedUnder && hasColumn && !type.hidden
      ? restored(entries, lowered.storedUnder + quoteName(name), type, note, setting)
      : new Map<Entry, string>();
  const target: Target = { name, entries, type, note, exported };
  if (
    entries.some(
      (entry) => isStored(testOf(entry, "value", setting)) || isStored(loadedValue(entry, "value", type, setting)),
    )
  ) {
    if (declared) lowered.fields.set(declared.name, []);
    return loadEach(target, setting, lowered);
  }

  const value = combinedValue(entries, target, setting);
  let supply: string | undefined;
  for (const entry of entries) {
    const test = testOf(entry, quoteName(dataName(entry)), setting);
    if (test && !entry.keys.failCancelsFieldOnly) lowered.tests.push({ code: test, words: wordsOf(entry) });
    let cell = besideTarget(entry, target, setting);
    if (entry.isTrailing && entries.length === 1) {
      // As with a constant, the record has only the field, and writing puts that into the cell.
      cell = edited(cell, { hidden: true, load: undefined, supply: quoteName(name) });
      supply = value;
    }
    lowered.fields.set(entry.name, cell.inFile === false ? [] : [cellAs(dataName(entry), entry, cell, setting)]);
  }
  const mayCancel = entries.every(({ keys }) => keys.failCancelsFieldOnly);
  const mayLack =
    mayCancel ||
    (typeOf(type) !== "text" && entries.some(({ cell, keys }) => cell.optional || keys.defaultValue === "@"));
  const inherited = declared ? [] : entries.flatMap(({ cell }) => entriesOf(only(cell, OF_THE_TARGET)));
  const { name: last, keys, filledBy } = entries.at(-1)!;
  const words = entries.map((entry) => (entry.filledBy ? entry.keys[entry.filledBy] : entry.name)).join(", ");
  let field = mapping([...entriesOf(without(type, ["inFile"])), ...inherited], placeOf(type));
  field = edited(field, { value, supply }, worded(keys.at(filledBy ?? "field"), { expression: words }));
  field = edited(field, { optional: mayLack || type.optional });
  if (mayCancel && setting.loads && !entries.some(isKey)) field = withLoad(field, { when: "value != null" });
  const result: NamedField = [name, storedBy(field, entries, setting.loads ? asNote(target, setting) : undefined)];
  const holder = declared?.name ?? last;
  lowered.fields.set(holder, [...(lowered.fields.get(holder) ?? []), result]);
}
