import { all, any, arm, binary, call, literal, named, not, regularExpression, switchOn } from "../../code/nodes.js";
import { foldCode } from "../../code/passes/fold-constants.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { isSame, withoutRepeats } from "../../code/walk.js";
import type { Expression } from "../../expression/tree.js";
import { hasFractions } from "../../model/fields/fractions.js";
import type { Table } from "../../model/format.js";
import { checkConstant } from "../conversions/check.js";
import { maskConstant } from "../conversions/date.js";
import { parameterOf, slotOf, slotValue } from "../state/properties.js";
import { builtInCode } from "./built-ins.js";
import { elementCount, fieldOperand, toOperand } from "./field-operands.js";
import {
  closed,
  condition,
  converted,
  type Evaluator,
  given,
  inward,
  mayBeNull,
  type NumberForm,
  type Operand,
  operand,
  operandType,
  outward,
  reference,
  scaled,
  SMALL,
  VARYING,
} from "./operands.js";
import { isPlain, isShort } from "./plain-numbers.js";

type Node<Op extends Expression["op"]> = Expression & { op: Op };

const DECIMAL_OPERATIONS: Record<string, string> = {
  "+": "addDecimals",
  "-": "subtractDecimals",
  "*": "multiplyDecimals",
  negate: "negatedDecimal",
};

/** The columns of a field's text, or of its `left` part, so that digits can be taken from the bytes directly. */
function spanOf(scope: Evaluator, text: Expression): [row: Code, from: Code, to: Code, width: number] | undefined {
  const [whole, count] = text.operands;
  const isStart =
    text.op === "call" && text.builtIn.name === "left" && count!.op === "literal" && Number(count!.value) > 0;
  const field = isStart ? whole! : text;
  const span = field.op === "field" && field.path.length === 1 ? scope.spans.get(field.path[0]!) : undefined;
  const width = Math.min(span?.width ?? 0, isStart ? Number((count as Node<"literal">).value) : Infinity);
  return span && [span.row, span.from, js`${span.from} + ${width}`, width];
}

/** `number(text)` as a plain number. */
function plainNumberOf(scope: Evaluator, text: Expression, scale: number): Operand {
  const span = scale === 0 ? spanOf(scope, text) : undefined;
  return given(scope, [scope.value(text)], (code) => {
    const number = js`plainNumberIn(${scope.site}, ${code}, ${scale})`;
    return operand(span ? js`wholeAt(${span.slice(0, 3)}) ?? ${number}` : number, true);
  });
}

function literalCode({ value, type }: Node<"literal">, isPlainNumber = type.small): Code {
  if (type.kind !== "number")
    return literal(type.kind === "boolean" ? value === "true" : type.kind === "null" ? null : value);
  const units = BigInt(value.replace(".", ""));
  return literal(isPlainNumber ? Number(units) : units);
}

function chosen(scope: Evaluator, test: Expression, [then, otherwise]: Operand[]): Operand {
  if (test.op === "literal") return test.value === "true" ? then! : otherwise!;
  return operand(
    js`${scope.condition(test)} ? ${closed(then!)} : ${closed(otherwise!)}`,
    mayBeNull(then!) || mayBeNull(otherwise!),
  );
}

function firstPresent(values: Operand[]): Operand {
  return values.reduceRight((rest, value) =>
    mayBeNull(value) ? operand(closed(value, closed(rest)), mayBeNull(rest)) : value,
  );
}

/** A number's units at a scale as a plain number, where `isPlain` allows that. */
export function emitPlain(scope: Evaluator, node: Expression, scale: number): Operand {
  const { type, operands } = node;
  const parts = (from = 0): Operand[] => operands.slice(from).map((each) => emitPlain(scope, each, type.scale));
  const own = (): Operand => {
    if (type.small || type.kind === "null") return emitExpression(scope, node);
    switch (node.op) {
      case "literal":
        return operand(literalCode(node, true));
      case "field":
        return fieldOperand(scope, node, true);
      case "number":
        return plainNumberOf(scope, operands[0]!, type.scale);
      case "if":
        return chosen(scope, operands[0]!, parts(1));
      case "coalesce":
        return firstPresent(parts());
      case "slot":
        return operand(slotOf(scope.module, node.slot));
      case "absolute":
      case "least":
      case "greatest":
        return given(
          scope,
          parts(),
          (...values) => js`Math.${node.op === "least" ? "min" : node.op === "greatest" ? "max" : "abs"}(${values})`,
        );
      default:
        return given(scope, parts(), (left, right) =>
          right ? binary(left!, (node as Node<"operator">).operator, right) : js`0 - ${left}`,
        );
    }
  };
  return scale === type.scale ? own() : given(scope, [own()], (units) => js`${units} * ${10 ** (scale - type.scale)}`);
}

