import { arm, chooseBy, data, entry, named, objectOf } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code, Entry, Statement } from "../../code/tree.js";
import { VOID } from "../../code/types.js";
import { fillsFiles, keyedGroups } from "../../model/structure/groupings.js";
import { oneOf } from "../conversions/conversion.js";
import { blockingConstant } from "../framing/constants.js";
import { enclosureCode } from "../framing/enclosure.js";
import { mediumEntries } from "../framing/medium.js";
import type { Callee, Module } from "../module.js";
import { WRITE_PARAMETERS } from "../scope.js";
import { closingStatements, NEW_STATE } from "../state/state.js";
import { documentTags } from "../state/xml-tags.js";
import { unionType } from "../types/records.js";
import { headerRow } from "./header-row.js";
import { droppableHeaders, filteredMembers, groupingsConstant, groupsWriter, outsideCheck } from "./groupings.js";
import { keyChecker } from "./key-checks.js";
import { recordWriter } from "./record.js";
import { orderCheck, supplyStatements } from "./supplying.js";

/** The function that writes a record of any type. */
function anyRecordWriter(module: Module): Callee {
  const { records, typed } = module.format;
  const writers = records.map((record) => module.within(record.name, () => recordWriter(module, record)));
  if (!typed) return writers[0]!;
  const body = block`
    const { $type } = record;
    out.recordType = $type;
    ${chooseBy(
      named("$type"),
      records.map(({ name }, at) => arm([name], block`return ${writers[at]!.call()};`)),
    )};
    out.recordType = undefined;
    out.fail("UNKNOWN_RECORD", "$type", $type, ${oneOf(records.map(({ name }) => name))});`;
  return module.defineAs("writeRecord", {
    parameters: [...WRITE_PARAMETERS, ...signature`record: ${unionType(module, "write")}`],
    returns: VOID,
    body,
  });
}

/** The function that the runtime calls for each of the caller's records. */
function writeCode(module: Module, isGrouped: boolean): Code {
  const call = anyRecordWriter(module).call();
  const droppable = droppableHeaders(module.format);
  const check = keyChecker(module);
  // With groups, keys are checked before they are used to form them.
  const body = check && !isGrouped ? block`${check.call()}; ${call};` : block`return ${call};`;
  if (!isGrouped && droppable.length === 0) return js`(out, record) => { ${body} }`;
  const write = js`(out: Output, record: ${unionType(module, "write")}) => { ${body} }`;
  const guarded = droppable.length > 0 ? js`guardingHeaders(${data(droppable)}, ${write})` : write;
  return isGrouped ? groupsWriter(module, guarded, check) : guarded;
}

function declareCreateWriter(module: Module, isGrouped: boolean): void {
  const { layout, structure, blocking, writeEncoding } = module.format;
  const input = unionType(module, "write");
  const hasHeadings = layout.kind === "delimited" && layout.header;
  const begin = block`
    ${structure && js`out.progress = state`};
    ${hasHeadings ? headerRow(module) : undefined};
    ${documentTags(module, "open")};`;
  const write = writeCode(module, isGrouped);
  const finish = block`
    ${structure && [supplyStatements(module, undefined), orderCheck(module, undefined)]};
    ${blocking && js`fillBlock(out, state.blocked, ${blockingConstant(module)})`};
    ${documentTags(module, "close")};
    ${closingStatements(module, "out")};`;
  const hook = (name: string, statements: Statement[]): Entry[] =>
    statements.length > 0 ? [entry(name, js`(out) => { ${statements} }`)] : [];
  const writing = objectOf([
    ...mediumEntries(module, writeEncoding),
    entry("enclosure", enclosureCode(module)),
    ...hook("begin", begin),
    entry("write", write),
    ...hook("finish", finish),
  ]);
  module.defineAs("createWriter", {
    parameters: signature`options: SerializeOptions, groupings: readonly Grouping[] = [], placed: boolean = false`,
    returns: typeOf`Writer<${input}>`,
    body: block`${NEW_STATE}; return new Writer<${input}>(options, ${writing});`,
  });
}

export function declareSerializer(module: Module): void {
  const input = unionType(module, "write");
  const keyed = keyedGroups(module.format);
  const groupings = groupingsConstant(module);
  const gathers = keyed.some(({ gather }) => gather);
  const writer = js`createWriter(options, ${groupings})`;
  const parameters = signature`records: RecordList<${input}>, options: SerializeOptions = {}`;
  declareCreateWriter(module, groupings !== undefined);
  module.exportFunction("serialize", {
    docs: "Writes a whole file.",
    parameters,
    returns: typeOf`WrittenBytes`,
    body: block`return writeAll(${writer}, ${gathers ? js`gathered(records, ${groupings})` : js`records`});`,
  });
  module.exportFunction("serializeStream", {
    docs: `Writes records as chunks of the file.${gathers ? " They are gathered into their groups first, in memory." : ""}`,
    parameters: signature`records: RecordStream<${input}>, options: SerializeOptions = {}`,
    returns: typeOf`AsyncGenerator<WrittenBytes, void>`,
    body: block`return writeChunks(${writer}, ${gathers ? js`gatherStream(records, ${groupings})` : js`records`});`,
  });
  if (!groupings || !fillsFiles(keyed[0]!, module.format)) return;
  const filtered = filteredMembers(keyed[0]!);
  const check = outsideCheck(keyed[0]!, module.format);
  const files =
    filtered.length > 0
      ? js`filePerKeptGroup(records, ${groupings}, ${data(filtered)}, () => ${writer}, ${check})`
      : js`filePerGroup(records, ${groupings}[0]!, (members) => serialize(members, options), ${check})`;
  module.exportFunction("serializeFiles", {
    docs: `Writes one file for each of the ${keyed[0]!.key}.`,
    parameters,
    returns: typeOf`GroupFile[]`,
    body: block`${module.format.slots.some(({ spansFiles }) => spansFiles) ? js`options = asOneRun(options)` : undefined}; return ${files};`,
  });
}
