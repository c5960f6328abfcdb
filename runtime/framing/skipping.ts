import type { Framer } from "../reader.js";
import { findLineEnd, rewind } from "./lines.js";
import { asCodes } from "./terminated.js";

export interface SkipRules {
  top?: number;
  bottom?: number;
  comment?: string;
}

/** Passes over lines at the top and bottom of a file, and comments. Empty lines at the bottom are not counted. */
export function skippingLines({ top = 0, bottom = 0, comment }: SkipRules, framer: Framer): Framer {
  let above = top;
  return (input) => {
    const start = (input.start = input.at);
    if (above > 0) {
      if (!findLineEnd(input, start)) return "more";
      above--;
      return "outside";
    }
    if (comment !== undefined && input.chars.startsWith(asCodes(input, comment), start)) {
      return findLineEnd(input, start) ? "comment" : "more";
    }
    if (bottom === 0) return framer(input);
    // Counts this line and those below it. A footer need not follow the format's quoting, so these are plain lines.
    let seen = 0;
    for (let at = start; seen <= bottom && at < input.chars.length && findLineEnd(input, at); at = input.next) {
      if (/[^ \t\x1a]/.test(input.chars.slice(at, input.end))) seen++;
    }
    rewind(input);
    input.next = start;
    if (seen > bottom) return framer(input);
    return input.final && findLineEnd(input, start) ? (input.end > start ? "outside" : "empty") : "more";
  };
}
