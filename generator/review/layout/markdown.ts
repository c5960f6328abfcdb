import { printable } from "../../../runtime/errors.js";

/** Text of a spec on one line of Markdown, where it is neither markup nor the end of a cell. */
export function markdownText(text: string): string {
  return printable(text.trim().replace(/\s*[\r\n]\s*/g, " "))
    .replace(/[\\`*[\]<>|~&$]|^[#+=-]|(?<![\p{L}\d])_|_(?![\p{L}\d])/gu, "\\$&")
    .replace(/^(\d+)([.)] )/, "$1\\$2");
}

/** A table of cells that are Markdown already, padded so that it reads as plain text too. */
export function markdownTable(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = headings.map((heading, at) =>
    rows.reduce((most, row) => Math.max(most, row[at]!.length), Math.max(heading.length, 3)),
  );
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, at) => cell.padEnd(widths[at]!)).join(" | ")} |`;
  return [headings, widths.map((width) => "-".repeat(width)), ...rows].map(line).join("\n");
}
