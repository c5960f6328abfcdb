import { arm, data, Embedded, entry, switchOn } from "../../code/nodes.js";
import { block, js, typeOf } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { allFields, type Field, inputNeed } from "../../model/field.js";
import type { Format, Group, RecordType } from "../../model/format.js";
import {
  boundaryOf,
  boundsOf,
  carriedFields,
  headersOf,
  keyCarriers,
  keyedGroups,
  keyFields,
  keylessLeaders,
  membersOf,
} from "../../model/structure/groupings.js";
import { positionsIn } from "../../model/structure/build-structure.js";
import type { Callee, Module } from "../module.js";
import { startOf, taggedGroups } from "../state/structure.js";
import { typeList } from "../types/documents.js";
import { unionType } from "../types/records.js";
import { recordFilter } from "./filters.js";
import { groupStarter, hasPlainBoundary } from "./supplying.js";

// What the runtime is told of the groups that it forms from flat records.

function namesOf(named: readonly { name: string }[]): string[] {
  return [...new Set(named.map(({ name }) => name))];
}

/** The headers that start a group whenever the caller gives one. */
function openersOf(group: Group): RecordType[] {
  const boundary = boundaryOf(group);
  if (boundary) return boundary.isHeader ? boundary.position.records : [];
  return headersOf(group)[0]?.records ?? [];
}

/** The function that tells which records are kept, if any may be dropped. */
function filterOf(module: Module): Code | undefined {
  const keyed = keyedGroups(module.format);
  const carriers = keyed.flatMap(keyCarriers);
  const boundaries = keyed.flatMap((group) => boundaryOf(group)?.position.records ?? openersOf(group));
  const cases = module.format.records
    .filter((record) => carriers.includes(record) && !boundaries.includes(record))
    .flatMap((record) => {
      const filter = recordFilter(module, record);
      return filter ? arm([record.name], block`return ${filter.call()};`) : [];
    });
  if (cases.length === 0) return undefined;
  return js`(out, record) => { ${switchOn(js`record.$type`, [...cases, arm([], block`return true;`)])} }`;
}

function groupingOf(module: Module, group: Group): unknown {
  const { format } = module;
  const members = membersOf(group);
  const carriers = keyCarriers(group);
  const fields = [...keyFields(group), ...carriedFields(group)];
  const carried = namesOf(carriedFields(group));
  const fieldsOf = (key: string): Field[] => fields.filter(({ name }) => name === key);
  const defaults = namesOf(fields).flatMap((key) => {
    // Headers of different types may have different defaults, and then none is the key's.
    const [fallback, ...others] = new Set(fieldsOf(key).map(({ fallback }) => fallback));
    return fallback === undefined || others.length > 0 ? [] : [[key, fallback]];
  });
  const owners = namesOf(fields).flatMap((key) => {
    const isOwn = ({ name, stored, referenced }: Field): boolean => name === key && (stored || referenced);
    const types = carriers.filter((record) => !openersOf(group).includes(record) && record.fields.some(isOwn));
    return types.length > 0 ? [[key, namesOf(types)] as const] : [];
  });
  const headers = headersOf(group).flatMap(({ records }) => records);
  const inside = positionsIn(group);
  const earlier = format.structure!.positions.slice(0, format.structure!.positions.indexOf(inside[0]!));
  const later = format.structure!.positions.filter((each) => !earlier.includes(each) && !inside.includes(each));
  const standsIn = (places: typeof inside, record: RecordType): boolean =>
    places.some(({ records }) => records.includes(record));
  const late = members.filter((record) => standsIn(later, record) && !openersOf(group).includes(record));
  const isFollower = (record: RecordType): boolean =>
    standsIn(later, record) && !standsIn([...earlier, ...inside], record);
  const lists = {
    carried,
    owners,
    spare: carried.filter(
      (key) =>
        owners.some(([name, types]) => name === key && types.some((type) => !namesOf(headers).includes(type))) &&
        fieldsOf(key).every((field) => field.stored && inputNeed(field) !== "required"),
    ),
    numbers: namesOf(fields).filter((key) => fieldsOf(key).every(({ content }) => "style" in content)),
    defaults,
    leaders: namesOf(keylessLeaders(group)),
    bounds: namesOf(boundsOf(group)),
    early: namesOf(members.filter((record) => standsIn(earlier, record))),
    late: namesOf(late),
    followers: late.length > 0 ? namesOf(format.records.filter(isFollower)) : [],
  };
  const { position, isHeader } = boundaryOf(group) ?? {};
  const type = position?.records[0]!.name ?? "";
  const boundary = new Embedded(
    isHeader ? js`(keys) => ({ ...keys, $type: ${type} })` : js`() => ({ $type: ${type} })`,
  );
  const starts = taggedGroups(format).filter((each) => inside.includes(positionsIn(each)[0]!));
  return {
    name: group.key,
    keys: group.groupBy,
    ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)),
    places: [...inside.map(({ id }) => id), ...starts.map(startOf)],
    members: new Embedded(typeList(module, namesOf(members))),
    trailers: namesOf(members.filter((record) => !carriers.includes(record))),
    headers: namesOf(openersOf(group)),
    boundary: hasPlainBoundary(group) ? boundary : undefined,
    gather: group.gather,
  };
}

