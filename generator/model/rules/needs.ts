import { type Dependence, OTHER_RECORDS, wordFor } from "../../../runtime/rules/needs.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { present } from "../../present.js";
import { allFields, type Field, inputNeed } from "../field.js";
import type { Declaration, Format, RecordType, Rule, Slot } from "../format.js";
import { expressionsOf, placingRules } from "./step-order.js";
import { assignmentsIn } from "./value-steps.js";

// What each rule of writing needs, so that a record can be checked without those around it. runtime/rules/needs.ts
// says how that is spelled.

const MAY_FAIL = /^(number|lookup|round|supplied|%|<<|>>|padLeft|padRight|checkDigit|date|add(Days|Months|Seconds))$/;

/** The parts of an expression that may refuse a record without naming a field, with the conditions around them. */
function failingParts(node: Expression): Expression[] {
  if (MAY_FAIL.test(node.op === "call" ? node.builtIn.name : node.op === "operator" ? node.operator : node.op))
    return [node];
  const inner = node.operands.flatMap(failingParts);
  const isChoice =
    node.op === "if" || node.op === "coalesce" || (node.op === "operator" && /^(and|or)$/.test(node.operator));
  return isChoice && inner.length > 0 ? [node] : inner;
}

export function requiredParameters({ parameters }: Format): Declaration[] {
  return parameters.filter(({ type, fallback }) => !type.nullable && !fallback);
}

/** The variables that a record sets before it uses them, each with the expressions that it sets them to. */
function ownVariables({ steps }: RecordType): Map<Slot, Expression[]> {
  const own = new Map<Slot, Expression[]>();
  const inherited = new Set<Slot>();
  for (const step of steps.write) {
    const placing = step.kind === "field" ? placingRules([step.field]).map(({ expression }) => expression) : [];
    for (const node of [...expressionsOf(step, "write"), ...placing].flatMap(allNodes))
      if (node.op === "slot" && !own.has(node.slot)) inherited.add(node.slot);
    if (step.kind !== "assign") continue;
    const { slot, expression } = step.assignment;
    // A variable that cannot be null keeps its value when its expression gives none.
    if (!own.has(slot) && expression.type.nullable && !slot.type.nullable) inherited.add(slot);
    if (!inherited.has(slot)) own.set(slot, [...(own.get(slot) ?? []), expression]);
  }
  return own;
}

/** The needs of the rules of one record type. */
export class Needs {
  private readonly record: RecordType;
  private readonly parameters: string[];
  private readonly variables: Map<Slot, Expression[]>;
  private readonly assigned: Set<Slot>;

  constructor(format: Format, record: RecordType) {
    this.record = record;
    this.parameters = requiredParameters(format).map(({ name }) => name);
    this.variables = ownVariables(record);
    this.assigned = new Set(format.records.flatMap(assignmentsIn).map(({ slot }) => slot));
  }

  /** The needs of some expressions, without the field that they belong to. */
  private of(expressions: readonly Expression[], owner?: Field): string[] {
    const reached = new Set(expressions);
    const needs = new Set<string>();
    for (const expression of reached) {
      for (const node of allNodes(expression)) {
        if (node.op === "field" && node.path.at(-1) !== owner) needs.add(wordFor(node.path.at(-1)!.path));
        if (node.op === "parameter" && this.parameters.includes(node.name)) needs.add(`$${wordFor(node.name)}`);
        if (node.op === "supplied") needs.add(`${node.declared.name}()`);
        if (node.op !== "slot") continue;
        const isConstant = node.slot.kind === "variable" && !this.assigned.has(node.slot);
        const sources = isConstant ? [] : this.variables.get(node.slot);
        if (!sources) return [OTHER_RECORDS];
        for (const source of sources) reached.add(source);
      }
    }
    return [...needs];
  }

  /** The needs of each `assert` and `equals`. */
  ofChecks(): [Rule, string[]][] {
    const pairs = (rules: readonly Rule[], owner?: Field): [Rule, string[]][] =>
      rules.map((rule) => [rule, this.of([rule.expression], owner)]);
    return [
      ...pairs(this.record.assertions),
      ...allFields(this.record.fields).flatMap((field) =>
        pairs([...field.assertions, ...(field.equals ? [field.equals] : [])], field),
      ),
      ...allFields(this.record.fields).flatMap(({ tried }): [Rule, string[]][] =>
        tried ? [[tried.value, this.of(present(tried.value.expression, tried.when?.expression))]] : [],
      ),
    ];
  }

  private ofField(field: Field): [Dependence, string[]][] {
    const ofRules = (...rules: (Rule | undefined)[]): string[] =>
      this.of(
        rules.flatMap((rule) => rule?.expression ?? []),
        field,
      );
    const source = field.equals ?? field.supply ?? (field.given ? undefined : field.value);
    const counted = field.counts && !source ? [wordFor(field.counts.path)] : [];
    const isComputed = inputNeed(field) === "none";
    const always = isComputed ? [...ofRules(field.when, source), ...counted] : ofRules(field.when);
    if (always.includes(OTHER_RECORDS)) return [["=", [OTHER_RECORDS]]];
    return [
      ["=", always],
      ["??", isComputed ? [] : [...ofRules(source), ...counted]],
      ["~", ofRules(field.write, field.zeroFill, field.places, field.repeat?.count)],
    ];
  }

  /** For each field and each way of depending, such as `total =`: its needs, which may be none. */
  entries(): [subject: string, needs: string[]][] {
    const { fields, steps } = this.record;
    const failing = [
      ...steps.write.flatMap((step) => (step.kind === "try" ? [] : expressionsOf(step, "write"))),
      ...placingRules(fields).map(({ expression }) => expression),
    ].flatMap(failingParts);
    const entries = allFields(fields)
      .filter(({ stored, referenced }) => stored || referenced)
      .flatMap((field) =>
        this.ofField(field).map(([how, needs]): [string, string[]] => [`${wordFor(field.path)} ${how}`, needs]),
      );
    return [...entries, ["* =", this.of(failing)]];
  }
}
