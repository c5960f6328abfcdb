import { viewOf } from "../encodings/latin1.js";
import type { FlatFileError, Place, Problem } from "../errors.js";
import { MISFIT, Row } from "../row.js";
import type { XmlCells } from "./cells.js";
import type { XmlInput } from "./input.js";

/** How much of a line before and after a fault is kept to show it. */
const SHOWN = 4096;

/** A record of XML as a line of its values. Its columns lead back to their places in the file. */
export class XmlRow extends Row {
  declare readonly input: XmlInput;
  private readonly cells: XmlCells;

  constructor(input: XmlInput, cells: XmlCells) {
    super(input);
    this.cells = cells;
  }

  override load(): void {
    const { cells } = this;
    if (this.codes !== cells.codes) {
      this.codes = this.raw = cells.codes;
      this.view = viewOf(cells.codes);
    }
    this.chars = cells.chars();
    this.encoding = this.input.encoding;
    this.end = cells.size;
    this.elements = 0;
    this.recordType = this.faults = this.skipped = undefined;
  }

  override place(column: number): Place {
    const { input } = this;
    return input.placeOf(this.cells.positionOf(column) ?? input.shift + input.at, this.recordType);
  }

  override locate(column: number, place: Place): void {
    Object.assign(place, this.place(column));
  }

  /** What stands before the record on its first line may have left the window, so blanks take its place. */
  override error(column: number, problem: Problem): FlatFileError {
    if (this.probing) throw MISFIT;
    const { input } = this;
    const position = this.cells.positionOf(column) ?? input.shift + input.at;
    const error = input.error(problem, input.placeOf(position, this.recordType));
    if (input.options.redact || input.next === input.at || error.column > SHOWN) return error;
    const index = position - input.shift;
    let [from, to] = [index, index];
    const isInLine = (at: number): boolean => input.codes[at] !== 10 && input.codes[at] !== 13;
    while (from > input.at && isInLine(from - 1)) from--;
    while (to < Math.min(input.next, index + SHOWN) && isInLine(to)) to++;
    const text = input.encoding.decode(input.codes.subarray(from, to));
    error.lineText = text && " ".repeat(from === input.at ? input.column - 1 : 0) + text;
    return error;
  }
}
