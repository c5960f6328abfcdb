import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { quoteName } from "../../expression/syntax.js";
import { isMapping, overlaid, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { enclosed } from "../expression-text.js";
import { edited, fieldsOf, made, mapRecords, recordsOf, reworded, withItem, worded } from "../rewriting.js";
import { typeOf } from "../shorthands/field-types.js";
import type { Setting } from "./cells.js";
import type { Entry, Test } from "./entries.js";
import type { FIELD } from "./keys.js";

// The options that speak of the database, as `key` and `load`.

const TOTAL = /\b(sum|count)\(|\.(total|count)\b/;

const KEYED = ["inhibitAutocreate", "skipSubrecordsIfKeyNotFound", "skipIfRecordFound"] as const;

export function isKey({ keys, cell }: Entry): boolean {
  return Boolean(keys.useAsKeyToFindExisting || keys.exactMatchOnly || cell.key);
}

function anyHas(entries: readonly Entry[], option: keyof typeof FIELD.own): boolean {
  return entries.some(({ keys }) => keys[option] === true);
}

/** Whether the entries of a record speak of the database. */
export function asksForLoading(entries: Entry[]): boolean {
  return entries.some((entry) => {
    const { keys, cell, target, separator, isPrefixed } = entry;
    const extendsStored =
      separator !== undefined && !isPrefixed && entries.find((other) => other.target === target) === entry;
    const isLogged = keys.disableLogToNotes || keys.logSkippedRecordToFile || keys.specialLogFormat;
    return isKey(entry) || extendsStored || isLogged || cell.load || keys.preserveExistingData;
  });
}

/** A record with further columns, unless it declares them itself. */
export function withColumns(record: SpecMapping, columns: SpecMapping): SpecMapping {
  if (Object.keys(columns).length === 0 || record.load === false) return record;
  const load = isMapping(record.load) ? record.load : made({}, placeOf(record));
  const added = made(columns, placeOf(record));
  return edited(record, {
    load: edited(load, { columns: isMapping(load.columns) ? overlaid(added, load.columns) : (load.columns ?? added) }),
  });
}

/** A field or a record with further keys under `load`. What it says there itself comes first. */
export function withLoad(node: SpecMapping, keys: SpecMapping, cause?: SourcePlace): SpecMapping {
  const own = isMapping(node.load) ? node.load : made({}, placeOf(node));
  const added = Object.entries(keys).filter(([key, value]) => value !== undefined && own[key] === undefined);
  return added.length === 0 || node.load === false
    ? node
    : edited(node, { load: edited(own, Object.fromEntries(added), cause) });
}

/** A field of the record with what its entries say about storing it. `asNote` stores it as a line of notes. */
export function storedBy(field: SpecMapping, entries: Entry[], asNote?: SpecMapping): SpecMapping {
  const isExact = anyHas(entries, "exactMatchOnly") || typeOf(field) !== "text";
  const findsRecord = anyHas(entries, "exactMatchOnly") || anyHas(entries, "useAsKeyToFindExisting");
  const key = findsRecord ? (isExact ? "exact" : "prefix") : undefined;
  // A default or a second entry that does not append replaces what is stored.
  const appends = entries.every(({ replaces }) => !replaces);
  if (appends && (key ?? field.key)) {
    const message = "a key finds its record as it is; `appendToExistingData` can only put a `defaultValue` before it";
    entries[0]!.keys.refuse("appendToExistingData", "CONFLICT", message);
    return field;
  }
  const own = isMapping(field.load) ? field.load : {};
  const merges = own.merge !== undefined || asNote !== undefined;
  const placeOfOption = (option: keyof typeof FIELD.own): SourcePlace | undefined =>
    entries.find(({ keys }) => keys[option])?.keys.at(option);
  let stored = edited(
    field,
    { key: field.key ?? key },
    placeOfOption("exactMatchOnly") ?? placeOfOption("useAsKeyToFindExisting"),
  );
  stored = withLoad(
    stored,
    { preserve: (anyHas(entries, "preserveExistingData") && !stored.key) || undefined },
    placeOfOption("preserveExistingData"),
  );
  stored = withLoad(
    stored,
    { log: anyHas(entries, "disableLogToNotes") ? false : undefined },
    placeOfOption("disableLogToNotes"),
  );
  const appended = merges ? {} : { append: appends ? entries[0]!.separator || true : undefined };
  const noted = own.merge === undefined && own.append === undefined ? asNote : undefined;
  return withLoad(stored, { ...appended, ...noted }, placeOfOption("appendToExistingData"));
}

/** A record with what its entries say about finding and skipping it. `conditions` need the database. */
export function loadedBy(
  record: SpecMapping,
  entries: Entry[],
  conditions: Test[],
  { loads, options }: Setting,
): SpecMapping {
  for (const { keys } of entries.some(isKey) ? [] : entries)
    for (const key of KEYED.filter((each) => keys[each]))
      keys.refuse(key, "MISSING_KEY", `\`${key}\` needs a field with \`useAsKeyToFindExisting\` or \`exactMatchOnly\``);
  // Its entries are all passed over, so it has nothing to store.
  if (loads && record.load === undefined && entries.every(({ target }) => target === undefined))
    return edited(record, { load: false });
  const loaded = withLoad(record, {
    ifMissing: anyHas(entries, "inhibitAutocreate") ? "skip" : undefined,
    ifFound: anyHas(entries, "skipIfRecordFound") ? "skip" : undefined,
    logSkipped: anyHas(entries, "logSkippedRecordToFile") || undefined,
  });
  if (conditions.length === 0 || loaded.load === false) return loaded;
  const load = isMapping(loaded.load) ? loaded.load : made({}, placeOf(record));
  const all = conditions.map(({ code }) => code).join(" and ");
  const place = worded(placeOf(record), { expression: conditions.map(({ words }) => words).join(" and ") });
  if (options.direction !== "export") return edited(loaded, { load: withItem(load, "keepIf", all, place) });
  return edited(loaded, {
    load: edited(load, { exportIf: load.exportIf === undefined ? all : `(${String(load.exportIf)}) and ${all}` }),
  });
}

/** A record that is kept only if these tests hold, besides its own `keepIf`. */
export function keptIf(record: SpecMapping, tests: Test[], cause: SourcePlace, diagnostics: Diagnostics): SpecMapping {
  if (tests.length === 0) return record;
  const place = placeOf(record, "keepIf");
  const own = (record.keepIf === undefined ? [] : [String(record.keepIf)]).map((source) => ({
    code: enclosed(source, place, diagnostics),
    words: `(${place.wording?.expression ?? source})`,
  }));
  const all = [...own, ...tests];
  const kept = edited(record, { keepIf: all.map(({ code }) => code).join(" and ") }, cause);
  return reworded(kept, "keepIf", { expression: all.map(({ words }) => words).join(" and ") });
}

/** Whether a record states totals of others, and so belongs to none of them. */
function isTrailer(record: SpecMapping): boolean {
  const fields = fieldsOf(record).map(([, field]) => field);
  return fields.some(({ equals }) => TOTAL.test(String(equals))) && fields.every(({ repeat }) => repeat === undefined);
}

/**
 * The record types after one that skips its subrecords belong to it, unless they name another owner. Those that stand
 * under their owner are dropped with it, as they would otherwise seem to be the previous one's.
 */
export function withSubrecords(
  spec: SpecMapping,
  skipping: ReadonlySet<string>,
  diagnostics: Diagnostics,
): SpecMapping {
  let latest: string | undefined;
  const dropping = new Set<string>();
  return mapRecords(spec, (given, name) => {
    const { owner: stated, by } = isMapping(given.load) ? given.load : ({} as SpecMapping);
    const owner = stated ?? (skipping.has(name) || isTrailer(given) ? undefined : latest);
    if (skipping.has(name)) latest = name;
    let record = skipping.has(String(owner)) ? withLoad(given, { owner, ifOwnerMissing: "skip" }) : given;
    if (by === undefined && dropping.has(String(owner)) && given.load !== false) {
      const test = { code: `not dropped(${quoteName(String(owner))})`, words: `"its ${String(owner)} is kept"` };
      record = keptIf(record, [test], placeOf(record), diagnostics);
    }
    if (record.keepIf !== undefined) dropping.add(name);
    return record;
  });
}

/** A record that has fields for the key of another, as `field: debtor.account`, finds that one as its owner. */
export function withRelatedOwners(spec: SpecMapping): SpecMapping {
  const keys = recordsOf(spec).map(([owner, record]) => ({
    owner,
    by: fieldsOf(record).flatMap(([name, { key }]) => (key ? `${owner}.${name}` : [])),
  }));
  return mapRecords(spec, (record, name) => {
    const names = fieldsOf(record).map(([each]) => each);
    const related = keys.find(({ owner, by }) => owner !== name && by[0] && by.every((each) => names.includes(each)));
    const isStated = isMapping(record.load) && (record.load.owner ?? record.load.by) !== undefined;
    return related && !isStated ? withLoad(record, related) : record;
  });
}
