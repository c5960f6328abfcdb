import { data, entry, guarded, literal, named, objectOf } from "../../code/nodes.js";
import { block, js, signature, typeOf } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { NUMBER, orUndefined } from "../../code/types.js";
import { columnOf, elementSize } from "../../model/field.js";
import { lengthField } from "../../model/file/record-lengths.js";
import { conversionOf } from "../conversions/index.js";
import { blockingConstant, continuationConstant, syntaxConstant, tokensConstant } from "../framing/constants.js";
import { lengthCheck } from "../framing/continued-records.js";
import { framerCode } from "../framing/framer.js";
import { mediumEntries } from "../framing/medium.js";
import type { Module } from "../module.js";
import { READ_PARAMETERS, readParameters } from "../scope.js";
import { closingStatements, NEW_STATE } from "../state/state.js";
import { endCondition, entering, lackingTrailers } from "../state/structure.js";
import { recordsOf, unionType } from "../types/records.js";
import { dispatch, identifiersEnd, unknownRefusal } from "./dispatch.js";
import { plainLineReader } from "./plain-line.js";
import { recordMeasurer, recordReading } from "./record.js";
import { scannerStatements } from "../xml/scanner-states.js";
import { xmlDispatch } from "../xml/records.js";

function splitStatements(module: Module): Statement[] {
  const { layout } = module.format;
  if (layout.kind === "tagged") return block`${tokensConstant(module)}.split(row, cells);`;
  if (layout.kind !== "delimited") return [];
  const continuation = continuationConstant(module);
  const split = layout.header
    ? block`if (!header.split(row)) return undefined;`
    : continuation
      ? js`${continuation}.split(row, cells)`
      : js`cells.split(row)`;
  return block`${split}; ${lengthCheck(module)};`;
}

function fillerStatements(module: Module): Statement[] {
  const { format } = module;
  if (!format.blocking) return [];
  const tests = [...(format.structure ? [endCondition(format)] : []), js`isFiller(row, ${blockingConstant(module)})`];
  return block`state.blocked += 1; ${guarded(tests, block`return row.skip("filler");`)};`;
}

/** The code that reads whatever record a row holds. */
function anyRecordReading(module: Module): Code {
  const readings = new Map(
    recordsOf(module, "read").map((record) => [
      record,
      module.within(record.name, () => recordReading(module, record)),
    ]),
  );
  const unknown = module.format.skipUnknown ? js`row.skip("unknown")` : unknownRefusal(module);
  const body =
    module.format.layout.kind === "xml"
      ? xmlDispatch(module, readings)
      : [
          ...splitStatements(module),
          ...fillerStatements(module),
          ...dispatch(module, (record) => readings.get(record)!, unknown),
        ];
  if (body.length === 1 && body[0]!.kind === "return") return body[0]!.value!;
  const parameters = [...readParameters(module.format), ...signature`header: Header, scanner: XmlScanner`];
  return module.defineAs("readRecord", { parameters, returns: orUndefined(unionType(module, "read")), body }).call();
}

function measuringStatements(module: Module): Statement[] {
  const { framing, records } = module.format;
  if (framing.kind !== "length-field") {
    const end = identifiersEnd(module);
    return block`
      ${end > 0 ? js`reach(row.isolate(), ${end})` : undefined};
      ${dispatch(module, (record) => recordMeasurer(module, record).call(), unknownRefusal(module))};`;
  }
  const field = lengthField(records[0]!, framing.field)!;
  const from = columnOf(field.start)! + framing.skipBefore;
  const to = from + elementSize(field)!;
  const stated = conversionOf(module, field).read({ row: named("row"), from: literal(from), to: literal(to) });
  return block`reach(row.isolate(), ${to}); return Number(${stated}) + ${framing.add};`;
}

function finishStatements(module: Module): Statement[] {
  const { structure, blocking, layout, framing } = module.format;
  const skipped = framing.kind === "lines" ? framing.skip.top && "lines" : framing.skipStart && "bytes";
  const beginning = skipped ? js`warnIfEmpty(row, ${`the ${skipped} before the first record`})` : undefined;
  return block`
    ${layout.kind === "delimited" && layout.header ? js`header.finish(row)` : layout.kind === "xml" ? js`scanner.finish()` : beginning};
    ${layout.kind === "delimited" && layout.segments ? js`cells.finish(row)` : undefined};
    ${structure && [lackingTrailers(module, undefined), js`conclude(row, state, ${entering(module, undefined)}, expectedAfter)`]};
    ${blocking && js`checkBlock(row, state.blocked, ${blockingConstant(module)})`};
    ${closingStatements(module, "row")};`;
}

