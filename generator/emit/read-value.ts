import { type Field, isValueNullable, isVerbatim } from "../model/field.js";
import { data, quote } from "./code.js";
import { conversionIn } from "./field-operands.js";
import { encodingCode } from "./framing.js";
import { measuredOnReading, withinCell } from "./lengths.js";
import { fillTest } from "./null-fill.js";
import { ruleValue } from "./rules.js";
import { readMapped } from "./prefixes.js";
import type { Scope } from "./scope.js";
import { type Span, spanCode } from "./types/conversion.js";
import { storedDigitsOf } from "./types/date.js";
import { conversionOf } from "./types/index.js";

function readConverted(scope: Scope, field: Field, span: Span): string {
  const { constant, content, read } = field;
  const conversion = conversionIn(scope, field);
  if (constant !== undefined) {
    const literal = conversion.literal(constant);
    const holds = isVerbatim(content)
      ? `isMarked(${spanCode(span)}, ${quote(constant.trim())})`
      : `${conversion.read(span)} === ${literal}`;
    const fault = `${span.from}, ${span.to}, ${quote(field.path)}, ${quote(`"${constant}"`)}`;
    const isRaw = "storage" in content && content.storage !== "display" && !storedDigitsOf(scope.module, field);
    const refusal = isRaw
      ? `failBytes(${span.row}, ${fault}, "INVALID_VALUE")`
      : `${span.row}.fail("INVALID_VALUE", ${fault})`;
    // The record was known by its identifier, so that is there.
    return field.identifies ? literal : `(${holds} ? ${literal} : ${refusal})`;
  }
  if (!read) return conversion.read(span);
  scope.current = scope.names.fresh(`stored ${field.name}`);
  const changed = ruleValue(scope, field, read, isValueNullable(field), content.kind !== "text");
  return `changing(${conversion.read(span)}, (${changed.includes(scope.current) ? scope.current : ""}) => ${changed})`;
}

/** Tests for the spellings that are not converted, each with its value. */
function exceptions(scope: Scope, field: Field, span: Span): [test: string, value: string][] {
  const { content, fallback, nullFill } = field;
  const { literal } = conversionOf(scope.module, field);
  const at = spanCode(span);
  const marked = (text: string): string => `isMarked(${at}, ${quote(text.trim())})`;
  const zeros = field.optional && (content.kind === "date" || content.kind === "datetime" || "date" in content);
  const blanks = [`${zeros ? "isZeroDate" : "isBlank"}(${at})`, ...(nullFill ? [fillTest(field, span)] : [])];
  const tests = field.special.map(([text, value]): [string, string] => [marked(text), literal(value)]);
  if (field.nullMarkers.length > 0) tests.push([field.nullMarkers.map(marked).join(" || "), "null"]);
  const readsBlankAsEmpty =
    content.kind === "text" &&
    !("form" in content) &&
    content.trim !== "none" &&
    content.trimChars === " " &&
    !content.values &&
    !content.minLength;
  if (fallback === "" && readsBlankAsEmpty && !nullFill && !field.read) return tests;
  if (field.optional || fallback !== undefined)
    tests.push([blanks.join(" || "), fallback === undefined ? "null" : literal(fallback)]);
  const [marker, blank] = tests.slice(-2);
  return marker?.[1] === "null" && blank?.[1] === "null"
    ? [...tests.slice(0, -2), [`${marker[0]} || ${blank[0]}`, "null"]]
    : tests;
}

/** The code that gives one value of a field, or one list, from its span. It is the same in every layout. */
export function readValue(scope: Scope, field: Field, located: Span): string {
  let span = located;
  const stored = storedDigitsOf(scope.module, field);
  const part = stored
    ? `digitsRow(${spanCode(span)}, ${stored}, ${quote(field.path)})`
    : field.encoding && `recoded(${spanCode(span)}, ${encodingCode(scope.module, field.encoding)})`;
  if (part) {
    const row = scope.bind(`${field.name} row`, part);
    span = { row, from: "0", to: `${row}.end` };
  }
  const one = field.separators ? { row: span.row, from: "from", to: "to" } : span;
  const text = `${one.row}.text(${one.from}, ${one.to}, ${quote(field.path)})`;
  const item = readMapped(scope.module, field, text, () =>
    measuredOnReading(scope.module, field, one, readConverted(scope, field, one)),
  );
  const value = field.separators
    ? `readList(${spanCode(span)}, ${data(field.separators)}, ${quote(field.path)}, (from, to) => ${item})`
    : item;
  return exceptions(scope, field, span).reduceRight(
    (otherwise, [test, result]) => `(${test} ? ${result} : ${otherwise})`,
    withinCell(field, span, value),
  );
}
