import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { present } from "../../present.js";
import { allFields, childrenOf, columnOf, type Field, inputNeed } from "../field.js";
import type { Direction, Format, Group, RecordType, Rule, Slot, Step } from "../format.js";
import { holdFeed, holdValues } from "./waiting-rules.js";
import { lateFieldIn, tooLate } from "./late-fields.js";
import { assignmentsIn, isCallers } from "./value-steps.js";

// Puts what is done for a record in order: as the spec has it, but each step after those whose results it needs.

/** The rules that are evaluated where a field inside a group stands. */
function nestedRules(field: Field, direction: Direction): Rule[] {
  return allFields(childrenOf(field)).flatMap((inner) => [
    ...ownRules(inner, direction),
    ...present(inner.equals),
    ...inner.assertions,
    ...(direction === "write" ? triedRules(inner) : []),
  ]);
}

function triedRules({ tried }: Field): Rule[] {
  return present(tried?.when, tried?.value);
}

function ownRules(field: Field, direction: Direction): Rule[] {
  if (direction === "read") return present(field.when, field.places, field.value, field.read, field.repeat?.count);
  return present(
    field.when,
    field.places,
    field.equals,
    field.supply,
    field.write,
    field.zeroFill,
    field.given || !field.referenced ? undefined : field.value,
  );
}

function rulesOf(step: Step, direction: Direction): Rule[] {
  switch (step.kind) {
    case "field":
      return [...ownRules(step.field, direction), ...(direction === "read" ? nestedRules(step.field, direction) : [])];
    case "assert":
      return [step.assertion];
    case "assign":
      return [step.assignment];
    case "try":
      return triedRules(step.field);
    case "tally":
      return [];
    case "verify":
    case "filter":
      return [step.rule];
  }
}

export function expressionsOf(step: Step, direction: Direction): Expression[] {
  return step.kind === "tally"
    ? present(step.feed.value, step.feed.filter)
    : rulesOf(step, direction).map(({ expression }) => expression);
}

function stepsOfField(field: Field, direction: Direction): Step[] {
  const obtain: Step[] = field.stored || field.value || direction === "write" ? [{ kind: "field", field }] : [];
  const assigns = field.set.map((assignment): Step => ({ kind: "assign", assignment }));
  const isStated = field.stored && (direction === "read" || inputNeed(field) !== "none");
  const verify: Step[] = field.equals && isStated ? [{ kind: "verify", field, rule: field.equals }] : [];
  const asserts = field.assertions.map((assertion): Step => ({ kind: "assert", field, assertion }));
  const trial: Step[] = field.tried && direction === "write" ? [{ kind: "try", field }] : [];
  // Operations on variables come before their field's `equals` or `value` is worked out, both ways.
  return direction === "read" && field.stored
    ? [...obtain, ...assigns, ...verify, ...asserts]
    : [...assigns, ...obtain, ...trial, ...verify, ...asserts];
}

/** Whether `keepIf` needs a variable that its own record sets, itself or through a field. */
export function keepsByOwnVariables(record: RecordType): boolean {
  const assigned = assignmentsIn(record).map(({ slot }) => slot);
  const rules = new Set(present(record.keepIf));
  for (const { expression } of rules) {
    for (const node of allNodes(expression)) {
      if (node.op === "slot" && assigned.includes(node.slot)) return true;
      if (node.op === "field")
        for (const rule of allFields(node.path).flatMap((field) => ownRules(field, "write"))) rules.add(rule);
    }
  }
  return false;
}

function declaredSteps(record: RecordType, slots: readonly Slot[], direction: Direction): Step[] {
  const filter: Step[] = record.keepIf ? [{ kind: "filter", rule: record.keepIf }] : [];
  const tallies = slots.flatMap((slot) =>
    slot.feeds.filter((feed) => feed.record === record).map((feed): Step => ({ kind: "tally", slot, feed })),
  );
  return [
    // Totals cover what is in the file: records that reading drops, but not those that writing does.
    ...(direction === "write" && !keepsByOwnVariables(record) ? filter : []),
    ...record.setBefore.map((assignment): Step => ({ kind: "assign", assignment })),
    ...tallies,
    ...record.fields.flatMap((field) => stepsOfField(field, direction)),
    ...record.assertions.map((assertion): Step => ({ kind: "assert", field: undefined, assertion })),
    ...record.set.map((assignment): Step => ({ kind: "assign", assignment })),
    ...(direction === "read" ? filter : []),
  ];
}

function placeOfStep(step: Step, record: RecordType): SourcePlace {
  return step.kind === "field" ? step.field.place : (rulesOf(step, "read")[0]?.place ?? record.place);
}

/** An amount at a fixed place can wait for the field after it that gives its places. */
function mayBeReadLater({ places, start, end }: Field): boolean {
  return places !== undefined && columnOf(start) !== undefined && columnOf(end) !== undefined;
}

