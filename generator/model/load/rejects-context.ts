import { allNodes } from "../../expression/tree.js";
import { allFields, columnOf, type Field } from "../field.js";
import type { Format, RecordType, Rule } from "../format.js";
import type { Entity } from "./loading.js";

// Which record types cannot be read from a rejects file, which lacks the records that stood around them.

function looksBack(rule: Rule | undefined): boolean {
  return rule !== undefined && allNodes(rule.expression).some(({ op }) => op === "slot");
}

/** Whether reading a record needs values of earlier ones. Checks do not count: a rejects file is spared those. */
export function takesFromOthers(record: RecordType): boolean {
  const ofFields = allFields(record.fields).flatMap(({ when, value, read, places, repeat }) => [
    when,
    value,
    read,
    places,
    repeat?.count,
  ]);
  return [record.when, record.keepIf, ...ofFields].some(looksBack);
}

/** Whether no identifier tells two types apart. */
function areAlike(one: RecordType, other: RecordType): boolean {
  const isShared = (field: Field, { identifiers }: RecordType): boolean =>
    identifiers.some(
      ({ start, identifies }) =>
        columnOf(start) === columnOf(field.start) && identifies!.some((text) => field.identifies!.includes(text)),
    );
  return (
    one.identifiers.every((field) => isShared(field, other)) && other.identifiers.every((field) => isShared(field, one))
  );
}

/** The types that only the records before them tell from another type. */
export function toldByPlace({ layout, records, structure }: Format, entities: readonly Entity[]): RecordType[] {
  if (layout.kind === "xml") return [];
  const read = records.filter(({ spec }) => !spec.writeOnly);
  // An owner that goes by position is copied into the rejects file, and so still tells the type of what follows.
  const ownerOf = (record: RecordType): RecordType | undefined => {
    const ownership = entities.find((entity) => entity.record === record)?.ownership;
    return ownership?.by ? undefined : ownership?.owner.record;
  };
  const isInDoubt = (one: RecordType, other: RecordType): boolean => {
    if (one.when ?? other.when) return looksBack(one.when) || looksBack(other.when);
    const [mine, theirs] = [ownerOf(one), ownerOf(other)];
    return structure !== undefined && (!mine || !theirs || mine === theirs || mine === other || theirs === one);
  };
  return read.filter((one) => read.some((other) => other !== one && areAlike(one, other) && isInDoubt(one, other)));
}
