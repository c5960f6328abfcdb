import type { Expression } from "../expression/tree.js";
import type { Table } from "../model/format.js";
import { access, not, pattern, quote } from "./code.js";
import { elementCount, fieldOperand, toOperand } from "./field-operands.js";
import {
  closed,
  condition,
  converted,
  given,
  inward,
  mayBeNull,
  type NumberForm,
  type Operand,
  operand,
  outward,
  reference,
  scaled,
} from "./operands.js";
import type { Scope } from "./scope.js";
import { parameterProperty, slotProperty } from "./state-names.js";
import { maskConstant } from "./types/date.js";
import { checkConstant } from "./types/check.js";

type Node<Op extends Expression["op"]> = Expression & { op: Op };

const VARYING: NumberForm = { small: false, scale: 0, varies: "freely" };
const DECIMAL_OPERATIONS: Record<string, string> = {
  "+": "addDecimals",
  "-": "subtractDecimals",
  "*": "multiplyDecimals",
  negate: "negatedDecimal",
};

function literalCode({ value, type }: Node<"literal">): string {
  if (type.kind === "number") return `(${BigInt(value.replace(".", ""))}${type.small ? "" : "n"})`;
  return type.kind === "boolean" || type.kind === "null" ? value : quote(value);
}

/** An expression in the form of a type of its kind. */
export function emitAs(scope: Scope, expression: Expression, type: NumberForm): Operand {
  return converted(scope, emitExpression(scope, expression), expression.type, type);
}

export function emitCondition(scope: Scope, expression: Expression): string {
  return condition(emitExpression(scope, expression));
}

function emitComparison(scope: Scope, { operator, operands }: Node<"operator">): Operand {
  const types = operands.map(({ type }) => type).filter(({ kind }) => kind !== "null");
  const common = { small: types.every(({ small }) => small), scale: Math.max(0, ...types.map(({ scale }) => scale)) };
  const varies = types.length > 1 && types.some((type) => type.varies);
  const values = operands.map((each) => emitAs(scope, each, types.some((type) => type.varies) ? VARYING : common));
  if (/[<>]/.test(operator)) {
    const ordered = (a: string, b: string): string =>
      varies ? `(compareDecimals(${a}, ${b}) ${operator} 0)` : `(${a} ${operator} ${b})`;
    return operand(condition(given(scope, values, ordered)));
  }
  const [left, ...others] = (
    varies ? values.map((value) => given(scope, [value], (code) => `withoutEndZeros(${code})`)) : values
  ) as [Operand, ...Operand[]];
  // The type checker refuses to compare literals that it sees to differ.
  const isKnown = operands.every(({ op }) => op === "literal" || op === "if" || op === "coalesce");
  const subject = isKnown ? `(${closed(left)} as unknown)` : closed(left);
  const tests = [...new Set(others.map((other) => `${subject} ${operator === "!=" ? "!==" : "==="} ${closed(other)}`))];
  return operand(`(${tests.join(" || ")})`);
}

function emitOperator(scope: Scope, node: Node<"operator">): Operand {
  const { operator, operands, type } = node;
  if (operator === "not") return operand(not(emitCondition(scope, operands[0]!)));
  if (operator === "and" || operator === "or")
    return operand(
      `(${operands.map((each) => emitCondition(scope, each)).join(operator === "and" ? " && " : " || ")})`,
    );
  if (type.kind === "boolean") return emitComparison(scope, node);
  if (type.varies) {
    const remainder = `(left, right) => left % nonZero(${scope.site}, right)`;
    return given(
      scope,
      operands.map((each) => emitAs(scope, each, type)),
      (...codes) =>
        operator === "%"
          ? `combineDecimals(${codes.join(", ")}, ${remainder})`
          : `${DECIMAL_OPERATIONS[operator]}(${codes.join(", ")})`,
    );
  }
  const values = operands.map((each) =>
    emitAs(scope, each, operator === "*" ? { small: false, scale: each.type.scale } : type),
  );
  if (operator === "negate") return given(scope, values, (value) => (type.small ? `(0 - ${value})` : `(-${value})`));
  // Without `| 0`, a negative number could leave a negative zero.
  if (type.small) return given(scope, values, (left, right) => `(${left} % ${right} | 0)`);
  return given(scope, values, (left, right) => {
    const isSafe = /^\(?[1-9]\d{0,2}n\)?$/.test(right);
    const check = operator === "%" ? "nonZero" : /<<|>>/.test(operator) ? "shiftCount" : undefined;
    return `(${left} ${operator} ${check && !isSafe ? `${check}(${scope.site}, ${right})` : right})`;
  });
}

