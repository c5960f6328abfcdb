import { guarded, literal, named, not, NULL } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { BIGINT, NUMBER, STRING } from "../../code/types.js";
import { holds, identityOf } from "../../code/walk.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { inputNeed } from "../../model/field.js";
import { isPutOff } from "../../model/file/segment-limits.js";
import type { Assignment, Feed, RecordType, Slot, Step } from "../../model/format.js";
import { fieldsUsed } from "../../model/rules/bind-rules.js";
import { expressionsOf } from "../../model/rules/step-order.js";
import { emitPlain } from "../expressions/expressions.js";
import { closed, given, type Operand, operand, ownProperty } from "../expressions/operands.js";
import { holdsPlain } from "../expressions/plain-numbers.js";
import { continuationConstant } from "../framing/constants.js";
import type { Scope } from "../scope.js";
import { holdsSum, seenOf, slotOf } from "./properties.js";

// What a record does to the state: totals, variables and the values that later records name.

/** A variable that cannot be null keeps its value when its expression gives none. */
export function emitAssignment(scope: Scope, { slot, expression }: Assignment): void {
  const target = slotOf(scope.module, slot);
  const value = scope.module.within(slot.name, () =>
    holdsPlain(slot) ? emitPlain(scope, expression, slot.type.scale) : scope.valueAs(expression, slot.type),
  );
  if (slot.type.nullable || value.open) scope.run(js`${target} = ${closed(value, slot.type.nullable ? NULL : target)}`);
  else scope.emit(guarded(value.guards, block`${target} = ${value.code};`));
}

/** Sorts each run of plain counts, those that most record types feed first, so that those types can share the code. */
export function commonFirst(steps: readonly Step[]): Step[] {
  const feeders = (step: Step): number =>
    step.kind === "tally" && step.slot.kind === "count" && !step.feed.filter && !step.late ? step.slot.feeds.length : 0;
  const runs: Step[][] = [];
  for (const step of steps) {
    if (feeders(step) > 0 && runs.length > 0 && feeders(runs.at(-1)![0]!) > 0) runs.at(-1)!.push(step);
    else runs.push([step]);
  }
  return runs.flatMap((run) => run.sort((a, b) => feeders(b) - feeders(a)));
}

/** How many physical lines the current record has. */
function lineCount(scope: Scope, record: RecordType): Code {
  const continuation = continuationConstant(scope.module);
  if (!continuation) return literal(record.lines.length);
  if (scope.direction === "read") return js`${continuation}.linesIn(row)`;
  const texts = record.fields.filter(
    (field) => field.stored && field.content.kind === "text" && inputNeed(field) !== "none",
  );
  return js`linesFor(${texts.map(({ name }) => ownProperty(named("record"), name))})`;
}

/**
 * Adds the line ends in a record's quoted cells. Writing knows them only once the cells are spelled, which is too late
 * for a record that states the count itself or waits for totals.
 */
function quotedLines(scope: Scope, slot: Slot, record: RecordType): Statement[] {
  const { module, format, direction } = scope;
  const { layout } = format;
  if (layout.kind !== "delimited" || !layout.quote || continuationConstant(module) || record.lines.length > 1)
    return [];
  const used = record.steps.write.flatMap((step) => expressionsOf(step, "write")).flatMap(allNodes);
  if (isPutOff(record) || used.some((node) => node.op === "slot" && node.slot === slot)) return [];
  const target = slotOf(module, slot);
  return direction === "read"
    ? block`${target} += lineEndsRead(row);`
    : block`out.checks.push(() => { ${target} += lineEndsWritten(out); });`;
}

/**
 * What a record adds to a sum. It is worked out once for all sums of that value, unless doing so outside a sum's filter
 * could refuse a record that the filter leaves out.
 */
