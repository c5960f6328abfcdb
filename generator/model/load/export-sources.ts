import { BUILT_INS } from "../../expression/functions.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { type Field, inputNeed } from "../field.js";
import type { Feed, Format, RecordType } from "../format.js";
import { boundaryOf, groupFields, keyCarriers, keyedGroups } from "../structure/groupings.js";
import { columnTypeOf, isSameType } from "./columns.js";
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
    // A converted number is also written as that of an earlier field, if the two share their column.
    const readers =
      "style" in field.content ? entity.mappings.filter(({ column }) => column === mapping.column) : [mapping];
    const isWritten = readers.some((each) => !each.exported && sourceOf(entity, each));
    return value && !exported && isWritten && converts(value, field) ? field : [];
  });
}

/** What a record of another type gives to a slot: for each use of it, undefined if the slot holds more than that. */
function feedsIn(expression: Expression, own: RecordType): (Feed | undefined)[] {
  return allNodes(expression).flatMap((node) => {
    if (node.op === "field" || (node.op === "call" && node.operands.length === 0)) return [undefined];
    if (node.op !== "slot") return [];
    const [feed, other] = node.slot.kind === "last" || node.slot.kind === "variable" ? node.slot.feeds : [];
    const isPlainFeed =
      feed?.value && !other && feed.record !== own && allNodes(feed.value).every(({ op }) => op !== "slot");
    return [isPlainFeed ? feed : undefined];
  });
}

/** The field of another record that an expression is, if their cells can be compared. */
function copiedField(rule: Expression, { value }: Feed, column: Column): Field | undefined {
  const source = rule.op === "slot" && value?.op === "field" && value.path.length === 1 ? value.path[0]! : undefined;
  return source &&
    source.content.kind !== "group" &&
    isSameType(columnTypeOf(source), column) &&
    !("as" in source.content && source.content.as === "units")
    ? source
    : undefined;
}

/** The columns that rest on an earlier record alone, as with `value: head.account`, and the field if they just copy it. */
export function copiedColumns({
  mappings,
  record,
}: Entity): { column: string; type: string; field: Field | undefined }[] {
  return mappings.flatMap((mapping) => {
    const { column, field } = mapping;
    const rule = inputNeed(field) === "required" ? undefined : (field.value ?? field.equals)?.expression;
    if (!column || !rule || mapping.value || !isPlain(mapping)) return [];
    const [feed, ...others] = feedsIn(rule, record!);
    if (!feed || others.some((other) => other?.record !== feed.record)) return [];
    return { column: column.name, type: feed.record.name, field: copiedField(rule, feed, column) };
  });
}

/** The fields of its groups' headers that an exported record can be given, as a caller's flat record can. */
export function carriedBy(record: RecordType, format: Format): Field[] {
  const isTaken = ({ name }: Field): boolean =>
    record.fields.some((own) => own.name === name && inputNeed(own) !== "none");
  const fields = keyedGroups(format)
    .filter((group) => keyCarriers(group).includes(record) && !boundaryOf(group)?.position.records.includes(record))
    .flatMap(groupFields)
    .filter((field) => field.content.kind !== "group" && !isTaken(field));
  return fields.filter((field, at) => fields.findIndex(({ name }) => name === field.name) === at);
}
