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
  const money = dialect === "postgres" && table.columns.find(({ name }) => typeOf(name) === "money");
  // Where the point separates thousands, the server would take 12.50 for 1250.
  if (money && (await connection.query("SELECT (-1234.56)::money::text"))[0]![0] !== "-$1,234.56") {
    const problem = `the column "${money.name}" of "${table.name}" is money, and \`lc_monetary\` spells amounts otherwise than C`;
    throw new LoadError("SCHEMA_MISMATCH", `${problem}; make it numeric`);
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
