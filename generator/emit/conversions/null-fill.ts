import { call, literal } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { Field } from "../../model/field.js";
import { isLeftBlank } from "../../model/fields/blanks.js";
import { mayLookBlank, needsUniformFill } from "../../model/fields/null-fill.js";
import { type Span, spanCode } from "./conversion.js";

/** Code that tells whether a span holds a field's `nullFill`. */
export function fillTest(field: Field, span: Span): Code {
  return call(needsUniformFill(field) ? "isFilledWithOne" : "isFilled", [...spanCode(span), literal(field.nullFill)]);
}

/** The characters of which a value may not be made alone, as it would be read as null or as the default. */
export function reservedFill({ content, nullFill = "", optional, fallback }: Field): string {
  const reservesBlank = mayLookBlank(content) && (optional || fallback !== undefined);
  return (reservesBlank ? " " : "") + nullFill.replaceAll(" ", "");
}

/** The call that refuses a value in columns which a mix of the characters of its `nullFill` would make null. */
export function mixedFillCheck(field: Field, at: Code, width: number): Code | undefined {
  const { nullFill = "", encoding, path } = field;
  const takesMix = nullFill.length > 1 && !needsUniformFill(field) && !isLeftBlank(field) && !encoding;
  return takesMix ? js`refuseMixedFill(out, ${at}, ${width}, ${nullFill}, ${path})` : undefined;
}
