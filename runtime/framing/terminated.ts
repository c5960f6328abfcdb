import { latin1Text } from "../encodings/latin1.js";
import type { Input } from "../input.js";
import { literalPattern } from "../literal-pattern.js";
import type { Framer } from "./framer.js";

/** Text of the spec as it stands in `input.chars`. */
export function asCodes(input: Input, text: string): string {
  const codes = /^[\0-\x7f]*$/.test(text) ? undefined : input.encoding.encode(text);
  return codes ? latin1Text(codes) : text;
}

export function countLines(chars: string, from: number, to: number): number {
  return chars.slice(from, to).match(/\r\n?|\n/g)?.length ?? 0;
}

/**
 * A pattern for a record end and the line end that may follow it. A line end inside it stands for any, unless
 * it `isUsed`: then LF stands only for CRLF too.
 */
function recordEndPattern(mark: string, isUsed: boolean): RegExp {
  const lineEnd = "(?:\\r\\n|\\r(?!\\n)|\\n)";
  const parts = mark.split(/\r?\n/).map(literalPattern);
  const inner = !isUsed ? lineEnd : mark.includes("\r\n") ? "\\r\\n" : "\\r?\\n";
  return new RegExp(`${parts.join(inner)}${lineEnd}?`, "g");
}

/** Finds `recordEnd` as `findLineEnd` finds a line end. A line end that follows it belongs to it. */
export function findRecordEnd(recordEnd: string): (input: Input, from: number) => boolean {
  let known: { encoding: Input["encoding"]; isUsed: boolean; pattern: RegExp } | undefined;
  return (input, from) => {
    const { chars } = input;
    const isUsed = input.usedEnd !== undefined;
    if (known?.encoding !== input.encoding || known.isUsed !== isUsed)
      known = { encoding: input.encoding, isUsed, pattern: recordEndPattern(asCodes(input, recordEnd), isUsed) };
    known.pattern.lastIndex = from;
    const found = known.pattern.exec(chars);
    if (!found) {
      input.end = from + chars.slice(from).replace(/(\r\n?|\n)?\x1a?$/, "").length;
      input.next = chars.length;
      return input.final;
    }
    input.end = found.index;
    input.next = known.pattern.lastIndex;
    return input.final || input.next < chars.length || (chars.endsWith("\n") && !recordEnd.endsWith("\n"));
  };
}

/** Records that end at a string of the format's own, and so may span lines. */
export function terminated(recordEnd: string): Framer {
  const find = findRecordEnd(recordEnd);
  return (input) => {
    if (!find(input, (input.start = input.at))) return "more";
    input.lines = countLines(input.chars, input.at, input.next) || 1;
    return /^[\r\n]*$/.test(input.chars.slice(input.start, input.end)) ? "empty" : "record";
  };
}
