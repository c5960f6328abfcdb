import type { Diagnostics } from "../../diagnostics.js";
import { entriesOf, isMapping, overlaid, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { edited, fieldMapping, fieldsOf, mapValues, recordsOf } from "../rewriting.js";
import { maskedBy } from "./contents.js";
import { byVariable } from "./expressions.js";
import type { FormatKeys } from "./keys.js";
import { charactersOf, type ContentsType, contentsTypeOf, uncommented } from "./spellings.js";
import { forBothCases } from "./substitutions.js";
import { isLabelled } from "./wording.js";

// The options of the format as a whole.

/** A real number has no scale in Maconomy. */
const SCALES: Partial<Record<ContentsType, number>> = { amount: 2, decimal: 6 };

/** The declared types of the numbered variables, by their references. */
export function variableTypes({ variables }: SpecMapping): Map<string, ContentsType> {
  const entries = entriesOf(isMapping(variables) ? byVariable(variables) : {});
  return new Map(
    entries.map(([name, given]) => [
      name.replace(/^variable(?=\d)/, "#VARIABLE."),
      contentsTypeOf(isMapping(given) ? given.type : given) ?? "text",
    ]),
  );
}

function declarations(node: SpecMapping): SpecMapping {
  return mapValues(node, (given, name) => {
    const declaration = fieldMapping(node, name);
    const type = contentsTypeOf(declaration?.type);
    if (!declaration || !type) return given;
    return edited(declaration, {
      type: type === "amount" ? "decimal" : type,
      scale: declaration.scale ?? SCALES[type],
    });
  });
}

function variablesOf({ variables }: SpecMapping, diagnostics: Diagnostics): unknown {
  if (!isMapping(variables)) return variables;
  const named = byVariable(variables);
  if (named.variable0 !== undefined)
    diagnostics.error(
      placeOf(named, "variable0", "key"),
      "CONFLICT",
      "variable 0 is the current field, and is not declared",
    );
  return declarations(named);
}

function defaultsOf({ defaults }: SpecMapping, diagnostics: Diagnostics): unknown {
  if (!isMapping(defaults)) return defaults;
  return mapValues(defaults, (keys, type) =>
    (type === "date" || type === "time") && isMapping(keys) && keys.format ? maskedBy(keys, type, diagnostics) : keys,
  );
}

function framed(format: SpecMapping, diagnostics: Diagnostics): SpecMapping {
  const key = /^\d/.test(String(format.lineEnd)) && format.recordEnd === undefined ? "lineEnd" : "recordEnd";
  const recordEnd = charactersOf(format, key, format, diagnostics);
  const delimiter = format.delimiter === "" ? undefined : charactersOf(format, "delimiter", format, diagnostics);
  const unended = recordEnd === "" ? { recordEnd: undefined, lineEnd: "none" } : {};
  // Maconomy shows a Fixed Length for every format, and does not use it for one whose records are not fixed.
  const hasColumns = (format.layout ?? (delimiter === undefined ? "fixed" : "delimited")) === "fixed";
  const isUnused =
    isLabelled(format, "recordLength", "fixedLength") && (!hasColumns || Number(format.recordLength) === 0);
  const length = isUnused ? { recordLength: undefined } : {};
  return edited(format, { delimiter, [key]: undefined, recordEnd, ...unended, ...length }, placeOf(format, key));
}

function enclosers({ textEncloser, generalEncloser }: FormatKeys): SpecMapping {
  const textQuote = generalEncloser && textEncloser !== generalEncloser ? textEncloser : undefined;
  const quote = generalEncloser ?? textEncloser;
  return quote ? { quote, textQuote, enclose: generalEncloser ? "all" : "text" } : {};
}

export function lowerFormat(given: SpecMapping, options: FormatKeys, diagnostics: Diagnostics): SpecMapping {
  const { printControl, utf8CharacterSet, decimal } = options;
  if (decimal !== undefined && !/^(none|implied|\D?)$/i.test(decimal))
    options.refuse("decimal", "BAD_VALUE", "`decimal` must be one character, or none");
  const format = edited(given, { encoding: given.encoding ?? (utf8CharacterSet ? "utf-8" : undefined) });
  const table = (node: unknown): unknown =>
    isMapping(node)
      ? forBothCases(mapValues(node, (_, local) => charactersOf(node, local, format, diagnostics)))
      : node;
  const controls =
    printControl && mapValues(uncommented(printControl), (number) => String(number).replace(/^\d+$/, "#VARIABLE.$&"));
  const lowered = edited(framed(format, diagnostics), {
    defaults: defaultsOf(format, diagnostics),
    variables: variablesOf(format, diagnostics),
    parameters: isMapping(format.parameters) ? declarations(format.parameters) : format.parameters,
    substitutions: table(format.substitutions),
    transliterations: table(format.transliterations),
    controlList:
      controls && isMapping(format.controlList)
        ? overlaid(controls, format.controlList)
        : (format.controlList ?? controls),
  });
  const encloser = options.generalEncloser ? "generalEncloser" : "textEncloser";
  const hasCells = lowered.delimiter !== undefined || lowered.layout === "delimited";
  const floats = recordsOf(lowered).some(([, record]) => fieldsOf(record).some(([, { until }]) => until !== undefined));
  if (options[encloser] && !hasCells && !floats && lowered.layout !== "xml")
    diagnostics.warning(
      options.at(encloser),
      "CONFLICT",
      "fields of a fixed length are not enclosed; give a `fieldDelimiter`",
    );
  return edited(lowered, enclosers(options), options.at(encloser));
}
