import { type Field, isValueNullable, isVerbatim } from "../model/field.js";
import { takesAnyBytes } from "../model/null-fill.js";
import { data, guarded, quote } from "./code.js";
import { emitAs } from "./expressions.js";
import { conversionIn } from "./field-operands.js";
import { encodingCode } from "./framing.js";
import { measuredOnWriting } from "./lengths.js";
import { reservedFill } from "./null-fill.js";
import { respelling } from "./respelling.js";
import { closed } from "./operands.js";
import { spellByPrefixes } from "./prefixes.js";
import { ruleValue } from "./rules.js";
import type { Scope } from "./scope.js";
import { storedDigitsOf } from "./types/date.js";
import { conversionOf } from "./types/index.js";
import { presence, type Source } from "./write-sources.js";

/** A value after its field's `write` rule. */
export function changed(scope: Scope, field: Field, source: Source): Source {
  if (!field.write) return source;
  scope.current = source.code;
  const nullable = source.nullable || isValueNullable(field);
  const value = ruleValue(scope, field, field.write, nullable);
  return {
    code: scope.bind(`stored ${field.name}`, source.nullable ? `${source.code} === null ? null : ${value}` : value),
    taken: true,
    nullable,
  };
}

/** What stands for null; undefined if that is nothing. */
function nullText({ nullMarkers, nullFill }: Field, width: number | undefined): string | undefined {
  return nullMarkers[0] ?? nullFill?.[0]?.repeat(width ?? 1);
}

function spellMapped(scope: Scope, field: Field, code: string, taken: boolean, width: number | undefined): string {
  const { prefixes, zeroFill } = field;
  if (prefixes.length > 0) return spellByPrefixes(scope.module, field, code, width);
  const minDigits = zeroFill && closed(emitAs(scope, zeroFill.expression, { small: true, scale: 0 }), "0");
  return conversionIn(scope, field, minDigits).spell(code, taken, width);
}

/** The text of a value that is there. It is the same in every layout. */
export function valueText(scope: Scope, field: Field, { code, taken }: Source, width: number | undefined): string {
  const { content, constant, separators, special, nullMarkers } = field;
  const name = quote(field.path);
  const conversion = conversionOf(scope.module, field);
  if (constant !== undefined && isVerbatim(content)) return quote(constant);
  const item = separators && scope.names.fresh("item");
  let text = item
    ? `joinList(out, ${code}.map((${item}) => ${measuredOnWriting(scope.module, field, spellMapped(scope, field, item, false, undefined))}), ${data(separators)}, ${name})`
    : measuredOnWriting(scope.module, field, spellMapped(scope, field, code, taken, width));
  const markers = [...nullMarkers, ...special.map(([spelling]) => spelling)].map((marker) => marker.trim());
  if (markers.length > 0) text = `refuseMarker(out, ${text}, ${data(markers)}, ${name})`;
  const spellings = new Map(special.toReversed().map(([spelling, value]) => [conversion.literal(value), spelling]));
  return [...spellings].reduce(
    (otherwise, [value, spelling]) => `(${code} === ${value} ? ${quote(spelling)} : ${otherwise})`,
    text,
  );
}

/** The text of a value that may be null. `finish` is applied to any but the empty text of a null. */
export function textOrNull(
  scope: Scope,
  field: Field,
  source: Source,
  width: number | undefined,
  finish = (text: string): string => text,
): string {
  const fill = width === undefined ? reservedFill(field).trim() : "";
  const spelled = valueText(scope, field, source, width);
  const text = finish(
    fill && !takesAnyBytes(field.content)
      ? `refuseFill(out, ${spelled}, ${quote(fill)}, ${quote(field.path)})`
      : spelled,
  );
  const marker = nullText(field, width);
  return source.nullable
    ? `(${presence(source)[0]} ? ${text} : ${marker === undefined ? '""' : finish(quote(marker))})`
    : text;
}

/** Statements that write a value into its columns. */
export function putValue(scope: Scope, field: Field, source: Source, at: string, width: number): string[] {
  const { align, pad, encoding, extent, content } = field;
  const name = quote(field.path);
  const conversion = conversionIn(scope, field);
  const stored = storedDigitsOf(scope.module, field);
  if (stored) {
    // Zero is no date, and so stands for null. It is a digit string, though, whose null is left blank.
    const tests = "count" in content ? presence(source) : [];
    const text = textOrNull(scope, field, tests.length > 0 ? { ...source, nullable: false } : source, undefined);
    return guarded(tests, [
      `writeDigits(out, ${at}, ${width}, ${text}, ${stored}, ${name});`,
      ...respelling(scope, field, at, width),
    ]);
  }
  const isRaw = "storage" in content && content.storage !== "display";
  const marks = extent.kind === "width" ? extent.until : undefined;
  const place = (text: string, fill: string): string => {
    if (encoding)
      return `writeRecoded(out, ${at}, ${width}, ${encodingCode(scope.module, encoding)}, "${align}", ${quote(fill)}, ${name}, () => ${text});`;
    if (align === "left" && fill === " ") return `writeText(out, ${at}, ${width}, ${text}, ${name});`;
    return `place(out, ${at}, ${width}, ${text}, ${name}, "${align}"${fill === " " ? "" : `, ${quote(fill)}`});`;
  };

  const isPlain =
    !encoding &&
    !marks &&
    !field.characters &&
    !field.separators &&
    field.special.length + field.nullMarkers.length + field.prefixes.length === 0;
  const direct =
    isRaw || (isPlain && (field.constant === undefined || content.kind !== "text"))
      ? conversion.put(source.code, at, width)
      : undefined;
  const spelled = (): string => valueText(scope, field, source, marks && content.kind !== "text" ? undefined : width);
  const fill = reservedFill(field);
  const present = [
    direct
      ? `${direct};`
      : place(marks ? `endedWithin(out, ${spelled()}, ${width}, ${data(marks)}, ${name})` : spelled(), pad),
    ...(fill && !field.hidden ? [`refuseFilled(out, ${at}, ${width}, ${quote(fill)}, ${name});`] : []),
    ...respelling(scope, field, at, width),
  ];
  const marker = nullText(field, width) ?? (encoding && !field.overlap && !field.redefined ? "" : undefined);
  if (!source.nullable || marker === undefined) return guarded(presence(source), present);
  return [`if (${presence(source)[0]}) {`, ...present, "} else {", place(quote(marker), " "), "}"];
}
