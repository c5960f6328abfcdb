import { fileBytes, utf8 } from "../encodings/encoding.js";
import type { Medium } from "../input.js";
import type { Enclosure } from "../output.js";
import type { Row } from "../row.js";
import { joinBytes } from "../writer.js";
import type { Framer } from "./framer.js";

// What stands before the first record of a text file, and after its last.

export interface OuterLines {
  /** Stand-ins for the lines that reading passes over. */
  top?: string;
  bottom?: string;
  /** The text that the file ends with, if that is to be left out. */
  without?: string;
}

/** Adds the outer lines to what an enclosure writes. */
export function withOuterLines(lines: OuterLines, medium: Omit<Medium, "widthUnit">, enclosure: Enclosure): Enclosure {
  const { encoding = utf8, bom } = medium;
  const bytesOf = (text = ""): Uint8Array => fileBytes(encoding, encoding.encode(text)!);
  const ending = bytesOf(lines.without).length;
  let isFirst = true;
  let needsEnding = false;
  let records = 0;
  let held: Uint8Array = new Uint8Array(0);
  return {
    ...enclosure,
    close(out) {
      // Only its ending shows an empty record, or that the line ends in a lone record are data.
      const { codes, start, size } = out;
      const last = codes[size - 1];
      const isLone =
        records++ === 0 &&
        !enclosure.forbidden &&
        codes.subarray(start, size).some((code) => code === 10 || code === 13);
      needsEnding = !lines.bottom && (size === start || isLone || last === 0x1a || last === 10 || last === 13);
      enclosure.close(out);
    },
    gather(bytes, final) {
      const mark = isFirst && bom ? bytesOf("\ufeff").length : 0;
      const top = bytesOf(isFirst ? lines.top : "");
      const all = joinBytes([
        held,
        bytes.subarray(0, mark),
        top,
        bytes.subarray(mark),
        // A line end before the first dash ends the last record's line, if there is one.
        bytesOf(final ? (records > 0 ? lines.bottom : lines.bottom?.replace(/^[^-]+/, "")) : ""),
      ]);
      isFirst = false;
      const keepsAll = final && (needsEnding || (records === 0 && !lines.bottom));
      const end = keepsAll ? all.length : Math.max(all.length - ending, 0);
      held = all.slice(end);
      return all.subarray(0, end);
    },
  };
}

/** Has strict reading demand that nothing ends the last record. */
export function endingBare(framer: Framer): Framer {
  return (input) => {
    input.endsBare = true;
    const frame = framer(input);
    if (frame !== "record" || !input.options.strict || input.next < input.codes.length) return frame;
    if (!input.final) return "more";
    // Writing keeps the ending where nothing else would show that these characters are data.
    const needsEnding = /[\r\n]|\x1a$|^$/.test(input.chars.slice(input.start, input.end));
    if (input.next > input.end && !needsEnding) input.tolerate("nothing after the last record");
    return frame;
  };
}

/** At the end of a file that should start with `expected`: warns if it holds nothing but a byte-order mark. */
export function warnIfEmpty({ input }: Row, expected: string): void {
  if (input.line === 1 && input.offsetOf(input.at) <= (input.medium.binary ? 0 : 4))
    input.warn({ code: "MISSING_RECORD", expected, hint: "the file is empty" });
}
