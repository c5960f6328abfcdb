import { entriesOf, isMapping, mapping, placeOf, type SpecEntry, type SpecMapping } from "../model/spec-tree.js";

/** What the entries of a mapping are. Fields and declarations may be given by their type alone. */
type Entries = "keys" | "typed" | "sets" | "tokens";

function entriesUnder(key: string, outer: Entries): Entries {
  if (outer === "tokens") return outer;
  if (outer !== "keys") return outer === "sets" ? "typed" : "keys";
  return key === "fieldSets" ? "sets" : /^(fields|parameters|variables)$/.test(key) ? "typed" : "keys";
}

function merged(base: SpecMapping, changes: SpecMapping, kind: Entries): SpecMapping {
  const entries = new Map(entriesOf(base).map((entry): [string, SpecEntry] => [entry[0], entry]));
  for (const [key, value, places] of entriesOf(changes)) {
    const given = entries.get(key)?.[1];
    const old = kind === "typed" ? spelledOut(entries.get(key), value) : given;
    const isMerged = isMapping(old) && isMapping(value);
    if (value === null && given !== undefined) entries.delete(key);
    else entries.set(key, [key, isMerged ? merged(old, value, entriesUnder(key, kind)) : value, places]);
  }
  return mapping(entries.values(), placeOf(changes));
}

/** A field that is given by its type alone as `{ type }`, unless `change` says anew what it is. */
export function spelledOut(entry: SpecEntry | undefined, change: unknown): unknown {
  const [, field, places] = entry ?? [];
  const keepsType = isMapping(change) && !Object.keys(change).some((key) => /^(use|fields|contents.?type)$/i.test(key));
  return typeof field === "string" && keepsType ? mapping([["type", field, places]], places?.value) : field;
}

/** A spec on top of the one that it extends: mappings merge, `null` removes an entry, and anything else replaces. */
export function extended(base: SpecMapping, changes: SpecMapping): SpecMapping {
  const hasTokens = String(changes.dialect ?? base.dialect).toLowerCase() === "load-definition";
  return merged(base, changes, hasTokens ? "tokens" : "keys");
}
