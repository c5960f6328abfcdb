import type { FieldContext } from "../context.js";
import type { FieldSpec } from "../schema/field.js";
import { buildText, type TextType } from "./text.js";

/** Bytes as they stand in the file. Their value is hexadecimal, which rules and databases take as text. */
export interface BytesType extends TextType {
  form: "bytes";
  storage: "bytes";
}

export function buildBytes(spec: FieldSpec, context: FieldContext): BytesType {
  if (context.layout.kind !== "fixed") spec.refuse("type", "CONFLICT", "bytes need a fixed layout");
  if (spec.pad !== undefined || spec.align !== undefined)
    spec.refuse(spec.pad ? "pad" : "align", "CONFLICT", "bytes fill their field, and are not padded");
  return {
    ...buildText({ ...spec, trim: "none", substitute: false }, undefined, context),
    form: "bytes",
    storage: "bytes",
  };
}
