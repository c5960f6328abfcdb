import { any, call, data, isLiteral, literal, named, NULL } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { type Field, isValueNullable, isVerbatim } from "../../model/field.js";
import { OWN_SPAN, type Span, spanCode } from "../conversions/conversion.js";
import { roomOf } from "../../model/fields/spellings.js";
import { paddedText } from "../../model/types/text.js";
import { storedDigitsOf } from "../conversions/date.js";
import { conversionOf } from "../conversions/index.js";
import { measuredOnReading } from "../conversions/lengths.js";
import { fillTest } from "../conversions/null-fill.js";
import { readMapped } from "../conversions/prefixes.js";
import { changedBy, conversionIn } from "../expressions/rule-values.js";
import { encodingCode } from "../framing/medium.js";
import type { Scope } from "../scope.js";
import { withRoundTrip } from "./round-trip.js";
import { warnedIfUnwritable } from "./unwritable.js";

function readConverted(scope: Scope, field: Field, span: Span): Code {
  const { constant, content, read, path } = field;
  const conversion = conversionIn(scope, field);
  if (constant !== undefined) {
    const value = conversion.literal(constant);
    // The record was known by its identifier, so that is there. XML knows it by its elements, and needs none.
    if (field.identifies && scope.format.layout.kind !== "xml") return value;
    const padded = paddedText(constant, roomOf(field) ?? 0, field.align, field.pad);
    const spellings = [...new Set([constant.trim(), padded.trim()])];
    const agrees = isVerbatim(content)
      ? any(spellings.map((text) => js`isMarked(${spanCode(span)}, ${text})`))
      : js`${conversion.read(span)} === ${value}`;
    const holds = field.identifies ? js`isBlank(${spanCode(span)}) || ${agrees}` : agrees;
    const fault = [span.from, span.to, path, `"${constant}"`];
    const isRaw = "storage" in content && content.storage !== "display" && !storedDigitsOf(scope.module, field);
    const refusal = isRaw
      ? js`failBytes(${span.row}, ${fault}, "INVALID_VALUE")`
      : js`${span.row}.fail("INVALID_VALUE", ${fault})`;
    return js`${holds} ? ${value} : ${refusal}`;
  }
  return read
    ? changedBy(scope, field, read, conversion.read(span), isValueNullable(field), content.kind !== "text")
    : conversion.read(span);
}

/** Tests for the spellings that are not converted, each with its value. */
function exceptions(scope: Scope, field: Field, span: Span): [test: Code, value: Code][] {
  const { content, fallback, nullFill } = field;
  const conversion = conversionOf(scope.module, field);
  const marked = (text: string): Code => js`isMarked(${spanCode(span)}, ${text.trim()})`;
  const zeros = field.optional && (content.kind === "date" || content.kind === "datetime" || "date" in content);
  const blanks = [call(zeros ? "isZeroDate" : "isBlank", spanCode(span)), ...(nullFill ? [fillTest(field, span)] : [])];
  const tests = field.special.map(([text, value]): [Code, Code] => [marked(text), conversion.literal(value)]);
  if (field.nullMarkers.length > 0) tests.push([any(field.nullMarkers.map(marked)), NULL]);
  const readsBlankAsEmpty =
    content.kind === "text" &&
    !("form" in content) &&
    content.trim !== "none" &&
    content.trimChars === " " &&
    !content.values &&
    !content.minLength;
  if (fallback === "" && readsBlankAsEmpty && !nullFill && !field.read) return tests;
  if (field.optional || fallback !== undefined)
    tests.push([any(blanks), fallback === undefined ? NULL : conversion.literal(fallback)]);
  const [marker, blank] = tests.slice(-2);
  return isLiteral(marker?.[1], null) && isLiteral(blank?.[1], null)
    ? [...tests.slice(0, -2), [any([marker![0], blank![0]]), NULL]]
    : tests;
}

/** One value or one list, from a span of plain text. `warned` adds warnings to what is not an exception. */
function readSpan(scope: Scope, field: Field, span: Span, warned = (value: Code): Code => value): Code {
  const { module } = scope;
  const { separators, path } = field;
  const one = separators ? { row: span.row, from: named("from"), to: named("to") } : span;
  const text = js`${one.row}.text(${one.from}, ${one.to}, ${path})`;
  const item = readMapped(module, field, text, () =>
    measuredOnReading(module, field, one, readConverted(scope, field, one)),
  );
  // The blanks that fill a width are no separators.
  const isPadded = roomOf(field) !== undefined && separators?.includes(" ");
  const from = field.align === "right" ? js`trimmedStart(${spanCode(span)})` : span.from;
  const list = isPadded ? { ...span, from, to: js`trimmedEnd(${spanCode({ ...span, from })})` } : span;
  const value = separators
    ? js`readList(${spanCode(list)}, ${data(separators)}, ${path}, (from, to) => ${item})`
    : item;
  return exceptions(scope, field, span).reduceRight(
    (otherwise, [test, result]) => js`${test} ? ${result} : ${otherwise}`,
    warned(value),
  );
}

/** The code that gives one value of a field, or one list, from its span. It is the same in every layout. */
export function readValue(scope: Scope, field: Field, located: Span): Code {
  const { module } = scope;
  const { encoding, path } = field;
  const stored = storedDigitsOf(module, field);
  const part = stored
    ? js`digitsRow(${spanCode(located)}, ${stored}, ${path})`
    : encoding && js`recoded(${spanCode(located)}, ${encodingCode(module, encoding)})`;
  const row = part && scope.bind(`${field.name} row`, part);
  const span = row ? { row, from: literal(0), to: js`${row}.end` } : located;
  const value = readSpan(scope, field, span, (plain) => warnedIfUnwritable(module, field, span, plain));
  return withRoundTrip(module, field, span.row, value, (within) => readSpan(within, field, OWN_SPAN));
}
