import { latin1Text } from "../encodings/latin1.js";
import { literalPattern } from "../literal-pattern.js";
import type { Enclosure } from "../output.js";
import type { Framer } from "./framer.js";
import { asCodes, countLines } from "./terminated.js";

// A `recordEnd` that is or holds a line end. In a file that uses it, other line ends are data.

/** How far into a file the record end is looked for, so that the answer does not depend on its chunks. */
const SAMPLE_BYTES = 1 << 16;

/** Frames by `recordEnd` alone if the file uses it. Otherwise its line ends were converted, and any will do. */
export function preferringEnd(recordEnd: string, framer: Framer): Framer {
  const isLineEnd = /^(\r\n?|\n)$/.test(recordEnd);
  let isUsed: boolean | undefined;
  return (input) => {
    const mark = asCodes(input, recordEnd);
    if (isUsed === undefined) {
      const sample = Math.min(SAMPLE_BYTES, input.recordLimit + mark.length);
      const isSeen = input.chars.slice(input.at, input.at + sample).includes(mark);
      if (!isSeen && !input.final && input.pending < sample) return "more";
      isUsed = isSeen;
      input.usedEnd = isUsed ? recordEnd : undefined;
      input.onlyLineEnd = isUsed && isLineEnd ? recordEnd : undefined;
      input.spansLines ||= isUsed;
    }
    const frame = framer(input);
    if (frame !== "record" && frame !== "empty") return frame;
    if (isUsed && isLineEnd && frame === "record") input.lines = countLines(input.chars, input.start, input.end) + 1;
    if (!isUsed && input.chars.startsWith(mark, input.end)) {
      const hint = "it is first used here, and other line ends have been taken for it";
      input.warn({ code: "IRREGULAR", expected: `the record end ${JSON.stringify(recordEnd)} throughout`, hint });
    }
    return frame;
  };
}

/** Ends each record with a line end that is its `recordEnd`, so that it may hold the others. */
export function endOnlyWith(lineEnd: string): Enclosure {
  const clash = lineEnd === "\n" ? /\n|\r$/ : lineEnd === "\r" ? /\r|^\n/ : /\r\n/;
  return {
    close(out) {
      if (clash.test(latin1Text(out.codes.subarray(out.start, out.size))))
        out.refuse({ code: "INVALID_TEXT", expected: `no text that holds the record end ${JSON.stringify(lineEnd)}` });
      out.append(lineEnd, "");
    },
  };
}

/** Warns of a first record that holds another line end, and is too long for reading to see `recordEnd` in time. */
export function showingEnd(recordEnd: string, enclosure: Enclosure): Enclosure {
  const parts = recordEnd.split(/\r\n?|\n/).map(literalPattern);
  const converted = new RegExp(parts.join("(?:\\r\\n?|\\n)"));
  let isFirst = true;
  return {
    ...enclosure,
    close(out) {
      const text = isFirst ? out.encoding.decode(out.codes.subarray(out.start, out.size)) : undefined;
      isFirst = false;
      enclosure.close(out);
      if (text === undefined || out.size <= SAMPLE_BYTES || !converted.test(text)) return;
      const expected = `the record end ${JSON.stringify(recordEnd)} within the first 64 KB`;
      out.warnOnce({ code: "IRREGULAR", expected, hint: "reading would end this record at its other line ends" });
    },
  };
}
