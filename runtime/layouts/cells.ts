import type { Input } from "../input.js";
import type { Row } from "../row.js";
import { isBlank } from "./columns.js";

/**
 * Where a byte first stands in a span, or its end. Four are tested at once: a loop over each mispredicts at every cell.
 */
export function findCode(view: DataView, from: number, to: number, code: number): number {
  const sought = Math.imul(code, 0x01010101);
  let at = from;
  for (; at + 4 <= to; at += 4) {
    const word = view.getInt32(at, true) ^ sought;
    const found = (word - 0x01010101) & ~word & 0x80808080;
    if (found !== 0) return at + ((31 - Math.clz32(found & -found)) >> 3);
  }
  while (at < to && view.getUint8(at) !== code) at++;
  return at;
}

/** The cells of the current delimited record, as spans of its row. */
export class Cells {
  delimiter = "";
  /** The delimiters that the file may turn out to have; only `delimiter` once that is known. */
  candidates: readonly string[] = [];
  readonly quote: string;
  /** A second character that may enclose a cell. */
  readonly otherQuote: string;
  /** Whether a blank after a delimiter belongs to it. */
  spaced = false;
  count = 0;
  /** The start and end of each cell, inside its quotes. */
  spans = new Int32Array(64);
  /** The end of the record, where cells that it lacks are taken to lie. */
  end = 0;
  /** The delimiter and the quote as codes; -1 unless each is one ASCII character. */
  private delimiterCode = -1;
  private readonly quoteCode: number;
  /** Set while the spans are those of the line that the framer has just found in this window. */
  private splitView: DataView | undefined;
  /** Where the current row has a doubled quote in a quoted cell. */
  private readonly doubled = new Set<number>();
  private readonly pairs: RegExp;

  constructor(delimiter: string, quote: string, otherQuote = "") {
    this.quote = quote;
    this.otherQuote = otherQuote;
    this.quoteCode = quote === "" ? -1 : quote.charCodeAt(0);
    this.pairs = new RegExp(`([${(quote + otherQuote).replace(/[\\\]^-]/g, "\\$&")}])\\1`, "g");
    this.use(delimiter);
  }

  use(delimiter: string, spaced = false): void {
    this.spaced = spaced;
    this.delimiter = delimiter;
    this.candidates = [delimiter];
    const isPlain = /^[\0-\x7f]$/.test(delimiter) && this.quoteCode < 128 && !this.otherQuote;
    this.delimiterCode = isPlain ? delimiter.charCodeAt(0) : -1;
  }

  from(cell: number): number {
    return cell < this.count ? this.spans[2 * cell]! : this.end;
  }

  to(cell: number): number {
    return cell < this.count ? this.spans[2 * cell + 1]! : this.end;
  }

  plainDelimiter(): number {
    return this.candidates.length === 1 && !this.spaced ? this.delimiterCode : -1;
  }

  /** Whether the framed line holds the delimiter. */
  occurIn(input: Input): boolean {
    return input.chars.slice(input.start, input.end).includes(this.delimiter);
  }

  add(from: number, to: number): void {
    if (2 * this.count === this.spans.length) {
      const grown = new Int32Array(2 * this.spans.length);
      grown.set(this.spans);
      this.spans = grown;
    }
    this.spans[2 * this.count] = from;
    this.spans[2 * this.count++ + 1] = to;
  }

  /** Splits the line that a framer has found, if that is plain enough to be done on its bytes. */
  splitLine({ view, start, end }: Input): boolean {
    this.splitView =
      this.candidates.length === 1 && !this.spaced && this.splitPlain(view, start, end) ? view : undefined;
    return this.splitView !== undefined;
  }

  /** Splits a line at a delimiter of one byte. False if a quoted cell holds a quote, or does not end in the line. */
  private splitPlain(view: DataView, start: number, end: number): boolean {
    const { delimiterCode, quoteCode, spans } = this;
    let index = 0;
    for (let at = start; at <= end; at++) {
      if (index === spans.length || delimiterCode < 0) return false;
      const isQuoted = at < end && view.getUint8(at) === quoteCode;
      spans[index++] = isQuoted ? ++at : at;
      spans[index++] = at = findCode(view, at, end, isQuoted ? quoteCode : delimiterCode);
      if (isQuoted && (at === end || (++at < end && view.getUint8(at) !== delimiterCode))) return false;
    }
    this.count = index >> 1;
    this.end = end;
    return true;
  }

  split(row: Row): void {
    if (row.view !== this.splitView) this.splitAny(row);
    this.splitView = undefined;
  }

