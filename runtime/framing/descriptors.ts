import { viewOf } from "../encodings/latin1.js";
import type { Problem } from "../errors.js";
import type { Input } from "../input.js";
import type { Enclosure, Output } from "../output.js";
import { putBytes } from "../values/raw-bytes.js";
import { joinBytes } from "../writer.js";
import { doubtBlock } from "./descriptor-signs.js";
import type { Frame } from "./framer.js";
import { type BoundedFramer, takeBytes } from "./records.js";
import { segmentsAt } from "./segments.js";

/** The four bytes before a record (RDW) or a block (BDW). z/OS puts the length first, big-endian, counting them. */
export interface Descriptor {
  little: boolean;
  /** Where the two bytes of the length lie. */
  lengthAt: number;
  inclusive: boolean;
}

/** The most bytes of a block whose descriptor is not extended, and so of a segment with a block descriptor. */
const PLAIN_BLOCK = 32_760;

/** The third byte of a record descriptor says which part of a spanned record follows. */
const [WHOLE, FIRST, LAST, MIDDLE] = [0, 1, 2, 3];

/** Only this form has segments and extended blocks. */
function isZos({ little, lengthAt, inclusive }: Descriptor): boolean {
  return !little && lengthAt === 0 && inclusive;
}

/** How many bytes follow the descriptor at `at`; below 0 if it is none. */
export function statedLength(bytes: Uint8Array, at: number, form: Descriptor, kind: "record" | "block"): number {
  const { little, lengthAt, inclusive } = form;
  const first = bytes[at + lengthAt]!;
  const second = bytes[at + lengthAt + 1]!;
  const length = (little ? first + 256 * second : 256 * first + second) - (inclusive ? 4 : 0);
  const isPlain = bytes[at]! + bytes[at + 1]! + bytes[at + 2]! + bytes[at + 3]! === first + second;
  if (kind === "block" && first > 127 && isZos(form)) {
    // Outside z/OS a plain length may have the top bit too. An extended one ends in two zeros at 64 to 256 KB.
    if (!isPlain || (first === 128 && second >= 1 && second <= 4))
      return (((first - 128) << 24) | (second << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!) - 4;
  }
  return isPlain || (kind === "record" && isZos(form) && bytes[at + 2]! <= MIDDLE && bytes[at + 3] === 0) ? length : -1;
}

function segmentCode(bytes: Uint8Array, at: number, form: Descriptor): number {
  return isZos(form) ? bytes[at + 2]! : WHOLE;
}

function shown({ raw }: Input, at: number): string {
  return Array.from(raw.subarray(at, at + 4), (byte) => byte.toString(16).padStart(2, "0")).join(" ");
}

function refuseAt(input: Input, at: number, problem: Problem): never {
  throw input.error(problem, { ...input.place(), offset: input.offsetOf(at) });
}

/** The length of what follows a descriptor. */
function lengthAfter(input: Input, at: number, form: Descriptor, kind: "record" | "block"): number {
  const length = statedLength(input.raw, at, form, kind);
  if (length >= 0) return length;
  const hint = "check `byteOrder`, `lengthAt` and `inclusive` of the framing";
  return refuseAt(input, at, { code: "FRAMING", expected: `a ${kind} descriptor`, found: shown(input, at), hint });
}

function refuseOverrun(input: Input, at: number, left: number): never {
  return refuseAt(input, at, { code: "FRAMING", expected: `a record within the ${left} bytes left of its block` });
}

/** Frames all segments of a spanned record, with the descriptors of the blocks that begin between them. */
function takeSegments(input: Input, limit: number, record: Descriptor, block?: Descriptor): Frame {
  const { raw } = input;
  const spans: [from: number, to: number][] = [];
  let { at, blockLeft: left } = input;
  // The bytes up to `end` are rejected, and reading can go on after them.
  const refuse = (end: number, problem: Problem): never => {
    input.next = end;
    if (block) input.blockLeft = left;
    return input.refuse(problem);
  };
  const lacking = (): Frame => {
    if (!input.final) return "more";
    const hint = "the file ends before its last segment: the record is cut short";
    return refuse(limit, { code: "RECORD_TOO_SHORT", expected: "a whole spanned record", hint });
  };
  for (let code = FIRST; code !== LAST;) {
    if (at + 4 > limit) return lacking();
    if (block && left === 0) {
      left = lengthAfter(input, at, block, "block");
      if ((at += 4) + left > limit) return lacking();
      continue;
    }
    const size = 4 + lengthAfter(input, at, record, "record");
    if (block && size > left) refuseOverrun(input, at, left);
    code = raw[at + 2]!;
    if (spans.length > 0 && code <= FIRST) {
      const hint = "another record starts before its last segment";
      refuse(at, { code: "FRAMING", expected: "a whole spanned record", found: shown(input, at), hint });
    }
    if (at + size > limit) return lacking();
    left -= size;
    if (spans.length === 0 && code !== FIRST) {
      const hint = "this segment goes on with a spanned record whose start is missing";
      refuse(at + size, { code: "FRAMING", expected: "the start of a record", found: shown(input, at), hint });
    }
    spans.push([at + 4, (at += size)]);
  }
  input.start = input.at + 4;
  input.end = input.next = at;
  input.segments = segmentsAt(spans);
  if (block) input.blockLeft = left;
  return "record";
}

export function describedRecords(record: Descriptor): BoundedFramer {
  return (input, limit) => {
    const { at } = input;
    input.segments = undefined;
    if (at + 4 > limit) return takeBytes(input, 0, 4, limit);
    const length = lengthAfter(input, at, record, "record");
    if (segmentCode(input.raw, at, record) !== WHOLE) return takeSegments(input, limit, record);
    const frame = takeBytes(input, 4, length, limit);
    if (frame === "record" && input.line === 1) doubtBlock(input);
    return frame;
  };
}

export function blockedRecords(record: Descriptor, block: Descriptor): BoundedFramer {
  let [askedAt, leftThen] = [-1, 0];
  return (input, limit) => {
    const { at } = input;
    // A record that had to wait is framed again, and must not be taken off its block twice.
    const offset = input.offsetOf(at);
    if (offset === askedAt) input.blockLeft = leftThen;
    askedAt = offset;
    leftThen = input.blockLeft;
    input.segments = undefined;
    if (at + 4 > limit) return takeBytes(input, 0, 4, limit);
    if (input.blockLeft === 0) {
      const length = lengthAfter(input, at, block, "block");
      // The whole block must be there, or a file cut between two records would pass.
      if (takeBytes(input, 4, length, limit) === "more") return "more";
      input.blockLeft = length;
      input.end = input.next = input.start;
      input.lines = 0;
      return "empty";
    }
    const length = lengthAfter(input, at, record, "record");
    if (segmentCode(input.raw, at, record) !== WHOLE) return takeSegments(input, limit, record, block);
    if (4 + length > input.blockLeft) refuseOverrun(input, at, input.blockLeft);
    input.blockLeft -= 4 + length;
    return takeBytes(input, 4, length, limit);
  };
}

function descriptorOf(length: number, { little, lengthAt, inclusive }: Descriptor, code = WHOLE): Uint8Array {
  const bytes = Uint8Array.of(0, 0, code, 0);
  new DataView(bytes.buffer).setUint16(lengthAt, length + (inclusive ? 4 : 0), little);
  return bytes;
}

function blockDescriptorOf(length: number, form: Descriptor, blockSize: number): Uint8Array {
  if (blockSize <= PLAIN_BLOCK) return descriptorOf(length, form);
  const bytes = new Uint8Array(4);
  new DataView(bytes.buffer).setUint32(0, 2 ** 31 + length + 4);
  return bytes;
}

function insert(out: Output, bytes: Uint8Array): void {
  const { start, size } = out;
  out.reach(size + 4);
  out.codes.copyWithin(start + 4, start, size);
  putBytes(out, start, bytes);
}

function prefix(out: Output, record: Descriptor, most: number): void {
  const length = out.size - out.start;
  if (length > most) {
    const hint = isZos(record) ? "`spanned: true` in the framing writes longer records in segments" : undefined;
    out.refuse({ code: "RECORD_TOO_LONG", expected: `at most ${most} bytes, not ${length}`, hint });
  }
  insert(out, descriptorOf(length, record));
}

export function describeRecords(record: Descriptor): Enclosure {
  return { close: (out) => prefix(out, record, 0xffff - (record.inclusive ? 4 : 0)) };
}

/** Gathers described records into blocks of at most `blockSize` bytes. */
export function blockRecords(record: Descriptor, block: Descriptor, blockSize: number): Enclosure {
  let held: Uint8Array = new Uint8Array(0);
  return {
    close: (out) => prefix(out, record, Math.min(blockSize - 8, PLAIN_BLOCK - 4)),
    gather(bytes, final) {
      const all = joinBytes([held, bytes]);
      const view = new DataView(all.buffer);
      const parts: Uint8Array[] = [];
      let start = 0;
      const flush = (end: number): void => {
        parts.push(blockDescriptorOf(end - start, block, blockSize), all.subarray(start, end));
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

/** Writes records in segments where they do not fit. With a `blockSize`, these fill each block before the next. */
export function spanRecords(form: Descriptor, blockSize?: number): Enclosure {
  let segments: Uint8Array[] = [];
  let used = 0;
  return {
    close(out) {
      // Where a record is cut depends on those before it, which may be written later. Till then it has a plain length.
      const length = new Uint8Array(4);
      new DataView(length.buffer).setUint32(0, out.size - out.start);
      insert(out, length);
    },
    gather(bytes, final) {
      const view = viewOf(bytes);
      const parts: Uint8Array[] = [];
      const flush = (): void => {
        if (blockSize && used > 0) parts.push(blockDescriptorOf(used, form, blockSize));
        parts.push(joinBytes(segments));
        [segments, used] = [[], 0];
      };
      for (let at = 0; at < bytes.length;) {
        const start = at + 4;
        const end = start + view.getUint32(at);
        at = start;
        do {
          if (!blockSize || used + 8 >= blockSize) flush();
          const size = Math.min(end - at, (blockSize ?? Infinity) - used - 8, PLAIN_BLOCK - 8);
          const isLast = at + size === end;
          const code = at === start ? (isLast ? WHOLE : FIRST) : isLast ? LAST : MIDDLE;
          segments.push(descriptorOf(size, form, code), bytes.slice(at, (at += size)));
          used += 4 + size;
          // A block holds at most one segment of a record.
          if (!isLast) flush();
        } while (at < end);
      }
      if (final || !blockSize) flush();
      return joinBytes(parts);
    },
  };
}
