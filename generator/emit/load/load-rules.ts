import type { Expression } from "../../expression/tree.js";
import { TEXT_COLUMN } from "../../model/load/columns.js";
import { type Column, type Entity, isPlain, lineageOf, type Mapping } from "../../model/load/loading.js";
import { access, data, entry, guarded, namesUsed, not, objectOf, quote } from "../code.js";
import { emitCondition, emitExpression } from "../expressions.js";
import type { Callee, Module } from "../module.js";
import { closed } from "../operands.js";
import { Scope } from "../scope.js";
import { expressionCell, fieldCell, provideStored } from "./cells.js";
import { rowType, tableConstant } from "./tables.js";

// What a record does to its row.

function incomingType(module: Module, { name }: Entity): string {
  if (!module.format.typed) return "Incoming";
  return module.once("incoming", name, () =>
    module.declare({
      kind: "alias",
      name: module.names.fresh(`incoming ${name}`, "pascal"),
      type: `Extract<Incoming, { $type: ${quote(name)} }>`,
    }),
  );
}

/** A scope in which expressions can name the record's fields, its stored row and those of its owners. */
function scopeFor(module: Module, entity: Entity, expressions: readonly (Expression | undefined)[]): Scope {
  const scope = new Scope(module, "read", "site");
  const lineage = lineageOf(entity);
  for (const field of entity.record!.fields) scope.locals.set(field, access("record", field.name));
  const rows = ["stored"];
  const rowAt = (level: number): string => {
    if (rows[level]) return rows[level];
    const { name, table } = lineage[level]!;
    const constant = tableConstant(module, table);
    if (level === 1) return (rows[level] = scope.bind(`stored ${name}`, `site.current(${constant}, owner)`));
    const below = rowAt(level - 1);
    const { link } = lineage[level - 1]!.ownership!;
    const key = table.key.map((column) => access(below, link.find(({ owners }) => owners === column)!.own.name));
    const found = `${below} && site.find<${rowType(module, table)}>(${constant}, [${key.join(", ")}])`;
    return (rows[level] = scope.bind(`stored ${name}`, found));
  };
  provideStored(scope, expressions, (level) => ({ code: rowAt(level), optional: true }));
  return scope;
}

function parametersOf(module: Module, entity: Entity, hasOwner: boolean): Record<string, string> {
  const owner = entity.ownership?.owner;
  return {
    record: incomingType(module, entity),
    stored: `${rowType(module, entity.table)} | undefined`,
    owner: owner ? rowType(module, owner.table) + (hasOwner ? "" : " | undefined") : "undefined",
    site: "LoadSite",
    state: "State",
  };
}

/** A function of the module where the runtime expects one with these parameters. */
function adapter(callee: Callee, parameters: Record<string, string>, names: readonly string[]): string {
  const used = namesUsed(callee.call());
  const taken = names.slice(0, names.findLastIndex((name) => used.has(name)) + 1);
  if (callee.call() === `${callee.name}(${taken.join(", ")})`) return callee.name;
  return `(${taken.map((name) => (used.has(name) ? `${name}: ${parameters[name]}` : `_${name}`)).join(", ")}) => ${callee.call()}`;
}

/** The value of a column of the key, the link or the origin; undefined for any other. */
function identifyingCell(scope: Scope, { ownership, mappings, origin }: Entity, column: Column): string | undefined {
  if (origin?.includes(column)) return column === origin[0] ? "site.loadId" : "site.line";
  const link = ownership?.link.find(({ own }) => own === column);
  const mapping = mappings.find((each) => each.role === "key" && each.column === column);
  return link ? access("owner", link.owners.name) : mapping && fieldCell(scope, mapping.path);
}

function cellOf(scope: Scope, { value, path, column }: Mapping): string {
  return value ? expressionCell(scope, value, column!) : fieldCell(scope, path);
}

function emitMapping(scope: Scope, mapping: Mapping): void {
  const { column, when, date, spec } = mapping;
  const { append = false, preserve } = spec;
  const target = access("row", column!.name);
  let cell = cellOf(scope, mapping);
  if (date) cell = `mergeNote(${target}, ${closed(emitExpression(scope, date))}, ${cell})`;
  if (append !== false) cell = `appendText(${target}, ${quote(append === true ? "" : append)}, ${cell})`;
  const conditions = [
    ...(preserve ? [`isBlankCell(${access("stored", column!.name, "?.")})`] : []),
    ...(when ? [emitCondition(scope, when.expression)] : []),
  ];
  scope.emit(...guarded(conditions, [`${target} = ${cell};`]));
}

