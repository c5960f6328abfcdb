import { substitution } from "../../../runtime/values/text.js";
import { entriesOf, isMapping, mapping, placeOf, type SpecEntry, type SpecMapping } from "../../model/spec-tree.js";
import type { FormatKeys } from "./keys.js";

// Substitution tables, and what they and the formats of text make of text that the spec itself holds.

/** A table that has the other case of each letter too, after the letters that it names, which reading prefers. */
export function forBothCases(table: SpecMapping): SpecMapping {
  const entries = entriesOf(table);
  const taken = entries.map(([, external]) => String(external));
  const others = entries.flatMap(([local, external, places]): SpecEntry[] => {
    const other = local === local.toUpperCase() ? local.toLowerCase() : local.toUpperCase();
    if (other.length !== local.length || Object.hasOwn(table, other)) return [];
    // The capital of a letter that is spelled out, as in ae, is spelled in capitals.
    const capitals = String(external).replace(/[a-z]/g, (letter) => letter.toUpperCase());
    return [[other, other === local.toUpperCase() && !taken.includes(capitals) ? capitals : external, places]];
  });
  return mapping([...entries, ...others], placeOf(table));
}

export function pairsOf(format: SpecMapping): [local: string, external: string][] {
  return [format.transliterations, format.substitutions]
    .filter(isMapping)
    .flatMap(entriesOf)
    .map(([local, external]) => [local, String(external)]);
}

/** Text of the spec as it is printed. The model leaves constants and listed values alone. */
export function printedText(
  given: string,
  formats: readonly string[],
  substitutes: boolean,
  { options, format }: { options: FormatKeys; format: SpecMapping },
): string {
  let text = formats.includes("#REMOVEBLANKS") ? given.replaceAll(" ", "") : given;
  if (formats.includes("#UPPERCASE") || options.capitalLettersOnly) text = text.toUpperCase();
  const pairs = pairsOf(format);
  return substitutes && pairs.length > 0 ? substitution(pairs)(text) : text;
}
