import { named } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { VOID } from "../../code/types.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { allFields, type Field } from "../../model/field.js";
import { isPutOff } from "../../model/file/segment-limits.js";
import type { Format, RecordType, Step } from "../../model/format.js";
import { expressionsOf, keepsByOwnVariables, placingRules, waitsFor } from "../../model/rules/step-order.js";
import { suppliable } from "../../model/structure/made-records.js";
import { steeredGroups } from "../../model/xml/group-elements.js";
import type { Callee, Module } from "../module.js";
import { Scope } from "../scope.js";
import { emitAssertion, emitTrial, emitVerification } from "../state/checks.js";
import { isDue } from "../state/conditions.js";
import { waitingOf } from "../state/properties.js";
import { holdState } from "../state/state.js";
import { commonFirst, emitAssignment, emitFilter, emitShifts, emitTally } from "../state/tallies.js";
import { fieldsOfType } from "../types/fields.js";
import { sharingOf } from "../types/records.js";
import { isOwnStep, selfCheckedFields } from "./checked-fields.js";
import { filterSteps, trialFilter, writerParameters } from "./filters.js";
import { ownKeyCheck } from "./key-checks.js";
import { emitCopy, emitPatch, isPatchable, lateFieldsOf } from "./late-fields.js";
import { closeLine, openLine, writeFields } from "./line.js";
import { askRivals } from "./rivals.js";
import { type Source, sourceOf } from "./sources.js";
import { orderCheck, supplyStatements } from "./supplying.js";
import { adoptValues, readFromLine } from "./written-values.js";
import { reopenTag, writeXmlRecord } from "./xml.js";

type Sources = Map<Field, Source>;

/** Whether these steps name a field of a record that writing may make by itself. */
function namesMadeRecord({ structure }: Format, steps: readonly Step[]): boolean {
  const made = structure?.positions.flatMap(suppliable) ?? [];
  return steps
    .flatMap((step) => expressionsOf(step, "write"))
    .flatMap(allNodes)
    .some(
      (node) =>
        node.op === "slot" && node.slot.kind === "last" && node.slot.feeds.some((feed) => made.includes(feed.record)),
    );
}

function namesPrevious(expression: Expression): boolean {
  return allNodes(expression).some((node) => node.op === "slot" && node.slot.kind === "previous");
}

function placed(fields: readonly Field[]): Expression[] {
  return placingRules(fields).map(({ expression }) => expression);
}

/** A field as it is written. If its rules all wait for the line, the caller may leave it to those that overlap it. */
function asWritten(field: Field): Field {
  return field.readFromLine?.early === false ? { ...field, referenced: false } : field;
}

function runStep(scope: Scope, record: RecordType, step: Step, sources: Sources): void {
  scope.about("field" in step ? step.field : undefined, () => {
    if (step.kind === "field") sources.set(step.field, sourceOf(scope, asWritten(step.field), named("record")));
    else if (step.kind === "assert") emitAssertion(scope, step.field, step.assertion, undefined);
    else if (step.kind === "verify") emitVerification(scope, step.field, step.rule, undefined);
    else if (step.kind === "try") emitTrial(scope, step.field);
    else if (step.kind === "assign") emitAssignment(scope, step.assignment);
    else if (step.kind === "tally") emitTally(scope, step.slot, step.feed);
    else emitFilter(scope, record, scope.condition(step.rule.expression), block`return;`);
  });
}

