import type { Diagnostics } from "../../diagnostics.js";
import { inputNeed } from "../field.js";
import type { Format } from "../format.js";

/** Warns of each value that writing needs and reading does not give. */
export function warnOfUnreadInputs({ records, layout }: Format, diagnostics: Diagnostics): void {
  for (const field of layout.kind === "xml" ? [] : records.flatMap(({ fields }) => fields)) {
    if (field.stored || field.value || !field.referenced || inputNeed(field) !== "required") continue;
    const message = `"${field.name}" is not in the file, so a record that was read needs it added to be written again`;
    diagnostics.warning(field.place, "CONFLICT", message);
  }
}
