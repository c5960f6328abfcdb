import type { Format, Group, Position, RecordType } from "../format.js";
import { groupsAround } from "../structure/build-structure.js";
import { positionsOf } from "../structure/scopes.js";

// What the structure says about which record belongs to which.

export function repeatingGroupsAround(position: Position): Group[] {
  return groupsAround(position).filter(({ repeats }) => repeats);
}

/** The record that opens every turn of a group, and stands nowhere else. */
function headOf(format: Format, { parts: [first] }: Group): RecordType | undefined {
  const isHead = first?.kind === "position" && !first.repeats && !first.optional && first.records.length === 1;
  return isHead && positionsOf(format, [first.records[0]!]).length === 1 ? first.records[0] : undefined;
}

/** The head of the nearest repeating group around a record that can own, if that is the same wherever it stands. */
export function structuralOwner(
  format: Format,
  record: RecordType,
  canOwn: (head: RecordType) => boolean,
): RecordType | undefined {
  const heads = positionsOf(format, [record]).map((position) =>
    repeatingGroupsAround(position)
      .map((group) => headOf(format, group))
      .find((head) => head && head !== record && canOwn(head)),
  );
  return heads.every((head) => head === heads[0]) ? heads[0] : undefined;
}

/** The types after which no record can belong to a head: those that stand only at the very end of its group. */
export function closersOf(format: Format, head: RecordType): RecordType[] {
  const last = repeatingGroupsAround(positionsOf(format, [head])[0]!)[0]!.parts.at(-1)!;
  if (last.kind === "group" || last.repeats) return [];
  return last.records.filter((record) => positionsOf(format, [record]).length === 1);
}
