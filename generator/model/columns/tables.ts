import type { Field } from "../field.js";
import type { Format, Group, Position, RecordType } from "../format.js";
import { groupsAround } from "../structure/build-structure.js";
import { positionsOf } from "../structure/scopes.js";
import { type ColumnShape, columnShape } from "./column-types.js";

/** A column that says where the group around a record begins. */
export interface GroupColumn {
  name: string;
  /** Its index in `positionedGroups`. */
  group: number;
  /** The places of the record that lie in the group, if it has others too. */
  places?: string[] | undefined;
}

/** The table of one record type. Plain data, which a module's column build exports. */
export interface TableShape {
  name: string;
  /** The names of the columns for a row's input file and, if it needs one, its place there. */
  file: string;
  offset?: string | undefined;
  groups: GroupColumn[];
  columns: ColumnShape[];
}

/** The groups whose rows say where they begin. One table has its rows in order, and needs none. */
export function positionedGroups({ structure, records }: Format): Group[] {
  return structure && records.length > 1 ? structure.groups.filter((group) => group !== structure.root) : [];
}

export function isInside(position: Position, group: Group): boolean {
  return groupsAround(position).includes(group);
}

/** A table for each record type, with the fields that `fieldsOf` gives. */
export function tableShapes(format: Format, fieldsOf: (record: RecordType) => Field[]): TableShape[] {
  // SQL does not tell capitals from small letters.
  const taken = new Set(format.records.flatMap(({ fields }) => fields.map(({ name }) => name.toLowerCase())));
  const free = (words: string): string => {
    const name = `_${words}`;
    if (taken.has(name.toLowerCase())) return free(name);
    taken.add(name.toLowerCase());
    return name;
  };
  const [file, offset] = [free("file"), free("offset")];
  const groups = positionedGroups(format).map((group) => ({ group, name: free(`${group.key}_offset`) }));
  return format.records.map((record) => {
    const positions = positionsOf(format, [record]);
    const columns = fieldsOf(record).map(columnShape);
    return {
      name: record.name,
      file,
      offset: format.records.length > 1 || columns.length === 0 ? offset : undefined,
      groups: groups.flatMap(({ group, name }, index) => {
        const places = positions.filter((position) => isInside(position, group)).map(({ id }) => id);
        return places.length > 0
          ? { name, group: index, places: places.length < positions.length ? places : undefined }
          : [];
      }),
      columns,
    };
  });
}
