import { latin1Text } from "../encodings/latin1.js";
import type { Enclosure } from "../output.js";
import type { Framer } from "./framer.js";
import { findLineEnd, rewind } from "./lines.js";
import { asCodes, countLines } from "./terminated.js";

/** Records of `count` lines, read as one run of columns. Empty lines and any of `breaks` may stand between them. */
export function countedLines(count: number, breaks: readonly string[]): Framer {
  return (input) => {
    const { chars } = input;
    const start = (input.start = input.at);
    input.spansLines = true;
    let lines = 0;
    for (let at = start; lines < count && at < chars.length; at = input.next) {
      if (!findLineEnd(input, at)) return (rewind(input), "more");
      const line = chars.slice(at, input.end);
      const mark = breaks.map((each) => asCodes(input, each)).find((each) => line.includes(each));
      if (mark !== undefined) {
        input.end = at + line.indexOf(mark);
        input.next = input.end + mark.length;
      }
      if (input.end > at || mark === undefined) lines++;
      if (mark !== undefined || input.end === start) break;
      if (lines < count && input.next === chars.length && !input.final) return (rewind(input), "more");
    }
    input.lines = countLines(chars, start, input.next);
    if (/^\s*$/.test(chars.slice(start, input.end)) && (lines < count || input.end === start)) return "empty";
    if (lines === count) return "record";
    return input.refuse({
      code: "RECORD_TOO_SHORT",
      expected: `a record of ${count} lines, not ${lines}`,
      hint: "`recordEnd` allows records of any number of lines",
    });
  };
}

/** Ends a record of `count` lines, and warns of one that `countedLines` would not find again. */
export function endCountedLines(count: number, breaks: readonly string[], lineEnd: string): Enclosure {
  return {
    forbidden: /[\r\n\x1a]/,
    close(out) {
      const text = latin1Text(out.codes.subarray(out.start, out.size));
      const held = breaks.find((mark) => text.includes(mark));
      if (held) out.refuse({ code: "INVALID_TEXT", expected: `no text that holds ${JSON.stringify(held)}` });
      if (countLines(text, 0, text.length) !== count - 1 || /^[\r\n]/.test(text)) {
        out.options.onWarning?.(
          out.error({
            code: "IRREGULAR",
            expected: `a record of ${count} lines, the first not empty`,
            hint: "only with a `recordEnd` can this one be read back",
          }),
        );
      }
      out.append(lineEnd, "");
    },
  };
}
