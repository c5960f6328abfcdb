import { BUILT_INS } from "../../expression/functions.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { type Field, inputNeed } from "../field.js";
import { type Column, type Entity, isPlain, type Mapping, type StoredValue } from "./loading.js";

// Which columns give the fields of an exported record, and what none of them gives.

/** Where a field comes from. What several fields put into one column goes back to the first of them. */
export function sourceOf({ ownership, mappings }: Entity, mapping: Mapping): StoredValue | undefined {
  const { column, role } = mapping;
  if (role === "by") return { level: 1, column: ownership!.owner.table.key[ownership!.by!.indexOf(mapping)]! };
  const first = mappings.find((each) => each.column === column && inputNeed(each.field) !== "none");
  return column && first === mapping ? { level: 0, column } : undefined;
}

/** The fields that an expression rests on, and that an export can only leave blank or give their defaults. */
function lostFieldsIn(entity: Entity, expression: Expression | undefined, seen = new Set<Field>()): Field[] {
  return (expression ? allNodes(expression) : []).flatMap((node) => {
    const field = node.op === "field" ? node.path.at(-1)! : undefined;
    if (!field || seen.has(field)) return [];
    seen.add(field);
    if (inputNeed(field) === "none") return lostFieldsIn(entity, field.value?.expression, seen);
    const mapping = entity.mappings.find((each) => each.field === field);
    const isGiven = !mapping || mapping.exported || sourceOf(entity, mapping);
    return isGiven || field.supply ? [] : field;
  });
}

/** A field by which the record's own `keepIf` decides. Being blank, it could drop every row. */
export function undecidedField(entity: Entity): Field | undefined {
  return lostFieldsIn(entity, entity.record!.keepIf?.expression).find(({ fallback }) => fallback === undefined);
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
    column && !named.includes(column) && lostFieldsIn(entity, field.value?.expression).length > 0 ? column : [],
  );
  return [...new Set(lost)];
}

/** The functions that give yet another value each time that they are applied. */
const CONVERTING = ["concat", "join", "addDays", "addMonths"].flatMap((name) => BUILT_INS.get(name)!);

/** Whether an expression makes another value of a field. Adding it to a stored balance does not count. */
function converts(expression: Expression, field: Field): boolean {
  const has = (within: Expression, test: (node: Expression) => boolean): boolean => allNodes(within).some(test);
  const isOwn = (node: Expression): boolean => node.op === "field" && node.path.at(-1) === field;
  const { operands } = expression;
  if (expression.op === "if") return operands.slice(1).some((branch) => converts(branch, field));
  const isCall = expression.op === "call" && CONVERTING.includes(expression.builtIn);
  const adds = isCall || (expression.op === "operator" && expression.operator === "+");
  const changes = adds
    ? !has(expression, ({ op }) => op === "external")
    : expression.op === "operator" || expression.op === "lookup";
  const isQuotient = expression.op === "round" && operands.length > 1;
  return changes || isQuotient ? has(expression, isOwn) : operands.some((each) => converts(each, field));
}

/** Fields whose column holds a conversion of them, which an export would write as if it were the field. */
export function unconvertedFields(entity: Entity): Field[] {
  return entity.mappings.flatMap((mapping) => {
    const { field, value, exported } = mapping;
    return value && !exported && sourceOf(entity, mapping) && converts(value, field) ? field : [];
  });
}

/** The columns that hold a text of an earlier record, as `value: head.account` does, and where that stands. */
export function copiedColumns({ mappings }: Entity): { column: string; type: string; field: Field }[] {
  return mappings.flatMap((mapping) => {
    const { column, field } = mapping;
    const rule = field.value?.expression;
    if (column?.kind !== "text" || mapping.value || !isPlain(mapping) || rule?.op !== "slot") return [];
    const [feed, other] = rule.slot.kind === "last" ? rule.slot.feeds : [];
    const source = feed?.value?.op === "field" && feed.value.path.length === 1 ? feed.value.path[0]! : undefined;
    const isText = source?.content.kind === "text" && field.content.kind === "text";
    return isText && !other ? { column: column.name, type: feed!.record.name, field: source } : [];
  });
}