/** The statements that make what finds the cells of a line. */
function cellStatements(module: Module): Statement[] {
  const { layout, records } = module.format;
  if (layout.kind === "xml") return scannerStatements(module, layout);
  if (layout.kind !== "delimited") return layout.kind === "fixed" ? [] : block`const cells = new Cells("", "");`;
  if (layout.segments) return block`const cells = new SegmentCells(${syntaxConstant(module)});`;
  const cells = block`const cells = new Cells(${layout.delimiter}, ${layout.quote}, ${layout.textQuote});`;
  if (!layout.header) return cells;
  const headings = records[0]!.cells.map(({ name, optional, ...place }) => ({
    name,
    optional: optional || undefined,
    ...place,
  }));
  return block`${cells}; const header = new Header(cells, ${data(headings)}, ${records[0]!.ignoreTail ? "ignore" : undefined});`;
}

function declareCreateParser(module: Module): void {
  const { records, functions, layout } = module.format;
  const { trace } = module.options;
  const reading = anyRecordReading(module);
  // A plain line becomes a record, and the column build makes none.
  const plain = module.options.columns ? undefined : plainLineReader(module);
  const read = trace ? js`traceRecord(row, () => ${reading})` : plain ? js`line.record ?? ${reading}` : reading;
  const measurer = (): Code => {
    const shape = { parameters: READ_PARAMETERS, returns: NUMBER, body: measuringStatements(module) };
    return js`(row) => ${module.define("measure record", shape).call()}`;
  };
  const framer = framerCode(module, measurer);
  const finish = finishStatements(module);
  const { lines } = records[0]!;
  const rules = objectOf([
    ...mediumEntries(module),
    ...(module.format.layout.kind === "xml" ? [entry("open", js`scanner.open`)] : []),
    entry(
      "framer",
      trace
        ? js`traceFramer(${framer})`
        : plain
          ? js`line.framer(${layout.kind === "delimited" && layout.header ? js`header` : js`cells`}, ${framer})`
          : framer,
    ),
    ...(records.length === 1 && lines.length > 1 ? [entry("lines", literal(lines.length))] : []),
    entry("read", js`(row) => ${functions.length > 0 ? js`state.calls.attempt(row, state, () => ${read})` : read}`),
    ...(finish.length > 0
      ? [
          entry(
            "finish",
            functions.length > 0
              ? js`(row) => state.calls.attempt(row, state, () => { ${finish} })`
              : js`(row) => { ${finish} }`,
          ),
        ]
      : []),
  ]);
  module.exportFunction("createParser", {
    docs: "A parser to push chunks into. Each call returns the records that are complete.",
    parameters: signature`options: ParseOptions = {}`,
    returns: typeOf`Parser<${unionType(module, "read")}>`,
    body: block`
      ${NEW_STATE};
      ${cellStatements(module)};
      ${plain && layout.kind === "delimited" ? block`const line = new PlainLine(${layout.quote}, ${plain});` : []};
      return new Reader(options, ${rules});`,
  });
}

export function declareParser(module: Module): void {
  const record = unionType(module, "read");
  declareCreateParser(module);
  module.exportFunction("parse", {
    docs: "Reads a whole file.",
    parameters: signature`input: Uint8Array | string, options: ParseOptions = {}`,
    returns: typeOf`${record}[]`,
    body: block`return readAll(createParser(options), input);`,
  });
  module.exportFunction("parseBatches", {
    docs: "Reads a stream in constant memory, many records at a time.",
    parameters: signature`source: Source, options: ParseOptions = {}`,
    returns: typeOf`AsyncGenerator<${record}[], void>`,
    body: block`return readBatches(createParser(options), source);`,
  });
  module.exportFunction("parseStream", {
    docs: "Reads a stream in constant memory, record by record.",
    parameters: signature`source: Source, options: ParseOptions = {}`,
    returns: typeOf`AsyncIterableIterator<${record}>`,
    body: block`return eachRecord(parseBatches(source, options));`,
  });
}