  private splitAny(row: Row): void {
    const { codes, chars, end } = row;
    const { delimiter, delimiterCode, quoteCode, otherQuote } = this;
    this.count = 0;
    this.end = end;
    for (let at = row.start; ; at += delimiter.length) {
      if (this.spaced && at > row.start && at < end && codes[at] === 32) at++;
      const from = at;
      if (at < end && (chars.charCodeAt(at) === quoteCode || chars[at] === otherQuote)) at = this.addQuoted(row, at);
      else {
        if (delimiterCode >= 0) while (at < end && codes[at] !== delimiterCode) at++;
        else while (at < end && !chars.startsWith(delimiter, at)) at++;
        this.add(from, Math.min(at, end));
      }
      if (at >= end) return;
    }
  }

  /** The cells of a further line of the record. */
  of(row: Row): Cells {
    const cells = new Cells(this.delimiter, this.quote, this.otherQuote);
    cells.split(row);
    return cells;
  }

  private addQuoted(row: Row, open: number): number {
    const { chars, end } = row;
    const quote = chars[open]!;
    let close = chars.indexOf(quote, open + 1);
    while (close >= 0 && close + 1 < end && chars[close + 1] === quote) {
      if (!row.slice) this.undouble(row);
      this.doubled.add(close);
      close = chars.indexOf(quote, close + 2);
    }
    if (close < 0 || close >= end) row.fail("QUOTE", open, end, "", "a closing quote", "the quote is never closed");
    if (close + 1 < end && !chars.startsWith(this.delimiter, close + 1)) {
      row.fail("QUOTE", open, close + 2, "", "a delimiter after the closing quote", "double a quote inside a cell");
    }
    this.add(open + 1, close);
    return close + 1;
  }

  /** Makes a row's text hold one quote for each two in a quoted cell. */
  private undouble(row: Row): void {
    const { doubled } = this;
    const { chars } = row;
    doubled.clear();
    row.slice = (from, to) =>
      chars
        .slice(from, to)
        .replace(this.pairs, (pair, one: string, at: number) => (doubled.has(from + at) ? one : pair));
  }

  /** Demands at least `least` cells, and nothing but empty ones after the first `most`. */
  expect(row: Row, least: number, most: number): void {
    const { count } = this;
    if (count === most) return;
    const expected = `${Number.isFinite(most) ? most : least} cells, not ${count}`;
    if (count < least || (count < most && Number.isFinite(most) && row.input.options.strict)) {
      const other = count === 1 ? /[;\t|,]/.exec(row.chars.slice(row.start, row.end))?.[0] : undefined;
      const hint = other ? `is the \`delimiter\` ${JSON.stringify(other)}?` : "the record is cut short";
      throw row.error(row.end, { code: "RECORD_TOO_SHORT", expected, hint });
    }
    for (let cell = most; cell < count; cell++) {
      if (this.from(cell) === this.to(cell) && !row.input.options.strict) continue;
      const hint = "quote a cell that holds the delimiter";
      row.fail("RECORD_TOO_LONG", this.from(cell), this.to(cell), "", expected, hint);
    }
  }

  /** A cell's text, blanks aside. */
  identifier(row: Row, cell: number): string {
    return row.text(this.from(cell), this.to(cell), "").trim();
  }

  /** Makes one cell of all from `cell` on, with their delimiters. */
  merge(row: Row, cell: number): void {
    if (cell + 1 >= this.count) return;
    if (this.from(cell) > row.start && [this.quote, this.otherQuote].includes(row.chars[this.from(cell) - 1]!))
      this.spans[2 * cell]!--;
    for (const at of this.doubled) if (at >= this.from(cell)) this.doubled.delete(at);
    this.spans[2 * cell + 1] = this.end;
    this.count = cell + 1;
  }

  /** The cell after the last of a range that is not blank. */
  trimmedEnd(row: Row, from: number, to: number): number {
    let end = to;
    while (end > from && isBlank(row, this.from(end - 1), this.to(end - 1))) end--;
    return end;
  }

  /** The last of so many cells that is not blank, or else the first. */
  lastFilled(row: Row, first: number, size: number): number {
    return Math.max(this.trimmedEnd(row, first, first + size) - 1, first);
  }

  /** Takes the blank cells at the end off the count, down to `least`. */
  dropEmpty(row: Row, least: number): void {
    if (least < this.count) this.count = this.trimmedEnd(row, least, this.count);
  }

  /** The first cell from `cell` on that is not empty, or the count. */
  skipEmpty(cell: number): number {
    let next = cell;
    while (next < this.count && this.from(next) === this.to(next)) next++;
    return next;
  }
}
