import { latin1Text } from "../encodings/latin1.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { columnsOf, put, refuseLineEnds } from "./placing.js";
import { codesOfColumns, columnsAt } from "./respelling.js";

/** A span of a row, and the column after the mark that ended it. */
export interface Extent {
  to: number;
  next: number;
}

/** How many columns of a row a piece of its text takes. */
function columnsIn(row: Row, text: string): number {
  const { widthUnit, binary } = row.input.medium;
  if (widthUnit === "bytes" || binary) return row.encoding.encode(text)?.length ?? text.length;
  return widthUnit === "characters" && row.slice ? [...text].length : text.length;
}

/** Runs up to the first of `marks`, or to `limit` if none occurs. An LF or a CRLF in a mark stands for any line end. */
export function until(row: Row, from: number, limit: number, marks: readonly string[]): Extent {
  const end = Math.max(from, Math.min(limit, row.cut));
  const { chars } = row;
  const byColumn = row.slice === undefined || marks.every((mark) => /^[\0-\x7f]*$/.test(mark));
  for (let to = from; to < end; to++) {
    for (const mark of marks) {
      let next = to;
      if (byColumn) {
        let index = 0;
        for (; index < mark.length && next < end; index++, next++) {
          if (mark[index] === "\r" && mark[index + 1] === "\n") index++;
          if (mark[index] === "\n" && chars[next] === "\r") next += chars[next + 1] === "\n" ? 1 : 0;
          else if (chars[next] !== mark[index]) break;
        }
        if (index === mark.length) return { to, next };
      } else if (standsAt(row, to, end, mark)) return { to, next: to + columnsIn(row, mark) };
    }
  }
  return { to: end, next: end };
}

/** As `until`, for marks that start a further line. If none occurs, the field must not take that line for its own. */
export function untilLabel(row: Row, from: number, limit: number, marks: readonly string[], field: string): Extent {
  const extent = until(row, from, limit, marks);
  if (extent.next === extent.to && /[\r\n]/.test(row.chars.slice(from, extent.to))) {
    row.fail("INVALID_TEXT", from, extent.to, field, `${JSON.stringify(marks[0])} after it`, "is a line missing?");
  }
  return extent;
}

function standsAt(row: Row, at: number, end: number, mark: string): boolean {
  const size = columnsIn(row, mark);
  if (at + size > end) return false;
  if (row.slice !== row.decodeSpan) return row.text(at, at + size, "") === mark;
  return row.encoding.decode(row.codes.subarray(at, at + size)) === mark;
}

/** The end of a field that takes the rest of its record. */
export function restEnd(row: Row, from: number): number {
  return Math.max(from, Math.min(row.end, row.cut));
}

/** The end of what a sticky pattern matches at `from`; `from` itself if it does not match and may be absent. */
export function matchEnd(
  row: Row,
  from: number,
  pattern: RegExp,
  field: string,
  optional: boolean,
  expected?: string,
): number {
  const end = restEnd(row, from);
  pattern.lastIndex = 0;
  const match = pattern.exec(row.chars.slice(from, end));
  if (match) return from + match[0].length;
  return optional
    ? from
    : row.fail("INVALID_TEXT", from, end, field, expected ?? `text that matches ${pattern.source}`);
}

/** Refuses text in which `until` would find one of `marks`, be it only with the first of them after it. */
export function withoutMarks(out: Output, text: string, marks: readonly string[], field: string): string {
  const alike = (part: string): string => (part.includes("\r") ? part.replace(/\r\n?/g, "\n") : part);
  const own = alike(text);
  const held = marks.find((mark) => (own + alike(marks[0]!)).indexOf(alike(mark)) >>> 0 < own.length);
  return held ? out.fail("INVALID_TEXT", field, text, `text without ${JSON.stringify(held)}`) : text;
}

/** Writes text and the first of the marks that end it, and returns the column after them. */
export function writeUntil(out: Output, at: number, text: string, marks: readonly string[], field: string): number {
  withoutMarks(out, refuseLineEnds(out, text, field), marks, field);
  out.reach(at);
  return put(out, at, text + (marks[0] ?? ""), field);
}

/** As `writeUntil` within a range of columns, where text that fills the range needs no mark. */
export function endedWithin(out: Output, text: string, width: number, marks: readonly string[], field: string): string {
  const held = marks.find((mark) => text.includes(mark));
  if (held) out.fail("INVALID_TEXT", field, text, `text without ${JSON.stringify(held)}`);
  return columnsOf(out, text, field) < width ? withoutMarks(out, text, marks, field) + marks[0] : text;
}

/** Refuses text that its field's pattern would not read back whole. */
export function matching(out: Output, text: string, pattern: RegExp, field: string, expected?: string): string {
  pattern.lastIndex = 0;
  if (pattern.exec(text)?.[0] !== text)
    out.fail("INVALID_TEXT", field, text, expected ?? `text that matches ${pattern.source}`);
  return text;
}

/** What some columns of the current record hold. */
function writtenText(out: Output, from: number, to: number): string {
  const text = latin1Text(out.codes.subarray(from, to));
  if (!/[^\0-\x7f]/.test(text)) return text;
  return out.encoding.decode(codesOfColumns(columnsAt(out, from, text.length))) ?? text;
}

/** Refuses a record in which the pattern of a field would also take what comes to stand after the field. */
export function endMatch(
  out: Output,
  from: number,
  to: number,
  pattern: RegExp,
  field: string,
  keepsBlanks = false,
): void {
  out.checks.push(() => {
    const [own, after] = [writtenText(out, from, to), writtenText(out, to, out.size)];
    pattern.lastIndex = 0;
    const taken = pattern.exec(own + after)?.[0].length ?? 0;
    if (taken <= own.length) return;
    const expected = "a next field that would not be read as part of this one";
    if (/[^ ]/.test(after)) out.refuse({ code: "INVALID_TEXT", field, expected });
    else if (keepsBlanks)
      out.warnOnce({ code: "INVALID_TEXT", field, expected, hint: "`trim: right` drops its blanks" });
  });
}
