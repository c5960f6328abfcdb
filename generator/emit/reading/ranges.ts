import { data } from "../../code/nodes.js";
import { block, signature, typeOf } from "../../code/template.js";
import { commonLength, frameLength } from "../../model/file/record-lengths.js";
import { whyUnsplittable } from "../../model/file/splitting.js";
import type { Module } from "../module.js";
import { unionType } from "../types/records.js";

/** Declares `parseRange`, if the format's records stand alone. */
export function declareParseRange(module: Module): void {
  const { format } = module;
  const { framing, layout } = format;
  if (whyUnsplittable(format) !== undefined || module.options.trace) return;
  const rules = {
    framing: framing.kind,
    length: framing.kind === "lines" ? commonLength(format) : frameLength(format),
    header: (layout.kind === "delimited" && layout.header) || undefined,
    skipEnd: (framing.kind !== "lines" && framing.skipEnd) || undefined,
  };
  module.exportFunction("parseRange", {
    docs: "Reads the records that start in a range of bytes, so that several jobs can share a file.",
    parameters: signature`open: OpenAt, range: ByteRange, options: ParseOptions = {}`,
    returns: typeOf`AsyncGenerator<${unionType(module, "read")}[], RangeEnd>`,
    body: block`return readRange(createParser(options), ${data(rules)}, open, range, options);`,
  });
}
