import type { Problem } from "../errors.js";
import {
  AMPERSAND,
  ANGLE,
  BREAK,
  CONTROL,
  FORBIDDEN,
  HIGH,
  IN_NAME,
  INK,
  isSpace,
  malformed,
  MARKS,
  resolved,
  RETURN,
} from "./characters.js";
import type { XmlInput } from "./input.js";
import { type Name, Names, Namespaces } from "./names.js";

/** `more` says that the window ends before the next token does. `<a/>` is an `open` and a `close`. */
export type Token = "open" | "close" | "text" | "more";

/** Text, or an attribute's value: its positions, and its `value` if that is not just the ASCII between them. */
export interface Stretch {
  from: number;
  to: number;
  value: string | undefined;
}

export interface Attribute extends Stretch {
  name: Name;
  marks: number;
}

export interface Fault {
  position: number;
  problem: Problem;
}

const DEFAULT_DEPTH = 256;
const NOT_PLAIN = HIGH | AMPERSAND | RETURN | CONTROL | ANGLE;
const DECLARATION =
  /^<\?xml\s+version\s*=\s*(["'])1\.\d+\1(?:\s+encoding\s*=\s*(["'])([A-Za-z][\w.-]*)\2)?(?:\s+standalone\s*=\s*(["'])(?:yes|no)\4)?\s*\?>$/;

/**
 * Cuts XML into tags and text, and refuses what is not well-formed. It works on the bytes and makes no string for
 * plain text or a known name, which is why it is several times as fast as the tokenizers that take strings.
 */
export class Tokenizer implements Stretch {
  /** The positions of the latest token's start and end. */
  start = 0;
  end = -1;
  /** Of the latest `open` or `close`. */
  name!: Name;
  readonly attributes: Attribute[] = [];
  attributeCount = 0;
  /** Of the latest `text`. */
  from = 0;
  to = 0;
  value: string | undefined;
  isBlank = false;
  /** Whether text of nothing but white space is a token too. */
  wantsBlanks = false;
  /** A fault in a text or a value, after which the markup still makes sense. Whoever deals with it clears it. */
  fault: Fault | undefined;
  /** The open elements. */
  depth = 0;
  readonly namespaces = new Namespaces();
  /** The outermost element, once it has begun. */
  outermost: Name | undefined;
  private readonly input: XmlInput;
  private readonly names = new Names();
  private readonly open: Name[] = [];
  private readonly depthLimit: number;
  private isEmptyElement = false;
  private hasMarkup = false;
  private hasByteOrderMark = false;

  constructor(input: XmlInput) {
    this.input = input;
    this.depthLimit = input.options.limits?.depth ?? DEFAULT_DEPTH;
  }

  next(): Token {
    const { input } = this;
    const { codes, shift } = input;
    const size = codes.length;
    if (this.end < 0) {
      this.end = shift + input.at;
      this.hasByteOrderMark = this.end > 0;
    }
    if (this.isEmptyElement) {
      this.isEmptyElement = false;
      this.start = this.end;
      return this.closed(this.end + 2);
    }
    for (;;) {
      const from = this.end - shift;
      this.start = this.end;
      let at = from;
      let marks = 0;
      for (let code; at < size && (code = codes[at]!) !== 60; at++) marks |= MARKS[code]!;
      if (at > from) {
        if (at === size && (this.depth > 0 || !input.final)) return this.more();
        this.pass(at);
        if ((marks & INK || this.wantsBlanks) && this.text(from, at, marks, "text")) return "text";
        this.start = this.end;
      }
      if (at + 1 >= size) return this.more();
      const second = codes[at + 1];
      if (second === 47) return this.closeTag(at);
      if (second !== 33 && second !== 63) return this.openTag(at);
      const token = second === 33 ? this.section(at) : this.instruction(at);
      if (token) return token;
    }
  }

  /** Refuses a file that ends inside an element. */
  finish(): void {
    if (this.depth === 0) return;
    const expected = `</${this.open[this.depth - 1]!.text}>`;
    this.refuse(this.input.codes.length, malformed(expected, undefined, "the file is cut short"));
  }

