import type { OuterLines } from "../../runtime/framing/outer-lines.js";
import { commonLength, frameLength } from "../model/fit.js";
import type { ByteFraming, EncodingName, Format, TextFraming } from "../model/format.js";
import { data, quote, Verbatim } from "./code.js";
import type { Module } from "./module.js";

// How a file is cut into records on reading, and how they are joined on writing.

export function encodingCode(module: Module, { name, builtIn }: EncodingName): string {
  return builtIn ?? module.constant(`encoding ${name}`, `/* @__PURE__ */ iconvEncoding(${quote(name)})`);
}

/** The entries that say how bytes are to be understood. */
export function mediumEntries(module: Module, encoding = module.format.encoding): string[] {
  const { widthUnit, binary, bom, writeEncoding } = module.format;
  const fallback = !encoding && writeEncoding?.builtIn !== "ascii" && writeEncoding;
  return [
    fallback && `fallback: ${encodingCode(module, fallback)}`,
    encoding && `encoding: ${encodingCode(module, encoding)}`,
    `widthUnit: "${widthUnit}"`,
    binary && "binary: true",
    bom && "bom: true",
  ].filter((each) => typeof each === "string");
}

export function continuationConstant(module: Module): string | undefined {
  const { framing } = module.format;
  const rules = framing.kind === "lines" ? framing.continuation : undefined;
  const marks = { ...rules, openText: undefined, length: undefined };
  return rules && module.constant("continuation", `/* @__PURE__ */ new Continuation(${data(marks)})`);
}

export function tokensConstant(module: Module): string {
  const { layout, records, spec } = module.format;
  const given = [
    records[0]!.cells.map(({ name }) => name),
    layout.kind === "tagged" ? layout.separator : "",
    spec.recordEnd?.trim() ?? "",
    ...(records[0]!.ignoreTail ? [true] : []),
  ];
  return module.constant("tokens", `/* @__PURE__ */ new Tokens(${given.map(data).join(", ")})`);
}

export function blockingConstant(module: Module): string {
  return module.constant(
    "blocking",
    data({ ...module.format.blocking, length: commonLength(module.format) }),
    "Blocking",
  );
}

/** The `recordEnd` that is a plain line end, if records may hold the others. */
export function ownLineEnd({ framing, records }: Format): string | undefined {
  const isPlain = framing.kind === "lines" && framing.recordEnd === undefined;
  return isPlain && records.every(({ lines }) => lines.length === 1) ? framing.preferredEnd : undefined;
}

function lineFramer(module: Module, { lineEnd: written, recordEnd, recordLines, keepEmpty }: TextFraming): string {
  const { format } = module;
  const { layout, records } = format;
  const lineEnd = written.replace("\x85", "\n");
  const continuation = continuationConstant(module);
  if (layout.kind === "tagged") return `${tokensConstant(module)}.framer`;
  if (continuation) return `${continuation}.framer`;
  if (layout.kind === "delimited") {
    const keepBlank = records.some(({ lines }) => lines[0]!.length === 1);
    return `quotedLines(cells, ${data({ lineEnd, recordEnd, keepEmpty: keepEmpty || undefined, keepBlank: keepBlank || undefined })})`;
  }
  if (recordEnd !== undefined) return `terminated(${quote(recordEnd)})`;
  if (recordLines) return `countedLines(${recordLines.count}, ${data(recordLines.breaks)})`;
  const length = records.every(({ lines }) => lines.length === 1) ? commonLength(format) : undefined;
  const unmarked = records
    .filter(({ identifiers }) => identifiers.length === 0)
    .flatMap(({ lines }) => lines[0]!.length ?? []);
  const rules =
    length === undefined
      ? { blankLengths: unmarked.length > 0 ? [...new Set(unmarked)] : undefined }
      : {
          length,
          tail: records.some(({ ignoreTail }) => ignoreTail) || undefined,
          block: format.blocking && format.blocking.records * length,
        };
  return `lines(${data({ lineEnd, ...rules })})`;
}

/** `measure` gives the code of a function that finds the length of a record from its fields. */
export function framerCode(module: Module, measure: () => string): string {
  const { framing } = module.format;
  if (framing.kind === "lines") {
    const { top, bottom, comment } = framing.skip;
    let framer = lineFramer(module, framing);
    if (!framing.endsLast) framer = `endingBare(${framer})`;
    if (top || bottom || comment)
      framer = `skippingLines(${data({ top: top || undefined, bottom: bottom || undefined, comment })}, ${framer})`;
    const preferred = ownLineEnd(module.format) ?? (framing.recordEnd && framing.preferredEnd);
    return preferred ? `preferringEnd(${quote(preferred)}, ${framer})` : framer;
  }
  const records = (): string => {
    switch (framing.kind) {
      case "fixed":
        return `fixedRecords(${frameLength(module.format)})`;
      case "rdw":
        return `describedRecords(${descriptors(module, framing)})`;
      case "bdw":
        return `blockedRecords(${descriptors(module, framing)})`;
      default:
        return `measuredRecords(${measure()})`;
    }
  };
  return `between(${framing.skipStart}, ${framing.skipEnd}, ${records()})`;
}

