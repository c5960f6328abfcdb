import { propertiesUsed } from "../../code/captures.js";
import { entry, named } from "../../code/nodes.js";
import { js, signature } from "../../code/template.js";
import type { Statement } from "../../code/tree.js";
import { UNKNOWN } from "../../code/types.js";
import { isSame, rewriteBlock } from "../../code/walk.js";
import { allNodes } from "../../expression/tree.js";
import { type Field, inputNeed, isArray, isScalar } from "../../model/field.js";
import type { Group, RecordType } from "../../model/format.js";
import { expressionsOf, placingRules } from "../../model/rules/step-order.js";
import { ownProperty } from "../expressions/operands.js";
import { leavesColumnsAlone } from "../framing/enclosure.js";
import type { Module } from "../module.js";
import type { Scope } from "../scope.js";
import { waitingOf } from "../state/properties.js";
import { mayPassForFiller } from "../state/structure.js";
import { laterCall } from "../state/waiting.js";
import { mayBeMistaken } from "./rivals.js";

// A field that states a total of later records. Where it has columns of its own, its record is written at once and the
// field is patched at the end of the group. Any other record is put off as a whole.

export function lateFieldsOf({ steps }: RecordType): Field[] {
  return steps.write.flatMap((step) => (step.late && step.kind === "field" ? step.field : []));
}

function isSingle(field: Field): boolean {
  return isScalar(field.content) && !isArray(field) && !field.repeat && !(field.name in Object.prototype);
}

/** Whether every value of a field is spelled with one byte to a column. */
function isNarrow({ content, stored, encoding, tag, nullMarkers, nullFill, special, prefixes, pad }: Field): boolean {
  const texts = JSON.stringify([content, nullMarkers, nullFill, special, prefixes, pad]);
  return (
    !stored || (("style" in content || "masks" in content) && !encoding && tag === undefined && /^[ -~]*$/.test(texts))
  );
}

export function isPatchable(module: Module, record: RecordType): boolean {
  const { fields, lines, steps } = record;
  const late = lateFieldsOf(record);
  const hasColumns = module.format.layout.kind === "fixed" && lines.length === 1 && lines[0]!.length !== undefined;
  const nodes = steps.write.flatMap((step) => (step.late ? expressionsOf(step, "write") : [])).flatMap(allNodes);
  return (
    hasColumns &&
    leavesColumnsAlone(module) &&
    !mayBeMistaken(module, record) &&
    !mayPassForFiller(module.format, record) &&
    fields.every(({ overlap, redefined }) => !overlap && !redefined) &&
    late.every((field) => isSingle(field) && isNarrow(field)) &&
    nodes.every((node) => node.op !== "field" || isSingle(node.path[0]!)) &&
    placingRules(late).length === 0 &&
    placingRules(fields)
      .flatMap(({ expression }) => allNodes(expression))
      .every((node) => node.op !== "slot" && (node.op !== "field" || !late.includes(node.path[0]!)))
  );
}

/** Has statements run on the columns of the current record at the end of a group. */
export function emitPatch(scope: Scope, record: RecordType, group: Group, statements: readonly Statement[]): void {
  // The caller may fill the same object again before then.
  const given = new Map(
    propertiesUsed(statements, "record")!.map((key) => [key, scope.bind(`stated ${key}`, js`record.${key}`, UNKNOWN)]),
  );
  const body = rewriteBlock(statements, {
    code: (code) => (code.kind === "member" && isSame(code.object, named("record")) ? given.get(code.key)! : code),
  });
  const [first, second] = lateFieldsOf(record);
  const later = laterCall(
    scope,
    `patch ${first && !second ? first.name : record.name}`,
    signature`out: Output, at: number`,
    body,
  );
  scope.run(js`${waitingOf(scope.module, group)}.patch(out, ${later})`);
}

/** Copies a record that is put off, as the caller may fill the same object again. */
export function emitCopy(scope: Scope, { fields }: RecordType): void {
  const given = fields.filter((field) => inputNeed(field) !== "none");
  const nested = given.filter((field) => field.content.kind === "group" || field.repeat || isArray(field));
  const copy = js`{ ...plainRecord(record), ${nested.map(({ name }) => entry(name, js`deepCopy(${ownProperty(named("record"), name)})`))} }`;
  if (given.length > 0) scope.run(nested.length > 0 ? js`record = ${copy} as typeof record` : js`record = ${copy}`);
}
