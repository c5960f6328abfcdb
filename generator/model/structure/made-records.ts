import type { Diagnostics } from "../../diagnostics.js";
import { pairEnvelopes } from "./envelopes.js";
import type { Format, Group, Move, Position, RecordType } from "../format.js";
import { boundaryOf, headersOf, keyedGroups, membersOf, needsNoInput } from "./groupings.js";
import { groupsOf, positionsOf } from "./scopes.js";

// Which records the serializer can make by itself, and where.

/** Whether a record can be made for a place. An automatic header of a keyed group gets what its records carry. */
export function canBeMade(record: RecordType, position: Position): boolean {
  return needsNoInput(record) || (record.automatic && headersOf(position.parent!).includes(position));
}

/** Those of a place's record types that can be made, and that nothing but conditions is needed to choose among. */
export function choosable(position: Position): RecordType[] {
  const hasUsual = position.records.filter(({ when }) => !when).length === 1;
  return position.records.filter((record) => canBeMade(record, position) && (record.when || hasUsual));
}

/** The record types that are made for a place. A repeated record is the caller's data, and is never made up. */
export function suppliable(position: Position): RecordType[] {
  if (position.repeats || (position.optional && !position.records.some((record) => record.automatic))) return [];
  return choosable(position);
}

/** A test for the moves that reach a record; without a record, for those that reach the end of the file. */
export function reaching(record: RecordType | undefined): (move: Move) => boolean {
  return ({ to }) => (record ? to?.records.includes(record) === true : !to);
}

/**
 * The shortest way to a wanted move through places that must be filled and that `passes` allows. It is empty if the
 * move can be made at once, and undefined if there is none.
 */
export function routeTo(
  moves: readonly Move[],
  isWanted: (move: Move) => boolean,
  passes: (position: Position) => boolean,
): Position[] | undefined {
  if (moves.some(isWanted)) return [];
  const routes = new Map<Position, Position[]>();
  const extend = (from: readonly Move[], route: Position[]): void => {
    for (const { to } of from) if (to && !to.optional && !routes.has(to) && passes(to)) routes.set(to, [...route, to]);
  };
  extend(moves, []);
  for (const [position, route] of routes) {
    if (position.next.some(isWanted)) return route;
    extend(position.next, route);
  }
  return undefined;
}

export function isSuppliable(position: Position): boolean {
  return suppliable(position).length > 0;
}

/** Whether nothing in a file shows where one of these groups ends and the next begins. */
function isUnmarked(group: Group, format: Format): boolean {
  return !boundaryOf(group) && headersOf(group).length === 0 && format.layout.kind !== "xml";
}

function checkGrouping(group: Group, format: Format, diagnostics: Diagnostics): void {
  const boundary = boundaryOf(group);
  const known = membersOf(group).flatMap(({ fields }) => fields.map(({ name }) => name));
  for (const key of group.groupBy.filter((name) => !known.includes(name))) {
    diagnostics.error(
      group.place,
      "UNKNOWN_NAME",
      `no record of the group has a field "${key}"; \`inFile: false\` declares one that is not written`,
    );
  }
  if (boundary && !boundary.isHeader && !boundary.position.records.some(needsNoInput)) {
    diagnostics.error(
      group.place,
      "CONFLICT",
      `each field of "${boundary.position.records[0]!.name}" needs a \`default\`, \`supply\` or \`equals\`; a trailer takes a key from the records before it`,
    );
  }
  const isCounted = format.slots.some(
    ({ kind, scope, counts }) => counts === group || (groupsOf(scope).includes(group) && kind !== "last"),
  );
  if (isCounted && isUnmarked(group, format)) {
    diagnostics.warning(
      group.place,
      "CONFLICT",
      `no header or trailer shows where one of the ${group.key} ends, so within a file they are counted and totalled as one`,
    );
  }
}

/** Checks what writing is to make, and finds the trailers that go with optional headers. */
export function checkGroupings(format: Format, diagnostics: Diagnostics): void {
  for (const group of keyedGroups(format)) checkGrouping(group, format, diagnostics);
  for (const record of format.records.filter((each) => each.automatic && !needsNoInput(each))) {
    const positions = positionsOf(format, [record]);
    if (positions.length > 0 && positions.every((position) => canBeMade(record, position))) continue;
    record.spec.refuse(
      "automatic",
      "CONFLICT",
      "each field of an automatic record needs a `default`, `supply` or `equals`",
    );
  }
  pairEnvelopes(format);
}
