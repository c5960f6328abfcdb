import type { Problem } from "../../../../runtime/errors.js";
import type { Row } from "../../../../runtime/row.js";
import { Column, grown } from "./column.js";
import { decimalText } from "./numbers.js";

const BLANKS = 0x20202020;

/** Values of any length, end to end: text in UTF-8, bytes, or a number that is too long for a DECIMAL. */
export class TextColumn extends Column {
  private ends = new Int32Array(1);
  private bytes = Buffer.alloc(0);
  private view = new DataView(this.bytes.buffer, 0, 0);

  private makeRoom(size: number): void {
    const bytes = Buffer.alloc(2 * size);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /**
   * Copies a span without its trailing blanks, and returns whether it was printable ASCII. If not, the caller must
   * `put` the decoded text. In an encoding with shifts, such bytes may be halves of other characters.
   */
  copyText(index: number, row: Row, from: number, to: number): boolean {
    const source = row.view;
    if ((row.slice !== undefined && row.slice !== row.decodeSpan) || to > row.end) return false;
    if (row.encoding.shifts) return false;
    const start = this.ends[index]!;
    if (start + to - from > this.bytes.length) this.makeRoom(start + to - from);
    const { view } = this;
    const shift = start - from;
    let end = from;
    let strange = 0;
    let at = from;
    for (; at + 4 <= to; at += 4) {
      const word = source.getInt32(at, true);
      view.setInt32(at + shift, word, true);
      strange |= (word - BLANKS) | word;
      if (word !== BLANKS) end = at + 4 - (Math.clz32(word ^ BLANKS) >> 3);
    }
    for (; at < to; at++) {
      const code = source.getUint8(at);
      view.setUint8(at + shift, code);
      strange |= (code - 32) | code;
      if (code !== 32) end = at + 1;
    }
    this.present[index] = 1;
    this.ends[index + 1] = end + shift;
    return (strange & 0x80808080) === 0;
  }

  protected store(index: number, value: string | number | bigint): Problem | undefined {
    const { shape } = this;
    const text = shape.kind === "numeral" ? decimalText(value, shape.scale) : (value as string);
    const start = this.ends[index]!;
    if (start + 3 * text.length > this.bytes.length) this.makeRoom(start + 3 * text.length);
    const { bytes } = this;
    if (shape.kind === "bytes") {
      const size = bytes.write(text, start, "hex");
      this.ends[index + 1] = start + size;
      return 2 * size === text.length ? undefined : { code: "INVALID_TEXT", expected: "bytes in hexadecimal" };
    }
    // A call out of JavaScript costs more than a loop over a short text.
    let size = 0;
    for (let code; size < text.length && (code = text.charCodeAt(size)) < 128; size++) bytes[start + size] = code;
    if (size < text.length) {
      if (/\p{Surrogate}/u.test(text)) return { code: "ENCODING", expected: "whole characters, for UTF-8 in Parquet" };
      size = bytes.write(text, start);
    }
    this.ends[index + 1] = start + size;
    return undefined;
  }

  override sum(count: number, take: (field: string, amount: string) => void): void {
    if (this.shape.kind !== "numeral") return;
    for (let index = 0; index < count; index++)
      if (this.present[index])
        take(this.shape.field, this.bytes.toString("latin1", this.ends[index], this.ends[index + 1]));
  }

  size(count: number): number {
    return 4 * count + this.ends[count]!;
  }

  protected blank(index: number): void {
    this.ends[index + 1] = this.ends[index]!;
  }

  protected grow(capacity: number): void {
    this.ends = grown(this.ends, capacity + 1);
  }

  protected buffers(count: number): ArrayBufferView[] {
    return [this.ends.subarray(0, count + 1), this.bytes.subarray(0, this.ends[count])];
  }
}
