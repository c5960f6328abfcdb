import type { Dialect } from "../../../runtime/load/plan.js";
import { tableName } from "../../../runtime/load/sql-names.js";
import { ROW_NUMBER } from "../../model/load/columns.js";
import { type Column, type Entity, lineageOf } from "../../model/load/loading.js";
import { columnSql, equality, listed, selected, type Sql } from "./sql.js";

function aliasOf(level: number): string {
  return level === 0 ? "own" : `owner${level}`;
}

/** Terms that put the rows of a table in one order, the same in both databases. */
function orderTerms(dialect: Dialect, { table, orderBy, origin }: Entity, alias: string): string[] {
  const terms = (column: Column): string[] => {
    const name = columnSql(column, alias);
    if (dialect === "postgres") return [column.kind === "text" ? `${name}::text COLLATE "C"` : name];
    return column.kind === "decimal" && !column.fits64Bits ? [`CAST(${name} AS REAL)`, name] : [name];
  };
  const identity = origin ?? (table.key.length > 0 ? table.key : table.columns.filter(({ generated }) => generated));
  // A table that others made has no such column, and naming it outright would be an error.
  const arrival =
    dialect === "sqlite" ? [`${alias}._rowid_`] : [`to_jsonb(${alias}.*) -> '${ROW_NUMBER}'`, `${alias}.ctid`];
  // Release 0.1.0 gave all records of a line the same origin.
  const isUnique = identity.length > 0 && !origin;
  return [...[...new Set([...orderBy, ...identity])].flatMap(terms), ...(isUnique ? [] : arrival)];
}

/** The rows of a record type with those of its owners, in the order of the `depth` owners that stand above it. */
export function exportSql(dialect: Dialect, entity: Entity, depth: number): Sql {
  const lineage = lineageOf(entity);
  const columns = lineage.flatMap(({ table }, level) =>
    table.columns.map((column) => selected(dialect, column, aliasOf(level))),
  );
  const joins = lineage.flatMap(({ ownership }, level) => {
    if (!ownership) return [];
    const [below, above] = [aliasOf(level), aliasOf(level + 1)];
    const tests = ownership.link.map(({ own, owners }) =>
      equality(dialect, owners, columnSql(owners, above), columnSql(own, below)),
    );
    return listed(`LEFT JOIN ${tableName(dialect, ownership.owner.table)} ${above} ON `, tests, "", " AND");
  });
  const order = lineage
    .slice(0, depth + 1)
    .map((each, level) => orderTerms(dialect, each, aliasOf(level)))
    .reverse()
    .flat()
    .map((term) => (dialect === "sqlite" ? `${term} NULLS LAST` : term));
  return [
    ...listed("SELECT ", columns),
    `FROM ${tableName(dialect, entity.table)} own`,
    ...joins,
    ...listed("ORDER BY ", order),
  ];
}
