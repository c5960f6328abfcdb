import { amended } from "./amended.js";
import { fileBytes, utf8 } from "./encodings/encoding.js";
import { FlatFileError } from "./errors.js";
import type { Framer } from "./framing/framer.js";
import { takeLinesUpTo } from "./framing/lines.js";
import { Input, type Medium } from "./input.js";
import type { ReadOptions } from "./options.js";
import { Row } from "./row.js";

/** The synchronous core of reading. */
export interface Parser<Value> {
  /**
   * Takes the next chunk and returns the records that it completes. If a fault follows good records in one chunk,
   * they are returned first and the next call throws.
   */
  push(chunk: Uint8Array | string): Value[];
  /** Ends the file and returns its last records. */
  end(): Value[];
  /** Set while a record waits for a function that returned a promise. Once it settles, push an empty chunk. */
  readonly waiting?: Promise<unknown> | undefined;
}

export interface Reading<Value> extends Medium {
  framer: Framer;
  /** Makes the row and its input, for a layout that has its own. `isDecoded` says that the chunks are strings. */
  open?(medium: Medium, options: ReadOptions<never>, isDecoded: boolean): Row;
  /** The lines of every record, if that is several. A fault in the first rejects them all. */
  lines?: number;
  /** Undefined for a row that is skipped. */
  read(row: Row): Value | undefined;
  /** Runs after the last record. */
  finish?(row: Row): void;
}

/** Thrown by `read` to have the same record read again once a promise has settled, or more input has come. */
export class Suspension {
  readonly until: Promise<unknown> | undefined;
  constructor(until?: Promise<unknown>) {
    this.until = until;
  }
}

/** Bounds the string that a kept slice holds on to, and keeps the window in the processor's cache. */
const WINDOW_BYTES = 1 << 16;
/** What a framer may want to see besides the record itself. */
const SLACK_BYTES = 64;
const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** Drives a generated record reader over chunks. */
export class Reader<Value> implements Parser<Value> {
  waiting: Promise<unknown> | undefined;
  readonly reading: Reading<Value>;
  private readonly options: ReadOptions<Value>;
  private row: Row | undefined;
  private failure: { error: unknown } | undefined;
  private halfPair = "";
  /** Bytes that may still be scanned. It grows with the input, so one huge record in tiny chunks takes linear time. */
  private credit = 1 << 20;

  constructor(options: ReadOptions<Value>, reading: Reading<Value>) {
    this.options = options;
    this.reading = reading;
  }

  push(chunk: Uint8Array | string): Value[] {
    return this.feed(chunk, false);
  }

  end(): Value[] {
    return this.feed("", true);
  }

  private feed(chunk: Uint8Array | string, final: boolean): Value[] {
    if (this.failure) throw this.failure.error;
    const records: Value[] = [];
    this.waiting = undefined;
    try {
      const isText = typeof chunk === "string";
      if (!isText && !ArrayBuffer.isView(chunk)) throw new TypeError("expected a Uint8Array or a string to parse");
      const { reading } = this;
      // A string is decoded already. It goes back to the spec's encoding only where columns are bytes.
      const asUtf8 = isText && reading.widthUnit !== "bytes" && !reading.binary;
      const row = (this.row ??= this.open(asUtf8 ? amended(reading, { encoding: utf8 }) : reading, isText));
      const { input } = row;
      const bytes = isText ? this.encode(chunk, input, final) : chunk;
      let at = 0;
      do {
        const piece = bytes.subarray(at, (at += WINDOW_BYTES));
        input.append(piece, final);
        this.credit += piece.length * 8;
        const due = final || piece.length === 0 || this.credit >= input.pending || input.pending > input.recordLimit;
        if (due && !this.waiting && input.load()) this.scan(row, records);
      } while (at < bytes.length);
      if (final && !this.waiting) this.finish(row);
    } catch (error) {
      this.failure = { error };
      if (records.length === 0 || final) throw error;
    }
    return records;
  }

  private open(medium: Medium, isDecoded: boolean): Row {
    return this.reading.open?.(medium, this.options, isDecoded) ?? new Row(new Input(medium, this.options));
  }

  private encode(chunk: string, input: Input, final: boolean): Uint8Array {
    const { encoding } = input;
    const text = this.halfPair + chunk;
    this.halfPair = !final && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    const codes = encoding.encode(this.halfPair ? text.slice(0, -1) : text);
    return fileBytes(encoding, codes ?? input.refuse({ code: "ENCODING", expected: `text in ${encoding.name}` }));
  }

  private scan(row: Row, records: Value[]): void {
    const { input } = row;
    const { reading } = this;
    const { onRecord, onSkip } = this.options;
    while (input.pending > 0) {
      input.next = input.at;
      input.lines = 1;
      let framed = false;
      try {
        const frame = reading.framer(input);
        if ((frame === "more" ? input.pending - SLACK_BYTES : input.end - input.start) > input.recordLimit) {
          const expected = `a record of at most ${input.recordLimit} bytes`;
          input.next = input.at;
          input.refuse({
            code: "LIMIT_EXCEEDED",
            expected,
            hint: "check the line ends, or raise `limits.recordBytes`",
          });
        }
        if (frame === "more") break;
        if (frame === "record") {
          framed = true;
          row.load();
          const record = reading.read(row);
          if (row.lateFaults) this.rejectLate(row);
          if (row.faults) this.reject(row.faults, input.bytes());
          else if (record !== undefined) {
            onRecord?.(record, input);
            // V8 does not inline `push` here, as the array starts out as one of small integers.
            records[records.length] = record;
          } else if (row.skipped) onSkip?.(row.skipped, input, row.recordType);
        } else if (frame !== "empty") onSkip?.(frame, input);
      } catch (error) {
        if (error instanceof Suspension) {
          this.waiting = error.until;
          break;
        }
        // A framer that fails before it has found the next record leaves no place to go on from.
        if (!(error instanceof FlatFileError) || input.next === input.at || this.failure) throw error;
        if (framed && reading.lines && !takeLinesUpTo(input, reading.lines)) break;
        input.damage++;
        input.lostTypes.add(framed ? row.recordType : undefined);
        input.untold ||= !framed || row.recordType === undefined;
        if (!framed && error.code === "IRREGULAR" && input.end > input.start && input.next === input.end)
          input.afterUnread = input.line + input.lines;
        if (row.lateFaults) this.rejectLate(row);
        this.reject([error], input.bytes());
      }
      input.at = input.next;
      input.line += input.lines;
    }
    this.credit -= input.pending;
  }

  private reject(faults: FlatFileError[], raw: Uint8Array): void {
    // Set meanwhile, so that whatever is thrown here ends the reading and is not taken for the record's fault.
    this.failure = { error: faults[0] };
    if (!this.options.onError) throw faults[0];
    faults.forEach((fault, index) => this.options.onError?.(fault, index ? NO_BYTES : raw));
    this.failure = undefined;
  }

  private rejectLate(row: Row): void {
    const faults = row.lateFaults!;
    row.lateFaults = undefined;
    this.reject(faults, NO_BYTES);
  }

  private finish(row: Row): void {
    const { input } = row;
    input.start = input.end = input.next = input.at;
    row.load();
    try {
      this.reading.finish?.(row);
    } catch (error) {
      if (!(error instanceof Suspension)) throw error;
      this.waiting = error.until;
      return;
    }
    if (row.lateFaults) this.rejectLate(row);
    if (row.faults) this.reject(row.faults, NO_BYTES);
    this.failure = { error: new Error("the parser has ended") };
  }
}
