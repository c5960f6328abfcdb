import { type Alignment, padded } from "../layouts/placing.js";
import type { Output } from "../output.js";
import { meetsRules, type TextRules } from "../values/text.js";
import type { Check } from "./checks.js";

/** How a text is filled, in a field that is read with its padding. */
export interface KeptPadding {
  room: number;
  align: Alignment;
  pad: string;
  /** Whether a blank is null or a default, and so is held to no rule. */
  mayBeBlank?: boolean;
}

/** Warns of a text that reading, which sees it with its padding, will refuse. */
export function heldPadded(
  out: Output,
  text: string,
  { room, align, pad, mayBeBlank }: KeptPadding,
  rules: TextRules | undefined,
  check: Check | undefined,
  field: string,
): string {
  if (text.length >= room) return text;
  const filled = padded(out, text, room, align, pad, field);
  const isSound = (!rules || meetsRules(filled, rules)) && (!check || check.passes(filled));
  if (!isSound && !(mayBeBlank && filled.trim() === "")) {
    const hint = "reading keeps the padding, and then refuses the text; see `trim`";
    out.warnOnce({ code: "INVALID_LENGTH", field, expected: `${room} characters`, found: text, hint });
  }
  return text;
}
