import type { FittedColumn } from "./column-fit.js";
import { RowRefusal } from "./connection.js";
import type { ColumnChange } from "./options.js";
import type { LoadTable, TableCell, TableRow } from "./plan.js";

// A trigger can drop a write, redirect it or change its values, and some types respell what they are given. There,
// rows are read again after they are written, so that counts and the change log say what the table holds.

export function unwritten(): RowRefusal {
  return new RowRefusal("the database wrote no row: a trigger, a rule or a row-level policy passed over it");
}

function folded(cell: TableCell): string {
  return String(cell ?? "")
    .trim()
    .toLowerCase();
}

/**
 * Gives a written row, and its changes if it was updated, the values that the table has for it.
 * `isCounted` is whether the database said that it wrote the row: it does not for a view, or for a redirected row.
 */
export function reconcile(
  table: LoadTable,
  fitted: readonly FittedColumn[],
  { row, changes }: { row: TableRow; changes?: ColumnChange[] | undefined },
  stored: TableRow | undefined,
  isCounted: boolean,
  notify: (message: string) => void,
): void {
  // A trigger may have given it another key, or a policy may hide it.
  if (!stored && isCounted) return;
  if (!stored) throw unwritten();
  const isRespelled = (name: string): boolean => fitted.some((each) => each.name === name && each.respells);
  const isLost = ({ column, old }: ColumnChange): boolean => stored[column] === old;
  const isSameValue = (change: ColumnChange): boolean =>
    isCounted && (isRespelled(change.column) || folded(change.old) === folded(change.new));
  if (changes?.every(isLost) && !changes.every(isSameValue)) throw unwritten();
  const actual: ColumnChange[] = [];
  for (const { name, readOnly } of table.columns) {
    if (table.key.includes(name)) continue;
    const change = changes?.find(({ column }) => column === name);
    const [old, now] = [change ? change.old : row[name]!, stored[name]!];
    if (now !== row[name] && !readOnly && !isRespelled(name))
      notify(`a trigger or a rule of "${table.name}" stores other values in "${name}" than it is given`);
    if (now !== old) actual.push({ column: name, old, new: now });
    row[name] = now;
  }
  changes?.splice(0, changes.length, ...actual);
}
