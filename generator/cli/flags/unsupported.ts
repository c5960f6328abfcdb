import { usageError } from "../exit.js";
import type { FormatOutline } from "../cache/format-outline.js";

export function refuseUnreadable({ name, layout }: FormatOutline): void {
  if (layout === "xml") throw usageError(`${name} is XML, which is only written; use flatwright write`);
}

export function refuseDocument({ name }: FormatOutline): never {
  throw usageError(`--document needs a spec with a \`structure\` of several record types, and ${name} has none`);
}
