import { allFields, childrenOf, distance, type Field } from "../field.js";
import type { Format } from "../format.js";

// Fields that share their columns.

/**
 * A field with the other views of its columns, in order, if each of them is null where it does not decode. Otherwise
 * there is none: some view then reports the fault.
 */
export function areaOf(field: Field, siblings: readonly Field[]): Field[] {
  if (!field.redefined && field.overlap !== "view") return [];
  const rootOf = (view: Field): Field => {
    const other =
      view.spec.redefines === undefined ? undefined : siblings.find(({ name }) => name === view.spec.redefines);
    return other ? rootOf(other) : view;
  };
  const root = rootOf(field);
  const views = siblings.filter((view) => view.stored && view.content.kind !== "filler" && rootOf(view) === root);
  const isTried = ({ invalid, when, tag, end }: Field): boolean =>
    invalid === "null" && !when && tag === undefined && distance(root.start, end) !== undefined;
  return views.includes(field) && views.every(isTried) ? views : [];
}

function overlapping(field: Field, siblings: readonly Field[]): boolean {
  const crosses = (other: Field): boolean =>
    other.overlap !== undefined &&
    (distance(field.start, other.end) ?? 0) > 0 &&
    (distance(other.start, field.end) ?? 0) > 0;
  return field.redefined || field.overlap !== undefined || siblings.some(crosses);
}

/** The fields that others are written over or under, with all those inside them. */
function overlaidFields(fields: readonly Field[]): Field[] {
  const overlays = fields.filter(({ overlap }) => overlap);
  return fields.flatMap((field) =>
    overlapping(field, overlays) ? allFields([field]) : overlaidFields(childrenOf(field)),
  );
}

const OVERLAID = new WeakMap<Format, Set<Field>>();

export function isOverlaid(format: Format, field: Field): boolean {
  if (!OVERLAID.has(format))
    OVERLAID.set(format, new Set(format.records.flatMap(({ fields }) => overlaidFields(fields))));
  return OVERLAID.get(format)!.has(field);
}
