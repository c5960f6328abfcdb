import { usageError } from "../exit.js";
import type { FieldOutline } from "../cache/format-outline.js";

// How the fields of a record are spread over the columns of a CSV file, for `parse` and `write` alike.

/** A longer array is one cell of JSON. */
const MOST_ELEMENTS = 200;

export const PLAIN_CSV_FLAG = {
  "plain-csv": { type: "boolean", describe: "In CSV, no apostrophe guards text that a spreadsheet would run" },
} as const;

/** Text that a spreadsheet would run, or that looks as if it had been defused, so that defusing can be undone. */
const FORMULA = /^['\s]*[-=+@]|^'*[\t\r]/;

export function defuse(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function undefused(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}

export type Columns = { name: string; field: FieldOutline; nullable: boolean } & (
  | {
      kind: "cell";
      /** Whether an empty cell is empty text. Elsewhere it is no value, and empty text is two quotes. */
      isPlainText: boolean;
    }
  | { kind: "json" }
  | { kind: "group"; members: Columns[] }
  | { kind: "array"; members: Columns[] }
);

/** Whether a value that is not null always fills a cell. */
function leavesTrace({ fields }: FieldOutline): boolean {
  return !fields || fields.some((field) => field.isRead && !field.nullable && !field.array && leavesTrace(field));
}

function valueColumns(field: FieldOutline, name: string, nullable: boolean, isSure: boolean): Columns {
  if (field.fields) {
    const members = columnsOf(field.fields, `${name}.`, isSure && !nullable);
    return { kind: "group", name, field, nullable, members };
  }
  const isPlainText = field.kind === "text" && isSure && !nullable && field.need === "required";
  return { kind: "cell", name, field, nullable, isPlainText };
}

/** `isSure` says that whatever holds the fields is there in every record. */
export function columnsOf(fields: readonly FieldOutline[], prefix = "", isSure = true): Columns[] {
  return fields
    .filter(({ isRead, need }) => isRead || need !== "none")
    .map((field): Columns => {
      const { array, nullable } = field;
      const name = prefix + field.name;
      if (!array) return valueColumns(field, name, nullable, isSure);
      // Empty cells at the end must tell how long the array is.
      const showsLength = array.isExact || (!nullable && !array.nullable && leavesTrace(field));
      if (!array.most || array.most > MOST_ELEMENTS || !showsLength) return { kind: "json", name, field, nullable };
      const members = Array.from({ length: array.most }, (_, index) =>
        valueColumns(field, `${name}.${index + 1}`, array.nullable, isSure && !nullable && array.isExact),
      );
      return { kind: "array", name, field, nullable, members };
    });
}

export function cellsOf(columns: readonly Columns[]): (Columns & { kind: "cell" | "json" })[] {
  return columns.flatMap((each) => ("members" in each ? cellsOf(each.members) : each));
}

/** The headings of some columns, in order. */
export function headingsOf(columns: readonly Columns[]): string[] {
  const headings = cellsOf(columns).map(({ name }) => name);
  if (new Set(headings).size === headings.length) return headings;
  const twice = headings.find((heading, index) => headings.indexOf(heading) < index);
  throw usageError(`two fields would share the column "${twice}"; rename one, or use JSON`);
}
