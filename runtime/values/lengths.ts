import type { Output } from "../output.js";
import type { Row } from "../row.js";

/** Bounds on the characters of a number or a date. `pad` is what fills its field, and is not counted. */
export interface Lengths {
  min: number;
  max?: number;
  pad?: string;
}

function withoutPadding(text: string, pad: string): string {
  if (pad === "0") return text.trim().replace(/^(\D*)0+(?=\d)/, "$1");
  const characters = [...text];
  const isOwn = (character: string): boolean => character !== pad && character !== " ";
  const own = characters.map(isOwn);
  return characters.slice(own.indexOf(true), own.lastIndexOf(true) + 1).join("");
}

function unmet(text: string, { min, max = Infinity, pad = " " }: Lengths): string | undefined {
  const { length } = [...withoutPadding(text, pad)];
  return length < min ? `at least ${min} characters` : length > max ? `at most ${max} characters` : undefined;
}

/** A value that was read, if its text is within its bounds. */
export function ofLength<Value>(
  row: Row,
  from: number,
  to: number,
  value: Value,
  lengths: Lengths,
  field: string,
): Value {
  const expected = unmet(row.text(from, to, field), lengths);
  return expected === undefined ? value : row.fail("INVALID_LENGTH", from, to, field, expected);
}

export function demandLength(out: Output, text: string, lengths: Lengths, field: string): string {
  const expected = unmet(text, lengths);
  return expected === undefined ? text : out.fail("INVALID_LENGTH", field, text, expected);
}
