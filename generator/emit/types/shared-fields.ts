import type { Property, Type } from "../../code/tree.js";
import type { Field } from "../../model/field.js";
import type { RecordType } from "../../model/format.js";
import type { Module } from "../module.js";

// Declares what several record types have in common once, as interfaces that they extend.

export interface Members {
  record: RecordType;
  members: [Field, Property][];
}

/** An interface of its own must save so many properties. */
const LEAST_SAVING = 3;

/** What to call some fields: by the field set that they share, the kind of their records, or the first field. */
function wordsFor(fields: Field[], records: RecordType[]): string[] {
  const [first, ...others] = fields.map(({ place }) => place.wording?.fieldSets ?? []);
  const set = first!.findLast((name) => others.every((sets) => sets.includes(name)));
  const kind = records[0]!.kinds.findLast((name) => records.every(({ kinds }) => kinds.includes(name)));
  const [{ name }, { name: owner }] = [fields[0]!, records[0]!];
  return (fields.length > 1 ? [set, kind, name] : [name, set])
    .concat(`${owner} ${set ?? name}`)
    .flatMap((words) => (words ? `${words} part` : []));
}

/** For each record type: the interfaces that it extends, and the properties that are left to it. */
export function sharedFields(module: Module, all: readonly Members[]): { bases: Type[]; own: Property[] }[] {
  const users = new Map<string, number[]>();
  const identity = (property: Property): string => JSON.stringify(property);
  all.forEach(({ members }, at) => {
    for (const [, property] of members) users.set(identity(property), [...(users.get(identity(property)) ?? []), at]);
  });
  const bases = new Map<string, Type>();
  return all.map(({ members }) => {
    const parts = new Map<string, Members["members"]>();
    for (const member of members) {
      const owners = users.get(identity(member[1]))!.join();
      (parts.get(owners) ?? parts.set(owners, []).get(owners)!).push(member);
    }
    const shared = [...parts].filter(([owners, part]) => (owners.split(",").length - 1) * part.length >= LEAST_SAVING);
    for (const [owners, part] of shared.filter(([owners]) => !bases.has(owners))) {
      const records = owners.split(",").map((at) => all[Number(at)]!.record);
      const name = module.names.fresh(
        wordsFor(
          part.map(([field]) => field),
          records,
        ),
        "pascal",
      );
      bases.set(
        owners,
        module.declareType({ kind: "interface", name, properties: part.map(([, property]) => property) }),
      );
    }
    const own = members.filter((member) => !shared.some(([, part]) => part.includes(member)));
    return { bases: shared.map(([owners]) => bases.get(owners)!), own: own.map(([, property]) => property) };
  });
}
