import { type Encoding, utf8 } from "./encodings/encoding.js";
import { latin1Text, viewOf } from "./encodings/latin1.js";
import type { ErrorCode, FlatFileError, Place, Problem, Site } from "./errors.js";
import type { Input } from "./input.js";
import type { SkipReason } from "./options.js";

/** The `cut` of a record that is not short. It lies past every column. */
export const UNCUT = 0x3fffffff;

/** Thrown in place of an error while a field is only being tried: an error's stack trace costs microseconds. */
export const MISFIT = Symbol();

/** Where records have another length than the spec says, the first is still read, and the second is shifted. */
function doubtingLength({ fixedLength, line, damage }: Input, problem: Problem): Problem {
  if (!fixedLength || line !== 2 || damage > 0 || !/^(INVALID_|UNKNOWN_RECORD|ENCODING)/.test(problem.code))
    return problem;
  const doubt = `if the records are longer than ${fixedLength} columns, \`recordLength\` must say so`;
  return { ...problem, hint: problem.hint === undefined ? doubt : `${problem.hint} (${doubt})` };
}

/**
 * The record being read, as columns. `codes` and `chars` have one entry a column, so that a generated parser uses the
 * same literal offsets whatever the encoding. For an ASCII record they are the input's own window.
 */
export class Row implements Site {
  codes: Uint8Array;
  /** `codes`, to be read several at a time. */
  view: DataView;
  raw: Uint8Array;
  chars = "";
  start = 0;
  end = 0;
  /** Where a short record really ended, once blanks have been added to it. */
  cut = UNCUT;
  /** Takes the text of a span where `chars` does not hold it as it is. */
  slice: ((from: number, to: number, field: string) => string) | undefined;
  encoding: Encoding;
  recordType: string | undefined;
  /** Faults that let the record be read to its end, such as a wrong total. */
  faults: FlatFileError[] | undefined;
  /** Faults of earlier records that this one brought to light, such as a header's total when its group ends. */
  lateFaults: FlatFileError[] | undefined;
  skipped: SkipReason | undefined;
  probing = false;
  /** Warnings that were held back while probing. */
  doubts = 0;
  /** Elements so far of repeats and lists whose size comes from the data. */
  elements = 0;
  /** For a part of a record: the row that it was taken from, and the column there of this row's column 0. */
  parent: { row: Row; at: number } | undefined;
  /** For a further line or a part of a record: the row of its first line, which collects the faults. */
  head: Row | undefined;
  /** Where in the window the row came from. */
  frame: { start: number; end: number; line: number };
  readonly input: Input;

  constructor(input: Input) {
    this.input = this.frame = input;
    this.codes = this.raw = input.codes;
    this.view = viewOf(input.codes);
    this.encoding = input.encoding;
  }

  /** Becomes the record that the framer has just found. */
  load(): void {
    const { input } = this;
    if (this.view !== input.view) {
      this.codes = input.codes;
      this.view = input.view;
      this.raw = input.raw;
      this.chars = input.chars;
      this.encoding = input.encoding;
    }
    this.start = input.start;
    this.end = input.end;
    this.cut = UNCUT;
    this.elements = 0;
    this.slice = this.recordType = this.faults = this.skipped = undefined;
    if (input.medium.binary) {
      this.slice = this.decodeSpan;
      this.encoding = input.encoding;
      if (input.segments) this.join();
    } else if (!input.isAscii() || input.options.copyStrings) this.decode();
  }

  /** Makes one run of columns of a spanned record. The empty row after the last record has no segments. */
  private join(): void {
    const { input } = this;
    if (input.start === input.end) return void (input.segments = undefined);
    this.hold(input.segments!.joined(input.codes), input.segments!.joined(input.raw));
    this.chars = latin1Text(this.codes);
    this.start = 0;
    this.end = this.codes.length;
  }

  private decode(): void {
    const { input } = this;
    // Files that were joined end to end each bring their byte-order mark.
    if (input.chars.startsWith("\xef\xbb\xbf", input.start) && input.encoding.name.startsWith("utf")) {
      input.tolerate("no byte-order mark inside the file");
      this.start = input.start += 3;
    }
    const text = input.decode(this.isolate().codes);
    const { widthUnit } = input.medium;
    const encoding = (this.encoding = input.encoding);
    if (text === undefined) this.failEncoding(0, this.end, undefined);
    if (text.length === this.end) {
      this.chars = text;
      if (encoding.singleByte && /[\xc2-\xf4][\x80-\xbf]/.test(input.chars.slice(input.start, input.end)))
        this.warnIfUtf8();
    } else if (widthUnit === "bytes") this.slice = this.decodeSpan;
    else {
      const characters = widthUnit === "characters" && /[\ud800-\udbff]/.test(text) ? [...text] : undefined;
      this.chars = characters?.map((character) => character[0]).join("") ?? text;
      if (characters)
        this.slice = (from, to) =>
          characters
            .slice(from, to)
            .join("")
            .padEnd(to - from);
      const codes = new Uint8Array((this.end = this.chars.length));
      this.hold(codes, codes);
      for (let at = 0; at < codes.length; at++) codes[at] = Math.min(this.chars.charCodeAt(at), 255);
    }
  }

