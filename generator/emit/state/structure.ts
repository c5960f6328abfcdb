import { any, arm, data, guarded, named, not, switchOn } from "../../code/nodes.js";
import { block, js, signature } from "../../code/template.js";
import type { Code, Name, Statement } from "../../code/tree.js";
import { BOOLEAN, STRING, VOID } from "../../code/types.js";
import { identityOf } from "../../code/walk.js";
import { type Envelope, envelopesOf } from "../../model/structure/envelopes.js";
import type { Format, Group, Move, Position, RecordType } from "../../model/format.js";
import { boundaryOf, keyedGroups } from "../../model/structure/groupings.js";
import { groupsOf, positionsOf } from "../../model/structure/scopes.js";
import { firstPositions, movesInto } from "../../model/structure/build-structure.js";
import { reaching } from "../../model/structure/made-records.js";
import { steeredGroups, steeredPositions } from "../../model/xml/group-elements.js";
import type { Callee, Module } from "../module.js";
import { isDue } from "./conditions.js";
import { damageOf, seenOf, slotOf } from "./properties.js";
import { initialValue, scopingGroups, settling } from "./state.js";
import { groupTags } from "./xml-tags.js";
import { movesByElement, readsGroupElements } from "../xml/records.js";

// The state machine of a structure. `state.after` is the place of the last record, and "" at the start.

/** The keyed groups that only their XML elements set apart. */
export function taggedGroups(format: Format): Group[] {
  return format.layout.kind === "xml" ? keyedGroups(format).filter((group) => !boundaryOf(group)) : [];
}

/** The place of such a group when it has been opened and has no record yet. */
export function startOf(group: Group): string {
  return `start of ${group.key}`;
}

/** The place to which a document has led the structure, so that the next record takes this position. */
export function justBefore(position: Position): string {
  return `before ${position.id}`;
}

export function placesIn(format: Format): [id: string, moves: Move[]][] {
  const { structure } = format;
  if (!structure) return [];
  const opened = new Set([...taggedGroups(format), ...steeredGroups(format)]);
  return [
    ["", structure.first],
    ...structure.positions.map(({ id, next }): [string, Move[]] => [id, next]),
    ...[...opened].map((group): [string, Move[]] => [startOf(group), movesInto(group)]),
    ...steeredPositions(format).map((to): [string, Move[]] => [justBefore(to), [{ to, closes: [], opens: [] }]]),
  ];
}

/** The first place of a record type, or the end of the file, as a word for names. */
export function placeName({ format }: Module, record: RecordType | undefined): string {
  return record ? positionsOf(format, [record])[0]!.key : "end";
}

/** A `switch` on the place, in which places with the same statements share them. Those without any are left out. */
export function switchOnPlace(
  format: Format,
  statementsFor: (moves: Move[]) => Statement[],
  subject = js`state.after`,
): Statement[] {
  const arms = new Map<string, { ids: string[]; statements: Statement[] }>();
  for (const [id, moves] of placesIn(format)) {
    const statements = statementsFor(moves);
    const identity = identityOf(statements);
    if (statements.length > 0) arms.set(identity, { ids: [...(arms.get(identity)?.ids ?? []), id], statements });
  }
  const cases = [...arms.values()].map(({ ids, statements }) => arm(ids, statements));
  return cases.length > 0 ? [switchOn(subject, cases)] : [];
}

function moveTo(moves: readonly Move[], record: RecordType | undefined): Move | undefined {
  return moves.find(reaching(record));
}

function traced({ options }: Module, group: Group, event: "open" | "close"): Statement[] {
  return options.trace ? block`traceGroup(state.options, ${group.key}, ${event});` : [];
}

function opener(module: Module, group: Group): Callee | undefined {
  const { format } = module;
  return module.once(group, "opener", () => {
    const own = format.slots.filter(({ scope, otherScopes = [] }) =>
      [...groupsOf(scope), ...otherScopes].includes(group),
    );
    const scopes = scopingGroups(format).filter((scope) => groupsOf(scope).includes(group));
    const resets = own.map((slot) =>
      slot.kind === "unique"
        ? js`${seenOf(module, slot)} = new Seen()`
        : js`${slotOf(module, slot)} = ${initialValue(module, slot)}`,
    );
    const body = block`
      ${resets};
      ${format.slots.filter(({ counts }) => counts === group).map((slot) => js`${slotOf(module, slot)} += 1`)};
      ${scopes.map((scope) => js`${damageOf(module, scope)} = state.damage`)};
      ${groupTags(module, group, "open")};
      ${traced(module, group, "open")};`;
    return body.length > 0
      ? module.define(`open ${group.key}`, { parameters: signature`state: State`, returns: VOID, body })
      : undefined;
  });
}

