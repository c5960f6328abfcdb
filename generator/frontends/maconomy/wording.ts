import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { entriesOf, isMapping, mapping, placeOf, sequence, type SpecMapping } from "../../model/spec-tree.js";
import { edited, mapFields, type NamedField, reworded, worded } from "../rewriting.js";
import { folded } from "../vendor-keys.js";

// Keeps the user's keys and expressions with what they are lowered to, for messages to quote.

/** Whether a key of ours was given under this label of Maconomy's. */
export function isLabelled(node: SpecMapping, key: string, label: string): boolean {
  return node[key] !== undefined && folded(placeOf(node, key).wording?.key ?? "") === folded(label);
}

function quoting(place: SourcePlace, lowered: unknown, given: unknown): SourcePlace {
  const isChanged = typeof given === "string" && lowered !== given;
  return isChanged ? worded(place, { expression: place.wording?.expression ?? given }) : place;
}

/** A tree whose expressions were changed, each remembering its text in `given`, which has the same shape. */
export function withSources<Node>(lowered: Node, given: unknown): Node {
  if (lowered === given) return lowered;
  if (Array.isArray(lowered) && Array.isArray(given)) {
    const items = lowered.map(
      (item: unknown, at) => [withSources(item, given[at]), quoting(placeOf(lowered, at), item, given[at])] as const,
    );
    return sequence(items, placeOf(lowered)) as Node;
  }
  if (!isMapping(lowered) || !isMapping(given)) return lowered;
  const entries = entriesOf(lowered).map(([key, value]) => {
    const places = { key: placeOf(lowered, key, "key"), value: quoting(placeOf(lowered, key), value, given[key]) };
    return [key, withSources(value, given[key]), places] as const;
  });
  return mapping(entries, placeOf(lowered)) as Node;
}

/** As `mapFields`. Errors name a field that is added after the one that it serves. */
export function mapUsersFields(
  holder: SpecMapping,
  diagnostics: Diagnostics,
  change: (name: string, field: SpecMapping) => NamedField[],
): SpecMapping {
  const served = new Map<string, string>();
  const result = mapFields(holder, diagnostics, (name, field) => {
    const fields = change(name, field);
    for (const [other] of fields) if (other !== name) served.set(other, name);
    return fields;
  });
  const fields = [...served].reduce(
    (node, [name, field]) => reworded(node, name, { field }),
    result.fields as SpecMapping,
  );
  return served.size > 0 ? edited(result, { fields }) : result;
}

/** A message of the model with Maconomy's names for variables, and for the length that a field lacks. */
export function inMaconomyWords(message: string): string {
  return message
    .replace(/"variable(\d+)"/g, "#VARIABLE.$1")
    .replace("needs a `width`, an `end` or an `until`", "needs a `fixedLength`, or the format a `fieldDelimiter`");
}
