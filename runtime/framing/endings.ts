import { latin1Text } from "../encodings/latin1.js";
import type { Enclosure, Output } from "../output.js";
import { joinBytes } from "../writer.js";

function endWithLf(out: Output): void {
  const at = out.size;
  out.reach(at + 1);
  out.codes[at] = 10;
}

/** Ends each record with a line end, or with nothing in a text file that could also have come with them. */
export function endLines(lineEnd: string): Enclosure {
  return { forbidden: /[\r\n\x1a]/, close: lineEnd === "\n" ? endWithLf : (out) => out.append(lineEnd, "") };
}

/** As `endLines`, in EBCDIC, where NEL ends a line too. */
export function endEbcdicLines(lineEnd: string): Enclosure {
  return { ...endLines(lineEnd), forbidden: /[\r\n\x1a\x85]/ };
}

/** As `endLines`, for records with packed or binary fields, whose bytes could be taken for a line end. */
export function endBinaryLines(lineEnd: string): Enclosure {
  return {
    close(out) {
      if ((out.encoding.ebcdic ? /[\r\n\x85]/ : /[\r\n]/).test(latin1Text(out.codes.subarray(out.start, out.size)))) {
        out.refuse({
          code: "FRAMING",
          expected: "no byte that ends a line",
          hint: "`framing: fixed` or `rdw` allows any byte",
        });
      }
      out.append(lineEnd, "");
    },
  };
}

/** Ends each record with a string that the record itself may not hold. */
export function endWith(recordEnd: string): Enclosure {
  const takesLineEnd = /[^\r\n]/.test(recordEnd);
  let isFirst = true;
  return {
    close(out) {
      // Reading takes one line end after a record end as part of that, so a record that starts with one needs another.
      const first = out.codes[out.start];
      if (takesLineEnd && (first === 10 || first === 13) && !isFirst) {
        const codes = out.retract(out.start);
        out.append("\n", "");
        out.appendCodes(codes);
      }
      isFirst = false;
      const end = out.size - out.start;
      out.append(recordEnd, "");
      const written = latin1Text(out.codes.subarray(out.start, out.size));
      if (written.indexOf(written.slice(end)) < end) {
        out.refuse({
          code: "INVALID_TEXT",
          expected: `no text that holds the record end ${JSON.stringify(recordEnd)}`,
        });
      }
    },
  };
}

/** As `endWith`, for cells without quotes, the last of which could run into the record end. */
export function endCellsWith(recordEnd: string): Enclosure {
  return { ...endLines(recordEnd), ...endWith(recordEnd) };
}

/** Refuses a record that reading would pass over: a comment, or one of nothing but characters of `blanks`. */
export function refusingSkipped(
  { comment, blanks }: { comment?: string; blanks?: string },
  enclosure: Enclosure,
): Enclosure {
  const close = (out: Output): void => {
    const { codes, start, size } = out;
    let at = start;
    while (at < size && blanks?.includes(String.fromCharCode(codes[at]!))) at++;
    if (at === size && blanks !== undefined)
      out.refuse({ code: "INVALID_TEXT", expected: "a record that is not an empty line" });
    if (comment && out.encoding.decode(codes.subarray(start, size))?.startsWith(comment))
      out.refuse({ code: "INVALID_TEXT", expected: `a record that does not start with the comment mark ${comment}` });
    enclosure.close(out);
  };
  return { ...enclosure, close };
}

/** Records that follow each other directly, and may hold any byte. */
export const endWithNothing: Enclosure = { close: () => undefined };

/** Puts blanks where the format has bytes before its first record and after its last. */
export function surround(skipStart: number, skipEnd: number, blank: number, enclosure: Enclosure): Enclosure {
  let ahead = skipStart;
  const blanks = (count: number): Uint8Array => new Uint8Array(count).fill(blank);
  return {
    close: enclosure.close,
    gather(bytes, final) {
      const whole = joinBytes([blanks(ahead), enclosure.gather?.(bytes, final) ?? bytes, blanks(final ? skipEnd : 0)]);
      ahead = 0;
      return whole;
    },
  };
}
