import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { suggestion } from "../../suggest.js";
import { isNullable } from "../field.js";
import type { RecordType } from "../format.js";
import { checkTable } from "../schema/checked.js";
import {
  checkName,
  columnNamed,
  columnTypeOf,
  declaredColumns,
  describeColumn,
  ensureColumn,
  isSameType,
  ROW_NUMBER,
  TEXT_COLUMN,
} from "./columns.js";
import type { EntitySpec } from "./keys.js";
import type { Column, ColumnType, Entity, Mapping, Ownership, StoredTable } from "./loading.js";
import { type Draft, draftsOf, rulesGiven } from "./mappings.js";

/** What an entity is made from. */
export interface Candidate {
  name: string;
  record: RecordType | undefined;
  spec: EntitySpec;
  place: SourcePlace;
}

type ColumnMaker = (name: string, type: ColumnType, place: SourcePlace) => Column;

const NAME_PART = '"(?:[^"]|"")+"';
const QUALIFIED = new RegExp(`^(${NAME_PART}|[^".]+)\\.(.+)$`, "s");
const QUOTED = new RegExp(`^${NAME_PART}$`, "s");

/** `schema.table` is split at its first point. In double quotes, a point is part of the name. */
function partsOf(text: string): string[] {
  const parts = QUALIFIED.exec(text)?.slice(1) ?? [text];
  return parts.map((part) =>
    text.includes(".") && QUOTED.test(part) ? part.slice(1, -1).replaceAll('""', '"') : part,
  );
}

function tableOf({ name: own, spec, place }: Candidate, tables: StoredTable[], diagnostics: Diagnostics): StoredTable {
  const parts = spec.table === undefined ? [own] : partsOf(spec.table);
  const [name, schema] = [parts.join("."), parts.length > 1 ? parts[0] : undefined];
  const at = spec.table === undefined ? place : spec.at("table");
  const known = tables.find((table) => table.name.toLowerCase() === name.toLowerCase());
  if (known && (known.name !== name || known.schema !== schema))
    diagnostics.error(at, "CONFLICT", `SQLite takes the tables "${known.name}" and "${name}" for the same one`);
  if (known) return known;
  checkName(parts.at(-1)!, "table", at, diagnostics);
  if (schema !== undefined) checkName(schema, "schema", at, diagnostics);
  tables.push({ name, schema, columns: [], key: [], prefixes: [] });
  return tables.at(-1)!;
}

function ownerKeyFields({ spec }: Candidate, drafts: readonly Draft[], owner: Entity): Mapping[] | undefined {
  const { key } = owner.table;
  if (!spec.by) return undefined;
  if (spec.by.length !== key.length) {
    const wanted = key.length > 0 ? `its key is ${key.map(({ name }) => name).join(", ")}` : "it has no key";
    spec.refuse("by", "CONFLICT", `\`by\` needs one field for each part of the key of "${owner.name}", and ${wanted}`);
    return [];
  }
  const paths = drafts.map(({ mapping }) => mapping.field.path);
  return spec.by.flatMap((name, at) => {
    const mapping = drafts[paths.indexOf(name)]?.mapping;
    if (!mapping) return spec.refuse("by", "UNKNOWN_NAME", `no field "${name}"${suggestion(name, paths)}`) ?? [];
    const type = columnTypeOf(mapping.field);
    if (!isSameType(type, key[at]!)) {
      const message = `"${name}" is ${describeColumn(type)}, and the owner's key is ${describeColumn(key[at]!)}`;
      spec.refuse("by", "TYPE_MISMATCH", message);
    }
    for (const rule of rulesGiven(mapping.spec))
      mapping.spec.refuse(rule, "CONFLICT", "a field of `by` only finds the owner");
    mapping.role = "by";
    return mapping;
  });
}

/** A column of the owner that the spec does not know otherwise is one by which the database numbers its rows. */
function referencedColumn({ table }: Entity, name: string, spec: EntitySpec, diagnostics: Diagnostics): Column {
  const known = columnNamed(table, name);
  if (known) return known;
  if (table.columns.some(({ generated }) => generated))
    spec.refuse("link", "UNKNOWN_NAME", `"${table.name}" has no column "${name}"; declare it under its \`columns\``);
  const column = ensureColumn(table, name, { kind: "integer", scale: 0 }, spec.at("link"), diagnostics);
  return Object.assign(column, { generated: true });
}

