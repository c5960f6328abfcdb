import { findLineEnd } from "../framing/lines.js";
import type { Framer } from "../framing/framer.js";
import type { Input } from "../input.js";
import { dateAt } from "../values/plain-dates.js";
import { findCode } from "./cells.js";

/** Where a line has stopped being plain. It is past every end, so that all further cells fail at once. */
const FAILED = 0x3fffffff;
/** After so many lines in a row that are not plain, that many more are not even tried. */
const [MOST_FAILURES, PAUSE] = [4, 64];

/** What the usual reading has found out about a file. */
interface Columns {
  /** The code of the delimiter if lines can be read cell by cell in the spec's order, and else -1. */
  plainDelimiter(input: Input): number;
}

/**
 * Finds and converts the cells of a delimited line in one pass, if each has its usual spelling. At any other it gives
 * up, without a word: the line is then read the usual way, which knows every spelling and every fault.
 */
export class PlainLine<Value> {
  /** The record of the line that was framed last, if that was plain. */
  record: Value | undefined;
  private view!: DataView;
  private codes!: Uint8Array;
  private chars = "";
  private at = 0;
  private end = 0;
  private delimiter = 0;
  private readonly quote: number;
  private readonly read: new (line: PlainLine<Value>) => Value;

  constructor(quote: string, read: new (line: PlainLine<Value>) => Value) {
    this.quote = quote === "" ? -1 : quote.charCodeAt(0);
    this.read = read;
  }

  /** A framer that reads a plain line as it finds it, and leaves any other to `usual`. */
  framer(columns: Columns, usual: Framer): Framer {
    let failures = 0;
    return (input) => {
      this.record = undefined;
      if (failures < 0) failures++;
      else if (this.take(input, columns)) return ((failures = 0), "record");
      else if (++failures === MOST_FAILURES) failures = -PAUSE;
      return usual(input);
    };
  }

  private take(input: Input, columns: Columns): boolean {
    const { options, codes } = input;
    const start = (input.start = input.at);
    // A line that starts with a blank or an empty cell could be one to pass over.
    if (!findLineEnd(input, start) || codes[start]! <= 32 || !input.isAscii()) return false;
    const delimiter = columns.plainDelimiter(input);
    if (delimiter < 0 || codes[start] === delimiter || options.strict || options.copyStrings) return false;
    if (this.view !== input.view) Object.assign(this, { view: input.view, codes, chars: input.chars });
    this.delimiter = delimiter;
    this.at = start;
    this.end = input.end;
    const record = new this.read(this);
    if (this.at !== input.end + 1) return false;
    this.record = record;
    return true;
  }

  /** Moves past a cell that ends at `to`, or gives up if it does not. */
  private pass(to: number): boolean {
    const ends = to < this.end ? this.codes[to] === this.delimiter : to === this.end;
    this.at = ends ? to + 1 : FAILED;
    return ends;
  }

  /** Passes an empty cell, and tells whether there was one. A cell of blanks is not plain. */
  isEmpty(): boolean {
    const { at, codes } = this;
    if (at === this.end || (at < this.end && codes[at] === this.delimiter)) return this.pass(at);
    if (
      at < this.end &&
      (codes[at] === 32 || (codes[at] === this.quote && (codes[at + 1] === 32 || codes[at + 1] === this.quote)))
    )
      this.at = FAILED;
    return false;
  }

  text(): string {
    const { at, end, view } = this;
    if (at < end && this.codes[at] === this.quote) {
      const close = findCode(view, at + 1, end, this.quote);
      return this.pass(close + 1) ? this.chars.slice(at + 1, close) : "";
    }
    const to = findCode(view, at, end, this.delimiter);
    this.at = at > end ? FAILED : to + 1;
    return this.chars.slice(at, to);
  }

  /** Up to 15 digits. */
  integer(signed: boolean): number {
    const { codes, end } = this;
    const negative = signed && this.at < end && codes[this.at] === 45;
    const from = negative ? this.at + 1 : this.at;
    let value = 0;
    let at = from;
    for (let digit; at < end && (digit = codes[at]! ^ 48) < 10; at++) value = value * 10 + digit;
    if (!this.pass(at) || at === from || at - from > 15) this.at = FAILED;
    return negative ? 0 - value : value;
  }

  /** A decimal that stands in the file just as a record holds it. */
  decimal(scale: number, signed: boolean): string {
    const { codes, end, at: start } = this;
    const from = signed && start < end && codes[start] === 45 ? start + 1 : start;
    let at = from;
    while (at < end && (codes[at]! ^ 48) < 10) at++;
    // A record holds neither `01.50` nor `-0.00`, so a first zero is taken only as in `0.50`, without a sign.
    let isPlain = at > from && at + scale < end && codes[at] === 46 && (codes[from] !== 48 || at === start + 1);
    for (const to = ++at + scale; isPlain && at < to; at++) isPlain = (codes[at]! ^ 48) < 10;
    if (!isPlain || !this.pass(at)) this.at = FAILED;
    return this.chars.slice(start, at);
  }

  /** A date of ten characters: where its parts start, and the mark between them. */
  date(year: number, month: number, day: number, mark: number): string {
    const { at, codes } = this;
    const first = year === 0 ? 4 : 2;
    const isMarked = this.pass(at + 10) && codes[at + first] === mark && codes[at + first + 3] === mark;
    const iso = isMarked ? dateAt(this.view, at + year, at + month, at + day) : undefined;
    if (iso === undefined) this.at = FAILED;
    return iso ?? "";
  }
}
