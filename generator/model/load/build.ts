import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { allNodes } from "../../expression/tree.js";
import { suggestion } from "../../suggest.js";
import { allFields, inputNeed } from "../field.js";
import type { Format, RecordType, Slot } from "../format.js";
import { checkKeys, type Keys } from "../schema/checked.js";
import { entriesOf, placeOf } from "../spec-tree.js";
import { positionsOf } from "../structure/scopes.js";
import { addOrigin } from "./columns.js";
import { buildEntity, type Candidate } from "./entities.js";
import { takesFromOthers, toldByPlace } from "./rejects-context.js";
import { exportsOf } from "./exports.js";
import { type EntitySpec, FORMAT_LOAD_KEYS, LOAD_KEYS, RECORD_LOAD_KEYS, TABLE_KEYS } from "./keys.js";
import type { Entity, Loading, StoredTable } from "./loading.js";
import { asksForLoading } from "./mappings.js";
import { structuralOwner } from "./owners.js";
import { isKeyedByFileId, markProvenance } from "./provenance.js";
import { bindEntity } from "./rules.js";

function recordAsks({ spec, fields }: RecordType): boolean {
  return (spec.load !== undefined && spec.load !== false) || allFields(fields).some(asksForLoading);
}

/** A trailer whose every field the spec computes has nothing to store. */
function isLoaded(record: RecordType, { typed }: Format): boolean {
  const holdsData = record.fields.some((field) => inputNeed(field) !== "none");
  return record.spec.load !== false && (!typed || holdsData || recordAsks(record));
}

/** The totals and variables that a record's checks rest on, and that other records feed. */
function checkedTotals(record: RecordType): Slot[] {
  const checks = [record, ...allFields(record.fields)].flatMap((each) => [
    ...each.assertions,
    ...("equals" in each && each.equals ? [each.equals] : []),
  ]);
  return checks
    .flatMap(({ expression }) => allNodes(expression))
    .flatMap((node) => (node.op === "slot" && node.slot.kind !== "last" ? node.slot : []))
    .filter(({ kind, feeds, counts }) => counts || kind === "variable" || feeds.some((feed) => feed.record !== record));
}

/** Whether a record carries control totals, and is not a detail that has a running number or counts its own addenda. */
function isControl(record: RecordType, format: Format): boolean {
  const totals = checkedTotals(record);
  const positions = positionsOf(format, [record]);
  if (totals.length === 0) return false;
  if (!isLoaded(record, format) || totals.some(({ kind }) => kind === "sum")) return true;
  if (!format.structure) return format.records.at(-1) === record;
  return positions.some((each) => !each.repeats && (each.parent?.parts.at(-1) === each || !each.parent?.parent));
}

function buildEntities(
  candidates: readonly Candidate[],
  format: Format,
  tables: StoredTable[],
  diagnostics: Diagnostics,
): Entity[] {
  const built = new Map<Candidate, Entity>();
  const ownerOf = ({ spec, record }: Candidate): Candidate | undefined => {
    const names = candidates.map(({ name }) => name);
    if (spec.owner !== undefined) {
      const problem = `no loaded record or table "${spec.owner}"${suggestion(spec.owner, names)}`;
      return candidates[names.indexOf(spec.owner)] ?? spec.refuse("owner", "UNKNOWN_NAME", problem);
    }
    // A table that the spec names may be the user's own, which has no columns for links that nobody asked for.
    const canOwn = (head: RecordType): boolean =>
      candidates.some(
        (each) => each.record === head && (!each.spec.table || allFields(head.fields).some((field) => field.spec.key)),
      );
    const isShared = candidates.some((other) => other.spec.table === record?.name);
    const head = record && !spec.table && !isShared ? structuralOwner(format, record, canOwn) : undefined;
    return head && candidates.find((each) => each.record === head);
  };
  const build = (candidate: Candidate, below: readonly Candidate[]): Entity => {
    if (built.has(candidate)) return built.get(candidate)!;
    const path = [...below, candidate];
    let owner = ownerOf(candidate);
    if (owner && path.includes(owner))
      owner = candidate.spec.refuse("owner", "CYCLE", `"${owner.name}" would own itself`);
    const entity = buildEntity(candidate, owner && build(owner, path), tables, diagnostics);
    built.set(candidate, entity);
    return entity;
  };
  for (const candidate of candidates) build(candidate, []);
  return [...built.values()];
}

/** Undefined if the spec says nothing of databases. The format must be free of errors. */
export function buildLoading(format: Format, diagnostics: Diagnostics): Loading | undefined {
  const { spec, records, typed } = format;
  if (spec.load === false || (spec.load === undefined && !records.some(recordAsks))) return undefined;
  const keysOf = (shape: Keys, given: unknown, place: SourcePlace): EntitySpec =>
    checkKeys(shape, given === true ? null : (given ?? null), place, diagnostics) as EntitySpec;
  const top = checkKeys(LOAD_KEYS, spec.load === true ? null : (spec.load ?? null), spec.at("load"), diagnostics);
  for (const [key] of entriesOf(top.node))
    if (typed && Object.hasOwn(LOAD_KEYS, key) && !Object.hasOwn(FORMAT_LOAD_KEYS, key))
      diagnostics.error(
        placeOf(top.node, key, "key"),
        "CONFLICT",
        `with \`records\`, \`${key}\` belongs to a record's \`load\``,
      );
  if (/[/\\\0]|^\.+$/.test(top.rejectsName ?? ""))
    top.refuse("rejectsName", "BAD_VALUE", "this is the name of a file; `rejectsFolder` gives its folder");

  const outside = entriesOf(top.tables ?? {}).map(([name, given]): Candidate => {
    const place = placeOf(top.tables!, name, "key");
    if (records.some((record) => record.name === name))
      diagnostics.error(place, "CONFLICT", `"${name}" is a record already`);
    return { name, record: undefined, spec: keysOf(TABLE_KEYS, given, place), place };
  });
  const inside = records
    .filter((record) => isLoaded(record, format))
    .map((record): Candidate => {
      const own = typed ? keysOf(RECORD_LOAD_KEYS, record.spec.load, record.spec.at("load")) : (top as EntitySpec);
      return { name: typed ? record.name : format.name, record, spec: own, place: record.place };
    });
  const tables: StoredTable[] = [];
  const entities = buildEntities([...inside, ...outside], format, tables, diagnostics);
  // Rows that are only ever added keep their load and line. Where a group has heads of several types, links alone
  // could not give their order.
  const isArchive = entities.every(
    ({ table, spec: own }) => table.key.length === 0 && !own.table && !own.owner && !own.orderBy,
  );
  if (isArchive && entities.length > 1) for (const entity of entities) entity.origin = addOrigin(entity.table);
  for (const entity of entities) bindEntity(entity, format, diagnostics);
  return {
    entities,
    tables,
    controls: typed ? records.filter((record) => isControl(record, format)) : [],
    dependents: entities.filter(({ record }) => record && takesFromOthers(record)),
    placed: toldByPlace(format, entities),
    filters: records.flatMap(({ name, keepIf }): Loading["filters"] =>
      keepIf ? [[typed ? name : format.name, keepIf.source]] : [],
    ),
    exports: exportsOf(format, entities),
    changeLog: top.changeLog ?? false,
    logSkipped: typed && top.logSkipped === true,
    rejectsFolder: top.rejectsFolder,
    rejectsName: top.rejectsName,
    tellsFilesApart: markProvenance(entities),
    numbersRecords: !typed && entities.some(isKeyedByFileId),
  };
}
