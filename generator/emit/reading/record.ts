import { call, entry, literal, named, objectOf } from "../../code/nodes.js";
import { block, js, typeOf } from "../../code/template.js";
import type { Code, Entry } from "../../code/tree.js";
import { NUMBER, orUndefined, tupleType, VOID } from "../../code/types.js";
import { allNodes } from "../../expression/tree.js";
import { distance, type Field, isOutput, isScalar } from "../../model/field.js";
import { frameLength } from "../../model/file/record-lengths.js";
import type { Format, RecordType, Step } from "../../model/format.js";
import { expressionsOf } from "../../model/rules/step-order.js";
import { isReadable, isVerifiable } from "../../model/rules/value-steps.js";
import { areaOf } from "../../model/fields/views.js";
import { defineFiller } from "../columns/filling.js";
import { continuationConstant } from "../framing/constants.js";
import type { Callee, Module } from "../module.js";
import { READ_PARAMETERS, readParameters, Scope } from "../scope.js";
import { emitAssertion, emitVerification } from "../state/checks.js";
import { slotOf } from "../state/properties.js";
import { holdState } from "../state/state.js";
import { advanceCall, lackingTrailers } from "../state/structure.js";
import { commonFirst, emitAssignment, emitFilter, emitShifts, emitTally } from "../state/tallies.js";
import { fieldType } from "../types/fields.js";
import { isSelected, recordType, selectedFields, sharingOf } from "../types/records.js";
import { carriedValueChecks } from "./carried-values.js";
import { declareConstructor } from "./constructors.js";
import { checkedReader } from "./checked-fields.js";
import { hasOwnPad, obtain } from "./fields.js";
import { cellCount, heldBack, type Line, spotOf, whileSound } from "./line.js";
import { tailChecks } from "./tails.js";

/** Makes a line ready for its fields. `isMeasuring` says that the row runs on past the record. */
function openLine(scope: Scope, record: RecordType, index: number, row: Code, isMeasuring: boolean): Line {
  const { format, module } = scope;
  const { start, length, least } = record.lines[index]!;
  scope.pin(start, undefined);
  if (format.layout.kind !== "fixed") {
    const cells = index === 0 ? named("cells") : scope.bind(`cells of line ${index + 1}`, js`cells.of(${row})`);
    if (format.layout.kind === "xml") scope.run(heldBack(scope, js`cells.check(row)`));
    else if (record.cells.length === 0 && length !== undefined)
      scope.run(heldBack(scope, cellCount(scope, row, cells, least, record.ignoreTail ? Infinity : length)));
    return { scope, row, cells, covered: true };
  }
  const continuation = continuationConstant(module);
  const covered = length !== undefined && !isMeasuring;
  if (covered) {
    // A frame that is longer than its record is filled with blanks, even for strict reading.
    const frame = format.framing.kind === "fixed" ? frameLength(format)! : length;
    const fitted = heldBack(scope, js`fit(${row}, ${frame}, ${record.ignoreTail ? "ignore" : undefined})`);
    const first = module.options.trace ? js`${fitted} ?? misfitStart(${row}, ${frame})` : fitted;
    const at = scope.bind(index === 0 ? named("at") : `line ${index + 1} at`, first, NUMBER);
    if (frame > length && !record.ignoreTail) scope.run(js`expectBlanks(${row}, ${at} + ${length})`);
    scope.pin(start, at);
  } else scope.run(js`${row}.isolate()`);
  if (continuation) scope.run(js`${continuation}.join(${row})`);
  return { scope, row, cells: undefined, covered };
}

