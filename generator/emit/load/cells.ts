import { allNodes, type Expression } from "../../expression/tree.js";
import { type Field, isArray, isNullable } from "../../model/field.js";
import { type Column, type ColumnType, FOUND, type StoredValue } from "../../model/load/loading.js";
import { access, quote } from "../code.js";
import { emitAs } from "../expressions.js";
import { closed, given, type Operand, operand, reference } from "../operands.js";
import type { Scope } from "../scope.js";

// Between the cells of a row and the values of records and expressions.

/** The code of the row at a level of ownership, and whether there may be none. */
export type Rows = (level: number) => { code: string; optional: boolean };

function storedCode(row: ReturnType<Rows>, { name, kind, scale }: Column): string {
  const cell = access(row.code, name, row.optional ? "?." : "");
  if (kind === "integer" || kind === "decimal") return `storedUnits(site, ${cell}, ${scale}, ${quote(name)})`;
  if (kind === "boolean") return `storedBoolean(site, ${cell}, ${quote(name)})`;
  if (kind !== "text") return `storedDate(site, ${cell}, "${kind}", ${quote(name)})`;
  return row.optional ? `(${cell} ?? null)` : cell;
}

/** Tells a scope the code of the stored values that some expressions name. */
export function provideStored(scope: Scope, expressions: readonly (Expression | undefined)[], rows: Rows): void {
  for (const node of expressions.flatMap((expression) => (expression ? allNodes(expression) : []))) {
    if (node.op !== "external") continue;
    const { level, column } = node.subject as StoredValue;
    scope.external.set(
      node.subject,
      node.subject === FOUND ? "(stored !== undefined)" : storedCode(rows(level), column),
    );
  }
}

export function expressionCell(scope: Scope, expression: Expression, { kind, scale }: ColumnType): string {
  if (scale === undefined && expression.type.varies) return closed(emitAs(scope, expression, expression.type));
  const places = scale ?? expression.type.scale;
  const value = emitAs(scope, expression, { small: kind === "integer", scale: places });
  return closed(kind === "decimal" ? given(scope, [value], (units) => `fromUnits(${units}, ${places})`) : value);
}

/** A field of `record` as a cell of its own type. */
export function fieldCell(scope: Scope, path: readonly Field[]): string {
  const field = path.at(-1)!;
  const { content } = field;
  let value: Operand = operand("record");
  for (const each of path)
    value = given(scope, [value], (code) => reference(access(code, each.name), isNullable(each)));
  if (isArray(field)) return `listCell(${closed(value)})`;
  if (!("as" in content) || content.as === "string" || (content.kind === "integer" && content.as === "number"))
    return closed(value);
  const { scale } = content.style;
  return closed(
    given(scope, [value], (code) => {
      if (content.as !== "number") return `fromUnits(${code}, ${Math.max(scale ?? 0, 0)})`;
      return scale === undefined ? `String(${code})` : `${code}.toFixed(${Math.max(scale, 0)})`;
    }),
  );
}

/** A cell as the serializer takes it for a field. The serializer refuses what does not fit. */
export function inputCode(field: Field, cell: string, column: string): string {
  const { content } = field;
  if (isArray(field)) return `storedList(site, ${cell}, ${quote(column)})${isNullable(field) ? "" : " ?? []"}`;
  if ("as" in content && content.as === "units")
    return `storedUnits(site, ${cell}, ${Math.max(content.style.scale ?? 0, 0)}, ${quote(column)})`;
  const isBlankable = content.kind === "text" && !isNullable(field) && field.fallback === undefined && !field.supply;
  return isBlankable ? (cell === "null" ? '""' : `orBlank(${cell})`) : cell;
}
