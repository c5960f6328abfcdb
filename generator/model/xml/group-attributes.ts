import type { Diagnostics } from "../../diagnostics.js";
import { allFields, type Field } from "../field.js";
import type { Format, RecordType } from "../format.js";
import { positionsOf } from "../structure/scopes.js";
import { isAlwaysWritten, leadingPaths, writtenFields } from "./written-fields.js";

// A header without an element of its own can have the attributes of its group's element, or of the root.

/** Whether a record always comes right after the start tag of the element around it. */
export function followsStartTag(format: Format, record: RecordType): boolean {
  return (
    format.structure !== undefined &&
    positionsOf(format, [record]).every(
      (position) =>
        !position.repeats &&
        position.parent!.parts[0] === position &&
        (position.parent!.element.length > 0 || !position.parent!.parent),
    )
  );
}

/** The fields that a record writes to the element around it, each with its attribute, or with none for the text. */
function outerFields(record: RecordType): [Field, string | undefined][] {
  return (record.element.length > 0 ? [] : writtenFields(record.fields))
    .flatMap((field) => leadingPaths(field))
    .filter(([{ element }, path]) => path === element && (path[0] ?? "@").startsWith("@"))
    .map(([field, [name]]) => [field, name]);
}

export function writesGroupAttributes(format: Format, record: RecordType): boolean {
  return followsStartTag(format, record) && outerFields(record).some(([, name]) => name !== undefined);
}

/** Reports the fields that have no element to be written to. */
export function checkOuterFields(format: Format, record: RecordType, diagnostics: Diagnostics): void {
  const { layout, structure } = format;
  const isInRoot =
    structure?.root.element.length === 0 && positionsOf(format, [record]).some(({ parent }) => !parent!.parent);
  const taken = layout.kind === "xml" && isInRoot ? (layout.root.at(-1)?.attributes ?? []) : [];
  for (const { repeat, element, path, place } of allFields(record.fields))
    if (repeat && repeat.max > 1 && element.length === 1 && element[0]!.startsWith("@"))
      diagnostics.warning(
        place,
        "CONFLICT",
        `an element has an attribute once, so "${path}" can have one item only; \`separator\` makes a list of it`,
      );
  for (const [field, name] of outerFields(record)) {
    const { place, path } = field;
    if (name === undefined || !followsStartTag(format, record)) {
      const remedy = name ? ", or make it the header of a group that has one" : "";
      const message = `"${path}" has no element to be written to; give "${record.name}" an \`element\`${remedy}`;
      diagnostics[isAlwaysWritten(field) ? "error" : "warning"](place, "CONFLICT", message);
    } else if (taken.some(([other]) => `@${other}` === name))
      diagnostics.error(place, "CONFLICT", `${name} is among the \`attributes\` of the root too`);
  }
}