/** Emits the filter, the records that are due before this one, and its move in the structure. */
function enterRecord(scope: Scope, record: RecordType, early: readonly Step[], sources: Sources): void {
  const { module, format } = scope;
  const { name, keepIf, when, steps } = record;
  const isTried = keepsByOwnVariables(record);

  const supplies = format.structure ? supplyStatements(module, record) : [];
  if (steeredGroups(format).length > 0) supplies.unshift(...block`takeTurns(out, state);`);
  const isPreceded = supplies.length > 0;
  // A header that is not made yet would be null to the filter, which would then drop every record.
  if (namesMadeRecord(format, isTried ? [...steps.write, { kind: "filter", rule: keepIf! }] : early))
    scope.emit(supplies.splice(0));
  const [shifts] = scope.capture(() => emitShifts(scope, record));
  // The shifts come early only if something here could see them. Later, record types of one kind can share them.
  const isSeen =
    keepIf !== undefined || (when?.expression !== undefined && namesPrevious(when.expression)) || supplies.length > 0;
  if (isSeen) scope.emit(shifts);
  holdState(scope, placed(early.flatMap((step) => (step.kind === "field" ? step.field : []))), "variable");
  for (const step of early) runStep(scope, record, step, sources);
  if (isTried) emitFilter(scope, record, trialFilter(module, record).call({ state: js`{ ...state }` }), block`return;`);
  scope.emit(supplies);
  if (format.typed && isPreceded) scope.run(js`out.recordType = ${name}`);
  if (when) scope.emit(block`if (!${isDue(module, record, "write")}) refuseUndue(out, ${when.source});`);
  askRivals(scope, record);
  if (!isSeen) scope.emit(shifts);
  const counting = format.blocking ? block`state.blocked += ${record.lines.length};` : [];
  scope.emit(format.structure ? orderCheck(module, record, counting) : counting);
}

function writeWhole(scope: Scope, record: RecordType, sources: Sources): void {
  if (scope.format.layout.kind === "xml") return writeXmlRecord(scope, record, sources);
  const values = new Map<Field, Code>();
  record.lines.forEach((_, index) => {
    openLine(scope, record, index);
    writeFields(scope, record, index, record.fields, sources);
    closeLine(scope, record, index, () => {
      for (const [field, value] of readFromLine(scope, record, index)) values.set(field, value);
      if (index < record.lines.length - 1) return;
      adoptValues(scope, values, sources);
      for (const step of record.steps.write) if (step.afterLine) runStep(scope, record, step, sources);
    });
  });
}

/** The function that writes one type of record. */
export function recordWriter(module: Module, record: RecordType): Callee {
  const scope = new Scope(module, "write");
  const sources: Sources = new Map();
  const steps = record.steps.write;
  const [group] = isPutOff(record) ? waitsFor(record) : [];
  const isPatched = group !== undefined && isPatchable(module, record);
  scope.emit(ownKeyCheck(scope, record));
  if (group && !isPatched) emitCopy(scope, record);
  const early = filterSteps(steps);
  enterRecord(scope, record, early, sources);
  const selfChecked = group && !isPatched ? [] : selfCheckedFields(module, record);
  for (const step of commonFirst(
    steps.filter((each) => !early.includes(each) && !selfChecked.some((field) => isOwnStep(each, field))),
  )) {
    // Variables are taken where the field stands, as on reading. Totals need all of the record.
    if (step.kind === "field") holdState(scope, placed([step.field]), "variable");
    if (step.kind === "field")
      holdState(
        scope,
        allFields([step.field]).flatMap(({ places }) => places?.expression ?? []),
      );
    if (step.late) holdState(scope, expressionsOf(step, "write"));
    else if (!step.afterLine) runStep(scope, record, step, sources);
  }
  holdState(scope, placed(record.fields));

  const [lateSteps] = scope.capture(() => steps.forEach((step) => step.late && runStep(scope, record, step, sources)));
  if (isPatched) {
    const late = lateFieldsOf(record);
    openLine(scope, record, 0);
    const atOnce = record.fields.filter((field) => !late.includes(field));
    const patched = record.fields.filter((field) => late.includes(field));
    writeFields(scope, record, 0, atOnce, sources);
    const [patching] = scope.capture(() => writeFields(scope, record, 0, patched, sources));
    emitPatch(scope, record, group, [...lateSteps, ...patching]);
    closeLine(scope, record, 0);
  } else {
    reopenTag(scope, record);
    const [writing] = scope.capture(() => writeWhole(scope, record, sources));
    scope.emit(
      group ? block`${waitingOf(module, group)}.postpone(out, () => { ${lateSteps}; ${writing}; });` : writing,
    );
  }

  const shape = { parameters: writerParameters(module, record), returns: VOID, body: scope.statements };
  return module.define(`write ${record.name}`, {
    ...shape,
    shares: sharingOf(module, record, fieldsOfType(record.fields, "write"), "write"),
  });
}
