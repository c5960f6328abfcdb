import type { Names } from "../../expression/names.js";
import { ExpressionFault } from "../../expression/syntax.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { mismatch } from "../../expression/typing.js";
import { valueType } from "../../expression/value-types.js";
import { suggestion } from "../../suggest.js";
import { isOutput } from "../field.js";
import { columnNamed, valueTypeOf } from "./columns.js";
import { type Column, type Entity, FOUND, lineageOf, type StoredValue } from "./loading.js";

// What names mean in the expressions under `load`.

export function storedValue(level: number, column: Column, at: number): Expression {
  const type = valueTypeOf(column);
  if (!type) mismatch(at, `"${column.name}" is a list or has no \`scale\`, so it cannot be used in an expression`);
  return { op: "external", subject: { level, column } satisfies StoredValue, operands: [], type };
}

/** A column by its own name or by that of a field. */
export function columnOf({ table, mappings, ownership }: Entity, name: string): Column | undefined {
  const mapping = mappings.find(({ field }) => field.path === name);
  const ownerKey = mapping && ownership?.owner.table.key[ownership.by?.indexOf(mapping) ?? -1];
  return columnNamed(table, name) ?? mapping?.column ?? ownership?.link.find(({ owners }) => owners === ownerKey)?.own;
}

/** A load holds the row of the record's owner, and finds those above it by their keys. */
function isReachable({ ownership }: Entity): boolean {
  const { owner, link } = ownership!;
  return owner.table.key.length > 0 && owner.table.key.every((column) => link.some(({ owners }) => owners === column));
}

function stored(entity: Entity, path: string[], at: number, direction: "load" | "export"): Expression {
  const lineage = lineageOf(entity);
  const named = path.length > 1 ? lineage.findIndex(({ name }) => name === path[0]) : -1;
  const level = Math.max(named, 0);
  const name = path.slice(named < 0 ? 0 : 1).join(".");
  const holder = lineage[level]!;
  const column = columnOf(holder, name);
  if (!column) {
    const known = holder.table.columns.map((each) => each.name);
    const help =
      named < 0 && path.length > 1
        ? `, and "${path[0]}" is no owner`
        : suggestion(name, known) || "; `columns` declares one";
    throw new ExpressionFault(at, "UNKNOWN_NAME", `"${holder.table.name}" has no column "${name}"${help}`);
  }
  if (direction === "load" && !lineage.slice(1, level).every(isReachable))
    throw new ExpressionFault(at, "CONFLICT", `"${holder.name}" is not linked by its key, so a load cannot reach it`);
  return storedValue(level, column, at);
}

/** On export there is no incoming record, so a field's name means its column. */
export function withStoredValues(entity: Entity, direction: "load" | "export"): (names: Names) => Names {
  const isField = (name: string): boolean => entity.record!.fields.some((field) => field.name === name);
  return (names) => ({
    ...names,
    resolve(path, at) {
      const [head = "", ...rest] = path;
      if (head === "stored" && rest.length > 0) return stored(entity, rest, at, direction);
      if (direction === "export" && isField(head)) return stored(entity, path, at, direction);
      if (direction === "load" && head === "found" && rest.length === 0 && !isField(head))
        return { op: "external", subject: FOUND, operands: [], type: valueType("boolean") };
      if (!isField(head) && lineageOf(entity).some(({ name }, level) => level > 0 && name === head))
        throw new ExpressionFault(at, "UNKNOWN_NAME", `the owner's row is named as stored.${path.join(".")}`);
      return names.resolve(path, at);
    },
  });
}

/** Refuses what only the parser knows. The loader has the record, the rows and the parameters. */
export function withinReach(expression: Expression, direction: "load" | "export"): Expression {
  for (const node of allNodes(expression)) {
    const isAbsent = node.op === "field" && (direction === "export" || !node.path.every(isOutput));
    if (!isAbsent && node.op !== "slot" && node.op !== "supplied") continue;
    const what = "a hidden field, another record, a variable, a total or a supplied function";
    throw new ExpressionFault(
      0,
      "CONFLICT",
      `a rule under \`load\` cannot use ${what}; a field with \`value\` can carry it`,
    );
  }
  return expression;
}
