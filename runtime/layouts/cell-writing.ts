import { literalPattern } from "../literal-pattern.js";
import type { Output } from "../output.js";

/** Turns text into cells of one delimited format, and cells into records. */
export class CellWriter {
  private readonly delimiter: string;
  private readonly quote: string;
  /** What makes a cell need quotes. */
  private readonly special: RegExp;
  /** The header row, which is the same in every file of the format. */
  private header: string | undefined;
  private order: readonly number[] | undefined;

  /**
   * `reserved` lists further text that an unquoted cell may not hold, such as the record end or the comment mark.
   * `holdsLineEnds` leaves it to the end of the record to refuse those that would end it.
   */
  constructor(delimiter: string, quote: string, reserved: readonly string[] = [], holdsLineEnds = false) {
    this.delimiter = delimiter;
    this.quote = quote;
    // Any character of a longer delimiter could join with its neighbours to form one.
    const marks = [...(quote ? delimiter : [delimiter]), quote, ...reserved].filter((mark) => mark !== "");
    // So could the end of a cell with the record end after it, as `$` does with `$$`.
    const joints = (quote ? reserved : []).flatMap((mark) =>
      Array.from(mark, (_, at) => mark.slice(0, at)).filter((end) => (end + mark).indexOf(mark) < end.length),
    );
    const escaped = [...marks.map(literalPattern), ...joints.map((end) => `${literalPattern(end)}$`)];
    this.special = new RegExp([...escaped, holdsLineEnds ? "\x1a" : "[\r\n\x1a\x85]", "^\ufeff"].join("|"));
  }

  /** A cell, quoted if it needs to be. */
  cell(out: Output, text: string, field: string): string {
    if (this.special.test(text)) return this.enclosed(out, text, field);
    if (/[^\0-\x7f]/.test(text)) out.encode(text, field);
    return text;
  }

  enclosed(out: Output, text: string, field: string): string {
    const { quote } = this;
    if (!quote)
      out.fail("INVALID_TEXT", field, text, "text without a delimiter or a line end", "the format has no `quote`");
    if (/[^\0-\x7f]/.test(text)) out.encode(text, field);
    return quote + text.replaceAll(quote, quote + quote) + quote;
  }

  /** Ends a record of `count` cells. */
  close(out: Output, count: number): void {
    const { cells } = out;
    cells.length = count;
    if (this.order) cells.splice(0, count, ...this.order.map((cell) => cells[cell] ?? ""));
    // A row with nothing in it would be passed over on reading.
    if (this.quote && cells.every((cell) => cell.trim() === "")) cells[0] = this.enclosed(out, cells[0] ?? "", "");
    if (!this.quote && this.delimiter.length > 1) this.refuseJoints(out);
    let line = cells.join(this.delimiter);
    // So would one that repeats the header.
    if (line === this.header && this.quote && count > 1 && !line.startsWith(this.quote))
      line = this.enclosed(out, cells[0]!, "") + line.slice(cells[0]!.length);
    out.open(0);
    out.append(line, "");
    out.close();
    cells.length = 0;
  }

  /** Refuses a cell whose end would be read as the start of the delimiter after it. */
  private refuseJoints(out: Output): void {
    const { delimiter } = this;
    const cut = out.cells.slice(0, -1).find((cell = "") => (cell + delimiter).indexOf(delimiter) < cell.length);
    if (cut !== undefined)
      out.fail("INVALID_TEXT", "", cut, "text that does not run into the delimiter", "the format has no `quote`");
  }

  /** `order` gives the cell of each column, or -1, if the spec places some columns. */
  writeHeader(out: Output, names: readonly string[], order?: readonly number[]): void {
    out.cells.push(...names.map((name) => this.cell(out, name, name)));
    const header = (order?.map((cell) => out.cells[cell] ?? "") ?? out.cells).join(this.delimiter);
    this.order = order;
    this.header = undefined;
    this.close(out, names.length);
    this.header = header;
  }
}

/** Cells of records that go on over further lines, where reading takes a quote for text. */
export class ContinuedCellWriter extends CellWriter {
  override enclosed(out: Output, text: string, field: string): string {
    const hint = "it is written in quotes, which a format with `continuation` reads as part of the text";
    out.warnOnce({ code: "INVALID_TEXT", field, expected: "text that needs no quotes", found: text, hint });
    return super.enclosed(out, text, field);
  }
}

/** Puts text into a cell that an earlier field may have filled, and must then agree with. */
export function shareCell(
  out: Output,
  cell: number,
  text: string,
  field: string,
  others = "the fields it overlaps",
): void {
  if (text === "" || (out.cells[cell] ||= text) === text) return;
  const expected = `a value that agrees with ${others}`;
  out.refuse({ code: "OVERLAP_CONFLICT", field, expected, computed: out.cells[cell], found: text });
}

/** Keeps a spreadsheet from taking text for a formula. */
export function defuseFormula(text: string): string {
  return /^'*[=+\-@\t\r]/.test(text) ? `'${text}` : text;
}

export function restoreFormula(text: string): string {
  return /^'+[=+\-@\t\r]/.test(text) ? text.slice(1) : text;
}

/** How many of `count` cells are left without the empty ones at the end. A record never becomes an empty line. */
export function filledCells({ cells }: Output, count: number): number {
  const least = cells[0]?.trim() ? 1 : 2;
  let filled = count;
  while (filled > least && !cells[filled - 1]) filled--;
  return filled;
}
