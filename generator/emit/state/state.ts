import { fromUnits } from "../../../runtime/values/decimal.js";
import { entry, literal, member, named, NULL, objectOf } from "../../code/nodes.js";
import { foldCode } from "../../code/passes/fold-constants.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code, Property, Statement, Type } from "../../code/tree.js";
import { NUMBER, objectType, STRING } from "../../code/types.js";
import type { Expression } from "../../expression/tree.js";
import type { Format, Group, Slot } from "../../model/format.js";
import { heldIn, isLate } from "../../model/rules/waiting-rules.js";
import { groupsOf, rootOf } from "../../model/structure/scopes.js";
import { rulesFor } from "../../model/rules/step-order.js";
import { isReadable } from "../../model/rules/value-steps.js";
import { emitPlain } from "../expressions/expressions.js";
import { holdsPlain } from "../expressions/plain-numbers.js";
import { closed, inward, operandType, outward } from "../expressions/operands.js";
import type { Module } from "../module.js";
import { Scope } from "../scope.js";
import { damageOf, holdsSum, parameterOf, seenOf, slotOf, slotValue, waitingOf } from "./properties.js";
import { readsGroupElements } from "../xml/records.js";

// What a parser or a serializer remembers between records.

/** It is dropped from a function that turns out to have no use for it. */
export const NEW_STATE = block`const state = new State(options);`;

function constantCode(module: Module, expression: Expression, type: Slot["type"]): Code {
  return new Scope(module, "write").valueAs(expression, type).code;
}

/** The places that an amount has at least, and so a sum of none. */
function leastPlaces(amount: Expression): number {
  const content = amount.op === "field" ? amount.path.at(-1)!.content : undefined;
  return content && "style" in content ? (content.varying?.least ?? amount.type.scale) : 0;
}

export function initialValue(module: Module, slot: Slot): Code {
  const { initial, kind, type } = slot;
  if (holdsPlain(slot)) return initial ? emitPlain(new Scope(module, "write"), initial, type.scale).code : literal(0);
  if (initial) return constantCode(module, initial, type);
  if (holdsSum(module, slot)) return js`new Sum()`;
  if (kind === "sum" && type.varies)
    return literal(fromUnits(0, Math.min(...slot.feeds.map(({ value }) => leastPlaces(value!)))));
  return literal(type.nullable ? null : kind === "unique" ? true : type.small ? 0 : type.varies ? "0" : 0n);
}

/** The groups at whose end something is verified or written. */
function awaitedGroups(module: Module): Group[] {
  return module.once("groups", "awaited", () => {
    const rules = module.format.records.flatMap((record) => [
      ...rulesFor(record, "read"),
      ...rulesFor(record, "write"),
    ]);
    return [...new Set(rules.flatMap(({ waitsFor }) => waitsFor ?? []))];
  });
}

/** The statement that runs what waits for the end of a group. */
export function settling(module: Module, group: Group): Statement[] {
  const scopes = awaitedGroups(module).filter((scope) => groupsOf(scope).includes(group));
  return block`${scopes.map((scope) => js`${waitingOf(module, scope)}.settle(state)`)};`;
}

/** Copies what these expressions need of the state, for a rule that runs after the state has moved on. */
export function holdState(scope: Scope, expressions: Expression[], only?: Slot["kind"]): void {
  for (const held of expressions.flatMap(heldIn)) {
    const { slot } = held.operands[0] as Expression & { op: "slot" };
    if (scope.external.has(held.subject) || slot.kind !== (only ?? slot.kind)) continue;
    const current = slotValue(scope.module, slot);
    const isComing = scope.direction === "write" && isLate(held);
    scope.external.set(
      held.subject,
      isComing ? current : scope.bind(`held ${slot.name}`, current, operandType(slot.type)),
    );
  }
}

export function scopingGroups({ slots }: Format): Group[] {
  return [...new Set(slots.flatMap(({ scope }) => scope ?? []))];
}

