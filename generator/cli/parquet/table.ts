import type { RecordSource, Row } from "../../../runtime/index.js";
import type { ColumnShape } from "../../model/columns/column-types.js";
import type { GroupColumn, TableShape } from "../../model/columns/tables.js";
import { BooleanColumn, DoubleColumn } from "./columns/booleans-and-doubles.js";
import type { Column } from "./columns/column.js";
import { DateColumn, TimeColumn } from "./columns/moments.js";
import { ListColumn, StructColumn } from "./columns/nested.js";
import { NumberColumn } from "./columns/numbers.js";
import { TextColumn } from "./columns/texts.js";

function columnFor(shape: ColumnShape): Column {
  switch (shape.kind) {
    case "text":
    case "bytes":
    case "numeral":
      return new TextColumn(shape);
    case "integer":
    case "decimal":
      return new NumberColumn(shape);
    case "boolean":
      return new BooleanColumn(shape);
    case "double":
      return new DoubleColumn(shape);
    case "date":
      return new DateColumn(shape);
    case "time":
    case "timestamp":
      return new TimeColumn(shape);
    case "struct":
      return new StructColumn(shape, shape.columns.map(columnFor));
    case "list":
      return new ListColumn(shape, columnFor(shape.element));
  }
}

function offsetColumn(name: string, nullable: boolean): NumberColumn {
  return new NumberColumn({ kind: "integer", bits: 64, name, field: name, nullable });
}

/** What the tables of a format share: the file being read, and the offset of each group that has had a row. */
export interface Whereabouts {
  file: string;
  groups: (number | undefined)[];
}

/** The rows of one record type that wait to be encoded. Generated code fills `columns` at the index `rows`. */
export class Table {
  readonly name: string;
  readonly columns: readonly Column[];
  /** As they are written: those that say where a row is from, and then the fields. */
  readonly allColumns: readonly Column[];
  rows = 0;
  /** The place in the structure of the record being read, if its type has places in different groups. */
  place = "";
  private capacity = 0;
  private readonly whereabouts: Whereabouts;
  private readonly files: TextColumn | undefined;
  private readonly offsets: NumberColumn | undefined;
  private readonly groups: readonly (GroupColumn & { column: NumberColumn })[];

  constructor({ name, file, offset, groups, columns }: TableShape, whereabouts: Whereabouts, namesFiles: boolean) {
    this.name = name;
    this.whereabouts = whereabouts;
    this.columns = columns.map(columnFor);
    this.files = namesFiles ? new TextColumn({ kind: "text", name: file, field: file, nullable: false }) : undefined;
    this.offsets = offset === undefined ? undefined : offsetColumn(offset, false);
    this.groups = groups.map(({ name, group, places }) => ({
      name,
      group,
      places,
      column: offsetColumn(name, !!places),
    }));
    const origins = [this.files ?? [], this.offsets ?? [], ...this.groups.map(({ column }) => column)].flat();
    this.allColumns = [...origins, ...this.columns];
    this.makeRoom();
  }

  /** Begins a group. Its next row, in whichever table, gives the group its offset. */
  begin(group: number): void {
    this.whereabouts.groups[group] = undefined;
  }

  /** Counts the row that has just been filled. */
  accept(source: RecordSource): void {
    const { rows, whereabouts, offsets } = this;
    // The name is well formed, so no row is needed to report it at.
    this.files?.put(rows, whereabouts.file, undefined as unknown as Row, 0);
    if (offsets) {
      const { offset } = source.place();
      offsets.putUnits(rows, offset, Infinity);
      for (const { group, places, column } of this.groups) {
        if (places && !places.includes(this.place)) column.clear(rows);
        else column.putUnits(rows, (whereabouts.groups[group] ??= offset), Infinity);
      }
    }
    if (++this.rows === this.capacity) this.makeRoom();
  }

  private makeRoom(): void {
    this.capacity = 2 * this.capacity + 16;
    for (const column of this.allColumns) column.reserve(this.capacity);
  }

  /** About how many bytes the rows take. */
  get size(): number {
    return this.allColumns.reduce((size, column) => size + column.size(this.rows), 0);
  }
}
