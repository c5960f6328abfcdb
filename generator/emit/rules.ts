import { allNodes, type Expression } from "../expression/tree.js";
import { type Field, inputNeed, isNullable, isScalar } from "../model/field.js";
import type { Assertion, Assignment, Feed, Format, RecordType, Rule, Severity, Slot } from "../model/format.js";
import { valueOf } from "../model/literals.js";
import { fieldsUsed } from "../model/rules.js";
import { data, guarded, not, ownAccess, quote, Verbatim } from "./code.js";
import { emitAs, emitCondition, emitExpression } from "./expressions.js";
import { fromOperand } from "./field-operands.js";
import { continuationConstant } from "./framing.js";
import { closed, type Operand, operand } from "./operands.js";
import type { Scope } from "./scope.js";
import { damageProperty, slotProperty, waitingProperty } from "./state-names.js";
import { conversionOf } from "./types/index.js";

// The steps of a record that are not the reading or writing of a field.

/** Where a fault of a rule is reported on reading. */
export interface Spot {
  row: string;
  column: string;
}

/** Whether reading can work an expression out: it cannot if that needs a field that only a writer is given. */
export function isReadable(format: Format, expression: Expression | undefined, seen = new Set<unknown>()): boolean {
  const sources = (slot: Slot): (Expression | undefined)[] => [
    ...slot.feeds.flatMap(({ value, filter }) => [value, filter]),
    ...format.records.flatMap(({ steps }) =>
      steps.read.flatMap((step) =>
        step.kind === "assign" && step.assignment.slot === slot ? step.assignment.expression : [],
      ),
    ),
  ];
  return (expression ? allNodes(expression) : []).every((node) => {
    const subject = node.op === "field" ? node.path[0]! : node.op === "slot" ? node.slot : undefined;
    if (!subject || seen.has(subject)) return true;
    seen.add(subject);
    if ("feeds" in subject) return sources(subject).every((source) => isReadable(format, source, seen));
    return subject.stored || (subject.value !== undefined && isReadable(format, subject.value.expression, seen));
  });
}

/** All that an expression can give, if that is a known few. */
function choicesOf(expression: Expression): string[] | undefined {
  if (expression.op === "literal") return [expression.value];
  if (expression.op === "field") {
    const { content, read, fallback } = expression.path.at(-1)!;
    const isPlain = content.kind === "text" && !read && fallback === undefined && !expression.type.nullable;
    return isPlain ? content.values?.map(([, value]) => value) : undefined;
  }
  const branches = expression.op === "if" ? expression.operands.slice(1).map(choicesOf) : [undefined];
  return branches.every((branch) => branch !== undefined) ? branches.flat() : undefined;
}

/** The value of a rule as its field holds it. */
export function ruleValue(
  scope: Scope,
  field: Field,
  { expression }: Rule,
  nullable: boolean,
  checked = false,
): string {
  const { content } = field;
  const isSure = content.kind === "text" && choicesOf(expression)?.every((text) => valueOf(content, text) === text);
  return fromOperand(scope, field, emitExpression(scope, expression), expression.type, nullable, checked && !isSure);
}

/** Conditions under which no record was lost that a rule depends on. Its fault would only be an echo of that one. */
function intact({ module }: Scope, { expression }: Rule): string[] {
  const scopes = allNodes(expression).flatMap((node) => (node.op === "slot" ? [node.slot.scope] : []));
  return scopes.includes(undefined)
    ? ["row.input.damage === 0"]
    : [...new Set(scopes)].map((group) => `row.input.damage === state.${damageProperty(module, group!)}`);
}

/** Emits a check of reading: now, or at the end of the group that it waits for. */
function emitCheck(
  scope: Scope,
  rule: Rule,
  guards: string[],
  { row, column }: Spot,
  check: (spot: string) => void,
): void {
  if (!isReadable(scope.format, rule.expression)) return;
  const spot = rule.waitsFor ? `row, ${scope.bind("stated at", `${row}.place(${column})`)}` : `${row}, ${column}`;
  const statements = guarded([...guards, ...intact(scope, rule)], scope.capture(() => check(spot))[0]);
  if (rule.waitsFor)
    scope.emit(`state.${waitingProperty(scope.module, rule.waitsFor)}.push(() => {`, ...statements, "});");
  else scope.emit(...statements);
}

/** The last argument of a report, if the fault is only a warning in this direction. */
function tolerance({ direction }: Scope, severity: Severity): string {
  return severity === "warning" || (severity === "quirk" && direction === "read") ? ', "warning"' : "";
}

