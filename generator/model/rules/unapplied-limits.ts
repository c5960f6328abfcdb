import type { Diagnostics } from "../../diagnostics.js";
import type { Format } from "../format.js";
import { isMapping, type SpecMapping } from "../spec-tree.js";

/** Warns of limits on text that is not in the file: they are applied as text is spelled, which this never is. */
export function warnOfIdleLimits(
  { records }: Format,
  defaults: SpecMapping | undefined,
  diagnostics: Diagnostics,
): void {
  const inherited = defaults?.text;
  for (const { name, spec, content } of records.flatMap((record) => record.fields)) {
    if (spec.inFile !== false || content.kind !== "text" || content.truncate || content.check || spec.wrap) continue;
    const conditions = [
      ["minLength", `length(value) >= ${spec.minLength}`],
      ["maxLength", `length(value) <= ${spec.maxLength}`],
      ["pattern", `matches(value, …)`],
    ] as const;
    for (const [key, condition] of conditions) {
      if (spec[key] === undefined || (isMapping(inherited) && key in inherited)) continue;
      const message = `"${name}" is not in the file, so its \`${key}\` is not applied; say \`assert: ${condition}\``;
      diagnostics.warning(spec.at(key), "CONFLICT", message);
    }
  }
}
