import { countLines } from "../framing/terminated.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";

// The line ends inside the quoted cells of the current record.

export function lineEndsRead({ input }: Row): number {
  return countLines(input.chars, input.start, input.end);
}

export function lineEndsWritten({ cells }: Output): number {
  const text = cells.join();
  return countLines(text, 0, text.length);
}
