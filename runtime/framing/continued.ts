import type { Input } from "../input.js";
import type { Cells } from "../layouts/cells.js";
import type { Enclosure, Output } from "../output.js";
import type { Framer } from "../reader.js";
import type { Row } from "../row.js";
import { findLineEnd } from "./lines.js";
import { countLines } from "./terminated.js";

export interface ContinuationRules {
  /** Matches at the start of a record. A line that does not, continues the one before. */
  start?: string;
  /** Marks a physical record as a continuation, and is no part of the data. */
  prefix?: string;
  /** Ends a physical record. After blanks, another may follow on the same line. */
  terminator?: string;
}

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");

/**
 * Records that go on over further lines. The joints stay in the row, so that every position is still true; text sees
 * each as one LF, and cells see it as a delimiter.
 */
export class Continuation {
  private readonly rules: ContinuationRules;
  private readonly starts: RegExp | undefined;
  /** A terminator in mid-line that is followed by another physical record. */
  private readonly inLine: RegExp | undefined;
  private readonly joint: RegExp;

  constructor(rules: ContinuationRules) {
    const { start, prefix, terminator } = rules;
    const mark = escaped(prefix ?? "");
    // Physical records that have a terminator may be padded, also where it is left out.
    const ending = terminator ? `(?:${escaped(terminator)}[ \\t]*|(?<![ \\t])[ \\t]+)?` : "";
    this.rules = rules;
    this.starts = start === undefined ? undefined : new RegExp(start, "uy");
    this.inLine =
      terminator && start
        ? new RegExp(`${escaped(terminator)}[ \\t]+(?=${start}${prefix ? `|${mark}` : ""})`, "u")
        : undefined;
    const sameLine = terminator && prefix ? `|${escaped(terminator)}[ \\t]+${mark}` : "";
    this.joint = new RegExp(`${ending}[\\r\\n]+(?:${mark})?${sameLine}`, "g");
  }

  private continues({ chars }: Input, at: number): boolean {
    const { starts, rules } = this;
    if (rules.prefix && chars.startsWith(rules.prefix, at)) return true;
    if (starts) starts.lastIndex = at;
    return starts !== undefined && !starts.test(chars);
  }

  readonly framer: Framer = (input) => {
    const { chars } = input;
    const start = (input.start = input.at);
    let end = start;
    let at = start;
    while (at < chars.length || !input.final) {
      // A whole line is needed to tell whether it starts a record.
      if (!findLineEnd(input, at)) return "more";
      const line = chars.slice(at, input.end);
      const empty = /^[ \t]*$/.test(line);
      if (at === start && empty) return "empty";
      if (at > start && !empty && !this.continues(input, at)) break;
      const split = this.inLine?.exec(line);
      if (line !== "") end = at + (split ? split.index + 1 : line.length);
      at = split ? at + split.index + split[0].length : input.next;
    }

    const { terminator } = this.rules;
    const last = terminator ? chars.slice(start, end).trimEnd() : "";
    input.end = terminator && last.endsWith(terminator) ? start + last.length - 1 : end;
    input.next = at;
    input.lines = countLines(chars, start, at);
    input.spansLines = true;
    return "record";
  };

  /** Makes a row's text leave out the joints. */
  join(row: Row): void {
    const inner = row.slice?.bind(row);
    const { joint } = this;
    row.slice = (from, to, field) => (inner?.(from, to, field) ?? row.chars.slice(from, to)).replace(joint, "\n");
  }

  /** Splits a row at its delimiters and its joints. */
  split(row: Row, cells: Cells): void {
    const text = row.chars.slice(row.start, row.end);
    const { delimiter } = cells;
    cells.count = 0;
    cells.end = row.end;
    let at = row.start;
    const addUpTo = (end: number): void => {
      for (const cell of row.chars.slice(at, end).split(delimiter)) {
        cells.add(at, at + cell.length);
        at += cell.length + delimiter.length;
      }
    };
    for (const { index, 0: joint } of text.matchAll(this.joint)) {
      addUpTo(row.start + index);
      at = row.start + index + joint.length;
    }
    addUpTo(row.end);
    this.join(row);
  }

  /** How many physical records a row is made of. */
  linesIn(row: Row): number {
    const { prefix = "" } = this.rules;
    return (
      1 + (row.chars.slice(row.start, row.end).match(this.joint) ?? []).filter((joint) => joint.endsWith(prefix)).length
    );
  }

  /** Writes each LF of a record as a joint. Text that would read back as the start of a record is refused. */
  enclosure(lineEnd: string): Enclosure {
    const { prefix = "", terminator = "" } = this.rules;
    const close = (out: Output): void => {
      const lines = out.encoding.decode(out.retract(out.start))!.split("\n");
      lines.forEach((line, at) => {
        if (this.starts) this.starts.lastIndex = 0;
        if (this.inLine?.test(line) || (at > 0 && !prefix && (line === "" || this.starts?.test(line)))) {
          out.fail("INVALID_TEXT", "", line, "lines of text that are not empty and cannot be taken for a record");
        }
      });
      out.append(lines.join(terminator + lineEnd + prefix) + terminator + lineEnd, "");
    };
    return { forbidden: /[\r\x1a]/, close };
  }
}

/** How many physical records the values of a record will make. */
export function linesFor(...texts: unknown[]): number {
  return texts.reduce<number>((sum, text) => sum + (typeof text === "string" ? text.split("\n").length - 1 : 0), 1);
}
