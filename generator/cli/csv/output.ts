import { cellsOf, type Columns, columnsOf, defuse, headingsOf } from "./columns.js";
import type { FieldOutline, RecordOutline } from "../cache/format-outline.js";
import type { AnyRecord } from "../cache/generated-module.js";
import { plainDecimal } from "../json/numbers.js";
import { jsonText } from "../json/output.js";
import type { Printer } from "../reports/printer.js";

/** A spreadsheet may split at semicolons and tabs too, which would lay bare a formula in the middle of a cell. */
function quoted(text: string): string {
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A decimal field takes no exponent on writing, and JavaScript spells 0.0000001 with one. */
function cellText({ isFloat }: FieldOutline, value: unknown): string {
  const text = String(value);
  return typeof value === "number" && !isFloat && text.includes("e") ? plainDecimal(text)! : text;
}

function readOnly(fields: readonly FieldOutline[]): FieldOutline[] {
  return fields
    .filter(({ isRead }) => isRead)
    .map((field) => (field.fields ? { ...field, fields: readOnly(field.fields) } : field));
}

/** One table for all record types: `$type`, then every field, with groups and arrays spread over columns. */
export function csvPrinter(types: readonly RecordOutline[], typed: boolean, escapesFormulas = true): Printer {
  const defused = escapesFormulas ? defuse : (text: string): string => text;
  const columns = new Map(types.map(({ name, fields }) => [name, columnsOf(readOnly(fields))]));
  const headings = [...new Set([...(typed ? ["$type"] : []), ...[...columns.values()].flatMap(headingsOf)])];
  const indexes = new Map(headings.map((heading, index) => [heading, index]));

  // `write` passes over a row of empty cells. So such a record gets `""` in one cell: if possible, in one where that
  // means the same as an empty cell.
  const markedCell = Math.max(
    0,
    cellsOf(columns.get(types[0]!.name)!).findIndex(
      (each) => each.kind === "json" || each.isPlainText || each.field.kind !== "text",
    ),
  );

  const fill = (cells: string[], each: Columns, value: unknown): void => {
    if (value === null || value === undefined) return;
    if (each.kind === "group")
      for (const member of each.members) fill(cells, member, (value as AnyRecord)[member.field.name]);
    else if (each.kind === "array") (value as unknown[]).forEach((item, at) => fill(cells, each.members[at]!, item));
    else {
      const text = each.kind === "json" ? jsonText(value) : cellText(each.field, value);
      const isBare = each.kind === "cell" && each.isPlainText;
      const cell = text === "" && !isBare ? '""' : quoted(each.field.kind === "text" ? defused(text) : text);
      cells[indexes.get(each.name)!] = cell;
    }
  };
  const row = (record: AnyRecord): string => {
    const cells = new Array<string>(headings.length).fill("");
    const type = typed ? (record.$type as string) : types[0]!.name;
    if (typed) cells[0] = quoted(defused(type));
    for (const each of columns.get(type)!) fill(cells, each, record[each.field.name]);
    if (!cells.some((cell) => cell.trim())) {
      const at = cells.some(Boolean) ? cells.findIndex(Boolean) : markedCell;
      cells[at] = `"${cells[at]}"`;
    }
    return `${cells.join(",")}\n`;
  };
  const begin = `${headings.map((heading) => quoted(defused(heading))).join(",")}\n`;
  return { begin, batch: (records) => Buffer.from(records.map(row).join("")), joint: 0, end: "" };
}
