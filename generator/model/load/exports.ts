import type { Format, Group, Position, RecordType } from "../format.js";
import { groupsAround, positionsIn } from "../structure/build-structure.js";
import { needsNoInput } from "../structure/groupings.js";
import { positionsOf } from "../structure/scopes.js";
import type { Entity, Export } from "./loading.js";
import { repeatingGroupsAround } from "./owners.js";

/** A table that several record types load is exported as the first of them, and as each that has an `exportIf`. */
function isExported(entity: Entity, entities: readonly Entity[], { records }: Format): boolean {
  const sharers = entities.filter(({ table }) => table === entity.table).map(({ record }) => record);
  return entity.exportIf !== undefined || records.find((record) => sharers.includes(record)) === entity.record;
}

/** The group in each turn of which an owner stands once. */
function turnOf(format: Format, owner: RecordType): Group | undefined {
  const [position] = positionsOf(format, [owner]);
  return position && !position.repeats ? repeatingGroupsAround(position)[0] : undefined;
}

/** A record's position and the groups around it that lie inside `group`. Undefined unless it has just one position. */
function partsWithin(format: Format, record: RecordType, group: Group | undefined): (Position | Group)[] | undefined {
  const [position, ...others] = positionsOf(format, [record]);
  if (!position || others.length > 0) return undefined;
  const parts = [position, ...groupsAround(position)];
  return group ? parts.slice(0, Math.max(parts.indexOf(group), 0)) : parts;
}

/** The repeating group around a record that also holds a stored header or trailer, unless the record opens it. */
function decidingGroup(format: Format, record: RecordType, stored: readonly RecordType[]): Group | undefined {
  return positionsOf(format, [record]).flatMap((position) =>
    repeatingGroupsAround(position).filter(
      ({ parts }) =>
        (parts[0] !== position || position.repeats) &&
        parts.some(
          (part) =>
            part !== position &&
            part.kind === "position" &&
            !part.repeats &&
            part.records.some((each) => stored.includes(each)),
        ),
    ),
  )[0];
}

/** Numbers the outermost parts of the structure. Those over which one record type is spread get the same number. */
function sectionOf(format: Format, record: RecordType): number {
  const parts = format.structure?.root.parts ?? [];
  const typesIn = (some: typeof parts): RecordType[] => some.flatMap(positionsIn).flatMap(({ records }) => records);
  let at = Math.max(
    parts.findIndex((part) => typesIn([part]).includes(record)),
    0,
  );
  while (typesIn(parts.slice(0, at)).some((each) => typesIn(parts.slice(at)).includes(each))) at--;
  return at;
}

/** The order of an exported file: children follow their owners, unless the structure keeps them apart. */
export function exportsOf(format: Format, entities: readonly Entity[]): Export[] {
  const { structure } = format;
  const exported = entities.filter((entity) => entity.record && isExported(entity, entities, format));
  const records = structure ? [...new Set(structure.positions.flatMap((each) => each.records))] : format.records;

  const parentOf = ({ ownership, record }: Entity): Entity | undefined => {
    const owner = ownership?.owner;
    if (!owner || owner.origin || !exported.includes(owner)) return undefined;
    const turn = turnOf(format, owner.record!);
    const isInside = positionsOf(format, [record!]).some((position) => groupsAround(position).includes(turn!));
    return !structure || isInside ? owner : undefined;
  };
  const under = (parent: Entity | undefined, depth: number): Export[] =>
    records.flatMap((record): Export[] => {
      const entity = exported.find((each) => each.record === record);
      if (!entity) {
        // With a structure, the serializer makes such records by itself.
        const isLoaded = record.spec.load === false || entities.some((each) => each.record === record);
        const isComputed = !parent && !structure && !isLoaded && needsNoInput(record);
        return isComputed ? [{ record, entity, depth, single: false, required: false, children: [] }] : [];
      }
      if (parentOf(entity) !== parent) return [];
      const parts = partsWithin(format, record, parent && turnOf(format, parent.record!));
      const isNeeded = parts?.every((part) => !part.optional && (part.kind === "group" || part.records.length === 1));
      const single = parts?.every(({ repeats }) => !repeats) ?? false;
      // A head without a key is made anew by each load, and its records with keys move on to the new one.
      const required = parent?.table.key.length === 0 && isNeeded === true && !single;
      if (entity.origin)
        return [{ record, entity, depth, single, required, children: [], section: sectionOf(format, record) }];
      const group = decidingGroup(
        format,
        record,
        exported.map((each) => each.record!),
      );
      const lostIn = group === (parent && turnOf(format, parent.record!)) ? undefined : group?.key;
      return [{ record, entity, depth, single, required, children: under(entity, depth + 1), lostIn }];
    });
  return under(undefined, 0);
}
