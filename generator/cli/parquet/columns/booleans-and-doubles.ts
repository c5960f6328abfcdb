import { bitmapOf, Column, grown } from "./column.js";

export class BooleanColumn extends Column {
  private flags = new Uint8Array(0);

  /** A group without values is true by being there. */
  protected store(index: number, value: boolean | object): undefined {
    this.flags[index] = value ? 1 : 0;
  }

  size(count: number): number {
    return count;
  }

  protected blank(index: number): void {
    this.flags[index] = 0;
  }

  protected grow(capacity: number): void {
    this.flags = grown(this.flags, capacity);
  }

  protected buffers(count: number): ArrayBufferView[] {
    return [bitmapOf(this.flags, count)];
  }
}

export class DoubleColumn extends Column {
  private values = new Float64Array(0);

  protected store(index: number, value: number): undefined {
    this.values[index] = value;
  }

  size(count: number): number {
    return 8 * count;
  }

  protected blank(index: number): void {
    this.values[index] = 0;
  }

  protected grow(capacity: number): void {
    this.values = grown(this.values, capacity);
  }

  protected buffers(count: number): ArrayBufferView[] {
    return [this.values.subarray(0, count)];
  }
}
