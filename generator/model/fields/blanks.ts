import { childrenOf, type Field } from "../field.js";

// What a blank means in a field.

/** Whether a field is hidden, and no rule gives it a value to write. */
export function isLeftBlank({ hidden, supply, equals }: Field): boolean {
  return hidden && !(supply ?? equals);
}

/** The value that is written as nothing but blanks, as a literal. */
export function blankValue({ content }: Field): string | undefined {
  if (content.kind === "boolean")
    return content.yes[0]!.trim() === "" ? "true" : content.no[0]!.trim() === "" ? "false" : undefined;
  if ("style" in content) return content.editing && !/[9*]/.test(content.editing) ? "0" : undefined;
  return content.kind === "text"
    ? content.values?.find(([text, value]) => !text.trim() && value.trim())?.[1]
    : undefined;
}

/**
 * Whether reading refuses the field if it is blank. A single text counts only if it `isUnseen`: writing refuses any
 * other blank one itself.
 */
export function needsText(field: Field, isUnseen = false): boolean {
  const { content, optional, fallback, nullMarkers, nullFill, special, invalid, separators, repeat } = field;
  const takesBlank = optional || fallback !== undefined || nullFill !== undefined || nullMarkers.length > 0;
  if (!field.stored || takesBlank || invalid !== "error" || separators || repeat?.min === 0) return false;
  if (special.some(([text]) => text.trim() === "") || blankValue(field) !== undefined) return false;
  if (content.kind === "group") return childrenOf(field).some((child) => needsText(child, true));
  if (content.kind === "text") return (isUnseen || Boolean(repeat)) && Boolean(content.minLength || content.values);
  return "style" in content
    ? /display|packed|bcd/.test(content.storage)
    : "masks" in content || content.kind === "boolean";
}
