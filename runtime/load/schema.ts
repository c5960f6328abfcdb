import type { FittedColumn } from "./column-fit.js";
import type { Connection } from "./connection.js";
import { LoadError } from "./load-error.js";
import type { LoadTable } from "./plan.js";
import { postgresFit } from "./postgres-types.js";
import { nameParts, sqlName, tableName } from "./sql-names.js";
import { sqliteFit } from "./sqlite-types.js";

/** Release 0.1.0 took `crm.people` for one name, and made a table so called. Its rows must not be left behind. */
async function adoptDottedTable(connection: Connection, table: LoadTable): Promise<void> {
  const { dialect } = connection;
  const [qualified, dotted] = [tableName(dialect, table), sqlName(table.name)];
  if (qualified === dotted || connection.renamed.has(qualified) || !(await connection.typesOf({ name: table.name })))
    return;
  const choice = `write \`table: '${dotted}'\` to stay with it`;
  if (await connection.typesOf(table)) {
    const problem = `besides ${qualified} there is a table whose whole name is ${dotted}, as flatwright 0.1.0 made them`;
    throw new LoadError("SCHEMA_MISMATCH", `${problem}; move its rows over and drop it, or ${choice}`);
  }
  connection.renamed.set(qualified, dotted);
  connection.notify(
    `there is no table ${qualified}, so the one whose whole name is ${dotted} is used; rename it, or ${choice}`,
  );
}

async function createTable(connection: Connection, table: LoadTable): Promise<void> {
  const { dialect } = connection;
  const [schema, own] = nameParts(dialect, table);
  const known = "SELECT 1 FROM pg_namespace WHERE nspname = $1";
  if (dialect === "postgres" && own !== undefined && (await connection.query(known, [schema!])).length === 0) {
    const remedy = `create it, or write \`table: '${sqlName(table.name)}'\` for a name with a point in it`;
    throw new LoadError("SCHEMA_MISMATCH", `there is no schema "${schema}"; ${remedy}`);
  }
  for (const sql of table[dialect].create) await connection.query(sql);
}

/**
 * Verifies that a table has the spec's columns, after creating it if it may. An existing one is never altered.
 * Gives the columns that do not simply keep every value.
 */
export async function prepareTable(connection: Connection, table: LoadTable, create: boolean): Promise<FittedColumn[]> {
  const { dialect } = connection;
  await adoptDottedTable(connection, table);
  const typeOf = await connection.typesOf(table);
  if (!typeOf) {
    if (!create) throw new LoadError("SCHEMA_MISMATCH", `there is no table "${table.name}"; \`table\` names another`);
    await createTable(connection, table);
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
    const fit = column.readOnly ? undefined : (dialect === "sqlite" ? sqliteFit : postgresFit)(column, type);
    return fit ? [{ name, type, ...fit }] : [];
  });
}
