import type { Diagnostics, SourcePlace, Wording } from "../diagnostics.js";
import { type Checked, checkKeys, type Keys } from "../model/schema/checked.js";
import {
  entriesOf,
  inheritPlaces,
  isMapping,
  mapping,
  placeOf,
  sequence,
  type SpecEntry,
  type SpecMapping,
} from "../model/spec-tree.js";

// How shorthands and dialects change a spec tree, so that a fault in what they made points at what the user wrote.

/** A mapping with keys set, or removed by `undefined`. Keys that are new stand where `cause` does. */
export function edited(node: SpecMapping, changes: SpecMapping, cause?: SourcePlace): SpecMapping {
  const entries = new Map(entriesOf(node).map((entry): [string, SpecEntry] => [entry[0], entry]));
  const place = cause ?? placeOf(node);
  for (const [key, value] of Object.entries(changes)) {
    const places = entries.get(key)?.[2] ?? { key: place, value: place };
    inheritPlaces(value, places.value);
    if (value === undefined) entries.delete(key);
    else entries.set(key, [key, value, places]);
  }
  return mapping(entries.values(), placeOf(node));
}

/** A place whose messages quote the user's key or expression, not the one that it is lowered to. */
export function worded(place: SourcePlace, wording: Wording): SourcePlace {
  return { ...place, wording: { ...place.wording, ...wording } };
}

/** A mapping in which an entry that it has already is `worded`. */
export function reworded(node: SpecMapping, key: string, wording: Wording): SpecMapping {
  const places = { key: worded(placeOf(node, key, "key"), wording), value: worded(placeOf(node, key), wording) };
  return mapping(
    entriesOf(node).map((entry): SpecEntry => (entry[0] === key ? [key, entry[1], places] : entry)),
    placeOf(node),
  );
}

/** A new mapping, all of which stands at one place. */
export function made(keys: SpecMapping, place: SourcePlace): SpecMapping {
  return edited(mapping([], place), keys);
}

export function only(node: SpecMapping, keys: readonly string[]): SpecMapping {
  return mapping(
    entriesOf(node).filter(([key]) => keys.includes(key)),
    placeOf(node),
  );
}

export function without(node: SpecMapping, keys: readonly string[]): SpecMapping {
  return mapping(
    entriesOf(node).filter(([key]) => !keys.includes(key)),
    placeOf(node),
  );
}

/** The value of a key that takes one of some words, which the model reads in any case. */
export function keyword(value: unknown): unknown {
  return typeof value === "string" ? value.toLowerCase() : value;
}

/**
 * Checks those keys of a mapping that `shape` has, and leaves the others to the model. What is put `at` one of them
 * goes by its name in messages.
 */
export function checkOwn<Shape extends Keys>(
  shape: Shape,
  node: SpecMapping,
  diagnostics: Diagnostics,
): Checked<Shape> {
  const keys = checkKeys(shape, only(node, Object.keys(shape)), placeOf(node), diagnostics);
  const at = (key?: string): SourcePlace => {
    const place = placeOf(keys.node, key);
    return key === undefined || keys.node[key] === undefined ? place : worded(place, { key, ...place.wording });
  };
  return { ...keys, at };
}

/** A field as a mapping, also where it is given by its type alone or by nothing. */
export function fieldMapping(fields: SpecMapping, name: string): SpecMapping | undefined {
  const given = fields[name];
  if (isMapping(given)) return given;
  return typeof given === "string" || given === null
    ? made({ type: given ?? undefined }, placeOf(fields, name))
    : undefined;
}

/** The field that holds what the file has, where the value in the record differs from that in more than spelling. */
export function storedName(name: string): string {
  return `${name} in file`;
}

export type NamedField = readonly [name: string, field: SpecMapping];

/** Replaces each field of a record or a group by any number of fields. */
export function mapFields(
  holder: SpecMapping,
  diagnostics: Diagnostics,
  change: (name: string, field: SpecMapping) => NamedField[],
): SpecMapping {
  const { fields } = holder;
  if (!isMapping(fields)) return holder;
  const names = new Set<string>();
  const entries = entriesOf(fields).flatMap(([name, given, places]): SpecEntry[] => {
    const field = fieldMapping(fields, name);
    const results = field ? change(name, field) : [[name, given] as const];
    for (const [other] of results) {
      if (names.has(other)) diagnostics.error(placeOf(fields, name, "key"), "CONFLICT", `"${other}" is there already`);
      names.add(other);
    }
    // The user knows nothing of a hidden field, so errors name the one that it serves.
    const serving = places && { ...places, key: worded(places.key, { field: name, ...places.key.wording }) };
    return results.map(([other, result]) => {
      const serves = other === storedName(name) && isMapping(result) && result.hidden === true;
      return [other, result, serves ? serving : places];
    });
  });
  return edited(holder, { fields: mapping(entries, placeOf(fields)) });
}

/** The record types by name. A spec with `fields` is its own only record, which expressions call `record`. */
export function recordsOf(spec: SpecMapping): [name: string, record: SpecMapping][] {
  if (!isMapping(spec.records)) return [["record", spec]];
  return entriesOf(spec.records).flatMap(([name, record]) => (isMapping(record) ? [[name, record] as const] : []));
}

/** The outermost fields of a record. */
export function fieldsOf({ fields }: SpecMapping): NamedField[] {
  if (!isMapping(fields)) return [];
  return entriesOf(fields).flatMap(([name]) => {
    const field = fieldMapping(fields, name);
    return field ? [[name, field] as const] : [];
  });
}

export function mapValues(node: SpecMapping, change: (value: unknown, key: string) => unknown): SpecMapping {
  return mapping(
    entriesOf(node).map(([key, value, places]) => [key, change(value, key), places]),
    placeOf(node),
  );
}

export function mapRecords(spec: SpecMapping, change: (record: SpecMapping, name: string) => SpecMapping): SpecMapping {
  if (!isMapping(spec.records)) return change(spec, "record");
  return edited(spec, {
    records: mapValues(spec.records, (record, name) => (isMapping(record) ? change(record, name) : record)),
  });
}

/** Adds to a key that takes one item or a list, such as `assert`. */
export function withItem(node: SpecMapping, key: string, item: unknown, place: SourcePlace): SpecMapping {
  const given = node[key];
  const earlier = Array.isArray(given)
    ? given.map((each: unknown, at) => [each, placeOf(given, at)] as const)
    : given === undefined
      ? []
      : [[given, placeOf(node, key)] as const];
  return edited(node, { [key]: sequence([...earlier, [item, place]], place) }, place);
}
