import type { Frame } from "../framing/framer.js";
import { asCodes, countLines } from "../framing/terminated.js";
import type { Input } from "../input.js";
import { adoptCharacterSet, frameDeclaration, isLineEnd, prefaceLength } from "./declarations.js";
import { binaryCell, type SegmentSyntax, type Separators, undeclared } from "./separators.js";

/** Enough of a segment to hold its tag and the next two elements, however it is wrapped. */
const HEAD_BYTES = 48;

/** What syntax level B of EDIFACT uses where there is no UNA. */
const LEVEL_B = { delimiter: "\x1d", component: "\x1f", terminator: "\x1c", release: "" };

/** Finds the extent of any segment, and keeps track of the separators in force. */
export class SegmentFramer {
  separators: Separators;
  /** What the framed segment is, where that decides how it is split. */
  kind: "plain" | "declaration" | "binary" = "plain";
  /**
   * The end of a segment that is wrapped within a character. It is framed as empty, as it cannot be decoded as it
   * stands.
   */
  tornEnd = -1;
  hasBegun = false;
  private readonly syntax: SegmentSyntax;
  /** The offset in the file at which the segment after the last declaration starts. */
  private afterDeclaration = -1;

  constructor(syntax: SegmentSyntax) {
    this.syntax = syntax;
    this.separators = syntax.separators;
  }

  frame(input: Input): Frame {
    const { at, chars } = input;
    const { declaredBy, separators } = this.syntax;
    this.kind = "plain";
    this.tornEnd = -1;
    input.start = input.end = at;
    if (!this.passGap(input, at, 0)) return "more";
    if (input.next > at) return "empty";
    if (!declaredBy) return this.frameToTerminator(input);

    if (chars.length - at < HEAD_BYTES && !input.final) return "more";
    const head = chars.slice(at, at + HEAD_BYTES).replace(/[\r\n]/g, "");
    if (head.startsWith(declaredBy) && /^...[^\w ]/.test(head)) {
      const declared = frameDeclaration(input, separators);
      if (!declared || !this.passGap(input, input.end, 1, declared.terminator === "\n")) return "more";
      this.separators = declared;
      this.kind = "declaration";
      this.hasBegun = true;
      this.afterDeclaration = input.offsetOf(input.next);
      return "record";
    }
    if (declaredBy === "UNA" && /^UNB[^\w ]/.test(head)) this.beginInterchange(input, head);
    const [tag, ...cells] = head.split(asCodes(input, this.separators.delimiter));
    if (!this.hasBegun && !/^[A-Z][A-Z0-9]{1,2}$/.test(tag!)) {
      const length = prefaceLength(input, declaredBy);
      if (length !== 0) return length === undefined ? "more" : this.framePreface(input, length);
    }
    const binary = declaredBy === "ISA" && chars.startsWith(tag!, at) ? binaryCell(tag) : -1;
    return binary > 0 && cells.length >= binary ? this.frameBinary(input, binary) : this.frameToTerminator(input);
  }

  /**
   * Sets `next` past what stands between segments. False if that needs more input. A segment counts as a line even if
   * no line end follows it, so that the line of a fault in an unbroken file is the number of its segment.
   */
  passGap(input: Input, from: number, leastLines: number, followsLineEnd = false): boolean {
    const { codes } = input;
    const passesBlanks = this.syntax.declaredBy !== undefined;
    let lines = followsLineEnd ? 1 : 0;
    let at = from;
    for (; at < codes.length; at++) {
      const code = codes[at]!;
      if (code > 32) {
        // Files that were joined end to end each bring their byte-order mark.
        if (code !== 0xef || !passesBlanks) break;
        if (at + 3 > codes.length && !input.final) return false;
        if (!input.chars.startsWith("\xbb\xbf", at + 1)) break;
        at += 2;
      } else if (code === 13 || (code === 10 && codes[at - 1] !== 13)) lines++;
      else if (code !== 10 && code !== 0x1a && !(passesBlanks && (code === 32 || code === 9 || code === 0))) break;
    }
    if (at === codes.length && !input.final) return false;
    input.next = at;
    input.lines = Math.max(lines, leastLines);
    return true;
  }

