import { allFields, type Content, type Field, isValueNullable } from "../field.js";
import type { FieldContext } from "../context.js";
import type { FieldSpec } from "../schema/field.js";

/** Whether any bytes at all are a value of this content. */
export function takesAnyBytes(content: Content): boolean {
  return (
    "storage" in content && /binary|float|bytes/.test(content.storage) && !("masks" in content || "date" in content)
  );
}

/** Whether a number can have the bytes of blanks: without a sign, two of them are the digits 2020 or 4040. */
export function mayLookBlank(content: Content): boolean {
  return takesAnyBytes(content) || ("style" in content && content.storage === "bcd");
}

/** Whether one element of a field, which may be a group, has such a number in it that is never null. */
export function holdsRawNumber(field: Field): boolean {
  return allFields([field]).some((each) => mayLookBlank(each.content) && !isValueNullable(each));
}

/** The characters that mean null. NULs are a binary zero, and mean null there only if null is written as them. */
export function nullFillOf(spec: FieldSpec, content: Content, { diagnostics }: FieldContext): string | undefined {
  const { nullFill } = spec;
  if (!nullFill?.includes("\0") || !takesAnyBytes(content) || !("style" in content)) return nullFill;
  const isWritten = nullFill.startsWith("\0");
  const outcome = isWritten ? "zero is read as null and cannot be written" : "they are read as zero, not as null";
  diagnostics.warning(spec.at("nullFill"), "CONFLICT", `NULs are the zero of a binary number, so ${outcome}`);
  return isWritten ? nullFill : nullFill.replaceAll("\0", "");
}

/** Whether a mix of the characters of a field's `nullFill` could be a value, so that only one of them may fill it. */
export function needsUniformFill(field: Field): boolean {
  const { nullFill = "" } = field;
  const isValue = ({ content }: Field): boolean =>
    takesAnyBytes(content) || ("style" in content && /[1-9]/.test(nullFill));
  return nullFill.length > 1 && allFields([field]).some(isValue);
}
