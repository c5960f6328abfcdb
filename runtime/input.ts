import { type Encoding, permute, utf8, windows1252 } from "./encodings/encoding.js";
import { firstHighByte, hasUtf8Character, latin1Text, viewOf } from "./encodings/latin1.js";
import { sniff } from "./encodings/sniff.js";
import { FlatFileError, type Place, type Problem } from "./errors.js";
import type { ReadOptions, RecordSource } from "./options.js";
import { withWarnings } from "./warnings.js";

/** What a column is. "units" are UTF-16 code units, which suit layouts that have no widths. */
export type WidthUnit = "characters" | "bytes" | "units";

/** How the bytes of a format are to be understood. */
export interface Medium {
  /** Left out, a file is read as UTF-8, or as windows-1252 if it is not UTF-8. */
  encoding?: Encoding;
  /** Without `encoding`: what a file that is not UTF-8 is known to be, so that there is nothing to warn of. */
  fallback?: Encoding;
  widthUnit: WidthUnit;
  /** Whether records hold bytes that are not text, or are framed by such bytes. */
  binary?: boolean;
  /** Whether the format starts with a byte-order mark. */
  bom?: boolean;
}

/** The parts of a spanned record, between which lie descriptors. */
export interface Segments {
  /** The record's own part of `raw` or of `codes`. */
  joined(window: Uint8Array): Uint8Array;
  /** The index into the window of one of its columns. */
  indexOf(column: number): number;
}

const EMPTY = /* @__PURE__ */ new Uint8Array(0);

/** The window of the file that is being read: what was left over, and the newest chunk. */
export class Input implements RecordSource {
  /** The window as it came, or in UTF-8 if the encoding is transcoded. */
  raw: Uint8Array = EMPTY;
  codes: Uint8Array = EMPTY;
  view = viewOf(EMPTY);
  /** One character for each of `codes`. */
  chars = "";
  /** Whether the window reaches the end of the file. */
  final = false;
  encoding: Encoding;
  /** Whether the encoding is beyond doubt: named, marked, or seen at work. */
  settled: boolean;

  /** The framer reads from `at`, and sets the record's `start` and `end`, where the `next` begins, and its `lines`. */
  at = 0;
  start = 0;
  end = 0;
  next = 0;
  lines = 1;
  line = 1;
  /** Bytes of the current block that no record has taken. It is kept here so that a range can start inside a block. */
  blockLeft = 0;
  /** The length of every record, where nothing in the file shows it; otherwise 0. */
  fixedLength = 0;
  /** Set while the record that was framed last is spanned. */
  segments: Segments | undefined;
  /** Whether any record of this framing may hold line ends, however few `lines` it takes. */
  spansLines = false;
  /** The spec's `recordEnd`, once the file is known to use it: no other line end then stands for one in it. */
  usedEnd: string | undefined;
  /** The same, if that is nothing but a line end. */
  onlyLineEnd: string | undefined;
  /** Whether the format has nothing after its last record. */
  endsBare = false;
  /** Positions of the next such character, kept so that a search which finds none runs once a window. */
  nextLf = -1;
  nextCr = -1;
  nextNel = -1;
  nextQuote = -1;
  private nextHigh = -1;

  /** How many records were lost to a fault. A total over a stretch with such a record cannot be verified. */
  damage = 0;
  /** The types of those records, with undefined for one whose type was not known. */
  readonly lostTypes = new Set<string | undefined>();
  /** Whether a record was lost before its type was known, since the structure last moved on. */
  untold = false;
  /** The line after a last one that strict reading refused, unread, for its lack of a line end. */
  afterUnread = 0;
  /** Whether the file has another delimiter than the spec, and so may have other number conventions too. */
  otherDelimiter = false;
  /** In a tracing build: the first fault of the record, which is held back so that the fields after it are seen too. */
  heldFault: FlatFileError | undefined;
  /** Called when bytes are not UTF-8 and the encoding is still open. */
  beforeFallback: (() => void) | undefined;
  readonly medium: Medium;
  options: ReadOptions<never>;
  readonly recordLimit: number;
  private buffer: Uint8Array = EMPTY;
  private permuted: Uint8Array = EMPTY;
  private size = 0;
  private sniffed = false;
  private transcode: ((bytes: Uint8Array, final: boolean) => Uint8Array) | undefined;
  /** An index into the window and its offset in the file; it moves forward, as transcoded offsets cost a conversion. */
  private knownIndex = 0;
  knownOffset = 0;
  readonly warned = new Set<string>();

  constructor(medium: Medium, options: ReadOptions<never>) {
    this.medium = medium;
    this.options = withWarnings(options);
    this.encoding = medium.encoding ?? utf8;
    this.settled = medium.encoding !== undefined || (options.strict === true && !medium.fallback);
    this.recordLimit = options.limits?.recordBytes ?? 1 << 24;
  }

  /** Bytes that no record has taken yet. */
  get pending(): number {
    return this.size - this.at;
  }

  /** Copies a chunk in, as its owner may reuse it. */
  append(chunk: Uint8Array, final: boolean): void {
    const bytes = this.transcode?.(chunk, final) ?? chunk;
    const { at, pending } = this;
    this.knownOffset = this.offsetOf(at);
    if (pending + bytes.length > this.buffer.length) {
      const grown = new Uint8Array((pending + bytes.length) * 2);
      grown.set(this.buffer.subarray(at, this.size));
      this.buffer = grown;
    } else if (at > 0) this.buffer.copyWithin(0, at, this.size);
    this.buffer.set(bytes, pending);
    this.size = pending + bytes.length;
    this.at = this.knownIndex = 0;
    this.final = final;
  }

