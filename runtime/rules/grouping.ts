import type { Output } from "../output.js";
import { decimalOf, GIVEN_DECIMAL } from "../values/decimal.js";
import { deepCopy } from "../writer.js";
import { trimmedOf } from "./functions.js";
import { givenValue } from "./given-keys.js";
import { Likeness } from "./likeness.js";

export type Fields = Readonly<Record<string, unknown>>;

/** A group of the structure that flat records are gathered into by their values. */
export interface Grouping {
  name?: string;
  keys: readonly string[];
  /** The other fields of its headers, which they take from the group's first record. */
  carried?: readonly string[];
  /** Keys and carried fields that some members have as fields of their own, each with those members. */
  owners?: readonly (readonly [field: string, types: readonly string[]])[];
  /** The carried fields that headers can do without, and so do not take from a member's own field. */
  spare?: readonly string[];
  /** The places of the structure that are inside the group. */
  places?: readonly string[];
  /** Members that also have a place before the group, which they take unless they carry keys. */
  early?: readonly string[];
  /** Members that also have a place after the group, which they take once one of the `followers` has come. */
  late?: readonly string[];
  /** Other types, whose places are all after the group. */
  followers?: readonly string[];
  /** The keys and carried fields that have a default, each with its text. */
  defaults?: readonly (readonly [key: string, text: string])[];
  /** Those that are numbers, which have many spellings. */
  numbers?: readonly string[];
  /** Members that ask for the defaults if they carry no keys. Others then belong with the record before them. */
  leaders?: readonly string[];
  /** Types of the groups around this one, which records are not gathered across. */
  bounds?: readonly string[];
  /** The record types inside the group. */
  members: readonly string[];
  /** Members that may echo the keys, and never start a group. */
  trailers: readonly string[];
  /** The types that open the group. */
  headers: readonly string[];
  /** The record to write when the keys change: a header, or else a trailer. Absent if no one record marks that. */
  boundary?(keys: Fields): Fields;
  /** Whether records of one group may lie anywhere in the input, which must then be held in memory. */
  gather: boolean;
}

function picked(record: Fields, names: readonly string[]): [string, unknown][] {
  const entries: [string, unknown][] = [];
  for (const name of names) {
    const value = givenValue(record, name);
    if (value !== undefined) entries.push([name, value]);
  }
  return entries;
}

/** The keys that a record carries; undefined if it has none, and so belongs with the record before it. */
export function groupKeysOf(record: Fields, { keys, members, trailers, leaders }: Grouping): Fields | undefined {
  const type = record?.$type as string;
  if (!members.includes(type) || trailers.includes(type)) return undefined;
  const given = picked(record, keys);
  return given.length > 0 || leaders?.includes(type) ? Object.fromEntries(given) : undefined;
}

function contentsOf(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value === null ? null : String(value);
  if (value instanceof Date) return value.getTime();
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return entries.sort(([a], [b]) => (a < b ? -1 : 1)).map(([key, item]) => [key, contentsOf(item)]);
}

/** A value as text, which is the same whether its default is given or left out, and however a number is spelled. */
function spelling(holder: Fields, key: string, { defaults, numbers }: Grouping): string | undefined {
  const value = givenValue(holder, key);
  // Null, groups and lists begin with a character that sets them apart from text.
  if (typeof value === "object") return `\0${JSON.stringify(contentsOf(value))}`;
  const text = value === undefined ? defaults?.find(([name]) => name === key)?.[1] : String(value);
  const parts = numbers?.includes(key) && GIVEN_DECIMAL.exec(text ?? "");
  if (!parts) return text;
  const [, sign, whole, fraction = ""] = parts;
  const places = trimmedOf(fraction, "", "0");
  return decimalOf(sign === "-", whole + places, places.length);
}

export function groupIdentity(keys: Fields, grouping: Grouping): string {
  return JSON.stringify(grouping.keys.map((key) => spelling(keys, key, grouping)));
}

export interface OpenGroup {
  keys: Fields;
  /** Whether the caller gave its header. A record then need not repeat every key. */
  byHeader: boolean;
  /** Some records that were found to belong to it. Any like them needs no closer look. */
  usual?: Likeness[];
}

const MOST_USUAL = 4;

function isUsual(group: OpenGroup | undefined, record: Fields): boolean {
  const usual = group?.usual;
  for (let at = 0; usual && at < usual.length; at++) if (usual[at]!.fits(record)) return true;
  return false;
}

function noteUsual(group: OpenGroup, record: Fields, { keys, carried }: Grouping): void {
  const matters = (key: string): boolean => key === "$type" || keys.includes(key) || carried?.includes(key) === true;
  if ((group.usual ??= []).length < MOST_USUAL && Likeness.suits(record, matters))
    group.usual.push(new Likeness(record, matters));
}