/** Statements that close and open groups. */
export function crossing(module: Module, closes: readonly Group[], opens: readonly Group[]): Statement[] {
  return block`
    ${closes.map((group) => [settling(module, group), groupTags(module, group, "close"), traced(module, group, "close")])};
    ${opens.map((group) => opener(module, group)?.call())};`;
}

/** The function that moves on by a record, or to the end of the file, and says whether that is allowed. */
export function entering(module: Module, record: RecordType | undefined, isByElement = false): Name {
  const { format } = module;
  const making = (move: Move): Statement[] => {
    const { seen } = envelopesOf(format).find(({ header }) => header === move.to) ?? {};
    return block`
      ${crossing(module, move.closes, move.opens)};
      ${move.to && js`state.after = ${move.to.id}`};
      ${seen && js`${slotOf(module, seen)} += 1`};
      return true;`;
  };
  const arms = switchOnPlace(format, (moves) => {
    const move = moveTo(moves, record);
    if (!move || !isByElement) return move ? making(move) : [];
    return block`${movesByElement(format, moves, record!).map(([each, tests]) => guarded(tests, making(each)))}; break;`;
  });
  const words = [placeName(module, record), record?.name].map((each) => `${isByElement ? "meet" : "enter"} ${each}`);
  const [only, other] = arms[0]?.kind === "switch" && !isByElement ? arms[0].cases : [];
  const isThere = only && !other && only.tests.length <= 3 && any(only.tests.map((id) => js`state.after === ${id}`));
  const body = !isThere
    ? block`${arms}; return false;`
    : only.body.length === 1
      ? block`return ${isThere};`
      : block`if (${not(isThere)}) return false; ${only.body};`;
  return module.define(words, { parameters: signature`state: State`, returns: BOOLEAN, body }).name;
}

/** Whether the file could end here. */
export function endCondition(format: Format): Code {
  return any(placesIn(format).flatMap(([id, moves]) => (moveTo(moves, undefined) ? js`state.after === ${id}` : [])));
}

/** Whether a record can stand where reading looks for the filler of a block, which is wherever the file could end. */
export function mayPassForFiller(format: Format, record: RecordType): boolean {
  if (!format.blocking || !format.structure) return format.blocking !== undefined;
  return placesIn(format).some(([, moves]) => moveTo(moves, undefined) && moveTo(moves, record));
}

export function declareExpectations(module: Module): void {
  const expectation = (moves: Move[]): Statement[] => {
    const given = moves.filter(({ to }) => !to?.records.every(({ spec }) => spec.writeOnly));
    const names = [...new Set(given.flatMap(({ to }) => to?.names ?? "the end of the file"))];
    return block`return ${[names.slice(0, -1).join(", "), names.at(-1)].filter(Boolean).join(" or ")};`;
  };
  module.defineAs("expectedAfter", {
    docs: "What can follow a place in the structure.",
    parameters: signature`after: string`,
    returns: STRING,
    body: block`${switchOnPlace(module.format, expectation, named("after"))}; return "";`,
  });
}

/** The envelope of the open group whose trailer a move leads to. */
export function envelopeClosedBy(format: Format, { to, opens }: Move): Envelope | undefined {
  return envelopesOf(format).find(({ trailer }) => trailer === to && !opens.includes(trailer.parent!));
}

/** The statement that warns of a trailer that writing would add before a record, or before the end of the file. */
export function lackingTrailers(module: Module, record: RecordType | undefined): Statement[] {
  const { format } = module;
  const body = switchOnPlace(format, (moves) => {
    const passed = moves.slice(0, Math.max(moves.findIndex(reaching(record)), 0));
    const warnings = passed.flatMap((move) => {
      const { header, trailer, seen } = envelopeClosedBy(format, move) ?? {};
      if (!trailer) return [];
      const conditions = trailer.records.every(({ when }) => when)
        ? [any(trailer.records.map((each) => isDue(module, each, "read")))]
        : [];
      const expected = `${trailer.names.join(" or ")}, as there is ${header!.names.join(" or ")}`;
      const warning = block`row.input.warn(${data({ code: "MISSING_RECORD", expected, hint: "writing would add it" })});`;
      return guarded([js`${slotOf(module, seen!)} > 0`, ...conditions], warning);
    });
    return warnings.length > 0 ? block`${warnings}; break;` : [];
  });
  if (body.length === 0) return [];
  const shape = { parameters: signature`row: Row, state: State`, returns: VOID, body };
  return block`${module.define(`check trailers before ${placeName(module, record)}`, shape).call()};`;
}

export function advanceCall(module: Module, record: RecordType): Code {
  const position = positionsOf(module.format, [record])[0]!;
  const { id, parent, repeats } = position;
  const reopen = parent?.parent && opener(module, parent);
  const isHeader = reopen && !repeats && firstPositions(parent).includes(position);
  return js`advance(row, state, ${entering(module, record, readsGroupElements(module.format))}, ${id}, expectedAfter, ${[reopen?.name, isHeader ? "header" : undefined]})`;
}
