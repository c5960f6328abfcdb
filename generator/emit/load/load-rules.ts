import { data, Embedded, entry, guarded, member, named, objectOf } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code, Parameter, Type } from "../../code/tree.js";
import { orUndefined, STRING } from "../../code/types.js";
import type { Expression } from "../../expression/tree.js";
import { TEXT_COLUMN } from "../../model/load/columns.js";
import { type Column, type Entity, isPlain, lineageOf, type Mapping } from "../../model/load/loading.js";
import { closersOf } from "../../model/load/owners.js";
import type { Format } from "../../model/format.js";
import { closed } from "../expressions/operands.js";
import type { Callee, Module } from "../module.js";
import { Scope } from "../scope.js";
import { adapter } from "./adapter.js";
import { expressionCell, fieldCell, provideStored } from "./cells.js";
import { rowType, tableConstant } from "./tables.js";

// What a record does to its row.

const ROW_PARAMETERS = ["record", "stored", "owner", "site"];

function incomingType(module: Module, { name }: Entity): Type {
  if (!module.format.typed) return typeOf`Incoming`;
  return module.once("incoming", name, () =>
    module.declareType({
      kind: "alias",
      name: module.names.fresh(`incoming ${name}`, "pascal"),
      type: typeOf`Extract<Incoming, { $type: ${name} }>`,
    }),
  );
}

/** A scope in which expressions can name the record's fields, its stored row and those of its owners. */
function scopeFor(module: Module, entity: Entity, expressions: readonly (Expression | undefined)[]): Scope {
  const scope = new Scope(module, "read", "site");
  const lineage = lineageOf(entity);
  for (const field of entity.record!.fields) scope.locals.set(field, js`record.${field.name}`);
  const rows: Code[] = [named("stored")];
  const rowAt = (level: number): Code => {
    if (rows[level]) return rows[level];
    const { name, table } = lineage[level]!;
    const constant = tableConstant(module, table);
    if (level === 1) return (rows[level] = scope.bind(`stored ${name}`, js`site.current(${constant}, owner)`));
    const below = rowAt(level - 1);
    const { link } = lineage[level - 1]!.ownership!;
    const key = table.key.map((column) => member(below, link.find(({ owners }) => owners === column)!.own.name));
    return (rows[level] = scope.bind(
      `stored ${name}`,
      js`${below} && site.find<${rowType(module, table)}>(${constant}, [${key}])`,
    ));
  };
  provideStored(scope, expressions, (level) => ({ code: rowAt(level), optional: true }));
  return scope;
}

function parametersOf(module: Module, entity: Entity, hasOwner: boolean): Parameter[] {
  const owner = entity.ownership?.owner;
  return signature`
    record: ${incomingType(module, entity)},
    stored: ${rowType(module, entity.table)} | undefined,
    owner: ${owner ? orUndefined(rowType(module, owner.table), !hasOwner) : undefined},
    site: LoadSite,
    state: State`;
}

/** The value of a column of the key, the link or the origin; undefined for any other. */
function identifyingCell(scope: Scope, { ownership, mappings, origin }: Entity, column: Column): Code | undefined {
  if (origin?.includes(column)) return column === origin[0] ? js`site.loadId` : js`site.line`;
  const link = ownership?.link.find(({ own }) => own === column);
  const mapping = mappings.find((each) => each.role === "key" && each.column === column);
  return link ? js`owner.${link.owners.name}` : mapping && fieldCell(scope, mapping.path);
}

function cellOf(scope: Scope, { value, path, column }: Mapping): Code {
  return value ? expressionCell(scope, value, column!) : fieldCell(scope, path);
}

function emitMapping(scope: Scope, mapping: Mapping): void {
  const { column, when, date, spec } = mapping;
  const { append = false, preserve } = spec;
  const target = js`row.${column!.name}`;
  let cell = cellOf(scope, mapping);
  if (date) cell = js`mergeNote(${target}, ${closed(scope.value(date))}, ${cell})`;
  if (append !== false) cell = js`appendText(${target}, ${append === true ? "" : append}, ${cell})`;
  const conditions = [
    ...(preserve ? [js`isBlankCell(stored?.${column!.name})`] : []),
    ...(when ? [scope.condition(when.expression)] : []),
  ];
  scope.emit(guarded(conditions, block`${target} = ${cell};`));
}