export function emitAs(scope: Evaluator, expression: Expression, form: NumberForm): Operand {
  if (form.small && expression.type.kind === "number" && isPlain(expression, 0) && expression.type.scale === 0)
    return emitPlain(scope, expression, 0);
  const { op, operands, type } = expression;
  if (form.small && type.kind === "number" && type.scale === 0 && !type.varies) {
    if (op === "number") return plainNumberOf(scope, operands[0]!, 0);
    if (op === "if")
      return chosen(
        scope,
        operands[0]!,
        operands.slice(1).map((each) => emitAs(scope, each, form)),
      );
  }
  return converted(scope, emitExpression(scope, expression), type, form);
}

/** Operands in one form, in which they can be compared. */
function comparable(scope: Evaluator, operands: Expression[]): Operand[] {
  const types = operands.map(({ type }) => type).filter(({ kind }) => kind !== "null");
  const scale = Math.max(0, ...types.map((type) => type.scale));
  if (types[0]?.kind === "number" && operands.every((each) => isPlain(each, scale)))
    return operands.map((each) => emitPlain(scope, each, scale));
  const values = operands.map((each) =>
    emitAs(scope, each, types.some(({ varies }) => varies) ? VARYING : { small: false, scale }),
  );
  return types.length > 1 && hasFractions(scope.module.format, types[0]!.kind)
    ? values.map((value) => given(scope, [value], (code) => js`evenTime(${code})`))
    : values;
}

function emitComparison(scope: Evaluator, { operator, operands }: Node<"operator">): Operand {
  const numbers = operands.filter(({ type }) => type.kind !== "null");
  const varies = numbers.length > 1 && numbers.some(({ type }) => type.varies);
  // A negative zero compares as zero does.
  const values = comparable(scope, operands).map((value, at) => {
    const { code } = value;
    return operands[at]!.op === "operator" &&
      operands[at]!.type.small &&
      code.kind === "binary" &&
      code.operator === "|"
      ? { ...value, code: code.left }
      : value;
  });
  if (/[<>]/.test(operator))
    return operand(
      condition(
        given(scope, values, (a, b) =>
          varies ? binary(js`compareDecimals(${a}, ${b})`, operator, literal(0)) : binary(a!, operator, b!),
        ),
      ),
    );
  const [left, ...others] = values.map((value) =>
    foldCode(closed(varies ? given(scope, [value], (code) => js`withoutEndZeros(${code})`) : value)),
  );
  // The type checker refuses to compare literals that it sees to differ.
  const isKnown = operands.every(({ op }) => op === "literal" || op === "if" || op === "coalesce");
  const sign = operator === "!=" ? "!==" : "===";
  const tests = withoutRepeats(others).map((other) => {
    const test = binary(left!, sign, other);
    return isKnown && isSame(foldCode(test), test) ? binary(js`${left} as unknown`, sign, other) : test;
  });
  return operand(any(tests));
}

function emitOperator(scope: Evaluator, node: Node<"operator">): Operand {
  const { operator, operands, type } = node;
  const { site } = scope;
  if (operator === "not") return operand(not(scope.condition(operands[0]!)));
  if (operator === "and" || operator === "or")
    return operand((operator === "and" ? all : any)(operands.map((each) => scope.condition(each))));
  if (type.kind === "boolean") return emitComparison(scope, node);
  const values = operands.map((each) =>
    emitAs(scope, each, operator === "*" && !type.varies ? { small: false, scale: each.type.scale } : type),
  );
  if (type.varies)
    return given(scope, values, (...codes) =>
      operator === "%"
        ? js`combineDecimals(${codes}, (one, other) => one % nonZero(${site}, other))`
        : call(DECIMAL_OPERATIONS[operator]!, codes),
    );
  if (operator === "negate") return given(scope, values, (value) => (type.small ? js`0 - ${value}` : js`-${value}`));
  // Without `| 0`, a negative number could leave a negative zero.
  if (type.small)
    return given(scope, values, (left, right) =>
      isShort(operands[0]!) ? js`(${left} % ${right}) | 0` : js`remainderOf(${left}, ${right})`,
    );
  return given(scope, values, (left, right) => {
    const known = foldCode(right!);
    const isSafe =
      known.kind === "literal" && (known.value as bigint) > 0n && (operator === "%" || (known.value as bigint) < 1000n);
    const check = operator === "%" ? "nonZero" : /<<|>>/.test(operator) ? "shiftCount" : undefined;
    return binary(left!, operator, check && !isSafe ? call(check, [site, right!]) : right!);
  });
}

