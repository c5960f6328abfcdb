import { FlatFileError, type Problem } from "../errors.js";
import type { Input } from "../input.js";
import type { Row } from "../row.js";
import type { Cells } from "./cells.js";
import { isBlank } from "./columns.js";
import { doubtSplitNumber } from "./tails.js";

export interface Heading {
  name: string;
  /** Whether the file may lack the column. */
  optional?: boolean;
  /** The column, from 0, where the spec gives its place and not its name. */
  index?: number;
  /** That place as the spec spells it. A heading that is spelled so is meant instead. */
  label?: string;
}

/** How many rows may stand above the header. */
const TITLE_ROWS = 50;
/** Each heading is held as a string while the header is sought. */
const MOST_COLUMNS = 1 << 18;

/** A heading without its case, spacing and punctuation. */
export function looseName(name: string): string {
  return name
    .normalize("NFC")
    .toLowerCase()
    .replace(/[\s_.-]/g, "");
}

/** As `looseName`, but with a mark for each sign, and each point or dash in a number. `gap` is for a blank there. */
function markedName(name: string, gap: string): string {
  return looseName(
    name
      .trim()
      .replace(/(?<=\d)[\s_.-]+(?=\d)/g, (run) => (/[.-]/.test(run) ? "\0" : gap))
      .replace(/^-|-$|(?<=\s)[-.](?=\d)/g, "\0"),
  );
}

/**
 * How well a file's heading answers to a name of the spec, from 0 for not at all. `Rate 1.5` is not `Rate 15`, nor is
 * `Amount-` `Amount`. A name such as `rate15`, though, may be what had to be made of either.
 */
export function headingLikeness(name: string, heading: string): number {
  if (name === heading) return 4;
  if (name.toLowerCase() === heading.toLowerCase()) return 3;
  if (looseName(name) !== looseName(heading)) return 0;
  if (["", "\0"].some((gap) => markedName(name, gap) === markedName(heading, gap))) return 2;
  return /^[\p{Ll}_][\p{L}\d_]*$/u.test(name) && !/\d_+\d/.test(name) ? 1 : 0;
}

/**
 * Whether a row holds nothing but delimiters and blanks. A record of empty values is written with a quoted first cell.
 */
function isEmpty(row: Row, cells: Cells): boolean {
  return (
    cells.from(0) === row.start && isBlank(row, row.start, cells.to(0)) && cells.trimmedEnd(row, 0, cells.count) === 0
  );
}

/** Whether a row has a blank after every delimiter, as in `id, name, amount`. */
function isTypedWithBlanks(line: string, delimiter: string): boolean {
  const later = line.split(delimiter, MOST_COLUMNS).slice(1);
  return !delimiter.includes(" ") && later.length > 0 && later.every((cell) => cell.startsWith(" "));
}

/** Finds the header row, then puts the cells of each record in the order of the spec. */
export class Header {
  private readonly cells: Cells;
  private readonly headings: readonly Heading[];
  private readonly ignoreTail: boolean;
  /** For each heading its column in the file, or -1. */
  private columns: number[] | undefined;
  /** The header row as the file has it. */
  private text = "";
  private inOrder = false;
  /** Columns without a heading, each after one that is read. */
  private unnamed: number[] = [];
  private least = 0;
  private width = 0;
  /** How many cells the first record has. */
  private padded: number | undefined;
  private arranged = new Int32Array(64);
  private readonly titles: FlatFileError[] = [];
  /** Why the row most like a header was not one. */
  private nearest: { matches: number; error: FlatFileError } | undefined;

  constructor(cells: Cells, headings: readonly Heading[], tail?: "ignore") {
    this.cells = cells;
    this.headings = headings;
    this.ignoreTail = tail !== undefined;
    cells.candidates = [...new Set([cells.delimiter, ",", ";", "\t", "|"])];
  }

