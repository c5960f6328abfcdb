import type { Input } from "../input.js";
import type { Cells } from "../layouts/cells.js";
import { literalPattern } from "../literal-pattern.js";
import type { Enclosure, Output } from "../output.js";
import type { Row } from "../row.js";
import type { Framer } from "./framer.js";
import { findLineEnd } from "./lines.js";
import { OtherLineEnd } from "./other-line-end.js";
import { type Folding, physicalRecords } from "./physical-records.js";
import { countLines } from "./terminated.js";

export interface ContinuationRules {
  /** Matches at the start of a record. A line that does not, continues the one before. */
  start?: string;
  /** Marks a physical record as a continuation, and is no part of the data. */
  prefix?: string;
  /** Ends a physical record. After blanks, another may follow on the same line. */
  terminator?: string;
  /** Matches what is passed over before a `start`, anywhere in a line. It can look back over its record. */
  gap?: string;
  /** One or two characters that end a line, once they have stood before a `start`. */
  otherLineEnd?: string;
  /** Whether physical records may be filled with blanks, which are then no part of open text. */
  isPadded?: boolean;
  /** Whether text at the end of a record needs no terminator. */
  openText?: boolean;
}

/**
 * What stands between files that were joined end to end: end-of-file marks, and byte-order marks as bytes or as text.
 */
