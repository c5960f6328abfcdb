import type { Output } from "../output.js";
import type { Row } from "../row.js";

// The line ends inside the quoted cells of the current record.

function lineEndsIn(text: string): number {
  return text.match(/\r\n?|\n/g)?.length ?? 0;
}

export function lineEndsRead({ input }: Row): number {
  return lineEndsIn(input.chars.slice(input.start, input.end));
}

export function lineEndsWritten({ cells }: Output): number {
  return lineEndsIn(cells.join());
}