  private beginInterchange(input: Input, head: string): void {
    const usual = this.syntax.separators;
    const [, identifier = "", version] = /^UNB.([A-Z]{4}).(\d)/.exec(head) ?? [];
    if (input.offsetOf(input.at) !== this.afterDeclaration) {
      if (head[3] === usual.delimiter) this.separators = undeclared(usual, version);
      else if (head[3] === LEVEL_B.delimiter) this.separators = { ...usual, ...LEVEL_B };
    }
    adoptCharacterSet(input, identifier);
  }

  private framePreface(input: Input, length: number): Frame {
    input.end = input.next = input.at + length;
    input.lines = countLines(input.chars, input.at, input.end);
    const hint = "the text before it is passed over";
    input.warn({ code: "SKIPPED_TEXT", expected: "an interchange at the start of the file", hint });
    return "outside";
  }

  /** The length of the terminator at a place, or 0. */
  private terminatorAt(input: Input, at: number, terminator: string): number {
    if (terminator === "\n") return isLineEnd(input.codes[at]) ? 1 : 0;
    return input.chars.startsWith(terminator, at) ? terminator.length : 0;
  }

  private frameToTerminator(input: Input): Frame {
    const { chars, codes, start } = input;
    const terminator = asCodes(input, this.separators.terminator);
    const release = asCodes(input, this.separators.release);
    const unwraps = this.syntax.wrapped === true && terminator !== "\n";
    let end = start;
    let size = 0;
    let isTorn = false;
    for (let isReleased = false; end < codes.length; end++) {
      if (unwraps && isLineEnd(codes[end])) isTorn ||= (codes[end + 1]! & 0xc0) === 0x80;
      else if (isReleased) isReleased = false;
      else if ((size = this.terminatorAt(input, end, terminator)) > 0) break;
      else if (release !== "" && chars.startsWith(release, end)) {
        isReleased = true;
        end += release.length - 1;
      }
    }
    if (!this.passGap(input, end + size, 1, size > 0 && terminator === "\n")) return "more";
    if (size === 0) {
      while (end > start && this.isFill(codes[end - 1]!)) end--;
      input.tolerate(`the terminator ${JSON.stringify(this.separators.terminator)}`);
    }
    this.hasBegun = true;
    input.end = isTorn ? start : end;
    if (isTorn) this.tornEnd = end;
    if (end > start) return "record";
    input.tolerate("a segment, not a terminator alone");
    return "empty";
  }

  private isFill(code: number): boolean {
    return isLineEnd(code) || code === 0x1a || (this.syntax.declaredBy !== undefined && (code === 32 || code === 0));
  }

  private frameBinary(input: Input, cell: number): Frame {
    const { chars, at } = input;
    const delimiter = asCodes(input, this.separators.delimiter);
    const terminator = asCodes(input, this.separators.terminator);
    const before = chars.slice(at, at + HEAD_BYTES).split(delimiter, cell);
    const stated = before.at(-1)!;
    const expected = "as many bytes before the terminator as the segment states";
    if (!/^\d{1,15}$/.test(stated)) input.refuse({ code: "FRAMING", expected, found: stated });
    const end = at + before.join(delimiter).length + delimiter.length + Number(stated);
    if (end + terminator.length > chars.length && !input.final) return "more";
    const size = this.terminatorAt(input, end, terminator);
    if (size === 0) input.refuse({ code: "FRAMING", expected, found: stated, hint: "were its line ends converted?" });
    if (!this.passGap(input, end + size, 1, terminator === "\n")) return "more";
    input.end = end;
    input.lines += countLines(chars, at, end);
    this.kind = "binary";
    return "record";
  }
}
