import { data, Embedded } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Format } from "../../model/format.js";
import type { Loading } from "../../model/load/loading.js";
import { importPath } from "../import-paths.js";
import { type EmitOptions, Module } from "../module.js";
import { declareState, NEW_STATE } from "../state/state.js";
import { declareSupplied } from "../types/options.js";
import { exportRulesCode } from "./export-rules.js";
import { loadRulesCode } from "./load-rules.js";
import { declareTable, tableConstant } from "./tables.js";

const RUNTIME_VALUES =
  "appendText exportedRecords groupOrNull isBlankCell listCell mergeNote orBlank plainDecimal runLoad storedBoolean storedDate storedFloat storedList storedUnits".split(
    " ",
  );
const RUNTIME_TYPES =
  "ExportOptions ExportRules LoadOptions LoadPlan LoadResult LoadSite LoadSource LoadTable TableCell TableRow".split(
    " ",
  );

/** Names that this emitter writes as they are. */
const FIXED =
  "context exportFile exportRules hooks load loadPlan owner rows stored AsyncGenerator AsyncIterable Extract Incoming Omit Parameters ReturnType".split(
    " ",
  );

function declareLoad(module: Module, loading: Loading, format: Format): void {
  const { name, typed } = module.format;
  const { entities, tables, controls, dependents, changeLog, logSkipped, rejectsFolder, rejectsName, tellsFilesApart } =
    loading;
  module.declareType({ kind: "alias", name: "Incoming", type: typeOf`ReturnType<typeof parse>[number]` });
  const plan = data({
    format: name,
    typed: typed || undefined,
    createParser: new Embedded(js`(hooks) => createParser({ ...options, ...hooks })`),
    tables: tables.map((table) => new Embedded(tableConstant(module, table))),
    records: entities.flatMap((entity) => (entity.record ? new Embedded(loadRulesCode(module, entity, format)) : [])),
    controls: controls.length > 0 ? controls.map((record) => record.name) : undefined,
    dependents: dependents.length > 0 ? dependents.map((entity) => entity.name) : undefined,
    placed: loading.placed.length > 0 ? loading.placed.map((record) => record.name) : undefined,
    filters: loading.filters.length > 0 ? loading.filters : undefined,
    changeLog: changeLog || undefined,
    logSkipped: logSkipped || undefined,
    rejectsFolder,
    rejectsName,
    tellsFilesApart: tellsFilesApart || undefined,
    numbersRecords: loading.numbersRecords || undefined,
  });
  module.defineAs("loadPlan", {
    parameters: signature`options: ParseOptions`,
    returns: typeOf`LoadPlan`,
    body: block`${NEW_STATE}; return ${plan};`,
  });
  module.exportFunction("load", {
    docs: "Loads a file, or several, into SQLite or PostgreSQL, in one transaction.",
    parameters: signature`source: LoadSource, options: LoadOptions & Omit<ParseOptions, "onError" | "onRecord" | "onSkip">`,
    returns: typeOf`Promise<LoadResult>`,
    body: block`return runLoad((context) => loadPlan({ ...options, context }), source, options);`,
  });
}

function declareExport(module: Module, { exports }: Loading, format: Format): void {
  const rules = module.defineAs("exportRules", {
    parameters: signature`options: SerializeOptions`,
    returns: typeOf`ExportRules[]`,
    body: block`${NEW_STATE}; return [${exports.map((each) => exportRulesCode(module, each, format))}];`,
  });
  module.exportFunction("exportFile", {
    docs: "Writes a file from the tables or from a query, as chunks. The serializer checks each value.",
    parameters: signature`options: ExportOptions & SerializeOptions`,
    returns: typeOf`AsyncGenerator<Uint8Array, void>`,
    body: block`
      const records = exportedRecords(${rules.call()}, options) as Parameters<typeof serializeStream>[0];
      return serializeStream(records, options);`,
  });
}

/** The module that loads and exports a format, beside the format's own. XML that cannot be read is only exported. */
export function emitLoader(format: Format, loading: Loading, specName: string, options: EmitOptions): Promise<string> {
  // The rules here need only the parameters and the options of a `State`. The layout is a stand-in, as XML adds more.
  const stateless = {
    records: [],
    slots: [],
    functions: [],
    controlList: [],
    structure: undefined,
    blocking: undefined,
  };
  const module = new Module({ ...format, ...stateless, layout: { kind: "tagged", separator: "" } }, options);
  for (const name of [...RUNTIME_VALUES, ...RUNTIME_TYPES, ...FIXED]) module.names.take(name);
  declareSupplied(module);
  declareState(module);
  for (const table of loading.tables) declareTable(module, table, loading);
  if (!format.unreadable) declareLoad(module, loading, format);
  declareExport(module, loading, format);
  return module.render(specName, {
    [module.runtimeSubpath("load")]: { values: RUNTIME_VALUES, types: RUNTIME_TYPES },
    [importPath(`./${format.name}`, options.importExtension)]: {
      values: ["createParser", "serializeStream"],
      types: ["parse", "ParseOptions", "SerializeOptions"],
    },
  });
}
