import type { Dialect } from "../../../runtime/load/plan.js";
import { data, named } from "../../code/nodes.js";
import { typeOf } from "../../code/template.js";
import type { Name, Type } from "../../code/tree.js";
import { BOOLEAN, NUMBER, objectType, orNull, STRING } from "../../code/types.js";
import type { Column, ColumnType, Loading, StoredTable } from "../../model/load/loading.js";
import type { Module } from "../module.js";
import { sqlCode } from "./sql.js";
import { tableSql } from "./table-sql.js";

export function cellType({ kind }: ColumnType): Type {
  return orNull(kind === "integer" ? NUMBER : kind === "boolean" ? BOOLEAN : STRING);
}

/** The type of a table's rows. It is an alias, since an interface would not pass for a `TableRow`. */
export function rowType(module: Module, table: StoredTable): Type {
  return module.once(table, "row type", () =>
    module.declareType({
      kind: "alias",
      name: module.names.fresh(`${table.name} row`, "pascal"),
      type: objectType(table.columns.map((column) => ({ name: column.name, type: cellType(column) }))),
    }),
  );
}

export function tableConstant(module: Module, table: StoredTable): Name {
  return module.once(table, "constant", () => named(module.names.fresh(`${table.name} table`, "constant")));
}

export function declareTable(module: Module, table: StoredTable, loading: Loading): void {
  const names = (columns: Column[]): string[] => columns.map(({ name }) => name);
  const columns = table.columns.map(({ name, kind, scale, written, logged, isBytes, holdsFileId }) => ({
    name,
    kind: kind === "list" ? "text" : kind,
    scale: kind === "decimal" ? scale : scale || undefined,
    readOnly: !written || undefined,
    logged: logged ? undefined : false,
    bytes: isBytes || undefined,
    fileId: holdsFileId,
  }));
  const statements = (dialect: Dialect): unknown => {
    const { create, find, insert, change } = tableSql(dialect, table, loading);
    return { create: create.map(sqlCode), find: find && sqlCode(find), insert: insert && sqlCode(insert), change };
  };
  const value = data({
    name: table.name,
    schema: table.schema,
    columns,
    key: names(table.key),
    prefixes: table.prefixes.length > 0 ? names(table.prefixes) : undefined,
    sqlite: statements("sqlite"),
    postgres: statements("postgres"),
  });
  module.declarations.push({
    kind: "constant",
    name: tableConstant(module, table).name,
    type: typeOf`LoadTable`,
    value,
  });
}
