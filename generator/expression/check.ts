import { callBuiltIn, checkCall } from "./calls.js";
import type { Names } from "./names.js";
import { ExpressionFault, type Syntax } from "./syntax.js";
import { type Expression, literal } from "./tree.js";
import { demand, demandWhole, mismatch, refuseUnlisted, unify } from "./typing.js";
import { valueType } from "./value-types.js";

/** Gives an expression its types, or throws an `ExpressionFault`. */
export function checkExpression(syntax: Syntax, names: Names): Expression {
  switch (syntax.kind) {
    case "number":
      return literal("number", syntax.text.replace(/^0+(?=\d)/, ""));
    case "string":
      return literal("text", syntax.text);
    case "keyword":
      if (syntax.text === "value") return names.current(syntax.at);
      return literal(syntax.text === "null" ? "null" : "boolean", syntax.text);
    case "name":
      return names.resolve(syntax.path, syntax.at);
    case "call":
      return names.aggregate(syntax) ?? checkCall(syntax, names, (operand) => checkExpression(operand, names));
    case "operator":
      return checkOperator(
        syntax.operator,
        syntax.operands.map((operand) => checkExpression(operand, names)),
        syntax.at,
      );
  }
}

function checkOperator(operator: string, given: Expression[], at: number): Expression {
  const node = (type: Expression["type"], operands: Expression[], name = operator): Expression => ({
    op: "operator",
    operator: name,
    type,
    operands,
  });
  const [left, right] = given as [Expression, Expression | undefined];
  const nullable = given.some(({ type }) => type.nullable);
  const what = `"${operator}"`;

  if (["and", "or", "not"].includes(operator))
    return node(
      valueType("boolean"),
      given.map((operand) => demand(operand, "boolean", at, what)),
    );
  if (["==", "!=", "in", "<", "<=", ">", ">="].includes(operator)) {
    const { type, operands } = unify(given, at);
    if (!/[<>]/.test(operator)) refuseUnlisted(operands, at);
    else if (type.kind === "boolean" || given.some((operand) => operand.type.kind === "null"))
      mismatch(at, `${what} cannot order booleans or null`);
    return node(valueType("boolean"), operands);
  }
  if (right && /^date/.test(left.type.kind) && /^[-+]$/.test(operator)) {
    if (operator === "-" && right.type.kind !== "number") return callBuiltIn("daysBetween", [right, left], at);
    return callBuiltIn("addDays", [left, operator === "-" ? checkOperator("-", [right], at) : right], at);
  }
  if (operator === "+" && left.type.kind === "text") {
    return node(
      valueType("text", { nullable }),
      given.map((operand) => demand(operand, "text", at, `${what} after text`)),
    );
  }

  const operands = given.map((operand) => demand(operand, "number", at, what));
  if (!right) {
    if (left.op === "literal")
      return literal(
        "number",
        left.value.startsWith("-") || !/[1-9]/.test(left.value) ? left.value.replace("-", "") : `-${left.value}`,
      );
    return node({ ...left.type, values: undefined }, operands, "negate");
  }
  if (operands.some(({ type }) => type.varies) && /^[-+*%]$/.test(operator)) {
    return node(valueType("number", { varies: "freely", nullable }), operands);
  }
  if (operator === "/") {
    const zeros = right.op === "literal" ? /^1(0*)$/.exec(right.value)?.[1]?.length : undefined;
    if (zeros === undefined)
      throw new ExpressionFault(
        at,
        "TYPE_MISMATCH",
        "a division is not exact; say how to round it, as in round(a / b, 2)",
      );
    return checkOperator("*", [left, literal("number", zeros ? `0.${"1".padStart(zeros, "0")}` : "1")], at);
  }
  if (!/^[-+*%]$/.test(operator)) for (const operand of operands) demandWhole(operand, at, what);
  const scale = operator === "*" ? left.type.scale + right.type.scale : Math.max(left.type.scale, right.type.scale);
  // A remainder is no larger than its divisor, and so needs no bigint.
  const small = operator === "%" && left.type.small && right.op === "literal" && /^[1-9]\d{0,8}$/.test(right.value);
  return node(valueType("number", { scale, nullable, small }), operands);
}
