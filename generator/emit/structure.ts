import type { Format, Group, Move, Position, RecordType } from "../model/format.js";
import { positionsOf } from "../model/scopes.js";
import { firstToSupply, suppliable } from "../model/supplying.js";
import { guarded, quote } from "./code.js";
import { emitCondition } from "./expressions.js";
import type { Callee, Module } from "./module.js";
import { Scope } from "./scope.js";
import { awaitedGroups, initialValue, scopingGroups } from "./state.js";
import { damageProperty, slotProperty, waitingProperty } from "./state-names.js";
import { groupTags } from "./write-xml.js";

// The state machine of a structure. `state.after` is the place of the last record, and "" at the start.

export function placesIn({ structure }: Format): [id: string, moves: Move[]][] {
  return structure
    ? [["", structure.first], ...structure.positions.map(({ id, next }): [string, Move[]] => [id, next])]
    : [];
}

/** A `switch` on the place, in which places with the same statements share them. Those without any are left out. */
function switchOnPlace(format: Format, subject: string, statementsFor: (moves: Move[]) => string[]): string[] {
  const arms = new Map<string, string[]>();
  for (const [id, moves] of placesIn(format)) {
    const statements = statementsFor(moves).join("\n");
    if (statements) arms.set(statements, [...(arms.get(statements) ?? []), `case ${quote(id)}:`]);
  }
  return arms.size > 0
    ? [`switch (${subject}) {`, ...[...arms].flatMap(([statements, cases]) => [...cases, statements]), "}"]
    : [];
}

function moveTo(moves: readonly Move[], record: RecordType | undefined): Move | undefined {
  return moves.find(({ to }) => (record ? to?.records.includes(record) : !to));
}

function traced({ options }: Module, group: Group, event: "open" | "close"): string[] {
  return options.trace ? [`traceGroup(state.options, ${quote(group.key)}, "${event}");`] : [];
}

function opener(module: Module, group: Group): Callee | undefined {
  const { format } = module;
  const body = [
    ...format.slots
      .filter(({ scope, outerScope }) => scope === group || outerScope === group)
      .map((slot) => `state.${slotProperty(module, slot)} = ${initialValue(module, slot)};`),
    ...format.slots.filter(({ counts }) => counts === group).map((slot) => `state.${slotProperty(module, slot)} += 1;`),
    ...(scopingGroups(format).includes(group) ? [`state.${damageProperty(module, group)} = state.damage;`] : []),
    ...groupTags(module, group, "open"),
    ...traced(module, group, "open"),
  ];
  return body.length > 0
    ? module.define(`open ${group.key}`, { parameters: { state: "State" }, returns: "void", body })
    : undefined;
}

function closing(module: Module, group: Group): string[] {
  const awaited = module.once("groups", "awaited", () => awaitedGroups(module.format));
  return [
    ...(awaited.includes(group) ? [`settle(state.${waitingProperty(module, group)});`] : []),
    ...groupTags(module, group, "close"),
    ...traced(module, group, "close"),
  ];
}

/** The function that moves on by a record, or to the end of the file, and says whether that is allowed. */
export function entering(module: Module, record: RecordType | undefined): string {
  const { format } = module;
  const body = switchOnPlace(format, "state.after", (moves) => {
    const move = moveTo(moves, record);
    if (!move) return [];
    const arrival = move.to ? [`state.after = ${quote(move.to.id)};`] : [];
    return [
      ...move.closes.flatMap((group) => closing(module, group)),
      ...move.opens.flatMap((group) => opener(module, group) ?? []).map(({ call }) => `${call()};`),
      ...arrival,
      "return true;",
    ];
  });
  const words = `enter ${record ? positionsOf(format, [record])[0]!.key : "end"}`;
  return module.define(words, { parameters: { state: "State" }, returns: "boolean", body: [...body, "return false;"] })
    .name;
}

/** Whether the file could end here. */
export function endCondition(format: Format): string {
  return `(${placesIn(format)
    .filter(([, moves]) => moveTo(moves, undefined))
    .map(([id]) => `state.after === ${quote(id)}`)
    .join(" || ")})`;
}

export function declareExpectations(module: Module): void {
  const body = switchOnPlace(module.format, "after", (moves) => {
    const names = [...new Set(moves.flatMap(({ to }) => to?.names ?? "the end of the file"))];
    return [`return ${quote([names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(" or "))};`];
  });
  module.defineAs("expectedAfter", {
    docs: "What can follow a place in the structure.",
    parameters: { after: "string" },
    returns: "string",
    body: [...body, 'return "";'],
  });
}

export function advanceCall(module: Module, record: RecordType): string {
  const { id, parent } = positionsOf(module.format, [record])[0]!;
  const reopen = parent?.parent && opener(module, parent);
  return `advance(row, state, ${entering(module, record)}, ${quote(id)}, expectedAfter${reopen ? `, ${reopen.name}` : ""})`;
}

/** Statements that write one of the records that can be made for a place, and then leave the `switch`. */
function supplying(scope: Scope, position: Position): [statements: string[], isSure: boolean] {
  const records = suppliable(position).filter(({ automatic }) => automatic || !position.optional);
  const write = ({ name }: RecordType): string[] => [`writeRecord(out, state, { $type: ${quote(name)} });`, "break;"];
  const usual = records.find(({ when }) => !when);
  const conditional = records.flatMap((record) =>
    record.when ? guarded([emitCondition(scope, record.when.expression)], write(record)) : [],
  );
  return [[...conditional, ...(usual ? write(usual) : [])], usual !== undefined];
}

/** The statement that writes the headers, trailers and automatic records that are due before a record, or the end. */
export function supplyStatements(module: Module, record: RecordType | undefined): string[] {
  const { format } = module;
  const scope = new Scope(module, "write");
  const arms = switchOnPlace(format, "state.after", (moves) => {
    const first = firstToSupply(moves, record);
    const target = first ? moves.find(({ to }) => to === first) : moveTo(moves, record);
    if (!target) return [];
    const passed = moves
      .slice(0, moves.indexOf(target))
      .filter(({ to, opens }) => to?.optional && opens.every((group) => target.opens.includes(group)));
    const statements: string[] = [];
    for (const position of [...passed.map(({ to }) => to!), ...(first ? [first] : [])]) {
      const [supplied, isSure] = supplying(scope, position);
      statements.push(...supplied);
      if (isSure) return statements;
    }
    return statements.length > 0 ? [...statements, "break;"] : [];
  });
  if (arms.length === 0) return [];
  const body = ["for (let before; before !== state.after; ) {", "before = state.after;", ...arms, "}"];
  const words = `supply before ${record ? positionsOf(format, [record])[0]!.key : "end"}`;
  return [`${module.define(words, { parameters: { out: "Output", state: "State" }, returns: "void", body }).call()};`];
}
