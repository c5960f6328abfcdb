import type { Diagnostics } from "../diagnostics.js";
import { entriesOf, isMapping, mapping, placeOf, type SpecEntry, type SpecMapping } from "../model/spec-tree.js";
import { suggestion } from "../suggest.js";
import { extended, spelledOut } from "./extend.js";

/** Notes on a field's key which set it is from. Generated code that record types share is named after that. */
function fromSet([name, field, places]: SpecEntry, set: string): SpecEntry {
  const wording = { ...places?.key.wording, fieldSets: [set, ...(places?.key.wording?.fieldSets ?? [])] };
  return [name, field, places && { ...places, key: { ...places.key, wording } }];
}

/**
 * Puts the fields of a set in place of each `name: { use: set }`. A later entry with the name of one of those fields
 * changes it where it stands.
 */
export function expandFieldSets(spec: SpecMapping, diagnostics: Diagnostics): SpecMapping | undefined {
  const sets = isMapping(spec.fieldSets) ? spec.fieldSets : {};
  let count = 0;

  const expand = (fields: SpecMapping, using: string[]): SpecMapping => {
    const result = new Map<string, SpecEntry>();
    for (const [name, field, places] of entriesOf(fields)) {
      if (++count > diagnostics.limits.fields) {
        if (count === diagnostics.limits.fields + 1) diagnostics.exceeded(placeOf(fields), "fields", "fields");
      } else if (isMapping(field) && field.use !== undefined) {
        for (const entry of used(field, using)) {
          if (result.has(entry[0]))
            diagnostics.error(placeOf(field), "CONFLICT", `the field "${entry[0]}" is there already`);
          result.set(entry[0], entry);
        }
      } else {
        const [, , earlierPlaces] = result.get(name) ?? [];
        const own = within(field, using);
        const earlier = spelledOut(result.get(name), own);
        const entry: SpecEntry = [name, isMapping(earlier) && isMapping(own) ? extended(earlier, own) : own, places];
        result.set(name, (earlierPlaces?.key.wording?.fieldSets ?? []).reduceRight(fromSet, entry));
      }
    }
    return mapping(result.values(), placeOf(fields));
  };

  const used = (field: SpecMapping, using: string[]): SpecEntry[] => {
    const name = String(field.use);
    const set = Object.hasOwn(sets, name) ? sets[name] : undefined;
    const place = placeOf(field, "use");
    if (entriesOf(field).length > 1)
      diagnostics.error(place, "CONFLICT", "`use` stands alone; change a field of the set in a later entry");
    if (using.includes(name)) diagnostics.error(place, "CYCLE", `the field set "${name}" uses itself`);
    else if (isMapping(set)) return entriesOf(expand(set, [...using, name])).map((entry) => fromSet(entry, name));
    else diagnostics.error(place, "UNKNOWN_NAME", `no field set "${name}"${suggestion(name, Object.keys(sets))}`);
    return [];
  };

  const within = (holder: unknown, using: string[]): unknown =>
    isMapping(holder) && isMapping(holder.fields) ? { ...holder, fields: expand(holder.fields, using) } : holder;

  const { records } = spec;
  const expanded = {
    ...(within(spec, []) as SpecMapping),
    records: isMapping(records)
      ? mapping(
          entriesOf(records).map(([name, record, places]) => [name, within(record, []), places]),
          placeOf(records),
        )
      : records,
  };
  return count > diagnostics.limits.fields ? undefined : expanded;
}
