import { data, named } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { BOOLEAN, STRING } from "../../code/types.js";
import type { Field } from "../../model/field.js";
import { markersOf, roomOf, surelyWritten } from "../../model/fields/spellings.js";
import { isOverlaid } from "../../model/fields/views.js";
import { dropsSign } from "../../model/rules/dropped-signs.js";
import { type Span, spanCode } from "../conversions/conversion.js";
import { plainType } from "../conversions/number.js";
import type { Module } from "../module.js";
import { Scope } from "../scope.js";
import { textOrNull } from "../writing/value.js";

// Warnings of values that are read, and could not be written back.

/** The columns before the point of a number in fixed columns, with one for a sign that takes none. */
function wholeColumns({ content, extent, read, constant, separators }: Field): number | undefined {
  if (!("style" in content) || content.storage !== "display" || content.editing) return undefined;
  const { point, scale = 0, sign } = content.style;
  if (extent.kind !== "width" || extent.until || read || constant !== undefined || separators) return undefined;
  const whole = extent.width - scale - 1;
  return point !== undefined && scale > 0 && whole > 0 ? whole + Number(/overpunch/.test(sign ?? "")) : undefined;
}

/** Whether only its point can make a number too long to be written back, which `withinColumns` sees. */
function isPlainlyPointed(field: Field): boolean {
  const { content, nullFill, characters } = field;
  if (!("style" in content) || wholeColumns(field) === undefined || field.invalid !== "error") return false;
  const hasMore = Object.keys(content.style).some((key) => !/^(scale|point|pad|left|round|dropSign)$/.test(key));
  return !(hasMore || content.lenient || nullFill || characters || markersOf(field).length > 0);
}

/** The code of a value or a list that is read, with a warning if it is too long to be written back. */
function withinRoom(field: Field, span: Span, value: Code): Code {
  const { content, extent, read, path } = field;
  const whole = wholeColumns(field);
  if (isPlainlyPointed(field) && "style" in content)
    return js`withinColumns(${span.row}, ${value}, ${whole}, ${content.style.scale}, ${path})`;
  // Dates and booleans are written in a spelling of their own, and text may be cut or tidied on request.
  const keepsLength = "style" in content || (content.kind === "text" && !("form" in content) && !content.truncate);
  const isText = content.kind === "text" && !content.values && field.prefixes.length + field.special.length === 0;
  return extent.kind === "cell" && extent.width !== undefined && keepsLength && !read
    ? js`withinWidth(${spanCode(span)}, ${value}, ${extent.width}, ${path}, ${isText || undefined})`
    : value;
}

/** The code of a number that is read, with a warning if digits stand where every number has a sign mark. */
function signed({ content, extent, separators, constant, path }: Field, span: Span, value: Code): Code {
  if (!("style" in content) || content.storage !== "display" || content.editing) return value;
  const { sign = "leading", plus = "" } = content.style;
  const isMarked = plus !== "" && (sign === "leading" || sign === "trailing");
  return isMarked && extent.kind === "width" && !extent.until && !separators && constant === undefined
    ? js`besideSign(${spanCode(span)}, ${value}, ${plus.length}, ${sign}, ${path})`
    : value;
}

/** The code of a text that is read, with a warning if trimming moves it under text that overlaps it. */
function keptInPlace(module: Module, field: Field, span: Span, value: Code): Code {
  const { content, align, extent, read, separators, path } = field;
  const losesIndent = content.kind === "text" && !("form" in content) && /both|collapse/.test(content.trim);
  if (!losesIndent || content.values || align !== "left" || extent.kind !== "width" || read || separators) return value;
  const isCovered = module.format.records.some(
    ({ fields }) =>
      fields.includes(field) &&
      fields.some((other) => other !== field && other.overlap === "part" && other.content.kind === "text"),
  );
  return isCovered && isOverlaid(module.format, field) && !field.overlap && field.constant === undefined
    ? js`unshifted(${span.row}, ${span.from}, ${value}, ${path})`
    : value;
}

/** The code of a text that is read, with a warning if tidying makes it a null marker. */
function apartFromNull(
  { content, spec, nullMarkers, read, separators, constant, path }: Field,
  span: Span,
  value: Code,
): Code {
  const isText = content.kind === "text" && !("form" in content) && !content.values;
  const isTidied = isText && (spec.removeBlanks === true || content.trim === "collapse" || content.case !== "keep");
  return isTidied && nullMarkers.length > 0 && !read && !separators && constant === undefined
    ? js`unlikeNull(${span.row}, ${value}, ${data(nullMarkers.map((each) => each.trim()))}, ${path})`
    : value;
}

/** The code of a number that is read, with a warning if it has a sign that writing would drop. */
function withoutSign(field: Field, span: Span, value: Code): Code {
  const { content, read, separators, constant, path } = field;
  const mayHaveSign = dropsSign(field) && "style" in content && content.style.sign !== "none";
  return mayHaveSign && !read && !separators && constant === undefined
    ? js`notNegative(${span.row}, ${value}, ${path})`
    : value;
}

/** The code of a value that is read, with a warning if writing, which is tried on it, refuses it. */
export function triedOnWriting(module: Module, field: Field, span: Span, value: Code): Code {
  const { content, constant, hidden, zeroFill, places, prefixes, equals, extent, align, pad, path } = field;
  const sure = surelyWritten(field);
  const isDecided = (constant ?? zeroFill ?? places ?? equals) !== undefined || (hidden && !field.supply) || prefixes.length > 0;
  if (sure === "all" || isDecided || isOverlaid(module.format, field) || isPlainlyPointed(field)) return value;
  const room = roomOf(field);
  const source = { code: named("value"), taken: true, nullable: false };
  const width = extent.kind === "until" || (extent.kind === "width" && extent.until) ? undefined : room;
  const text = textOrNull(new Scope(module, "write"), field, source, width);
  const filled = room === undefined ? text : js`padded(out, ${text}, ${room}, ${align}, ${pad}, ${path})`;
  const one = "style" in content ? plainType(content) : content.kind === "boolean" ? BOOLEAN : STRING;
  const { name } = module.define(`spell ${field.name} again`, {
    parameters: signature`out: Output, value: ${field.separators ? typeOf`${one}[]` : one}`,
    returns: STRING,
    body: block`return ${filled};`,
    isCallback: true,
  });
  return sure === "none"
    ? js`ifWritable(${span.row}, ${value}, ${name}, ${path})`
    : js`ifWritableNumber(${span.row}, ${value}, ${sure.bound}, ${module.constant("marker sizes", data(sure.suspects), typeOf`number[]`)}, ${name}, ${path})`;
}

export function warnedIfUnwritable(module: Module, field: Field, span: Span, value: Code): Code {
  return withinRoom(
    field,
    span,
    keptInPlace(module, field, span, apartFromNull(field, span, withoutSign(field, span, signed(field, span, value)))),
  );
}