function emitRound(scope: Evaluator, { operands, rounding, type }: Node<"round">): Operand {
  const [dividend, divisor] = operands as [Expression, Expression | undefined];
  if (operands.some((each) => each.type.varies))
    return given(
      scope,
      operands.map((each) => emitAs(scope, each, VARYING)),
      (top, bottom = literal("1")) => js`decimalQuotient(${scope.site}, ${top}, ${bottom}, ${type.scale}, ${rounding})`,
    );
  const shift = type.scale + (divisor?.type.scale ?? 0) - dividend.type.scale;
  if (!divisor && shift >= 0) return emitAs(scope, dividend, type);
  return given(
    scope,
    operands.map((each) => emitExpression(scope, each)),
    (top, bottom) => {
      const above = scaled(top!, dividend.type, dividend.type.scale + Math.max(shift, 0));
      if (!divisor) return js`divide(${above}, ${10n ** BigInt(-shift)}, ${rounding})`;
      return js`quotient(${scope.site}, ${above}, ${scaled(bottom!, divisor.type, divisor.type.scale + Math.max(-shift, 0))}, ${rounding})`;
    },
  );
}

/** A pattern that is short, and can stand between slashes as it is. */
const PLAIN_PATTERN = /^(?:[\w ^$|.*+?()[\]{},-]|\\[dws.]){1,32}$/;

function emitCall(scope: Evaluator, { builtIn, operands }: Node<"call">): Operand {
  const { parameters, takesNull, result } = builtIn;
  const span = operands[0]?.op === "field" ? spanOf(scope, operands[0]) : undefined;
  if (span && builtIn.name === "startsWith" && operands[1]!.op !== "literal")
    return given(
      scope,
      operands.map((each) => scope.value(each)),
      (...codes) => js`startsAt(${span.slice(0, 2)}, ${codes})`,
    );
  const [text, pattern] = operands;
  const count =
    builtIn.name === "matches" &&
    pattern!.op === "pattern" &&
    /^\^(?:\\d|\[0-9\])\{(\d+)\}\$$/.exec(pattern!.source)?.[1];
  if (count && span?.[3] === Number(count)) return operand(js`areDigits(${span[0]}.view, ${span[1]}, ${span[2]})`);
  if (count) return given(scope, [emitExpression(scope, text!)], (code) => js`isDigits(${code}, ${Number(count)})`);
  if (builtIn.name === "matches" && pattern!.op === "pattern" && PLAIN_PATTERN.test(pattern!.source)) {
    const expression: Code = { kind: "pattern", text: `/${pattern!.source}/u` };
    return given(scope, [emitExpression(scope, text!)], (code) => js`${expression}.test(${code})`);
  }
  const values = operands.map((each, at) =>
    parameters[at] === "count" ? emitAs(scope, each, SMALL) : emitExpression(scope, each),
  );
  const fill = (...codes: Code[]): Operand =>
    operand(builtInCode(builtIn, codes, scope.site), result !== "first" && result.nullable);
  return takesNull ? fill(...values.map((value) => closed(value))) : given(scope, values, fill);
}

function emitText(scope: Evaluator, subject: Expression): Operand {
  const { kind, small, scale, list, varies } = subject.type;
  if (kind === "number" && !list && scale === 0 && isPlain(subject))
    return given(scope, [emitPlain(scope, subject, 0)], (code) => js`String(${code})`);
  const spell = (code: Code): Code =>
    varies
      ? code
      : kind === "number" && !small
        ? js`fromUnits(${code}, ${scale})`
        : /number|boolean/.test(kind)
          ? js`String(${code})`
          : code;
  const item = list && scope.fresh("item");
  return given(scope, [emitExpression(scope, subject)], (code) =>
    item ? js`${code}.map((${item}) => ${closed(given(scope, [reference(item, true)], spell))})` : spell(code!),
  );
}

