import { allNodes } from "../expression/tree.js";
import type { RecordType, Slot } from "../model/format.js";
import { rulesFor, waitsFor } from "../model/steps.js";
import { quote } from "./code.js";
import { continuationConstant } from "./framing.js";
import type { Module } from "./module.js";
import type { Scope } from "./scope.js";
import { slotProperty } from "./state-names.js";

// Records of cells whose physical records have a stated length, or end in open text.

const stateOf = (module: Module, slot: Slot): string => `state.${slotProperty(module, slot)}`;

function lengthCode(module: Module): string | undefined {
  const { framing, slots } = module.format;
  const name = framing.kind === "lines" ? framing.continuation?.length : undefined;
  const variable = slots.find((slot) => slot.kind === "variable" && slot.name === name);
  return variable && `Number(${stateOf(module, variable)})`;
}

/** The statement that warns of a physical record that is too long. */
export function lengthCheck(module: Module): string[] {
  const length = lengthCode(module);
  return length ? [`${continuationConstant(module)}.checkLength(row, ${length});`] : [];
}

/** Emits `close`, the call that ends a record of cells, and counts the physical records that it adds. */
export function closeContinued(scope: Scope, record: RecordType, close: string): void {
  const { module, format } = scope;
  const { framing, layout, slots } = format;
  const rules = framing.kind === "lines" ? framing.continuation : undefined;
  if (layout.kind !== "delimited" || !(rules?.openText || rules?.length)) return scope.emit(`${close};`);

  const counters = slots.filter(({ kind, feeds }) => kind === "lines" && feeds.some((feed) => feed.record === record));
  const nodes = rulesFor(record, "write").flatMap(({ expression }) => allNodes(expression));
  const whole = waitsFor(record).length > 0 || nodes.some((node) => node.op === "slot" && counters.includes(node.slot));
  const endsInText = rules.openText === true && record.fields.findLast(({ stored }) => stored)?.spec.width === "rest";
  const folding = `{ delimiter: ${quote(layout.delimiter)}, length: ${lengthCode(module) ?? 0}, endsInText: ${endsInText}, whole: ${whole} }`;
  const call = `${continuationConstant(module)}.closeCells(${folding}, () => ${close})`;
  if (whole || !rules.length || counters.length === 0) return scope.emit(`${call};`);
  const added = scope.bind("added lines", call);
  scope.emit(...counters.map((slot) => `${stateOf(module, slot)} += ${added};`));
}
