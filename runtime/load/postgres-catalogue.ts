import type { FittedColumn } from "./column-fit.js";
import type { Connection } from "./connection.js";
import type { LoadTable } from "./plan.js";
import type { PostgresTable } from "./postgres-batch.js";

// What a load asks PostgreSQL about a table. `$1` is its name as SQL has it.

/** Each column's name and type, and whether its collation tells all texts apart. A domain is as the type under it. */
export const COLUMN_TYPES = `
  WITH RECURSIVE typed (name, type, modifier, sorting) AS (
    SELECT attname, atttypid, atttypmod, attcollation FROM pg_attribute
    WHERE attrelid = to_regclass($1) AND attnum > 0 AND NOT attisdropped
    UNION ALL SELECT name, typbasetype, typtypmod, sorting FROM typed JOIN pg_type ON oid = type AND typtype = 'd')
  SELECT name, format_type(type, modifier), (SELECT collisdeterministic FROM pg_collation c WHERE c.oid = sorting)
  FROM typed JOIN pg_type ON oid = type AND typtype <> 'd'`;

/**
 * Whether it has checks, triggers or narrow columns; whether it or a partition has triggers or rules; whether policies
 * apply.
 */
const TRAITS = `
  SELECT relhastriggers OR relchecks > 0 OR relrowsecurity OR EXISTS (
      SELECT FROM pg_attribute JOIN pg_type ON pg_type.oid = atttypid
      WHERE attrelid = pg_class.oid AND attnum > 0
        AND (atttypmod >= 0 OR typtype <> 'b' OR typname NOT IN ('text', 'int8', 'numeric', 'bool', 'date', 'time', 'timestamp', 'uuid'))),
    relhasrules OR EXISTS (
      SELECT FROM pg_trigger WHERE NOT tgisinternal
        AND (tgrelid = pg_class.oid OR tgrelid IN (SELECT relid FROM pg_partition_tree(pg_class.oid)))),
    row_security_active(pg_class.oid)
  FROM pg_class WHERE oid = to_regclass($1)`;

export async function describeTable(
  query: Connection["query"],
  name: string,
  table: LoadTable,
  fitted: readonly FittedColumn[],
): Promise<PostgresTable> {
  const [isStrict, hasTriggers, hasPolicies] = (await query(TRAITS, [name]))[0]!.map((flag) => flag === "t");
  const hasLooseKey = (await query(COLUMN_TYPES, [name])).some(([own, type, isDeterministic]) => {
    const column = table.columns.find((each) => each.name === own);
    if (!column || !table.key.includes(column.name)) return false;
    if (fitted.some((each) => each.name === own && each.spelled)) return true;
    if (column.kind === "text") return isDeterministic === "f" || !/^(text|character varying)/.test(String(type));
    return column.kind === "decimal" && column.scale === undefined;
  });
  return { table, fitted, isStrict: isStrict!, hasTriggers: hasTriggers!, hasPolicies: hasPolicies!, hasLooseKey };
}