export function stepsInOrder(
  record: RecordType,
  { slots, layout }: Format,
  direction: Direction,
  diagnostics: Diagnostics,
): Step[] {
  const steps = declaredSteps(record, slots, direction);
  const makers = new Map<Field | Slot, Step>();
  for (const step of steps)
    if (step.kind === "field" || step.kind === "tally")
      makers.set(step.kind === "field" ? step.field : step.slot, step);
  const needsOf = (step: Step): Step[] => {
    const own = expressionsOf(step, direction)
      .flatMap(allNodes)
      .filter((node) => !isCallers(node) || (direction === "read" && (step.kind !== "field" || !step.field.stored)));
    // On writing, a field that is computed inside a group is worked out again wherever it is named from outside.
    const reached = own.flatMap((node) =>
      direction === "write" && node.op === "field" && node.path.length > 1 ? node.path[0]! : [],
    );
    const inner = reached.flatMap((field) => allFields(childrenOf(field)).filter(({ referenced }) => referenced));
    const nodes = [
      ...own,
      ...inner.flatMap((field) => ownRules(field, direction).flatMap(({ expression }) => allNodes(expression))),
    ];
    const needs = nodes.flatMap((node) =>
      present(node.op === "field" ? makers.get(node.path[0]!) : node.op === "slot" ? makers.get(node.slot) : undefined),
    );
    if (step.kind === "verify") needs.push(makers.get(step.field)!);
    const changesState = step.kind === "tally" || step.kind === "assign";
    return [...needs, ...(changesState && steps[0]?.kind === "filter" ? [steps[0]] : [])];
  };

  const done = new Set<Step>();
  let waiting: [Step, Step[]][] = [];
  for (const step of steps) {
    waiting.push([step, needsOf(step)]);
    for (let ready; (ready = waiting.find(([, needs]) => needs.every((need) => done.has(need))));) {
      const [next, needs] = ready;
      waiting = waiting.filter(([other]) => other !== next);
      done.add(next);
      next.late =
        direction === "write" &&
        (needs.some((need) => need.late) || rulesOf(next, direction).some((rule) => rule.waitsFor));
      if (next.late && (next.kind === "assign" || next.kind === "filter")) {
        const field = lateFieldIn(expressionsOf(next, direction));
        const message = field ? tooLate(field, record) : "this is not known in time, as it totals later records";
        diagnostics.error(placeOfStep(next, record), "CONFLICT", message);
      }
    }
    if (
      direction === "read" &&
      // All values of an XML record are at hand, so one may depend on another that follows it.
      layout.kind !== "xml" &&
      step.kind === "field" &&
      step.field.stored &&
      !done.has(step) &&
      !mayBeReadLater(step.field)
    ) {
      diagnostics.error(step.field.place, "CONFLICT", "reading this field needs a value that is read after it");
      return [];
    }
  }
  const stuck = waiting.find(([step]) => step.kind === "field") ?? waiting[0];
  if (stuck)
    diagnostics.error(
      placeOfStep(stuck[0], record),
      "CYCLE",
      `this depends on itself when ${direction === "read" ? "reading" : "writing"}`,
    );
  return [...done];
}

/** Every rule that is evaluated for a record. */
export function rulesFor(record: RecordType, direction: Direction): Rule[] {
  return [
    ...record.steps[direction].flatMap((step) => rulesOf(step, direction)),
    ...record.fields.flatMap((field) => nestedRules(field, direction)),
  ];
}

/** The group whose end a record must wait for before it can be written. */
export function waitsFor(record: RecordType): Group[] {
  return [...new Set(rulesFor(record, "write").flatMap((rule) => present(rule.waitsFor)))];
}

/** The rules that writing evaluates as it puts fields into the line, after all steps. */
export function placingRules(fields: readonly Field[]): Rule[] {
  return fields.flatMap((field) => [
    ...present(field.write, field.zeroFill, field.places),
    ...nestedRules(field, "write"),
    ...allFields([field]).flatMap(({ repeat }) => present(repeat?.count)),
  ]);
}

function refuseSeveralWaits(record: RecordType, diagnostics: Diagnostics): void {
  const rules = rulesFor(record, "write").filter((rule) => rule.waitsFor);
  const other = rules.find((rule) => rule.waitsFor !== rules[0]!.waitsFor);
  if (!other) return;
  const described = (rule: Rule): string => {
    const owner = allFields(record.fields).findLast((field) =>
      [...ownRules(field, "write"), ...field.assertions].includes(rule),
    );
    return `${owner ? `"${owner.path}"` : `\`${rule.source}\``} covers "${rule.waitsFor!.key}"`;
  };
  const message = `totals of later records must all belong to one group, but ${described(rules[0]!)} and ${described(other)}`;
  diagnostics.error(other.place, "CONFLICT", message);
}

export function orderSteps(record: RecordType, format: Format, diagnostics: Diagnostics): void {
  const isRead = !format.unreadable && !(format.layout.kind === "xml" && record.spec.writeOnly);
  const read = isRead ? stepsInOrder(record, format, "read", diagnostics) : [];
  record.steps = { read, write: stepsInOrder(record, format, "write", diagnostics) };
  const late = record.steps.write.filter((step) => step.late).flatMap((step) => rulesOf(step, "write"));
  const deferred = rulesFor(record, "read").filter((rule) => rule.waitsFor);
  const assigned = record.steps.write.flatMap((step) => (step.kind === "assign" ? step.assignment.slot : []));
  const overtaken = placingRules(record.fields).filter(
    ({ expression }) =>
      waitsFor(record).length > 0 ||
      allNodes(expression).some((node) => node.op === "slot" && assigned.includes(node.slot)),
  );
  for (const rule of [...deferred, ...late, ...overtaken]) holdValues(rule);
  for (const step of record.steps.write) if (step.late && step.kind === "tally") holdFeed(step.feed);
  refuseSeveralWaits(record, diagnostics);
}
