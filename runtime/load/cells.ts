import type { Site } from "../errors.js";
import { rescale, toUnits } from "../values/decimal.js";
import { withoutExponent } from "./decoding.js";
import type { TableCell } from "./plan.js";

// What generated rules do with the values of a row.

export function isBlankCell(cell: TableCell | undefined): boolean {
  return cell === null || cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

/** The separator stands only between two texts, and is not doubled. */
export function appendText(old: string | null, separator: string, text: string | null): string | null {
  if (isBlankCell(text)) return old ?? text;
  if (isBlankCell(old)) return text;
  let shared = separator.length;
  while (!old!.endsWith(separator.slice(0, shared))) shared--;
  return old + separator.slice(shared) + text;
}

const NOTE_DATE = /^\d{4}-\d\d-\d\d(?: \d\d:\d\d:\d\d(?:\.\d+)?)?(?= )/;

/**
 * Puts a note after the last one that is not later. Notes without a date stay at the bottom, and none is there twice.
 */
export function mergeNote(old: string | null, date: string | null, text: string | null): string | null {
  if (isBlankCell(text)) return old;
  const stamp = date?.replace("T", " ");
  // Further lines are indented, so that they are not taken for notes of their own.
  const note = (stamp ? `${stamp} ` : "") + text!.trim().replace(/\r\n?|\n/g, "\n  ");
  const notes = isBlankCell(old) ? [] : old!.replace(/\n$/, "").split(/\n(?! )/);
  if (notes.includes(note)) return old;
  const dates = notes.map((each) => NOTE_DATE.exec(each)?.[0]);
  const at = stamp ? dates.map((each) => each !== undefined && each <= stamp).lastIndexOf(true) + 1 : notes.length;
  notes.splice(at, 0, note);
  return notes.join("\n");
}

function refuseStored(site: Site, column: string, expected: string, cell: TableCell): never {
  return site.refuse({
    code: "STORED_VALUE",
    field: column,
    expected: `${expected} in the table`,
    found: String(cell),
  });
}

/** A stored number in minor units. Others may have written to the table, so it is checked. */
export function storedUnits(site: Site, cell: TableCell | undefined, scale: number, column: string): bigint | null {
  if (cell === null || cell === undefined) return null;
  const [, sign, whole, fraction = ""] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(String(cell)) ?? [];
  const decimal = whole === undefined ? undefined : rescale(sign === "-", whole, fraction, scale);
  return toUnits(decimal ?? refuseStored(site, column, scale ? `a number with ${scale} places` : "an integer", cell));
}

/** A float, which its column holds as a decimal. The serializer refuses what is none. */
export function storedFloat(cell: TableCell): TableCell {
  return typeof cell === "string" && /^-?\d+(\.\d+)?$/.test(cell) ? Number(cell) : cell;
}

/** A number as a column gives it back, and so without an exponent. */
export function plainDecimal(value: number): string {
  return withoutExponent(String(value));
}

const SHAPES = {
  date: /^\d{4}-\d\d-\d\d$/,
  time: /^\d\d:\d\d:\d\d(\.\d+)?$/,
  datetime: /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?$/,
};

/** A stored date or time. In any other spelling than ISO's, it would compare wrongly. */
export function storedDate(
  site: Site,
  cell: string | null | undefined,
  kind: keyof typeof SHAPES,
  column: string,
): string | null {
  if (cell === null || cell === undefined) return null;
  return SHAPES[kind].test(cell) ? cell : refuseStored(site, column, `an ISO ${kind}`, cell);
}

export function storedBoolean(site: Site, cell: TableCell | undefined, column: string): boolean | null {
  if (cell === null || cell === undefined) return null;
  return typeof cell === "boolean" ? cell : refuseStored(site, column, "true or false", cell);
}

/** A list as one cell. */
export function listCell(list: unknown): string | null {
  if (list === null || list === undefined) return null;
  return JSON.stringify(list, (_, value: unknown) => (typeof value === "bigint" ? String(value) : value));
}

export function storedList(site: Site, cell: string | null | undefined, column: string): unknown {
  if (isBlankCell(cell)) return null;
  try {
    return JSON.parse(cell!);
  } catch {
    return refuseStored(site, column, "a JSON array", cell!);
  }
}

/** A group that may be absent is so if none of its columns holds anything. */
export function groupOrNull(group: object, cells?: readonly TableCell[]): object | null {
  return Object.values(group).every(isBlankCell) || cells?.every((cell) => cell === null) ? null : group;
}

export function orBlank(cell: TableCell): TableCell {
  return cell ?? "";
}