function summand(scope: Scope, slot: Slot, value: Expression, filter: Expression | undefined): Operand {
  const { module, format } = scope;
  const [type, zero] = holdsSum(module, slot) ? [NUMBER, 0] : slot.type.varies ? [STRING, "0"] : [BIGINT, 0n];
  const amount = holdsSum(module, slot) ? emitPlain(scope, value, slot.type.scale) : scope.valueAs(value, slot.type);
  const [field] = fieldsUsed(value);
  const feeds = format.slots.flatMap((each) => (each.kind === "sum" ? each.feeds : []));
  const isShared = field && feeds.filter((feed) => fieldsUsed(feed.value)[0] === field).length > 1;
  if (
    !isShared ||
    (filter && value.op !== "field") ||
    !holds([amount.code], ({ kind }) => kind === "call") ||
    module.options.trace
  )
    return { ...amount, code: closed({ ...amount, guards: [] }, literal(zero)) };
  const code = closed(amount, literal(zero));
  return operand(module.once(scope, identityOf(code), () => scope.bind(`${field.name} units`, code, type)));
}

/** Code that tells whether a value is new, and remembers it unless the record is only tried. */
function noting(scope: Scope, slot: Slot, value: Expression, filters: Code[], isTrial: boolean): Code {
  const seen = seenOf(scope.module, slot);
  const mayRepeat = scope.direction === "read" && scope.format.functions.length > 0;
  const isNew = given(scope, [scope.value(value)], (code) => {
    const key = value.type.varies
      ? js`withoutEndZeros(${code})`
      : value.type.kind === "boolean"
        ? js`String(${code})`
        : code;
    if (isTrial) return js`${seen}.lacks(${key})`;
    return mayRepeat ? js`${seen}.addOnce(row.input.place().offset, ${key})` : js`${seen}.add(${key})`;
  });
  return closed({ ...isNew, guards: [...filters, ...isNew.guards] }, literal(true));
}

export function emitTally(scope: Scope, slot: Slot, { record, value, filter }: Feed, isTrial = false): void {
  const { kind, type } = slot;
  const target = slotOf(scope.module, slot);
  const filters = filter ? [scope.condition(filter)] : [];
  if (kind === "lines") {
    const further = isTrial ? [] : quotedLines(scope, slot, record);
    return scope.emit(guarded(filters, block`${target} += ${lineCount(scope, record)}; ${further};`));
  }
  if (!value) return scope.emit(guarded(filters, block`${target} += 1;`));
  if (kind === "unique") return scope.run(js`${target} = ${noting(scope, slot, value, filters, isTrial)}`);
  if (kind === "sum") {
    const { code, guards } = summand(scope, slot, value, filter);
    const addition = holdsSum(scope.module, slot)
      ? js`${target}.add(${code})`
      : type.varies
        ? js`${target} = addDecimals(${target}, ${code})`
        : js`${target} += ${code}`;
    return scope.emit(guarded([...filters, ...guards], block`${addition};`));
  }
  const next = scope.valueAs(value, type);
  const change =
    kind === "first"
      ? js`${target} ??= ${closed(next)}`
      : kind === "last" || kind === "final"
        ? js`${target} = ${closed(next, kind === "last" ? NULL : target)}`
        : js`${target} = pick([${target}, ${closed(next)}], ${named(kind + (type.varies ? "Decimal" : ""))})`;
  scope.emit(guarded(filters, block`${change};`));
}

/** Leaves the function for a record that `keepIf` drops. */
export function emitFilter(scope: Scope, { dropped }: RecordType, isKept: Code, leave: Statement[]): void {
  const flag = dropped && slotOf(scope.module, dropped);
  if (flag) scope.run(js`${flag} = ${not(isKept)}`);
  scope.emit(guarded([flag ?? not(isKept)], leave));
}

/** As a record begins, the latest values of its type become the previous ones. */
export function emitShifts(scope: Scope, record: RecordType): void {
  const { module, format } = scope;
  for (const slot of format.slots)
    if (slot.follows?.feeds.some((feed) => feed.record === record))
      scope.run(js`${slotOf(module, slot)} = ${slotOf(module, slot.follows)}`);
}
