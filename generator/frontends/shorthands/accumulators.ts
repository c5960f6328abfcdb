import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { quoteName } from "../../expression/syntax.js";
import { SHORTHAND_KEYS } from "../../model/schema/shorthands.js";
import { isMapping, overlaid, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { mapExpressions, outsideQuotes } from "../expression-text.js";
import { edited, fieldsOf, made, mapFields, mapRecords, recordsOf } from "../rewriting.js";
import { isNumeric, typeOf } from "./field-types.js";

/** The terms that add up to the count and the total of one accumulator. */
interface Accumulator {
  count: string[];
  total: string[];
  place: SourcePlace;
}

function accumulatorsOf(spec: SpecMapping, diagnostics: Diagnostics): Map<string, Accumulator> {
  const accumulators = new Map<string, Accumulator>();
  const records = recordsOf(spec);
  for (const [recordName, record] of records) {
    for (const [fieldName, field] of fieldsOf(record)) {
      for (const name of SHORTHAND_KEYS.accumulate.safeParse(field.accumulate).data ?? []) {
        const place = placeOf(field, "accumulate");
        if (quoteName(name) !== name)
          diagnostics.error(place, "BAD_VALUE", "an accumulator's name is one word that starts with a letter");
        else if (records.some(([other]) => other === name))
          diagnostics.error(place, "CONFLICT", `"${name}" is a record type; give the accumulator another name`);
        else if ((field.repeat ?? field.separator ?? field.fields) !== undefined)
          diagnostics.error(place, "CONFLICT", "an accumulator takes single values; `sum` and `count` take lists");
        else {
          const accumulator = accumulators.get(name) ?? { count: [], total: [], place };
          accumulators.set(name, accumulator);
          const value = `${quoteName(recordName)}.${quoteName(fieldName)}`;
          const isThere = typeOf(field) === "text" ? `not blank(${value})` : `${value} != null`;
          accumulator.count.push(`count(${quoteName(recordName)} where ${isThere})`);
          if (isNumeric(field)) accumulator.total.push(`sum(${value})`);
        }
      }
    }
  }
  return accumulators;
}

/** Puts totals over records in place of `name.count` and `name.total`, and both on the control list. */
export function lowerAccumulators(spec: SpecMapping, diagnostics: Diagnostics): SpecMapping {
  const accumulators = accumulatorsOf(spec, diagnostics);
  if (accumulators.size === 0) return spec;
  const spelled = (source: string, place: SourcePlace): string =>
    outsideQuotes(source, (code) =>
      code.replace(
        /(?<![\p{L}\p{N}_$.])([\p{L}\p{N}_$]+)\.(count|total)(?![\p{L}\p{N}_$])/gu,
        (all, name: string, part: "count" | "total") => {
          const terms = accumulators.get(name)?.[part];
          if (terms?.length === 0)
            diagnostics.error(place, "TYPE_MISMATCH", `"${name}" takes no number, so it has no total`);
          return !terms ? all : terms.length > 1 ? `(${terms.join(" + ")})` : (terms[0] ?? "0");
        },
      ),
    );
  const within = (holder: SpecMapping): SpecMapping =>
    mapFields(mapExpressions(holder, spelled), diagnostics, (name, field) => [[name, within(field)]]);

  let figures = made({}, placeOf(spec));
  for (const [name, { total, place }] of accumulators) {
    const own = { [`${name} count`]: `${name}.count`, [`${name} total`]: total[0] && `${name}.total` };
    figures = edited(figures, own, place);
  }
  const { controlList = figures } = spec;
  const listed = edited(spec, { controlList: isMapping(controlList) ? overlaid(figures, controlList) : controlList });
  return mapRecords(isMapping(spec.records) ? mapExpressions(listed, spelled) : listed, within);
}
