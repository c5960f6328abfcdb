import type { Format } from "../format.js";

/** Why a file of this format can only be read from its start. Undefined if its records stand alone. */
export function whyUnsplittable(format: Format): string | undefined {
  const { framing, layout, records, encoding } = format;
  if (layout.kind === "xml") return "XML can only be read from its first element on";
  if (format.structure) return "its `structure` makes each record depend on those before it";
  if (format.slots.length > 0 || format.controlList.length > 0)
    return "it carries totals, counts or values from record to record";
  if (layout.kind === "delimited" && layout.segments) return "where a segment ends depends on what comes before it";
  if (format.blocking) return "its records are counted into blocks";
  if (format.functions.length > 0) return "its `functions` may remember earlier records";
  if (encoding?.family === "transcoded") return `${encoding.name} can only be decoded from the start`;
  const spansLines =
    framing.kind === "lines" && (framing.recordEnd ?? framing.recordLines ?? framing.continuation) !== undefined;
  if (spansLines || layout.kind === "tagged" || records.some(({ lines }) => lines.length > 1))
    return "a record may take several lines";
  return undefined;
}
