import type { OuterLines } from "../../../runtime/framing/outer-lines.js";
import { calleeOf } from "../../code/effects.js";
import { call, data, Embedded, literal } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { type Format, segmentsOf, type TextFraming } from "../../model/format.js";
import type { Module } from "../module.js";
import { continuationConstant, descriptorConstants, ownLineEnd } from "./constants.js";
import { encodingCode } from "./medium.js";

// How records are joined into a file.

/** The lines that reading passes over, and that a record could be written as. Quotes keep a cell from being one. */
function skippedLines(
  { layout, records }: Format,
  { skip, keepEmpty }: TextFraming,
): { comment?: string | undefined; blanks?: string | undefined } {
  if (layout.kind === "tagged") return {};
  if (layout.kind === "delimited" && layout.quote) {
    // But not from a comment whose mark is made of what the layout itself writes.
    const marks = layout.delimiter + layout.quote + (layout.textQuote ?? "");
    return [...marks].some((mark) => skip.comment?.includes(mark)) ? { comment: skip.comment } : {};
  }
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

function lineEnclosure(module: Module, framing: TextFraming): Code {
  const { layout, encoding, binary } = module.format;
  const { lineEnd, recordEnd, recordLines } = framing;
  const continuation = continuationConstant(module);
  if (continuation) return js`${continuation}.enclosure(${lineEnd})`;
  const showing = (end: string | undefined, enclosure: Code): Code =>
    end ? js`showingEnd(${end}, ${enclosure})` : enclosure;
  const refusing = (skipped: ReturnType<typeof skippedLines>, enclosure: Code): Code =>
    (skipped.comment ?? skipped.blanks) === undefined ? enclosure : js`refusingSkipped(${data(skipped)}, ${enclosure})`;
  const { comment } = framing.skip;
  if (recordEnd !== undefined && layout.kind === "fixed") {
    // Reading passes over a record of nothing but line ends, which one of a set length cannot be.
    const mayVanish = module.format.records.some(({ lines }) => lines.every(({ length }) => !length));
    const ended = showing(framing.preferredEnd, js`endWith(${recordEnd})`);
    return refusing({ comment, blanks: mayVanish ? "\r\n" : undefined }, ended);
  }
  if (recordLines)
    return refusing({ comment }, js`endCountedLines(${recordLines.count}, ${data(recordLines.breaks)}, ${lineEnd})`);
  const end = layout.kind === "delimited" ? (recordEnd ?? lineEnd) : lineEnd;
  const anyEnds = binary && end ? "endBinaryLines" : encoding?.family === "ebcdic" ? "endEbcdicLines" : "endLines";
  const isUnquoted = layout.kind === "fixed" || (layout.kind === "delimited" && !layout.quote);
  const own = isUnquoted ? ownLineEnd(module.format) : undefined;
  const isLong = isUnquoted && end.length > 1 && !/[\r\n\x85]/.test(end);
  const lines = showing(own, call(own ? "endOnlyWith" : isLong ? "endCellsWith" : anyEnds, [literal(end)]));
  return refusing(skippedLines(module.format, framing), lines);
}

function recordEnclosure(module: Module): Code {
  const { framing, layout, encoding } = module.format;
  if (layout.kind === "xml" || segmentsOf(module.format)) return js`endWithNothing`;
  if (framing.kind === "lines") return lineEnclosure(module, framing);
  const { skipStart, skipEnd } = framing;
  const records =
    "spanned" in framing && framing.spanned
      ? js`spanRecords(${descriptorConstants(module, framing)[0]}, ${framing.kind === "bdw" ? framing.blockSize : undefined})`
      : framing.kind === "rdw"
        ? js`describeRecords(${descriptorConstants(module, framing)})`
        : framing.kind === "bdw"
          ? js`blockRecords(${descriptorConstants(module, framing)}, ${framing.blockSize})`
          : js`endWithNothing`;
  return skipStart + skipEnd > 0
    ? js`surround(${skipStart}, ${skipEnd}, ${encoding?.family === "ebcdic" ? 64 : 32}, ${records})`
    : records;
}

/** Whether ending a record neither moves its columns nor looks at them, so that they can be filled afterwards. */
export function leavesColumnsAlone(module: Module): boolean {
  const { framing } = module.format;
  return framing.kind === "lines"
    ? /^end(Ebcdic)?Lines$/.test(calleeOf(lineEnclosure(module, framing)) ?? "")
    : framing.kind === "fixed";
}

export function enclosureCode(module: Module): Code {
  const { format } = module;
  const { framing, layout, writeEncoding, bom } = format;
  const records = recordEnclosure(module);
  const outer = framing.kind === "lines" && layout.kind !== "xml" ? outerLines(format, framing) : {};
  if (Object.keys(outer).length === 0) return records;
  const medium = {
    encoding: writeEncoding && new Embedded(encodingCode(module, writeEncoding)),
    bom: bom || undefined,
  };
  return js`withOuterLines(${data(outer)}, ${data(medium)}, ${records})`;
}
