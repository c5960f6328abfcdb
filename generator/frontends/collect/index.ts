import type { Diagnostics } from "../../diagnostics.js";
import { checkKeys } from "../../model/schema/checked.js";
import { entriesOf, inheritPlaces, isMapping, mapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import {
  checkOwn,
  edited,
  enclosed,
  fieldsOf,
  made,
  mapFields,
  mapRecords,
  type NamedField,
  recordsOf,
  without,
} from "../rewriting.js";
import { respelled } from "../vendor-keys.js";
import { checkAccumulators, isDelimited, type Setting } from "./cells.js";
import { Codes, isStored } from "./codes.js";
import { type Entry, entryOf } from "./entries.js";
import { exportTarget } from "./exporting.js";
import { importTarget } from "./importing.js";
import { FORMAT, IDENTIFIER_KEYS, RECORD } from "./keys.js";
import { asksForLoading, loadedBy, withColumns, withSubrecords } from "./loading.js";
import { type Lowered, skipped } from "./targets.js";

function identifiersOf(record: SpecMapping, { format, diagnostics }: Setting): NamedField[] {
  const given = record.identifier;
  if (given === undefined) return [];
  return [given].flat().map((item: unknown, at): NamedField => {
    const place = Array.isArray(given) ? placeOf(given, at) : placeOf(record, "identifier");
    const keys = checkKeys(IDENTIFIER_KEYS, isMapping(item) ? item : made({ text: item }, place), place, diagnostics);
    const isCsv = isDelimited(format);
    if (keys.node.text === undefined) keys.refuse(undefined, "MISSING_KEY", "an identifier needs `text`");
    if (isCsv && (at > 0 || keys.offset !== undefined))
      keys.refuse(undefined, "CONFLICT", "in a CSV file the identifier is the first cell");
    const start = isCsv ? undefined : (keys.offset ?? 0) + 1;
    return [
      at > 0 ? `identifier ${at + 1}` : "identifier",
      made({ identifies: keys.text ?? "?", start, hidden: true }, place),
    ];
  });
}

/** The fields of a record or a group, and the conditions that their entries put on the record. */
function lowerFields(holder: SpecMapping, entries: Entry[], setting: Setting): [SpecMapping, Lowered] {
  const lowered: Lowered = { fields: new Map(), tests: [], columns: {} };
  const lowerTarget = setting.options.direction === "export" ? exportTarget : importTarget;
  for (const entry of entries) {
    const same = entries.filter(({ target }) => target === entry.target);
    if (entry.target === undefined) skipped(entry, setting, lowered);
    else if (entry === same[0]) lowerTarget(entry.target, same, setting, lowered);
  }
  return [mapFields(holder, setting.diagnostics, (name) => lowered.fields.get(name) ?? []), lowered];
}

function entriesIn(holder: SpecMapping, record: SpecMapping, setting: Setting): Entry[] {
  return fieldsOf(holder).map(([name, field]) => {
    const entry = entryOf(name, field, record, setting);
    const [cell, { tests }] = lowerFields(entry.cell, entriesIn(entry.cell, record, setting), setting);
    if (tests.length > 0)
      entry.keys.refuse(undefined, "UNSUPPORTED", "a test inside a group needs `failCancelsFieldOnly`");
    return { ...entry, cell };
  });
}

function lowerRecord(given: SpecMapping, entries: Entry[], setting: Setting): SpecMapping {
  const [record, { tests, columns }] = lowerFields(
    setting.codes.within(without(given, ["identifier"]), given),
    entries,
    setting,
  );
  const own =
    record.keepIf === undefined
      ? []
      : [enclosed(String(record.keepIf), placeOf(record, "keepIf"), setting.diagnostics)];
  const local = tests.filter((test) => !isStored(test));
  const identifiers = identifiersOf(given, setting);
  const fields = isMapping(record.fields)
    ? mapping([...identifiers, ...entriesOf(record.fields)], placeOf(record.fields))
    : record.fields;
  for (const [name, field] of identifiers.filter(([each]) => Object.hasOwn(record.fields ?? {}, each)))
    setting.diagnostics.error(placeOf(field), "CONFLICT", `"${name}" is there already`);
  const keepIf = local.length > 0 ? [...own, ...local].join(" and ") : record.keepIf;
  const tested = entries.find(({ comparison, keys }) => comparison ?? keys.mustBeFilled);
  return loadedBy(
    withColumns(edited(record, { fields, keepIf }, tested?.keys.at()), columns),
    entries,
    tests.filter(isStored),
    setting,
  );
}

/** `dialect: collect`. */
export function fromCollect(spec: SpecMapping, diagnostics: Diagnostics): SpecMapping {
  inheritPlaces(spec, placeOf(spec));
  const given = respelled(spec, FORMAT, diagnostics);
  const options = checkOwn(FORMAT.own, given, diagnostics);
  checkAccumulators(options, diagnostics);
  const bare = without(given, [...Object.keys(FORMAT.own), "fieldSets"]);
  const format = isMapping(bare.records) ? mapRecords(bare, (record) => respelled(record, RECORD, diagnostics)) : bare;
  const codes = new Codes(format, options.codes, diagnostics);
  const records = recordsOf(format);
  const setting: Setting = { format, options, codes, loads: false, diagnostics };
  const entries = new Map(records.map(([name, record]) => [name, entriesIn(record, record, setting)]));

  setting.loads =
    [format, ...records.map(([, record]) => record)].some(({ load }) => load) ||
    Object.values(options.codes ?? {}).some((source) => isStored(String(source))) ||
    [...entries.values()].some(asksForLoading);
  const outer = isMapping(format.records) ? codes.within(format, {}) : format;
  const lowered = mapRecords(outer, (record, name) => lowerRecord(record, entries.get(name)!, setting));
  const skipping = [...entries].filter(([, own]) => own.some(({ keys }) => keys.skipSubrecordsIfKeyNotFound));
  const { parameters = made({}, placeOf(format)) } = format;
  return edited(withSubrecords(lowered, new Set(skipping.map(([name]) => name))), {
    // A map names only what it wants of a file.
    tail: format.tail ?? "ignore",
    unknownRecords:
      format.unknownRecords ?? (records.some(([, record]) => record.identifier !== undefined) ? "skip" : undefined),
    parameters:
      isMapping(parameters) && Object.keys(codes.parameters).length > 0
        ? edited(parameters, codes.parameters)
        : format.parameters,
  });
}
