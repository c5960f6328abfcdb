import type { Diagnostics } from "../diagnostics.js";
import type { Keys } from "../model/schema/checked.js";
import { entriesOf, mapping, placeOf, type SpecEntry, type SpecMapping } from "../model/spec-tree.js";
import { suggestion } from "../suggest.js";
import { keyword, worded } from "./rewriting.js";

/** The keys that a dialect takes on a format, a record or a field. */
export interface Vocabulary {
  core: Keys;
  own: Keys;
  /** The product's names for core keys. */
  aliases: Record<string, string>;
}

/** A label without what a form adds to it, so that `Min. Length` is `minLength`. */
export function folded(label: string): string {
  return label.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

/** A mapping with each key in its one spelling. Unknown keys are reported and left out. */
export function respelled(
  node: SpecMapping,
  { core, own, aliases }: Vocabulary,
  diagnostics: Diagnostics,
): SpecMapping {
  const known = Object.keys({ ...core, ...own, ...aliases });
  const spellings = new Map(known.map((key) => [folded(key), aliases[key] ?? key]));
  const entries = new Map<string, SpecEntry>();
  for (const [given, value, places] of entriesOf(node)) {
    const key = spellings.get(folded(given));
    const place = placeOf(node, given, "key");
    if (key === undefined) diagnostics.error(place, "UNKNOWN_KEY", `unknown key "${given}"${suggestion(given, known)}`);
    else if (entries.has(key)) diagnostics.error(place, "CONFLICT", `"${given}" says \`${key}\` a second time`);
    else {
      const own = places && { key: worded(places.key, { key: given }), value: worded(places.value, { key: given }) };
      entries.set(key, [key, /^(layout|align)$/.test(key) ? keyword(value) : value, own]);
    }
  }
  return mapping(entries.values(), placeOf(node));
}