function applier(module: Module, entity: Entity, parameters: readonly Parameter[]): Callee {
  const { name, table, keepIf } = entity;
  const mappings = entity.mappings.filter(({ role, column }) => role === "value" && column);
  const rules = mappings.flatMap(({ when, value, date }) => [when?.expression, value, date]);
  const scope = scopeFor(module, entity, [...keepIf.map(({ expression }) => expression), ...rules]);
  for (const { expression, source } of keepIf)
    scope.emit(block`if (!${scope.condition(expression)}) return ${`${source} is false`};`);
  const firsts = table.columns.map((column) => mappings.find((mapping) => mapping.column === column));
  const entries = table.columns.map((column, at) => {
    const identifying = identifyingCell(scope, entity, column);
    const first = firsts[at];
    // A row keeps the key under which it was found, which a prefix only begins.
    const cell = table.key.includes(column)
      ? js`stored ? stored.${column.name} : ${identifying}`
      : (identifying ?? (first && isPlain(first) ? cellOf(scope, first) : js`stored?.${column.name} ?? null`));
    return entry(column.name, cell);
  });
  const type = rowType(module, table);
  const further = mappings.filter((mapping) => !firsts.includes(mapping) || !isPlain(mapping));
  const [changes] = scope.capture(() => further.forEach((mapping) => emitMapping(scope, mapping)));
  scope.emit(
    further.length > 0
      ? block`const row: ${type} = ${objectOf(entries)}; ${changes}; return row;`
      : block`return ${objectOf(entries)};`,
  );
  return module.define(`load ${name}`, {
    docs: `The row of ${table.name} as this record leaves it${keepIf.length > 0 ? ", or why the record is skipped" : ""}.`,
    parameters,
    returns: keepIf.length > 0 ? typeOf`${type} | string` : type,
    body: scope.statements,
  });
}

/** The `RecordRules` of a record type. */
export function loadRulesCode(module: Module, entity: Entity, format: Format): Code {
  const { name, table, ownership, spec, mappings, skipLine, delivery } = entity;
  const parameters = parametersOf(module, entity, true);
  const adapted = (callee: Callee, all: readonly Parameter[], names: string[]): Embedded =>
    new Embedded(
      adapter(
        callee,
        all.filter((each) => names.includes(each.name)),
      ),
    );
  const keyFunction = (words: string, cells: (scope: Scope) => Code[]): Embedded => {
    const body = block`return [${cells(scopeFor(module, entity, []))}];`;
    return adapted(module.define(words, { parameters, returns: typeOf`TableCell[]`, body }), parameters, [
      "record",
      "owner",
    ]);
  };
  const textFunction = (words: string, expression: Expression, names: string[]): Embedded => {
    const scope = scopeFor(module, entity, [expression]);
    const own = parametersOf(module, entity, false);
    const body = block`${scope.statements}; return joinText("", ${expressionCell(scope, expression, TEXT_COLUMN)});`;
    return adapted(module.define(words, { parameters: own, returns: STRING, body }), own, names);
  };
  const policy = (chosen: string | undefined): string | undefined =>
    chosen === "skip" || chosen === "error" ? chosen : undefined;
  const keyFields = mappings.flatMap(({ role, column }) => (role === "key" ? table.key.indexOf(column!) : []));
  const by = ownership?.by;
  const closers = ownership?.structural && !by ? closersOf(format, ownership.owner.record!) : [];
  return data({
    name,
    table: new Embedded(tableConstant(module, table)),
    owner: ownership && {
      name: ownership.owner.name,
      table: new Embedded(tableConstant(module, ownership.owner.table)),
      key: by && keyFunction(`owner of ${name}`, (scope) => by.map(({ path }) => fieldCell(scope, path))),
      ifMissing: spec.ifOwnerMissing ?? (by ? "error" : "skip"),
      structural: ownership.structural || undefined,
      closedBy: closers.length > 0 ? closers.map((record) => record.name) : undefined,
    },
    key:
      table.key.length > 0
        ? keyFunction(`key of ${name}`, (scope) => table.key.map((column) => identifyingCell(scope, entity, column)!))
        : undefined,
    keyFields: keyFields.length > 0 ? keyFields : undefined,
    ifFound: policy(spec.ifFound),
    ifMissing: policy(spec.ifMissing),
    apply: adapted(applier(module, entity, parameters), parameters, ROW_PARAMETERS),
    logSkipped: (spec.logSkipped ?? skipLine) ? true : undefined,
    skipLine: skipLine && textFunction(`skip line of ${name}`, skipLine.expression, ROW_PARAMETERS),
    delivery: delivery && textFunction(`delivery of ${name}`, delivery.expression, ["record", "site"]),
  });
}
