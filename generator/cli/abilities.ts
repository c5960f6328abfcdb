import { usageError } from "./exit.js";
import type { FormatFacts } from "./facts.js";

export function refuseUnreadable({ name, layout }: FormatFacts): void {
  if (layout === "xml") throw usageError(`${name} is XML, which is only written; use flatwright write`);
}

export function refuseDocument({ name }: FormatFacts): never {
  throw usageError(`--document needs a spec with a \`structure\` of several record types, and ${name} has none`);
}
