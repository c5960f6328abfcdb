import { printable } from "../../../runtime/errors.js";
import { counted } from "../../counted.js";
import { columnCount, type Glyph, hexOf, isWide, ruler } from "./glyphs.js";
import {
  type Inspection,
  omissionOf,
  type Run,
  runsOf,
  type SeenFault,
  type SeenField,
  type SeenRecord,
  totalsRemarks,
} from "./inspection.js";

export interface Screen {
  columns: number;
  hasColour: boolean;
}

const STYLES = { bold: "1", dim: "2", error: "1;31", warning: "1;33", even: "36", odd: "32" };
const LONGEST_CELL = 40;

type Paint = (style: keyof typeof STYLES | undefined, text: string) => string;

/** A glyph with what stands above and below it, all of one width. */
interface Cell {
  style: keyof typeof STYLES | undefined;
  columns: number;
  width: number;
  glyph: Glyph;
  mark: string;
}

function cellsOf({ glyphs, field, fault }: Run, isEven: boolean, needsHex: boolean): Cell[] {
  const style = fault?.severity ?? (field && (isEven ? "even" : "odd"));
  return glyphs.map((glyph, at) => {
    const width = Math.max(glyph.columns, isWide(glyph) ? 2 : 1, needsHex ? glyph.bytes.length : 1);
    const [isFirst, isLast] = [at === 0, at === glyphs.length - 1];
    const edge =
      isFirst && isLast
        ? "|".padEnd(width)
        : isFirst
          ? "[".padEnd(width, "-")
          : isLast
            ? "]".padStart(width, "-")
            : "-".repeat(width);
    return {
      style,
      glyph,
      width,
      columns: glyph.columns,
      mark: fault ? "^".repeat(width) : field ? edge : " ".repeat(width),
    };
  });
}

/** One line of a record under a ruler, in as many pieces as the screen needs. */
function ruledLine(line: readonly Glyph[], record: SeenRecord, screen: Screen, paint: Paint): string[] {
  const cells = runsOf(line, record).flatMap((run) =>
    cellsOf(run, record.fields.indexOf(run.field!) % 2 === 0, record.needsHex),
  );
  const room = Math.max(Math.floor((screen.columns - 2) / 10) * 10, 20);
  const ticks = ruler(columnCount(line));
  const rows: string[] = [];
  for (let column = 0; cells.length > 0;) {
    let used = 0;
    const over = cells.findIndex(({ width }) => (used += width) > room);
    const piece = cells.splice(0, over < 0 ? cells.length : over);
    const row = (textOf: (cell: Cell) => string): string =>
      `  ${piece.map((cell) => paint(cell.style, textOf(cell))).join("")}`.trimEnd();
    const nibbles = (half: number): string =>
      row(({ glyph, width }) =>
        hexOf(glyph.bytes)
          .split(" ")
          .map((byte) => byte[half])
          .join("")
          .padEnd(width),
      );
    const scale = piece.map(({ columns, width }) => ticks.slice(column, (column += columns)).padEnd(width)).join("");
    rows.push(
      `  ${paint("dim", scale)}`,
      row(({ glyph, width }) => glyph.text + " ".repeat(width - (isWide(glyph) ? 2 : 1))),
      ...(record.needsHex ? [nibbles(0), nibbles(1)] : []),
      ...(piece.some(({ mark }) => mark.trim()) ? [row(({ mark }) => mark)] : []),
    );
  }
  return rows;
}

function shortened(text: string): string {
  return text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL - 1)}…` : text;
}

function table(rows: readonly string[][]): string[] {
  const widths = rows[0]!.map((_, at) => rows.reduce((most, row) => Math.max(most, row[at]!.length), 0));
  return rows.map((row) => `  ${row.map((cell, at) => cell.padEnd(widths[at]!)).join("  ")}`.trimEnd());
}

function fieldTable({ fields, needsHex }: SeenRecord, paint: Paint): string[] {
  const cells = ({ columns, name, text, hex, value }: SeenField): string[] => [
    columns,
    printable(name),
    text === "" && (hex !== "" || columns === "") ? "" : shortened(printable(`"${text}"`)),
    ...(needsHex ? [shortened(hex)] : []),
    printable(value ?? "(not read)"),
  ];
  const [heading, ...rows] = table([
    ["columns", "field", "text", ...(needsHex ? ["hex"] : []), "value"],
    ...fields.map(cells),
  ]);
  const marked = (row: string, { fault }: SeenField): string =>
    fault ? paint(fault.severity, `!${row.slice(1)}`) : row;
  return fields.length > 0 ? [paint("dim", heading!), ...rows.map((row, at) => marked(row, fields[at]!))] : [];
}

function faultLine(
  { severity, error: { line, column, code, detail } }: SeenFault,
  fileName: string,
  paint: Paint,
): string {
  return `${printable(fileName)}:${line}:${column}: ${paint(severity, `${severity} ${code}`)}: ${detail}`;
}

function recordBlock(record: SeenRecord, fileName: string, screen: Screen, paint: Paint): string[] {
  const { number, line, type, outcome, groups } = record;
  const facts = [type, groups.length > 0 && `in ${groups.join(" > ")}`].filter(Boolean);
  const title =
    number === undefined
      ? `Line ${line}, skipped: ${outcome}`
      : `Record ${number}, line ${line}${facts.length > 0 ? `: ${facts.join(" ")}` : ""}${outcome === "rejected" ? " (rejected)" : ""}`;
  return [
    paint("bold", printable(title)),
    ...record.lines.flatMap((each) => ruledLine(each, record, screen, paint)),
    ...(record.isCut ? ["  The record is longer than is shown."] : []),
    ...fieldTable(record, paint),
    ...record.faults.map((fault) => faultLine(fault, fileName, paint)),
  ];
}

function totalsBlock(inspection: Inspection, paint: Paint): string[] {
  const { totals } = inspection;
  const remarks = totalsRemarks(inspection);
  const [heading, ...rows] = table([
    ["line", "total", "stated", "computed"],
    ...totals.map(({ line, name, stated, computed }) => [String(line), name, stated, computed].map(printable)),
  ]);
  const marked = rows.map((row, at) =>
    totals[at]!.stated === totals[at]!.computed ? row : paint("error", `!${row.slice(1)}`),
  );
  return totals.length > 0
    ? [paint("bold", "Totals") + (remarks && ` (${remarks})`), paint("dim", heading!), ...marked]
    : [];
}

export function summaryOf(inspection: Inspection): string {
  const { counts } = inspection;
  const figures = `${counted(counts.records, "record")}, ${counted(counts.error, "error")}, ${counted(counts.warning, "warning")}.`;
  return `${figures} ${omissionOf(inspection)}`.trimEnd();
}

/** The records under rulers. With `isWhole`, then the totals and a summary of the file. */
export function terminalView(inspection: Inspection, isWhole: boolean, screen: Screen): string {
  const paint: Paint = (style, text) => (style && screen.hasColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  const { records, faults, fileName } = inspection;
  const blocks = [
    ...records.map((record) => recordBlock(record, fileName, screen, paint)),
    faults.filter(({ record }) => !record).map((fault) => faultLine(fault, fileName, paint)),
    ...(isWhole ? [totalsBlock(inspection, paint), [summaryOf(inspection)]] : []),
  ];
  return `${blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
