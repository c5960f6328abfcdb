import type { Row } from "../row.js";
import { powerOfTen } from "./decimal.js";

// Warnings of values that are read, and could not be written back.

/** A value that was read from a cell with a `width`. Writing refuses a longer one, so that is warned of. */
export function withinWidth<Value>(
  row: Row,
  from: number,
  to: number,
  value: Value,
  width: number,
  field: string,
  isText = false,
): Value {
  if (to - from <= width || row.probing) return value;
  // Text keeps some of the white space around it.
  const trimmed = row.text(from, to, field).trim();
  const texts = !isText || value === null ? [trimmed] : Array.isArray(value) ? [trimmed, value.join()] : [`${value}`];
  if (texts.some((text) => [...text].length > width)) {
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
  // Nearly every number is far from the bound, and need not be spelled to show it.
  const digits = typeof value === "bigint" ? whole + scale : whole;
  if (typeof value !== "string" && Math.abs(Number(value)) < 10 ** (digits - 1)) return value;
  const isTooLong =
    typeof value === "string"
      ? value.length > whole + scale + 1
      : String(typeof value === "number" ? Math.trunc(value) : BigInt(value) / powerOfTen(scale)).length > whole;
  if (isTooLong && !row.probing) {
    // Writing leaves out the zero before the point where there is no room for it.
    const size = Number(value) / (typeof value === "bigint" ? 10 ** scale : 1);
    if (Math.abs(size) < 1 && whole >= Number(size < 0)) return value;
    const expected = `at most ${whole} characters before the point in ${field}`;
    row.input.warn({ code: "IRREGULAR", expected, hint: "if its point is lost, the number is read too large" });
  }
  return value;
}

/** A number whose digits run into the `size` columns that its sign mark has at one end. */
export function besideSign<Value>(
  row: Row,
  from: number,
  to: number,
  value: Value,
  size: number,
  side: "leading" | "trailing",
  field: string,
): Value {
  if ((row.codes[side === "leading" ? from : to - 1]! ^ 48) > 9 || row.probing) return value;
  if (row.chars.slice(from, to).replace(/^[ 0]+| +$/g, "").length > to - from - size) {
    const hint = "the digits leave no room for it, so the field may have moved";
    row.input.warn({ code: "IRREGULAR", expected: `a sign in ${field}`, hint });
  }
  return value;
}

/**
 * Text that shares its columns with other text. Writing starts it in its first column, which would move the other's
 * part.
 */
export function unshifted(row: Row, from: number, text: string, field: string): string {
  if (text !== "" && row.codes[from] === 32 && !row.probing) {
    const hint =
      "written back, it would no longer agree with the fields that overlap it; `trim: right` keeps the blanks";
    row.input.warn({ code: "IRREGULAR", expected: `no blank before the text of ${field}`, hint });
  }
  return text;
}

/** Text that has been tidied, and may so have become a null marker, which writing refuses as a value. */
export function unlikeNull(row: Row, text: string, markers: readonly string[], field: string): string {
  if (markers.includes(text) && !row.probing) {
    const hint = "as it is read, it is a null marker, and cannot be written back";
    row.input.warn({ code: "IRREGULAR", expected: `text that differs from \`nullIf\` in ${field}`, hint });
  }
  return text;
}

/** A number of a field with `dropSign`, which would be written back as its opposite if it is negative. */
export function notNegative<Value extends string | number | bigint>(row: Row, value: Value, field: string): Value {
  if ((typeof value === "string" ? value.startsWith("-") : (value as number) < 0) && !row.probing) {
    const hint = "it is read as negative, and `dropSign` would write it back as positive";
    row.input.warn({ code: "IRREGULAR", expected: `a number without a sign in ${field}`, hint });
  }
  return value;
}
