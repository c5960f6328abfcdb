import type { Input } from "../input.js";
import { doubtDescriptor } from "./descriptor-signs.js";
import { takeColumns } from "./fixed.js";
import type { Frame, Framer } from "./framer.js";

export function indexOrEnd(chars: string, text: string, from: number): number {
  const at = chars.indexOf(text, from);
  return at < 0 ? chars.length : at;
}

/** Sets `end` and `next` to the first line end from `from` on. False if that needs more input. */
export function findLineEnd(input: Input, from: number): boolean {
  return input.onlyLineEnd === undefined
    ? findAnyLineEnd(input, from)
    : findOnlyLineEnd(input, from, input.onlyLineEnd);
}

/** As `findLineEnd`, where only `lineEnd` and CRLF count. Any other may still end the file. */
function findOnlyLineEnd(input: Input, from: number, lineEnd: string): boolean {
  const { chars } = input;
  const at = chars.indexOf(lineEnd, from);
  if (at < 0) {
    input.end = from + chars.slice(from).replace(/[\r\n]?\x1a?$/, "").length;
    input.next = chars.length;
    return input.final;
  }
  input.end = lineEnd === "\n" && at > from && chars[at - 1] === "\r" ? at - 1 : at;
  input.next = input.end + (chars.startsWith("\r\n", input.end) ? 2 : 1);
  return lineEnd !== "\r" || input.final || at + 1 < chars.length;
}

/** As `findLineEnd`, whichever the file uses. */
export function findAnyLineEnd(input: Input, from: number): boolean {
  const { chars, codes } = input;
  if (input.nextLf < from) input.nextLf = indexOrEnd(chars, "\n", from);
  if (input.nextCr < from) input.nextCr = indexOrEnd(chars, "\r", from);
  if (input.nextNel < from) input.nextNel = indexOrEnd(chars, "\x85", from);
  const other = input.nextCr < input.nextNel ? input.nextCr : input.nextNel;
  const end = input.nextLf < other ? input.nextLf : other;
  if (end === chars.length) {
    input.end = codes[end - 1] === 0x1a && end > from ? end - 1 : end;
    input.next = end;
    return input.final;
  }
  input.end = end;
  input.next = end + 1;
  if (end !== input.nextCr) return true;
  if (input.nextLf === input.next && input.next < chars.length) input.next++;
  return input.final || end + 1 < chars.length;
}

/** Extends the current record to `count` lines, or to the end of the file. False if that needs more input. */
export function takeLinesUpTo(input: Input, count: number): boolean {
  for (; input.lines < count && !(input.final && input.next === input.chars.length); input.lines++)
    if (!findLineEnd(input, input.next)) return false;
  return true;
}

/** Makes the next search start afresh, after one that ran ahead of the current record. */
export function rewind(input: Input): void {
  input.nextLf = input.nextCr = input.nextQuote = -1;
  if (input.encoding.ebcdic) input.nextNel = -1;
}

export interface LineRules {
  /** What strict reading demands. */
  lineEnd: string;
  /** The length of every record, where it is fixed. Such a file may also come with no line ends at all. */
  length?: number;
  /** Whether text may follow the last column, so that only a whole number of records shows missing line ends. */
  tail?: boolean;
  /** The length of a block of records, if there are blocks. Some senders end a line only after each. */
  block?: number;
  /** Lengths at which a line of blanks is a record. */
  blankLengths?: readonly number[];
}

/** Checks the end of a line that was found, and tells whether the line is empty. */
export function classifyLine(input: Input, lineEnd: string, keepsBlanks: boolean): Frame {
  const { codes, start, end } = input;
  if (input.options.strict && input.chars.slice(end, input.next).replace("\x85", "\n") !== lineEnd) {
    const expected = `the line end ${JSON.stringify(lineEnd)}`;
    if (input.endsBare ? input.next < codes.length : input.next > end) input.tolerate(expected);
    else if (!input.endsBare) {
      const hint = "strict reading is on; if the format has none after its last record, say `lastLineEnd: false`";
      input.refuse({ code: "IRREGULAR", expected, hint });
    }
  }
  if (codes[start]! > 32 && start < end) return "record";
  if (!(keepsBlanks ? /^\x1a?$/ : /^[ \t\x1a]*$/).test(input.chars.slice(start, end))) return "record";
  input.tolerate("a record, not an empty line");
  return "empty";
}

/** How far a first line end is looked for before the file is taken to have none. */
const UNBROKEN_BYTES = 1 << 16;

/** The text of the current line, with one unit for each column. */
function lineText({ chars, codes, start, end, medium, encoding }: Input): string {
  const text = medium.widthUnit === "characters" ? encoding.decode(codes.subarray(start, end)) : undefined;
  return text?.replace(/[\u{10000}-\u{10ffff}]/gu, "?") ?? chars.slice(start, end);
}

/** Whether the first line is several records, and not one that is too long. Undefined while that needs more input. */
function lacksLineEnds(input: Input, length: number, lineEnd: string, block?: number): boolean | undefined {
  const { chars, start, end, final } = input;
  if (end - start < 2 * length) return false;
  const line = lineText(input);
  const size = line.length;
  if (size < 2 * length) return false;
  if (!lineEnd) return true;
  if (!/[^ ]/.test(line.slice(length))) return false;
  if (size === block || /^\x1a?$/.test(chars.slice(end))) return true;
  // An editor adds one line end to such a file. Two records' worth could as well be one record with a tail.
  if (size < 3 * length || size % length !== 0 || !/^[\r\n\x85\x1a]{1,4}$/.test(chars.slice(end))) return false;
  return final || undefined;
}

/** Records that end at LF, CRLF or CR, or at NEL in EBCDIC. */
export function lines({ lineEnd, length, tail, block, blankLengths }: LineRules): Framer {
  let unbroken = length === undefined ? false : undefined;
  const findAny: Framer = (input) => {
    const found = findLineEnd(input, (input.start = input.at));
    const size = input.end - input.start;
    if (unbroken === undefined) {
      // A file without line ends must not pass for one record with a long tail.
      const hasTail = tail && lineEnd !== "" && size % length! > 0;
      unbroken =
        size > UNBROKEN_BYTES + 4 * length! ||
        (found ? !hasTail && lacksLineEnds(input, length!, lineEnd, block) : undefined);
      if (unbroken === undefined) return "more";
      doubtDescriptor(input, input.start + Math.min(size, length!), length!);
      if (unbroken && lineEnd) input.warn({ code: "IRREGULAR", expected: "line ends", hint: "there are none" });
    }
    if (unbroken && size > 0) return takeColumns(input, length!, input.end, found);
    return found ? classifyLine(input, lineEnd, size === length || blankLengths?.includes(size) === true) : "more";
  };
  if (length === undefined) return findAny;
  // Nearly every line has the length, ends with LF, and is far from any CR. This much is inlined in the reader's loop.
  return (input) => {
    const { at, codes } = input;
    const end = (at + length) | 0;
    const isUsual = end < input.nextCr && end < input.nextNel && codes[end] === 10 && codes[at]! > 32;
    if (!isUsual || unbroken !== false || input.onlyLineEnd !== undefined || input.options.strict)
      return findAny(input);
    if (input.chars.indexOf("\n", at) !== end) return findAny(input);
    input.start = at;
    input.end = end;
    input.next = end + 1;
    return "record";
  };
}
