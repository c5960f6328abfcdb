import type { Connection } from "./connection.js";
import { type Exactness, exactnessOf } from "./exactness.js";
import { LoadError } from "./load-error.js";
import type { LoadTable } from "./plan.js";

/** A column of an existing table that does not keep every value. */
export interface NarrowColumn {
  name: string;
  type: string;
  keeps: Exactness;
}

/** Verifies that a table has the spec's columns, after creating it if it may. An existing one is never altered. */
export async function prepareTable(connection: Connection, table: LoadTable, create: boolean): Promise<NarrowColumn[]> {
  const { dialect } = connection;
  const typeOf = await connection.typesOf(table.name);
  if (!typeOf) {
    if (!create) throw new LoadError("SCHEMA_MISMATCH", `there is no table "${table.name}"; \`table\` names another`);
    for (const sql of table[dialect].create) await connection.query(sql);
    return [];
  }
  return table.columns.flatMap((column) => {
    const { name } = column;
    const type = typeOf(name);
    if (type === undefined) {
      const remedy = "add it, name another with `column`, or leave the field out with `load: false`";
      throw new LoadError("SCHEMA_MISMATCH", `the table "${table.name}" has no column "${name}"; ${remedy}`);
    }
    const keeps = column.readOnly ? undefined : exactnessOf(dialect, column, type);
    return keeps ? [{ name, type, keeps }] : [];
  });
}
