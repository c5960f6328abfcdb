import { isUtf8 } from "node:buffer";
import { rescale } from "../values/decimal.js";
import type { Dialect, TableCell, TableColumn, TableRow } from "./plan.js";

// From what a driver gives to what a record would hold, so that the two compare equal. What does not fit its column's
// kind stays as it is: it can be replaced or left alone, and is refused only where it is used.

/** Both databases write very large and very small floats with an exponent. */
export function withoutExponent(text: string): string {
  const [, sign, whole, fraction = "", exponent] = /^(-?)(\d)(?:\.(\d+))?e([-+]\d{1,3})$/.exec(text) ?? [];
  if (exponent === undefined) return text;
  const [digits, point] = [whole! + fraction, 1 + Number(exponent)];
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  return sign + digits.slice(0, point).padEnd(point, "0") + (point < digits.length ? `.${digits.slice(point)}` : "");
}

/** What sums of floats leave after the 15th digit is dropped, but only where that lies beyond the column's places. */
function floatText(value: number, places: number): string {
  const isNoise = Math.abs(value) < 10 ** (14 - places);
  return withoutExponent(String(isNoise ? Number(value.toPrecision(15)) : value));
}

/** A number out of PostgreSQL's `money`, floats and `boolean`. */
function plainNumber(text: string): string {
  if (text.includes("e")) return text === "true" ? "1" : text === "false" ? "0" : withoutExponent(text);
  return text.includes("$") && /^-?\$\d{1,3}(,\d{3})*\.\d\d$/.test(text) ? text.replace(/[$,]/g, "") : text;
}

const DAY = /^\d{4}-\d\d-\d\d$/;

function decimalCell(text: string, scale: number | undefined): string {
  const point = text.indexOf(".");
  if (scale === undefined || (scale > 0 && point > 0 && text.length - point - 1 === scale)) return text;
  const [, sign, whole, fraction = ""] = /^([-+]?)(\d+)(?:\.(\d*))?$/.exec(text) ?? [];
  return (whole && rescale(sign === "-", whole, fraction, scale)) || text;
}

/**
 * Restores the zeros that PostgreSQL drops from a fraction. The offset of its zoned types is cut off, as it both takes
 * and gives them in the session's zone. It spells them without a `T`, and without minutes that are zero.
 */
function timeCell(text: string, places: number, dialect: Dialect): string {
  const [, whole, fraction = "", offset = ""] = /^(.*?\d\d:\d\d:\d\d)(?:\.(\d+))?([-+][\d:]+)?$/.exec(text) ?? [];
  if (whole === undefined) return text;
  const isSessions = dialect === "postgres" && !whole.includes("T") && !/^.\d\d:?00$/.test(offset);
  return (
    whole.replace(" ", "T") +
    (places || fraction ? `.${fraction.padEnd(places, "0")}` : "") +
    (isSessions ? "" : offset)
  );
}

export function decodeCell(value: unknown, { kind, scale, bytes }: TableColumn, dialect: Dialect): TableCell {
  if (value === null) return null;
  if (bytes) return (Buffer.isBuffer(value) ? value.toString("hex") : String(value).replace(/^\\x/, "")).toUpperCase();
  // What follows gives the same for the common cases, only slower.
  if (typeof value === "string" && (kind === "text" || (kind === "date" && value.length === 10))) return value;
  if (kind === "integer" && typeof value === "bigint" && Math.abs(Number(value)) < 1e15) return Number(value);
  // A blob that is no text is spelled as PostgreSQL spells one, so that none of its bytes is lost.
  if (Buffer.isBuffer(value) && !isUtf8(value)) return `\\x${value.toString("hex")}`;
  const text = typeof value === "number" ? floatText(value, kind === "decimal" ? (scale ?? 2) : 2) : String(value);
  if (kind === "text") return text;
  if (text === "") return null;
  switch (kind) {
    case "integer": {
      const plain = plainNumber(text);
      return /^-?\d{1,15}(\.0*)?$/.test(plain) ? Number(plain) : plain;
    }
    case "decimal":
      return decimalCell(plainNumber(text), scale);
    case "boolean":
      return /^(1(\.0+)?|t|true)$/i.test(text) || (/^(0(\.0+)?|f|false)$/i.test(text) ? false : text);
    case "date":
      return text.length > 10 ? text.replace(/[ T]00:00:00([-+][\d:]+)?$/, "") : text;
    case "time":
    case "datetime":
      return timeCell(kind === "datetime" && DAY.test(text) ? `${text}T00:00:00` : text, scale ?? 0, dialect);
  }
}

/** Makes rows of some columns out of a driver's arrays, in which they start at `from`. */
export function rowDecoder(
  columns: readonly TableColumn[],
  dialect: Dialect,
): (values: readonly unknown[], from?: number) => TableRow {
  // Copying it gives every row one shape, and makes a column named `__proto__` a property like any other.
  const blank: TableRow = Object.fromEntries(columns.map(({ name }) => [name, null]));
  return (values, from = 0) => {
    const row = { ...blank };
    for (const column of columns) row[column.name] = decodeCell(values[from++], column, dialect);
    return row;
  };
}