  /** Splits a row into the spec's cells. False for a row that holds no record. */
  split(row: Row): boolean {
    const { cells, columns } = this;
    if (!columns) {
      this.search(row);
      return false;
    }
    cells.split(row);
    if (cells.count > 1 && isEmpty(row, cells)) {
      row.input.tolerate("a record, not a row of delimiters");
      return false;
    }
    // Files that were joined end to end each bring their header. A single heading could as well be a value.
    if (row.end - row.start === this.text.length && this.width > 1 && row.chars.startsWith(this.text, row.start)) {
      row.input.warn({
        code: "SKIPPED_TEXT",
        expected: "the header once",
        hint: "it is skipped wherever it is repeated",
      });
      row.skip("header");
      return false;
    }
    // Empty cells past the header are padding only if the first record has them too. Later, they are a shifted row.
    this.padded ??= cells.count;
    if (cells.count !== this.width) this.refit(row);
    for (const column of this.unnamed) doubtSplitNumber(row, cells, column - 1);
    if (!this.inOrder) this.arrange(columns);
    return true;
  }

  /** The delimiter for `PlainLine`; -1 unless the file has just the spec's columns and this line is not its header. */
  plainDelimiter({ start, end, chars, otherDelimiter }: Input): number {
    const isKnown = this.padded !== undefined && this.inOrder && this.width === this.headings.length && !otherDelimiter;
    return isKnown && !(end - start === this.text.length && chars.startsWith(this.text, start))
      ? this.cells.plainDelimiter()
      : -1;
  }

  private refit(row: Row): void {
    const { cells, width } = this;
    cells.expect(row, this.least, this.ignoreTail ? Infinity : width);
    for (let cell = 0; cell + 1 < cells.count && cells.count > width && this.ignoreTail; cell++)
      doubtSplitNumber(row, cells, cell);
    if (cells.count > Math.max(width, this.padded!) && !this.ignoreTail) {
      const hint = "quote a cell that holds the delimiter";
      row.refuse({ code: "RECORD_TOO_LONG", expected: `${width} cells, not ${cells.count}`, hint });
    }
  }

  private arrange(columns: number[]): void {
    const { cells } = this;
    const spans = this.arranged.length < 2 * columns.length ? new Int32Array(2 * columns.length) : this.arranged;
    columns.forEach((column, cell) => {
      spans[2 * cell] = column < 0 ? cells.end : cells.from(column);
      spans[2 * cell + 1] = column < 0 ? cells.end : cells.to(column);
    });
    this.arranged = cells.spans;
    cells.spans = spans;
    cells.count = columns.length;
  }

