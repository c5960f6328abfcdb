import { data } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { commonLength, frameLength } from "../../model/file/record-lengths.js";
import { type ByteFraming, segmentsOf, type TextFraming } from "../../model/format.js";
import type { Module } from "../module.js";
import { continuationConstant, descriptorConstants, ownLineEnd, tokensConstant } from "./constants.js";

// How a file is cut into records.

function lineFramer(module: Module, { lineEnd: written, recordEnd, recordLines, keepEmpty }: TextFraming): Code {
  const { format } = module;
  const { layout, records } = format;
  const lineEnd = written.replace("\x85", "\n");
  const continuation = continuationConstant(module);
  if (layout.kind === "tagged") return js`${tokensConstant(module)}.framer`;
  if (continuation) return js`${continuation}.framer`;
  if (layout.kind === "delimited") {
    const keepBlank = records.some(({ lines }) => lines[0]!.length === 1);
    const rules = { lineEnd, recordEnd, keepEmpty: keepEmpty || undefined, keepBlank: keepBlank || undefined };
    return js`quotedLines(cells, ${data(rules)})`;
  }
  if (recordEnd !== undefined) return js`terminated(${recordEnd})`;
  if (recordLines) return js`countedLines(${recordLines.count}, ${data(recordLines.breaks)})`;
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
  return js`lines(${data({ lineEnd, ...rules })})`;
}

function byteFramer(module: Module, framing: ByteFraming, measure: () => Code): Code {
  switch (framing.kind) {
    case "fixed":
      return js`fixedRecords(${frameLength(module.format)})`;
    case "rdw":
      return js`describedRecords(${descriptorConstants(module, framing)})`;
    case "bdw":
      return js`blockedRecords(${descriptorConstants(module, framing)})`;
    case "length-field":
    case "self-delimiting":
      return js`measuredRecords(${measure()})`;
  }
}

/** `measure` gives the code of a function that finds the length of a record from its fields. */
export function framerCode(module: Module, measure: () => Code): Code {
  const { framing, layout } = module.format;
  if (layout.kind === "xml") return js`scanner.framer`;
  if (framing.kind !== "lines")
    return js`between(${framing.skipStart}, ${framing.skipEnd}, ${byteFramer(module, framing, measure)})`;
  if (segmentsOf(module.format)) return js`cells.framer`;
  const { top, bottom, comment } = framing.skip;
  let framer = lineFramer(module, framing);
  if (!framing.endsLast) framer = js`endingBare(${framer})`;
  if (top || bottom || comment)
    framer = js`skippingLines(${data({ top: top || undefined, bottom: bottom || undefined, comment })}, ${framer})`;
  const preferred = ownLineEnd(module.format) ?? (framing.recordEnd && framing.preferredEnd);
  return preferred ? js`preferringEnd(${preferred}, ${framer})` : framer;
}
