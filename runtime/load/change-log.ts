import type { Store } from "./connection.js";
import type { Entry } from "./entry.js";
import { CHANGES } from "./ledger.js";
import { LoadError } from "./load-error.js";
import type { TableCell } from "./plan.js";

function textOf(cell: TableCell): string | null {
  return cell === null ? null : String(cell);
}

/** Records the updates of some entries. It comes after their rows, when it is known what the database made of them. */
export async function logChanges(store: Store, loadId: number, entries: readonly Entry[]): Promise<void> {
  const updated = entries.filter(({ action }) => action === "updated");
  if (updated.length === 0) return;
  const write = async (): Promise<void> => {
    for (const { rules, row, changes, place } of updated) {
      const { name: tableName, key: keyNames, columns } = rules!.table;
      const key = keyNames.map((name) => row![name]!);
      for (const change of changes!) {
        if (columns.find(({ name }) => name === change.column)!.logged === false) continue;
        store.insert(CHANGES, {
          load_id: loadId,
          line: place.line,
          table_name: tableName,
          row_key: key.length === 1 ? textOf(key[0]!) : JSON.stringify(key),
          column_name: change.column,
          old_value: textOf(change.old),
          new_value: textOf(change.new),
        });
      }
    }
  };
  const refusal = await (store.batching ? store.batching.attempt(write) : write().catch((error: Error) => error));
  if (refusal) throw new LoadError("DATABASE", `the change log cannot be written: ${refusal.message}`);
}
