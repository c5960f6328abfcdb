import { FlatFileError, type Problem } from "../errors.js";
import type { Options } from "../options.js";
import type { WrittenBytes } from "../output.js";
import { withWarnings } from "../warnings.js";
import { deepCopy, type RecordStream, writeAll, type Writer } from "../writer.js";
import { isObject, plainRecord } from "./given-keys.js";
import {
  belongsToGroup,
  type Fields,
  groupIdentity,
  type Grouping,
  groupKeysOf,
  LEFT_GROUPS,
  type MovedRecord,
  type OpenGroup,
  RECORD_ORIGIN,
} from "./grouping.js";

// Brings flat records together by their keys, for one file or for a file each.

/** A record as it is now, with its number. `isReused` says that the caller may fill the same object again. */
function held<Value>(record: Value, index: number, isReused: boolean): Value {
  if (!isObject(record) || RECORD_ORIGIN in record) return record;
  const copy: MovedRecord = isReused ? deepCopy(plainRecord(record)) : plainRecord(record);
  copy[RECORD_ORIGIN] = { line: index + 1, input: record };
  return copy as Value;
}

function allHeld<Value>(records: Iterable<Value>): Value[] {
  return Array.from(records, (record, index) => held(record, index, !Array.isArray(records)));
}

type Gathered<Value> = OpenGroup & { records: Value[] };

/**
 * Flat records by group, in order of first appearance, and what stands before and after all groups. Without `merges`,
 * only neighbours share a group.
 */
function partition<Value>(
  records: readonly Value[],
  grouping: Grouping,
  merges: boolean,
): { before: Value[]; groups: Gathered<Value>[]; after: Value[] } {
  const before: Value[] = [];
  const after: Value[] = [];
  const groups = new Map<string | number, Gathered<Value>>();
  let current: Gathered<Value> | undefined;
  let [isInside, isPast] = [false, false];
  for (const record of records) {
    const type = (record as Fields)?.$type as string;
    const keys = groupKeysOf(record as Fields, grouping);
    isPast = grouping.followers?.includes(type) === true || (isPast && grouping.late!.includes(type));
    if (isPast || !grouping.members.includes(type) || (!current && !keys && grouping.early?.includes(type))) {
      (current || isPast ? after : before).push(record);
      isInside = false;
      continue;
    }
    // A header that the caller gives always starts a group of its own.
    const byHeader = grouping.headers.includes(type);
    if (byHeader || !current || (keys && !belongsToGroup(keys, current, grouping))) {
      if (isInside && !byHeader && Object.keys(keys!).length === 0)
        ((record as MovedRecord)[LEFT_GROUPS] ??= []).push(grouping);
      const key = groupIdentity(keys ?? {}, grouping);
      current = (byHeader || !merges ? undefined : groups.get(key)) ?? { keys: keys ?? {}, byHeader, records: [] };
      if (current.records.length === 0) groups.set(groups.has(key) ? groups.size : key, current);
    }
    current.records.push(record);
    isInside = !grouping.trailers.includes(type);
  }
  return { before, groups: [...groups.values()], after };
}

function gatherHeld<Value>(records: Value[], groupings: readonly Grouping[]): Value[] {
  const [grouping, ...later] = groupings;
  if (!grouping || !groupings.some(({ gather }) => gather)) return records;
  const runs: Value[][] = [[]];
  for (const record of records) {
    if (grouping.bounds?.includes((record as Fields)?.$type as string)) runs.push([record], []);
    else runs.at(-1)!.push(record);
  }
  return runs.flatMap((run) => {
    const { before, groups, after } = partition(run, grouping, grouping.gather);
    return [before, ...groups.map((group) => group.records), after].flatMap((part) => gatherHeld(part, later));
  });
}

/** Brings the records of each group together, where the spec asks for that. */
export function gathered<Value>(records: Iterable<Value>, groupings: readonly Grouping[]): Iterable<Value> {
  return groupings.some(({ gather }) => gather) ? gatherHeld(allHeld(records), groupings) : records;
}

export async function* gatherStream<Value>(
  records: RecordStream<Value>,
  groupings: readonly Grouping[],
): AsyncGenerator<Value[]> {
  const all: Value[] = [];
  if (!(Symbol.asyncIterator in records)) return yield [...gathered(records, groupings)];
  for await (const item of records)
    for (const record of (Array.isArray(item) ? item : [item]) as Value[]) all.push(held(record, all.length, true));
  yield gatherHeld(all, groupings);
}

export interface GroupFile {
  /** The values by which the file's records were grouped. */
  keys: Fields;
  bytes: WrittenBytes;
}

/** Is given the records that stand outside all groups, and the number of files. */
type OutsideCheck = (records: readonly unknown[], files: number) => void;

/**
 * `types` may stand outside the groups. Without a file, nothing else would refuse a record of any other. `counted` are
 * those whose numbers a receiver would count once for each file.
 */
export function outsideCheck(
  options: Options,
  types: readonly string[],
  counted: readonly string[] = [],
): OutsideCheck {
  const fault = (record: (MovedRecord & Fields) | undefined, problem: Problem, type?: string): FlatFileError => {
    const place = { line: record?.[RECORD_ORIGIN]?.line ?? 0, column: 0, offset: 0, record: type };
    return new FlatFileError(place, problem, options.redact);
  };
  return (records, files) => {
    for (const record of files === 1 ? [] : (records as (MovedRecord & Fields)[])) {
      const type = record?.$type as string;
      if (files === 0 && !types.includes(type))
        throw fault(record, { code: "UNKNOWN_RECORD", field: "$type", expected: "a known record type", found: type });
      if (!counted.includes(type)) continue;
      const hint = `it stands outside the groups, so ${files > 0 ? "every file gets a copy" : "without one it is not written"}`;
      const problem = { code: "RECORD_ORDER", expected: "a record that goes into one file", hint } as const;
      return withWarnings(options).onWarning?.(fault(record, problem, type));
    }
  };
}

/** One file for each group, each with the records that stand outside all groups. */
export function filePerGroup<Value>(
  records: Iterable<Value>,
  grouping: Grouping,
  write: (records: Value[]) => Uint8Array,
  check?: OutsideCheck,
): GroupFile[] {
  const { before, groups, after } = partition(allHeld(records), grouping, true);
  check?.([...before, ...after], groups.length);
  return groups.map((group) => ({
    keys: group.keys,
    bytes: write([...before, ...group.records, ...after]) as WrittenBytes,
  }));
}

/**
 * As `filePerGroup`, for the first of these groupings, but with no file for a group of which `keepIf` drops every
 * record. `filtered` are the types that it may drop, each with its places in the group.
 */
export function filePerKeptGroup<Value>(
  records: Iterable<Value>,
  groupings: readonly Grouping[],
  filtered: readonly (readonly [type: string, places: readonly string[]])[],
  createWriter: () => Writer<Value>,
  check?: OutsideCheck,
): GroupFile[] {
  const { before, groups, after } = partition(allHeld(records), groupings[0]!, true);
  const placesOf = new Map(filtered);
  const files = groups.flatMap(({ keys, records: members }) => {
    const writer = createWriter();
    let isKept = false;
    for (const record of before) writer.write(record);
    for (const record of gatherHeld(members, groupings)) {
      writer.write(record);
      isKept ||= placesOf.get((record as Fields).$type as string)?.includes(writer.out.progress!.after) ?? true;
    }
    return isKept ? { keys, bytes: writeAll(writer, after) } : [];
  });
  check?.([...before, ...after], files.length);
  return files;
}