const SEAM = "(?:\\x1a|\\xef\\xbb\\xbf|\\ufeff)+";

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
  private readonly gaps: RegExp | undefined;
  private readonly otherLineEnd: OtherLineEnd | undefined;
  /** Set while `closeCells` writes a record. */
  private folding: Folding | undefined;

  constructor(rules: ContinuationRules) {
    const { start, prefix, terminator, gap, otherLineEnd } = rules;
    const mark = literalPattern(prefix ?? "");
    // Physical records that have a terminator may be padded, also where it is left out.
    const ending = terminator ? `(?:${literalPattern(terminator)}[ \\t]*|(?<![ \\t])[ \\t]+)?` : "";
    // After a single blank, as in "4711 / 88,00", a terminator and a prefix are words of a text.
    const sameLine = terminator && prefix ? `|(?<![^ ] )${literalPattern(terminator)}[ \\t]+${mark}` : "";
    this.rules = rules;
    this.starts = start === undefined ? undefined : new RegExp(start, "uy");
    this.inLine = terminator && start ? new RegExp(`${literalPattern(terminator)}[ \\t]+(?=${start})`, "u") : undefined;
    this.gaps = start ? new RegExp(`(?:${SEAM}[ \\t]*${gap ? `|${gap}` : ""})(?=${start})`, "gmu") : undefined;
    this.otherLineEnd =
      start && otherLineEnd
        ? new OtherLineEnd(otherLineEnd, new RegExp(`${literalPattern(otherLineEnd)}[ \\t]*(?:${start})`, "u"))
        : undefined;
    this.joint = new RegExp(`${ending}[\\r\\n]+(?:${mark})?${sameLine}`, "g");
  }

  private continues({ chars }: Pick<Input, "chars">, at: number): boolean {
    const { starts, rules } = this;
    if (rules.prefix && chars.startsWith(rules.prefix, at)) return true;
    if (starts) starts.lastIndex = at;
    return starts !== undefined && !starts.test(chars);
  }

  /** Where the first gap from `from` on stands in the text of a record so far, and how long it is. */
  private gapIn(text: string, from: number): { at: number; size: number } | undefined {
    if (!this.gaps) return undefined;
    this.gaps.lastIndex = from;
    const found = this.gaps.exec(text);
    return found ? { at: found.index, size: found[0].length } : undefined;
  }

  readonly framer: Framer = (input) => {
    this.otherLineEnd?.translate(input);
    const { chars } = input;
    let start = (input.start = input.at);
    let end = start;
    let at = start;
    let isIrregular = false;
    while (at < chars.length || !input.final) {
      // A whole line is needed to tell whether it starts a record.
      const isWhole = findLineEnd(input, at);
      let line = chars.slice(at, input.end);
      if (this.otherLineEnd?.appearsIn(input, line, isWhole)) return this.framer(input);
      if (!isWhole) return "more";
      const empty = /^[ \t\x1a]*$/.test(line);
      if (at === start && empty) return "empty";
      let gap = this.gapIn(chars.slice(start, input.end), at - start);
      if (at > start && !empty && (gap?.at === at - start || !this.continues(input, at))) break;
      if (gap?.at === 0) {
        isIrregular = gap.size > 0;
        start = input.start = at += gap.size;
        gap = this.gapIn((line = line.slice(gap.size)), 1);
      }
      const split = this.inLine?.exec(line);
      if (gap && !(split && at + split.index < start + gap.at)) {
        isIrregular ||= gap.size > 0;
        end = start + gap.at;
        at = end + gap.size;
        break;
      }
      if (!empty) end = at + (split ? split.index + 1 : line.length);
      at = split ? at + split.index + split[0].length : input.next;
    }

    const { terminator, isPadded } = this.rules;
    while (isPadded && end > start && (chars[end - 1] === " " || chars[end - 1] === "\t")) end--;
    const last = terminator ? chars.slice(start, end).trimEnd() : "";
    input.end = terminator && last.endsWith(terminator) ? start + last.length - 1 : end;
    input.next = at;
    input.lines = countLines(chars, start, at);
    input.spansLines = true;
    if (isIrregular) input.tolerate("nothing between records but a line end");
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
    for (const { index = 0, 0: joint } of text.matchAll(this.joint)) {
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

  /** Warns of a physical record that is longer than the file has said, with the terminator that writing gives it. */
  checkLength(row: Row, length: number): void {
    if (length <= 0 || row.end - row.start < length) return;
    const { terminator = "", openText } = this.rules;
    const { chars, end, next } = row.input;
    // The framer has taken the last terminator off.
    const last = end < next && chars.startsWith(terminator, end) ? terminator : "";
    const lines = (row.chars.slice(row.start, row.end) + last).split(/[\r\n]+/).map((line) => line.trimEnd());
    if (lines.some((line) => line.length + Number(!openText && !line.endsWith(terminator)) > length))
      row.input.warn({ code: "IRREGULAR", expected: `physical records of at most ${length} characters` });
  }

  /** Runs `close`, which ends a record of cells, and gives the number of physical records that `folding` has added. */
  closeCells(folding: Omit<Folding, "added">, close: () => void): number {
    const current = (this.folding = { ...folding, added: 0 });
    try {
      close();
    } finally {
      this.folding = undefined;
    }
    return current.added;
  }

  /** The first line of a record's text in which, or before which, reading would end the record. */
  private breakIn(lines: readonly string[]): string | undefined {
    const { starts, inLine, joint, otherLineEnd, rules } = this;
    const text = lines.join(`\n${rules.prefix ?? ""}`);
    const gap = this.gapIn(text, 1);
    if (gap) return lines[text.slice(0, gap.at).split("\n").length - 1];
    return lines.find((line, at) => {
      if (starts) starts.lastIndex = 0;
      if (inLine?.test(line) || line.search(joint) >= 0 || otherLineEnd?.telltale.test(line)) return true;
      // Blanks alone count as a line of the record only if another follows.
      const isEmpty = at === lines.length - 1 && !rules.terminator ? /^[ \t]*$/.test(line) : line === "";
      return at > 0 && !rules.prefix && (isEmpty || starts?.test(line));
    });
  }

  private wouldContinue(text: string): boolean {
    if (/^[ \t]*$/.test(text)) return true;
    return this.continues({ chars: text }, 0) && this.gapIn(text, 0)?.at !== 0;
  }

  /** Writes each LF of a record as a joint. Text that would read back as the start of a record is refused. */
  enclosure(lineEnd: string): Enclosure {
    const close = (out: Output): void => {
      const lines = out.encoding.decode(out.retract(out.start))!.split("\n");
      const faulty = this.breakIn(lines);
      if (faulty !== undefined)
        out.fail("INVALID_TEXT", "", faulty, "lines of text that are not empty and cannot be taken for a record");
      if (out.line > 1 && this.wouldContinue(lines.join("\n"))) {
        const hint = "it is read back as part of the record before";
        out.warnOnce({ code: "INVALID_TEXT", expected: "a record that does not start as a continuation does", hint });
      }
      for (const line of physicalRecords(out, lines, this.rules, this.folding)) out.append(line + lineEnd, "");
    };
    return { forbidden: /[\r\x1a]/, close };
  }
}

/** How many physical records the values of a record will make. */
export function linesFor(...texts: unknown[]): number {
  return texts.reduce<number>((sum, text) => sum + (typeof text === "string" ? text.split("\n").length - 1 : 0), 1);
}