function ownershipOf(
  candidate: Candidate,
  drafts: readonly Draft[],
  owner: Entity,
  makeColumn: ColumnMaker,
  diagnostics: Diagnostics,
): Ownership {
  const { spec, record } = candidate;
  const by = ownerKeyFields(candidate, drafts, owner);
  if (record && !by && !owner.record)
    spec.refuse(
      "owner",
      "MISSING_KEY",
      `"${owner.name}" is not in the file, so \`by\` must name the fields that find it`,
    );
  const { key, columns } = owner.table;
  const natural = key.map(({ name }, at): [string, string] => [
    drafts.find(({ mapping }) => mapping === by?.[at])?.columnName ?? `${owner.name}_${name}`,
    name,
  ]);
  const numbered: [string, string] = [
    `${owner.name}_id`,
    columns.find(({ generated }) => generated)?.name ?? ROW_NUMBER,
  ];
  const given = checkTable(spec.link, diagnostics);
  const link = (given.length > 0 ? given : key.length > 0 ? natural : [numbered]).map(([name, target]) => {
    const owners = referencedColumn(owner, target, spec, diagnostics);
    const own = makeColumn(name, owners, spec.at("link"));
    if (!isSameType(own, owners)) spec.refuse("link", "TYPE_MISMATCH", `"${name}" and "${target}" differ in type`);
    return { own: Object.assign(own, { written: record !== undefined, optional: owners.optional }), owners };
  });
  return { owner, by, link, structural: spec.owner === undefined };
}

function placeFields({ ownership }: Entity, drafts: readonly Draft[], makeColumn: ColumnMaker): void {
  for (const { mapping, columnName, key } of drafts) {
    const { field, spec } = mapping;
    if (columnName === undefined || mapping.role === "by") continue;
    const isJoined = spec.merge !== undefined || (spec.append ?? false) !== false;
    const type = isJoined ? TEXT_COLUMN : columnTypeOf(field);
    const column = (mapping.column = makeColumn(columnName, type, spec.column ? spec.at("column") : field.place));
    column.written = true;
    column.logged &&= spec.log !== false;
    if (ownership?.link.some(({ own }) => own === column))
      spec.refuse("column", "CONFLICT", `"${columnName}" links to the owner; name the field under \`by\``);
    if (isJoined && column.kind !== "text")
      spec.refuse(spec.merge ? "merge" : "append", "TYPE_MISMATCH", `"${columnName}" is not a text column`);
    if (key && !isSameType(column, type))
      field.spec.refuse(
        "key",
        "TYPE_MISMATCH",
        `a key needs a column of its own type, and this is ${describeColumn(column)}`,
      );
    if (key) mapping.role = "key";
  }
}

/** An export writes what was read, and `append` would add a second check to a number that is short of its field. */
function warnOfAddedChecks(drafts: readonly Draft[], diagnostics: Diagnostics): void {
  for (const { mapping, columnName } of drafts) {
    const { content, path, spec } = mapping.field;
    if (columnName === undefined || content.kind !== "text" || content.check?.write !== "append") continue;
    if (("count" in content && content.count !== undefined) || content.minLength === (spec.width ?? content.maxLength))
      continue;
    const message = `an export adds a second check to a stored "${path}" that does not fill its width; \`write: verify\` keeps it as it is`;
    diagnostics.warning(spec.at("check"), "CONFLICT", message);
  }
}

/** The field `a` of a group `g` and a field `g_a` come to one column without anyone having asked for that. */
function warnOfSharedNames(drafts: readonly Draft[], diagnostics: Diagnostics): void {
  const named = new Map<string, Mapping>();
  for (const { mapping, columnName } of drafts) {
    if (columnName === undefined || mapping.spec.column) continue;
    const other = named.get(columnName);
    if (other) {
      const message = `"${mapping.field.path}" overwrites "${other.field.path}" in the column "${columnName}"; \`load: { column: ... }\` gives another`;
      diagnostics.warning(mapping.field.place, "CONFLICT", message);
    }
    named.set(columnName, mapping);
  }
}

