import type { TableCell } from "./plan.js";

// Both databases round or convert in silence when a value meets a column of another type. For tables that others made,
// a fit says to which values that would happen, and how the others go in and come back.

export interface Fit {
  /** Whether the column gives the value back as it was given. */
  keeps?(text: string): boolean;
  /** Where only the server can tell: whether the value is kept, given the text that the server makes of it. */
  survives?(text: string, returned: string): boolean;
  /** The same value, as the column will give it back. */
  spelled?(text: string): string;
  /** The column keeps the value, in a spelling that only the server knows. */
  respells?: boolean;
  /** The same value, as the column takes it. */
  sent?(cell: TableCell): TableCell;
  /** SQLite: the column takes hexadecimal text as the bytes that it spells. */
  isBlob?: boolean;
}

/** A column of an existing table, and its declared type. */
export interface FittedColumn extends Fit {
  name: string;
  type: string;
}

/** A number as a database writes it: without a plus, leading zeros, an exponent or a negative zero. */
export function isPlainNumber(text: string): boolean {
  return /^(?!-0(\.0*)?$)-?(0|[1-9]\d*)(\.\d+)?$/.test(text);
}

export function isHexadecimal(text: string): boolean {
  return text.length % 2 === 0 && !/[^\da-f]/i.test(text);
}

export function hasDigits(most: number, text: string): boolean {
  return text.length <= most || text.replace(/[-.]/g, "").replace(/^0+|0+$/g, "").length <= most;
}

/** Fewer than no places round to tens, hundreds and so on. */
export function hasPlaces(most: number, text: string): boolean {
  const [, whole = "", fraction = ""] = /^([^.]*)(?:\.(\d*))?/.exec(text)!;
  return !/[1-9]/.test(most < 0 ? whole.slice(most) + fraction : fraction.slice(most));
}

export function withoutLastZeros(text: string): string {
  return text.includes(".") ? text.replace(/\.?0*$/, "") : text;
}
