import { named } from "../../code/nodes.js";
import { block, js, signature } from "../../code/template.js";
import type { Parameter } from "../../code/tree.js";
import { BOOLEAN } from "../../code/types.js";
import { allNodes } from "../../expression/tree.js";
import type { RecordType, Step } from "../../model/format.js";
import { fieldsUsed } from "../../model/rules/bind-rules.js";
import { expressionsOf, keepsByOwnVariables } from "../../model/rules/step-order.js";
import type { Callee, Module } from "../module.js";
import { Scope, WRITE_PARAMETERS } from "../scope.js";
import { holdState } from "../state/state.js";
import { emitAssignment, emitTally } from "../state/tallies.js";
import { recordType } from "../types/records.js";
import { sourceOf } from "./sources.js";

// `keepIf` on writing, where it must be known before anything is written or counted.

export function writerParameters(module: Module, record: RecordType): Parameter[] {
  return [...WRITE_PARAMETERS, ...signature`record: ${recordType(module, record, "write")}`];
}

/** The filter of a record with the fields that it needs. */
export function filterSteps(steps: readonly Step[]): Step[] {
  const needed = new Set<Step>(steps.filter(({ kind }) => kind === "filter"));
  for (const step of needed) {
    const fields = expressionsOf(step, "write").flatMap(fieldsUsed);
    for (const other of steps) if (other.kind === "field" && fields.includes(other.field)) needed.add(other);
  }
  return steps.filter((step) => needed.has(step));
}

function defineFilter(scope: Scope, record: RecordType): Callee {
  const test = scope.condition(record.keepIf!.expression);
  const parameters = writerParameters(scope.module, record);
  return scope.module.define(`keeps ${record.name}`, {
    parameters,
    returns: BOOLEAN,
    body: block`${scope.statements}; return ${test};`,
  });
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
  scope.run(js`out.recordType = ${record.name}`);
  for (const step of steps) if (step.kind === "field") sourceOf(scope, step.field, named("record"));
  return defineFilter(scope, record);
}

/** The function that tells whether `keepIf` keeps a record. It sets variables and totals, in a copy of the state. */
export function trialFilter(module: Module, record: RecordType): Callee {
  const steps = record.steps.write;
  const needed = new Set<Step>();
  const expressions = new Set([record.keepIf!.expression]);
  for (const each of expressions) {
    for (const node of allNodes(each)) {
      const gives = (step: Step): boolean =>
        step.kind === "field"
          ? node.op === "field" && node.path[0] === step.field
          : node.op === "slot" &&
            node.slot === (step.kind === "assign" ? step.assignment.slot : step.kind === "tally" && step.slot);
      for (const step of steps.filter(gives)) {
        needed.add(step);
        for (const used of expressionsOf(step, "write")) expressions.add(used);
      }
    }
  }
  const scope = new Scope(module, "write");
  for (const step of steps.filter((each) => needed.has(each))) {
    holdState(scope, expressionsOf(step, "write"));
    if (step.kind === "field") sourceOf(scope, step.field, named("record"));
    else if (step.kind === "assign") emitAssignment(scope, step.assignment);
    else if (step.kind === "tally") emitTally(scope, step.slot, step.feed, true);
  }
  return defineFilter(scope, record);
}
