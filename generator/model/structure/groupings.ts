import { type Field, inputNeed } from "../field.js";
import type { Format, Group, Position, RecordType } from "../format.js";
import { firstPositions, groupsAround, positionsIn } from "./build-structure.js";

// Groups that writing forms from flat records, by their keys.

export function keyedGroups({ structure }: Format): Group[] {
  return structure?.groups.filter(({ groupBy }) => groupBy.length > 0) ?? [];
}

export function membersOf(group: Group): RecordType[] {
  return [...new Set(positionsIn(group).flatMap(({ records }) => records))];
}

/** Whether the spec gives every field of a record that must be given. */
export function needsNoInput(record: RecordType): boolean {
  return record.fields.every((field) => inputNeed(field) !== "required");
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

/**
 * The places at the start of a keyed group that take their fields from its first record. After the first place, those
 * are the ones that are optional, or that writing makes anyway; any other holds the caller's data.
 */
export function headersOf(group: Group): Position[] {
  if (group.groupBy.length === 0) return [];
  const headers: Position[] = [];
  for (const part of group.parts.slice(0, -1)) {
    if (part.kind === "group" || part.repeats) break;
    const isMade = part.records.every((record) => record.automatic || needsNoInput(record));
    if (headers.length > 0 && !part.optional && !isMade) break;
    headers.push(part);
  }
  return headers;
}

/** The fields of a keyed group's headers that the caller gives, other than its keys. */
export function carriedFields(group: Group): Field[] {
  return headersOf(group)
    .flatMap(({ records }) => records.flatMap(({ fields }) => fields))
    .filter((field) => inputNeed(field) !== "none" && !group.groupBy.includes(field.name));
}

/** One field for each name that a flat record may carry for a group: its keys, then the other fields of its headers. */
export function groupFields(group: Group): Field[] {
  const fields = [...keyFields(group), ...carriedFields(group)];
  return fields.filter((field, at) => fields.findIndex(({ name }) => name === field.name) === at);
}

/** The groups for which a flat record may carry fields besides its own, each with those fields. */
export function fieldsCarriedBy(record: RecordType, format: Format): [Group, Field[]][] {
  const taken = new Set(record.fields.map(({ name }) => name));
  return keyedGroups(format).flatMap((group): [Group, Field[]][] => {
    const boundary = boundaryOf(group);
    const isHeader = boundary?.isHeader && boundary.position.records.includes(record);
    const fields = groupFields(group).filter(({ name }) => !taken.has(name));
    if (fields.length === 0 || isHeader || !keyCarriers(group).includes(record)) return [];
    for (const { name } of fields) taken.add(name);
    return [[group, fields]];
  });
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
