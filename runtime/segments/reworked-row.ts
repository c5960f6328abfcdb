import { latin1 } from "../encodings/encoding.js";
import type { Place } from "../errors.js";
import { Row } from "../row.js";

// A segment with release characters or line ends in it is read from a copy without them.

/** The segment as the file has it, for the places of faults. */
export class OriginalRow extends Row {
  /** For each column of the copy, and for its end: the column here. */
  private columns: number[] = [];
  private readonly copy: Row;

  constructor(copy: Row) {
    super(copy.input);
    this.copy = copy;
  }

  /** Takes over the copy's text, and gives it `text` in its place. */
  exchange(text: string, codes: Uint8Array, columns: number[]): void {
    const { copy } = this;
    this.chars = copy.chars;
    this.start = copy.start;
    this.end = copy.end;
    this.encoding = copy.encoding;
    this.columns = columns;
    copy.hold(codes, codes);
    copy.chars = text;
    copy.start = 0;
    copy.end = text.length;
    copy.parent = { row: this, at: 0 };
  }

  override place(column: number): Place {
    return { ...super.place(this.columns[column] ?? this.end), record: this.copy.recordType };
  }
}

/** Loads a segment whose line ends fall between the bytes of a character, by moving them behind it. */
export function loadTorn(row: Row, end: number): void {
  const { input } = row;
  const whole = input.chars.slice(input.start, (input.end = end));
  const codes = latin1.encode(whole.replace(/[\r\n][\r\n\x80-\xbf]+/g, (run) => run.replace(/[\r\n]/g, "") + "\n"))!;
  row.chars =
    input.decode(codes) ??
    input.refuse({ code: "ENCODING", expected: `text in ${input.encoding.name}`, hint: "check `encoding`" });
  row.encoding = input.encoding;
  row.start = 0;
  row.end = row.chars.length;
}