  private refuse(index: number, problem: Problem): never {
    return this.input.refuseAt(this.input.shift + index, problem);
  }

  private refuseCharacter(index: number, expected: string): never {
    return this.refuse(index, malformed(expected, this.input.chars[index]));
  }

  /** Ends a token at an index. */
  private pass(index: number): void {
    const { input } = this;
    if (input.shift + index - this.start > input.recordLimit) this.refuseSize();
    this.end = input.shift + index;
  }

  private refuseSize(): never {
    return this.input.refuseAt(this.start, {
      code: "LIMIT_EXCEEDED",
      expected: `a text, a tag or a comment of at most ${this.input.recordLimit} bytes`,
      hint: "`limits.recordBytes` allows more",
    });
  }

  private more(): "more" {
    const { codes, shift, final, recordLimit } = this.input;
    if (shift + codes.length - this.start > recordLimit) this.refuseSize();
    if (final) this.finish();
    if (final && this.start < shift + codes.length)
      this.refuse(this.start - shift, malformed('markup that ends in ">"', undefined, "the file is cut short"));
    return "more";
  }

  private doubt(index: number, problem: Problem): string {
    this.fault ??= { position: this.input.shift + index, problem };
    return "";
  }

  /** The value of what is not plain ASCII. */
  private decode(from: number, to: number, marks: number, kind: "text" | "attribute" | "literal"): string {
    const { input } = this;
    let text = marks & HIGH ? input.textOf(from, to) : input.chars.slice(from, to);
    const indexOf = (pattern: RegExp): number => from + Math.max(input.chars.slice(from, to).search(pattern), 0);
    if (text === undefined) {
      const hint = "check the XML declaration, or set `encoding`";
      return this.doubt(indexOf(/[^\0-\x7f]/), { code: "ENCODING", expected: `text in ${input.encoding.name}`, hint });
    }
    if (marks & (CONTROL | HIGH) && FORBIDDEN.test(text))
      return this.doubt(indexOf(FORBIDDEN), malformed("a character that XML allows", FORBIDDEN.exec(text)![0]));
    if (marks & ANGLE && kind !== "literal") {
      const markup = kind === "text" ? /\]\]>/ : /</;
      if (markup.test(text)) return this.doubt(indexOf(markup), malformed("escaped markup", markup.exec(text)![0]));
    }
    if (marks & RETURN) text = text.replace(/\r\n?/g, "\n");
    if (marks & HIGH && input.encoding.ebcdic) text = text.replaceAll("\x85", "\n");
    if (kind === "attribute") text = text.replace(/[\t\n]/g, " ");
    const value = marks & AMPERSAND && kind !== "literal" ? resolved(text) : text;
    if (typeof value === "string") return value;
    let at = input.chars.indexOf("&", from);
    for (let before = text.slice(0, value).split("&").length - 1; before > 0; before--)
      at = input.chars.indexOf("&", at + 1);
    const found = /^&[^\s&;]{0,20};?/.exec(text.slice(value))![0];
    return this.doubt(at, malformed("a character reference, or one of XML's five entities", found, "& is &amp;"));
  }

  /** False for what may stand outside the elements. */
  private text(from: number, to: number, marks: number, kind: "text" | "literal"): boolean {
    const { input } = this;
    if (this.depth === 0) return this.outside(from, to);
    this.from = input.shift + from;
    this.to = input.shift + to;
    const value = (this.value = marks & NOT_PLAIN ? this.decode(from, to, marks, kind) : undefined);
    this.isBlank = value === undefined ? (marks & INK) === 0 : !/[^ \t\r\n]/.test(value);
    return true;
  }

  private outside(from: number, to: number): false {
    const { chars, encoding } = this.input;
    const text = chars.slice(from, to);
    const at = text.search(encoding.ebcdic ? /[^ \t\r\n\x85]/ : /[^ \t\r\n]/);
    if (at < 0) return false;
    const found = /^.{0,20}/.exec(text.slice(at))![0];
    if (!this.outermost) this.refuse(from + at, { code: "WRONG_FILE_TYPE", expected: "XML", found });
    if (!/^\x1a\s*$/.test(text.slice(at))) this.refuse(from + at, malformed("the end of the file", found));
    this.input.tolerate("no 0x1A at the end of the file");
    return false;
  }

  /** The name at an index; undefined if the window ends in it. */
  private nameAt(from: number): Name | undefined {
    const { codes } = this.input;
    const size = codes.length;
    let at = from;
    let hash = 0;
    for (let code; at < size && IN_NAME[(code = codes[at]!)]; at++) hash = (Math.imul(hash, 31) + code) | 0;
    if (at === size) return undefined;
    return this.names.find(codes, from, at, hash) ?? this.newName(from, at, hash);
  }

  private newName(from: number, to: number, hash: number): Name {
    const { input } = this;
    const bytes = input.chars.slice(from, to);
    const text = (/[^\0-\x7f]/.test(bytes) && input.textOf(from, to)) || bytes.replace(/[^\0-\x7f]/g, "?");
    return (
      this.names.add(input.codes.slice(from, to), text, hash) ??
      this.refuse(from, malformed("a name", text || input.chars[from], text ? undefined : "< in a text is &lt;"))
    );
  }

  private openTag(from: number): Token {
    const { codes } = this.input;
    const name = this.nameAt(from + 1);
    if (!name) return this.more();
    let at = from + 1 + name.codes.length;
    this.attributeCount = 0;
    if (codes[at] !== 62) at = this.findAttributes(at);
    if (at < 0) return this.more();
    this.isEmptyElement = codes[at] === 47;
    this.pass(this.isEmptyElement ? at : at + 1);
    if (this.depth === 0) {
      if (this.outermost)
        this.refuse(from, malformed("the end of the file", name.text, "XML has one outermost element"));
      this.outermost = name;
      this.hasMarkup = true;
    }
    if (this.depth >= this.depthLimit) {
      const expected = `elements at most ${this.depthLimit} deep`;
      this.refuse(from, { code: "LIMIT_EXCEEDED", expected, hint: "`limits.depth` allows more" });
    }
    this.open[this.depth++] = this.name = name;
    if (this.attributeCount > 0) this.takeAttributes();
    return "open";
  }

  private afterSpace(from: number): number {
    const { codes } = this.input;
    let at = from;
    while (at < codes.length && isSpace(codes[at])) at++;
    return at;
  }

  /** The index of the `>` or `/>` after the attributes, or -1 if the window ends before it. */
  private findAttributes(from: number): number {
    const { codes, shift } = this.input;
    const size = codes.length;
    for (let end = from; ;) {
      let at = this.afterSpace(end);
      if (at === size || (codes[at] === 47 && at + 1 === size)) return -1;
      if (codes[at] === 62 || (codes[at] === 47 && codes[at + 1] === 62)) return at;
      if (at === end || !IN_NAME[codes[at]!]) this.refuseCharacter(at, 'an attribute after a blank, or ">"');
      const name = this.nameAt(at);
      if (!name || (at = this.afterSpace(at + name.codes.length)) === size) return -1;
      if (codes[at] !== 61) this.refuseCharacter(at, `"=" after ${name.text}`);
      if ((at = this.afterSpace(at + 1)) === size) return -1;
      const quote = codes[at];
      if (quote !== 34 && quote !== 39) this.refuseCharacter(at, "a value in quotes");
      let marks = 0;
      for (end = at + 1; end < size && codes[end] !== quote; end++) marks |= MARKS[codes[end]!]!;
      if (end === size) return -1;
      this.attributes[this.attributeCount++] = {
        name,
        from: shift + at + 1,
        to: shift + end++,
        value: undefined,
        marks,
      };
    }
  }

  private takeAttributes(): void {
    const { attributes, attributeCount, input } = this;
    const seen = attributeCount > 1 ? new Set<string>() : undefined;
    for (let index = 0; index < attributeCount; index++) {
      const attribute = attributes[index]!;
      const { name, marks } = attribute;
      const from = attribute.from - input.shift;
      const to = attribute.to - input.shift;
      if (seen?.has(name.text)) this.refuse(from, malformed(`the attribute ${name.text} once`));
      seen?.add(name.text);
      if (marks & (NOT_PLAIN | BREAK)) attribute.value = this.decode(from, to, marks, "attribute");
      if (!name.declares) continue;
      if (name.prefix && from === to) this.refuse(from, malformed(`a namespace for ${name.text}`));
      this.namespaces.bind(name.prefix && name.local, attribute.value ?? input.chars.slice(from, to), this.depth);
    }
  }

  private closeTag(from: number): Token {
    const { codes, shift } = this.input;
    if (this.depth > 0) {
      const known = this.open[this.depth - 1]!.codes;
      const end = from + 2 + known.length;
      if (end < codes.length && codes[end] === 62) {
        let at = 0;
        while (at < known.length && known[at] === codes[from + 2 + at]) at++;
        if (at === known.length) return this.closed(shift + end + 1);
      }
    }
    const name = this.nameAt(from + 2);
    const end = name ? this.afterSpace(from + 2 + name.codes.length) : codes.length;
    if (!name || end === codes.length) return this.more();
    const open = this.depth > 0 ? this.open[this.depth - 1]!.text : undefined;
    if (name.text !== open) this.refuse(from, malformed(open ? `</${open}>` : "no end tag", `</${name.text}>`));
    if (codes[end] !== 62) this.refuseCharacter(end, '">"');
    this.pass(end + 1);
    return this.closed(this.end);
  }

  private closed(end: number): "close" {
    if (this.namespaces.depth === this.depth) this.namespaces.leave(this.depth);
    this.name = this.open[--this.depth]!;
    this.end = end;
    return "close";
  }

  private marksOf(from: number, to: number): number {
    const { codes } = this.input;
    let marks = 0;
    for (let at = from; at < to; at++) marks |= MARKS[codes[at]!]!;
    return marks;
  }

  /** Passes over a comment or an instruction, whose characters must still be those of XML. */
  private passOver(from: number, end: number): undefined {
    this.pass(end);
    this.hasMarkup = true;
    this.decode(from, end, this.marksOf(from, end), "literal");
    if (this.fault) this.input.refuseAt(this.fault.position, this.fault.problem);
  }

  /** What starts with `<!`. Undefined for a comment. */
  private section(from: number): Token | undefined {
    const { chars } = this.input;
    if (chars.startsWith("<!--", from)) {
      const end = chars.indexOf("--", from + 4);
      if (end < 0 || end + 2 === chars.length) return this.more();
      if (chars[end + 2] !== ">") this.refuse(end, malformed('no "--" inside a comment'));
      return this.passOver(from, end + 3);
    }
    if (from + 9 > chars.length) return this.more();
    const head = chars.slice(from, from + 9);
    if (head.toUpperCase() === "<!DOCTYPE")
      this.refuse(from, malformed("XML without a DOCTYPE", undefined, "its entities and defaults could change values"));
    if (head !== "<![CDATA[" || this.depth === 0) this.refuse(from, malformed("an element or a comment", head));
    const end = chars.indexOf("]]>", from + 9);
    if (end < 0) return this.more();
    this.pass(end + 3);
    this.text(from + 9, end, this.marksOf(from + 9, end), "literal");
    return "text";
  }

  private instruction(from: number): Token | undefined {
    const { input } = this;
    const end = input.chars.indexOf("?>", from + 2);
    if (end < 0) return this.more();
    const target = this.nameAt(from + 2)!;
    const after = from + 2 + target.codes.length;
    if (after < end && !isSpace(input.codes[after])) this.refuseCharacter(after, `a blank after ${target.text}`);
    if (target.text.toLowerCase() === "xml") {
      const text = input.chars.slice(from, end + 2);
      if (this.hasMarkup)
        this.refuse(from, malformed("a declaration only at the start", undefined, "were files joined?"));
      if (input.shift + from > (this.hasByteOrderMark ? 3 : 0)) input.tolerate("nothing before the XML declaration");
      const [, , , label] = DECLARATION.exec(text) ?? this.refuse(from, malformed("an XML declaration", text));
      if (label) input.declare(label, input.shift + from, this.hasByteOrderMark);
    }
    return this.passOver(from, end + 2);
  }
}