/** Compares a field with its `equals`. Without a spot, the field is one that a caller gave. */
export function emitVerification(scope: Scope, field: Field, rule: Rule, spot: Spot | undefined): void {
  const stated = scope.locals.get(field)!;
  const guards = isNullable(field) ? [`${stated} !== null`] : [];
  const compare = (at?: string): void => {
    const computed = scope.bind(`computed ${field.name}`, ruleValue(scope, field, rule, field.content.kind !== "text"));
    const report = at === undefined ? "reportWritten(out" : `report(${at}`;
    if (
      at !== undefined &&
      scope.module.options.trace &&
      allNodes(rule.expression).some((node) => node.op === "slot" && node.slot.kind !== "last")
    )
      scope.emit(`traceTotal(${at}, ${quote(field.path)}, ${stated}, ${computed});`);
    const problem = `mismatch(${quote(field.path)}, ${quote(rule.source)}, ${stated}, ${computed})`;
    // Reading takes the zeros off "007" with the padding, and the file is right all the same.
    const asRead = conversionOf(scope.module, field).readBack(computed);
    const differences = [...new Set([computed, asRead])].map((value) => `${stated} !== ${value}`);
    scope.emit(...guarded(differences, [`${report}, ${problem}${tolerance(scope, field.severity)});`]));
  };
  if (spot) return emitCheck(scope, rule, guards, spot, compare);
  const given = `isGiven(${ownAccess("record", field.name)})`;
  scope.emit(...guarded([given, ...guards], scope.capture(compare)[0]));
}

export function emitAssertion(
  scope: Scope,
  field: Field | undefined,
  assertion: Assertion,
  spot: Spot | undefined,
): void {
  if ((assertion.only ?? scope.direction) !== scope.direction) return;
  const value = field && isScalar(field.content) ? scope.locals.get(field) : undefined;
  const speaksOfNull = allNodes(assertion.expression).some(
    (node) => node.type.kind === "null" || node.op === "coalesce" || (node.op === "call" && node.builtIn.takesNull),
  );
  const guards = value && isNullable(field!) && !speaksOfNull ? [`${value} !== null`] : [];
  const problem = data({
    code: "RULE_FAILED",
    field: field?.path,
    expected: assertion.message ?? assertion.source,
    found: value && new Verbatim(`String(${value})`),
  });
  const failed = (): string => not(emitCondition(scope, assertion.expression));
  const fault = `${problem}${tolerance(scope, assertion.severity)}`;
  if (spot)
    emitCheck(scope, assertion, guards, spot, (at) => scope.emit(...guarded([failed()], [`report(${at}, ${fault});`])));
  else scope.emit(...guarded([...guards, failed()], [`reportWritten(out, ${fault});`]));
}

/** A variable that cannot be null keeps its value when its expression gives none. */
export function emitAssignment(scope: Scope, { slot, expression }: Assignment): void {
  const target = `state.${slotProperty(scope.module, slot)}`;
  scope.emit(`${target} = ${closed(emitAs(scope, expression, slot.type), slot.type.nullable ? "null" : target)};`);
}

/** How many physical lines the current record has. */
function lineCount(scope: Scope, record: RecordType): string {
  const continuation = continuationConstant(scope.module);
  if (!continuation) return String(record.lines.length);
  if (scope.direction === "read") return `${continuation}.linesIn(row)`;
  const texts = record.fields.filter(
    (field) => field.stored && field.content.kind === "text" && inputNeed(field) !== "none",
  );
  return `linesFor(${texts.map(({ name }) => ownAccess("record", name)).join(", ")})`;
}

/** What a record adds to a sum. It is worked out once for all sums, if that cannot refuse a record that a filter would spare. */
function summand(scope: Scope, slot: Slot, value: Expression, filter: Expression | undefined): Operand {
  const amount = emitAs(scope, value, slot.type);
  const [field] = fieldsUsed(value);
  const feeds = scope.format.slots.flatMap((each) => (each.kind === "sum" ? each.feeds : []));
  const isShared = field && feeds.filter((feed) => fieldsUsed(feed.value)[0] === field).length > 1;
  if (!isShared || (filter && value.op !== "field") || !amount.code.includes("(") || scope.module.options.trace)
    return amount;
  const code = closed(amount, "0n");
  return operand(scope.module.once(scope, code, () => scope.bind(`${field.name} units`, code)));
}

export function emitTally(scope: Scope, slot: Slot, { record, value, filter }: Feed): void {
  const target = `state.${slotProperty(scope.module, slot)}`;
  scope.isTotalling = slot.kind !== "last";
  const filters = filter ? [emitCondition(scope, filter)] : [];
  const amount = value && (slot.kind === "sum" ? summand(scope, slot, value, filter) : emitAs(scope, value, slot.type));
  scope.isTotalling = false;
  if (slot.kind === "last") scope.emit(`${target} = ${closed(amount!)};`);
  else if (amount)
    scope.emit(
      ...guarded([...filters, ...amount.guards], [`${target} += ${closed({ ...amount, guards: [] }, "0n")};`]),
    );
  else scope.emit(...guarded(filters, [`${target} += ${slot.kind === "lines" ? lineCount(scope, record) : 1};`]));
}
