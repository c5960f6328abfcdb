import type { Dialect } from "../../../runtime/load/plan.js";
import type { Column, Loading, StoredTable } from "../../model/load/loading.js";
import { data, member, objectOf, quote } from "../code.js";
import type { Module } from "../module.js";
import { sqlCode } from "./sql.js";
import { tableSql } from "./table-sql.js";

/** The type of a table's rows. It is an alias, since an interface would not pass for a `TableRow`. */
export function rowType(module: Module, table: StoredTable): string {
  const cell = ({ kind }: Column): string => (kind === "integer" ? "number" : kind === "boolean" ? kind : "string");
  return module.once(table, "row type", () =>
    module.declare({
      kind: "alias",
      name: module.names.fresh(`${table.name} row`, "pascal"),
      type: objectOf(table.columns.map((column) => `${member(column.name)}: ${cell(column)} | null`)),
    }),
  );
}

export function tableConstant(module: Module, table: StoredTable): string {
  return module.once(table, "constant", () => module.names.fresh(`${table.name} table`, "constant"));
}

export function declareTable(module: Module, table: StoredTable, loading: Loading): void {
  const names = (columns: Column[]): string => data(columns.map(({ name }) => name));
  const columns = table.columns.map(({ name, kind, scale, written, logged, isBytes, holdsFileId }) => ({
    name,
    kind: kind === "list" ? "text" : kind,
    scale: kind === "decimal" ? scale : scale || undefined,
    readOnly: !written || undefined,
    logged: logged ? undefined : false,
    bytes: isBytes || undefined,
    fileId: holdsFileId,
  }));
  const statements = (dialect: Dialect): string => {
    const { create, find, insert, change } = tableSql(dialect, table, loading);
    const [findCode, insertCode] = [find, insert].map((sql) => sql && sqlCode(sql));
    return `${dialect}: ${data({ create: create.map(sqlCode), find: findCode, insert: insertCode, change })}`;
  };
  module.declare({
    kind: "constant",
    name: tableConstant(module, table),
    type: "LoadTable",
    value: objectOf([
      `name: ${quote(table.name)}`,
      ...(table.schema === undefined ? [] : [`schema: ${quote(table.schema)}`]),
      `columns: ${data(columns)}`,
      `key: ${names(table.key)}`,
      ...(table.prefixes.length > 0 ? [`prefixes: ${names(table.prefixes)}`] : []),
      statements("sqlite"),
      statements("postgres"),
    ]),
  });
}
