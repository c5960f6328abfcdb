import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { fromUnits } from "./decimal.js";
import { decimalFrom } from "./plain-numbers.js";
import type { NumberStyle } from "./number-style.js";
import { takeDigits } from "./packed.js";
import { failBytes, putBytes } from "./raw-bytes.js";

export type ByteOrder = "big" | "little";

const LIMITS = /* @__PURE__ */ Array.from({ length: 40 }, (_, digits) => Number(`1e${digits}`));

/** Reads a two's complement or unsigned integer, as a decimal string at the style's scale. */
export function readBinary(
  row: Row,
  from: number,
  to: number,
  style: NumberStyle,
  order: ByteOrder,
  field: string,
): string {
  const { raw } = row;
  const { scale = 0 } = style;
  const size = to - from;
  if (to > row.cut) failBytes(row, from, to, field, `${size} bytes`);
  const first = order === "big" ? from : to - 1;
  const step = order === "big" ? 1 : -1;
  const top = raw[first]! - (style.sign !== "none" && raw[first]! > 127 ? 256 : 0);
  let units = top;
  for (let index = 1; index < size; index++) units = units * 256 + raw[first + index * step]!;
  // A COBOL program can store more digits than its picture has, as long as they fit the bytes.
  if (style.digits !== undefined && Math.abs(units) > (LIMITS[style.digits] ?? Infinity) - 1 && !row.probing) {
    const expected = `at most ${style.digits} digits in ${field}`;
    row.input.warn({ code: "IRREGULAR", expected, hint: "it is read whole; raise `digits` to write it back" });
  }
  if (Math.abs(units) < 1e15 && scale >= 0 && scale < 15) return decimalFrom(units, scale);
  let exact = BigInt(top);
  for (let index = 1; index < size; index++) exact = exact * 256n + BigInt(raw[first + index * step]!);
  return fromUnits(exact, scale);
}

export function writeBinary(
  out: Output,
  at: number,
  width: number,
  value: unknown,
  style: NumberStyle,
  order: ByteOrder,
  field: string,
): void {
  const [negative, digits] = takeDigits(out, value, style, style.digits ?? Infinity, field);
  const units = BigInt(digits) * (negative ? -1n : 1n);
  if ((style.sign === "none" ? BigInt.asUintN : BigInt.asIntN)(8 * width, units) !== units) {
    out.fail("OVERFLOW", field, value, `a number that fits ${width} bytes`);
  }
  const bytes = Uint8Array.from({ length: width }, (_, index) => Number(BigInt.asUintN(8, units >> BigInt(8 * index))));
  putBytes(out, at, order === "big" ? bytes.reverse() : bytes);
}
