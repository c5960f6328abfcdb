import { data, guarded, literal } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { allFields, type Field, isValueNullable, isVerbatim } from "../../model/field.js";
import { blankValue, isLeftBlank, needsText } from "../../model/fields/blanks.js";
import { mayLookBlank, takesAnyBytes } from "../../model/fields/null-fill.js";
import { markersOf, roomOf } from "../../model/fields/spellings.js";
import { maskWidth } from "../../model/types/date.js";
import { stripsWhiteSpace } from "../../model/types/text.js";
import { storedDigitsOf } from "../conversions/date.js";
import { conversionOf } from "../conversions/index.js";
import { measuredOnWriting } from "../conversions/lengths.js";
import { mixedFillCheck, reservedFill } from "../conversions/null-fill.js";
import { spellByPrefixes } from "../conversions/prefixes.js";
import { demandListed } from "../conversions/value-lists.js";
import { closed, SMALL } from "../expressions/operands.js";
import { conversionIn, ruleValue } from "../expressions/rule-values.js";
import { encodingCode } from "../framing/medium.js";
import type { Scope } from "../scope.js";
import { respelling } from "./respelling.js";
import { presence, type Source } from "./sources.js";

/** A value after its field's `write` rule. */
export function changed(scope: Scope, field: Field, source: Source): Source {
  if (!field.write) return source;
  scope.current = source.code;
  // The listed values of a number, and its special ones, are those that `read` gives.
  if (field.read && "style" in field.content && field.content.values)
    scope.emit(guarded(presence(source), block`${demandListed(scope.module, field, js`out`, source.code)};`));
  const nullable = source.nullable || isValueNullable(field);
  const value = ruleValue(scope, field, field.write, nullable);
  return {
    code: scope.bind(`stored ${field.name}`, source.nullable ? js`${source.code} === null ? null : ${value}` : value),
    taken: true,
    nullable,
    unchanged: field.read && source.code,
  };
}

/** What stands for null; undefined if that is nothing. */
function nullText({ nullMarkers, nullFill }: Field, width: number | undefined): string | undefined {
  return nullMarkers[0] ?? nullFill?.[0]?.repeat(width ?? (nullFill.startsWith(" ") ? 0 : 1));
}

function spellMapped(scope: Scope, field: Field, code: Code, taken: boolean, width: number | undefined): Code {
  const { prefixes, zeroFill } = field;
  if (prefixes.length > 0) return spellByPrefixes(scope.module, field, code, width);
  const minDigits = zeroFill && closed(scope.valueAs(zeroFill.expression, SMALL), literal(0));
  return conversionIn(scope, field, minDigits).spell(code, taken, width);
}

/** The text of a value that is there. It is the same in every layout. */
function valueText(
  scope: Scope,
  field: Field,
  { code, taken, unchanged = code }: Source,
  width: number | undefined,
): Code {
  const { content, constant, separators, special, path } = field;
  const conversion = conversionOf(scope.module, field);
  if (constant !== undefined && isVerbatim(content)) return literal(constant);
  const item = separators && scope.fresh("item");
  let text = item
    ? js`joinList(out, ${code}.map((${item}) => ${measuredOnWriting(scope.module, field, spellMapped(scope, field, item, false, undefined))}), ${data(separators)}, ${path})`
    : measuredOnWriting(scope.module, field, spellMapped(scope, field, code, taken, width));
  if (separators?.[0] === " " && (width ?? roomOf(field)) !== undefined) text = js`unpaddedList(out, ${text}, ${path})`;
  const markers = markersOf(field);
  const isStripped = scope.format.layout.kind === "xml" && content.kind === "text" && stripsWhiteSpace(content);
  if (markers.length > 0) text = js`refuseMarker(out, ${text}, ${data(markers)}, ${path}, ${isStripped || undefined})`;
  const spellings = new Map(special.toReversed().map(([spelling, value]) => [value, spelling]));
  return [...spellings].reduce(
    (otherwise, [value, spelling]) => js`${unchanged} === ${conversion.literal(value)} ? ${spelling} : ${otherwise}`,
    text,
  );
}

/** The text of a value that may be null. `finish` is applied to any but the empty text of a null. */
export function textOrNull(
  scope: Scope,
  field: Field,
  source: Source,
  width: number | undefined,
  finish: (text: Code, pad?: string) => Code = (text) => text,
): Code {
  const fill = reservedFill(field).trim();
  const least = field.nullFill?.includes(field.pad)
    ? undefined
    : (width ?? (field.extent.kind === "until" ? field.extent.padTo : undefined));
  const spelled = valueText(scope, field, source, width);
  const text = finish(
    fill && !takesAnyBytes(field.content) ? js`refuseFill(out, ${spelled}, ${fill}, ${field.path}, ${least})` : spelled,
  );
  const marker = nullText(field, width ?? roomOf(field));
  // Only blanks may fill what stands for null.
  const padTo = field.extent.kind === "until" && field.pad !== " " ? (field.extent.padTo ?? 0) : 0;
  const empty = lacksNull(scope, field) === "warning" ? js`doubtNull(out, ${field.path})` : literal(" ".repeat(padTo));
  const blank = field.tag !== undefined && !field.optional && field.extent.kind === "cell" ? finish(empty, " ") : empty;
  return source.nullable
    ? js`${presence(source)[0]} ? ${text} : ${marker === undefined ? blank : finish(literal(marker.padEnd(padTo)), " ")}`
    : text;
}

