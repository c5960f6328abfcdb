import type { Site } from "../errors.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";

/** A check-digit rule. A stem is a number without its check. */
export interface Check {
  readonly name: string;
  /** How many characters the check takes. */
  readonly size: number;
  /** Undefined if no valid number has this stem. */
  digitsFor(stem: string): string | undefined;
  complete(stem: string): string;
  passes(text: string): boolean;
}

/** Verifies a field's check digits. A blank field has none to verify. */
export function verifyCheck(row: Row, from: number, to: number, text: string, check: Check, field: string): string {
  return text === "" || check.passes(text)
    ? text
    : row.fail("CHECK_DIGIT", from, to, field, `a number that passes the ${check.name} check`);
}

/** Verifies a caller's number, after adding its check if it has the length of a stem. "any" takes all for stems. */
export function completeCheck(
  out: Output,
  text: string,
  check: Check,
  field: string,
  stemLength?: number | "any",
): string {
  if (text === "") return text;
  const whole = stemLength === "any" || stemLength === text.length ? check.complete(text) : text;
  return check.passes(whole)
    ? whole
    : out.fail("CHECK_DIGIT", field, text, `a number that passes the ${check.name} check`);
}

export function checkDigitsOf(site: Site, stem: string, check: Check): string {
  return (
    check.digitsFor(stem) ??
    site.refuse({ code: "CHECK_DIGIT", expected: `digits that can have a ${check.name} check`, found: stem })
  );
}
