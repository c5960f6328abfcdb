import { isLiteral, literal, member, named } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { type Field, isArray, isNullable } from "../../model/field.js";
import { type Column, type ColumnType, FOUND, type StoredValue } from "../../model/load/loading.js";
import { closed, given, type Operand, operand, reference } from "../expressions/operands.js";
import type { Scope } from "../scope.js";

// Between the cells of a row and the values of records and expressions.

/** The code of the row at a level of ownership, and whether there may be none. */
type Rows = (level: number) => { code: Code; optional: boolean };

function storedCode(row: ReturnType<Rows>, { name, kind, scale }: Column): Code {
  const cell = member(row.code, name, row.optional);
  if (kind === "integer" || kind === "decimal") return js`storedUnits(site, ${cell}, ${literal(scale)}, ${name})`;
  if (kind === "boolean") return js`storedBoolean(site, ${cell}, ${name})`;
  if (kind !== "text") return js`storedDate(site, ${cell}, ${kind}, ${name})`;
  return row.optional ? js`${cell} ?? null` : cell;
}

/** Tells a scope the code of the stored values that some expressions name. */
export function provideStored(scope: Scope, expressions: readonly (Expression | undefined)[], rows: Rows): void {
  for (const node of expressions.flatMap((expression) => (expression ? allNodes(expression) : []))) {
    if (node.op !== "external") continue;
    const { level, column } = node.subject as StoredValue;
    scope.external.set(
      node.subject,
      node.subject === FOUND ? js`stored !== undefined` : storedCode(rows(level), column),
    );
  }
}

export function expressionCell(scope: Scope, expression: Expression, { kind, scale }: ColumnType): Code {
  if (scale === undefined && expression.type.varies) return closed(scope.value(expression));
  const places = scale ?? expression.type.scale;
  const value = scope.valueAs(expression, { small: kind === "integer", scale: places });
  return closed(kind === "decimal" ? given(scope, [value], (units) => js`fromUnits(${units}, ${places})`) : value);
}

/** A field of `record` as a cell of its own type. */
export function fieldCell(scope: Scope, path: readonly Field[]): Code {
  const field = path.at(-1)!;
  const { content } = field;
  let value: Operand = operand(named("record"));
  for (const each of path)
    value = given(scope, [value], (code) => reference(member(code, each.name), isNullable(each)));
  if (isArray(field)) return js`listCell(${closed(value)})`;
  // A column of dates or times has no zone, and a value with one would differ from the stored one at every load.
  if ("zoned" in content && content.zoned) return closed(given(scope, [value], (code) => js`withoutZone(${code})`));
  if (!("as" in content) || content.as === "string" || (content.kind === "integer" && content.as === "number"))
    return closed(value);
  const { scale } = content.style;
  return closed(
    given(scope, [value], (code) => {
      if (content.as !== "number") return js`fromUnits(${code}, ${Math.max(scale ?? 0, 0)})`;
      return scale === undefined ? js`plainDecimal(${code})` : js`decimalOfNumber(${code}, ${Math.max(scale, 0)})`;
    }),
  );
}

/** A cell as the serializer takes it for a field. The serializer refuses what does not fit. */
export function inputCode(field: Field, cell: Code, column: string): Code {
  const { content } = field;
  const list = js`storedList(site, ${cell}, ${column})`;
  if (isArray(field)) return isNullable(field) ? list : js`${list} ?? []`;
  if ("as" in content && content.as === "units")
    return js`storedUnits(site, ${cell}, ${Math.max(content.style.scale ?? 0, 0)}, ${column})`;
  if ("style" in content && content.storage.endsWith("float")) return js`storedFloat(${cell})`;
  const isBlankable = content.kind === "text" && !isNullable(field) && field.fallback === undefined && !field.supply;
  return isBlankable ? (isLiteral(cell, null) ? literal("") : js`orBlank(${cell})`) : cell;
}