  private search(row: Row): void {
    const { cells } = this;
    const { input } = row;
    const { candidates, delimiter: stated } = cells;
    const line = row.text(row.start, row.end, "");
    const announced = /^"?sep=(.)"?[,;\t|]*$/i.exec(line)?.[1];
    const isSpaced = (delimiter: string): boolean => !input.options.strict && isTypedWithBlanks(line, delimiter);
    let best: { delimiter: string; names: string[]; matches: number } | undefined;
    for (const delimiter of input.options.strict ? [stated] : candidates) {
      cells.use(delimiter, isSpaced(delimiter));
      const names = this.names(row);
      const matches = this.locate(names).filter((found) => found.length > 0).length;
      if (!best || matches > best.matches) best = { delimiter, names, matches };
    }
    const problem = this.judge(best!.names, best!.matches);
    row.skip("header");
    const isHeading = ({ name }: Heading): boolean => name.includes("=") && best!.names.includes(name);
    if (!problem && (!announced || this.headings.some(isHeading))) {
      if (best!.delimiter !== stated) {
        input.otherDelimiter = true;
        const hint = `reading it as delimited by ${JSON.stringify(best!.delimiter)}`;
        input.warn({ code: "IRREGULAR", expected: `the delimiter ${JSON.stringify(stated)}`, hint });
      }
      cells.use(best!.delimiter, isSpaced(best!.delimiter));
      if (cells.spaced)
        input.warn({
          code: "IRREGULAR",
          expected: "no blank after each delimiter",
          hint: "it is taken as part of the delimiter",
        });
      return this.adopt(row, best!.names);
    }
    cells.use(stated);
    cells.candidates = announced ? [announced, ...candidates] : candidates;
    if (problem && best!.matches > (this.nearest?.matches ?? -1)) {
      this.nearest = { matches: best!.matches, error: row.error(row.start, problem) };
    }
    if (/[^\s,;|"]/.test(line)) {
      const title: Problem = { code: "SKIPPED_TEXT", expected: "the header", found: line, hint: "the line is skipped" };
      this.titles.push(row.error(row.start, title));
    }
    if (input.options.strict || this.titles.length > TITLE_ROWS) {
      // No record can be read without the header, so there is no going on.
      input.next = input.at;
      throw this.nearest?.error ?? this.titles[0];
    }
  }

  private names(row: Row): string[] {
    const { cells } = this;
    try {
      cells.split(row);
    } catch (error) {
      if (error instanceof FlatFileError) return [];
      throw error;
    }
    if (cells.count > MOST_COLUMNS) {
      row.input.next = row.input.at;
      row.refuse({ code: "LIMIT_EXCEEDED", expected: `a header of at most ${MOST_COLUMNS} columns` });
    }
    return Array.from({ length: cells.count }, (_, cell) => row.text(cells.from(cell), cells.to(cell), "").trim());
  }

  /** The columns that answer to each heading. A column goes to the name that is most like it, and in a tie to none. */
  private locate(names: string[]): number[][] {
    const spelled = new Set(this.headings.map(({ name }) => name));
    const alike = new Map<string, Set<string>>();
    for (const { name, index } of this.headings) {
      const key = looseName(name);
      if (index === undefined) alike.set(key, (alike.get(key) ?? new Set<string>()).add(name));
    }
    const columnsOf = new Map<string, number[]>();
    names.forEach((heading, column) => {
      const rivals = spelled.has(heading) ? [heading] : [...(alike.get(looseName(heading)) ?? [])];
      const best = Math.max(1, ...rivals.map((name) => headingLikeness(name, heading)));
      const [name, tied] = rivals.filter((rival) => headingLikeness(rival, heading) === best);
      if (name !== undefined && tied === undefined && !columnsOf.get(name)?.push(column)) columnsOf.set(name, [column]);
    });
    return this.headings.map(({ name, index, label }) => {
      if (label !== undefined && names.includes(label)) return names.flatMap((each, at) => (each === label ? at : []));
      if (index !== undefined) return index < names.length ? [index] : [];
      return columnsOf.get(name) ?? [];
    });
  }

  private judge(names: string[], matches: number): Problem | undefined {
    const located = this.locate(names);
    const lacking = this.headings.filter((_, at) => located[at]!.length === 0);
    const required = lacking.filter(({ optional }) => !optional);
    // A row without any of the headings is no header, even if all are optional.
    const missing = required.length > 0 || matches > 0 ? required : lacking;
    if (missing.length > 0) {
      const expected = `a header with the column ${missing.map(({ name }) => `"${name}"`).join(", ")}`;
      return { code: "COLUMN_MISSING", expected, found: names.join(", ") };
    }
    const twice = this.headings.find((_, at) => located[at]!.length > 1);
    return (
      twice && { code: "COLUMN_DUPLICATE", expected: `the column "${twice.name}" once`, hint: "it is there twice" }
    );
  }

  private adopt(row: Row, names: string[]): void {
    const { input } = row;
    const columns = this.locate(names).map(([column]) => column ?? -1);
    // Columns that the spec places move the others, and may leave gaps.
    const isPlaced = this.headings.some(({ index }, at) => (index ?? at) !== at);
    for (const title of this.titles) input.options.onWarning?.(title);
    this.headings.forEach(({ name, index }, at) => {
      if (columns[at]! < 0)
        input.warn({ code: "COLUMN_MISSING", expected: `the column "${name}"`, hint: "it is read as empty" });
      else if (index !== undefined && index !== columns[at] && index < names.length) {
        const hint = "a heading is spelled so, and is taken; `column` with a number gives a place";
        input.warn({ code: "IRREGULAR", expected: `the letter of "${name}" to be no heading`, hint });
      } else if (index === undefined && !isPlaced && (names[at] !== name || names.length > columns.length)) {
        input.tolerate("the header as the spec has it");
      }
    });
    this.columns = columns;
    const read = new Set(columns);
    this.unnamed = [...read].flatMap((column) =>
      column >= 0 && names[column + 1] === "" && !read.has(column + 1) ? column + 1 : [],
    );
    this.text = row.chars.slice(row.start, row.end);
    this.inOrder = columns.every((column, cell) => column === cell);
    this.width = names.length;
    this.least = Math.max(0, ...columns.map((column, at) => (this.headings[at]!.optional ? 0 : column + 1)));
  }

  /** At the end of the file: refuses one that had rows but no header, and warns of one that had none. */
  finish(row?: Row): void {
    if (this.columns) return;
    if (this.nearest) throw this.nearest.error;
    row?.input.warn({ code: "MISSING_RECORD", expected: "a header row", hint: "the file is empty" });
  }
}
