import { allNodes, type Expression } from "../expression/tree.js";
import { allFields, elementSize, type Field, inputNeed, isArray } from "../model/field.js";
import { frameLength } from "../model/fit.js";
import type { Format, RecordType, Step } from "../model/format.js";
import { fieldsUsed } from "../model/rules.js";
import { expressionsOf, keepsByOwnVariables, placingRules, waitsFor } from "../model/steps.js";
import { suppliable } from "../model/supplying.js";
import { data, entry, guarded, not, ownAccess, quote } from "./code.js";
import { closeContinued } from "./continued-records.js";
import { emitCondition } from "./expressions.js";
import { blockingConstant } from "./framing.js";
import type { Callee, Module } from "./module.js";
import { recordType } from "./record-types.js";
import { emitAssertion, emitAssignment, emitFilter, emitShifts, emitTally, emitVerification } from "./rules.js";
import { positionCode, Scope } from "./scope.js";
import { holdState, withoutIdleCopies } from "./state.js";
import { waitingProperty } from "./state-names.js";
import { mayPassForFiller } from "./structure.js";
import { orderCheck, supplyStatements } from "./supplying.js";
import { cellWriter, writeField } from "./write-fields.js";
import { type Source, sourceOf } from "./write-sources.js";
import { putValue } from "./write-value.js";
import { writeXmlRecord } from "./write-xml.js";

function writeLine(scope: Scope, record: RecordType, index: number, sources: ReadonlyMap<Field, Source>): void {
  const { format } = scope;
  const { layout, framing } = format;
  const { start, end, length } = record.lines[index]!;
  const fields = record.fields.filter((field) => field.stored && field.line === index);
  if (layout.kind !== "fixed") {
    scope.pin(start, "");
    for (const field of fields) writeField(scope, field, sources.get(field)!, true);
    const last =
      layout.kind === "tagged" && framing.kind === "lines" ? quote(framing.lineEnd) : positionCode(scope.position(end));
    return closeContinued(scope, record, `${cellWriter(scope.module)}.close(out, ${last})`);
  }
  const stated =
    framing.kind === "fixed" ? frameLength(format) : (length ?? record.spec.length ?? format.spec.recordLength);
  const at = index === 0 ? "at" : scope.names.fresh(`line ${index + 1} at`);
  scope.emit(`const ${at} = out.open(${length === undefined ? framing.skipBefore : stated});`);
  scope.pin(start, at);
  for (const field of fields) writeField(scope, field, sources.get(field)!, length !== undefined);
  if (length === undefined) scope.emit(`out.reach(${positionCode(scope.position(end), framing.skipAfter)});`);
  if (length === undefined && stated !== undefined) scope.emit(`fillTo(out, ${stated});`);
  const measuring = allFields(fields).find(({ measures }) => measures);
  if (measuring && framing.kind === "length-field") {
    const size = {
      code: positionCode({ base: `out.size - ${at}`, offset: -framing.add }),
      taken: false,
      nullable: false,
    };
    scope.emit(
      ...putValue(scope, measuring, size, positionCode(scope.position(measuring.start)), elementSize(measuring)!),
    );
  }
  if (index === 0 && mayPassForFiller(format, record))
    scope.emit(`refuseFiller(out, ${blockingConstant(scope.module)});`);
  scope.emit("out.close();");
}

/** The filter of a record with the fields that it needs: these come before anything is written or counted. */
function filterSteps(steps: readonly Step[]): Step[] {
  const needed = new Set<Step>(steps.filter(({ kind }) => kind === "filter"));
  for (const step of needed) {
    const fields = expressionsOf(step, "write").flatMap(fieldsUsed);
    for (const other of steps) if (other.kind === "field" && fields.includes(other.field)) needed.add(other);
  }
  return steps.filter((step) => needed.has(step));
}

/**
 * The function that tells whether `keepIf` keeps a record, before its group is opened. There is none if the answer
 * could depend on the group's header, or would call a supplied function a second time.
 */
export function recordFilter(module: Module, record: RecordType): Callee | undefined {
  const steps = filterSteps(record.steps.write);
  const nodes = steps.flatMap((step) => expressionsOf(step, "write")).flatMap(allNodes);
  if (
    !record.keepIf ||
    record.dropped ||
    keepsByOwnVariables(record) ||
    nodes.some(({ op }) => op === "slot" || op === "external" || op === "supplied")
  )
    return undefined;
  const scope = new Scope(module, "write");
  scope.emit(`out.recordType = ${quote(record.name)};`);
  for (const step of steps) if (step.kind === "field") sourceOf(scope, step.field, "record");
  scope.emit(`return ${emitCondition(scope, record.keepIf.expression)};`);
  const parameters = { out: "Output", state: "State", record: recordType(module, record, "write") };
  return module.define(`keeps ${record.name}`, { parameters, returns: "boolean", body: scope.lines });
}

