import { quoteName } from "../../expression/syntax.js";
import { isMapping, overlaid, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { edited, made, mapRecords, withItem } from "../rewriting.js";
import { typeOf } from "../shorthands/context.js";
import type { Setting } from "./cells.js";
import { isCode } from "./codes.js";
import type { Entry } from "./entries.js";

// The options that speak of the database, as `key` and `load`.

const KEYED = ["inhibitAutocreate", "skipSubrecordsIfKeyNotFound", "skipIfRecordFound"] as const;

function isKey({ keys, cell }: Entry): boolean {
  return Boolean(keys.useAsKeyToFindExisting || keys.exactMatchOnly || cell.key);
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
export function withLoad(node: SpecMapping, keys: SpecMapping): SpecMapping {
  const own = isMapping(node.load) ? node.load : made({}, placeOf(node));
  const added = Object.entries(keys).filter(([key, value]) => value !== undefined && own[key] === undefined);
  return added.length === 0 || node.load === false
    ? node
    : edited(node, { load: edited(own, Object.fromEntries(added)) });
}

/** A field of the record with what its entries say about storing it. */
export function storedBy(field: SpecMapping, entries: Entry[]): SpecMapping {
  const any = (key: keyof Entry["keys"]): boolean => entries.some(({ keys }) => keys[key] === true);
  const isExact = any("exactMatchOnly") || typeOf(field) !== "text";
  const key = any("exactMatchOnly") || any("useAsKeyToFindExisting") ? (isExact ? "exact" : "prefix") : undefined;
  // A default or a second entry that does not append replaces what is stored.
  const appends = entries.every(
    ({ separator, isPrefixed, filledBy }) => separator !== undefined && !isPrefixed && filledBy !== "defaultValue",
  );
  return withLoad(edited(field, { key: field.key ?? key }), {
    preserve: any("preserveExistingData") || undefined,
    log: any("disableLogToNotes") ? false : undefined,
    append: appends ? entries[0]!.separator || true : undefined,
  });
}

/** A record with what its entries say about finding and skipping it. `conditions` need the database. */
export function loadedBy(
  record: SpecMapping,
  entries: Entry[],
  conditions: string[],
  { codes, options }: Setting,
): SpecMapping {
  const any = (key: keyof Entry["keys"]): true | undefined =>
    entries.some(({ keys }) => keys[key] === true) || undefined;
  for (const { keys } of entries.some(isKey) ? [] : entries)
    for (const key of KEYED.filter((each) => keys[each]))
      keys.refuse(key, "MISSING_KEY", `\`${key}\` needs a field with \`useAsKeyToFindExisting\` or \`exactMatchOnly\``);
  const { keys } = entries.find((entry) => entry.keys.specialLogFormat) ?? {};
  const items = keys?.specialLogFormat!.map((item) =>
    isCode(item)
      ? codes.resolve(item, record, keys.at("specialLogFormat"))
      : /^stored\./.test(item)
        ? item
        : quoteName(item),
  );
  if (keys?.node.specialLogFormat === true)
    keys.refuse(
      "specialLogFormat",
      "BAD_VALUE",
      "list the fields of the log line, as in [stored.file, stored.account, owing, stored.name]",
    );
  const loaded = withLoad(record, {
    ifMissing: any("inhibitAutocreate") && "skip",
    ifFound: any("skipIfRecordFound") && "skip",
    logSkipped: any("logSkippedRecordToFile"),
    skipLine: items && `concat(${items.join(', ",", ')})`,
  });
  if (conditions.length === 0 || loaded.load === false) return loaded;
  const load = isMapping(loaded.load) ? loaded.load : made({}, placeOf(record));
  const all = conditions.join(" and ");
  if (options.direction !== "export") return edited(loaded, { load: withItem(load, "keepIf", all, placeOf(record)) });
  return edited(loaded, {
    load: edited(load, { exportIf: load.exportIf === undefined ? all : `(${String(load.exportIf)}) and ${all}` }),
  });
}

/** The record types after one that skips its subrecords belong to it, unless they name another owner. */
export function withSubrecords(spec: SpecMapping, skipping: ReadonlySet<string>): SpecMapping {
  let latest: string | undefined;
  return mapRecords(spec, (record, name) => {
    const stated = isMapping(record.load) ? record.load.owner : undefined;
    const owner = stated ?? (skipping.has(name) ? undefined : latest);
    if (skipping.has(name)) latest = name;
    return skipping.has(String(owner)) ? withLoad(record, { owner, ifOwnerMissing: "skip" }) : record;
  });
}
