import { latin1Text } from "../encodings/latin1.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { isFilled } from "./text.js";

/** Whether a span holds nothing but one of the characters of `fill`. */
export function isFilledWithOne(row: Row, from: number, to: number, fill: string): boolean {
  const first = row.chars[from] ?? "";
  return from === to || (fill.includes(first) && isFilled(row, from, to, first));
}

/** Refuses the text of a value, if it is nothing but one of the characters of `fill`. */
export function refuseFill(out: Output, text: string, fill: string, field: string): string {
  if (text === "" || !fill.includes(text[0]!) || text.replaceAll(text[0]!, "") !== "") return text;
  return out.refuse({ code: "INVALID_VALUE", field, expected: "a value other than the one that stands for none" });
}

/** As `refuseFill`, for a value that has been written into columns. */
export function refuseFilled(out: Output, at: number, width: number, fill: string, field: string): void {
  const { codes } = out;
  if (codes[at] === codes[at + width - 1]) refuseFill(out, latin1Text(codes.subarray(at, at + width)), fill, field);
}
