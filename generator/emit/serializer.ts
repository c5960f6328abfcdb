import { fillsFiles, keyedGroups } from "../model/groupings.js";
import { data, namesUsed, objectOf, quote } from "./code.js";
import { blockingConstant, enclosureCode, mediumEntries } from "./framing.js";
import { droppableHeaders, filteredMembers, groupingsConstant, groupsWriter } from "./groupings.js";
import { keyChecker } from "./key-checks.js";
import type { Callee, Module } from "./module.js";
import { closure } from "./parser.js";
import { unionType } from "./record-types.js";
import { closingStatements } from "./state.js";
import { orderCheck, supplyStatements } from "./supplying.js";
import { oneOf } from "./types/conversion.js";
import { cellWriter } from "./write-fields.js";
import { recordWriter } from "./write-record.js";
import { documentTags } from "./write-xml.js";

/** The function that writes a record of any type. */
function anyRecordWriter(module: Module): Callee {
  const { records, typed } = module.format;
  if (!typed) return recordWriter(module, records[0]!);
  const body = [
    "const { $type } = record;",
    "switch ($type) {",
    ...records.map((record) => `case ${quote(record.name)}: return ${recordWriter(module, record).call()};`),
    "}",
    "out.recordType = undefined;",
    `out.fail("UNKNOWN_RECORD", "$type", $type, ${oneOf(records.map(({ name }) => name))});`,
  ];
  return module.defineAs("writeRecord", {
    parameters: { out: "Output", state: "State", record: unionType(module, "write") },
    returns: "void",
    body,
  });
}

function declareCreateWriter(module: Module, createState: Callee, groupings: string | undefined): void {
  const { layout, structure, blocking, records } = module.format;
  const input = unionType(module, "write");
  const headings =
    layout.kind === "delimited" && layout.header
      ? [`${cellWriter(module)}.writeHeader(out, ${data(records[0]!.cells.map(({ name }) => name))});`]
      : [];
  const begin = [...(structure ? ["out.progress = state;"] : []), ...headings, ...documentTags(module, "open")];
  const call = anyRecordWriter(module).call();
  const droppable = droppableHeaders(module.format);
  const check = keyChecker(module);
  const isWrapped = groupings !== undefined || droppable.length > 0;
  // With groups, keys are checked before they are used to form them.
  const statements = check && !groupings ? `{\n${check.call()};\n${call};\n}` : call;
  const record = namesUsed(statements).has("record") ? `, record${isWrapped ? `: ${input}` : ""}` : "";
  let write = `(out${isWrapped ? ": Output" : ""}${record}) => ${statements}`;
  if (droppable.length > 0) write = `guardingHeaders(${data(droppable)}, ${write})`;
  if (groupings) write = groupsWriter(module, write, check);
  const finish = [
    ...(structure ? [...supplyStatements(module, undefined), orderCheck(module, undefined)] : []),
    ...(blocking ? [`fillBlock(out, state.blocked, ${blockingConstant(module)});`] : []),
    ...documentTags(module, "close"),
    ...closingStatements(module, "out"),
  ];
  const hook = (name: string, statements: string[]): string[] =>
    statements.length > 0 ? [`${name}: ${closure("out", `{\n${statements.join("\n")}\n}`)}`] : [];
  const writing = objectOf([
    ...mediumEntries(module, module.format.writeEncoding),
    `enclosure: ${enclosureCode(module)}`,
    ...hook("begin", begin),
    `write: ${write}`,
    ...hook("finish", finish),
  ]);
  const body = [
    ...(namesUsed(writing).has("state") ? [`const state = ${createState.call()};`] : []),
    `return new Writer<${input}>(options, ${writing});`,
  ];
  module.defineAs("createWriter", {
    parameters: { options: "SerializeOptions", groupings: "readonly Grouping[] = []", placed: "boolean = false" },
    returns: `Writer<${input}>`,
    body,
  });
}

export function declareSerializer(module: Module, createState: Callee): void {
  const input = unionType(module, "write");
  const options = "SerializeOptions = {}";
  const keyed = keyedGroups(module.format);
  const groupings = groupingsConstant(module);
  const gathers = keyed.some(({ gather }) => gather);
  const writer = `createWriter(options${groupings ? `, ${groupings}` : ""})`;
  declareCreateWriter(module, createState, groupings);
  module.exportFunction("serialize", {
    docs: "Writes a whole file.",
    parameters: { records: `Iterable<${input}>`, options },
    returns: "Uint8Array",
    body: [`return writeAll(${writer}, ${gathers ? `gathered(records, ${groupings})` : "records"});`],
  });
  module.exportFunction("serializeStream", {
    docs: `Writes records as chunks of the file.${gathers ? " They are gathered into their groups first, in memory." : ""}`,
    parameters: { records: `RecordStream<${input}>`, options },
    returns: "AsyncGenerator<Uint8Array, void>",
    body: [`return writeChunks(${writer}, ${gathers ? `gatherStream(records, ${groupings})` : "records"});`],
  });
  if (!groupings || !fillsFiles(keyed[0]!, module.format)) return;
  const filtered = filteredMembers(keyed[0]!);
  const files =
    filtered.length > 0
      ? `filePerKeptGroup(records, ${groupings}, ${data(filtered)}, () => ${writer})`
      : `filePerGroup(records, ${groupings}[0]!, (members) => serialize(members, options))`;
  module.exportFunction("serializeFiles", {
    docs: `Writes one file for each of the ${keyed[0]!.key}.`,
    parameters: { records: `Iterable<${input}>`, options },
    returns: "GroupFile[]",
    body: [`return ${files};`],
  });
}
