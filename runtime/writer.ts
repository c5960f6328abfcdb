import type { Blocking } from "./framing/blocking.js";
import type { Medium } from "./input.js";
import type { WriteOptions } from "./options.js";
import { type Enclosure, Output, type WrittenBytes } from "./output.js";
import { isObject } from "./rules/given-keys.js";

export interface Writing<Value> extends Medium {
  enclosure: Enclosure;
  /** Runs before the first record. */
  begin?(out: Output): void;
  write(out: Output, record: Value): void;
  /** Runs after the last record. */
  finish?(out: Output): void;
}

const CHUNK_BYTES = 1 << 16;
const SAMPLE_RECORDS = 100;

/** Drives a generated record writer, gathering its bytes into chunks. */
export class Writer<Value> {
  readonly out: Output;
  private readonly writing: Writing<Value>;

  constructor(options: WriteOptions, writing: Writing<Value>) {
    this.writing = writing;
    this.out = new Output(writing, writing.enclosure, options);
    writing.begin?.(this.out);
  }

  write(record: Value): void {
    const { out } = this;
    out.line++;
    out.input = record;
    // A caller who gives promises or arrays does so for every record, so only the first gets the slower test.
    if (typeof record !== "object" || record === null || (out.line === 1 && !isObject(record)))
      return out.fail("WRONG_TYPE", "", record, "a record");
    this.writing.write(out, record);
  }

  /** Writes a record, and returns a chunk if one is full. */
  push(record: Value): WrittenBytes | undefined {
    const { out } = this;
    this.write(record);
    return out.size + out.inGaps >= CHUNK_BYTES && out.ready >= CHUNK_BYTES ? out.take(false) : undefined;
  }

  end(): WrittenBytes {
    this.out.isEnding = true;
    this.writing.finish?.(this.out);
    return this.out.take(true);
  }
}

/** Records to write. An array is named apart, so that the type checker tells what is wrong with its element. */
export type RecordList<Value> = readonly Value[] | Iterable<Value>;

export function writeAll<Value>(writer: Writer<Value>, records: Iterable<Value>): WrittenBytes {
  const { out } = writer;
  let count = 0;
  for (const record of records) {
    writer.write(record);
    if (++count !== SAMPLE_RECORDS || !Array.isArray(records)) continue;
    // Records of one length fill a buffer of this size exactly, which is then handed out without a copy.
    const expected = Math.ceil((out.size * records.length) / SAMPLE_RECORDS);
    if (expected > out.codes.length && expected < 1 << 30) out.reserve(expected);
  }
  return writer.end();
}

/** Has the records written that are due, one at a time, for as long as that moves the structure on. */
export function writeAllDue<State extends { after: string }>(
  out: Output,
  state: State,
  next: (out: Output, state: State) => void,
): void {
  for (let before; before !== state.after; next(out, state)) before = state.after;
}

/** Refuses a record, or the end of the file, that cannot come yet. `obstacle` says why what is due was not made. */
export function refuseUnmade(
  out: Output,
  expected: string,
  code: "RECORD_ORDER" | "MISSING_RECORD",
  obstacle = "it cannot be made from the spec alone",
): never {
  return out.refuse({ code, expected, hint: obstacle });
}

/** Refuses the current record if reading would pass over it as the filler of a block. */
export function refuseFiller(out: Output, { length, filler }: Blocking): void {
  const { codes, start, size } = out;
  const fill = filler.charCodeAt(0);
  if (size - start < length) return;
  for (let at = start; at < size; at++) if (codes[at] !== fill && (at < start + length || codes[at] !== 32)) return;
  out.refuse({ code: "INVALID_TEXT", expected: "a record that differs from the filler of a block" });
}

export function joinBytes(chunks: readonly Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}

/** Records to write. An asynchronous source may also give arrays of them, which saves a promise for each. */
export type RecordStream<Value> = RecordList<Value> | AsyncIterable<Value | readonly Value[]>;

export async function* writeChunks<Value>(
  writer: Writer<Value>,
  records: RecordStream<Value>,
): AsyncGenerator<WrittenBytes, void> {
  const isAsync = Symbol.asyncIterator in records;
  for await (const item of isAsync ? records : [records]) {
    for (const record of (isAsync && !Array.isArray(item) ? [item] : item) as Iterable<Value>) {
      const chunk = writer.push(record);
      if (chunk?.length) yield chunk;
    }
  }
  const last = writer.end();
  if (last.length > 0) yield last;
}

/** Copies arrays and plain objects. `structuredClone` is not in every type library, and refuses functions. */
export function deepCopy<Value>(value: Value): Value {
  if (Array.isArray(value)) return value.map(deepCopy) as Value;
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, deepCopy(item)])) as Value;
}