function membersOf(module: Module): (Property & { value: Code })[] {
  const { format } = module;
  const members: (Property & { value: Code })[] = [];
  const add = (name: string, type: Type, value: Code, docs?: string): number =>
    members.push({ name, type, value, docs });
  for (const slot of format.slots)
    add(
      slotOf(module, slot).key,
      holdsSum(module, slot) ? typeOf`Sum` : holdsPlain(slot) ? NUMBER : operandType(slot.type),
      initialValue(module, slot),
    );
  for (const slot of format.slots)
    if (slot.kind === "unique")
      add(
        seenOf(module, slot).key,
        typeOf`Seen`,
        slot.spansFiles ? js`seenInRun(options, ${format.slots.indexOf(slot)})` : js`new Seen()`,
      );
  for (const group of format.structure ? scopingGroups(format) : [])
    add(damageOf(module, group).key, NUMBER, literal(0), `Records lost before ${group.key} began.`);
  for (const group of awaitedGroups(module))
    add(
      waitingOf(module, group).key,
      typeOf`Waiting<State>`,
      js`new Waiting()`,
      `What needs the totals of ${group.key}, and so its end.`,
    );
  if (format.blocking) add("blocked", NUMBER, literal(0), "Records so far, with filler.");
  for (const { name, type, fallback } of format.parameters) {
    const value = member(js`options.parameters`, name, true);
    const checked = js`isGiven(${value}) ? takeParameters(options, (out) => ${inward(value, type, name)}) : ${fallback ? constantCode(module, fallback, type) : NULL}`;
    add(parameterOf(module, name).key, operandType({ ...type, nullable: !fallback }), checked);
  }
  if (format.functions.length > 0) add("functions", typeOf`FormatFunctions | undefined`, js`options.functions`);
  if (format.functions.length > 0) add("calls", typeOf`Calls`, js`new Calls()`);
  if (format.layout.kind === "xml")
    add("out", typeOf`Output | undefined`, js`undefined`, "Where groups write their tags.");
  if (readsGroupElements(format)) {
    add("within", STRING, literal(""), "The group whose element is nearest around the record being read.");
    add("opened", STRING, literal(""), "The outermost group whose element has begun since the record before.");
  }
  const mayBeLeftOut = format.parameters.some(({ type, fallback }) => fallback !== undefined || type.nullable);
  const names = format.parameters.map(({ name }) => literal(name));
  add("options", typeOf`Options`, mayBeLeftOut ? js`withParameters(options, ${names})` : named("options"));
  return members;
}

export function declareState(module: Module): void {
  const { structure, parameters, functions } = module.format;
  const members = membersOf(module);
  const progress = [
    { name: "after", type: STRING, value: literal(""), docs: "The place of the last record in the structure." },
    { name: "stray", type: typeOf`string | undefined`, value: js`undefined` },
    { name: "damage", type: NUMBER, value: literal(0) },
  ];
  const supplied = [
    ...(parameters.length > 0
      ? [{ name: "parameters", optional: true, type: typeOf`Partial<FormatParameters> | undefined` }]
      : []),
    ...(functions.length > 0 ? [{ name: "functions", optional: true, type: typeOf`FormatFunctions | undefined` }] : []),
  ];
  module.declarations.push({
    kind: "class",
    name: "State",
    docs: "What is remembered from record to record.",
    parameters: signature`options: ${supplied.length > 0 ? typeOf`Options & ${objectType(supplied)}` : typeOf`Options`}`,
    properties: [...(structure ? progress : []), ...members.map((each) => ({ ...each, value: foldCode(each.value) }))],
  });
}

/** What both directions do after the last record, once the structure is complete. */
export function closingStatements(module: Module, site: "row" | "out"): Statement[] {
  const { format } = module;
  const settled = settling(module, rootOf(format));
  if (format.controlList.length === 0) return settled;
  const scope = new Scope(module, "read", "site");
  const entries = format.controlList.map(({ label, expression }) =>
    entry(
      label,
      site === "out" || isReadable(format, expression)
        ? closed(outward(scope, scope.value(expression), expression.type))
        : NULL,
    ),
  );
  const list = module.define(["control list of", "written control list of"], {
    parameters: signature`site: Site, state: State`,
    returns: typeOf`ControlList`,
    body: block`return ${objectOf(entries)};`,
  });
  return block`${settled}; options.onControlList?.(${list.call({ site: named(site) })});`;
}