function emitRound(scope: Scope, { operands, rounding, type }: Node<"round">): Operand {
  const [dividend, divisor] = operands as [Expression, Expression | undefined];
  if (operands.some((each) => each.type.varies))
    return given(
      scope,
      operands.map((each) => emitAs(scope, each, VARYING)),
      (top, bottom = '"1"') => `decimalQuotient(${scope.site}, ${top}, ${bottom}, ${type.scale}, "${rounding}")`,
    );
  const shift = type.scale + (divisor?.type.scale ?? 0) - dividend.type.scale;
  if (!divisor && shift >= 0) return emitAs(scope, dividend, type);
  return given(
    scope,
    operands.map((each) => emitExpression(scope, each)),
    (top, bottom) => {
      const above = scaled(top, dividend.type, dividend.type.scale + Math.max(shift, 0));
      if (!divisor) return `divide(${above}, ${10n ** BigInt(-shift)}n, "${rounding}")`;
      return `quotient(${scope.site}, ${above}, ${scaled(bottom, divisor.type, divisor.type.scale + Math.max(-shift, 0))}, "${rounding}")`;
    },
  );
}

function emitCall(scope: Scope, { builtIn, operands }: Node<"call">): Operand {
  const { parameters, takesNull, result, code } = builtIn;
  const values = operands.map((each, at) =>
    parameters[at] === "count" ? emitAs(scope, each, { small: true, scale: 0 }) : emitExpression(scope, each),
  );
  const fill = (...codes: string[]): Operand => {
    const known: Record<string, string> = { site: scope.site, options: "state.options", "*": codes.join(", ") };
    const filled = code.replace(/\$(site|options|\*|\d)/g, (_, key: string) => known[key] ?? codes[Number(key)]!);
    return operand(filled, result !== "first" && result.nullable);
  };
  return takesNull ? fill(...values.map((value) => closed(value))) : given(scope, values, fill);
}

function emitText(scope: Scope, subject: Expression): Operand {
  const { kind, small, scale, list, varies } = subject.type;
  const spell = (code: string): string =>
    varies
      ? code
      : kind === "number" && !small
        ? `fromUnits(${code}, ${scale})`
        : /number|boolean/.test(kind)
          ? `String(${code})`
          : code;
  const item = list && scope.names.fresh("item");
  return given(scope, [emitExpression(scope, subject)], (code) =>
    item ? `${code}.map((${item}) => ${closed(given(scope, [reference(item, true)], spell))})` : spell(code),
  );
}

function emitUnits(scope: Scope, subject: Expression): Operand {
  const value = emitExpression(scope, subject);
  if (!subject.type.varies) return value;
  const amounts = subject.type.list ? "unitsOfEach" : "toUnits";
  return given(scope, [value], (code) => `${amounts}(${code})`);
}

function lookUp(scope: Scope, table: Table, key: string): string {
  const body = [
    "switch (key) {",
    ...table.entries.map(([from, to]) => `case ${quote(from)}: return ${quote(to)};`),
    "default: return null;",
    "}",
  ];
  return scope.module
    .define(`look up ${table.name}`, { parameters: { key: "string" }, returns: "string | null", body })
    .call({ key });
}

