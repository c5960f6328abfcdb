import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { allNodes } from "../../expression/tree.js";
import type { RecordType } from "../../model/format.js";
import { rulesFor, waitsFor } from "../../model/rules/step-order.js";
import type { Module } from "../module.js";
import type { Scope } from "../scope.js";
import { slotOf } from "../state/properties.js";
import { continuationConstant } from "./constants.js";

// Records of cells whose physical records have a stated length, or end in open text.

function lengthCode(module: Module): Code | undefined {
  const { framing, slots } = module.format;
  const name = framing.kind === "lines" ? framing.continuation?.length : undefined;
  const variable = slots.find((slot) => slot.kind === "variable" && slot.name === name);
  return variable && js`Number(${slotOf(module, variable)})`;
}

/** The statement that warns of a physical record that is too long. */
export function lengthCheck(module: Module): Statement[] {
  const length = lengthCode(module);
  return length ? block`${continuationConstant(module)}.checkLength(row, ${length});` : [];
}

/** Emits `close`, the call that ends a record of cells, and counts the physical records that it adds. */
export function closeContinued(scope: Scope, record: RecordType, close: Code): void {
  const { module, format } = scope;
  const { framing, layout, slots } = format;
  const rules = framing.kind === "lines" ? framing.continuation : undefined;
  if (layout.kind !== "delimited" || !(rules?.openText || rules?.length)) return scope.run(close);

  const counters = slots.filter(({ kind, feeds }) => kind === "lines" && feeds.some((feed) => feed.record === record));
  const nodes = rulesFor(record, "write").flatMap(({ expression }) => allNodes(expression));
  const whole = waitsFor(record).length > 0 || nodes.some((node) => node.op === "slot" && counters.includes(node.slot));
  const endsInText = rules.openText === true && record.fields.findLast(({ stored }) => stored)?.spec.width === "rest";
  const folding = js`{ delimiter: ${layout.delimiter}, length: ${lengthCode(module) ?? 0}, endsInText: ${endsInText}, whole: ${whole} }`;
  const added = scope.bind("added lines", js`${continuationConstant(module)}.closeCells(${folding}, () => ${close})`);
  if (!whole && rules.length) for (const slot of counters) scope.run(js`${slotOf(module, slot)} += ${added}`);
}
