import { columnOf, elementSize } from "../model/field.js";
import { lengthField } from "../model/fit.js";
import { data, guarded, namesUsed, objectOf, quote } from "./code.js";
import { lengthCheck } from "./continued-records.js";
import { dispatch, identifiersEnd, unknownRefusal } from "./dispatch.js";
import { blockingConstant, continuationConstant, framerCode, mediumEntries, tokensConstant } from "./framing.js";
import type { Callee, Module } from "./module.js";
import { READ_PARAMETERS, recordMeasurer, recordReader } from "./read-record.js";
import { unionType } from "./record-types.js";
import { Scope } from "./scope.js";
import { closingStatements } from "./state.js";
import { endCondition, entering, lackingTrailers } from "./structure.js";
import { conversionOf } from "./types/index.js";

function splitStatements(module: Module): string[] {
  const { layout } = module.format;
  if (layout.kind === "tagged") return [`${tokensConstant(module)}.split(row, cells);`];
  if (layout.kind !== "delimited") return [];
  const continuation = continuationConstant(module);
  return [
    layout.header
      ? "if (!header.split(row)) return undefined;"
      : continuation
        ? `${continuation}.split(row, cells);`
        : "cells.split(row);",
    ...lengthCheck(module),
  ];
}

/** The function that reads whatever record a row holds. */
function anyRecordReader(module: Module): Callee {
  const { format } = module;
  const scope = new Scope(module, "read");
  const readers = new Map(format.records.map((record) => [record, recordReader(module, record)]));
  scope.emit(...splitStatements(module));
  if (format.blocking) {
    const tests = [...(format.structure ? [endCondition(format)] : []), `isFiller(row, ${blockingConstant(module)})`];
    scope.emit("state.blocked += 1;", ...guarded(tests, ['return row.skip("filler");']));
  }
  scope.emit(
    ...dispatch(
      scope,
      (record) => readers.get(record)!.call(),
      format.skipUnknown ? 'row.skip("unknown")' : unknownRefusal(scope),
    ),
  );
  if (scope.lines.length === 1) return [...readers.values()][0]!;
  return module.defineAs("readRecord", {
    parameters: { ...READ_PARAMETERS, header: "Header" },
    returns: `${unionType(module, "read")} | undefined`,
    body: scope.lines,
  });
}

function measurer(module: Module): string {
  const { framing, records } = module.format;
  const scope = new Scope(module, "read");
  if (framing.kind === "length-field") {
    const field = lengthField(records[0]!, framing.field)!;
    const from = columnOf(field.start)! + framing.skipBefore;
    const to = from + elementSize(field)!;
    const stated = conversionOf(module, field).read({ row: "row", from: String(from), to: String(to) });
    scope.emit(`reach(row.isolate(), ${to});`, `return Number(${stated})${framing.add ? ` + ${framing.add}` : ""};`);
  } else {
    if (identifiersEnd(scope) > 0) scope.emit(`reach(row.isolate(), ${identifiersEnd(scope)});`);
    scope.emit(...dispatch(scope, (record) => recordMeasurer(module, record).call(), unknownRefusal(scope)));
  }
  return closure(
    "row",
    module.define("measure record", { parameters: READ_PARAMETERS, returns: "number", body: scope.lines }).call(),
  );
}

/** An arrow function of one parameter, which it may not need. */
export function closure(parameter: string, body: string): string {
  return `(${namesUsed(body).has(parameter) ? parameter : ""}) => ${body}`;
}

function finishStatements(module: Module): string[] {
  const { structure, blocking, layout, framing } = module.format;
  const skipped = framing.kind === "lines" ? framing.skip.top && "lines" : framing.skipStart && "bytes";
  const beginning = skipped ? [`warnIfEmpty(row, "the ${skipped} before the first record");`] : [];
  return [
    ...(layout.kind === "delimited" && layout.header ? ["header.finish(row);"] : beginning),
    ...(structure ? lackingTrailers(module, undefined) : []),
    ...(structure ? [`conclude(row, state, ${entering(module, undefined)}, expectedAfter);`] : []),
    ...(blocking ? [`checkBlock(row, state.blocked, ${blockingConstant(module)});`] : []),
    ...closingStatements(module, "row"),
  ];
}

function declareCreateParser(module: Module, createState: Callee): void {
  const { layout, records, functions } = module.format;
  const { trace } = module.options;
  const call = anyRecordReader(module).call();
  const read = trace ? `traceRecord(row, () => ${call})` : call;
  const framer = framerCode(module, () => measurer(module));
  const finish = finishStatements(module);
  const reading = objectOf([
    ...mediumEntries(module),
    `framer: ${trace ? `traceFramer(${framer})` : framer}`,
    ...(records.length === 1 && records[0]!.lines.length > 1 ? [`lines: ${records[0]!.lines.length}`] : []),
    `read: ${closure("row", functions.length > 0 ? `state.calls.attempt(row, state, () => ${read})` : read)}`,
    ...(finish.length > 0 ? [`finish: ${closure("row", `{\n${finish.join("\n")}\n}`)}`] : []),
  ]);
  const body = namesUsed(reading).has("state") ? [`const state = ${createState.call()};`] : [];
  if (layout.kind !== "fixed")
    body.push(
      `const cells = new Cells(${layout.kind === "delimited" ? [layout.delimiter, layout.quote, layout.textQuote ?? []].flat().map(quote).join(", ") : '"", ""'});`,
    );
  if (layout.kind === "delimited" && layout.header) {
    const headings = records[0]!.cells.map(({ name, optional, ...place }) => ({
      name,
      optional: optional || undefined,
      ...place,
    }));
    body.push(`const header = new Header(cells, ${data(headings)}${records[0]!.ignoreTail ? ', "ignore"' : ""});`);
  }
  module.exportFunction("createParser", {
    docs: "A parser to push chunks into. Each call returns the records that are complete.",
    parameters: { options: "ParseOptions = {}" },
    returns: `Parser<${unionType(module, "read")}>`,
    body: [...body, `return new Reader(options, ${reading});`],
  });
}

export function declareParser(module: Module, createState: Callee): void {
  const record = unionType(module, "read");
  const options = "ParseOptions = {}";
  declareCreateParser(module, createState);
  module.exportFunction("parse", {
    docs: "Reads a whole file.",
    parameters: { input: "Uint8Array | string", options },
    returns: `${record}[]`,
    body: ["return readAll(createParser(options), input);"],
  });
  module.exportFunction("parseBatches", {
    docs: "Reads a stream in constant memory, many records at a time.",
    parameters: { source: "Source", options },
    returns: `AsyncGenerator<${record}[], void>`,
    body: ["return readBatches(createParser(options), source);"],
  });
  module.exportFunction("parseStream", {
    docs: "Reads a stream in constant memory, record by record.",
    parameters: { source: "Source", options },
    returns: `AsyncIterableIterator<${record}>`,
    body: ["return eachRecord(parseBatches(source, options));"],
  });
}
