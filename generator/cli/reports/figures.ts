import { printable } from "../../../runtime/errors.js";

/** Labels and their values as aligned lines, under a heading. Nothing if there are none. */
export function figureLines(heading: string, figures: Record<string, unknown> | undefined): string[] {
  const rows = Object.entries(figures ?? {}).map(([label, value]) => [
    printable(label),
    printable(String(value ?? "")),
  ]);
  if (rows.length === 0) return [];
  const [left, right] = [0, 1].map((column) => Math.max(...rows.map((row) => row[column]!.length)));
  return [printable(heading), ...rows.map(([label, value]) => `  ${label!.padEnd(left!)}  ${value!.padStart(right!)}`)];
}
