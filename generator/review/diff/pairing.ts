import { columnsOf, labelOf } from "../../model/fields/descriptions.js";
import { childrenOf, type Field } from "../../model/field.js";
import { lookAlike } from "../../model/file/record-lengths.js";
import type { Format, RecordType } from "../../model/format.js";

// Finds which record or field of the new spec is which of the old.

export interface Pairing<Item> {
  /** In the new order. */
  pairs: [old: Item, now: Item][];
  removed: Item[];
  added: Item[];
}

export interface Versions {
  old: Format;
  now: Format;
}

/** Pairs by name, and then what is left by each test of a rename in turn. */
function pair<Item extends { name: string }>(
  olds: readonly Item[],
  nows: readonly Item[],
  ...renameTests: ((old: Item, now: Item) => boolean)[]
): Pairing<Item> {
  const byName = new Map(olds.map((old) => [old.name, old]));
  const kept = new Set(nows.map(({ name }) => name));
  const removed = olds.filter(({ name }) => !kept.has(name));
  for (const isRenamed of renameTests) {
    for (const now of nows.filter(({ name }) => !byName.has(name))) {
      const at = removed.findIndex((old) => isRenamed(old, now));
      if (at >= 0) byName.set(now.name, removed.splice(at, 1)[0]!);
    }
  }
  const pairs = nows.filter(({ name }) => byName.has(name)).map((now): [Item, Item] => [byName.get(now.name)!, now]);
  return { pairs, removed, added: nows.filter(({ name }) => !byName.has(name)) };
}

export function pairRecords({ old, now }: Versions): Pairing<RecordType> {
  return pair(
    old.records,
    now.records,
    (one, other) => lookAlike(one, other) || (!old.typed && now.records.length === 1),
  );
}

/** Fillers are left out: their names mean nothing, and their room shows in the places of the other fields. */
export function pairFields(olds: readonly Field[], nows: readonly Field[], versions: Versions): Pairing<Field> {
  const placeOf = (field: Field, siblings: readonly Field[], { layout }: Format): string => {
    const columns = columnsOf(field);
    const place = labelOf(field, layout) ?? [field.line, columns, columns.first ?? siblings.indexOf(field)];
    return JSON.stringify([field.stored, field.stored ? place : field.value?.source]);
  };
  const named = (fields: readonly Field[]): Field[] => fields.filter(({ content }) => content.kind !== "filler");
  const isInPlace = (old: Field, now: Field): boolean =>
    placeOf(old, olds, versions.old) === placeOf(now, nows, versions.now);
  return pair(
    named(olds),
    named(nows),
    (old, now) => old.content.kind === now.content.kind && isInPlace(old, now),
    (old, now) => old.stored && now.stored && isInPlace(old, now),
  );
}

/** The new names of what was renamed, by the old. */
export function renamesOf(versions: Versions): Map<string, string> {
  const within = (olds: readonly Field[], nows: readonly Field[]): [string, string][] =>
    pairFields(olds, nows, versions).pairs.flatMap(([old, now]) => [
      [old.name, now.name] satisfies [string, string],
      ...within(childrenOf(old), childrenOf(now)),
    ]);
  const names = pairRecords(versions).pairs.flatMap(([old, now]) => [
    [old.name, now.name] satisfies [string, string],
    ...within(old.fields, now.fields),
  ]);
  return new Map(names.filter(([old, now]) => old !== now));
}
