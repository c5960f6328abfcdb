import { entriesOf, isMapping, mapping, placeOf, type SpecEntry, type SpecMapping } from "../model/spec-tree.js";

/** A spec on top of the one that it extends: mappings merge, `null` removes an entry, and anything else replaces. */
export function extended(base: SpecMapping, changes: SpecMapping): SpecMapping {
  const entries = new Map(entriesOf(base).map((entry): [string, SpecEntry] => [entry[0], entry]));
  for (const [key, value, places] of entriesOf(changes)) {
    const old = entries.get(key)?.[1];
    if (value === null && old !== undefined) entries.delete(key);
    else entries.set(key, [key, isMapping(old) && isMapping(value) ? extended(old, value) : value, places]);
  }
  return mapping(entries.values(), placeOf(changes));
}
