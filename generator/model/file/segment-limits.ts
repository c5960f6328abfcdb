import type { Diagnostics } from "../../diagnostics.js";
import { type Format, type RecordType, type Rule, segmentsOf } from "../format.js";
import { rulesFor } from "../rules/step-order.js";

/** Whether writing has to put a record off until its group ends. A rule that only reading verifies does not make it. */
export function isPutOff(record: RecordType): boolean {
  return rulesFor(record, "write").some((rule: Rule & { only?: unknown }) => rule.waitsFor && rule.only !== "read");
}

/** Refuses what would have segments cut or written with the wrong separators. */
export function checkSegments(format: Format, diagnostics: Diagnostics): void {
  const syntax = segmentsOf(format);
  const { encoding, spec, records } = format;
  if (!syntax) return;
  if (encoding?.family === "multi-byte" && !encoding.builtIn)
    spec.refuse("encoding", "UNSUPPORTED", `a byte within a character of ${encoding.name} could pass for a separator`);
  const declaring: (string | undefined)[] = syntax.declaredBy === "UNA" ? ["UNA", "UNB"] : [syntax.declaredBy];
  for (const record of records.filter(isPutOff)) {
    if (!record.identifiers[0]?.identifies!.some((tag) => declaring.includes(tag))) continue;
    const message = "later segments are written as this one declares, so a rule that totals them needs `only: reading`";
    diagnostics.error(record.place, "CONFLICT", message);
  }
}
