import type { Diagnostics } from "../../diagnostics.js";
import { allFields, inputNeed } from "../field.js";
import type { Format } from "../format.js";

/** Warns of each value that writing needs and reading does not give, and of a point that reading refuses. */
export function warnOfOneWayFields({ records, unreadable }: Format, diagnostics: Diagnostics): void {
  const fields = unreadable ? [] : records.flatMap((record) => record.fields);
  for (const field of fields) {
    if (field.stored || field.value || !field.referenced || inputNeed(field) !== "required") continue;
    const message = `"${field.name}" is not in the file, so a record that was read needs it added to be written again`;
    diagnostics.warning(field.place, "CONFLICT", message);
  }
  const pointed = allFields(fields).find(
    ({ content, stored }) => stored && "style" in content && content.writePoint && content.style.scale! > 0,
  );
  if (!pointed) return;
  const message = `"${pointed.name}" is written with a point and read without, so a written file cannot be read back`;
  diagnostics.warning(pointed.place, "CONFLICT", `${message}; \`writePoint: false\` writes none`);
}
