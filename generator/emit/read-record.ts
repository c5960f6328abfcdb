import { allNodes } from "../expression/tree.js";
import { distance, type Field, isOutput } from "../model/field.js";
import { frameLength } from "../model/fit.js";
import type { Format, RecordType, Step } from "../model/format.js";
import { areaOf } from "../model/views.js";
import { expressionsOf } from "../model/steps.js";
import { isReadable, isVerifiable } from "../model/value-steps.js";
import { entry, objectOf, quote } from "./code.js";
import { emitCondition } from "./expressions.js";
import { continuationConstant } from "./framing.js";
import type { Callee, Module } from "./module.js";
import { hasOwnPad, heldBack, type Line, obtain, spotOf, whileSound } from "./read-fields.js";
import { isSelected, recordType } from "./record-types.js";
import { emitAssertion, emitAssignment, emitFilter, emitShifts, emitTally, emitVerification } from "./rules.js";
import { positionCode, Scope } from "./scope.js";
import { holdState, withoutIdleCopies } from "./state.js";
import { slotProperty } from "./state-names.js";
import { advanceCall, lackingTrailers } from "./structure.js";
import { tailChecks } from "./tails.js";

export const READ_PARAMETERS = { row: "Row", cells: "Cells", state: "State" };

/** Makes a line ready for its fields. `isMeasuring` says that the row runs on past the record. */
function openLine(scope: Scope, record: RecordType, index: number, row: string, isMeasuring: boolean): Line {
  const { format, module } = scope;
  const { start, length, least } = record.lines[index]!;
  if (format.layout.kind !== "fixed") {
    const cells = index === 0 ? "cells" : scope.bind(`cells of ${row}`, `cells.of(${row})`);
    if (record.cells.length === 0 && length !== undefined)
      scope.emit(
        `${heldBack(scope, `${cells}.expect(${row}, ${least}, ${record.ignoreTail ? "Infinity" : length})`)};`,
      );
    scope.pin(start, "");
    return { scope, row, cells, covered: true };
  }
  const continuation = continuationConstant(module);
  const covered = length !== undefined && !isMeasuring;
  if (covered) {
    // A frame that is longer than its record is filled with blanks, even for strict reading.
    const frame = format.framing.kind === "fixed" ? frameLength(format)! : length;
    const at = index === 0 ? "at" : scope.names.fresh(`${row} at`);
    const fitted = heldBack(scope, `fit(${row}, ${frame}${record.ignoreTail ? ', "ignore"' : ""})`);
    scope.emit(`const ${at} = ${fitted}${module.options.trace ? ` ?? misfitStart(${row}, ${frame})` : ""};`);
    if (frame > length && !record.ignoreTail) scope.emit(`expectBlanks(${row}, ${at} + ${length});`);
    scope.pin(start, at);
  } else {
    scope.emit(`${row}.isolate();`);
    scope.pin(start, "");
  }
  if (continuation) scope.emit(`${continuation}.join(${row});`);
  return { scope, row, cells: undefined, covered };
}

function closeLine({ scope, row, cells }: Line, record: RecordType, index: number): void {
  const { length, least, needed, end } = record.lines[index]!;
  const { framing, spec } = scope.format;
  if (record.ignoreTail) {
    if (record.cells.length > 0) return;
    const fields = record.fields.filter((field) => field.stored && field.line === index);
    const last = positionCode(scope.position(end));
    if (!cells && length === undefined) scope.emit(`${heldBack(scope, `refuseShifted(${row}, ${last})`)};`);
    for (const check of tailChecks(scope, fields, last, row, cells)) scope.emit(`${heldBack(scope, check)};`);
    return;
  }
  if (length !== undefined) return;
  const last = positionCode(scope.position(end), framing.skipAfter);
  const isFilled = framing.kind === "fixed" || (record.spec.length ?? spec.recordLength) !== undefined;
  const stated = record.spec.length ?? spec.recordLength;
  if (!cells && stated !== undefined) scope.emit(`${heldBack(scope, `refuseShifted(${row}, ${stated})`)};`);
  const check = cells
    ? `${cells}.expect(${row}, ${needed ? positionCode(scope.position(needed)) : least}, ${last})`
    : `${isFilled ? "expectBlanks" : "endAt"}(${row}, ${last})`;
  scope.emit(`${heldBack(scope, check)};`);
}

/** Whether a field must be found for the sake of rules or of later fields, though its value is not wanted. */
function isNeeded(field: Field): boolean {
  return field.referenced || (field.stored && distance(field.start, field.end) === undefined);
}

/** Whether a field is text that cannot end the reading of its record. Its warnings can then come in the order of the columns. */
function isNeverRefused({ widthUnit, binary }: Format, field: Field): boolean {
  const { content, stored, read, when, encoding, repeat, separators, constant, prefixes, characters, extent } = field;
  if (content.kind !== "text" || "form" in content || !stored || widthUnit === "bytes" || binary) return false;
  const rules = [
    read,
    when,
    encoding,
    repeat,
    separators,
    constant,
    characters,
    prefixes[0],
    content.values,
    content.check,
    content.pattern,
    content.maxLength,
  ];
  return (
    rules.every((rule) => rule === undefined) &&
    content.minLength === 0 &&
    /^(right|both)$/.test(content.trim) &&
    extent.kind === "width"
  );
}

