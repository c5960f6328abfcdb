import type { Input } from "../input.js";
import type { Frame, Framer } from "./framer.js";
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
    if (!findLineEnd(input, start)) return "more";
    const { end, next } = input;
    if (linesFrom(input, next, bottom) === bottom) return aboveFooter(input, bottom, framer);
    Object.assign(input, { end, next });
    return input.final ? (end > start ? "outside" : "empty") : "more";
  };
}

/**
 * Counts up to `most` lines that are not empty. A footer need not follow the format's quoting, so they are plain lines.
 */
function linesFrom(input: Input, from: number, most: number): number {
  let seen = 0;
  for (let at = from; seen < most && at < input.chars.length && findLineEnd(input, at); at = input.next) {
    if (/[^ \t\x1a]/.test(input.chars.slice(at, input.end))) seen++;
  }
  rewind(input);
  input.next = input.at;
  return seen;
}

/** Frames a record that starts above the last `bottom` lines, and keeps one of several lines from running into them. */
function aboveFooter(input: Input, bottom: number, framer: Framer): Frame {
  const frame = framer(input);
  if (frame !== "record" || !input.spansLines) return frame;
  const { chars, end, next } = input;
  if (linesFrom(input, next, bottom) === bottom) return (Object.assign(input, { end, next }), frame);
  if (!input.final) return "more";
  const footer = [...chars.slice(input.at).matchAll(/[^\r\n]+/g)]
    .filter(([line]) => /[^ \t\x1a]/.test(line))
    .at(-bottom);
  input.chars = chars.slice(0, input.at + (footer?.index || chars.length));
  try {
    return framer(input);
  } finally {
    input.chars = chars;
    rewind(input);
  }
}
