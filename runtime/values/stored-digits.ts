import { isBlank } from "../layouts/columns.js";
import { partOf } from "../layouts/row-parts.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { type ByteOrder, readBinary, writeBinary } from "./binary.js";
import type { NumberStyle } from "./number-style.js";
import { refuseFilled } from "./null-fill.js";
import { readBcd, readPacked, writeBcd, writePacked } from "./packed.js";
import { failBytes } from "./raw-bytes.js";
import { isFilled } from "./text.js";

/** How the digits of a date or a time are stored as one number. */
export interface StoredDigits {
  storage: "packed" | "bcd" | "binary";
  byteOrder: ByteOrder;
  style: NumberStyle;
  /** As many as the mask has. */
  digits: number;
  /** Characters that stand for blanks if they fill the field, such as NULs. */
  fill?: string;
}

/** A packed or binary number as a row of its digits, from column 0. Blanks stay blanks. */
export function digitsRow(row: Row, from: number, to: number, form: StoredDigits, field: string): Row {
  const { storage, byteOrder, style, digits, fill } = form;
  let text = " ".repeat(digits);
  if (!isBlank(row, from, to) && !(fill && isFilled(row, from, to, fill))) {
    text =
      storage !== "binary"
        ? (storage === "bcd" ? readBcd : readPacked)(row, from, to, style, field)
        : readBinary(row, from, to, style, byteOrder, field);
    if (text.startsWith("-")) failBytes(row, from, to, field, "a number that is not negative");
  }
  const codes = Uint8Array.from(text.padStart(digits, "0"), (digit) => digit.charCodeAt(0));
  return partOf(row, from, codes, codes, row.encoding);
}

/** Writes digits as one number; no digits as zero. */
export function writeDigits(
  out: Output,
  at: number,
  width: number,
  text: string,
  form: StoredDigits,
  field: string,
): void {
  const { storage, byteOrder, style } = form;
  if (storage !== "binary") (storage === "bcd" ? writeBcd : writePacked)(out, at, width, text || "0", style, field);
  else writeBinary(out, at, width, text || "0", style, byteOrder, field);
  if (storage !== "packed") refuseFilled(out, at, width, " ", field);
}