/** Whether a step uses a variable that a later one assigns. */
function isOvertaken(step: Step, steps: readonly Step[]): boolean {
  const used = expressionsOf(step, "read")
    .flatMap(allNodes)
    .flatMap((node) => (node.op === "slot" ? node.slot : []));
  return (
    used.length > 0 &&
    steps.slice(steps.indexOf(step)).some((later) => later.kind === "assign" && used.includes(later.assignment.slot))
  );
}

/** The function that reads one type of record. */
export function recordReader(module: Module, record: RecordType): Callee {
  const { format } = module;
  const scope = new Scope(module, "read");
  if (format.typed) scope.emit(`row.recordType = ${quote(record.name)};`);
  const rows = record.lines.map((_, index) => (index === 0 ? "row" : scope.names.fresh(`line ${index + 1}`)));
  if (rows.length > 1)
    scope.emit(
      `const [${rows.slice(1).join(", ")}] = furtherLines(row, ${rows.length - 1}) as [${rows
        .slice(1)
        .map(() => "Row")
        .join(", ")}];`,
    );
  if (format.structure)
    scope.emit(...lackingTrailers(module, record), `${heldBack(scope, advanceCall(module, record))};`);
  emitShifts(scope, record);
  // If this record is rejected, later ones must not take the fields of the one before it for its own.
  for (const slot of format.slots)
    if (slot.kind === "last" && slot.feeds.some((feed) => feed.record === record && !feed.filter))
      scope.emit(`state.${slotProperty(module, slot)} = null;`);
  const lines = rows.map((row, index) => openLine(scope, record, index, row, false));

  const values = new Map<Field, string>();
  const steps = record.steps.read.filter((step) => {
    if (step.kind === "field")
      return step.field.stored || isOutput(step.field) || isReadable(format, step.field.value!.expression);
    const isKnown = step.kind === "assign" || step.kind === "tally" ? isReadable : isVerifiable;
    return expressionsOf(step, "read").every((expression) => isKnown(format, expression));
  });
  for (const step of steps) {
    const line = lines[("field" in step && step.field?.line) || 0]!;
    holdState(scope, expressionsOf(step, "read"));
    if (step.kind === "field") {
      const { field } = step;
      const isWanted = isSelected(module, record, field);
      const hasWantedView = areaOf(field, record.fields).some((view) => isSelected(module, record, view));
      if (!isWanted && !isNeeded(field) && !hasWantedView && !hasOwnPad(field)) continue;
      const value = obtain(
        line,
        field,
        record.fields.filter((other) => other.line === field.line),
      );
      // A value is otherwise worked out in the record's literal, after every assignment.
      const isUrgent =
        isWanted &&
        isOutput(field) &&
        !field.referenced &&
        (isOvertaken(step, steps) ||
          (isNeverRefused(format, field) && "characters" in field.content && field.content.characters !== undefined));
      values.set(field, isUrgent ? scope.bind(field.name, value) : value);
      continue;
    }
    whileSound(scope, () => {
      if (step.kind === "verify") emitVerification(scope, step.field, step.rule, spotOf(line, step.field));
      else if (step.kind === "assert")
        emitAssertion(
          scope,
          step.field,
          step.assertion,
          spotOf(line, step.field && values.has(step.field) ? step.field : undefined),
        );
      else if (step.kind === "assign") emitAssignment(scope, step.assignment);
      else if (step.kind === "tally") emitTally(scope, step.slot, step.feed);
    });
  }
  lines.forEach((line, index) => closeLine(line, record, index));
  const filter = steps.find((step) => step.kind === "filter");
  if (filter) emitFilter(scope, record, emitCondition(scope, filter.rule.expression), 'return row.skip("filtered");');

  const entries = record.fields
    .filter((field) => isOutput(field) && isSelected(module, record, field))
    .map((field) => entry(field.name, values.get(field)!));
  scope.emit(`return ${objectOf([...(format.typed ? [`$type: ${quote(record.name)}`] : []), ...entries])};`);
  const returns = recordType(module, record, "read") + (filter ? " | undefined" : "");
  return module.define(`read ${record.name}`, { parameters: READ_PARAMETERS, returns, body: withoutIdleCopies(scope) });
}

/** The function that finds the length of a record from its own fields. */
export function recordMeasurer(module: Module, record: RecordType): Callee {
  const scope = new Scope(module, "read");
  const { length, end } = record.lines[0]!;
  if (length === undefined) {
    const line = { ...openLine(scope, record, 0, "row", true), measuring: true };
    for (const step of record.steps.read) {
      if (step.kind !== "field" || !isNeeded(step.field)) continue;
      holdState(scope, expressionsOf(step, "read"));
      obtain(line, step.field, record.fields);
    }
  }
  scope.emit(`return ${length ?? positionCode(scope.position(end), module.format.framing.skipAfter)};`);
  return module.define(`measure ${record.name}`, {
    parameters: READ_PARAMETERS,
    returns: "number",
    body: withoutIdleCopies(scope),
  });
}
