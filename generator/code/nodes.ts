import type { Case, Code, Entry, Name, Primitive, Statement, Type } from "./tree.js";

// Makes the nodes that a template cannot spell. Text of a spec enters code only as a literal or a key, and stays text.

/** A variable or a function. The name is the emitter's own, or comes from `Names`. */
export function named(name: string): Name {
  return { kind: "name", name };
}

export function literal(value: Primitive): Code {
  return { kind: "literal", value };
}

export const NULL = literal(null);

export function isLiteral(code: Code | undefined, value: Primitive): boolean {
  return code?.kind === "literal" && code.value === value;
}

export function entry(key: string, value: Code): Entry {
  return { kind: "entry", key, value };
}

/** An object with an entry on each line. */
export function objectOf(entries: readonly (Entry | Code)[]): Code {
  return { kind: "object", entries, tall: true };
}

export function member(object: Code, key: string, optional = false): Code {
  return { kind: "member", object, key, optional };
}

export function call(callee: Code | string, operands: readonly Code[]): Code {
  const target = typeof callee === "string" ? named(callee) : callee;
  return { kind: "call", callee: target, types: [], operands, form: "call", pure: false };
}

/** A call that a bundler may drop. */
export function pure(code: Code): Code {
  return code.kind === "call" ? { ...code, pure: true } : code;
}

export function binary(left: Code, operator: string, right: Code): Code {
  return { kind: "binary", operator, left, right };
}

function joined(operator: string, operands: readonly Code[]): Code {
  // Halves keep the tree shallow, whatever the length of a list in a spec.
  if (operands.length <= 64) return operands.reduce((left, right) => binary(left, operator, right));
  const middle = operands.length >> 1;
  return binary(joined(operator, operands.slice(0, middle)), operator, joined(operator, operands.slice(middle)));
}

export function all(conditions: readonly Code[]): Code {
  return conditions.length > 0 ? joined("&&", conditions) : literal(true);
}

export function any(conditions: readonly Code[]): Code {
  return conditions.length > 0 ? joined("||", conditions) : literal(false);
}

export function not(operand: Code): Code {
  return { kind: "unary", operator: "!", operand };
}

export function run(value: Code): Statement {
  return { kind: "run", value };
}

export function constant(name: Name, value: Code, inferred?: Type): Statement {
  return {
    kind: "declare",
    mutable: false,
    form: "name",
    names: [name.name],
    type: undefined,
    inferred: inferred && [inferred],
    value,
  };
}

/** Statements that run if all the conditions hold. */
export function guarded(conditions: readonly Code[], then: readonly Statement[]): Statement[] {
  if (conditions.length === 0 || then.length === 0) return [...then];
  return [{ kind: "if", test: all(conditions), then, otherwise: [] }];
}

export function arm(tests: readonly Primitive[], body: readonly Statement[]): Case {
  return { kind: "case", tests: tests.map(literal), body };
}

export function switchOn(subject: Code, cases: readonly Case[]): Statement {
  return { kind: "switch", subject, cases };
}

/** As `switchOn`. Where each arm is one test and one `return`, a chain of `if` says that in half the lines. */
export function chooseBy(subject: Name, cases: readonly Case[]): Statement[] {
  const isPlain = cases.every(
    ({ tests, body }) => tests.length === 1 && body.length === 1 && body[0]!.kind === "return",
  );
  return isPlain
    ? cases.flatMap(({ tests, body }) => guarded([binary(subject, "===", tests[0]!)], body))
    : [switchOn(subject, cases)];
}

/** Code that stands as it is inside `data`. */
export class Embedded {
  readonly code: Code;
  constructor(code: Code) {
    this.code = code;
  }
}

/** Plain data as code. Undefined properties are left out. */
export function data(value: unknown): Code {
  if (value instanceof Embedded) return value.code;
  if (Array.isArray(value)) return { kind: "array", items: value.map(data) };
  if (typeof value !== "object" || value === null) return literal(value as Primitive);
  const entries = Object.entries(value).flatMap(([key, each]) => (each === undefined ? [] : entry(key, data(each))));
  return { kind: "object", entries, tall: false };
}

export function regularExpression(source: string, flags: string): Code {
  return {
    kind: "call",
    callee: named("RegExp"),
    types: [],
    operands: [literal(source), literal(flags)],
    form: "new",
    pure: true,
  };
}
