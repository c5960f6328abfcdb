import { usageError } from "../exit.js";
import type { FormatOutline } from "../cache/format-outline.js";

export function refuseUnreadable({ name, unreadable }: FormatOutline): void {
  if (unreadable) throw usageError(`${name} is only written, as ${unreadable}`);
}

export function refuseDocument({ name }: FormatOutline): never {
  throw usageError(`--document needs a spec with a \`structure\` of several record types, and ${name} has none`);
}
