import type { RangeRules } from "../../../runtime/index.js";
import { data } from "../../code/nodes.js";
import { block, signature, typeOf } from "../../code/template.js";
import { commonLength, frameLength } from "../../model/file/record-lengths.js";
import { whyUnsplittable } from "../../model/file/byte-ranges.js";
import type { Framing } from "../../model/format.js";
import type { Module } from "../module.js";
import { unionType } from "../types/records.js";

function rangeFraming({ kind }: Framing): RangeRules["framing"] {
  if (kind === "lines" || kind === "fixed") return kind;
  return kind === "length-field" || kind === "self-delimiting" ? "measured" : "described";
}

/** Declares `parseRange` if the format's records stand alone, and `findCuts` if only their lengths tell them apart. */
export function declareParseRange(module: Module): void {
  const { format } = module;
  const { framing, layout } = format;
  if (whyUnsplittable(format) !== undefined || module.options.trace) return;
  const kind = rangeFraming(framing);
  const rules = {
    framing: kind,
    length: kind === "lines" ? commonLength(format) : kind === "fixed" ? frameLength(format) : undefined,
    header: (layout.kind === "delimited" && layout.header) || undefined,
    skipEnd: (framing.kind !== "lines" && framing.skipEnd) || undefined,
  };
  module.exportFunction("parseRange", {
    docs: "Reads the records that start in a range of bytes, so that several jobs can share a file.",
    parameters: signature`open: OpenAt, range: ByteRange, options: ParseOptions = {}`,
    returns: typeOf`AsyncGenerator<${unionType(module, "read")}[], RangeEnd>`,
    body: block`return readRange(createParser(options), ${data(rules)}, open, range, options);`,
  });
  if (kind === "lines" || kind === "fixed") return;
  module.exportFunction("findCuts", {
    docs: "Follows the lengths of the records, and yields a place for a range to start at about every `step` bytes.",
    parameters: signature`source: Source, step: number, options: ParseOptions = {}`,
    returns: typeOf`AsyncGenerator<RangeEnd, void>`,
    body: block`return followLengths(createParser(options), ${kind}, source, step, options);`,
  });
}
