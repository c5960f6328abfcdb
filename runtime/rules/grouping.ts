import type { RecordStream } from "../writer.js";

type Fields = Readonly<Record<string, unknown>>;

/** A group of the structure that flat records are gathered into by their values. */
export interface Grouping {
  keys: readonly string[];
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
function keysOf(record: Fields, { keys, members, trailers }: Grouping): Fields | undefined {
  const type = record?.$type as string;
  if (!members.includes(type) || trailers.includes(type)) return undefined;
  const given = keys.filter((key) => Object.hasOwn(record, key) && record[key] !== undefined);
  return given.length > 0 ? Object.fromEntries(given.map((key) => [key, record[key]])) : undefined;
}

function identity(keys: Fields): string {
  return JSON.stringify(Object.entries(keys).map(([key, value]) => [key, String(value)]));
}

/** Flat records by group, in order of first appearance, and what stands before and after all groups. */
function partition<Value>(
  records: Iterable<Value>,
  grouping: Grouping,
): { before: Value[]; groups: { keys: Fields; records: Value[] }[]; after: Value[] } {
  const before: Value[] = [];
  const after: Value[] = [];
  const groups = new Map<string | number, { keys: Fields; records: Value[] }>();
  let current: { keys: Fields; records: Value[] } | undefined;
  for (const record of records) {
    const type = (record as Fields)?.$type as string;
    if (!grouping.members.includes(type)) {
      (current ? after : before).push(record);
      continue;
    }
    const keys = keysOf(record as Fields, grouping);
    // A header that the caller gives always starts a group of its own.
    const opens = grouping.headers.includes(type);
    if (keys || opens || !current) {
      const key = identity(keys ?? {});
      current = (opens ? undefined : groups.get(key)) ?? { keys: keys ?? {}, records: [] };
      if (current.records.length === 0) groups.set(groups.has(key) ? groups.size : key, current);
    }
    current.records.push(record);
  }
  return { before, groups: [...groups.values()], after };
}

/** Brings the records of each group together, where the spec asks for that. */
export function gathered<Value>(records: Iterable<Value>, [grouping, ...inner]: readonly Grouping[]): Iterable<Value> {
  if (!grouping) return records;
  if (!grouping.gather) return gathered(records, inner);
  const { before, groups, after } = partition(records, grouping);
  return [...before, ...groups.flatMap((group) => [...gathered(group.records, inner)]), ...after];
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

/** Wraps a record writer so that a change of keys starts a new group. The groupings go from outermost to innermost. */
export function writingGroups<Out, Value>(
  groupings: readonly Grouping[],
  write: (out: Out, record: Value) => void,
): (out: Out, record: Value) => void {
  const open: ({ keys: Fields; byHeader: boolean } | undefined)[] = [];
  // Under a header that the caller gave, a record need not repeat every key.
  const belongs = (keys: Fields, group: (typeof open)[number]): boolean =>
    group?.byHeader
      ? Object.keys(keys).every((key) => String(keys[key]) === String(group.keys[key]))
      : identity(keys) === (group && identity(group.keys));
  return (out, record) => {
    const fields = record as Fields;
    const changes = groupings.flatMap((grouping, level) => {
      const keys = keysOf(fields, grouping);
      const isHeader = grouping.headers.includes(fields.$type as string);
      if (!isHeader && (!keys || belongs(keys, open[level]))) return [];
      const wasOpen = open[level] !== undefined;
      open.length = level;
      open[level] = { keys: keys ?? {}, byHeader: isHeader };
      return isHeader || (grouping.headers.length === 0 && !wasOpen) ? [] : [grouping.boundary(keys!)];
    });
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
  const { before, groups, after } = partition(records, grouping);
  return groups.map((group) => ({ keys: group.keys, bytes: write([...before, ...group.records, ...after]) }));
}
