import { data } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { allNodes } from "../../expression/tree.js";
import { allFields, type Field, isOutput } from "../../model/field.js";
import type { Format, RecordType, Rule, Slot } from "../../model/format.js";
import { assignmentsIn, withSources } from "../../model/rules/value-steps.js";
import type { Module } from "../module.js";

// A value that is worked out from earlier records is in doubt once one of those has been rejected.

const MOST_IN_LINE = 3;

function slotsIn(format: Format, rule: Rule | undefined): Slot[] {
  const isDirect = rule && allNodes(rule.expression).some(({ op }) => op === "slot");
  const nodes = isDirect ? [...withSources(format, [rule.expression])].flatMap(allNodes) : [];
  return nodes.flatMap((node) => (node.op === "slot" ? node.slot : []));
}

function feedersOf({ records }: Format, slot: Slot): RecordType[] {
  if (slot.kind === "dropped") return records.filter(({ dropped }) => dropped === slot);
  if (slot.kind !== "variable") return (slot.follows ?? slot).feeds.map(({ record }) => record);
  return records.filter((record) => assignmentsIn(record).some((assignment) => assignment.slot === slot));
}

/** Whether a field is a plain copy from another record. It is then null, and not wrong, if that record is rejected. */
function isCopy({ value, fallback }: Field): boolean {
  return value?.expression.op === "slot" && value.expression.slot.kind === "last" && fallback === undefined;
}

function doubt(module: Module, path: string, rules: (Rule | undefined)[], namesFeeders = true): Code[] {
  const slots = rules.flatMap((rule) => slotsIn(module.format, rule));
  const types = namesFeeders ? slots.flatMap((slot) => feedersOf(module.format, slot).map(({ name }) => name)) : [];
  const names = [...new Set(types)];
  const listed = names.length > MOST_IN_LINE ? module.constant(`${names[0]} and kin`, data(names)) : data(names);
  return slots.length > 0 ? [js`doubtCarried(row, ${path}, ${listed})`] : [];
}

function afterDamage(calls: Code[]): Statement[] {
  return calls.length > 0 ? block`if (row.input.damage > 0) { ${calls} }` : [];
}

/** For the conditions that tell record types with one identifier apart. */
export function carriedTypeChecks(module: Module, alike: readonly RecordType[]): Statement[] {
  return alike.length > 1
    ? afterDamage(
        doubt(
          module,
          "",
          alike.map(({ when }) => when),
        ),
      )
    : [];
}

export function carriedValueChecks(module: Module, record: RecordType): Statement[] {
  const calls = allFields(record.fields)
    .filter((field) => isOutput(field) || field.referenced || field.omitted)
    .flatMap((field) => {
      const { path, equals, value, read, places, when, omitted, repeat } = field;
      // What `equals` verifies is in the file, whatever came before.
      const rules = [value, equals ? undefined : read, places, omitted ? when : undefined, repeat?.count];
      return doubt(module, path, rules, !isCopy(field));
    });
  return afterDamage([...calls, ...doubt(module, "", [record.keepIf])]);
}