/** Whether a field, or a group around it, has columns that others may fill. */
function sharesColumns({ format }: Scope, field: Field): boolean {
  const shared = format.records
    .flatMap(({ fields }) => allFields(fields))
    .filter((each) => each.overlap ?? each.redefined);
  return allFields(shared).includes(field);
}

/** Under `invalid`, null is left blank. That is an error where it would be read as a number, and may get a warning. */
function lacksNull(scope: Scope, field: Field): "error" | "warning" | undefined {
  const { invalid, content, when, hidden, fallback } = field;
  if (invalid === "error" || isValueNullable(field) || hidden || sharesColumns(scope, field)) return undefined;
  if (mayLookBlank(content)) return when ? undefined : "error";
  if (field.supply) return undefined;
  const isWarnedOf = invalid === "warn" && needsText({ ...field, invalid: "error" }, true);
  return isWarnedOf || (blankValue(field) !== undefined && fallback === undefined) ? "warning" : undefined;
}

/** Statements that write a value into its columns. */
export function putValue(scope: Scope, field: Field, source: Source, at: Code, width: number): Statement[] {
  const { pad, encoding, extent, content, path } = field;
  // Blanks before a value would end it, if a blank does.
  const align = extent.kind === "width" && extent.until?.includes(" ") && pad === " " ? "left" : field.align;
  const conversion = conversionIn(scope, field);
  const stored = storedDigitsOf(scope.module, field);
  if (stored) {
    // Zero is no date, and so stands for null. It is a digit string and a time, though, whose null is left blank.
    const digit = /^\d/.exec(field.nullFill ?? "")?.[0];
    const filled = digit && "masks" in content ? digit.repeat(maskWidth(content.masks[0])!) : undefined;
    const nullMarkers = field.nullMarkers.length === 0 && filled ? [filled] : field.nullMarkers;
    const hasZero = "count" in content || (content.kind === "time" && nullMarkers.length === 0);
    const tests = hasZero ? presence(source) : [];
    const text = textOrNull(
      scope,
      "masks" in content ? { ...field, nullMarkers, nullFill: undefined } : field,
      tests.length > 0 ? { ...source, nullable: false } : source,
      undefined,
    );
    const digits = block`writeDigits(out, ${at}, ${width}, ${text}, ${stored}, ${path}); ${respelling(scope, field, at, width)};`;
    return tests.length > 0 && lacksNull(scope, field)
      ? block`if (${tests[0]}) ${digits}; else doubtNull(out, ${path});`
      : guarded(tests, digits);
  }
  const isRaw = "storage" in content && content.storage !== "display";
  const marks = extent.kind === "width" ? extent.until : undefined;
  const place = (text: Code, fill: string): Code => {
    if (encoding)
      return js`writeRecoded(out, ${at}, ${width}, ${encodingCode(scope.module, encoding)}, ${align}, ${fill}, ${path}, () => ${text})`;
    if (align === "left" && fill === " ") return js`writeText(out, ${at}, ${width}, ${text}, ${path})`;
    return js`place(out, ${at}, ${width}, ${text}, ${path}, ${align}, ${fill === " " ? undefined : fill})`;
  };

  const isPlain =
    !encoding &&
    !marks &&
    !field.characters &&
    !field.separators &&
    field.special.length + field.nullMarkers.length + field.prefixes.length === 0;
  const direct =
    isRaw || (isPlain && (field.constant === undefined || content.kind !== "text"))
      ? conversion.put(source.code, at, width, source.taken)
      : undefined;
  const fill = reservedFill(field);
  const spelled = (): Code => {
    const text = valueText(scope, field, source, marks && content.kind !== "text" ? undefined : width);
    const isPadded = encoding && !field.nullFill?.includes(pad) && !/16|32/.test(encoding.name);
    return fill && (encoding ?? marks)
      ? js`refuseFill(out, ${text}, ${fill}, ${path}, ${isPadded ? width : undefined})`
      : text;
  };
  const markers = isRaw ? markersOf(field).filter((marker) => marker !== "") : [];
  const present = block`
    ${direct ?? place(marks ? js`endedWithin(out, ${spelled()}, ${width}, ${data(marks)}, ${path})` : spelled(), pad)};
    ${fill && !isLeftBlank(field) && !encoding ? js`refuseFilled(out, ${at}, ${width}, ${fill}, ${path})` : undefined};
    ${mixedFillCheck(field, at, width)};
    ${markers.length > 0 ? js`refuseMarked(out, ${at}, ${width}, ${data(markers)}, ${path})` : undefined};
    ${respelling(scope, field, at, width)};`;
  const marker = nullText(field, width) ?? (encoding && !field.overlap && !field.redefined ? "" : undefined);
  const lack = source.nullable && !marker && lacksNull(scope, field);
  if (lack === "error")
    return block`if (${presence(source)[0]}) ${present}; else refuseNull(out, ${path}, "blanks would be read as a number");`;
  if (lack) return block`if (${presence(source)[0]}) ${present}; else doubtNull(out, ${path});`;
  if (!source.nullable || marker === undefined) return guarded(presence(source), present);
  return block`if (${presence(source)[0]}) ${present}; else ${place(literal(marker), " ")};`;
}
