import type { Row } from "../../../../runtime/row.js";
import type { ColumnShape } from "../../../model/columns/column-types.js";
import { type ArrowArray, Column, grown } from "./column.js";

export class StructColumn extends Column {
  readonly columns: readonly Column[];

  constructor(shape: ColumnShape, columns: readonly Column[]) {
    super(shape);
    this.columns = columns;
  }

  /** Says that the group is there, once its members have been put one by one. */
  keep(index: number): void {
    this.present[index] = 1;
  }

  protected store(index: number, group: Record<string, unknown>, row: Row, at: number): undefined {
    for (const column of this.columns) column.put(index, group[column.shape.name], row, at);
  }

  override arrays(count: number): ArrowArray[] {
    return [...super.arrays(count), ...this.columns.flatMap((column) => column.arrays(count))];
  }

  override sum(count: number, take: (field: string, amount: string) => void): void {
    for (const column of this.columns) column.sum?.(count, take);
  }

  size(count: number): number {
    return this.columns.reduce((size, column) => size + column.size(count), 0);
  }

  protected blank(index: number): void {
    for (const column of this.columns) column.clear(index);
  }

  protected grow(capacity: number): void {
    for (const column of this.columns) column.reserve(capacity);
  }

  protected buffers(): ArrayBufferView[] {
    return [];
  }
}

export class ListColumn extends Column {
  readonly elements: Column;
  /** The elements so far of the list that is being filled, which generated code asks as it would an array. */
  length = 0;
  private index = 0;
  private ends = new Int32Array(1);

  constructor(shape: ColumnShape, elements: Column) {
    super(shape);
    this.elements = elements;
  }

  /** Begins a row's list, whose elements are then put one by one. */
  open(index: number): this {
    this.present[(this.index = index)] = 1;
    this.length = 0;
    this.blank(index);
    return this;
  }

  /** The index for the next element. */
  next(): number {
    const index = this.ends[this.index + 1]!;
    this.elements.reserve(index + 1);
    return index;
  }

  /** Counts that element, once it has been put. */
  advance(): void {
    this.ends[this.index + 1] = this.ends[this.index]! + ++this.length;
  }

  protected store(index: number, items: readonly unknown[], row: Row, at: number): undefined {
    const start = this.ends[index]!;
    this.elements.reserve((this.ends[index + 1] = start + items.length));
    for (let item = 0; item < items.length; item++) this.elements.put(start + item, items[item], row, at);
  }

  override arrays(count: number): ArrowArray[] {
    return [...super.arrays(count), ...this.elements.arrays(this.ends[count]!)];
  }

  override sum(count: number, take: (field: string, amount: string) => void): void {
    this.elements.sum?.(this.ends[count]!, take);
  }

  size(count: number): number {
    return 4 * count + this.elements.size(this.ends[count]!);
  }

  protected blank(index: number): void {
    this.ends[index + 1] = this.ends[index]!;
  }

  protected grow(capacity: number): void {
    this.ends = grown(this.ends, capacity + 1);
  }

  protected buffers(count: number): ArrayBufferView[] {
    return [this.ends.subarray(0, count + 1)];
  }
}
