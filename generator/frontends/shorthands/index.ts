import type { Diagnostics } from "../../diagnostics.js";
import { SHORTHAND_KEYS } from "../../model/schema/shorthands.js";
import { entriesOf, inheritPlaces, isMapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { checkOwn, mapFields, mapRecords, only, recordsOf, without } from "../rewriting.js";
import { lowerAccumulators } from "./accumulators.js";
import { lowerAlternatives } from "./alternatives.js";
import { lowerConversions } from "./conversions.js";
import { lowerSplitAmounts } from "./split-amounts.js";

const NAMES = Object.keys(SHORTHAND_KEYS);

function usesShorthands({ fields }: SpecMapping): boolean {
  return Object.values(isMapping(fields) ? fields : {}).some(
    (field) => isMapping(field) && (NAMES.some((key) => field[key] !== undefined) || usesShorthands(field)),
  );
}

function lowerFields(
  holder: SpecMapping,
  inGroup: boolean,
  format: SpecMapping,
  diagnostics: Diagnostics,
): SpecMapping {
  return mapFields(holder, diagnostics, (name, given) => {
    const keys = checkOwn(SHORTHAND_KEYS, given, diagnostics);
    for (const key of inGroup ? (["wholeOf", "centsOf", "accumulate"] as const) : [])
      if (keys[key]) keys.refuse(key, "UNSUPPORTED", `\`${key}\` goes on a field of the record, not of a group`);
    const field = lowerFields(without(given, NAMES), true, format, diagnostics);
    const subject = { name, field, keys, inGroup, format, diagnostics };
    return lowerConversions({ ...subject, field: lowerAlternatives(subject) });
  });
}

/** Says the shorthand keys of fields with the keys that the model knows. */
export function lowerShorthands(given: SpecMapping, diagnostics: Diagnostics): SpecMapping {
  inheritPlaces(given, placeOf(given));
  for (const defaults of Object.values(isMapping(given.defaults) ? given.defaults : {}).filter(isMapping)) {
    for (const [key] of entriesOf(only(defaults, NAMES)))
      diagnostics.error(placeOf(defaults, key, "key"), "CONFLICT", `\`${key}\` goes on a field, not in \`defaults\``);
  }
  if (!recordsOf(given).some(([, record]) => usesShorthands(record))) return given;
  const spec = lowerAccumulators(given, diagnostics);
  return mapRecords(spec, (record) =>
    lowerFields(lowerSplitAmounts(record, spec, diagnostics), false, spec, diagnostics),
  );
}
