import { childrenOf, type Field, isNullable, isScalar, isValueNullable } from "../field.js";

// XML has no place for a field as such: only a value that is not empty gets an element.

/** The fields that can have an element. */
export function writtenFields(fields: readonly Field[]): Field[] {
  return fields.filter(({ stored, content, identifies }) => stored && content.kind !== "filler" && !identifies);
}

/** The fields whose elements are read. An identifier is not written, but a file may have it. */
export function soughtFields(fields: readonly Field[], unsought: ReadonlySet<Field>): Field[] {
  return fields.filter((field) => field.stored && field.content.kind !== "filler" && !unsought.has(field));
}

/** The paths of a field from its record's or its repeat's element, each with its field. */
export function leadingPaths(field: Field, among = writtenFields): [Field, string[]][] {
  if (field.element.length === 0 && !isScalar(field.content))
    return among(childrenOf(field)).flatMap((child) => leadingPaths(child, among));
  return [field.element, ...field.otherElements].map((path) => [field, path]);
}

/** Whether each single value of a field has an element. */
export function isNeverEmpty(field: Field): boolean {
  const { content, constant, nullMarkers, separators, spec } = field;
  if (constant !== undefined) return constant !== "" && !field.identifies;
  if (isValueNullable(field) && !nullMarkers[0]) return false;
  if (content.kind === "group") return writtenFields(childrenOf(field)).some(isAlwaysWritten);
  if (separators) return spec.required === true;
  if (content.kind === "boolean") return content.yes[0] !== "" && content.no[0] !== "";
  if (content.kind !== "text" || "form" in content) return true;
  return content.minLength > 0 || content.values?.every(([text]) => text !== "") === true;
}

/** Whether every record has an element for a field. */
export function isAlwaysWritten(field: Field): boolean {
  const mayLack = field.when !== undefined || (isNullable(field) && !field.nullMarkers[0]) || field.repeat?.min === 0;
  return !mayLack && isNeverEmpty(field);
}