function closeLine(line: Line, record: RecordType, index: number): void {
  const { scope, row, cells } = line;
  const { length, least, needed, end } = record.lines[index]!;
  const { framing, spec } = scope.format;
  if (scope.format.layout.kind === "xml") return;
  if (record.ignoreTail) {
    if (record.cells.length > 0) return;
    const fields = record.fields.filter((field) => field.stored && field.line === index);
    if (!cells && length === undefined) scope.run(heldBack(scope, js`refuseShifted(${row}, ${scope.at(end)})`));
    for (const check of tailChecks(line, fields, scope.at(end))) scope.run(heldBack(scope, check));
    return;
  }
  if (length !== undefined) return;
  const last = scope.at(end, framing.skipAfter);
  // All that such a repeat leaves is empty elements, which writing gives too.
  const final = record.fields.findLast((field) => field.stored && field.line === index);
  if (final?.repeat?.kind === "rest" && final.spec.split === undefined)
    scope.run(cells ? js`${cells}.dropEmpty(${row}, ${last})` : js`dropBlanks(${row}, ${last})`);
  const stated = record.spec.length ?? spec.recordLength;
  const isFilled = framing.kind === "fixed" || stated !== undefined;
  if (!cells && stated !== undefined) scope.run(heldBack(scope, js`refuseShifted(${row}, ${stated})`));
  const check = cells
    ? cellCount(scope, row, cells, needed ? scope.at(needed) : least, last)
    : call(isFilled ? "expectBlanks" : "endAt", [row, last]);
  scope.run(heldBack(scope, check));
}

function openRecord(scope: Scope, record: RecordType): Line[] {
  const { format, module } = scope;
  if (format.typed) scope.run(js`row.recordType = ${record.name}`);
  const further = record.lines.slice(1).map((_, index) => scope.fresh(`line ${index + 2}`));
  if (further.length > 0)
    scope.emit(
      block`const [${further}] = furtherLines(row, ${further.length}) as ${tupleType(further.map(() => typeOf`Row`))};`,
    );
  if (format.structure) scope.emit(lackingTrailers(module, record));
  emitShifts(scope, record);
  // If this record is rejected, even for its place, later ones must not take the fields of the one before it for its own.
  for (const slot of format.slots)
    if (slot.kind === "last" && slot.feeds.some((feed) => feed.record === record && !feed.filter))
      scope.run(js`${slotOf(module, slot)} = null`);
  if (format.structure) scope.run(heldBack(scope, advanceCall(module, record)));
  return [named("row"), ...further].map((row, index) => openLine(scope, record, index, row, false));
}

/** Whether a field must be found for the sake of rules or of later fields, though its value is not wanted. */
function isNeeded(field: Field): boolean {
  return field.referenced || (field.stored && distance(field.start, field.end) === undefined);
}

/** Whether a field is text that cannot end the reading of its record, and so can be read where it stands. */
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

