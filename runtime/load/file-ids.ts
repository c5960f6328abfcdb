import type { Connection } from "./connection.js";
import type { LoadTable } from "./plan.js";
import { sqlName, tableName } from "./sql-names.js";

/** The highest number in the columns that store `fileId()`. Others may have put rows there, and under any type. */
export async function lastFileId(connection: Connection, tables: readonly LoadTable[]): Promise<number> {
  const { dialect } = connection;
  let last = 0;
  for (const table of tables)
    for (const name of table.columns.flatMap((column) => (column.fileId ? sqlName(column.name) : []))) {
      const number =
        dialect === "sqlite" ? `CAST(${name} AS INTEGER)` : `substring(${name}::text FROM '^[0-9]+')::numeric`;
      const sql = `SELECT max(${number}) FROM ${tableName(dialect, table)} WHERE ${number} < 1e15`;
      last = Math.max(last, Number((await connection.query(sql))[0]![0]));
    }
  return last;
}
