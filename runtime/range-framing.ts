import type { FlatFileError } from "./errors.js";
import type { Frame, Framer } from "./framing/framer.js";
import { findAnyLineEnd } from "./framing/lines.js";
import type { Input } from "./input.js";

/** Where a range ended, and what it had learnt of the file. It is plain JSON. */
export interface RangeEnd {
  /** The first byte that the range left. */
  offset: number;
  /** The line there, as the range counts them. */
  line: number;
  /** How many lines the range took. */
  lines: number;
  /** Whether the encoding is beyond doubt, or still open, or that depends on bytes that were jumped over. */
  encoding: "settled" | "open" | "unknown";
  /** The warnings that are given once for a file and have been, by their `expected`. */
  warned: string[];
  /** The bytes that are left of the block in which `offset` lies, if it lies in one. */
  blockLeft?: number;
}

/** The records whose first byte is at `start` or later, and before `end`. */
export interface ByteRange {
  start: number;
  /** The end of the file, if left out. */
  end?: number | undefined;
  /** What the range that ends at `start` returned, if it has been read. Lines then count on from there. */
  after?: RangeEnd | undefined;
}

/** What a range must know of its format. */
export interface RangeRules {
  /** A record's length is in a descriptor before it if it is "described", and in its own fields if it is "measured". */
  framing: "lines" | "fixed" | "described" | "measured";
  /** The columns of every record, where there may be no line ends. */
  length?: number;
  header?: boolean;
  /** Bytes after the last record. */
  skipEnd?: number;
}

/** Carries an error past the reader, which would take it for the fault of one record and go on. */
export class RangeRefusal {
  readonly error: FlatFileError;
  constructor(input: Input, expected: string, hint: string) {
    this.error = input.error({ code: "UNSPLITTABLE", expected, hint });
  }
}

const SET_ENCODING = "set `encoding`, or read the file in one pass";

/** Has the reader drop what is left of its window. */
function dropWindow(input: Input): Frame {
  input.start = input.end = input.at;
  input.next = input.codes.length;
  input.lines = 0;
  return "empty";
}

/**
 * Confines a format's framer to a range. It first reads the head of the file, up to and with the first record, as
 * that decides how all the rest is read. It then jumps, and has to infer where a record starts. So each range checks
 * at its end that the next will infer the truth: if none of them fails, all are right. Where only lengths tell the
 * starts of records, nothing is inferred: a range jumps to where `after` says, or follows the lengths from the head.
 */
export class RangeFramer {
  /**
   * "head" lasts until the range begins or is jumped to, and "jump" until the reader has the bytes from `target` on.
   */
  phase: "head" | "jump" | "landing" | "inside" | "ended" = "head";
  target = 0;
  private input: Input | undefined;
  private readonly framer: Framer;
  private readonly rules: RangeRules;
  private readonly start: number;
  private readonly end: number;
  private readonly after: RangeEnd | undefined;
  private readonly followsLengths: boolean;
  /** Whether the record that ends the head has been read. */
  private sawRecord = false;
  private head: { offset: number; line: number; encoding: Input["encoding"] } | undefined;
  /** The bytes of a record, in a file without line ends. */
  private stride: number | undefined;
  /** Whether there are bytes before the range of which nothing is known. */
  private hasGap = false;
  private firstLine: number | undefined;
  /** Where the next range will take its first record to start, once a record has reached the cut. */
  private inferred: number | undefined;
  private stop: number | undefined;

  constructor(framer: Framer, rules: RangeRules, { start, end = Infinity, after }: ByteRange) {
    this.framer = framer;
    this.rules = rules;
    this.start = after?.offset ?? start;
    this.end = end;
    this.after = after;
    this.followsLengths = rules.framing === "described" || rules.framing === "measured";
  }

  /** Tells that a row under the header has been read. */
  passHeader(): void {
    this.sawRecord = true;
  }

  frame(input: Input): Frame {
    const offset = input.offsetOf(input.at);
    if (this.sawRecord) this.head ??= { offset, line: input.line, encoding: input.encoding };
    if (this.phase !== "inside") {
      const passed = this.approach(input, offset);
      if (passed) return passed;
    }
    if (offset >= this.end) return this.close(input, offset);
    let frame: Frame | undefined;
    try {
      frame = this.framer(input);
    } finally {
      const cut = input.at + this.end - offset;
      if (frame !== "more" && input.next >= cut && !this.followsLengths) this.inferred = this.infer(input, cut, frame);
    }
    if (!this.sawRecord && frame === "record") {
      this.sawRecord = !this.rules.header;
      if (input.next === input.end) this.stride = this.rules.length;
    }
    return frame;
  }