function lookUp({ module }: Evaluator, table: Table, key: Code): Code {
  const byValue = new Map<string, string[]>();
  for (const [from, to] of table.entries) byValue.set(to, [...(byValue.get(to) ?? []), from]);
  const cases = [...byValue].map(([to, from]) => arm(from, block`return ${to};`));
  const body = [switchOn(named("key"), [...cases, arm([], block`return null;`)])];
  return module
    .define(`look up ${table.name}`, { parameters: signature`key: string`, returns: typeOf`string | null`, body })
    .call({ key });
}

function emitSupplied(scope: Evaluator, { declared, operands }: Node<"supplied">): Operand {
  const { name } = declared;
  const values = declared.parameters.map(({ type }, at) => {
    const value = outward(scope, emitAs(scope, operands[at]!, type), type);
    return type.nullable ? operand(closed(value)) : value;
  });
  const result = scope.fresh("result");
  const take = js`(out, ${result}) => ${inward(result, declared.returns, name)}`;
  return given(scope, values, (...codes) =>
    operand(js`state.calls.call(${scope.site}, ${name}, state.functions?.${name}, [${codes}], ${take})`, true),
  );
}

function emitSum(list: Code, { type, unsigned }: Node<"sum">): Code {
  if (type.varies) return js`sumOfDecimals(${unsigned ? js`${list}.map((one) => absoluteDecimal(one ?? "0"))` : list})`;
  return js`sumOf(${unsigned ? js`${list}.map((one) => absolute(one ?? 0n))` : list})`;
}

export function emitExpression(scope: Evaluator, node: Expression): Operand {
  const { module, site } = scope;
  const { type, operands } = node;
  const unified = (from = 0): Operand[] => operands.slice(from).map((each) => emitAs(scope, each, type));
  const first = (): Operand => emitExpression(scope, operands[0]!);
  const form = type.varies ? "Decimal" : "";
  switch (node.op) {
    case "literal":
      return operand(literalCode(node), type.kind === "null");
    case "field":
      return fieldOperand(scope, node);
    case "current":
      return operand(toOperand(node.field, scope.current, type.small));
    case "slot":
      return reference(slotValue(module, node.slot), type.nullable);
    case "parameter": {
      const code = parameterOf(module, node.name);
      const hasDefault = module.format.parameters.some(({ name, fallback }) => name === node.name && fallback);
      return type.nullable || hasDefault
        ? reference(code, type.nullable)
        : operand(js`${code} ?? refuseParameter(${site}, ${node.name})`);
    }
    case "external": {
      const code = scope.external.get(node.subject)!;
      return code.kind === "name" ? reference(code, type.nullable) : operand(code, type.nullable);
    }
    case "operator":
      return emitOperator(scope, node);
    case "if":
      return chosen(scope, operands[0]!, unified(1));
    case "coalesce":
      return firstPresent(unified());
    case "text":
      return emitText(scope, operands[0]!);
    case "least":
    case "greatest":
    case "absolute":
      return given(scope, unified(), (...codes) => {
        // Of literals alone, TypeScript would infer a type that can equal nothing else.
        const isNarrow =
          node.op !== "absolute" && !form && codes.every(({ kind }) => /literal|conditional|unary/.test(kind));
        const value = call(node.op + form, codes);
        return isNarrow ? js`${value} as ${operandType({ ...node.type, nullable: false })}` : value;
      });
    case "units": {
      const { varies, list } = operands[0]!.type;
      return varies ? given(scope, [first()], (...codes) => call(list ? "unitsOfEach" : "toUnits", codes)) : first();
    }
    case "pick": {
      const choose =
        node.which === "first"
          ? js`(one) => one`
          : node.which === "final"
            ? js`(one, other) => other`
            : named(node.which + form);
      return operand(js`pick(${first().code}, ${choose})`, true);
    }
    case "sum":
      return operand(emitSum(first().code, node));
    case "size":
      return operand(elementCount(scope, operands[0]!));
    case "number":
      return given(scope, [first()], (text) => operand(js`numberIn(${site}, ${text}, ${type.scale})`, true));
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
          : operand(js`refuseLookup(${site}, ${node.table.name}, ${key})`);
        return operand(closed(operand(lookUp(scope, node.table, key!), true), closed(fallback)), mayBeNull(fallback));
      });
    case "pattern":
      return operand(
        module.constant(
          `${/^[A-Za-z|]{1,24}$/.test(node.source) ? node.source : module.subject} pattern`,
          regularExpression(node.source, "u"),
        ),
      );
    case "mask":
      return operand(maskConstant(module, node.mask));
    case "check":
      return operand(checkConstant(module, node.check));
  }
}
