import type { Framer } from "../framing/framer.js";
import { findLineEnd, rewind } from "../framing/lines.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import type { Cells } from "./cells.js";
import { headingLikeness, looseName } from "./header.js";

/** Records of `token: value` lines, ended by a line of their own. */
export class Tokens {
  private readonly tokens: readonly string[];
  private readonly separator: string;
  private readonly recordEnd: string;
  private readonly ignoresText: boolean;
  private readonly cellsOf = new Map<string, number[]>();

  /**
   * `tokens` names the spec's cells in order. An empty `recordEnd` stands for an empty line. `ignoresText` allows lines
   * without a token, and a last record without its `recordEnd`.
   */
  constructor(tokens: readonly string[], separator: string, recordEnd: string, ignoresText = false) {
    this.ignoresText = ignoresText;
    this.tokens = tokens;
    this.separator = separator;
    this.recordEnd = recordEnd;
    tokens.forEach((token, cell) =>
      this.cellsOf.set(looseName(token), [...(this.cellsOf.get(looseName(token)) ?? []), cell]),
    );
  }

  readonly framer: Framer = (input) => {
    let end = (input.start = input.at);
    input.lines = 0;
    input.spansLines = true;
    for (let at = input.at; ; at = input.next) {
      if (!findLineEnd(input, at)) return (rewind(input), "more");
      input.lines++;
      const line = input.encoding.decode(input.codes.subarray(at, input.end))?.trim();
      if (line === this.recordEnd || (line === "" && at === input.start)) break;
      if (line !== "") end = input.end;
      if (input.next === input.chars.length && input.final) {
        if (this.recordEnd && !this.ignoresText)
          input.warn({
            code: "IRREGULAR",
            expected: `a last line ${this.recordEnd}`,
            hint: "the file may be cut short",
          });
        break;
      }
    }
    input.end = end;
    return end > input.start ? "record" : "empty";
  };

  /** Finds the value of each token. Tokens that the spec does not name are passed over. */
  split(row: Row, cells: Cells): void {
    const { separator, tokens } = this;
    cells.count = 0;
    cells.end = row.end;
    for (let cell = 0; cell < tokens.length; cell++) cells.add(row.end, row.end);
    const seen = new Set<number>();
    const lines = row.encoding.ebcdic ? /[^ \t\r\n\x85][^\r\n\x85]*/g : /[^ \t\r\n][^\r\n]*/g;
    for (const { index = 0, 0: whole } of row.chars.slice(row.start, row.end).matchAll(lines)) {
      const line = whole.trimEnd();
      const from = row.start + index;
      const split = line.indexOf(separator);
      if (split < 0 && this.ignoresText) continue;
      if (split < 0) row.fail("INVALID_TEXT", from, from + line.length, "", `token${separator} value`);
      const value = line.slice(split + separator.length).trimStart();
      const token = line.slice(0, split);
      for (const cell of this.cellsOf.get(looseName(token)) ?? []) {
        if (headingLikeness(tokens[cell]!, token) === 0) continue;
        if (seen.has(cell))
          row.fail("COLUMN_DUPLICATE", from, from + split, "", `the token "${tokens[cell]}" once in a record`);
        seen.add(cell);
        cells.spans.set([from + line.length - value.length, from + line.length], 2 * cell);
      }
    }
  }

  cell(out: Output, text: string, field: string): string {
    if (/[\r\n\x1a]|^\s|\s$/.test(text))
      out.fail("INVALID_TEXT", field, text, "text without a line end or outer blanks");
    out.encode(text, field);
    return text;
  }

  close(out: Output, lineEnd: string): void {
    const { cells } = out;
    const lines = new Map(
      this.tokens.flatMap((token, cell) =>
        cells[cell] || cell === 0 ? [[token, `${token}${this.separator} ${cells[cell] ?? ""}`.trimEnd()]] : [],
      ),
    );
    // Of several fields with one token, the last is written.
    const lost = this.tokens.find(
      (token, cell) => cells[cell] && lines.get(token) !== `${token}${this.separator} ${cells[cell]}`.trimEnd(),
    );
    if (lost !== undefined)
      out.warnOnce({
        code: "OVERLAP_CONFLICT",
        field: lost,
        expected: "one value for the fields that have this token",
      });
    for (const [field, line] of lines)
      if (line === this.recordEnd) out.fail("INVALID_TEXT", field, line, "a line other than that which ends a record");
    out.open(0);
    out.append([...lines.values(), this.recordEnd].join(lineEnd), "");
    out.close();
    cells.length = 0;
  }
}
