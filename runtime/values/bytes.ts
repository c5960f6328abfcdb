import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { failBytes, putBytes } from "./raw-bytes.js";

const PAIRS = /* @__PURE__ */ Array.from({ length: 256 }, (_, byte) =>
  (256 + byte).toString(16).slice(1).toUpperCase(),
);

/** The bytes of a span as they stand in the file, in hexadecimal. */
export function readBytes(row: Row, from: number, to: number, field: string): string {
  if (to > row.cut && to > from) failBytes(row, from, to, field, `${to - from} bytes`);
  const { raw } = row;
  let digits = "";
  for (let at = from; at < to; at++) digits += PAIRS[raw[at]!]!;
  return digits;
}

/** Checks a caller's hexadecimal, which must be of `size` bytes if that is given. */
export function takeHex(out: Output, value: unknown, size: number | undefined, field: string): string {
  if (typeof value !== "string") return out.fail("WRONG_TYPE", field, value, "a string of hexadecimal digits");
  if (value.length % 2 > 0 || /[^\da-f]/i.test(value))
    out.fail("INVALID_TEXT", field, value, "two hexadecimal digits for each byte");
  if (size !== undefined && value.length !== 2 * size)
    out.fail("INVALID_LENGTH", field, value, `${size} bytes, as ${2 * size} hexadecimal digits`);
  return value.toUpperCase();
}

/** Writes checked hexadecimal as bytes, and returns the column after them. */
export function writeBytes(out: Output, at: number, digits: string): number {
  const bytes = new Uint8Array(digits.length / 2).map((_, index) =>
    parseInt(digits.slice(2 * index, 2 * index + 2), 16),
  );
  out.reach(at + bytes.length);
  putBytes(out, at, bytes);
  return at + bytes.length;
}
