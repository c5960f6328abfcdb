import type { Field } from "../model/field.js";
import type { Group } from "../model/format.js";
import { positionsIn } from "../model/structure.js";
import { boundaryOf, boundsOf, fillsFiles, keyCarriers, keyFields, keylessLeaders } from "../model/supplying.js";
import { data, namesUsed, objectOf, quote, Verbatim } from "./code.js";
import { blockingConstant, enclosureCode, mediumEntries } from "./framing.js";
import type { Callee, Module } from "./module.js";
import { closure } from "./parser.js";
import { unionType } from "./record-types.js";
import { closingStatements } from "./state.js";
import { entering, supplyStatements } from "./structure.js";
import { oneOf } from "./types/conversion.js";
import { cellWriter } from "./write-fields.js";
import { recordFilter, recordWriter } from "./write-record.js";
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

/** The argument of `writingGroups` that tells which records are kept, if any may be dropped. */
function filterArguments(module: Module): string[] {
  const { records, structure } = module.format;
  const keyed = structure!.groups.filter(({ groupBy }) => groupBy.length > 0);
  const carriers = keyed.flatMap(keyCarriers);
  const boundaries = keyed.flatMap((group) => boundaryOf(group)!.position.records);
  const cases = records
    .filter((record) => carriers.includes(record) && !boundaries.includes(record))
    .flatMap((record) => {
      const filter = recordFilter(module, record);
      return filter ? `case ${quote(record.name)}: return ${filter.call()};` : [];
    });
  if (cases.length === 0) return [];
  const body = ["switch (record.$type) {", ...cases, "default: return true;", "}"];
  return [`(out, record) => {\n${body.join("\n")}\n}`];
}

function groupingOf(group: Group): unknown {
  const { position, isHeader } = boundaryOf(group)!;
  const names = position.records.map(({ name }) => name);
  const members = [...new Set(positionsIn(group).flatMap(({ records }) => records))];
  const carriers = keyCarriers(group);
  const [leaders, bounds] = [keylessLeaders(group), boundsOf(group)].map((types) => types.map(({ name }) => name));
  const fieldsOf = (key: string): Field[] => keyFields(group).filter(({ name }) => name === key);
  const defaults = group.groupBy.flatMap((key) => {
    // Headers of different types may have different defaults, and then none is the key's.
    const [fallback, ...others] = new Set(fieldsOf(key).map(({ fallback }) => fallback));
    return fallback === undefined || others.length > 0 ? [] : [[key, fallback]];
  });
  const numbers = group.groupBy.filter((key) => fieldsOf(key).every(({ content }) => "style" in content));
  return {
    keys: group.groupBy,
    ...(numbers.length > 0 && { numbers }),
    ...(defaults.length > 0 && { defaults }),
    ...(leaders!.length > 0 && { leaders }),
    ...(bounds!.length > 0 && { bounds }),
    members: members.map(({ name }) => name),
    trailers: members.filter((record) => !carriers.includes(record)).map(({ name }) => name),
    headers: isHeader ? names : [],
    boundary: new Verbatim(
      isHeader ? `(keys) => ({ ...keys, $type: ${quote(names[0]!)} })` : `() => ({ $type: ${quote(names[0]!)} })`,
    ),
    gather: group.gather,
  };
}

function declareCreateWriter(module: Module, createState: Callee, groupings: string | undefined): void {
  const { layout, structure, blocking, records } = module.format;
  const input = unionType(module, "write");
  const headings =
    layout.kind === "delimited" && layout.header
      ? [`${cellWriter(module)}.writeHeader(out, ${data(records[0]!.cells.map(({ name }) => name))});`]
      : [];
  const begin = [...headings, ...documentTags(module, "open")];
  const call = anyRecordWriter(module).call();
  const write = `(out${groupings ? ": Output" : ""}${namesUsed(call).has("record") ? `, record${groupings ? `: ${input}` : ""}` : ""}) => ${call}`;
  const finish = [
    ...(structure
      ? [
          ...supplyStatements(module, undefined),
          `if (!${entering(module, undefined)}(state)) refuseOrder(out, expectedAfter(state.after), "MISSING_RECORD");`,
        ]
      : []),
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
    `write: ${groupings ? `writingGroups(groupings, ${[write, ...filterArguments(module)].join(", ")})` : write}`,
    ...hook("finish", finish),
  ]);
  const body = [
    ...(namesUsed(writing).has("state") ? [`const state = ${createState.call()};`] : []),
    `return new Writer<${input}>(options, ${writing});`,
  ];
  module.defineAs("createWriter", {
    parameters: { options: "SerializeOptions", groupings: "readonly Grouping[] = []" },
    returns: `Writer<${input}>`,
    body,
  });
}

export function declareSerializer(module: Module, createState: Callee): void {
  const input = unionType(module, "write");
  const options = "SerializeOptions = {}";
  const keyed = module.format.structure?.groups.filter(({ groupBy }) => groupBy.length > 0) ?? [];
  const groupings =
    keyed.length > 0 ? module.constant("groupings", data(keyed.map(groupingOf)), "readonly Grouping[]") : undefined;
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
  module.exportFunction("serializeFiles", {
    docs: `Writes one file for each of the ${keyed[0]!.key}.`,
    parameters: { records: `Iterable<${input}>`, options },
    returns: "GroupFile[]",
    body: [`return filePerGroup(records, ${groupings}[0]!, (members) => serialize(members, options));`],
  });
}
