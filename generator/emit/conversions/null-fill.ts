import { call, literal } from "../../code/nodes.js";
import type { Code } from "../../code/tree.js";
import type { Field } from "../../model/field.js";
import { needsUniformFill, takesAnyBytes } from "../../model/fields/null-fill.js";
import { type Span, spanCode } from "./conversion.js";

/** Code that tells whether a span holds a field's `nullFill`. */
export function fillTest(field: Field, span: Span): Code {
  return call(needsUniformFill(field) ? "isFilledWithOne" : "isFilled", [...spanCode(span), literal(field.nullFill)]);
}

/** The characters of which a value may not be made alone, as it would be read as null or as the default. */
export function reservedFill({ content, nullFill = "", optional, fallback, encoding }: Field): string {
  if (encoding || "masks" in content) return "";
  const reservesBlank = takesAnyBytes(content) && (optional || fallback !== undefined);
  return (reservesBlank ? " " : "") + nullFill.replaceAll(" ", "");
}
