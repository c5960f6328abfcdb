import { type Encoding, utf8, windows1252 } from "../encodings/encoding.js";
import { hasUtf8Character } from "../encodings/latin1.js";
import type { Place, Problem } from "../errors.js";
import { Input, type Medium } from "../input.js";
import type { ReadOptions } from "../options.js";
import { declaredEncoding, plainName } from "./declared-encoding.js";

/**
 * The window of an XML file, whose records start anywhere in a line. A position is an index that outlasts the window.
 */
export class XmlInput extends Input {
  /** The position of the window's first byte. */
  shift = 0;
  /** The column of `at`, as `line` is its line. */
  column = 1;
  /** Whether the caller gave a string, for which the declaration's encoding no longer holds. */
  private readonly isDecoded: boolean;
  /** What the file is taken for if it turns out not to be UTF-8. */
  private otherwise: Encoding | undefined;

  constructor(medium: Medium, options: ReadOptions<never>, isDecoded: boolean) {
    super(medium, options);
    this.isDecoded = isDecoded;
    this.otherwise = medium.fallback;
  }

  override append(chunk: Uint8Array, final: boolean): void {
    this.shift += this.at;
    super.append(chunk, final);
  }

  /** The line and the column of an index, from `at` on. */
  reach(index: number): { line: number; column: number } {
    const { codes, encoding } = this;
    const isUtf8 = encoding.decode === utf8.decode;
    let { line } = this;
    // Where the line would start if each of its characters took one byte.
    let lineStart = this.at - this.column + 1;
    for (let at = this.at; at < index; at++) {
      const code = codes[at]!;
      if ((code - 14) >>> 0 < 114) continue;
      if (code === 10 || (code === 13 && codes[at + 1] !== 10) || (code === 0x85 && encoding.ebcdic)) {
        line++;
        lineStart = at + 1;
      } else if (isUtf8 && code > 127) lineStart += code < 0xc0 ? 1 : code >= 0xf0 ? -1 : 0;
    }
    return { line, column: index - lineStart + 1 };
  }

  /** Lets go of what stands before a position. */
  passTo(position: number): void {
    const index = position - this.shift;
    ({ line: this.line, column: this.column } = this.reach(index));
    this.at = this.next = index;
  }

  placeOf(position: number, record?: string): Place {
    const index = position - this.shift;
    return { ...this.reach(index), offset: this.offsetOf(index), record };
  }

  override place(): Place {
    return this.placeOf(this.shift + this.at);
  }

  /** Ends the reading. */
  refuseAt(position: number, problem: Problem): never {
    throw this.error(problem, this.placeOf(position));
  }

  /** Reports a kind of variation once. */
  warnAt(position: number, problem: Problem): void {
    if (this.warned.has(problem.expected)) return;
    this.warned.add(problem.expected);
    this.options.onWarning?.(this.error(problem, this.placeOf(position)));
  }

  /** Takes the encoding that the declaration names, unless the first bytes have left no doubt. */
  declare(label: string, position: number, isMarked: boolean): void {
    const { encoding } = this;
    if (this.isDecoded || isMarked || encoding.transcoder || encoding.ebcdic) return;
    // Programs declare the UTF-16 of their strings, and then save them in something else.
    if (/^(utf16|utf32|ucs)/.test(plainName(label))) return this.tolerate(`the declared encoding, ${label}`);
    const declared = plainName(label) === plainName(encoding.name) ? encoding : declaredEncoding(label);
    if (!declared && encoding !== utf8) return;
    if (!declared)
      this.refuseAt(position, {
        code: "ENCODING",
        expected: "a known encoding",
        found: label,
        hint: "set `encoding` to what it stands for",
      });
    // UTF-8 proves itself, so the encoding of the spec can serve for a file that only claims to be UTF-8.
    this.settled = declared !== utf8 || encoding === utf8;
    if (!this.settled) this.otherwise = encoding;
    this.encoding = declared;
  }

  /** The text between two indexes, which is not all ASCII. Undefined if it is not in the file's encoding. */
  textOf(from: number, to: number): string | undefined {
    const codes = this.codes.subarray(from, to);
    const text = this.encoding.decode(codes);
    const isLikeUtf8 = (): boolean => hasUtf8Character(codes);
    const warn = (expected: string, hint: string): void =>
      this.warnAt(this.shift + from, { code: "ENCODING", expected, hint });
    if (this.settled) {
      const { singleByte, ebcdic, name } = this.encoding;
      if (singleByte && !ebcdic && isLikeUtf8() && utf8.decode(codes) !== undefined)
        warn(name, "this looks like UTF-8; check the XML declaration");
      return text;
    }
    this.settled = true;
    // UTF-8 with a stray byte in it is nothing else: that would garble the characters that are sound.
    if (text !== undefined || isLikeUtf8()) return text;
    if (!this.otherwise) warn("UTF-8", "reading as windows-1252; set `encoding` to be sure");
    return (this.encoding = this.otherwise ?? windows1252).decode(codes);
  }
}
