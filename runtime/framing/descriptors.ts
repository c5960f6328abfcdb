import type { Input } from "../input.js";
import type { Enclosure, Output } from "../output.js";
import { putBytes } from "../values/raw-bytes.js";
import { joinBytes } from "../writer.js";
import { doubtBlock } from "./descriptor-signs.js";
import { type BoundedFramer, takeBytes } from "./records.js";

/** The four bytes before a record (RDW) or a block (BDW). z/OS puts the length first, big-endian, counting them. */
export interface Descriptor {
  little: boolean;
  /** Where the two bytes of the length lie. */
  lengthAt: number;
  inclusive: boolean;
}

/** The length of what follows a descriptor. */
function lengthAfter(input: Input, { little, lengthAt, inclusive }: Descriptor, name: string): number {
  const { raw, at } = input;
  const first = raw[at + lengthAt]!;
  const second = raw[at + lengthAt + 1]!;
  const length = (little ? first + 256 * second : 256 * first + second) - (inclusive ? 4 : 0);
  if (length >= 0 && raw[at]! + raw[at + 1]! + raw[at + 2]! + raw[at + 3]! === first + second) return length;
  const found = Array.from(raw.subarray(at, at + 4), (byte) => byte.toString(16).padStart(2, "0")).join(" ");
  const hint = "check `byteOrder`, `lengthAt` and `inclusive` of the framing; spanned records are not supported";
  return input.refuse({ code: "FRAMING", expected: `a ${name} descriptor`, found, hint });
}

export function describedRecords(record: Descriptor): BoundedFramer {
  return (input, limit) => {
    if (input.at + 4 > limit) return takeBytes(input, 0, 4, limit);
    const frame = takeBytes(input, 4, lengthAfter(input, record, "record"), limit);
    if (frame === "record" && input.line === 1) doubtBlock(input);
    return frame;
  };
}

export function blockedRecords(record: Descriptor, block: Descriptor): BoundedFramer {
  let left = 0;
  return (input, limit) => {
    if (input.at + 4 > limit) return takeBytes(input, 0, 4, limit);
    if (left === 0) {
      const length = lengthAfter(input, block, "block");
      // The whole block must be there, or a file cut between two records would pass.
      if (takeBytes(input, 4, length, limit) === "more") return "more";
      left = length;
      input.end = input.next = input.start;
      input.lines = 0;
      return "empty";
    }
    const length = lengthAfter(input, record, "record");
    if (4 + length > left)
      input.refuse({ code: "FRAMING", expected: `a record within the ${left} bytes left of its block` });
    left -= 4 + length;
    return takeBytes(input, 4, length, limit);
  };
}

function descriptorOf(length: number, { little, lengthAt, inclusive }: Descriptor): Uint8Array {
  const bytes = new Uint8Array(4);
  new DataView(bytes.buffer).setUint16(lengthAt, length + (inclusive ? 4 : 0), little);
  return bytes;
}

function prefix(out: Output, record: Descriptor, most: number): void {
  const { start, size } = out;
  if (size - start > most)
    out.refuse({ code: "RECORD_TOO_LONG", expected: `at most ${most} bytes, not ${size - start}` });
  out.reach(size + 4);
  out.codes.copyWithin(start + 4, start, size);
  putBytes(out, start, descriptorOf(size - start, record));
}

export function describeRecords(record: Descriptor): Enclosure {
  return { close: (out) => prefix(out, record, 0xffff - (record.inclusive ? 4 : 0)) };
}

/** Gathers described records into blocks of at most `blockSize` bytes. */
export function blockRecords(record: Descriptor, block: Descriptor, blockSize: number): Enclosure {
  let held: Uint8Array = new Uint8Array(0);
  return {
    close: (out) => prefix(out, record, blockSize - 8),
    gather(bytes, final) {
      const all = joinBytes([held, bytes]);
      const view = new DataView(all.buffer);
      const parts: Uint8Array[] = [];
      let start = 0;
      const flush = (end: number): void => {
        parts.push(descriptorOf(end - start, block), all.subarray(start, end));
        start = end;
      };
      for (let at = 0, size; at < all.length; at += size) {
        size = view.getUint16(at + record.lengthAt, record.little) + (record.inclusive ? 0 : 4);
        if (4 + at + size - start > blockSize) flush(at);
      }
      if (final && start < all.length) flush(all.length);
      held = all.slice(start);
      return joinBytes(parts);
    },
  };
}
