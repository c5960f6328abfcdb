import { data } from "../../code/nodes.js";
import { js, typeOf } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { Field } from "../../model/field.js";
import { overlaidFields } from "../../model/fields/views.js";
import type { Module } from "../module.js";
import { type Span, spanCode } from "./conversion.js";

// Bounds on the text of a value, whatever its type.

function lengthsOf(module: Module, { characters, content, extent, name }: Field): Code {
  const isPadded = "width" in extent && extent.width !== undefined;
  const pad = isPadded && "style" in content ? (content.style.pad ?? "0") : undefined;
  return module.constant(`${name} lengths`, data({ ...characters, pad }), typeOf`Lengths`);
}

/** The code of a value that is read, with the checks of its length. */
export function measuredOnReading(module: Module, field: Field, span: Span, value: Code): Code {
  return field.characters
    ? js`ofLength(${spanCode(span)}, ${value}, ${lengthsOf(module, field)}, ${field.path})`
    : value;
}

/** The columns before the point of a number in fixed columns, with one for a sign that takes none. */
function wholeColumns({ content, extent, read, constant, separators }: Field): number | undefined {
  if (!("style" in content) || content.storage !== "display" || content.editing) return undefined;
  const { point, scale = 0, sign } = content.style;
  if (extent.kind !== "width" || extent.until || read || constant !== undefined || separators) return undefined;
  const whole = extent.width - scale - 1;
  return point !== undefined && scale > 0 && whole > 0 ? whole + Number(/overpunch/.test(sign ?? "")) : undefined;
}

/** The code of a value or a list that is read, with a warning if it is too long to be written back. */
export function withinRoom(field: Field, span: Span, value: Code): Code {
  const { content, extent, read, path } = field;
  const whole = wholeColumns(field);
  if (whole !== undefined && "style" in content)
    return js`withinColumns(${span.row}, ${value}, ${whole}, ${content.style.scale}, ${path})`;
  // Dates and booleans are written in a spelling of their own, and text may be cut or tidied on request.
  const keepsLength = "style" in content || (content.kind === "text" && !("form" in content) && !content.truncate);
  return extent.kind === "cell" && extent.width !== undefined && keepsLength && !read
    ? js`withinWidth(${spanCode(span)}, ${value}, ${extent.width}, ${path})`
    : value;
}

/** The code of a text that is read, with a warning if trimming moves it under text that overlaps it. */
export function keptInPlace(module: Module, field: Field, span: Span, value: Code): Code {
  const { content, align, extent, read, separators, path } = field;
  const losesIndent = content.kind === "text" && !("form" in content) && /both|collapse/.test(content.trim);
  if (!losesIndent || content.values || align !== "left" || extent.kind !== "width" || read || separators) return value;
  const isCovered = module.format.records.some(
    ({ fields }) =>
      fields.includes(field) &&
      fields.some((other) => other !== field && other.overlap === "part" && other.content.kind === "text") &&
      overlaidFields(fields).includes(field),
  );
  return isCovered && !field.overlap && field.constant === undefined
    ? js`unshifted(${span.row}, ${span.from}, ${value}, ${path})`
    : value;
}

export function measuredOnWriting(module: Module, field: Field, text: Code): Code {
  return field.characters ? js`demandLength(out, ${text}, ${lengthsOf(module, field)}, ${field.path})` : text;
}