  /** Moves towards the range. Undefined if the format's framer is to take what comes next. */
  private approach(input: Input, offset: number): Frame | undefined {
    this.input = input;
    const { start, after } = this;
    if (input.encoding.transcoder && (start > 0 || this.end < Infinity)) {
      const hint = `this is ${input.encoding.name}, which is read in one pass`;
      throw new RangeRefusal(input, "an encoding in which ASCII takes one byte", hint);
    }
    if (this.phase === "head" && offset < start) {
      if (!this.head || input.final) return undefined;
      if (this.followsLengths && !after) return this.passRecord(input);
      this.phase = "jump";
      this.target = after ? start : this.stride ? this.strideFrom(start) : start - 1;
    }
    if (this.phase === "jump" || this.phase === "ended") return dropWindow(input);
    if (this.phase === "landing" && !after) {
      if (offset < start) {
        if (!findAnyLineEnd(input, (input.start = input.at))) return "more";
        input.end = input.start;
        input.lines = 0;
        return "empty";
      }
      if (input.pending < (this.rules.skipEnd ?? 0)) return input.final ? dropWindow(input) : "more";
      if (this.stride) input.line += (offset - this.head!.offset) / this.stride;
      this.hasGap = true;
    }
    this.enter(input);
    return undefined;
  }

  private passRecord(input: Input): Frame {
    this.hasGap = true;
    const frame = this.framer(input);
    return frame === "record" ? "empty" : frame;
  }

  private enter(input: Input): void {
    const { after } = this;
    if (after) input.blockLeft = after.blockLeft ?? 0;
    this.phase = "inside";
    this.firstLine = input.line = after?.line ?? (this.rules.framing === "lines" ? 1 : input.line);
    input.settled ||= after?.encoding === "settled";
    this.hasGap ||= after?.encoding === "unknown";
    if (this.hasGap && !input.settled) this.forbidFallback(input);
    for (const expected of after?.warned ?? []) input.warned.add(expected);
  }

  /** Readies the reader for bytes from `target` on. */
  jump(): void {
    const input = this.input!;
    input.at += input.pending;
    input.knownOffset += this.target - input.offsetOf(input.at);
    this.phase = "landing";
  }

  /** Whether bytes that are not UTF-8 are a fault or another encoding depends on all that was jumped over. */
  private forbidFallback(input: Input): void {
    input.beforeFallback = () => {
      throw new RangeRefusal(input, "UTF-8", SET_ENCODING);
    };
  }

  private strideFrom(offset: number): number {
    const first = this.head!.offset;
    return first + Math.ceil((offset - first) / this.stride!) * this.stride!;
  }

  /** Where a range from `end` on will start. `cut` is that byte in the window, which the current frame reaches. */
  private infer(input: Input, cut: number, frame: Frame | undefined): number | undefined {
    // That range reads the head too, and passes over the bytes after the last record.
    if (!this.head || (this.rules.skipEnd && frame === "outside")) return undefined;
    if (this.stride) return this.strideFrom(this.end);
    const inside = input.chars.slice(cut - 1, input.end);
    const lineEnd = inside.search(input.encoding.ebcdic ? /[\r\n\x85]/ : /[\r\n]/);
    return lineEnd < 0 ? input.offsetOf(input.next) : this.end + lineEnd;
  }

  private refuseCut(input: Input): never {
    const [expected, hint] = this.stride
      ? [`records of ${this.stride} bytes each`, "their sizes differ, so the file is read in one pass"]
      : [`no quoted line end after the cut at byte ${this.end}`, "cut here instead, or read the file in one pass"];
    throw new RangeRefusal(input, expected, hint);
  }

  private close(input: Input, offset: number): Frame {
    const { head, inferred, stride } = this;
    if (head && inferred !== undefined) {
      const isCounted = this.rules.framing === "lines" || input.line === head.line + (offset - head.offset) / stride!;
      if (inferred !== offset || !isCounted) this.refuseCut(input);
    }
    if (head && input.encoding !== head.encoding) throw new RangeRefusal(input, "UTF-8", SET_ENCODING);
    this.phase = "ended";
    this.stop = offset;
    return dropWindow(input);
  }

  /** At the end of the file, where the next range must find nothing. */
  finish(input: Input): void {
    this.input = input;
    if (this.phase === "ended") return;
    this.stop = input.offsetOf(input.at);
    if (this.inferred !== undefined && this.inferred < this.stop) this.refuseCut(input);
    if (this.firstLine === undefined) this.enter(input);
  }

  get result(): RangeEnd {
    const { line, settled, warned, blockLeft } = this.input!;
    const encoding = settled ? "settled" : this.hasGap ? "unknown" : "open";
    const lines = line - this.firstLine!;
    return { offset: this.stop!, line, lines, encoding, warned: [...warned], ...(blockLeft > 0 && { blockLeft }) };
  }
}
