import type { Problem } from "../../../../runtime/errors.js";
import type { Row } from "../../../../runtime/row.js";
import type { ColumnShape } from "../../../model/columns/column-types.js";

/** One array of an Arrow batch, without its children. */
export interface ArrowArray {
  length: number;
  nulls: number;
  buffers: ArrayBufferView[];
}

const NO_BYTES = new Uint8Array(0);

/** A copy with room for more. */
export function grown<Items extends Uint8Array | Int32Array | Float64Array>(items: Items, length: number): Items {
  const larger = new (items.constructor as new (length: number) => Items)(length);
  larger.set(items);
  return larger;
}

/** Packs bytes that are 0 or 1. */
export function bitmapOf(flags: Uint8Array, count: number): Uint8Array {
  const bits = new Uint8Array((count + 7) >> 3);
  for (let index = 0; index < count; index++) bits[index >> 3]! |= flags[index]! << (index & 7);
  return bits;
}

/**
 * The values of one field, in Arrow's layout. Each is put at the index of its row, and nothing else is counted, so a
 * record that is rejected halfway needs no undoing: the next one is put in its place.
 */
export abstract class Column {
  readonly shape: ColumnShape;
  /** A byte a row, which is 0 for null. */
  protected present = new Uint8Array(0);

  constructor(shape: ColumnShape) {
    this.shape = shape;
  }

  /** Takes a value as a record would hold it. One that the type cannot hold exactly is a fault of its record. */
  put(index: number, value: unknown, row: Row, at: number): void {
    if (value === null) {
      if (!this.shape.nullable) throw new Error(`the column of ${this.shape.field} cannot be null`);
      return this.clear(index);
    }
    this.present[index] = 1;
    const problem = this.store(index, value as never, row, at);
    if (!problem) return;
    this.clear(index);
    // The record is read to its end, so that the file's totals can still be verified.
    ((row.head ?? row).faults ??= []).push(
      row.error(at, { ...problem, field: this.shape.field, found: String(value) }),
    );
  }

  /** Makes a row null. */
  clear(index: number): void {
    this.present[index] = 0;
    this.blank(index);
  }

  /** Makes room for so many rows. */
  reserve(count: number): void {
    if (count <= this.present.length) return;
    this.present = grown(this.present, 2 * count);
    this.grow(2 * count);
  }

  /** The first rows: this column's array, and then those of its children. They are valid until the next `put`. */
  arrays(count: number): ArrowArray[] {
    let nulls = 0;
    if (this.shape.nullable) for (let index = 0; index < count; index++) nulls += 1 - this.present[index]!;
    const validity = nulls > 0 ? bitmapOf(this.present, count) : NO_BYTES;
    return [{ length: count, nulls, buffers: [validity, ...this.buffers(count)] }];
  }

  /** Gives `take` amounts that add up to those of the first rows, with the path of their field. */
  sum?(count: number, take: (field: string, amount: string) => void): void;

  /** About how many bytes the first rows take. */
  abstract size(count: number): number;
  protected abstract store(index: number, value: never, row: Row, at: number): Problem | undefined;
  protected abstract blank(index: number): void;
  protected abstract grow(capacity: number): void;
  protected abstract buffers(count: number): ArrayBufferView[];
}
