import { latin1Text } from "../encodings/latin1.js";
import { isBlank } from "../layouts/columns.js";
import type { Row } from "../row.js";
import { trimmedOf } from "../rules/functions.js";
import { isSpace } from "./characters.js";
import type { XmlInput } from "./input.js";
import type { Fault, Stretch } from "./tokenizer.js";

/** What is kept of each cell: its columns, and which of its field's paths gave it. */
const FROM = 0;
const TO = 1;
const RANK = 2;
/** The cell of a repeat names its first and last item. The cell before each item names the next. */
const FIRST = 3;
const LAST = 4;
const STRIDE = 5;

/** The rank of a cell whose element had no value. */
const EMPTY = -1;

/** The column that stands for the place of the `fault`. */
const AT_FAULT = -1;

/** Conversions read several codes at a time, and so past the last. */
const SLACK = 16;

/**
 * The values of one record. Their text is copied into a line of its own, with references resolved and a column for
 * each character, so that the conversions of other layouts read it as they read a delimited line.
 */
export class XmlCells {
  codes = new Uint8Array(1024);
  /** Columns in use. The first is empty, and stands for each value that the record lacks. */
  size = 1;
  /** The first fault in the record's markup. */
  fault: Fault | undefined;
  private cells = new Int32Array(256 * STRIDE);
  private count = 0;
  /** For each value its two columns and its two positions. */
  private readonly origins: number[] = [];
  private originCount = 0;
  /** The text that `codes` cannot hold, by its column. */
  private readonly wide: { column: number; text: string }[] = [];
  /** The first column of the value that is being collected, and its positions so far. */
  private begun = 1;
  private origin = 0;
  private originEnd = 0;

  from(cell: number): number {
    return this.cells[cell * STRIDE + FROM]!;
  }

  to(cell: number): number {
    return this.cells[cell * STRIDE + TO]!;
  }

  /** The first cell of a repeat's first item; 0 if it has none. */
  first(cell: number): number {
    return this.cells[cell * STRIDE + FIRST]!;
  }

  next(item: number): number {
    return this.first(item - 1);
  }

  /** The cell after the last of a range that is not blank. */
  trimmedEnd(row: Row, from: number, to: number): number {
    let end = to;
    while (end > from && isBlank(row, this.from(end - 1), this.to(end - 1))) end--;
    return end;
  }

  /** The first of some cells that has a value, or else the last. */
  filled(from: number, count: number): number {
    let cell = from;
    while (cell < from + count - 1 && this.to(cell) === 0) cell++;
    return cell;
  }

  /** Refuses a repeat with too few or too many items. */
  expect(row: Row, cell: number, count: number, least: number, most: number, field: string): void {
    if (count >= least && count <= most) return;
    const bound = least === most ? least : count < least ? `at least ${least}` : `at most ${most}`;
    throw row.error(this.from(cell), { code: "REPEAT_COUNT", field, expected: `${bound} elements, not ${count}` });
  }

  /** Refuses the record if its markup has a fault. */
  check(row: Row): void {
    if (this.fault) this.refuse(row);
  }

  refuse(row: Row): never {
    throw row.error(AT_FAULT, this.fault!.problem);
  }

  /** Starts a record of so many cells. */
  clear(count: number): void {
    this.count = this.originCount = this.wide.length = 0;
    this.size = this.begun = 1;
    this.fault = undefined;
    this.allot(count);
  }

  private allot(count: number): number {
    const first = this.count;
    this.count += count;
    if (this.count * STRIDE > this.cells.length) {
      const grown = new Int32Array(2 * this.count * STRIDE);
      grown.set(this.cells);
      this.cells = grown;
    }
    this.cells.fill(0, first * STRIDE, this.count * STRIDE);
    return first;
  }

  /** Adds an item to a repeat, and returns its first cell. The repeat itself stands at the value being collected. */
  addItem(repeat: number, count: number): number {
    const item = this.allot(count + 1) + 1;
    const { cells } = this;
    const at = repeat * STRIDE;
    const last = cells[at + LAST]!;
    cells[last === 0 ? at + FIRST : (last - 1) * STRIDE + FIRST] = cells[at + LAST] = item;
    if (last === 0) {
      cells[at + FROM] = this.begun;
      cells[at + TO] = this.size;
    }
    return item;
  }

