import type { ColumnShape } from "../../../model/columns/column-types.js";
import { Column, grown } from "./column.js";

/** Signed integers of one, two or four 32-bit words, the lowest first. Words spare the usual value a bigint. */
export abstract class WordColumn extends Column {
  protected words = new Int32Array(0);
  private readonly width: 1 | 2 | 4;

  constructor(shape: ColumnShape, width: 1 | 2 | 4) {
    super(shape);
    this.width = width;
  }

  protected setSmall(index: number, value: number): void {
    const { words, width } = this;
    const at = index * width;
    words[at] = value;
    if (width === 1) return;
    const high = (words[at + 1] = (value | 0) === value ? value >> 31 : Math.floor(value / 2 ** 32));
    if (width === 4) words[at + 2] = words[at + 3] = high >> 31;
  }

  protected setLarge(index: number, value: bigint): void {
    for (let word = 0, rest = value; word < this.width; word++, rest >>= 32n)
      this.words[index * this.width + word] = Number(BigInt.asIntN(32, rest));
  }

  /** The sum of the first rows, word by word, which doubles hold exactly for a million rows at a time. */
  protected total(count: number): bigint {
    const { words, width } = this;
    let total = 0n;
    for (let first = 0; first < count; first += 1e6)
      for (let word = 0; word < width; word++) {
        let sum = 0;
        for (let index = first; index < Math.min(count, first + 1e6); index++)
          sum += word === width - 1 ? words[index * width + word]! : words[index * width + word]! >>> 0;
        total += BigInt(sum) << BigInt(32 * word);
      }
    return total;
  }

  size(count: number): number {
    return 4 * this.width * count;
  }

  protected blank(index: number): void {
    this.setSmall(index, 0);
  }

  protected grow(capacity: number): void {
    this.words = grown(this.words, capacity * this.width);
  }

  protected buffers(count: number): ArrayBufferView[] {
    return [this.words.subarray(0, count * this.width)];
  }
}
