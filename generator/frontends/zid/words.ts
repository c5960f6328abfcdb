import type { Diagnostics, SourcePlace } from "../../diagnostics.js";

/** A keyword or an argument, without its quotes and with its escapes as they were typed. */
export interface Word {
  text: string;
  quoted: boolean;
  /** That of an argument is worded as its option. */
  place: SourcePlace;
}

/** A string ends at the first quote before a blank or the line's end, which makes `"",""` three characters. */
const WORD = /["“”]((?:\\.|[^\\])*?)["“”](?=\s|\.?$)|\S+/gs;

const ESCAPE = /\\(?:0[xX]([\da-fA-F]{1,2})|0([0-7]{3}|[0-7]{0,2}(?![\dxX]))|([1-9]\d{0,2})|(.|$))/gs;

const LETTERS = new Map(
  Object.entries({ a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", "\\": "\\", '"': '"' }),
);

/** The words of a line, which starts at `place`. Undefined, after a diagnostic, if a quote is left open. */
export function splitWords(line: string, place: SourcePlace, diagnostics: Diagnostics): Word[] | undefined {
  const words: Word[] = [];
  for (const { 0: whole, 1: inner, index } of line.matchAll(WORD)) {
    const at = { ...place, index: place.index + index };
    if (inner === undefined && /^["“”]/.test(whole))
      return diagnostics.error(at, "SPEC_SYNTAX", "the quote is never closed, or no blank follows the closing one");
    if (/^'.+'$/.test(whole))
      diagnostics.warning(at, "SPEC_SYNTAX", `the apostrophes are part of this text; double quotes enclose one`);
    words.push({ text: inner ?? whole, quoted: inner !== undefined, place: at });
  }
  return words;
}

/** The text that a word stands for. */
export function unescaped({ text, quoted, place }: Word, diagnostics: Diagnostics): string {
  let result = "";
  let from = 0;
  for (const { 0: whole, 1: hex, 2: octal, 3: decimal, 4: letter, index } of text.matchAll(ESCAPE)) {
    const code = hex ? parseInt(hex, 16) : octal === undefined ? Number(decimal) : parseInt(`0${octal}`, 8);
    const character = letter === undefined ? (code < 256 ? String.fromCharCode(code) : undefined) : LETTERS.get(letter);
    if (character === undefined) {
      diagnostics.error(
        { ...place, index: place.index + Number(quoted) + index },
        "BAD_VALUE",
        letter === undefined
          ? `${whole} is above 255, the last character code`
          : `${whole} starts no escape; a backslash is \\\\, and codes are \\0x1f, \\0037 (octal) or \\31`,
      );
    }
    result += text.slice(from, index) + (character ?? whole);
    from = index + whole.length;
  }
  return result + text.slice(from);
}
