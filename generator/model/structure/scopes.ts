import type { Format, Group, Position, RecordType } from "../format.js";
import { groupsAround, positionsIn } from "./build-structure.js";

// Questions about the structure that totals and references depend on.

/** The group that is the whole file. A format without a structure gets an empty one. */
export function rootOf(format: Format): Group {
  const whole = { key: "file", optional: false, repeats: false, parent: undefined, place: format.spec.at() };
  if (!format.structure && !ROOTS.has(format))
    ROOTS.set(format, { ...whole, kind: "group", parts: [], groupBy: [], gather: false, element: [] });
  return format.structure?.root ?? ROOTS.get(format)!;
}

const ROOTS = new WeakMap<Format, Group>();

export function positionsOf(format: Format, records: readonly RecordType[]): Position[] {
  return (
    format.structure?.positions.filter((position) => position.records.some((record) => records.includes(record))) ?? []
  );
}

/** The groups that hold every place of these records, innermost first. The last is the file. */
export function groupsHolding(format: Format, records: readonly RecordType[]): Group[] {
  const [first, ...others] = positionsOf(format, records);
  if (!first) return [rootOf(format)];
  return groupsAround(first).filter((group) => others.every((other) => groupsAround(other).includes(group)));
}

/** Whether a group holds one of these parts, and with `often`, can hold it more than once. */
export function holds(group: Group, parts: readonly (Group | Position)[], often: boolean): boolean {
  const inside = parts.filter((part) => groupsAround(part).includes(group));
  const repeats = (part: Group | Position): boolean => part !== group && (part.repeats || repeats(part.parent!));
  return often ? inside.length > 1 || inside.some(repeats) : inside.length > 0;
}

/** Whether, within one instance of `scope`, a record can be followed by one of `feeders` or a new `counted` group. */
export function isFollowed(
  format: Format,
  record: RecordType,
  scope: Group,
  feeders: readonly RecordType[],
  counted?: Group,
): boolean {
  // Without a structure, records are taken to come in the order in which they are declared.
  if (!format.structure)
    return feeders.some((feeder) => format.records.indexOf(feeder) > format.records.indexOf(record));
  const reached = new Set(positionsOf(format, [record]).filter((position) => positionsIn(scope).includes(position)));
  for (const position of reached) {
    for (const { to, closes, opens } of position.next) {
      if (!to || closes.includes(scope)) continue;
      if (counted ? opens.includes(counted) : to.records.some((each) => feeders.includes(each))) return true;
      reached.add(to);
    }
  }
  return false;
}