  private warnIfUtf8(): void {
    if (this.encoding.ebcdic || utf8.decode(this.codes) === undefined) return;
    this.input.warn({
      code: "ENCODING",
      expected: this.encoding.name,
      hint: "this looks like UTF-8; check `encoding`",
    });
  }

  /** The `slice` of a row whose columns are bytes. */
  decodeSpan(from: number, to: number, field: string): string {
    const { codes, view, input } = this;
    let at = from;
    while (at + 4 <= to && (view.getInt32(at) & 0x80808080) === 0) at += 4;
    while (at < to && codes[at]! < 128) at++;
    if (at === to && !input.options.copyStrings && !this.encoding.shifts) return this.chars.slice(from, to);
    const span = codes.subarray(from, to);
    return (this.parent ? this.encoding.decode(span) : input.decode(span)) ?? this.failEncoding(from, to, field);
  }

  private failEncoding(from: number, to: number, field: string | undefined): never {
    const { codes, encoding } = this;
    let at = from;
    for (let size = 1; at < to && size < 5; size++) {
      if (codes[at]! > 127 && encoding.decode(codes.subarray(at, Math.min(at + size, to))) === undefined) continue;
      at += size;
      size = 0;
    }
    // Each character may be sound, and the shifts between them not.
    if (at >= to) at = from;
    const found = `0x${this.raw[at]?.toString(16)}`;
    const hint = field ? "check `encoding` and `widthUnit`" : "check `encoding`";
    throw this.error(at, { code: "ENCODING", field, expected: `text in ${encoding.name}`, found, hint });
  }

  hold(codes: Uint8Array, raw: Uint8Array): void {
    this.codes = codes;
    this.view = viewOf(codes);
    this.raw = raw;
  }

  /** Moves the record to column 0 of arrays of its own, so that it can grow. */
  isolate(): this {
    const { start, end } = this;
    const codes = this.codes.subarray(start, end);
    this.hold(codes, this.raw === this.codes ? codes : this.raw.subarray(start, end));
    this.chars = this.chars.slice(start, end);
    this.start = 0;
    this.end = end - start;
    return this;
  }

  text(from: number, to: number, field: string): string {
    return this.slice === undefined ? this.chars.slice(from, to) : this.slice(from, to, field);
  }

  /** Where a column of this row lies in the file. */
  place(column: number): Place {
    if (this.parent) return this.parent.row.place(this.parent.at + column);
    const { input, frame, start } = this;
    const before = Math.max(Math.min(column, this.cut) - start, 0);
    const decoded = Math.min(this.end, this.cut) - start < frame.end - frame.start && !input.medium.binary;
    const bytes = (decoded && this.encoding.encode(this.text(start, start + before, ""))?.length) || before;
    const lines =
      input.lines > 1 || input.spansLines ? this.chars.slice(start, start + before).split(/\r\n?|\n/) : undefined;
    return {
      line: frame.line + (lines ? lines.length - 1 : 0),
      column: (lines ? lines.at(-1)!.length : before) + 1,
      offset: input.offsetOf(input.segments?.indexOf(bytes) ?? frame.start + bytes),
      record: this.recordType,
    };
  }

  /** As `place`, into an object that is used again. */
  locate(column: number, place: Place): void {
    const { input } = this;
    if (this.view !== input.view || this.frame !== input || input.lines > 1 || input.spansLines || this.cut !== UNCUT) {
      Object.assign(place, this.place(column));
      return;
    }
    place.line = input.line;
    place.column = column - this.start + 1;
    place.offset = input.offsetOf(column);
    place.record = this.recordType;
  }

  error(column: number, problem: Problem): FlatFileError {
    if (this.probing) throw MISFIT;
    const { input, frame } = this;
    const error = input.error(doubtingLength(input, problem), this.place(column));
    if (!input.options.redact && !input.medium.binary) {
      const text = input.encoding.decode(input.codes.subarray(frame.start, Math.min(frame.end, frame.start + 4096)));
      error.lineText = text?.split(/\r\n?|\n/)[error.line - frame.line];
    }
    return error;
  }

  /** Refuses the text of a span. If the record ended before the span did, that is the fault. */
  fail(code: ErrorCode, from: number, to: number, field: string, expected: string, hint?: string): never {
    if (this.probing) throw MISFIT;
    const found = this.text(from, Math.max(from, Math.min(to, this.cut)), field);
    throw this.error(
      from,
      to > this.cut
        ? { code: "RECORD_TOO_SHORT", field, expected, found, hint: "the record is cut short" }
        : { code, field, expected, found, hint },
    );
  }

  refuse(problem: Problem): never {
    throw this.error(this.start, problem);
  }

  /** Passes over this record. */
  skip(reason: SkipReason): undefined {
    this.skipped = reason;
    return undefined;
  }
}
