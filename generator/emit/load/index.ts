import type { Format } from "../../model/format.js";
import type { Loading } from "../../model/load/loading.js";
import { data, namesUsed, objectOf, quote } from "../code.js";
import { type Callee, type EmitOptions, Module } from "../module.js";
import { render, runtimeSubpath } from "../render.js";
import { declareState } from "../state.js";
import { exportRulesCode } from "./export-rules.js";
import { loadRulesCode } from "./load-rules.js";
import { declareTable, tableConstant } from "./tables.js";

const RUNTIME_VALUES =
  "appendText exportedRecords groupOrNull isBlankCell listCell mergeNote orBlank runLoad storedBoolean storedDate storedList storedUnits";
const RUNTIME_TYPES =
  "ExportOptions ExportRules LoadOptions LoadPlan LoadResult LoadSite LoadSource LoadTable TableCell TableRow";

/** Names that this emitter writes as they are. */
const FIXED = {
  camel: "context exportFile exportRules hooks load loadPlan owner rows stored",
  pascal: "AsyncGenerator AsyncIterable Extract Incoming Omit Parameters ReturnType",
};

function withState(createState: Callee, result: string): string[] {
  return [...(namesUsed(result).has("state") ? [`const state = ${createState.call()};`] : []), `return ${result};`];
}

function declareLoad(module: Module, loading: Loading, createState: Callee): void {
  const { name, typed } = module.format;
  const { entities, tables, controls, dependents, changeLog, logSkipped, rejectsFolder, rejectsName, tellsFilesApart } =
    loading;
  const options = 'LoadOptions & Omit<ParseOptions, "onError" | "onRecord" | "onSkip">';
  module.declare({ kind: "alias", name: "Incoming", type: "ReturnType<typeof parse>[number]" });
  const plan = objectOf([
    `format: ${quote(name)}`,
    ...(typed ? ["typed: true"] : []),
    "createParser: (hooks) => createParser({ ...options, ...hooks })",
    `tables: [${tables.map((table) => tableConstant(module, table)).join(", ")}]`,
    `records: [${entities.flatMap((entity) => (entity.record ? loadRulesCode(module, entity) : [])).join(", ")}]`,
    ...(controls.length > 0 ? [`controls: ${data(controls.map((record) => record.name))}`] : []),
    ...(dependents.length > 0 ? [`dependents: ${data(dependents.map((entity) => entity.name))}`] : []),
    ...(loading.filters.length > 0 ? [`filters: ${data(loading.filters)}`] : []),
    ...(changeLog ? ["changeLog: true"] : []),
    ...(logSkipped ? ["logSkipped: true"] : []),
    ...(rejectsFolder === undefined ? [] : [`rejectsFolder: ${data(rejectsFolder)}`]),
    ...(rejectsName === undefined ? [] : [`rejectsName: ${quote(rejectsName)}`]),
    ...(tellsFilesApart ? ["tellsFilesApart: true"] : []),
    ...(loading.numbersRecords ? ["numbersRecords: true"] : []),
  ]);
  const loadPlan = module.defineAs("loadPlan", {
    parameters: { options: "ParseOptions" },
    returns: "LoadPlan",
    body: withState(createState, plan),
  });
  module.exportFunction("load", {
    docs: "Loads a file, or several, into SQLite or PostgreSQL, in one transaction.",
    parameters: { source: "LoadSource", options },
    returns: "Promise<LoadResult>",
    body: [`return runLoad((context) => ${loadPlan.name}({ ...options, context }), source, options);`],
  });
}

function declareExport(module: Module, { exports }: Loading, createState: Callee): void {
  const rules = module.defineAs("exportRules", {
    parameters: { options: "SerializeOptions" },
    returns: "ExportRules[]",
    body: withState(createState, `[${exports.map((each) => exportRulesCode(module, each)).join(", ")}]`),
  });
  module.exportFunction("exportFile", {
    docs: "Writes a file from the tables or from a query, as chunks.",
    parameters: { options: "ExportOptions & SerializeOptions" },
    returns: "AsyncGenerator<Uint8Array, void>",
    body: [
      "// A table can hold anything, and it is the serializer that checks each value.",
      `const records = exportedRecords(${rules.call()}, options) as Parameters<typeof serializeStream>[0];`,
      "return serializeStream(records, options);",
    ],
  });
}

/** The module that loads and exports a format. It stands beside the format's own. XML is only exported. */
export function emitLoader(format: Format, loading: Loading, specName: string, options: EmitOptions): Promise<string> {
  // Of the parser's state, the rules here have only the parameters and the options. Any layout but XML adds nothing.
  const stateless = {
    records: [],
    slots: [],
    functions: [],
    controlList: [],
    structure: undefined,
    blocking: undefined,
  };
  const module = new Module({ ...format, ...stateless, layout: { kind: "tagged", separator: "" } }, options);
  for (const name of `${RUNTIME_VALUES} ${FIXED.camel}`.split(" ")) module.names.fresh(name);
  for (const name of `${RUNTIME_TYPES} ${FIXED.pascal}`.split(" ")) module.names.fresh(name, "pascal");
  const createState = declareState(module);
  for (const table of loading.tables) declareTable(module, table, loading);
  if (format.layout.kind !== "xml") declareLoad(module, loading, createState);
  declareExport(module, loading, createState);
  return render(module, specName, {
    [runtimeSubpath(module, "load")]: [
      ...RUNTIME_VALUES.split(" "),
      ...RUNTIME_TYPES.split(" ").map((name) => `type ${name}`),
    ],
    [`./${format.name}.js`]: [
      "createParser",
      "serializeStream",
      "type parse",
      "type ParseOptions",
      "type SerializeOptions",
    ],
  });
}
