import { calleeOf, isHarmless } from "../effects.js";
import { binary, isLiteral, literal, not } from "../nodes.js";
import type { Code, Statement } from "../tree.js";
import { isSame, rewriteBlock, rewriteCode } from "../walk.js";

// Works out what is known before a file is read, and puts conditions as a person would.

type Binary = Code & { kind: "binary" };

const OPPOSITES: Record<string, string> = { "===": "!==", "!==": "===", "<": ">=", ">=": "<", ">": "<=", "<=": ">" };

/** Whether code gives true or false, and nothing that only counts as one. */
function isBoolean(code: Code): boolean {
  if (code.kind === "unary") return code.operator === "!";
  if (code.kind !== "binary") return code.kind === "literal" && typeof code.value === "boolean";
  return (
    code.operator in OPPOSITES || (/^(&&|\|\|)$/.test(code.operator) && isBoolean(code.left) && isBoolean(code.right))
  );
}

/** The opposite of a condition. No operand of an ordering is ever NaN. */
function negated(code: Code): Code {
  if (code.kind === "literal") return literal(!code.value);
  if (code.kind === "unary" && code.operator === "!") return code.operand;
  if (code.kind !== "binary") return not(code);
  const { operator, left, right } = code;
  if (operator in OPPOSITES) return binary(left, OPPOSITES[operator]!, right);
  return /^(&&|\|\|)$/.test(operator)
    ? binary(negated(left), operator === "&&" ? "||" : "&&", negated(right))
    : not(code);
}

function foldLogic(code: Binary): Code {
  const { operator, left, right } = code;
  const neutral = operator === "&&";
  if (left.kind === "literal") return Boolean(left.value) === neutral ? right : left;
  if (isLiteral(right, neutral) && isBoolean(left)) return left;
  if (isLiteral(right, !neutral) && isBoolean(left) && isHarmless(left)) return right;
  return isSame(left, right) && isHarmless(left) ? left : code;
}

function isNullish(code: Code): boolean {
  return isLiteral(code, null) || isLiteral(code, undefined);
}

function foldFallback(code: Binary): Code {
  const { left, right } = code;
  if (left.kind === "literal") return isNullish(left) ? right : left;
  if (left.kind === "binary" && left.operator === "??" && isNullish(left.right)) return binary(left.left, "??", right);
  if (left.kind === "binary" && left.operator === "??" && left.right.kind === "literal") return left;
  if (right.kind === "binary" && right.operator === "??")
    return foldFallback(binary(foldFallback(binary(left, "??", right.left) as Binary), "??", right.right) as Binary);
  return left.kind === "array" || left.kind === "object" ? left : code;
}

function foldEquality(code: Binary): Code {
  const { operator, left, right } = code;
  const ifEqual = operator === "===";
  if (left.kind === "literal" && right.kind === "literal") return literal((left.value === right.value) === ifEqual);
  if (left.kind === "name" && isSame(left, right)) return literal(ifEqual);
  if (left.kind !== "conditional" || right.kind !== "literal") return code;
  const { test, then, otherwise } = left;
  if (then.kind !== "literal" || otherwise.kind !== "literal" || !isBoolean(test)) return code;
  const [first, second] = [then, otherwise].map(({ value }) => (value === right.value) === ifEqual);
  return first !== second ? (first ? test : negated(test)) : isHarmless(test) ? literal(first) : code;
}

function foldArithmetic(code: Binary): Code {
  const { operator, left, right } = code;
  if (right.kind !== "literal" || (typeof right.value !== "number" && typeof right.value !== "bigint")) return code;
  if (Number(right.value) === (operator === "*" ? 1 : 0)) return left;
  // Both are numbers, or both bigints.
  const apply = (a: number, b: number): number => (operator === "*" ? a * b : operator === "+" ? a + b : a - b);
  if (left.kind === "literal" && typeof left.value === typeof right.value)
    return literal(apply(left.value as number, right.value as number));
  if (operator === "*" || typeof right.value !== "number" || left.kind !== "binary" || left.operator !== "+")
    return code;
  if (left.right.kind !== "literal" || typeof left.right.value !== "number") return code;
  const sum = apply(left.right.value, right.value);
  return sum === 0 ? left.left : binary(left.left, sum < 0 ? "-" : "+", literal(Math.abs(sum)));
}

function fold(code: Code): Code {
  switch (code.kind) {
    case "unary": {
      const { operator, operand } = code;
      const isDouble = operand.kind === "unary" && operand.operator === "!" && !isBoolean(operand.operand);
      return operator === "!" && !isDouble ? negated(operand) : code;
    }
    case "conditional":
      if (code.test.kind === "literal") return code.test.value ? code.then : code.otherwise;
      return isLiteral(code.then, true) && isLiteral(code.otherwise, false) && isBoolean(code.test) ? code.test : code;
    case "call": {
      const [only] = code.operands;
      return calleeOf(code) === "BigInt" && only?.kind === "literal" ? literal(BigInt(only.value as number)) : code;
    }
    case "binary":
      if (/^(&&|\|\|)$/.test(code.operator)) return foldLogic(code);
      if (code.operator === "??") return foldFallback(code);
      return /^[=!]==$/.test(code.operator)
        ? foldEquality(code)
        : /^[-+*]$/.test(code.operator)
          ? foldArithmetic(code)
          : code;
    default:
      return code;
  }
}

function foldStatement(statement: Statement): readonly Statement[] {
  if (statement.kind !== "if") return [statement];
  const { test, then, otherwise } = statement;
  const twice =
    test.kind === "unary" && test.operator === "!" && test.operand.kind === "unary" && test.operand.operator === "!";
  if (twice) return foldStatement({ ...statement, test: negated(test.operand) });
  if (test.kind === "literal") return test.value ? then : otherwise;
  const [inner, further] = then;
  const isNested = inner?.kind === "if" && !further && otherwise.length + inner.otherwise.length === 0;
  return [isNested ? { ...statement, test: binary(test, "&&", inner.test), then: inner.then } : statement];
}

export function foldCode(code: Code): Code {
  return rewriteCode(code, { code: fold, statement: foldStatement });
}

export function foldConstants(body: readonly Statement[]): readonly Statement[] {
  return rewriteBlock(body, { code: fold, statement: foldStatement });
}
