import { Suspension } from "../reader.js";
import { Row } from "../row.js";
import { findLineEnd } from "./lines.js";

/** Adds the next lines to the current record, empty ones too, and returns a row for each. */
export function furtherLines(row: Row, count: number): Row[] {
  const { input } = row;
  const { start, end, lines } = input;
  const frames: Row["frame"][] = [];
  while (frames.length < count) {
    const from = input.next;
    if (from === input.chars.length && input.final) {
      Object.assign(input, { end, lines: lines + frames.length });
      row.refuse({
        code: "RECORD_TOO_SHORT",
        expected: `a record of ${count + 1} lines`,
        hint: "the file ends before that",
      });
    }
    if (!findLineEnd(input, from)) throw new Suspension();
    frames.push({ start: from, end: input.end, line: input.line + lines + frames.length });
  }
  input.lines += count;
  const rows = frames.map((frame) => {
    const further = new Row(input);
    Object.assign(input, { start: frame.start, end: frame.end });
    further.frame = frame;
    further.head = row;
    further.load();
    further.recordType = row.recordType;
    return further;
  });
  Object.assign(input, { start, end });
  return rows;
}
