import { data, Embedded, entry, literal, member, named, NULL, objectOf } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code, Entry } from "../../code/tree.js";
import { objectType, orUndefined } from "../../code/types.js";
import { childrenOf, type Field, inputNeed, isArray, isNullable } from "../../model/field.js";
import type { Format } from "../../model/format.js";
import { columnTypeOf } from "../../model/load/columns.js";
import {
  carriedBy,
  copiedColumns,
  sourceOf,
  unconvertedFields,
  undecidedField,
  unexportedColumns,
} from "../../model/load/export-sources.js";
import { type Entity, type Export, lineageOf } from "../../model/load/loading.js";
import type { Module } from "../module.js";
import { Scope } from "../scope.js";
import { adapter } from "./adapter.js";
import { expressionCell, inputCode, provideStored } from "./cells.js";
import { exportSql } from "./export-sql.js";
import { sqlCode } from "./sql.js";
import { cellType, rowType, tableConstant } from "./tables.js";

// How rows become records again.

/** The cells of a group with lists or groups in it, whose value is not blank even where all of those are null. */
function cellsIn(entity: Entity, group: Field, rowAt: (level: number) => Code): Code | undefined {
  const mappings = entity.mappings.filter(({ path }) => path.includes(group));
  const isNested = childrenOf(group).some((field) => isArray(field) || field.content.kind === "group");
  if (!isNested || mappings.some(({ exported }) => exported)) return undefined;
  const sources = mappings.flatMap((mapping) => sourceOf(entity, mapping) ?? []);
  return js`[${sources.map(({ level, column }) => member(rowAt(level), column.name))}]`;
}

function entriesOf(scope: Scope, entity: Entity, fields: readonly Field[], rowAt: (level: number) => Code): Entry[] {
  return fields.flatMap((field) => {
    if (inputNeed(field) === "none") return [];
    if (field.content.kind === "group" && !isArray(field)) {
      const group = objectOf(entriesOf(scope, entity, childrenOf(field), rowAt));
      if (field.hidden) return [];
      return entry(field.name, isNullable(field) ? js`groupOrNull(${group}, ${cellsIn(entity, field, rowAt)})` : group);
    }
    const mapping = entity.mappings.find((each) => each.field === field);
    const source = mapping && sourceOf(entity, mapping);
    if (!mapping || (!source && !mapping.exported && inputNeed(field) === "optional")) return [];
    const cell = mapping.exported
      ? expressionCell(scope, mapping.exported, columnTypeOf(field))
      : source
        ? member(rowAt(source.level), source.column.name)
        : NULL;
    return entry(field.name, inputCode(field, cell, source?.column.name ?? field.path));
  });
}

function recordFunction(module: Module, entity: Entity): Code {
  const { name, record, mappings, exportIf } = entity;
  const scope = new Scope(module, "read", "site");
  const lineage = lineageOf(entity);
  const rows: Code[] = [];
  const rowAt = (level: number): Code =>
    (rows[level] ??= scope.bind(
      `stored ${lineage[level]!.name}`,
      js`rows[${level}] as ${rowType(module, lineage[level]!.table)}`,
    ));
  const expressions = [exportIf?.expression, ...mappings.map(({ exported }) => exported)];
  provideStored(scope, expressions, (level) => ({ code: rowAt(level), optional: false }));
  const entries = entriesOf(scope, entity, record!.fields, rowAt);
  if (exportIf) scope.emit(block`if (!${scope.condition(exportIf.expression)}) return undefined;`);
  const callee = module.define(`export ${name}`, {
    parameters: signature`rows: readonly TableRow[], site: Site, state: State`,
    returns: orUndefined(typeOf`object`, exportIf !== undefined),
    body: block`${scope.statements}; return ${objectOf([...(module.format.typed ? [entry("$type", literal(name))] : []), ...entries])};`,
  });
  return adapter(callee, signature`rows, site`);
}

function carriedRules(module: Module, name: string, fields: readonly Field[]): unknown {
  if (fields.length === 0) return undefined;
  const columns = fields.map((field) => {
    const { kind, scale, isBytes } = columnTypeOf(field);
    return { name: field.name, kind: kind === "list" ? "text" : kind, scale, bytes: isBytes };
  });
  const entries = fields.map((field) =>
    entry(field.name, inputCode(field, member(named("row"), field.name), field.name)),
  );
  const row = module.declareType({
    kind: "alias",
    name: module.names.fresh(`${name} carried row`, "pascal"),
    type: objectType(fields.map((field) => ({ name: field.name, type: cellType(columnTypeOf(field)) }))),
  });
  const callee = module.define(`carried by ${name}`, {
    parameters: signature`row: ${row}, site: Site`,
    returns: typeOf`Record<string, unknown>`,
    body: block`return ${objectOf(entries)};`,
  });
  return { columns, values: new Embedded(adapter(callee, signature`row: ${row}, site`)) };
}

/** The `ExportRules` of a record type and of those that follow it. */
export function exportRulesCode(module: Module, exported: Export, format: Format): Code {
  const { record, entity, depth, single, required, children, section, lostIn } = exported;
  if (!entity) return js`{ name: ${record.name}, record: () => ({ $type: ${record.name} }) }`;
  const fields = entity.mappings.flatMap((mapping) => {
    const { field } = mapping;
    const source = sourceOf(entity, mapping);
    return source
      ? [[field.path, source.level, source.column.name, !mapping.exported && inputNeed(field) === "required"]]
      : [];
  });
  const unexported = unexportedColumns(entity);
  const carried = carriedBy(record, format);
  const copies = copiedColumns(entity).map((copy) => ({
    ...copy,
    field: copy.field?.name,
    fallback: copy.field?.fallback,
    carried: carried.includes(copy.field!) || undefined,
  }));
  const unconverted = unconvertedFields(entity);
  return data({
    name: entity.name,
    select: {
      tables: lineageOf(entity).map(({ name, table }) => ({ name, table: new Embedded(tableConstant(module, table)) })),
      sqlite: sqlCode(exportSql("sqlite", entity, depth)),
      postgres: sqlCode(exportSql("postgres", entity, depth)),
    },
    fields,
    record: new Embedded(recordFunction(module, entity)),
    section,
    lostIn,
    undecided: undecidedField(entity)?.path,
    unexported: unexported.length > 0 ? unexported.map(({ name }) => name) : undefined,
    unconverted: unconverted.length > 0 ? unconverted.map(({ path }) => path) : undefined,
    copies: copies.length > 0 ? copies : undefined,
    carried: carriedRules(module, entity.name, carried),
    single: single || undefined,
    required: required || undefined,
    ownerColumns: depth > 0 ? entity.ownership!.link.map(({ owners }) => owners.name) : undefined,
    children:
      children.length > 0 ? children.map((child) => new Embedded(exportRulesCode(module, child, format))) : undefined,
  });
}