export function groupingsConstant(module: Module): Code | undefined {
  const groupings = keyedGroups(module.format).map((group) => groupingOf(module, group));
  return groupings.length > 0 ? module.constant("groupings", data(groupings), typeOf`readonly Grouping[]`) : undefined;
}

/** Wraps a function that writes a record, so that groups are formed. `check` looks at its keys first. */
export function groupsWriter(module: Module, write: Code, check: Callee | undefined): Code {
  const begin = groupStarter(module);
  const forming = js`{ placed, ${begin && entry("begin", begin)}, ${check && entry("check", check.name)} }`;
  return js`writingGroups<Output, ${unionType(module, "write")}>(groupings, ${write}, ${filterOf(module) ?? js`undefined`}, ${forming})`;
}

/** The types in a group that `keepIf` may drop, each with its places there. */
export function filteredMembers(group: Group): [string, string[]][] {
  const placesOf = (record: RecordType): string[] =>
    positionsIn(group).flatMap(({ id, records }) => (records.includes(record) ? id : []));
  return membersOf(group).flatMap((record): [string, string[]][] =>
    record.keepIf ? [[record.name, placesOf(record)]] : [],
  );
}

/** The repeating groups whose header `keepIf` may drop. */
export function droppableHeaders({ structure, typed }: Format): { headers: string[]; members: string[] }[] {
  return (structure && typed ? structure.groups : []).flatMap((group) => {
    const { position, isHeader } = boundaryOf(group) ?? {};
    if (!group.repeats || !isHeader || !position!.records.some(({ keepIf }) => keepIf)) return [];
    // A type that also has a place outside the group may be meant for that one.
    const outside = structure!.positions.filter((each) => !positionsIn(group).includes(each));
    const members = membersOf(group).filter((record) => !outside.some(({ records }) => records.includes(record)));
    return { headers: namesOf(position!.records), members: namesOf(members) };
  });
}

/** For `serializeFiles`: the check of records outside the group. It is told which repeat and hold numbers. */
export function outsideCheck(group: Group, { structure }: Format): Code {
  const inside = positionsIn(group);
  const outside = structure!.positions.filter((position) => !inside.includes(position));
  const holdsNumber = (field: Field): boolean => "style" in field.content && !(field.equals ?? field.identifies);
  const repeating = outside.flatMap(({ repeats, records }) => (repeats ? records : []));
  const counted = namesOf(repeating.filter(({ fields }) => allFields(fields).some(holdsNumber)));
  const types = namesOf(outside.flatMap(({ records }) => records));
  return js`outsideCheck(options, ${data(types)}, ${counted.length > 0 ? data(counted) : undefined})`;
}
