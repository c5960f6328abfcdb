import type { FieldContext } from "../context.js";
import type { FieldSpec } from "../schema/field.js";
import { buildText, type TextType } from "./text.js";

/** Text of digits whose leading zeros count, such as an account number. */
export interface DigitsType extends TextType {
  form: "digits";
  storage: "display" | "packed" | "bcd";
  /** How many digits every value has, if it is zero-filled. */
  count: number | undefined;
}

/** The keys that a digit string implies: where it has a length, zeros fill it and are never stripped. */
export function withDigitKeys(spec: FieldSpec): FieldSpec {
  const hasLength = typeof spec.width === "number" || (spec.end ?? spec.digits) !== undefined;
  const isZeroFilled = hasLength && (spec.pad ?? "0") === "0" && spec.align !== "left" && !spec.until;
  return {
    ...spec,
    ...(isZeroFilled ? { pad: "0", align: "right", trim: "none" } : { trim: "both" }),
    substitute: false,
  };
}

export function buildDigits(spec: FieldSpec, width: number | undefined, context: FieldContext): DigitsType {
  const { storage = "display", pad = " " } = spec;
  const isPacked =
    (storage === "packed" || storage === "bcd") &&
    context.layout.kind === "fixed" &&
    pad === "0" &&
    width !== undefined;
  if (storage !== "display" && !isPacked)
    spec.refuse("storage", "CONFLICT", "stored digits are packed, in a fixed layout, with a `width`");
  if (pad !== " " && (pad !== "0" || spec.trim !== "none"))
    spec.refuse("pad", "CONFLICT", "digits are filled with blanks, or with zeros on the left of a `width`");
  const room = isPacked ? 2 * width - Number(storage === "packed") : width;
  const count = pad === "0" ? (spec.digits ?? room) : undefined;
  if (pad === "0" && count === undefined) spec.refuse("end", "MISSING_KEY", "digits need a `start` or a `width` too");
  if (spec.digits !== undefined && room !== undefined && (isPacked ? spec.digits > room : spec.digits !== room))
    spec.refuse("digits", "CONFLICT", `the field holds ${room} digits`);
  const text = buildText(spec, count ?? width, context);
  return {
    ...text,
    minLength: text.minLength || (spec.required === false ? 0 : 1),
    maxLength: text.maxLength ?? (count === undefined ? spec.digits : undefined),
    form: "digits",
    storage: isPacked ? storage : "display",
    count,
  };
}
