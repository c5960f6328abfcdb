import { decimalOf, GIVEN_DECIMAL } from "../values/decimal.js";
import type { RecordStream } from "../writer.js";
import { trimmedOf } from "./functions.js";

type Fields = Readonly<Record<string, unknown>>;

/** A group of the structure that flat records are gathered into by their values. */
export interface Grouping {
  keys: readonly string[];
  /** The keys that have a default, each with its text. */
  defaults?: readonly (readonly [key: string, text: string])[];
  /** The keys that are numbers, which have many spellings. */
  numbers?: readonly string[];
  /** Members that ask for the defaults if they carry no keys. Others then belong with the record before them. */
  leaders?: readonly string[];
  /** Types of the groups around this one, which records are not gathered across. */
  bounds?: readonly string[];
  /** The record types inside the group. */
  members: readonly string[];
  /** Members that may echo the keys, and never start a group. */
  trailers: readonly string[];
  /** The types that open the group, and the one to make when the keys change. A trailer, for a group with no header. */
  headers: readonly string[];
  boundary(keys: Fields): Fields;
  /** Whether records of one group may lie anywhere in the input, which must then be held in memory. */
  gather: boolean;
}

/** The keys that a record carries; undefined if it has none, and so belongs with the record before it. */
function keysOf(record: Fields, { keys, members, trailers, leaders }: Grouping): Fields | undefined {
  const type = record?.$type as string;
  if (!members.includes(type) || trailers.includes(type)) return undefined;
  const given = keys.filter((key) => Object.hasOwn(record, key) && record[key] !== undefined);
  return given.length > 0 || leaders?.includes(type)
    ? Object.fromEntries(given.map((key) => [key, record[key]]))
    : undefined;
}

/** A key as text, which is the same whether its default is given or left out, and however a number is spelled. */
function spelling(keys: Fields, key: string, { defaults, numbers }: Grouping): string | undefined {
  const text = Object.hasOwn(keys, key) ? String(keys[key]) : defaults?.find(([name]) => name === key)?.[1];
  const parts = numbers?.includes(key) && GIVEN_DECIMAL.exec(text ?? "");
  if (!parts) return text;
  const [, sign, whole, fraction = ""] = parts;
  const places = trimmedOf(fraction, "", "0");
  return decimalOf(sign === "-", whole + places, places.length);
}

function identity(keys: Fields, grouping: Grouping): string {
  return JSON.stringify(grouping.keys.map((key) => spelling(keys, key, grouping)));
}

interface Open {
  keys: Fields;
  /** Whether the caller gave its header. A record then need not repeat every key. */
  byHeader: boolean;
}

function belongs(keys: Fields, group: Open | undefined, grouping: Grouping): boolean {
  if (!group) return false;
  return group.byHeader
    ? Object.keys(keys).every((key) => spelling(keys, key, grouping) === spelling(group.keys, key, grouping))
    : identity(keys, grouping) === identity(group.keys, grouping);
}

/**
 * Flat records by group, in order of first appearance, and what stands before and after all groups. Without `merges`,
 * only neighbours share a group.
 */
function partition<Value>(
  records: Iterable<Value>,
  grouping: Grouping,
  merges: boolean,
): { before: Value[]; groups: (Open & { records: Value[] })[]; after: Value[] } {
  const before: Value[] = [];
  const after: Value[] = [];
  const groups = new Map<string | number, Open & { records: Value[] }>();
  let current: (Open & { records: Value[] }) | undefined;
  for (const record of records) {
    const type = (record as Fields)?.$type as string;
    if (!grouping.members.includes(type)) {
      (current ? after : before).push(record);
      continue;
    }
    const keys = keysOf(record as Fields, grouping);
    // A header that the caller gives always starts a group of its own.
    const byHeader = grouping.headers.includes(type);
    if (byHeader || !current || (keys && !belongs(keys, current, grouping))) {
      const key = identity(keys ?? {}, grouping);
      current = (byHeader || !merges ? undefined : groups.get(key)) ?? { keys: keys ?? {}, byHeader, records: [] };
      if (current.records.length === 0) groups.set(groups.has(key) ? groups.size : key, current);
    }
    current.records.push(record);
  }
  return { before, groups: [...groups.values()], after };
}

/** Brings the records of each group together, where the spec asks for that. */
export function gathered<Value>(records: Iterable<Value>, groupings: readonly Grouping[]): Iterable<Value> {
  const [grouping, ...later] = groupings;
  if (!grouping || !groupings.some(({ gather }) => gather)) return records;
  const runs: Value[][] = [[]];
  for (const record of records) {
    if (grouping.bounds?.includes((record as Fields)?.$type as string)) runs.push([record], []);
    else runs.at(-1)!.push(record);
  }
  return runs.flatMap((run) => {
    const { before, groups, after } = partition(run, grouping, grouping.gather);
    return [before, ...groups.map((group) => group.records), after].flatMap((part) => [...gathered(part, later)]);
  });
}

export async function* gatherStream<Value>(
  records: RecordStream<Value>,
  groupings: readonly Grouping[],
): AsyncGenerator<Value[]> {
  const all: Value[] = [];
  for await (const item of records)
    for (const record of (Array.isArray(item) ? item : [item]) as Value[]) all.push(record);
  yield [...gathered(all, groupings)];
}

/**
 * Wraps a record writer so that a change of keys starts a new group. The groupings go from outermost to innermost.
 * A record that `keeps` turns down starts none.
 */
export function writingGroups<Out, Value>(
  groupings: readonly Grouping[],
  write: (out: Out, record: Value) => void,
  keeps?: (out: Out, record: Value) => boolean,
): (out: Out, record: Value) => void {
  const open: (Open | undefined)[] = [];
  // The keys of a dropped record still hold for the records after it that have none.
  const inherited: (Fields | undefined)[] = [];
  return (out, record) => {
    const fields = record as Fields;
    const type = fields?.$type as string;
    if (keeps && !keeps(out, record)) {
      groupings.forEach((grouping, level) => {
        const keys = keysOf(fields, grouping);
        if (keys) inherited[level] = keys;
      });
      return;
    }
    const changes = groupings.flatMap((grouping, level) => {
      const isHeader = grouping.headers.includes(type);
      const isOutside = !grouping.members.includes(type) || grouping.trailers.includes(type);
      const keys = keysOf(fields, grouping) ?? (isHeader || isOutside ? undefined : inherited[level]);
      // A record from outside ends the group, and so does a trailer that the caller gives.
      if (isOutside) open[level] = undefined;
      if (!isHeader && (!keys || belongs(keys, open[level], grouping))) return [];
      const wasOpen = open[level] !== undefined;
      open.length = level;
      open[level] = { keys: keys ?? {}, byHeader: isHeader };
      return isHeader || (grouping.headers.length === 0 && !wasOpen) ? [] : [grouping.boundary(keys!)];
    });
    if (inherited.length > 0) inherited.length = 0;
    for (const boundary of changes) write(out, boundary as Value);
    write(out, record);
  };
}

export interface GroupFile {
  /** The values by which the file's records were grouped. */
  keys: Fields;
  bytes: Uint8Array;
}

/** One file for each group, each with the records that stand outside all groups. */
export function filePerGroup<Value>(
  records: Iterable<Value>,
  grouping: Grouping,
  write: (records: Value[]) => Uint8Array,
): GroupFile[] {
  const { before, groups, after } = partition(records, grouping, true);
  return groups.map((group) => ({ keys: group.keys, bytes: write([...before, ...group.records, ...after]) }));
}
