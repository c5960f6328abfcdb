import { type Encoding, fileBytes, utf8 } from "./encodings/encoding.js";
import { hasUtf8Character } from "./encodings/latin1.js";
import { doubtOpening } from "./encodings/opening.js";
import { type ErrorCode, FlatFileError, orStandIn, type Problem, type Site } from "./errors.js";
import type { Medium } from "./input.js";
import type { WriteOptions } from "./options.js";
import { withWarnings } from "./warnings.js";

/**
 * Bytes in memory that is not shared, as `Blob` and `Response` ask for. Before 5.7, TypeScript has no other name for
 * it.
 */
export type WrittenBytes = ReturnType<typeof Uint8Array.of>;

/** Takes the faults of a record that is only checked. Writing then goes on. */
export interface Trial {
  refuse(problem: Problem): void;
  /** Runs `report` for a broken rule, unless its field or one of its `needs` is not known. */
  applyRule(field: string | undefined, needs: string, report: () => void): void;
}

/** How records are set apart on writing. */
export interface Enclosure {
  /** Characters that text may not hold, since they would end its record. */
  forbidden?: RegExp;
  /** Ends the record that runs from `out.start` to `out.size`. */
  close(out: Output): void;
  /** Reworks finished bytes, for framings that gather records into blocks. */
  gather?(bytes: Uint8Array, final: boolean): Uint8Array;
}

/** The place of a record that is written later, because it states totals of what follows it. */
export interface Gap {
  at: number;
  line: number;
  codes: Uint8Array | undefined;
}

/** Keeps records in the buffer, as they are still to be patched. */
export interface Hold {
  /** The first of them, as `Output.passed` counts; -1 if there is none. */
  readonly heldFrom: number;
}

/** The file being written, as codes. Everything past `size` is blanks, so that a record needs no filling. */
export class Output implements Site {
  codes = new Uint8Array(1 << 12).fill(32);
  /** The same memory, for writing several codes at once. */
  view = new DataView(this.codes.buffer);
  /** The current record runs from `start` to `size`. */
  start = 0;
  size = 0;
  /** Characters of the current record that take more than their one column of codes. */
  readonly wide = new Map<number, Uint8Array>();
  /** The cells of the current record, in layouts that have cells. */
  cells: string[] = [];
  /** What to run once all fields of the current record are in place. */
  readonly checks: (() => void)[] = [];
  /** The number of the caller's record, from 1. */
  line = 0;
  /** The caller's record. */
  input: unknown;
  recordType: string | undefined;
  /** Where the structure stands, in formats that have one. */
  progress: { readonly after: string } | undefined;
  /** For each open group that is formed by keys: what its records gave for its headers. */
  readonly carried = new Map<string, Readonly<Record<string, unknown>>>();
  /** In a document: what leads the structure to the part that the next record is in, from the outside in. */
  readonly turns: { group: string; turn: (out: Output, state: never) => void }[] = [];
  /** Whether the caller's last record has been written. */
  isEnding = false;
  trial: Trial | undefined;
  /** In a document: where a fault of the current record lies. */
  pathOf: ((problem: Problem) => string | undefined) | undefined;
  encoding: Encoding;
  readonly medium: Medium;
  readonly options: WriteOptions;
  readonly enclosure: Enclosure;
  readonly holds: Hold[] = [];
  /** How many codes have left the buffer. */
  passed = 0;
  /** How many codes postponed records have, once they are written. */
  inGaps = 0;
  private gaps: Gap[] = [];
  private hasBegun = false;
  /** Whether the current record has a byte that in UTF-8 goes on with a character. */
  private mayPassForUtf8 = false;
  private readonly warned = new Set<string>();

  constructor(medium: Medium, enclosure: Enclosure, options: WriteOptions) {
    this.medium = medium;
    this.enclosure = enclosure;
    this.options = withWarnings(options);
    this.encoding = medium.encoding ?? utf8;
    if (medium.bom) this.append("\ufeff", "");
  }

  /** Starts a record of `length` blank columns and returns the first. */
  open(length: number): number {
    this.reach((this.start = this.size) + length);
    return this.start;
  }

  /** As `open`, for a record that starts with a text of printable ASCII. */
  openWith(length: number, text: string): number {
    const at = this.open(length);
    for (let index = 0; index < text.length; index++) this.codes[at + index] = text.charCodeAt(index);
    return at;
  }

  /** Extends the record with blanks up to `to`. */
  reach(to: number): void {
    if (to > this.codes.length) this.reserve(2 * to);
    if (to > this.size) this.size = to;
  }

  reserve(capacity: number): void {
    const grown = new Uint8Array(capacity).fill(32, this.size);
    grown.set(this.codes.subarray(0, this.size));
    this.codes = grown;
    this.view = new DataView(grown.buffer);
  }

  encode(text: string, field: string): Uint8Array {
    const { encoding } = this;
    const codes = encoding.encode(text);
    if (codes && encoding.singleByte && !encoding.ebcdic) this.mayPassForUtf8 ||= codes.some((code) => code >> 6 === 2);
    if (codes) return codes;
    const lacking = [...text].find((character) => !encoding.encode(character));
    const hint = "`substitutions` can replace it";
    return orStandIn(this.fail("ENCODING", field, lacking, `a character of ${encoding.name}`, hint), new Uint8Array());
  }

