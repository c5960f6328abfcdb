import { type Envelope, envelopesOf } from "../model/envelopes.js";
import type { Format, Group, Move, RecordType } from "../model/format.js";
import { boundaryOf, keyedGroups } from "../model/groupings.js";
import { positionsOf } from "../model/scopes.js";
import { movesInto } from "../model/structure.js";
import { reaching } from "../model/supplying.js";
import { data, guarded, quote } from "./code.js";
import { emitCondition } from "./expressions.js";
import type { Callee, Module } from "./module.js";
import { Scope } from "./scope.js";
import { awaitedGroups, initialValue, scopingGroups } from "./state.js";
import { damageProperty, seenProperty, slotProperty, waitingProperty } from "./state-names.js";
import { groupTags } from "./write-xml.js";

// The state machine of a structure. `state.after` is the place of the last record, and "" at the start.

/** The keyed groups that only their XML elements set apart. */
export function taggedGroups(format: Format): Group[] {
  return format.layout.kind === "xml" ? keyedGroups(format).filter((group) => !boundaryOf(group)) : [];
}

/** The place of such a group when it has been opened and has no record yet. */
export function startOf(group: Group): string {
  return `start of ${group.key}`;
}

export function placesIn(format: Format): [id: string, moves: Move[]][] {
  const { structure } = format;
  if (!structure) return [];
  return [
    ["", structure.first],
    ...structure.positions.map(({ id, next }): [string, Move[]] => [id, next]),
    ...taggedGroups(format).map((group): [string, Move[]] => [startOf(group), movesInto(group)]),
  ];
}

/** A `switch` on the place, in which places with the same statements share them. Those without any are left out. */
export function switchOnPlace(format: Format, subject: string, statementsFor: (moves: Move[]) => string[]): string[] {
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
  return moves.find(reaching(record));
}

function traced({ options }: Module, group: Group, event: "open" | "close"): string[] {
  return options.trace ? [`traceGroup(state.options, ${quote(group.key)}, "${event}");`] : [];
}

function opener(module: Module, group: Group): Callee | undefined {
  const { format } = module;
  const body = [
    ...format.slots
      .filter(({ scope, outerScope }) => scope === group || outerScope === group)
      .map((slot) =>
        slot.kind === "unique"
          ? `state.${seenProperty(module, slot)} = new Seen();`
          : `state.${slotProperty(module, slot)} = ${initialValue(module, slot)};`,
      ),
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

/** Statements that close and open groups. */
export function crossing(module: Module, closes: readonly Group[], opens: readonly Group[]): string[] {
  return [
    ...closes.flatMap((group) => closing(module, group)),
    ...opens.flatMap((group) => opener(module, group) ?? []).map(({ call }) => `${call()};`),
  ];
}

/** The function that moves on by a record, or to the end of the file, and says whether that is allowed. */
export function entering(module: Module, record: RecordType | undefined): string {
  const { format } = module;
  const body = switchOnPlace(format, "state.after", (moves) => {
    const move = moveTo(moves, record);
    if (!move) return [];
    const arrival = move.to ? [`state.after = ${quote(move.to.id)};`] : [];
    const { seen } = envelopesOf(format).find(({ header }) => header === move.to) ?? {};
    if (seen) arrival.push(`state.${slotProperty(module, seen)} += 1;`);
    return [...crossing(module, move.closes, move.opens), ...arrival, "return true;"];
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

/** Whether a record can stand where reading looks for the filler of a block, which is wherever the file could end. */
export function mayPassForFiller(format: Format, record: RecordType): boolean {
  if (!format.blocking || !format.structure) return format.blocking !== undefined;
  return placesIn(format).some(([, moves]) => moveTo(moves, undefined) && moveTo(moves, record));
}

export function declareExpectations(module: Module): void {
  const body = switchOnPlace(module.format, "after", (moves) => {
    const given = moves.filter(({ to }) => !to?.records.every(({ spec }) => spec.writeOnly));
    const names = [...new Set(given.flatMap(({ to }) => to?.names ?? "the end of the file"))];
    return [`return ${quote([names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(" or "))};`];
  });
  module.defineAs("expectedAfter", {
    docs: "What can follow a place in the structure.",
    parameters: { after: "string" },
    returns: "string",
    body: [...body, 'return "";'],
  });
}

/** The envelope of the open group whose trailer a move leads to. */
export function envelopeClosedBy(format: Format, { to, opens }: Move): Envelope | undefined {
  return envelopesOf(format).find(({ trailer }) => trailer === to && !opens.includes(trailer.parent!));
}

/** The statement that warns of a trailer that writing would add before a record, or before the end of the file. */
export function lackingTrailers(module: Module, record: RecordType | undefined): string[] {
  const { format } = module;
  const scope = new Scope(module, "read");
  const body = switchOnPlace(format, "state.after", (moves) => {
    const passed = moves.slice(0, Math.max(moves.findIndex(reaching(record)), 0));
    const warnings = passed.flatMap((move) => {
      const { header, trailer, seen } = envelopeClosedBy(format, move) ?? {};
      if (!trailer) return [];
      const conditions = trailer.records.map(({ when }) => when && emitCondition(scope, when.expression));
      const expected = `${trailer.names.join(" or ")}, as there is ${header!.names.join(" or ")}`;
      return guarded(
        [
          `state.${slotProperty(module, seen!)} > 0`,
          ...(conditions.every(Boolean) ? [`(${conditions.join(" || ")})`] : []),
        ],
        [`row.input.warn(${data({ code: "MISSING_RECORD", expected, hint: "writing would add it" })});`],
      );
    });
    return warnings.length > 0 ? [...warnings, "break;"] : [];
  });
  if (body.length === 0) return [];
  const words = `check trailers before ${record ? positionsOf(format, [record])[0]!.key : "end"}`;
  return [`${module.define(words, { parameters: { row: "Row", state: "State" }, returns: "void", body }).call()};`];
}

export function advanceCall(module: Module, record: RecordType): string {
  const { id, parent } = positionsOf(module.format, [record])[0]!;
  const reopen = parent?.parent && opener(module, parent);
  return `advance(row, state, ${entering(module, record)}, ${quote(id)}, expectedAfter${reopen ? `, ${reopen.name}` : ""})`;
}
