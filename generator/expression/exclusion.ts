import { allNodes, type Expression } from "./tree.js";

// Shows that two conditions never hold together, by trying each value that matters to their comparisons with literals.

type Value = string | number | null;

/** Undefined where a condition does more than compare a kept value with literals. */
type Truth = boolean | undefined;

const MOST_TRIALS = 4096;
/** Differs from every literal. */
const OTHER_TEXT = "\0other";

/** Undefined for anything but null, text and numbers that a double holds with room between them. */
function literalOf(node: Expression): Value | undefined {
  if (node.op !== "literal") return undefined;
  if (node.type.kind === "number") return /^-?\d{1,9}(\.\d{1,4})?$/.test(node.value) ? Number(node.value) : undefined;
  return node.type.kind === "null" ? null : node.type.kind === "text" ? node.value : undefined;
}

function comparisonOf(node: Expression): { subject: unknown; operator: string; values: Value[] } | undefined {
  if (node.op !== "operator" || !/^(in|[=!]=|[<>]=?)$/.test(node.operator)) return undefined;
  const [left, ...others] = node.operands;
  const subject = left!.op === "slot" ? left!.slot : left!.op === "parameter" ? left!.name : undefined;
  const values = others.map(literalOf).filter((value) => value !== undefined);
  const isOrdered = !/[<>]/.test(node.operator) || typeof values[0] === "number";
  return subject && values.length === others.length && isOrdered
    ? { subject, operator: node.operator, values }
    : undefined;
}

function truthOf(node: Expression, trial: ReadonlyMap<unknown, Value>): Truth {
  if (node.op === "operator" && /^(and|or|not)$/.test(node.operator)) {
    const truths = node.operands.map((operand) => truthOf(operand, trial));
    if (node.operator === "not") return truths[0] === undefined ? undefined : !truths[0];
    const decisive = node.operator === "or";
    return truths.includes(decisive) ? decisive : truths.includes(undefined) ? undefined : !decisive;
  }
  const comparison = comparisonOf(node);
  if (!comparison) return undefined;
  const { subject, operator, values } = comparison;
  const value = trial.get(subject) as Value;
  if (!/[<>]/.test(operator)) return values.includes(value) === (operator !== "!=");
  if (typeof value !== "number") return false;
  return value === values[0] ? operator.endsWith("=") : value < Number(values[0]) === operator.startsWith("<");
}

export function areExclusive(one: Expression, other: Expression): boolean {
  const candidates = new Map<unknown, Set<Value>>();
  for (const { subject, values } of [one, other].flatMap(allNodes).flatMap((node) => comparisonOf(node) ?? [])) {
    const near = values.flatMap((value): Value[] =>
      typeof value === "number" ? [value - 5e-5, value, value + 5e-5] : [value, OTHER_TEXT],
    );
    candidates.set(subject, new Set([...(candidates.get(subject) ?? [null]), ...near]));
  }
  let trials = [new Map<unknown, Value>()];
  for (const [subject, values] of candidates) {
    if (trials.length * values.size > MOST_TRIALS) return false;
    trials = trials.flatMap((trial) => [...values].map((value) => new Map(trial).set(subject, value)));
  }
  return trials.every((trial) => truthOf(one, trial) === false || truthOf(other, trial) === false);
}
