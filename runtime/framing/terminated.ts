import { latin1Text } from "../encodings/latin1.js";
import type { Input } from "../input.js";
import type { Framer } from "../reader.js";

/** Text of the spec as it stands in `input.chars`. */
export function asCodes(input: Input, text: string): string {
  const codes = /^[\0-\x7f]*$/.test(text) ? undefined : input.encoding.encode(text);
  return codes ? latin1Text(codes) : text;
}

export function countLines(chars: string, from: number, to: number): number {
  return chars.slice(from, to).match(/\r\n?|\n/g)?.length ?? 0;
}

/** Finds `recordEnd` as `findLineEnd` finds a line end. A line end that follows it belongs to it. */
export function findRecordEnd(recordEnd: string): (input: Input, from: number) => boolean {
  const after = /\r\n?|\n|/y;
  return (input, from) => {
    const { chars } = input;
    const mark = asCodes(input, recordEnd);
    const end = chars.indexOf(mark, from);
    if (end < 0) {
      input.end = from + chars.slice(from).replace(/(\r\n?|\n)?\x1a?$/, "").length;
      input.next = chars.length;
      return input.final;
    }
    after.lastIndex = (input.end = end) + mark.length;
    after.test(chars);
    input.next = after.lastIndex;
    return input.final || input.next < chars.length || chars.endsWith("\n");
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