function differs(key: string, a: Fields, b: Fields, grouping: Grouping): boolean {
  return a[key] !== b[key] && spelling(a, key, grouping) !== spelling(b, key, grouping);
}

export function belongsToGroup(keys: Fields, group: OpenGroup | undefined, grouping: Grouping): boolean {
  if (!group) return false;
  return !(group.byHeader ? Object.keys(keys) : grouping.keys).some((key) => differs(key, keys, group.keys, grouping));
}

function owns(record: Fields, field: string, { owners }: Grouping): boolean {
  return owners?.some(([name, types]) => name === field && types.includes(record.$type as string)) ?? false;
}

/** What the record that opens a group gives for its headers. */
function headerValues(record: Fields, keys: Fields, isHeader: boolean, grouping: Grouping): Fields {
  const { carried = [], spare } = grouping;
  const lent = carried.filter((field) => isHeader || !spare?.includes(field) || !owns(record, field, grouping));
  return { ...deepCopy(keys), ...deepCopy(Object.fromEntries(picked(record, lent))) };
}

/** Warns of a value for the group's header that comes too late to be written. */
function checkCarried(out: Output, record: Fields, grouping: Grouping): void {
  const written = out.carried.get(grouping.name!) ?? {};
  for (const field of grouping.carried!) {
    const value = givenValue(record, field) ?? null;
    if (value === null || !differs(field, record, written, grouping) || owns(record, field, grouping)) continue;
    if (value === "" && (spelling(written, field, grouping) ?? "\0null") === "\0null") continue;
    out.recordType = record.$type as string;
    out.warnOnce({
      code: "SKIPPED_TEXT",
      field,
      expected: "the value that its group's header has",
      found: typeof value === "object" ? undefined : String(value),
      hint: "this one is not written; as one of `groupBy` it would start a new group",
    });
  }
}

/** In a document the groups are given, so a key that its header does not have is lost, or contradicts it. */
function checkKeysInPlace(out: Output, record: Fields, group: OpenGroup, grouping: Grouping): void {
  for (const [field, value] of picked(record, grouping.keys)) {
    if (!differs(field, record, group.keys, grouping)) continue;
    const [isOwn, isUnstated] = [owns(record, field, grouping), givenValue(group.keys, field) === undefined];
    if (isOwn ? value === null || isUnstated : value === null && isUnstated) continue;
    out.recordType = record.$type as string;
    const [expected, hint] = ["the value that its group's header has", "give the record a group of its own"];
    const problem = { code: "INVALID_VALUE", field, expected, found: String(value), hint } as const;
    if (isOwn) out.warnOnce(problem);
    else out.refuse(problem);
  }
}

/** A header that the structure asks for, with what the records of its group gave for it. */
export function carriedHeader<Value>(out: Output, group: string, $type: string): Value {
  return { ...out.carried.get(group), $type } as Value;
}

/** Whether the records of a group gave a value for one of these fields of a header. */
export function isCarried(out: Output, group: string, fields: readonly string[]): boolean {
  return picked(out.carried.get(group) ?? {}, fields).some(([, value]) => value !== null);
}

/** Where a record that was moved stood among the caller's. */
export const RECORD_ORIGIN = Symbol("origin");

/** The groups that a moved record has left for that of the defaults, as it has no keys. */
export const LEFT_GROUPS = Symbol("left groups");

export type MovedRecord = { [RECORD_ORIGIN]?: { line: number; input: unknown }; [LEFT_GROUPS]?: Grouping[] };

/** No keys could also mean the keys of the record before, as they do where a key has no default. */
function warnOfDefaults(out: Output, record: Fields, { keys }: Grouping): void {
  out.recordType = record.$type as string;
  out.warnOnce({
    code: "MISSING_VALUE",
    field: keys[0],
    expected: "a key of its group, as the record before it has",
    hint: "without any, it goes into the group of the defaults; give a key to say which group is meant",
  });
}

/** What a module adds to the forming of groups. */
interface Forming<Value> {
  /** Looks at the keys of each record that the caller gives. */
  check?(out: Output, record: Value): void;
  /** Starts a new group where that takes more than writing one record. */
  begin?(out: Output, group: string, isOpen: boolean): void;
  /** Whether the records come from a document, whose groups stay as they are. */
  placed?: boolean;
}

/** The groupings beside one, and not around or inside it, that can hold some of its record types too. */
function neighboursOf(grouping: Grouping, groupings: readonly Grouping[]): Grouping[] {
  const { places, members } = grouping;
  return groupings.filter(
    (other) =>
      other.places?.every((place) => !places!.includes(place)) && other.members.some((type) => members.includes(type)),
  );
}

/**
 * Wraps a record writer so that a change of keys starts a new group. The groupings go from outermost to innermost.
 * A record that `keeps` turns down starts none.
 */