  /** Adds to the value that is being collected. */
  collect(input: XmlInput, { from, to, value }: Stretch): void {
    const length = value === undefined ? to - from : value.length;
    let { size } = this;
    if (size + length + SLACK > this.codes.length) {
      const grown = new Uint8Array(2 * (size + length + SLACK));
      grown.set(this.codes);
      this.codes = grown;
    }
    if (size === this.begun) this.origin = from;
    this.originEnd = to;
    const { codes } = this;
    if (value === undefined) {
      const { codes: source, shift } = input;
      for (let at = from - shift; at < to - shift; at++) codes[size++] = source[at]!;
    } else {
      if (/[\x7f-\x9f]/.test(value)) this.doubtControl(input, from);
      if (/[^\0-\xff]/.test(value)) this.wide.push({ column: size, text: value });
      for (let at = 0; at < length; at++) codes[size++] = Math.min(value.charCodeAt(at), 255);
    }
    this.size = size;
  }

  /** XML allows these control characters, but they are a sign of a wrong encoding, and writing refuses them. */
  private doubtControl(input: XmlInput, position: number): void {
    const hint = "it cannot be written back; is the encoding right?";
    const problem = { code: "ENCODING", expected: "text without control characters", hint } as const;
    if (input.options.strict) this.fault ??= { position, problem };
    else input.warn(problem);
  }

  /** Whether what has been collected is more than white space. */
  hasInk(): boolean {
    for (let at = this.begun; at < this.size; at++) if (!isSpace(this.codes[at])) return true;
    return false;
  }

  /** Whether anything has been collected. */
  hasText(): boolean {
    return this.size > this.begun;
  }

  /** Forgets what has been collected, which is white space. */
  discard(): void {
    this.size = this.begun;
  }

  /** Whether a cell has had no element yet. */
  isFree(cell: number): boolean {
    return this.to(cell) === 0 && this.cells[cell * STRIDE + RANK] !== EMPTY;
  }

  /** Notes that the element of a cell was empty, where the next of its name belongs to another field. */
  leaveEmpty(cell: number): void {
    this.cells[cell * STRIDE + RANK] = EMPTY;
  }

  /** Whether a cell has another value than the one that has been collected, from another of its field's paths. */
  contradicts(cell: number, rank: number, trims: boolean, isNumber: boolean): boolean {
    if (this.to(cell) === 0 || this.cells[cell * STRIDE + RANK] === rank) return false;
    const spelled = (from: number, to: number): string => {
      const codes = this.codes.subarray(from, to);
      const text = codes.includes(255) ? this.chars().slice(from, to) : latin1Text(codes);
      const token = trims ? text.trim() : text;
      const [, sign, whole, fraction = ""] = (isNumber && /^([+-]?)(\d*)(?:\.(\d*))?$/.exec(token)) || [];
      if (whole === undefined) return token;
      return `${sign === "-" ? sign : ""}${trimmedOf(whole, "0", "")}.${trimmedOf(fraction, "", "0")}`;
    };
    return spelled(this.from(cell), this.to(cell)) !== spelled(this.begun, this.size);
  }

  /** Gives what has been collected to a cell, unless an earlier path has. False if the same path has. */
  keep(cell: number, rank: number, trims: boolean): boolean {
    const { cells, codes, origins } = this;
    let { begun: from, size: to } = this;
    while (trims && isSpace(codes[from])) from++;
    while (trims && isSpace(codes[to - 1])) to--;
    origins[this.originCount++] = this.begun;
    origins[this.originCount++] = this.size;
    origins[this.originCount++] = this.origin;
    origins[this.originCount++] = this.originEnd;
    // A blank sets the end of one value apart from the start of the next.
    codes[this.size++] = 32;
    this.begun = this.size;
    const at = cell * STRIDE;
    if (cells[at + TO] !== 0 && cells[at + RANK]! <= rank) return cells[at + RANK] !== rank;
    cells[at + FROM] = from;
    cells[at + TO] = to;
    cells[at + RANK] = rank;
    return true;
  }

  /** The record's line. */
  chars(): string {
    const narrow = latin1Text(this.codes.subarray(0, this.size));
    let chars = "";
    for (const { column, text } of this.wide) chars += narrow.slice(chars.length, column) + text;
    return chars + narrow.slice(chars.length);
  }

  /** The position in the file of a column; undefined for the first. Inside decoded text it is the value's start. */
  positionOf(column: number): number | undefined {
    if (column === AT_FAULT) return this.fault!.position;
    const { origins } = this;
    let [low, high] = [0, this.originCount >> 2];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (origins[4 * middle]! <= column) low = middle + 1;
      else high = middle;
    }
    if (low === 0) return undefined;
    const [from, to, origin, originEnd] = origins.slice(4 * low - 4, 4 * low) as [number, number, number, number];
    return column >= to ? originEnd : to - from === originEnd - origin ? origin + column - from : origin;
  }
}
