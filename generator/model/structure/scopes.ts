import type { Expression } from "../../expression/tree.js";
import { valueType } from "../../expression/value-types.js";
import type { Format, Group, Position, RecordType, Slot } from "../format.js";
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

/** The groups of the structure that a scope stands for. */
export function groupsOf(scope: Group | undefined): Group[] {
  return scope ? (scope.either ?? [scope]) : [];
}

export function isWithin(part: Group | Position, scope: Group): boolean {
  return groupsAround(part).some((group) => groupsOf(scope).includes(group));
}

const EITHERS = new WeakMap<Group, Map<string, Group>>();

/** One scope for groups of which none is inside another. As only one is open at a time, they can share their slots. */
function eitherOf(groups: Group[]): Group {
  const first = groups[0]!;
  if (groups.length === 1) return first;
  const key = groups.map((group) => group.key).join(" or ");
  const known = EITHERS.get(first) ?? new Map<string, Group>();
  const parent = groupsAround(first).find((outer) => groups.every((group) => isWithin(group, outer)));
  if (!known.has(key)) EITHERS.set(first, known.set(key, { ...first, key, parent, parts: groups, either: groups }));
  return known.get(key)!;
}

/** A scope, and the places of a record type at which a total has it. */
export interface Reach {
  scope: Group;
  places: Position[];
}

/**
 * For each place of a record type, the nearest group around it that suits. Groups that lie side by side make one scope.
 * Those that lie inside each other make several, outermost first.
 */
export function nearestGroups(
  format: Format,
  record: RecordType | undefined,
  suits: (group: Group) => boolean,
): Reach[] {
  const root = rootOf(format);
  const places = record ? positionsOf(format, [record]) : [];
  const nearest = (place: Position): Group => groupsAround(place).find(suits) ?? root;
  const groups = [...new Set(places.map(nearest))];
  const levels: Group[][] = [];
  for (const group of groups) (levels[groups.filter((outer) => isWithin(group, outer)).length] ??= []).push(group);
  return (levels.length > 0 ? levels : [[root]]).map((level) => ({
    scope: eitherOf(level),
    places: places.filter((place) => level.includes(nearest(place))),
  }));
}

/** The condition that the current record stands at one of some places. */
export function standsAt({ scope, places }: Reach): Expression {
  const type = valueType("boolean");
  const slot: Slot = { kind: "place", name: `in ${scope.key}`, type, scope, feeds: [], places };
  return { op: "slot", slot, operands: [], type };
}

/** The nearest group around a place that may be missing or come again. Any other only bundles records. */
function homeOf(place: Position): Group {
  return groupsAround(place).find(({ optional, repeats, parent }) => optional || repeats || !parent)!;
}

/** The groups at whose start `asking` must forget the latest of some records, so as not to take one of an earlier group. */
export function groupsForgetting(format: Format, records: readonly RecordType[], asking: RecordType): Group[] {
  const sources = positionsOf(format, records);
  const homes = sources.map(homeOf);
  const places = positionsOf(format, [asking]);
  const isAtHome = (place: Position): boolean => homes.some((home) => isWithin(place, home));
  const groups = places.flatMap((place) => {
    const around = groupsAround(place);
    const at = around.findIndex((group) => holds(group, sources, false));
    // A record of a group further out is not of an earlier group.
    if (at < 0 || homes.some((home) => isWithin(around[at]!, home))) return [];
    // What a type takes from its own group in one place, it does not take from a neighbour in another.
    const isAway = !isAtHome(place) && places.some(isAtHome);
    return around.slice(isAway ? Math.max(at - 1, 0) : at, at + 1);
  });
  return [...new Set([...groupsHolding(format, [...records, asking]).slice(0, 1), ...groups])];
}

/** A repeating group of `asking` that may lack one of some records, which also have a place further out. */
export function groupReachingBack(
  format: Format,
  records: readonly RecordType[],
  asking: RecordType,
): Group | undefined {
  const sources = positionsOf(format, records);
  const isInner = (home: Group): boolean => home.repeats && sources.some((other) => isWithin(home, homeOf(other)));
  const mayLack = (home: Group): boolean => sources.every((source) => homeOf(source) !== home || source.optional);
  const isAsked = (home: Group): boolean => holds(home, positionsOf(format, [asking]), false);
  return sources.map(homeOf).find((home) => isInner(home) && mayLack(home) && isAsked(home));
}

/**
 * Whether, within one instance of `scope`, a record can be followed by one of `feeders` or a new `counted` group.
 * `from` picks some of its places.
 */
export function isFollowed(
  format: Format,
  record: RecordType,
  scope: Group,
  feeders: readonly RecordType[],
  counted?: Group,
  from = positionsOf(format, [record]),
): boolean {
  // Without a structure, records are taken to come in the order in which they are declared.
  if (!format.structure)
    return feeders.some((feeder) => format.records.indexOf(feeder) > format.records.indexOf(record));
  if (scope.either) return scope.either.some((group) => isFollowed(format, record, group, feeders, counted, from));
  const reached = new Set(from.filter((position) => positionsIn(scope).includes(position)));
  for (const position of reached) {
    for (const { to, closes, opens } of position.next) {
      if (!to || closes.includes(scope)) continue;
      if (counted ? opens.includes(counted) : to.records.some((each) => feeders.includes(each))) return true;
      reached.add(to);
    }
  }
  return false;
}

/** The places of some records at which the latest of `others` can be there. */
export function placesKnowing(format: Format, records: RecordType[], others: RecordType[]): Position[] {
  return records.flatMap((record) => {
    const forgetting = [groupsHolding(format, others)[0]!, ...groupsForgetting(format, others, record)];
    const onward = ({ next }: Position): Position[] =>
      next.flatMap(({ to, opens }) => (to && !opens.some((group) => forgetting.includes(group)) ? to : []));
    const reached = new Set(positionsOf(format, others).flatMap(onward));
    for (const position of reached) for (const to of onward(position)) reached.add(to);
    return positionsOf(format, [record]).filter((place) => reached.has(place));
  });
}

/** Whether a record at one of some places can have several of these records in the nearest group that has any. */
export function comeSeveralTo(format: Format, records: RecordType[], places: Position[]): boolean {
  const parts = positionsOf(format, records);
  const nearest = places.flatMap((place) => groupsAround(place).find((group) => holds(group, parts, false)) ?? []);
  return nearest.some((group) => holds(group, parts, true));
}

/** Whether each of some records comes with exactly one of the others. */
export function arePaired(format: Format, some: RecordType[], others: RecordType[]): boolean {
  const homesOf = (records: RecordType[]): Group[] => {
    const places = positionsOf(format, records);
    const isSure = (place: Position): boolean =>
      !place.optional && !place.repeats && place.records.every((record) => records.includes(record));
    const homes = new Set(places.filter(isSure).map(homeOf));
    return homes.size === places.length ? [...homes] : [];
  };
  const [mine, theirs] = [homesOf(some), homesOf(others)];
  return mine.length > 0 && mine.length === theirs.length && mine.every((home) => theirs.includes(home));
}