function descriptors(module: Module, framing: ByteFraming & { kind: "rdw" | "bdw" }): string {
  const forms = framing.kind === "bdw" ? [framing.record, framing.block] : [framing.record];
  return forms.map((form) => module.constant("descriptor", data(form), "Descriptor")).join(", ");
}

/** The lines that reading passes over, and that a record could be written as. Quotes keep a cell from being one. */
function skippedLines(
  { layout, records }: Format,
  { skip, keepEmpty }: TextFraming,
): { comment?: string | undefined; blanks?: string | undefined } {
  if (layout.kind === "tagged" || (layout.kind === "delimited" && layout.quote)) return {};
  const unmarked = records.filter(({ identifiers }) => identifiers.length === 0);
  const { comment } = skip;
  if (records.some(({ lines }) => lines.length > 1) || keepEmpty) return { comment };
  const varies = unmarked.some(({ lines }) => lines[0]!.length === undefined);
  if (layout.kind !== "delimited") return { comment, blanks: varies ? " \t" : undefined };
  if (unmarked.some(({ lines }) => lines[0]!.length === 1)) return { comment, blanks: "" };
  return { comment, blanks: layout.header ? ` ${layout.delimiter}` : varies ? " " : undefined };
}

/** What is written around the records of a text file, so that reading passes over none of them. */
function outerLines({ layout, spec }: Format, { skip, endsLast, lineEnd, recordEnd }: TextFraming): OuterLines {
  const newLine = lineEnd || "\n";
  const ending = layout.kind === "tagged" ? lineEnd.repeat(spec.recordEnd?.trim() ? 1 : 2) : (recordEnd ?? lineEnd);
  // Empty lines at the bottom are not counted, so these hold a dash.
  const bottom = skip.bottom > 0 && (/[\r\n\x85]$/.test(ending) ? "" : newLine) + `-${newLine}`.repeat(skip.bottom);
  const without = !endsLast && (bottom ? newLine : ending);
  return {
    ...(skip.top > 0 && { top: newLine.repeat(skip.top) }),
    ...(bottom && { bottom }),
    ...(without && { without }),
  };
}

export function enclosureCode(module: Module): string {
  const { format } = module;
  const { framing, layout, writeEncoding, bom } = format;
  const records = recordEnclosure(module);
  const outer = framing.kind === "lines" && layout.kind !== "xml" ? outerLines(format, framing) : {};
  if (Object.keys(outer).length === 0) return records;
  const medium = {
    encoding: writeEncoding && new Verbatim(encodingCode(module, writeEncoding)),
    bom: bom || undefined,
  };
  return `withOuterLines(${data(outer)}, ${data(medium)}, ${records})`;
}

function recordEnclosure(module: Module): string {
  const { framing, layout, encoding, binary } = module.format;
  const ebcdic = encoding?.family === "ebcdic";
  if (layout.kind === "xml") return "endWithNothing";
  if (framing.kind === "lines") {
    const continuation = continuationConstant(module);
    if (continuation) return `${continuation}.enclosure(${quote(framing.lineEnd)})`;
    if (framing.recordEnd !== undefined && layout.kind === "fixed") return `endWith(${quote(framing.recordEnd)})`;
    if (framing.recordLines)
      return `endCountedLines(${[framing.recordLines.count, framing.recordLines.breaks, framing.lineEnd].map(data).join(", ")})`;
    const end = layout.kind === "delimited" ? (framing.recordEnd ?? framing.lineEnd) : framing.lineEnd;
    const anyEnds = binary && end ? "endBinaryLines" : ebcdic ? "endEbcdicLines" : "endLines";
    const isUnquoted = layout.kind === "fixed" || (layout.kind === "delimited" && !layout.quote);
    const lines = `${isUnquoted && ownLineEnd(module.format) ? "endOnlyWith" : anyEnds}(${quote(end)})`;
    const skipped = skippedLines(module.format, framing);
    return (skipped.comment ?? skipped.blanks) === undefined ? lines : `refusingSkipped(${data(skipped)}, ${lines})`;
  }
  const records =
    framing.kind === "rdw"
      ? `describeRecords(${descriptors(module, framing)})`
      : framing.kind === "bdw"
        ? `blockRecords(${descriptors(module, framing)}, ${framing.blockSize})`
        : "endWithNothing";
  return framing.skipStart + framing.skipEnd > 0
    ? `surround(${framing.skipStart}, ${framing.skipEnd}, ${ebcdic ? 64 : 32}, ${records})`
    : records;
}
