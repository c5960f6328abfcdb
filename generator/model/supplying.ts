import type { Diagnostics } from "../diagnostics.js";
import { type Field, inputNeed } from "./field.js";
import type { Format, Group, Move, Position, RecordType } from "./format.js";
import { firstPositions, groupsAround, positionsIn } from "./structure.js";

// Which records the serializer can make by itself, and where.

/** Whether the spec gives every field of a record that must be given. */
export function needsNoInput(record: RecordType, except: readonly string[] = []): boolean {
  return record.fields.every((field) => inputNeed(field) !== "required" || except.includes(field.name));
}

/** The record types that can be made for a position. A repeated record is the caller's data, and is never made up. */
export function suppliable(position: Position): RecordType[] {
  if (position.repeats || (position.optional && !position.records.some((record) => record.automatic))) return [];
  const records = position.records.filter((record) => needsNoInput(record));
  // Among several, only conditions can choose.
  return records.length === position.records.length && records.filter((record) => !record.when).length <= 1
    ? records
    : [];
}

/**
 * The first record on the shortest way to a wanted record, or to the end of the file, through records that can be
 * made. Undefined if the wanted one can come at once, or not at all.
 */
export function firstToSupply(moves: readonly Move[], wanted: RecordType | undefined): Position | undefined {
  const arrives = (from: readonly Move[]): boolean =>
    from.some(({ to }) => (wanted ? to?.records.includes(wanted) : !to));
  if (arrives(moves)) return undefined;
  const routes = new Map<Position, Position>();
  const extend = (from: readonly Move[], first: Position | undefined): void => {
    for (const { to } of from)
      if (to && !to.optional && !routes.has(to) && suppliable(to).length > 0) routes.set(to, first ?? to);
  };
  extend(moves, undefined);
  for (const [position, first] of routes) {
    if (arrives(position.next)) return first;
    extend(position.next, first);
  }
  return undefined;
}

/** The record that is made when a group's keys change: its header, or failing that its trailer. */
export function boundaryOf(group: Group): { position: Position; isHeader: boolean } | undefined {
  const single = (part: Group["parts"][number] | undefined): part is Position =>
    part?.kind === "position" && !part.repeats && !part.optional;
  const [first] = group.parts;
  const last = group.parts.at(-1);
  if (single(first) && group.parts.length > 1) return { position: first, isHeader: true };
  return single(last) && group.parts.length > 1 ? { position: last, isHeader: false } : undefined;
}

/** The record types that can carry a group's keys: all in it, but for a trailer, which only echoes them. */
export function keyCarriers(group: Group): RecordType[] {
  const last = group.parts.at(-1)!;
  const boundary = boundaryOf(group);
  const hasTrailer =
    boundary && last.kind === "position" && !last.repeats && group.parts.length > (boundary.isHeader ? 2 : 1);
  const positions = positionsIn(group).filter((position) => !hasTrailer || position !== last);
  return [...new Set(positions.flatMap(({ records }) => records))];
}

/** The fields that hold a group's keys. */
export function keyFields(group: Group): Field[] {
  const fieldsOf = (records: RecordType[], key: string): Field[] =>
    records.flatMap(({ fields }) => fields.filter(({ name }) => name === key));
  return group.groupBy.flatMap((key) => {
    const carried = fieldsOf(keyCarriers(group), key);
    return carried.length > 0
      ? carried
      : fieldsOf(
          positionsIn(group).flatMap(({ records }) => records),
          key,
        );
  });
}

function leadersOf(part: Group | Position): RecordType[] {
  if (part.kind === "position") return part.records;
  const boundary = boundaryOf(part);
  const parts = part.parts.slice(boundary?.isHeader && part.groupBy.length > 0 ? 1 : 0);
  const needed = parts.findIndex(({ optional }) => !optional);
  return parts
    .slice(0, needed < 0 ? undefined : needed + 1)
    .flatMap((each) =>
      each.kind === "group" && each.groupBy.length > 0 ? leadersOf(each) : firstPositions(each).flatMap(leadersOf),
    );
}

/**
 * The record types for which no keys at all are a set of keys too: those that can begin a group whose keys may all
 * be left out. Any other record without keys belongs with the one before it.
 */
export function keylessLeaders(group: Group): RecordType[] {
  return keyFields(group).some((field) => inputNeed(field) === "required") ? [] : [...new Set(leadersOf(group))];
}

/** The record types that records are never gathered across: those of the groups around this one that repeat. */
export function boundsOf(group: Group): RecordType[] {
  const unkeyed = (part: Group | Position): RecordType[] =>
    part.kind === "position" ? part.records : part.groupBy.length > 0 ? [] : part.parts.flatMap(unkeyed);
  const around = groupsAround(group).filter(({ repeats }) => repeats);
  return [...new Set(around.flatMap(({ parts }) => parts.flatMap(unkeyed)))];
}

/** Whether each instance of a group can be a file. Records of other groups would be repeated in every one. */
export function fillsFiles(group: Group, { structure }: Format): boolean {
  return structure!.groups.every((other) => !other.repeats || other === group || groupsAround(other).includes(group));
}

export function checkGroupings(format: Format, diagnostics: Diagnostics): void {
  for (const group of format.structure?.groups.filter(({ groupBy }) => groupBy.length > 0) ?? []) {
    const boundary = boundaryOf(group);
    const [record] = boundary?.position.records ?? [];
    const known = positionsIn(group).flatMap(({ records }) =>
      records.flatMap(({ fields }) => fields.map(({ name }) => name)),
    );
    for (const key of group.groupBy.filter((name) => !known.includes(name))) {
      diagnostics.error(
        group.place,
        "UNKNOWN_NAME",
        `no record of the group has a field "${key}"; \`inFile: false\` declares one that is not written`,
      );
    }
    if (!record)
      diagnostics.error(group.place, "CONFLICT", "a group that is formed by keys needs a header or a trailer");
    else if (!boundary!.isHeader && !needsNoInput(record)) {
      diagnostics.error(
        group.place,
        "CONFLICT",
        `each field of "${record.name}" needs a \`default\`, \`supply\` or \`equals\`; a trailer takes a key from the records before it`,
      );
    } else if (!needsNoInput(record, group.groupBy)) {
      diagnostics.error(
        group.place,
        "CONFLICT",
        `each field of "${record.name}" must be one of \`groupBy\`, or have a \`default\`, \`supply\` or \`equals\``,
      );
    }
  }
  for (const record of format.records.filter((each) => each.automatic && !needsNoInput(each))) {
    record.spec.refuse(
      "automatic",
      "CONFLICT",
      "each field of an automatic record needs a `default`, `supply` or `equals`",
    );
  }
}