  /** Adds text at the end, whatever it holds. */
  append(text: string, field: string): void {
    const at = this.size;
    this.reach(at + text.length);
    const { codes } = this;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code > 127) {
        const rest = this.encode(text.slice(index), field);
        this.size = at + index;
        return this.appendCodes(rest);
      }
      codes[at + index] = code;
    }
  }

  appendCodes(codes: Uint8Array): void {
    const at = this.size;
    this.reach(at + codes.length);
    this.codes.set(codes, at);
  }

  /** Takes back everything from `at` on, and returns it. */
  retract(at: number): Uint8Array {
    const codes = this.codes.slice(at, this.size);
    this.codes.fill(32, at, this.size);
    this.size = at;
    return codes;
  }

  close(): void {
    if (this.checks.length > 0) this.runChecks();
    if (this.wide.size > 0) this.widen();
    if (this.mayPassForUtf8) this.doubtEncoding();
    this.enclosure.close(this);
  }

  private runChecks(): void {
    for (const check of this.checks.splice(0)) check();
  }

  /** Reading takes a record that is valid UTF-8 for that, or warns of it. */
  private doubtEncoding(): void {
    this.mayPassForUtf8 = false;
    const codes = this.codes.subarray(this.start, this.size);
    if (this.medium.binary || !codes.some((code) => code > 0xc1)) return;
    if (!hasUtf8Character(codes) && utf8.decode(codes) === undefined) return;
    const hint = "its bytes look like UTF-8; was the text decoded wrongly before?";
    this.warnOnce({ code: "ENCODING", expected: `text that is read back as ${this.encoding.name}`, hint });
  }

  private widen(): void {
    const { start, wide } = this;
    this.retract(start).forEach((code, index) => {
      const codes = wide.get(start + index);
      if (codes) this.appendCodes(codes);
      else {
        this.reach(this.size + 1);
        this.codes[this.size - 1] = code;
      }
    });
    wide.clear();
  }

  /** Keeps the place of the current record, and returns the function that writes it there. */
  postpone(write: () => void): () => void {
    const gap: Gap = { at: this.size, line: this.line, codes: undefined };
    const { recordType, input } = this;
    this.gaps.push(gap);
    return () => {
      const resumed = { line: this.line, recordType: this.recordType, input: this.input };
      const at = this.size;
      Object.assign(this, { line: gap.line, recordType, input });
      write();
      gap.codes = this.retract(at);
      this.inGaps += gap.codes.length;
      Object.assign(this, resumed);
    };
  }

  /** Where in the buffer the finished part of the file ends, and how many postponed records are in that. */
  private finished(): [end: number, gaps: number] {
    const held = this.holds.reduce(
      (least, { heldFrom }) => (heldFrom < 0 ? least : Math.min(least, heldFrom - this.passed)),
      this.size,
    );
    const open = this.gaps.findIndex(({ at, codes }) => !codes || at > held);
    return open < 0 ? [held, this.gaps.length] : [Math.min(held, this.gaps[open]!.at), open];
  }

  /** How many codes could be handed out now. */
  get ready(): number {
    const [end, count] = this.finished();
    let ready = end;
    for (let index = 0; index < count; index++) ready += this.gaps[index]!.codes!.length;
    return ready;
  }

  /** Grows with each record that is written or postponed, until bytes are handed out. */
  get extent(): number {
    return this.size + this.gaps.length;
  }

  /** Hands out what is finished, as bytes of the file. */
  take(final: boolean): WrittenBytes {
    const isWhole = final && this.size === this.codes.length && this.gaps.length === 0;
    const bytes = fileBytes(this.encoding, isWhole ? this.codes : this.takeCodes());
    const result = this.enclosure.gather?.(bytes, final) ?? bytes;
    const doubt = !this.hasBegun && result.length > 0 && doubtOpening(this.medium, this.encoding, result);
    if (doubt) this.options.onWarning?.(this.error(doubt));
    this.hasBegun ||= result.length > 0;
    return result as WrittenBytes;
  }

  private takeCodes(): Uint8Array {
    const codes = new Uint8Array(this.ready);
    const [end, count] = this.finished();
    const filled = this.gaps.splice(0, count);
    this.inGaps -= codes.length - end;
    this.passed += end;
    let from = 0;
    let to = 0;
    for (const gap of filled) {
      codes.set(this.codes.subarray(from, gap.at), to);
      codes.set(gap.codes!, (to += gap.at - from));
      to += gap.codes!.length;
      from = gap.at;
    }
    codes.set(this.codes.subarray(from, end), to);
    this.codes.copyWithin(0, end, this.size).fill(32, this.size - end, this.size);
    this.size -= end;
    for (const gap of this.gaps) gap.at -= end;
    return codes;
  }

  error(problem: Problem): FlatFileError {
    const path = this.pathOf?.(problem);
    const place = { line: this.line, column: 0, offset: 0, record: this.recordType, ...(path && { path }) };
    const error = new FlatFileError(place, problem, this.options.redact);
    return Object.defineProperty(error, "input", { value: this.input });
  }

  refuse(problem: Problem): never {
    if (!this.trial) throw this.error(problem);
    this.trial.refuse(problem);
    return "" as never;
  }

  /** Warns of the first record with this problem. What causes it in one record usually does in all. */
  warnOnce(problem: Problem): void {
    const kind = `${problem.code} ${this.recordType} ${problem.field}`;
    if (this.warned.has(kind)) return;
    this.warned.add(kind);
    this.options.onWarning?.(this.error(problem));
  }

  /** Refuses a value. If there is none, that is the fault. */
  fail(code: ErrorCode, field: string, value: unknown, expected: string, hint?: string): never {
    if (value === undefined || value === null)
      return this.refuse({ code: "MISSING_VALUE", field, expected, hint: "no value was given" });
    const found = typeof value === "object" ? Object.prototype.toString.call(value) : String(value);
    const ifEmpty = value === "" ? "it is empty; where no value is meant, leave it out or give null" : undefined;
    return this.refuse({ code, field, expected, found, hint: hint ?? ifEmpty });
  }
}
