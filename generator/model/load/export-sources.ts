import { allNodes, type Expression } from "../../expression/tree.js";
import { type Field, inputNeed } from "../field.js";
import type { Column, Entity, Mapping, StoredValue } from "./loading.js";

// Which columns give the fields of an exported record, and what none of them gives.

/** Where a field comes from. What several fields put into one column goes back to the first of them. */
export function sourceOf({ ownership, mappings }: Entity, mapping: Mapping): StoredValue | undefined {
  const { column, role } = mapping;
  if (role === "by") return { level: 1, column: ownership!.owner.table.key[ownership!.by!.indexOf(mapping)]! };
  const first = mappings.find((each) => each.column === column && inputNeed(each.field) !== "none");
  return column && first === mapping ? { level: 0, column } : undefined;
}

/** The fields that an expression rests on, and that an export can only leave blank. */
function blankFieldsIn(entity: Entity, expression: Expression | undefined, seen = new Set<Field>()): Field[] {
  return (expression ? allNodes(expression) : []).flatMap((node) => {
    const field = node.op === "field" ? node.path.at(-1)! : undefined;
    if (!field || seen.has(field)) return [];
    seen.add(field);
    if (inputNeed(field) === "none") return blankFieldsIn(entity, field.value?.expression, seen);
    const mapping = entity.mappings.find((each) => each.field === field);
    const isGiven = !mapping || mapping.exported || sourceOf(entity, mapping);
    return isGiven || field.fallback !== undefined || field.supply ? [] : field;
  });
}

/** A field by which the record's own `keepIf` decides. Being blank, it could drop every row. */
export function undecidedField(entity: Entity): Field | undefined {
  return blankFieldsIn(entity, entity.record!.keepIf?.expression)[0];
}

/** Columns that hold a value computed from fields which are not stored, and which no `export` gives back. */
export function unexportedColumns(entity: Entity): Column[] {
  const { mappings } = entity;
  const named = mappings.flatMap((mapping) => [
    sourceOf(entity, mapping)?.column,
    ...(mapping.exported ? allNodes(mapping.exported) : []).map((node) =>
      node.op === "external" ? (node.subject as StoredValue).column : undefined,
    ),
  ]);
  const lost = mappings.flatMap(({ column, field }) =>
    column && !named.includes(column) && blankFieldsIn(entity, field.value?.expression).length > 0 ? column : [],
  );
  return [...new Set(lost)];
}