function applier(module: Module, entity: Entity, parameters: Record<string, string>): Callee {
  const { name, table, keepIf } = entity;
  const mappings = entity.mappings.filter(({ role, column }) => role === "value" && column);
  const rules = mappings.flatMap(({ when, value, date }) => [when?.expression, value, date]);
  const scope = scopeFor(module, entity, [...keepIf.map(({ expression }) => expression), ...rules]);
  for (const { expression, source } of keepIf)
    scope.emit(...guarded([not(emitCondition(scope, expression))], [`return ${quote(`${source} is false`)};`]));
  const firsts = table.columns.map((column) => mappings.find((mapping) => mapping.column === column));
  const entries = table.columns.map((column, at) => {
    const kept = access("stored", column.name, "?.");
    const identifying = identifyingCell(scope, entity, column);
    const first = firsts[at];
    // A row keeps the key under which it was found, which a prefix only begins.
    const cell = table.key.includes(column)
      ? `stored ? ${access("stored", column.name)} : ${identifying}`
      : (identifying ?? (first && isPlain(first) ? cellOf(scope, first) : `${kept} ?? null`));
    return entry(column.name, cell);
  });
  const type = rowType(module, table);
  const further = mappings.filter((mapping) => !firsts.includes(mapping) || !isPlain(mapping));
  scope.emit(further.length > 0 ? `const row: ${type} = ${objectOf(entries)};` : `return ${objectOf(entries)};`);
  for (const mapping of further) emitMapping(scope, mapping);
  if (further.length > 0) scope.emit("return row;");
  return module.define(`load ${name}`, {
    docs: `The row of ${table.name} as this record leaves it${keepIf.length > 0 ? ", or why the record is skipped" : ""}.`,
    parameters,
    returns: keepIf.length > 0 ? `${type} | string` : type,
    body: scope.lines,
  });
}

/** The `RecordRules` of a record type. */
export function loadRulesCode(module: Module, entity: Entity): string {
  const { name, table, ownership, spec, mappings, skipLine, delivery } = entity;
  const parameters = parametersOf(module, entity, true);
  const ROW_PARAMETERS = ["record", "stored", "owner", "site"];
  const keyFunction = (words: string, cells: (scope: Scope) => (string | undefined)[]): string => {
    const body = [`return [${cells(scopeFor(module, entity, [])).join(", ")}];`];
    return adapter(module.define(words, { parameters, returns: "TableCell[]", body }), parameters, ["record", "owner"]);
  };
  const textFunction = (words: string, expression: Expression, names: string[]): string => {
    const scope = scopeFor(module, entity, [expression]);
    const own = parametersOf(module, entity, false);
    const body = [...scope.lines, `return joinText("", ${expressionCell(scope, expression, TEXT_COLUMN)});`];
    return adapter(module.define(words, { parameters: own, returns: "string", body }), own, names);
  };

  const entries = [`name: ${quote(name)}`, `table: ${tableConstant(module, table)}`];
  if (ownership) {
    const { owner, by, structural } = ownership;
    const ownerEntries = [
      `name: ${quote(owner.name)}`,
      `table: ${tableConstant(module, owner.table)}`,
      ...(by
        ? [`key: ${keyFunction(`owner of ${name}`, (scope) => by.map(({ path }) => fieldCell(scope, path)))}`]
        : []),
      `ifMissing: "${spec.ifOwnerMissing ?? (by ? "error" : "skip")}"`,
      ...(structural ? ["structural: true"] : []),
    ];
    entries.push(`owner: { ${ownerEntries.join(", ")} }`);
  }
  if (table.key.length > 0)
    entries.push(
      `key: ${keyFunction(`key of ${name}`, (scope) => table.key.map((column) => identifyingCell(scope, entity, column)))}`,
    );
  const keyFields = mappings.flatMap(({ role, column }) => (role === "key" ? table.key.indexOf(column!) : []));
  if (keyFields.length > 0) entries.push(`keyFields: ${data(keyFields)}`);
  for (const policy of ["ifFound", "ifMissing"] as const)
    if (spec[policy] === "skip" || spec[policy] === "error") entries.push(`${policy}: "${spec[policy]}"`);
  entries.push(`apply: ${adapter(applier(module, entity, parameters), parameters, ROW_PARAMETERS)}`);
  if (spec.logSkipped ?? skipLine) entries.push("logSkipped: true");
  if (skipLine) entries.push(`skipLine: ${textFunction(`skip line of ${name}`, skipLine.expression, ROW_PARAMETERS)}`);
  if (delivery)
    entries.push(`delivery: ${textFunction(`delivery of ${name}`, delivery.expression, ["record", "site"])}`);
  return objectOf(entries);
}
