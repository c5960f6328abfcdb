import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { suggestion } from "../../suggest.js";
import type { Group, Move, Position, RecordType, Structure } from "../format.js";
import { elementPath } from "../file/layout.js";
import { checkKeys } from "../schema/checked.js";
import { type FormatSpec, GROUP_KEYS } from "../schema/format.js";
import { entriesOf, isMapping, mapping, placeOf } from "../spec-tree.js";

type Part = Group | Position;

/** The record types that a name stands for: one type, or all of a kind. */
export function recordsNamed(name: string, records: readonly RecordType[]): RecordType[] {
  return records.filter((record) => record.name === name || record.kinds.includes(name));
}

export function recordNames(records: readonly RecordType[]): string[] {
  return records.flatMap((record) => [record.name, ...record.kinds]);
}

/** The groups around a part, innermost first. */
export function groupsAround(part: Part): Group[] {
  return part.parent ? [part.parent, ...groupsAround(part.parent)] : [];
}

export function positionsIn(part: Part): Position[] {
  return part.kind === "position" ? [part] : part.parts.flatMap(positionsIn);
}

export function canBeEmpty(part: Part): boolean {
  return part.optional || (part.kind === "group" && part.parts.every(canBeEmpty));
}

/** The ways into a run of parts, and whether the run can be passed without a record. */
function entries(parts: readonly Part[], closes: Group[], opens: Group[]): { moves: Move[]; passable: boolean } {
  const moves: Move[] = [];
  for (const part of parts) {
    moves.push(
      ...(part.kind === "position"
        ? [{ to: part, closes, opens }]
        : entries(part.parts, closes, [...opens, part]).moves),
    );
    if (!canBeEmpty(part)) return { moves, passable: false };
  }
  return { moves, passable: true };
}

/** The positions at which a part can begin. */
export function firstPositions(part: Part): Position[] {
  return entries([part], [], []).moves.map(({ to }) => to!);
}

/** The moves from the start of a group that has been opened. */
export function movesInto(group: Group): Move[] {
  return entries(group.parts, [], []).moves;
}

/** The moves from the end of a part, nearest first, so that a record stays in the innermost group that can take it. */
function movesAfter(part: Part, closes: Group[]): Move[] {
  const { parent } = part;
  if (!parent) return [{ to: undefined, closes, opens: [] }];
  const again = part.repeats ? entries([part], closes, []).moves : [];
  const { moves, passable } = entries(parent.parts.slice(parent.parts.indexOf(part) + 1), closes, []);
  return [...again, ...moves, ...(passable ? movesAfter(parent, parent.parent ? [...closes, parent] : closes) : [])];
}

/** Reads the grammar of records and works out the moves of its state machine. */
export function buildStructure(
  spec: FormatSpec,
  records: RecordType[],
  diagnostics: Diagnostics,
): Structure | undefined {
  if (spec.structure === undefined) return undefined;
  const groups: Group[] = [];
  const positions: Position[] = [];

  const head = (
    text: string,
    place: SourcePlace,
    parent: Group | undefined,
  ): Omit<Group, "kind" | "parts" | "groupBy" | "gather" | "element"> => {
    const [, key = "", mark = ""] = /^\s*(.*?)\s*([?*+]?)\s*$/s.exec(text) ?? [];
    if (parent?.parts.some((part) => part.key === key))
      diagnostics.error(place, "CONFLICT", `"${key}" is in this group already; name one, as in \`other: ${key}\``);
    return { key, optional: mark === "?" || mark === "*", repeats: mark === "+" || mark === "*", parent, place };
  };

  const addPosition = (label: string, choice: string | undefined, place: SourcePlace, parent: Group): void => {
    const part = head(label, place, parent);
    const names = (choice ?? part.key).split("|").map((name) => name.trim());
    for (const name of names.filter((each) => recordsNamed(each, records).length === 0)) {
      diagnostics.error(
        place,
        "UNKNOWN_NAME",
        `no record type or kind "${name}"${suggestion(name, recordNames(records))}`,
      );
    }
    let id = part.key;
    while (id === "" || positions.some((other) => other.id === id)) id = `${parent.key}.${id}`;
    const members = [...new Set(names.flatMap((name) => recordsNamed(name, records)))];
    const position: Position = { ...part, kind: "position", id, names, records: members, next: [] };
    positions.push(position);
    parent.parts.push(position);
  };

  const addGroup = (label: string, given: unknown, place: SourcePlace, parent: Group | undefined): Group => {
    const keys = checkKeys(
      GROUP_KEYS,
      isMapping(given) ? given : mapping([["records", given]], place),
      place,
      diagnostics,
    );
    const element = elementPath(keys.element, keys.at("element"), diagnostics);
    const group: Group = {
      ...head(label, place, parent),
      kind: "group",
      parts: [],
      groupBy: keys.groupBy ?? [],
      gather: keys.gather ?? false,
      element,
    };
    if (groups.some(({ key }) => key === group.key))
      diagnostics.error(place, "CONFLICT", `there is a group "${group.key}" already`);
    groups.push(group);
    parent?.parts.push(group);
    const items = Array.isArray(keys.records) ? (keys.records as unknown[]) : [];
    if (items.length === 0) diagnostics.error(place, "BAD_VALUE", "expected a list of records and groups");
    items.forEach((item, index) => {
      const itemPlace = placeOf(items, index);
      const [entry, surplus] = isMapping(item) ? entriesOf(item) : [];
      if (typeof item === "string" || typeof item === "number") addPosition(String(item), undefined, itemPlace, group);
      else if (!entry || surplus)
        diagnostics.error(
          itemPlace,
          "BAD_VALUE",
          "expected a record such as `payment+`, or a group such as `batches+: [...]`",
        );
      else if (typeof entry[1] === "string") addPosition(entry[0], entry[1], itemPlace, group);
      else addGroup(entry[0], entry[1], itemPlace, group);
    });
    if (group.groupBy.length > 0 && !group.repeats)
      keys.refuse("groupBy", "CONFLICT", "only a group that repeats can be formed by keys");
    return group;
  };

  const root = addGroup("file", spec.structure, spec.at("structure"), undefined);
  // A record that only writing makes shares the totals of its kind but not the place, or it could never get to its own.
  for (const record of records.filter(({ spec, name }) => spec.writeOnly && positions.some(({ key }) => key === name)))
    for (const position of positions.filter(({ names, records }) => records.length > 1 && !names.includes(record.name)))
      position.records = position.records.filter((each) => each !== record);
  for (const position of positions) position.next = movesAfter(position, []);
  for (const record of records.filter((each) => !positions.some((position) => position.records.includes(each)))) {
    diagnostics.error(record.place, "CONFLICT", `the structure has no place for "${record.name}"`);
  }
  const { moves, passable } = entries(root.parts, [], []);
  return { root, groups, positions, first: passable ? [...moves, { to: undefined, closes: [], opens: [] }] : moves };
}