  /** Makes the pending bytes the window. False while too few have come to tell their encoding. */
  load(): boolean {
    if (!this.sniffed && !this.detect()) return false;
    const permutation = this.encoding.ebcdic;
    this.raw = this.buffer.subarray(0, this.size);
    if (permutation && this.permuted.length < this.size) this.permuted = new Uint8Array(this.buffer.length);
    this.codes = permutation ? permute(this.raw, permutation.toCodes, this.permuted.subarray(0, this.size)) : this.raw;
    this.view = viewOf(this.codes);
    this.chars = latin1Text(this.codes);
    this.nextLf = this.nextCr = this.nextQuote = this.nextHigh = -1;
    this.nextNel = permutation ? -1 : this.size;
    return true;
  }

  private detect(): boolean {
    const { medium } = this;
    const found = sniff(this.buffer.subarray(0, this.size), this.final, medium.encoding, medium.binary === true);
    if (!found) return false;
    this.sniffed = true;
    if (found.foreign) {
      this.refuse({
        code: "WRONG_FILE_TYPE",
        expected: `${this.encoding.name} text`,
        hint: `this is ${found.foreign}`,
      });
    }
    if (found.encoding) {
      if (found.encoding !== this.encoding || (found.mark && !medium.bom && !found.encoding.transcoder)) {
        this.tolerate(`${this.encoding.name} without a byte-order mark`);
      }
      this.encoding = found.encoding;
      this.settled = true;
    }
    this.knownIndex = this.knownOffset = this.at = found.mark ?? 0;
    this.transcode = this.encoding.transcoder?.start();
    if (this.transcode) {
      const bytes = this.buffer.slice(this.at, this.size);
      this.size = this.at;
      this.append(bytes, this.final);
    }
    return true;
  }

  /** Whether the current record is all ASCII. */
  isAscii(): boolean {
    while (this.nextHigh < this.start) this.nextHigh = firstHighByte(this.codes, this.nextHigh < 0 ? 0 : this.start);
    return this.nextHigh >= this.end;
  }

  /** Decodes codes of the current record. The first that are not ASCII settle an encoding that the spec left open. */
  decode(codes: Uint8Array): string | undefined {
    const { encoding } = this;
    const text = encoding.decode(codes);
    if (text === undefined && !this.settled) this.beforeFallback?.();
    if (encoding !== utf8 && !encoding.singleByte && text && /[\ue000-\uf8ff]/.test(text) && !encoding.encode(text)) {
      const hint = "a user-defined character is read as one of Unicode's private ones, and cannot be written back";
      this.warn({ code: "ENCODING", expected: `characters that ${encoding.name} defines`, hint });
    }
    if (this.settled || text?.length === codes.length) return text;
    this.settled = true;
    // UTF-8 with a stray byte in it is not windows-1252: that would garble the characters that are sound.
    if (text !== undefined || hasUtf8Character(codes)) return text;
    const { fallback } = this.medium;
    if (!fallback)
      this.warn({ code: "ENCODING", expected: "UTF-8", hint: "reading as windows-1252; set `encoding` to be sure" });
    return (this.encoding = fallback ?? windows1252).decode(codes);
  }

  /** The offset in the file of an index into the window. */
  offsetOf(index: number): number {
    const transcoder = this.transcode && this.encoding.transcoder;
    if (!transcoder) return this.knownOffset + index - this.knownIndex;
    const span = (to: number): number => transcoder.restore(this.buffer.subarray(this.knownIndex, to)).length;
    this.knownOffset += span(this.at);
    this.knownIndex = this.at;
    return this.knownOffset + span(index);
  }

  bytes(): Uint8Array {
    const bytes = this.buffer.slice(this.at, this.next);
    return this.encoding.transcoder?.restore(bytes) ?? bytes;
  }

  bytesLater(): () => Uint8Array {
    if (this.codes === this.raw && !this.encoding.transcoder) {
      // A piece of a string costs less than a copy of bytes.
      const text = this.chars.slice(this.at, this.next);
      return () => Uint8Array.from(text, (character) => character.charCodeAt(0));
    }
    const bytes = this.bytes();
    return () => bytes;
  }

  /** The start of the current record. */
  place(): Place {
    return { line: this.line, column: 1, offset: this.offsetOf(this.at), record: undefined };
  }

  error(problem: Problem, place: Place = this.place()): FlatFileError {
    return new FlatFileError(place, problem, this.options.redact);
  }

  refuse(problem: Problem): never {
    throw this.error(problem);
  }

  /** Passes over an ordinary variation, unless reading is strict. */
  tolerate(expected: string): void {
    if (this.options.strict) this.refuse({ code: "IRREGULAR", expected, hint: "strict reading is on" });
  }

  /** Reports a kind of variation once; strict reading refuses it. */
  warn(problem: Problem): void {
    if (this.options.strict) this.refuse(problem);
    if (this.warned.has(problem.expected)) return;
    this.warned.add(problem.expected);
    this.options.onWarning?.(this.error(problem));
  }
}
