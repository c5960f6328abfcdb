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
  return characters.slice(characters.findIndex(isOwn), characters.findLastIndex(isOwn) + 1).join("");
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

/** A value that was read from a cell with a `width`. Writing refuses a longer one, so that is warned of. */
export function withinWidth<Value>(
  row: Row,
  from: number,
  to: number,
  value: Value,
  width: number,
  field: string,
): Value {
  if (to - from > width && !row.probing && [...row.text(from, to, field).trim()].length > width) {
    const expected = `at most ${width} characters in ${field}`;
    row.input.warn({ code: "INVALID_LENGTH", expected, hint: "it is read whole, but cannot be written back" });
  }
  return value;
}

/**
 * A number from columns in which the spec has a point. Without its places, the text can hold more than `whole` digits,
 * which is all that writing has room for. A bigint is in minor units.
 */
export function withinColumns<Value extends string | number | bigint>(
  row: Row,
  value: Value,
  whole: number,
  scale: number,
  field: string,
): Value {
  const isTooLong =
    typeof value === "string"
      ? value.length > whole + scale + 1
      : String(typeof value === "number" ? Math.trunc(value) : BigInt(value) / 10n ** BigInt(scale)).length > whole;
  if (isTooLong && !row.probing) {
    const expected = `at most ${whole} characters before the point in ${field}`;
    row.input.warn({ code: "IRREGULAR", expected, hint: "if its point is lost, the number is read too large" });
  }
  return value;
}

/** Text that shares its columns with other text. Writing starts it in its first column, which would move the other's part. */
export function unshifted(row: Row, from: number, text: string, field: string): string {
  if (text !== "" && row.codes[from] === 32 && !row.probing) {
    const hint =
      "written back, it would no longer agree with the fields that overlap it; `trim: right` keeps the blanks";
    row.input.warn({ code: "IRREGULAR", expected: `no blank before the text of ${field}`, hint });
  }
  return text;
}
