import type { Diagnostics } from "../../diagnostics.js";
import { quoteName } from "../../expression/syntax.js";
import { checkKeys } from "../../model/schema/checked.js";
import { entriesOf, inheritPlaces, isMapping, mapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import {
  checkOwn,
  edited,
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
import { FIELD, FORMAT, IDENTIFIER_KEYS, RECORD } from "./keys.js";
import { asksForLoading, keptIf, loadedBy, withColumns, withRelatedOwners, withSubrecords } from "./loading.js";
import { arranged } from "./shared-cells.js";
import { withSkipLine, withSkipLog } from "./skip-log.js";
import { type Lowered, skipped } from "./targets.js";
import { withNamedType } from "./typing.js";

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
function lowerFields(
  holder: SpecMapping,
  entries: Entry[],
  storedUnder: string | undefined,
  setting: Setting,
): [SpecMapping, Lowered] {
  const lowered: Lowered = { fields: new Map(), tests: [], storedUnder, columns: {} };
  const lowerTarget = setting.options.direction === "export" ? exportTarget : importTarget;
  for (const entry of entries) {
    const same = entries.filter(({ target }) => target === entry.target);
    if (entry.target === undefined) skipped(entry, setting, lowered);
    else if (entry === same[0]) lowerTarget(entry.target, same, setting, lowered);
  }
  return [mapFields(holder, setting.diagnostics, (name) => lowered.fields.get(name) ?? []), lowered];
}

function entriesIn(holder: SpecMapping, record: SpecMapping, setting: Setting): Entry[] {
  const nodes = fieldsOf(holder);
  const entries = nodes.map((node) => entryOf(node[0], withNamedType(node, nodes, record, setting), record, setting));
  return arranged(entries, setting);
}

/** An entry that is a group, with the entries in it lowered. */
function withGroupLowered(entry: Entry, outer: string | undefined, setting: Setting): Entry {
  const { name, cell: group, record, keys } = entry;
  if (group.fields === undefined) return entry;
  const hasColumns = outer && group.load !== false && !group.hidden && group.repeat === undefined;
  const storedUnder = hasColumns ? `${outer}${quoteName(entry.target ?? name)}.` : undefined;
  const entries = entriesIn(group, record, setting).map((each) => withGroupLowered(each, storedUnder, setting));
  const [cell, { tests }] = lowerFields(group, entries, storedUnder, setting);
  if (tests.length > 0) keys.refuse(undefined, "UNSUPPORTED", "a test inside a group needs `failCancelsFieldOnly`");
  return { ...entry, cell };
}

function withEntriesRespelled(holder: SpecMapping, diagnostics: Diagnostics): SpecMapping {
  return mapFields(holder, diagnostics, (name, field) => [
    [name, withEntriesRespelled(respelled(field, FIELD, diagnostics), diagnostics)],
  ]);
}

function lowerRecord(given: SpecMapping, own: Entry[], setting: Setting): SpecMapping {
  const storedUnder = setting.loads && given.load !== false ? "stored." : undefined;
  const entries = own.map((entry) => withGroupLowered(entry, storedUnder, setting));
  const [record, { tests, columns }] = lowerFields(
    setting.codes.within(without(given, ["identifier"]), given),
    entries,
    storedUnder,
    setting,
  );
  const local = tests.filter(({ code }) => !isStored(code));
  const identifiers = identifiersOf(given, setting);
  const fields = isMapping(record.fields)
    ? mapping([...identifiers, ...entriesOf(record.fields)], placeOf(record.fields))
    : record.fields;
  for (const [name, field] of identifiers.filter(([each]) => Object.hasOwn(record.fields ?? {}, each)))
    setting.diagnostics.error(placeOf(field), "CONFLICT", `"${name}" is there already`);
  const tested = entries.find(({ comparison, keys }) => comparison ?? keys.mustBeFilled);
  const kept = keptIf(edited(record, { fields }), local, tested?.keys.at() ?? placeOf(record), setting.diagnostics);
  return loadedBy(
    withSkipLine(withColumns(kept, columns), entries, setting),
    entries,
    tests.filter(({ code }) => isStored(code)),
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
  const format = mapRecords(bare, (record) =>
    withEntriesRespelled(record === bare ? record : respelled(record, RECORD, diagnostics), diagnostics),
  );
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
  const owned = withSubrecords(withRelatedOwners(lowered), new Set(skipping.map(([name]) => name)), diagnostics);
  const logs = [...entries.values()].flat().some(({ keys }) => keys.logSkippedRecordToFile || keys.specialLogFormat);
  const { parameters = made({}, placeOf(format)) } = format;
  return edited(logs ? withSkipLog(owned) : owned, {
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
