import { allNodes, type Expression } from "../expression/tree.js";
import { type Field, inputNeed, isNullable, isScalar } from "../model/field.js";
import type { Assertion, Assignment, Feed, RecordType, Rule, Severity, Slot } from "../model/format.js";
import { valueOf } from "../model/literals.js";
import { fieldsUsed } from "../model/rules.js";
import { isVerifiable } from "../model/value-steps.js";
import { data, guarded, not, ownAccess, quote, Verbatim } from "./code.js";
import { emitAs, emitCondition, emitExpression } from "./expressions.js";
import { fromOperand } from "./field-operands.js";
import { continuationConstant } from "./framing.js";
import { closed, given, type Operand, operand, reference } from "./operands.js";
import type { Scope } from "./scope.js";
import { damageProperty, seenProperty, slotProperty, waitingProperty } from "./state-names.js";
import { conversionOf } from "./types/index.js";

// The steps of a record that are not the reading or writing of a field.

/** Where a fault of a rule is reported on reading. */
export interface Spot {
  row: string;
  column: string;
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
  if (!isVerifiable(scope.format, rule.expression)) return;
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

/** Conditions that all hold if a field does not state a computed value, whole or in the part that the field keeps. */
function differencesFrom(scope: Scope, field: Field, stated: string, computed: Operand): string[] {
  const { content } = field;
  if ("style" in content) {
    const varies = content.as === "string" && content.style.scale === undefined;
    return [
      varies
        ? `${computed.code} === null || compareDecimals(${stated}, ${computed.code}) !== 0`
        : `${stated} !== ${computed.code}`,
    ].map((test) => (varies ? `(${test})` : test));
  }
  const { tidy, readBack } = conversionOf(scope.module, field);
  const asRead = closed(given(scope, [computed], (code) => readBack(tidy(code), scope.site)));
  return [...new Set([computed.code, asRead])].map((value) => `${stated} !== ${value}`);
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
    const differences = differencesFrom(scope, field, stated, reference(computed, field.content.kind !== "text"));
    scope.emit(...guarded(differences, [`${report}, ${problem}${tolerance(scope, field.severity)});`]));
  };
  if (spot) return emitCheck(scope, rule, guards, spot, compare);
  const isGiven = `isGiven(${ownAccess("record", field.name)})`;
  scope.emit(...guarded([isGiven, ...guards], scope.capture(compare)[0]));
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
  const code = closed(amount, slot.type.varies ? '"0"' : "0n");
  return operand(scope.module.once(scope, code, () => scope.bind(`${field.name} units`, code)));
}

/** The statement that tells whether a value is new, and remembers it. */
function noting(scope: Scope, slot: Slot, value: Expression, filters: string[]): string {
  const { module, format } = scope;
  const seen = `state.${seenProperty(module, slot)}`;
  const mayRepeat = scope.direction === "read" && format.functions.length > 0;
  const isNew = given(scope, [emitExpression(scope, value)], (code) => {
    const key = value.type.varies
      ? `withoutEndZeros(${code})`
      : value.type.kind === "boolean"
        ? `String(${code})`
        : code;
    return mayRepeat ? `${seen}.addOnce(row.input.place().offset, ${key})` : `${seen}.add(${key})`;
  });
  return `state.${slotProperty(module, slot)} = ${closed({ ...isNew, guards: [...filters, ...isNew.guards] }, "true")};`;
}

export function emitTally(scope: Scope, slot: Slot, { record, value, filter }: Feed): void {
  const { kind, type } = slot;
  const target = `state.${slotProperty(scope.module, slot)}`;
  const filters = filter ? [emitCondition(scope, filter)] : [];
  if (!value)
    return scope.emit(...guarded(filters, [`${target} += ${kind === "lines" ? lineCount(scope, record) : 1};`]));
  if (kind === "unique") return scope.emit(noting(scope, slot, value, filters));
  if (kind === "sum") {
    const amount = summand(scope, slot, value, filter);
    const term = closed({ ...amount, guards: [] }, type.varies ? '"0"' : "0n");
    const addition = type.varies ? `${target} = addDecimals(${target}, ${term});` : `${target} += ${term};`;
    return scope.emit(...guarded([...filters, ...amount.guards], [addition]));
  }
  const next = emitAs(scope, value, type);
  const choice = `${kind}${type.varies ? "Decimal" : ""}`;
  const statement =
    kind === "last"
      ? `${target} = ${closed(next)};`
      : kind === "first"
        ? `${target} ??= ${closed(next)};`
        : kind === "final"
          ? `${target} = ${closed(next, target)};`
          : `${target} = pick([${target}, ${closed(next)}], ${choice});`;
  scope.emit(...guarded(filters, [statement]));
}

/** Leaves the function for a record that `keepIf` drops. */
export function emitFilter(scope: Scope, { dropped }: RecordType, isKept: string, leave: string): void {
  const flag = dropped && `state.${slotProperty(scope.module, dropped)}`;
  if (flag) scope.emit(`${flag} = ${not(isKept)};`);
  scope.emit(...guarded([flag ?? not(isKept)], [leave]));
}

/** As a record begins, the latest values of its type become the previous ones. */
export function emitShifts(scope: Scope, record: RecordType): void {
  const { module, format } = scope;
  for (const slot of format.slots) {
    if (slot.follows?.feeds.some((feed) => feed.record === record))
      scope.emit(`state.${slotProperty(module, slot)} = state.${slotProperty(module, slot.follows)};`);
  }
}
