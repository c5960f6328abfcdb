import type { Diagnostics } from "../../diagnostics.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { present } from "../../present.js";
import { allFields, distance, type Field, inputNeed, isNullable } from "../field.js";
import { isOverlaid } from "../fields/views.js";
import type { Format, RecordType, Slot, Step } from "../format.js";
import { dropsSign } from "./dropped-signs.js";
import { expressionsOf, placingRules, waitsFor } from "./step-order.js";
import { standsAlone } from "./value-steps.js";

// Some values exist only once their record is written: its length, and a field whose columns others fill. Writing
// reads them from the line, and runs the steps that need them after that.

/** Whether a field can be read from its columns alone, as the value that rules are to see. */
function isReadAlone(field: Field): boolean {
  const isPlain = (each: Field): boolean =>
    !(each.when ?? each.equals ?? each.value ?? each.places ?? each.repeat?.count) &&
    (each === field || each.assertions.length === 0) &&
    (each.read ? standsAlone(each.read) : !each.write) &&
    (field.hidden || !dropsSign(each));
  return distance(field.start, field.end) !== undefined && field.tag === undefined && allFields([field]).every(isPlain);
}

function mayBeFilledByOthers(format: Format, field: Field): boolean {
  const { equals, supply, constant, fallback, counts, hidden, overlap, redefined } = field;
  return (
    isOverlaid(format, field) &&
    (equals ?? supply ?? constant ?? fallback ?? counts) === undefined &&
    (hidden || overlap !== undefined || redefined || isNullable(field))
  );
}

/** Lets the caller's values decide whether the fields are there that go by the length, and so change it. */
function decideByPresence(record: RecordType, length: Field): void {
  const fields = record.fields.filter((field) => {
    const nodes = field.when && field.stored && field.omitted ? allNodes(field.when.expression) : [];
    return (
      inputNeed(field) !== "none" &&
      !(field.equals ?? field.supply) &&
      nodes.some((node) => node.op === "field" && node.path.at(-1) === length) &&
      nodes.every(({ op }) => op !== "slot" && op !== "external" && op !== "supplied")
    );
  });
  const isLeast = ({ when }: Field): boolean =>
    when!.expression.op === "operator" && when!.expression.operator.startsWith(">");
  // A blank field keeps its room if one that needs a longer record is given.
  fields.forEach((field, at) => {
    const implies = (other: Field, index: number): boolean =>
      other.when!.source === field.when!.source || (index > at && isLeast(field) && isLeast(other));
    field.presentWith = field.optional || field.fallback !== undefined ? fields.filter(implies) : [field];
  });
}

function nodesOf(step: Step): Expression[] {
  const isOwnCondition = (expression: Expression): boolean =>
    step.kind === "field" && step.field.presentWith !== undefined && expression === step.field.when!.expression;
  return expressionsOf(step, "write")
    .filter((expression) => !isOwnCondition(expression))
    .flatMap(allNodes);
}

function resultOf(step: Step): Field | Slot | undefined {
  if (step.kind === "field") return step.field;
  return step.kind === "tally" ? step.slot : step.kind === "assign" ? step.assignment.slot : undefined;
}

function uses(nodes: Expression[], subject: Field | Slot | undefined): boolean {
  return nodes.some((node) => (node.op === "field" ? node.path[0] : node.op === "slot" && node.slot) === subject);
}

/** Whether a step must stay after an earlier one. */
function follows(later: Step, earlier: Step): boolean {
  if (uses(nodesOf(later), resultOf(earlier))) return true;
  return later.kind === "assign" && (resultOf(earlier) === resultOf(later) || uses(nodesOf(earlier), resultOf(later)));
}

/** The steps without which a record cannot be written. `placing` is what is evaluated as its fields are put in. */
function stepsBeforeLine(record: RecordType, placing: Expression[]): Set<Step> {
  const steps = record.steps.write;
  if (waitsFor(record).length > 0) return new Set(steps);
  const needed = new Set<Step>();
  for (const step of steps.toReversed()) {
    const isWritten = step.kind === "filter" || (step.kind === "field" && step.field.stored);
    if (isWritten || uses(placing, resultOf(step)) || [...needed].some((later) => follows(later, step)))
      needed.add(step);
  }
  return needed;
}

export function planWrittenValues(record: RecordType, format: Format, diagnostics: Diagnostics): void {
  const { layout, framing, unreadable } = format;
  const { fields, steps, lines, keepIf } = record;
  if (layout.kind !== "fixed") return;
  const named = fields.filter(({ stored, referenced }) => stored && referenced);
  const length = allFields(named).find(({ measures, referenced }) => measures && referenced);
  const holder = named.find((field) => allFields([field]).includes(length!));
  const size = holder && lines[holder.line]!.length;
  if (size !== undefined && framing.kind === "length-field") length!.measured = size - framing.add;
  const measuring = size === undefined ? holder : undefined;
  const sharedIn = (field: Field): Field[] =>
    allFields([field]).filter((each) => each.stored && each.referenced && mayBeFilledByOthers(format, each));
  const overlaid = named.filter((field) => !unreadable && field !== holder && sharedIn(field).length > 0);
  if (!measuring && overlaid.length === 0) return;

  const isAtOnce = waitsFor(record).length === 0;
  if (measuring && isAtOnce && isReadAlone(measuring)) decideByPresence(record, length!);
  const placing = [...placingRules(fields), ...present(keepIf)].flatMap(({ expression }) => allNodes(expression));
  const before = stepsBeforeLine(record, placing);
  const early = [...placing, ...[...before].flatMap(nodesOf)];
  const all = [...early, ...steps.write.flatMap(nodesOf)];
  const readable = [...present(measuring), ...overlaid].filter(isReadAlone);

  const after: Step[] = [];
  for (const step of steps.write.filter((each) => !before.has(each))) {
    step.afterLine = readable.some((field) => uses(nodesOf(step), field)) || after.some((each) => follows(step, each));
    if (step.afterLine) after.push(step);
  }
  for (const field of readable) {
    const isGivenToo = all.some((node) => node.op === "field" && node.path[0] === field && node.view === "given");
    const isLater =
      after.some((step) => uses(nodesOf(step), field)) ||
      fields.some(({ presentWith, when }) => presentWith && uses(allNodes(when!.expression), field));
    field.readFromLine = { early: isGivenToo || uses(early, field), later: isLater };
  }

  const tooEarly = (field: Field): Expression[] => (readable.includes(field) ? early : all);
  const warn = ({ place, path }: Field, message: string): void =>
    diagnostics.warning(place, "CONFLICT", `"${path}" ${message}`);
  if (measuring && tooEarly(measuring).some((node) => node.op === "field" && node.path.at(-1) === length))
    warn(length!, "is known only once its record is written, so a rule that is needed to write it sees 0");
  for (const outer of overlaid) {
    // Writing itself warns where a field of the record is left out that it could have read.
    const isWatched = (field: Field): boolean => field === outer && readable.includes(outer);
    const isUsed = (field: Field): boolean =>
      tooEarly(outer).some((node) => node.op === "field" && node.path.includes(field));
    for (const field of sharedIn(outer).filter(isUsed)) {
      if (field.hidden)
        warn(field, "is hidden, so a rule that is needed to write its record sees it blank; give it a `supply`");
      else if (field.overlap && field.optional && !field.when && !isWatched(field))
        warn(field, "is null to rules where the caller leaves it out, though reading finds a value in its columns");
    }
  }
}