function emitSupplied(scope: Scope, { declared, operands }: Node<"supplied">): Operand {
  const name = quote(declared.name);
  const values = declared.parameters.map(({ type }, at) => {
    const value = outward(scope, emitAs(scope, operands[at]!, type), type);
    return type.nullable ? operand(`(${closed(value)})`) : value;
  });
  const result = scope.names.fresh("result");
  const take = `(out, ${result}) => ${inward(result, declared.returns, name)}`;
  return given(scope, values, (...codes) =>
    operand(
      `state.calls.call(${scope.site}, ${name}, ${access("state.functions", declared.name, "?.")}, [${codes.join(", ")}], ${take})`,
      true,
    ),
  );
}

export function emitExpression(scope: Scope, node: Expression): Operand {
  const { module, site } = scope;
  const { type, operands } = node;
  const unified = (from = 0): Operand[] => operands.slice(from).map((each) => emitAs(scope, each, type));
  const first = (): Operand => emitExpression(scope, operands[0]!);
  switch (node.op) {
    case "literal":
      return operand(literalCode(node), type.kind === "null");
    case "field":
      return fieldOperand(scope, node);
    case "current":
      return operand(toOperand(node.field, scope.current, type.small));
    case "slot":
      return reference(`state.${slotProperty(module, node.slot)}`, type.nullable);
    case "parameter": {
      const code = `state.${parameterProperty(module, node.name)}`;
      const hasDefault = module.format.parameters.some(({ name, fallback }) => name === node.name && fallback);
      return type.nullable || hasDefault
        ? reference(code, type.nullable)
        : operand(`(${code} ?? refuseParameter(${site}, ${quote(node.name)}))`);
    }
    case "external":
      return operand(scope.external.get(node.subject)!, type.nullable);
    case "operator":
      return emitOperator(scope, node);
    case "if": {
      const [then, otherwise] = unified(1) as [Operand, Operand];
      // TypeScript narrows no type in a branch that it sees to be dead.
      const [test] = operands;
      if (test?.op === "literal") return test.value === "true" ? then : otherwise;
      return operand(
        `(${emitCondition(scope, operands[0]!)} ? ${closed(then)} : ${closed(otherwise)})`,
        mayBeNull(then) || mayBeNull(otherwise),
      );
    }
    case "coalesce":
      return unified().reduceRight((rest, value) =>
        mayBeNull(value) ? operand(closed(value, closed(rest)), mayBeNull(rest)) : value,
      );
    case "text":
      return emitText(scope, operands[0]!);
    case "least":
    case "greatest":
    case "absolute":
      return given(scope, unified(), (...codes) => `${node.op}${type.varies ? "Decimal" : ""}(${codes.join(", ")})`);
    case "units":
      return emitUnits(scope, operands[0]!);
    case "pick": {
      const keep = { first: "(kept) => kept", final: "(_, next) => next" }[node.which as "first"];
      return operand(`pick(${first().code}, ${keep ?? node.which + (type.varies ? "Decimal" : "")})`, true);
    }
    case "sum":
      if (type.varies)
        return operand(
          `sumOfDecimals(${first().code}${node.unsigned ? '.map((amount) => absoluteDecimal(amount ?? "0"))' : ""})`,
        );
      return operand(`sumOf(${first().code}${node.unsigned ? ".map((amount) => absolute(amount ?? 0n))" : ""})`);
    case "size":
      return operand(elementCount(scope, operands[0]!));
    case "number":
      return given(scope, [first()], (text) => operand(`numberIn(${site}, ${text}, ${type.scale})`, true));
    case "round":
      return emitRound(scope, node);
    case "call":
      return emitCall(scope, node);
    case "supplied":
      return emitSupplied(scope, node);
    case "lookup":
      return given(scope, [first()], (key) => {
        const fallback = operands[1]
          ? emitExpression(scope, operands[1])
          : operand(`refuseLookup(${site}, ${quote(node.table.name)}, ${key})`);
        return operand(closed(operand(lookUp(scope, node.table, key), true), closed(fallback)), mayBeNull(fallback));
      });
    case "pattern":
      return operand(module.constant("pattern", pattern(node.source, "u")));
    case "mask":
      return operand(maskConstant(module, node.mask));
    case "check":
      return operand(checkConstant(module, node.check));
  }
}