function hasCharacters({ content }: Field): boolean {
  return content.kind === "text" && content.characters !== undefined;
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

/** The steps that need nothing which only writing knows. */
function readableSteps(format: Format, record: RecordType): Step[] {
  return record.steps.read.filter((step) => {
    if (step.kind === "field")
      return step.field.stored || isOutput(step.field) || isReadable(format, step.field.value!.expression);
    const isKnown = step.kind === "assign" || step.kind === "tally" ? isReadable : isVerifiable;
    return expressionsOf(step, "read").every((expression) => isKnown(format, expression));
  });
}

/** Emits the steps of a record, and returns the code of each field's value. */
function runSteps(scope: Scope, record: RecordType, steps: readonly Step[], lines: readonly Line[]): Map<Field, Code> {
  const { module } = scope;
  const values = new Map<Field, Code>();
  let isInOrder = true;
  const run = (step: Step, line: Line): void => {
    if (step.kind === "assert" && step.field && checkedReader(module, step.field)) return;
    holdState(scope, expressionsOf(step, "read"));
    if (step.kind !== "field")
      return whileSound(scope, () => {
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
    const { field } = step;
    const isWanted = isSelected(module, record, field);
    const hasWantedView = areaOf(field, record.fields).some((view) => isSelected(module, record, view));
    if (!isWanted && !isNeeded(field) && !hasWantedView && !hasOwnPad(field)) return;
    const value = obtain(
      line,
      field,
      record.fields.filter((other) => other.line === field.line),
    );
    // A value is otherwise worked out as the record is put together, after every assignment.
    const isLoose = isWanted && isOutput(field) && !scope.locals.has(field);
    const isUrgent =
      isLoose &&
      (isOvertaken(step, steps) ||
        (isNeverRefused(scope.format, field) && ((isInOrder && !module.options.columns) || hasCharacters(field))));
    isInOrder &&= isUrgent || !isLoose;
    values.set(
      field,
      isUrgent
        ? scope.bind(field.name, value, isScalar(field.content) ? fieldType(module, field, "read") : undefined)
        : value,
    );
  };
  for (const step of commonFirst(steps)) {
    const field = "field" in step ? step.field : undefined;
    scope.about(field, () => run(step, lines[field?.line ?? 0]!));
  }
  return values;
}

/**
 * Ends a reader with its record. That is made by a constructor: once V8 has seen the objects of a literal outlive a few
 * collections, as in one whole-file `parse`, it makes all later ones in the old heap, and streaming slows sevenfold.
 */
function defineReader(scope: Scope, record: RecordType, entries: readonly Entry[], isFiltered: boolean): Code {
  const { module } = scope;
  const type = recordType(module, record, "read");
  const words = `read ${record.name}`;
  const shares = sharingOf(module, record, selectedFields(module, record), "read");
  if (entries.length === 0 || entries.some(({ key }) => key in Object.prototype)) {
    const body = block`${scope.statements}; return ${objectOf(entries)};`;
    return module
      .define(words, {
        parameters: readParameters(module.format),
        returns: orUndefined(type, isFiltered),
        body,
        shares,
      })
      .call();
  }
  const stores = entries.map(({ key, value }) => js`record.${key} = ${value}`);
  // The row learns the type in the same statement.
  const [typing, ...rest] = scope.statements;
  const body =
    module.format.typed && typing?.kind === "run"
      ? block`record.$type = ${typing.value}; ${rest}; ${stores.slice(1)};`
      : block`${scope.statements}; ${stores};`;
  const reader = module.define(words, {
    parameters: [{ name: "record", type }, ...readParameters(module.format)],
    returns: VOID,
    body,
    shares,
    isConstructor: true,
  });
  const name = declareConstructor(module, `parsed ${record.name}`, reader);
  const made = js`new ${name}(${reader.parameters.map(named)})`;
  return isFiltered ? js`unlessSkipped(row, ${made})` : made;
}

/** The code that reads a record of one type. */
export function recordReading(module: Module, record: RecordType): Code {
  const { format } = module;
  const scope = new Scope(module, "read");
  const lines = openRecord(scope, record);
  const steps = readableSteps(format, record);
  const values = runSteps(scope, record, steps, lines);
  lines.forEach((line, index) => closeLine(line, record, index));
  scope.emit(carriedValueChecks(module, record));
  const filter = steps.find((step) => step.kind === "filter");
  if (filter) emitFilter(scope, record, scope.condition(filter.rule.expression), block`return row.skip("filtered");`);
  if (module.options.columns) return defineFiller(scope, record, values, (field) => spotOf(lines[field.line]!, field));
  const entries = selectedFields(module, record).map((field) => entry(field.name, values.get(field)!));
  return defineReader(
    scope,
    record,
    [...(format.typed ? [entry("$type", literal(record.name))] : []), ...entries],
    filter !== undefined,
  );
}

/** The function that finds the length of a record from its own fields. */
export function recordMeasurer(module: Module, record: RecordType): Callee {
  const scope = new Scope(module, "read");
  const { length, end } = record.lines[0]!;
  if (length === undefined) {
    const line = { ...openLine(scope, record, 0, named("row"), true), measuring: true };
    for (const step of record.steps.read) {
      if (step.kind !== "field" || !isNeeded(step.field)) continue;
      holdState(scope, expressionsOf(step, "read"));
      obtain(line, step.field, record.fields);
    }
  }
  const body = block`${scope.statements}; return ${length ?? scope.at(end, module.format.framing.skipAfter)};`;
  return module.define(`measure ${record.name}`, { parameters: READ_PARAMETERS, returns: NUMBER, body });
}
