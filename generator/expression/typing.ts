import { canonical } from "../model/types/literals.js";
import { suggestion } from "../suggest.js";
import { ExpressionFault } from "./syntax.js";
import { type Expression, literal } from "./tree.js";
import { describeType, type ValueKind, type ValueType, valueType } from "./value-types.js";

// The rules by which types meet.

export function mismatch(at: number, message: string): never {
  throw new ExpressionFault(at, "TYPE_MISMATCH", message);
}

/** A quoted literal stands for a date or a time where one is wanted. */
export function adapted(expression: Expression, kind: ValueKind): Expression {
  if (
    expression.op !== "literal" ||
    expression.type.kind !== "text" ||
    (kind !== "date" && kind !== "time" && kind !== "datetime")
  )
    return expression;
  const value = canonical(kind, undefined, expression.value);
  return value === undefined ? expression : literal(kind, value);
}

function describeKind(kind: ValueKind): string {
  return kind === "number" ? "a number" : describeType(valueType(kind));
}

export function demand(expression: Expression, kind: ValueKind, at: number, what: string): Expression {
  const result = adapted(expression, kind);
  const { type } = result;
  if (type.kind !== kind || type.list)
    mismatch(at, `${what} needs ${describeKind(kind)}, and this is ${describeType(type)}`);
  return result;
}

export function demandWhole(expression: Expression, at: number, what: string): Expression {
  const { scale, varies } = demand(expression, "number", at, what).type;
  if (scale > 0 || varies) mismatch(at, `${what} needs a whole number; round(x, 0) gives one`);
  return expression;
}

/** The type that can hold each of several values, and those values with their literals adapted to it. */
export function unify(expressions: Expression[], at: number): { type: ValueType; operands: Expression[] } {
  const known = expressions.filter(({ type }) => type.kind !== "null");
  const kind = (known.find(({ op }) => op !== "literal") ?? known[0])?.type.kind ?? "null";
  const operands = expressions.map((expression) => adapted(expression, kind));
  const types = operands.map(({ type }) => type).filter((type) => type.kind !== "null");
  const odd = types.find((type) => type.kind !== kind || type.list);
  if (odd)
    mismatch(at, `${describeType(odd)} does not go with ${describeType(types.find((type) => type.kind === kind)!)}`);
  const scale = types.reduce((most, type) => Math.max(most, type.scale), 0);
  const small = kind === "number" && types.every((type) => type.small);
  const nullable = operands.some(({ type }) => type.nullable);
  if (!types.some(({ varies }) => varies)) return { type: valueType(kind, { scale, small, nullable }), operands };
  const varies = types.every((type) => type.varies === "by unit") ? "by unit" : "freely";
  return { type: valueType(kind, { varies, nullable }), operands };
}

/** Refuses a comparison of a field with a literal that is none of its listed values. */
export function refuseUnlisted(operands: Expression[], at: number): void {
  const listed = operands.find(({ type }) => type.values)?.type.values;
  for (const operand of operands) {
    if (!listed || operand.op !== "literal" || operand.type.kind === "null" || listed.includes(operand.value)) continue;
    mismatch(at, `the field is never "${operand.value}"${suggestion(operand.value, listed)}`);
  }
}

/**
 * An expression as the value of a field, a variable or a parameter. `scale` is undefined if any will do. Places that
 * vary are held to it as each value comes.
 */
export function assigned(expression: Expression, kind: ValueKind, scale: number | undefined, what: string): Expression {
  if (expression.type.kind === "null") return expression;
  const { type } = adapted(expression, kind);
  if (type.kind !== kind || type.list) {
    const remedy = kind === "text" ? "; text(x) converts it, or give it another `type`" : "";
    mismatch(0, `${what} is ${describeKind(kind)}, and the expression gives ${describeType(type)}${remedy}`);
  }
  if (scale !== undefined && type.scale > scale) {
    mismatch(
      0,
      `${what} has ${scale} places, and the expression gives ${type.scale}; round(x, ${scale}) says how to drop the rest`,
    );
  }
  return adapted(expression, kind);
}