export function writingGroups<Out extends Output, Value>(
  groupings: readonly Grouping[],
  write: (out: Out, record: Value) => void,
  keeps?: (out: Out, record: Value) => boolean,
  { check, begin, placed = false }: Forming<Value> = {},
): (out: Out, record: Value) => void {
  const open: (OpenGroup | undefined)[] = [];
  // The keys of a dropped record still hold for the records after it that have none.
  const inherited: (Fields | undefined)[] = [];

  const neighbours = groupings.map((grouping) => neighboursOf(grouping, groupings));

  // A type of several groups stays in the one that is open, and otherwise goes into the first.
  const goesElsewhere = (out: Out, { $type }: Fields, level: number): boolean => {
    const isOpen = ({ places }: Grouping): boolean => places!.includes(out.progress!.after);
    const others = neighbours[level]!.filter(({ members }) => members.includes($type as string));
    return !isOpen(groupings[level]!) && others.some((other) => isOpen(other) || groupings.indexOf(other) < level);
  };

  const enter = (out: Out, record: Fields, grouping: Grouping, level: number): void => {
    const { name = "", headers, members, trailers, places, carried } = grouping;
    if (placed && out.turns.some(({ group }) => group === name)) open[level] = undefined;
    if (isUsual(open[level], record) && inherited.length === 0 && (!places || places.includes(out.progress!.after)))
      return;
    if (neighbours[level]!.length > 0 && goesElsewhere(out, record, level)) {
      open[level] = undefined;
      return;
    }
    const type = record.$type as string;
    const isHeader = headers.includes(type);
    // A record from outside ends the group, and so does a trailer that the caller gives.
    if (!members.includes(type) || trailers.includes(type)) {
      open[level] = undefined;
      if (!isHeader) return;
    }
    if (places && !places.includes(out.progress!.after)) open[level] = undefined;
    const current = open[level];
    if (!current) out.carried.delete(name);
    const keys = groupKeysOf(record, grouping) ?? (isHeader ? undefined : inherited[level]);
    if (!isHeader && (!keys || (placed && current) || belongsToGroup(keys, current, grouping))) {
      // Without a header a record needs no keys to open a group, and one that has keys must close it.
      if (!current && headers.length === 0) open[level] = { keys: {}, byHeader: false };
      if (current && placed) checkKeysInPlace(out, record, current, grouping);
      if (current && carried) checkCarried(out, record, grouping);
      if (current && inherited.length === 0) noteUsual(current, record, grouping);
      return;
    }
    // Gathering has put other records before it, and has noted what it left.
    if (current && !isHeader && Object.keys(keys!).length === 0 && !(RECORD_ORIGIN in record))
      warnOfDefaults(out, record, grouping);
    open.length = level;
    open[level] = { keys: deepCopy(keys ?? {}), byHeader: isHeader };
    const values = headerValues(record, keys ?? {}, isHeader, grouping);
    out.carried.set(name, values);
    if (isHeader || placed) return;
    if (!grouping.boundary) begin?.(out, name, current !== undefined);
    else if (headers.length > 0 || current) write(out, grouping.boundary(values) as Value);
  };

  return (out, record) => {
    const fields = record as Fields;
    const origin = (record as MovedRecord)[RECORD_ORIGIN];
    if (origin) Object.assign(out, origin);
    check?.(out, record);
    if (keeps && !keeps(out, record)) {
      groupings.forEach((grouping, level) => {
        const keys = groupKeysOf(fields, grouping);
        if (keys) inherited[level] = keys;
      });
      return;
    }
    for (let level = 0; level < groupings.length; level++) enter(out, fields, groupings[level]!, level);
    if (origin) for (const left of (record as MovedRecord)[LEFT_GROUPS] ?? []) warnOfDefaults(out, fields, left);
    if (inherited.length > 0) inherited.length = 0;
    write(out, record);
  };
}

/** A group whose header `keepIf` may drop. */
type DroppedHeader = { headers: readonly string[]; members: readonly string[] };

/** Wraps a record writer so that it refuses the records of a dropped header, which would join another group. */
export function guardingHeaders<Value extends { $type: string }>(
  groups: readonly DroppedHeader[],
  write: (out: Output, record: Value) => void,
): (out: Output, record: Value) => void {
  const dropped = new Map<DroppedHeader, string>();
  return (out, record) => {
    const { extent } = out;
    const { $type } = record;
    write(out, record);
    const isKept = out.extent !== extent;
    for (const group of groups) {
      if (group.headers.includes($type) && !isKept) dropped.set(group, $type);
      else if (group.headers.includes($type) || !group.members.includes($type)) dropped.delete(group);
      else if (isKept && dropped.has(group)) {
        const hint = "`keepIf` dropped that but not this record, which would join another group";
        out.refuse({ code: "RECORD_ORDER", expected: `its ${dropped.get(group)} before it`, hint });
      }
    }
  };
}