function keyOf({ record, ownership, spec, table, mappings }: Entity, drafts: readonly Draft[]): Column[] {
  if (!record) {
    const missing = (name: string): [] =>
      spec.refuse("key", "UNKNOWN_NAME", `"${name}" is not one of \`columns\``) ?? [];
    if (!spec.key) spec.refuse(undefined, "MISSING_KEY", "a table needs a `key`");
    return (spec.key ?? []).flatMap((name) => columnNamed(table, name) ?? missing(name));
  }
  const own = mappings.filter(({ role }) => role === "key");
  const isByKey = drafts.some(({ key, mapping }) => key && mapping.role === "by");
  const scope = spec.keyScope ?? (ownership?.owner.table.key.length ? "owner" : "table");
  const links = isByKey || (scope === "owner" && own.length > 0) ? (ownership?.link ?? []) : [];
  // A key that is all blank is refused, so a lone part is never null.
  for (const { column, path } of own) column!.optional ||= own.length > 1 && path.some(isNullable);
  return [...links.map((link) => link.own), ...own.map(({ column }) => column!)];
}

function settleKey(entity: Entity, drafts: readonly Draft[], isFirst: boolean, diagnostics: Diagnostics): void {
  const { table, spec, mappings } = entity;
  const key = keyOf(entity, drafts);
  const prefixes = drafts.flatMap((draft) => (draft.key === "prefix" ? (draft.mapping.column ?? []) : []));
  const isSame = (one: Column[], other: Column[]): boolean =>
    one.length === other.length && one.every((column) => other.includes(column));
  if (isFirst) Object.assign(table, { key, prefixes });
  else if (!isSame(key, table.key) || !isSame(prefixes, table.prefixes))
    diagnostics.error(entity.place, "CONFLICT", `all records of the table "${table.name}" must have the same key`);
  for (const mapping of mappings) {
    const { column, role, spec: own } = mapping;
    if (
      column &&
      key.includes(column) &&
      (role !== "key" || mappings.find((each) => each.column === column) !== mapping)
    )
      own.refuse("column", "CONFLICT", `"${column.name}" is part of the key, so no other field can load it`);
  }
  for (const name of ["ifFound", "ifMissing"] as const)
    if (key.length === 0 && /skip|error/.test(spec[name] ?? ""))
      spec.refuse(name, "MISSING_KEY", `\`${name}\` needs a field with \`key\``);
}

/** Gives a candidate its table, columns, key and link. Its owner has been built before it. */
export function buildEntity(
  candidate: Candidate,
  owner: Entity | undefined,
  tables: StoredTable[],
  diagnostics: Diagnostics,
): Entity {
  const { record, spec } = candidate;
  const table = tableOf(candidate, tables, diagnostics);
  const isFirst = table.columns.length === 0;
  const declared = declaredColumns(spec.columns, diagnostics);
  const makeColumn: ColumnMaker = (name, type, place) =>
    ensureColumn(table, name, declared.get(name)?.type ?? type, place, diagnostics);
  const drafts = draftsOf(record?.fields ?? [], diagnostics);
  for (const name of ["by", "link", "keyScope", "ifOwnerMissing"] as const)
    if (!owner && spec[name] !== undefined && spec.owner === undefined)
      spec.refuse(name, "MISSING_KEY", `\`${name}\` needs an \`owner\``);
  const entity: Entity = {
    ...candidate,
    table,
    ownership: owner && ownershipOf(candidate, drafts, owner, makeColumn, diagnostics),
    mappings: drafts.map(({ mapping }) => mapping),
    keepIf: [],
    skipLine: undefined,
    delivery: undefined,
    exportIf: undefined,
    orderBy: [],
    origin: undefined,
  };
  placeFields(entity, drafts, makeColumn);
  warnOfSharedNames(drafts, diagnostics);
  warnOfAddedChecks(drafts, diagnostics);
  for (const [name, { type, place }] of declared)
    if (!isSameType(makeColumn(name, type, place), type))
      diagnostics.error(place, "TYPE_MISMATCH", `another record gives "${name}" another type`);
  if (record && !table.columns.some(({ written }) => written))
    diagnostics.error(candidate.place, "CONFLICT", "no field of this record is loaded; `load: false` leaves it out");
  settleKey(entity, drafts, isFirst, diagnostics);
  return entity;
}
