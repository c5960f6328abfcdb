import type { LoadTable } from "./plan.js";
import { sqlName, tableName } from "./sql-names.js";

// Statements that depend on the rows of a batch or on a table's real types, and so cannot be generated beforehand.

/** Joined to an empty array from the table, a parameter takes the type and the collation that the column really has. */
function typedArray(table: LoadTable, column: string, at: number): string {
  return `$${at + 1} || ARRAY(SELECT ${sqlName(column)} FROM ${tableName("postgres", table)} LIMIT 0)`;
}

export interface UpdateShape {
  /** The columns that any row changes. */
  changed: readonly string[];
  /** Of those, the ones that some rows leave alone. */
  partial: readonly string[];
  /** Columns of the key that are null in some row. */
  nullable: readonly string[];
}

/** Takes an array for each column of the key and of `changed`, and then one of flags for each of `partial`. */
export function updateSql(table: LoadTable, { changed, partial, nullable }: UpdateShape): string {
  const columns = [...table.key, ...changed];
  const arrays = [
    ...columns.map((name, at) => `unnest(${typedArray(table, name, at)}) AS ${sqlName(name)}`),
    ...partial.map((_, at) => `unnest($${columns.length + at + 1}::boolean[]) AS flatwright_${at}`),
  ];
  const assignments = changed.map((column) => {
    const [name, flag] = [sqlName(column), partial.indexOf(column)];
    return flag < 0
      ? `${name} = incoming.${name}`
      : `${name} = CASE WHEN incoming.flatwright_${flag} THEN incoming.${name} ELSE stored.${name} END`;
  });
  const tests = table.key.map((column) => {
    const [stored, incoming] = ["stored", "incoming"].map((alias) => `${alias}.${sqlName(column)}`);
    const equal = `${stored} = ${incoming}`;
    return nullable.includes(column) ? `(${equal} OR ${stored} IS NULL AND ${incoming} IS NULL)` : equal;
  });
  return (
    `UPDATE ${tableName("postgres", table)} stored SET ${assignments.join(", ")} ` +
    `FROM (SELECT ${arrays.join(", ")}) incoming WHERE ${tests.join(" AND ")}`
  );
}

/** Takes an array for each column of the key. Gives the number of each key with that of the first that equals it. */
export function twinsSql(table: LoadTable): string {
  const arrays = table.key.map((name, at) => typedArray(table, name, at)).join(", ");
  const names = table.key.map((_, at) => `part${at}`).join(", ");
  return (
    `SELECT * FROM (SELECT number, min(number) OVER (PARTITION BY ${names}) AS first ` +
    `FROM unnest(${arrays}) WITH ORDINALITY incoming (${names}, number)) twins WHERE number <> first`
  );
}

/** Takes an array, and gives each value as a column of this type would. The type is as the server spelled it. */
export function roundTripSql(type: string): string {
  return `SELECT value::${type}::text FROM unnest($1::text[]) WITH ORDINALITY given (value, number) ORDER BY number`;
}
