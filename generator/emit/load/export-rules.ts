import { childrenOf, type Field, inputNeed, isArray, isNullable } from "../../model/field.js";
import { columnTypeOf } from "../../model/load/columns.js";
import { sourceOf, undecidedField, unexportedColumns } from "../../model/load/export-sources.js";
import { type Entity, type Export, lineageOf } from "../../model/load/loading.js";
import { access, data, entry, guarded, namesUsed, not, objectOf, quote, Verbatim } from "../code.js";
import { emitCondition } from "../expressions.js";
import type { Module } from "../module.js";
import { Scope } from "../scope.js";
import { expressionCell, inputCode, provideStored } from "./cells.js";
import { exportSql } from "./export-sql.js";
import { sqlCode } from "./sql.js";
import { rowType, tableConstant } from "./tables.js";

// How rows become records again.

function entriesOf(scope: Scope, entity: Entity, fields: readonly Field[], rowAt: (level: number) => string): string[] {
  return fields.flatMap((field) => {
    if (inputNeed(field) === "none") return [];
    if (field.content.kind === "group" && !isArray(field)) {
      const group = objectOf(entriesOf(scope, entity, childrenOf(field), rowAt));
      return field.hidden ? [] : entry(field.name, isNullable(field) ? `groupOrNull(${group})` : group);
    }
    const mapping = entity.mappings.find((each) => each.field === field);
    const source = mapping && sourceOf(entity, mapping);
    if (!mapping || (!source && !mapping.exported && inputNeed(field) === "optional")) return [];
    const cell = mapping.exported
      ? expressionCell(scope, mapping.exported, columnTypeOf(field))
      : source
        ? access(rowAt(source.level), source.column.name)
        : "null";
    return entry(field.name, inputCode(field, cell, source?.column.name ?? field.path));
  });
}

function recordFunction(module: Module, entity: Entity): string {
  const { name, record, mappings, exportIf } = entity;
  const scope = new Scope(module, "read", "site");
  const lineage = lineageOf(entity);
  const rows: string[] = [];
  const rowAt = (level: number): string =>
    (rows[level] ??= scope.bind(
      `stored ${lineage[level]!.name}`,
      `rows[${level}] as ${rowType(module, lineage[level]!.table)}`,
    ));
  const expressions = [exportIf?.expression, ...mappings.map(({ exported }) => exported)];
  provideStored(scope, expressions, (level) => ({ code: rowAt(level), optional: false }));
  const entries = entriesOf(scope, entity, record!.fields, rowAt);
  if (exportIf) scope.emit(...guarded([not(emitCondition(scope, exportIf.expression))], ["return undefined;"]));
  scope.emit(`return ${objectOf([...(module.format.typed ? [`$type: ${quote(name)}`] : []), ...entries])};`);
  const callee = module.define(`export ${name}`, {
    parameters: { rows: "readonly TableRow[]", site: "Site", state: "State" },
    returns: exportIf ? "object | undefined" : "object",
    body: scope.lines,
  });
  const used = namesUsed(callee.call());
  if (!used.has("state") && (used.has("rows") || !used.has("site"))) return callee.name;
  return `(${used.has("rows") ? "rows" : "_rows"}${used.has("site") ? ", site" : ""}) => ${callee.call()}`;
}

/** The `ExportRules` of a record type and of those that follow it. */
export function exportRulesCode(module: Module, exported: Export): string {
  const { record, entity, depth, single, required, children, section, lostIn } = exported;
  if (!entity) return `{ name: ${quote(record.name)}, record: () => ({ $type: ${quote(record.name)} }) }`;
  const fields = entity.mappings.flatMap((mapping) => {
    const { field } = mapping;
    const source = sourceOf(entity, mapping);
    return source
      ? [[field.path, source.level, source.column.name, !mapping.exported && inputNeed(field) === "required"]]
      : [];
  });
  const unexported = unexportedColumns(entity);
  return data({
    name: entity.name,
    select: {
      tables: lineageOf(entity).map(({ name, table }) => ({ name, table: new Verbatim(tableConstant(module, table)) })),
      sqlite: sqlCode(exportSql("sqlite", entity, depth)),
      postgres: sqlCode(exportSql("postgres", entity, depth)),
    },
    fields,
    record: new Verbatim(recordFunction(module, entity)),
    section,
    lostIn,
    undecided: undecidedField(entity)?.path,
    unexported: unexported.length > 0 ? unexported.map(({ name }) => name) : undefined,
    single: single || undefined,
    required: required || undefined,
    ownerColumns: depth > 0 ? entity.ownership!.link.map(({ owners }) => owners.name) : undefined,
    children: children.length > 0 ? children.map((child) => new Verbatim(exportRulesCode(module, child))) : undefined,
  });
}