/** The function that tells whether `keepIf` keeps a record, from a copy of the state in which it sets its variables. */
function trialFilter(module: Module, record: RecordType): Callee {
  const { expression } = record.keepIf!;
  const steps = record.steps.write;
  const needed = new Set<Step>();
  const expressions = new Set([expression]);
  for (const each of expressions) {
    for (const node of allNodes(each)) {
      const gives = (step: Step): boolean =>
        step.kind === "field"
          ? node.op === "field" && node.path[0] === step.field
          : step.kind === "assign" && node.op === "slot" && node.slot === step.assignment.slot;
      for (const step of steps.filter(gives))
        for (const used of expressionsOf((needed.add(step), step), "write")) expressions.add(used);
    }
  }
  const scope = new Scope(module, "write");
  for (const step of steps.filter((each) => needed.has(each))) {
    holdState(scope, expressionsOf(step, "write"));
    if (step.kind === "field") sourceOf(scope, step.field, "record");
    else if (step.kind === "assign") emitAssignment(scope, step.assignment);
  }
  scope.emit(`return ${emitCondition(scope, expression)};`);
  const parameters = { out: "Output", state: "State", record: recordType(module, record, "write") };
  return module.define(`keeps ${record.name}`, { parameters, returns: "boolean", body: withoutIdleCopies(scope) });
}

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

function enterRecord(scope: Scope, record: RecordType): void {
  const { module, format } = scope;
  if (format.typed) scope.emit(`out.recordType = ${quote(record.name)};`);
  if (record.when) {
    const problem = data({ code: "RULE_FAILED", expected: `this record only when ${record.when.source}` });
    scope.emit(...guarded([not(emitCondition(scope, record.when.expression))], [`out.refuse(${problem});`]));
  }
  if (format.structure) scope.emit(orderCheck(module, record));
  if (format.blocking) scope.emit(`state.blocked += ${record.lines.length};`);
}

/** The function that writes one type of record. */
export function recordWriter(module: Module, record: RecordType): Callee {
  const { format } = module;
  const scope = new Scope(module, "write");
  const sources = new Map<Field, Source>();
  const run = (step: Step): void => {
    if (step.kind === "field") sources.set(step.field, sourceOf(scope, step.field, "record"));
    else if (step.kind === "assert") emitAssertion(scope, step.field, step.assertion, undefined);
    else if (step.kind === "verify") emitVerification(scope, step.field, step.rule, undefined);
    else if (step.kind === "assign") emitAssignment(scope, step.assignment);
    else if (step.kind === "tally") emitTally(scope, step.slot, step.feed);
    else emitFilter(scope, record, emitCondition(scope, step.rule.expression), "return;");
  };

  const [group] = waitsFor(record);
  // The caller may fill the same object again before this record is written.
  const given = group ? record.fields.filter((field) => inputNeed(field) !== "none") : [];
  const nested = given.filter((field) => field.content.kind === "group" || field.repeat || isArray(field));
  const copies = nested.map(({ name }) => entry(name, `deepCopy(${ownAccess("record", name)})`));
  if (given.length > 0)
    scope.emit(
      `record = { ${["...plainRecord(record)", ...copies].join(", ")} }${nested.length > 0 ? " as typeof record" : ""};`,
    );

  const placed = (fields: Field[]): Expression[] => placingRules(fields).map(({ expression }) => expression);
  const steps = record.steps.write;
  const early = filterSteps(steps);
  const isTried = keepsByOwnVariables(record);
  if (record.keepIf && format.typed) scope.emit(`out.recordType = ${quote(record.name)};`);
  const supplies = format.structure ? supplyStatements(module, record) : [];
  // A header that is not made yet would be null to the filter, which would then drop every record.
  if (namesMadeRecord(format, isTried ? [...steps, { kind: "filter", rule: record.keepIf! }] : early))
    scope.emit(...supplies.splice(0));
  emitShifts(scope, record);
  holdState(scope, placed(early.flatMap((step) => (step.kind === "field" ? step.field : []))), "variable");
  early.forEach(run);
  if (isTried) emitFilter(scope, record, trialFilter(module, record).call({ state: "{ ...state }" }), "return;");
  scope.emit(...supplies);
  enterRecord(scope, record);
  for (const step of steps.filter((each) => !early.includes(each))) {
    // Variables are taken where the field stands, as on reading. Totals need all of the record.
    if (step.kind === "field") holdState(scope, placed([step.field]), "variable");
    if (step.kind === "field")
      holdState(
        scope,
        allFields([step.field]).flatMap(({ places }) => places?.expression ?? []),
      );
    if (step.late) holdState(scope, expressionsOf(step, "write"));
    else run(step);
  }
  holdState(scope, placed(record.fields));

  if (group) scope.emit(`state.${waitingProperty(module, group)}.push(out.postpone(() => {`);
  steps.filter((step) => step.late).forEach(run);
  if (format.layout.kind === "xml") writeXmlRecord(scope, record, sources);
  else record.lines.forEach((_, index) => writeLine(scope, record, index, sources));
  if (group) scope.emit("}));");
  const parameters = { out: "Output", state: "State", record: recordType(module, record, "write") };
  return module.define(`write ${record.name}`, { parameters, returns: "void", body: withoutIdleCopies(scope) });
}
