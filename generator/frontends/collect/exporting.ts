import { quoteName } from "../../expression/syntax.js";
import type { SpecMapping } from "../../model/spec-tree.js";
import { edited, type NamedField, only, storedName, without, worded } from "../rewriting.js";
import { typeOf } from "../shorthands/field-types.js";
import type { Setting } from "./cells.js";
import { isStored } from "./codes.js";
import { demandingAmount, type Entry, expressionOf, scanned, testOf, wordsOf } from "./entries.js";
import { withLoad } from "./loading.js";
import {
  cellAs,
  columnFor,
  declarationAmong,
  filledType,
  isPlain,
  type Lowered,
  PLACE_KEYS,
  plainField,
  TYPE_KEYS,
} from "./targets.js";

function cellOut(entry: Entry): SpecMapping {
  const { cell, keys } = entry;
  if (!keys.scanFor || entry.filledBy) return cell;
  if (typeOf(cell) !== "text")
    return keys.refuse("scanFor", "UNSUPPORTED", "on export, `scanFor` needs a text field") ?? cell;
  return edited(cell, { write: scanned(entry, "value") }, keys.at("scanFor"));
}

/** Undefined for an entry that just follows the one before it. */
function placeIn({ cell }: Entry): string | undefined {
  return (cell.start ?? cell.column) === undefined ? undefined : JSON.stringify([cell.line, cell.start, cell.column]);
}

function fillWords(entry: Entry): string {
  const test = wordsOf({ ...entry, name: entry.target! });
  return `the ${entry.filledBy} ${entry.keys[entry.filledBy!]}${test && ` where ${test}`}`;
}

/** The one field of entries that export their fill values to the same place. The last whose test holds wins. */
function filledField(target: string, entries: Entry[], setting: Setting, lowered: Lowered): SpecMapping {
  const [first] = entries as [Entry];
  const type = filledType(first);
  const valueFor = (data: string): string =>
    entries.reduce((otherwise, entry) => {
      const fill = expressionOf(entry, entry.filledBy!, type, setting);
      const when = entry.keys.failCancelsFieldOnly && testOf(entry, data, setting);
      return when ? `if(${when}, ${fill}, ${otherwise})` : fill;
    }, "null");
  for (const entry of entries.filter(({ keys }) => !keys.failCancelsFieldOnly)) {
    const test = testOf(entry, quoteName(target), setting);
    const code = isStored(test) ? testOf(entry, `stored.${quoteName(target)}`, setting) : test;
    if (code) lowered.tests.push({ code, words: wordsOf(entry) });
  }
  const cell = first.comparison ? only(first.cell, PLACE_KEYS) : first.cell;
  const value = valueFor(quoteName(target));
  if (isStored(value)) return withLoad(cell, { column: false, export: valueFor(`stored.${quoteName(target)}`) });
  return edited(
    entries.reduce((field, entry) => demandingAmount(field, entry, quoteName(target)), cell),
    { [first.comparison ? "equals" : "supply"]: value, load: setting.loads ? false : undefined },
    worded(first.keys.at(first.filledBy), { expression: entries.map(fillWords).join(", or ") }),
  );
}

/** A field that is only tested is not in the file, so an export from a database has to be told to fetch it. */
function fromItsColumn([name, field]: NamedField, setting: Setting, lowered: Lowered): NamedField {
  if (field.inFile !== false || !setting.loads) return [name, field];
  lowered.columns[name] = columnFor(field, setting);
  return [name, withLoad(field, { export: `stored.${quoteName(name)}` })];
}

/** The entries that export one field, or something that depends on it. */
export function exportTarget(target: string, all: Entry[], setting: Setting, lowered: Lowered): void {
  const appending = all.find(({ separator }) => separator !== undefined);
  if (appending) {
    for (const { name, cell } of all) lowered.fields.set(name, [[name, cell]]);
    return appending.keys.refuse(
      "appendToExistingData",
      "CONFLICT",
      "only an import appends; `parts` joins fields on export",
    );
  }
  const declared = declarationAmong(all);
  const holder = declared ?? all.find((entry) => isPlain(entry) && (!entry.filledBy || all.length === 1));
  const tested = all.find(({ comparison, keys }) => comparison ?? keys.mustBeFilled);
  const given = holder ?? tested;
  const mayLack = given?.cell.optional;

  for (const entry of all) {
    const name = entry.name === target && given ? storedName(target) : entry.name;
    const place = entry.filledBy && placeIn(entry);
    const sharing = place ? all.filter((other) => other.filledBy && placeIn(other) === place) : [entry];
    const fields: NamedField[] = [];
    if (!holder && entry === tested) {
      const input = only(entry.cell, [...TYPE_KEYS, "optional", "accumulate", "load"]);
      fields.push([target, edited(input, { inFile: false })]);
    }
    if (entry === holder) fields.push(plainField(entry, cellOut(entry), setting, lowered));
    else if (entry.filledBy && entry === sharing[0])
      fields.push(cellAs(name, entry, filledField(target, sharing, setting, lowered), setting));
    else if (!entry.filledBy) {
      const [, copy] = plainField({ ...entry, target: name, name }, without(cellOut(entry), ["key"]), setting, lowered);
      fields.push(
        cellAs(
          name,
          entry,
          edited(copy, {
            optional: copy.optional ?? (typeOf(copy) === "text" ? undefined : mayLack),
            supply: quoteName(target),
            load: setting.loads ? false : undefined,
          }),
          setting,
        ),
      );
    }
    lowered.fields.set(
      entry.name,
      fields.map((field) => fromItsColumn(field, setting, lowered)),
    );
  }
}
