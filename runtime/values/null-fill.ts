import { latin1Text } from "../encodings/latin1.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { isFilled } from "./text.js";

function refuseAsNull(out: Output, field: string): never {
  return out.refuse({ code: "INVALID_VALUE", field, expected: "a value other than the one that stands for none" });
}

/** Whether a span holds nothing but one of the characters of `fill`. */
export function isFilledWithOne(row: Row, from: number, to: number, fill: string): boolean {
  const first = row.chars[from] ?? "";
  return from === to || (fill.includes(first) && isFilled(row, from, to, first));
}

/** Refuses the text of a value, if it is nothing but one of the characters of `fill`, `least` times or more. */
export function refuseFill(out: Output, text: string, fill: string, field: string, least = 1): string {
  if (text.length < least || !fill.includes(text[0]!) || text.replaceAll(text[0]!, "") !== "") return text;
  return refuseAsNull(out, field);
}

/** As `refuseFill`, for a value that has been written into columns. */
export function refuseFilled(out: Output, at: number, width: number, fill: string, field: string): void {
  const { codes } = out;
  if (codes[at] === codes[at + width - 1]) refuseFill(out, latin1Text(codes.subarray(at, at + width)), fill, field);
}

/** Refuses a value that, with the blanks that pad it, is nothing but a mix of the characters of `fill`. */
export function refuseMixedFill(out: Output, at: number, width: number, fill: string, field: string): void {
  const { codes } = out;
  let isBlank = true;
  for (let column = at; column < at + width; column++) {
    if (!fill.includes(String.fromCharCode(codes[column]!))) return;
    isBlank &&= codes[column] === 32;
  }
  if (!isBlank) refuseAsNull(out, field);
}

/** Refuses a packed or binary number whose bytes spell one of the texts that have a meaning of their own. */
export function refuseMarked(out: Output, at: number, width: number, markers: readonly string[], field: string): void {
  if (markers.includes(latin1Text(out.codes.subarray(at, at + width)).replace(/^ +| +$/g, "")))
    out.refuse({ code: "INVALID_VALUE", field, expected: "a value whose bytes are no marker" });
}
