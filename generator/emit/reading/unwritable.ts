import { data } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { Field } from "../../model/field.js";
import { isOverlaid } from "../../model/fields/views.js";
import { dropsSign } from "../../model/rules/dropped-signs.js";
import { type Span, spanCode } from "../conversions/conversion.js";
import type { Module } from "../module.js";

// Warnings of values that are read, and could not be written back.

/** The columns before the point of a number in fixed columns, with one for a sign that takes none. */
function wholeColumns({ content, extent, read, constant, separators }: Field): number | undefined {
  if (!("style" in content) || content.storage !== "display" || content.editing) return undefined;
  if (content.minScale !== undefined) return undefined;
  const { point, scale = 0, sign } = content.style;
  if (extent.kind !== "width" || extent.until || read || constant !== undefined || separators) return undefined;
  const whole = extent.width - scale - 1;
  return point !== undefined && scale > 0 && whole > 0 ? whole + Number(/overpunch/.test(sign ?? "")) : undefined;
}

/** The code of a value or a list that is read, with a warning if it is too long to be written back. */
function withinRoom(field: Field, span: Span, value: Code): Code {
  const { content, extent, read, path } = field;
  const whole = wholeColumns(field);
  if (whole !== undefined && "style" in content)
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

export function warnedIfUnwritable(module: Module, field: Field, span: Span, value: Code): Code {
  return withinRoom(
    field,
    span,
    keptInPlace(module, field, span, apartFromNull(field, span, withoutSign(field, span, signed(field, span, value)))),
  );
}
