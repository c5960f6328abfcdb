import { type SegmentSyntax, separatorFault } from "../../../runtime/segments/separators.js";
import type { FormatSpec } from "../schema/format.js";

// A delimited layout has segments if it asks for anything that quoted cells cannot give.

export const SEGMENT_KEYS = [
  "separatorsFrom",
  "release",
  "componentSeparator",
  "repetitionSeparator",
  "wrappedLines",
] as const;

const UNSUITED = [
  "header",
  "textQuote",
  "enclose",
  "continuation",
  "comment",
  "skipTop",
  "skipBottom",
  "emptyLines",
] as const;

const LINE_ENDS = { lf: "\n", crlf: "\r\n", cr: "\r", nel: "", none: "" };

/** What each standard uses until a file says otherwise. */
const USUAL = {
  ISA: { delimiter: "*", terminator: "~", component: ":", release: "" },
  UNA: { delimiter: "+", terminator: "'", component: ":", release: "?" },
  none: { delimiter: ",", terminator: "\n", component: "", release: "" },
};

export function segmentSyntaxOf(spec: FormatSpec, delimiter: string | undefined): SegmentSyntax | undefined {
  const trimmed = spec.trailingCells === "omit";
  for (const key of trimmed ? (["header", "continuation"] as const) : [])
    if (spec[key]) spec.refuse(key, "CONFLICT", `\`${key}\` cannot go with \`trailingCells: omit\``);
  const cause = SEGMENT_KEYS.find((key) => spec[key]);
  if (!cause) return undefined;
  const conflict = (key: keyof FormatSpec & ((typeof UNSUITED)[number] | "quote" | "lastLineEnd" | "lineEnd")): void =>
    spec.refuse(key, "CONFLICT", `this \`${key}\` cannot go with \`${cause}\``);
  for (const key of UNSUITED) if (spec[key]) conflict(key);
  if (spec.quote && spec.quote !== "none") conflict("quote");
  if (spec.lastLineEnd === false) conflict("lastLineEnd");
  if (spec.lineEnd === "nel") conflict("lineEnd");

  const { separatorsFrom, wrappedLines } = spec;
  const declaredBy = separatorsFrom && (separatorsFrom === "isa" ? "ISA" : "UNA");
  const usual = USUAL[declaredBy ?? "none"];
  const [, mark, ownEnd] = /^(.*?)(\r\n?|\n)?$/s.exec(spec.recordEnd ?? usual.terminator)!;
  const separators = {
    delimiter: delimiter ?? usual.delimiter,
    terminator: mark || "\n",
    component: spec.componentSeparator ?? usual.component,
    repetition: spec.repetitionSeparator ?? "",
    release: spec.release ?? usual.release,
    point: ".",
  };
  const fault = separatorFault(separators);
  if (fault) spec.refuse(cause, "BAD_VALUE", `this needs ${fault}`);
  if (wrappedLines && !declaredBy && !mark)
    spec.refuse("wrappedLines", "MISSING_KEY", "wrapped lines need a `recordEnd` that is no line end");
  const lineEnd = spec.lineEnd ? LINE_ENDS[spec.lineEnd] : ownEnd;
  return {
    separators,
    ...(declaredBy && { declaredBy }),
    ...(wrappedLines && { wrapped: true }),
    ...(trimmed && { trimmed }),
    ...(lineEnd && { lineEnd }),
  };
}
