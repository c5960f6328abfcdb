import { groupedBy } from "../counting.js";
import type { RowType } from "./row-type.js";
import { columnContrast, joinedShape, shapeOfColumns } from "./shapes.js";
import { sampleOf } from "./weighing.js";

const MOST_LABELS = 4;
const KNOWN_LABEL = /^(VOL|UHL|HDR|HEAD|EOF|UTL|TRL|TRAIL|TOTAL)/i;

/** Headers and trailers that start with a label, around details that have no code. */
export function labelledEnds(rows: readonly string[]): RowType[] | undefined {
  const reach = Math.min(MOST_LABELS, Math.floor((rows.length - 2) / 2));
  if (reach < 1) return undefined;
  const usual = joinedShape(sampleOf(rows.slice(reach, -reach)).map(shapeOfColumns));
  const labelOf = (row: string): string | undefined => {
    const label = /^((VOL|UHL|EOF|UTL)\d|HDR\d(?!\d)|[A-Z]{1,7}(?![a-z])|Header|Trailer|Total|0{3,8}|9{3,8})/.exec(
      row,
    )?.[0];
    const isApart =
      columnContrast(usual, shapeOfColumns(row), 0, Infinity) >= (usual.records > 3 || KNOWN_LABEL.test(row) ? 3 : 5);
    return isApart ? label : undefined;
  };
  const labelsOf = (edge: string[]): string[] => {
    const labels = edge.map(labelOf);
    return labels.slice(0, [...labels, undefined].indexOf(undefined)) as string[];
  };
  const [top, bottom] = [labelsOf(rows.slice(0, reach)), labelsOf(rows.slice(-reach).reverse()).reverse()];
  const details = rows.slice(top.length, rows.length - bottom.length);
  const labels = [...top, ...bottom];
  // One odd record may be only that, unless its label says otherwise.
  const isLabelled =
    (top.length > 0 && bottom.length > 0) || /^[H0]/.test(top[0] ?? "") || /^[TEZ9]/.test(bottom[0] ?? "");
  if (!isLabelled || labels.some((label) => details.some((row) => row.startsWith(label)))) return undefined;
  const codes = [...top, ...details.map(() => ""), ...bottom];
  return [...groupedBy([...rows.keys()], (at) => codes[at]!)].map(([code, members]) => ({
    identifiers: code ? [{ from: 0, to: code.length, code }] : [],
    members,
    doubt: code
      ? undefined
      : `these records have no code, so any that does not start with ${labels.join(" or ")} is one`,
  }));
}
