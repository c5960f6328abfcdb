import type { Diagnostics } from "../../diagnostics.js";
import { allNodes, type Expression } from "../../expression/tree.js";
import { present } from "../../present.js";
import { allFields, type Field } from "../field.js";
import type { Format, Group, RecordType, Rule, Slot } from "../format.js";
import { groupsOf, isFollowed, isWithin, positionsOf, rootOf } from "../structure/scopes.js";
import { assignmentsIn, twoWayRules } from "./value-steps.js";

// A field that totals later records is written when its group ends. Whatever uses it inside that group waits too.

interface Lateness {
  group: Group;
  field: Field;
}

function latenessOf(expression: Expression | undefined, seen = new Set<Field>()): Lateness | undefined {
  for (const node of expression ? allNodes(expression) : []) {
    const field = node.op === "field" ? node.path[0]! : undefined;
    if (!field || seen.has(field)) continue;
    seen.add(field);
    for (const rule of [field.equals, field.supply, field.value, field.when]) {
      const late = rule?.waitsFor ? { group: rule.waitsFor, field } : latenessOf(rule?.expression, seen);
      if (late) return late;
    }
  }
  return undefined;
}

function lateFeeds(slot: Slot): (Lateness & { record: RecordType })[] {
  return (slot.follows ?? slot).feeds.flatMap(({ record, value, filter }) => {
    const late = latenessOf(value) ?? latenessOf(filter);
    return late ? { ...late, record } : [];
  });
}

export function tooLate({ path }: Field, record: RecordType): string {
  return `"${record.name}.${path}" totals later records, and is not known in time to be used here; use the total itself`;
}

/** Makes a rule wait for the late values that it uses. True if that is new. */
function awaitIn(rule: Rule, record: RecordType, format: Format, diagnostics: Diagnostics): boolean {
  const { waitsFor } = rule;
  const places = positionsOf(format, [record]);
  for (const node of allNodes(rule.expression)) {
    if (node.op !== "slot") continue;
    const feeds = lateFeeds(node.slot);
    for (const { group, field, record: feeder } of feeds) {
      const inside = places.filter((place) => isWithin(place, group));
      const isOutside = inside.length === 0 && group.parent !== undefined;
      // These two are asked before the record ends the group before it.
      if (isOutside && rule !== record.when && rule !== record.keepIf) continue;
      if (node.awaited && groupsOf(group).every((each) => isWithin(each, waitsFor!))) continue;
      const canWait = rule.mayWait && inside.length === places.length;
      const isInOrder = feeds.length === node.slot.feeds.length && feeds.every((each) => each.group === group);
      if (node.awaited || !canWait || !isInOrder || (rule.waitsFor ?? group) !== group) {
        diagnostics.error(rule.place, "CONFLICT", tooLate(field, feeder));
        continue;
      }
      node.late = true;
      rule.waitsFor = group;
    }
  }
  return rule.waitsFor !== waitsFor;
}

/** Whether a record can come before another, or before itself, since a variable last took its first value. */
function comesBefore(format: Format, setter: RecordType, record: RecordType, { scope }: Slot): boolean {
  return setter === record || isFollowed(format, setter, scope ?? rootOf(format), [record]);
}

/** Refuses a header that states a variable which only later records set: it would always have its first value. */
function refuseUnset({ equals, supply }: Field, record: RecordType, format: Format, diagnostics: Diagnostics): void {
  const rule = equals ?? supply;
  for (const node of rule && format.structure ? allNodes(rule.expression) : []) {
    if (node.op !== "slot" || node.slot.kind !== "variable") continue;
    const setters = format.records.filter((each) => assignmentsIn(each).some(({ slot }) => slot === node.slot));
    if (setters.length === 0 || setters.some((setter) => comesBefore(format, setter, record, node.slot))) continue;
    const message = `only later records set "${node.slot.name}"; sum(), min(), max(), first() and last() can speak of those`;
    diagnostics.error(rule!.place, "CONFLICT", message);
  }
}

export function awaitLateValues(format: Format, diagnostics: Diagnostics): void {
  const rulesOf = (record: RecordType): Rule[] => [
    ...twoWayRules(record),
    ...record.setBefore,
    ...record.set,
    ...allFields(record.fields).flatMap(({ supply, value, write, zeroFill, set }) =>
      present(supply, value, write, zeroFill, ...set),
    ),
    ...format.slots
      .flatMap(({ feeds }) => feeds.filter((feed) => feed.record === record))
      .flatMap(({ value, filter }) => present(value, filter))
      .map((expression) => ({ expression, source: "", place: record.place, waitsFor: undefined, mayWait: false })),
  ];
  for (const record of format.records)
    for (const field of allFields(record.fields)) refuseUnset(field, record, format, diagnostics);
  for (let changed = true; changed;) {
    changed = false;
    for (const record of format.records)
      for (const rule of rulesOf(record)) changed = awaitIn(rule, record, format, diagnostics) || changed;
  }
}

/** The late field that an expression of its own record uses. */
export function lateFieldIn(expressions: Expression[]): Field | undefined {
  return expressions.map((expression) => latenessOf(expression)?.field).find((field) => field);
}
