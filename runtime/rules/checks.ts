import type { Problem, Site } from "../errors.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { isTolerated } from "../warnings.js";
import { reportWritten } from "./structure.js";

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
export function verifyCheck<Value extends string | number | bigint>(
  row: Row,
  from: number,
  to: number,
  value: Value,
  check: Check,
  field: string,
  severity?: "warning",
): Value {
  if (value === "" || check.passes(String(value))) return value;
  const problem = failedCheck(check, field, value);
  const { options } = row.input;
  const isWarning = (severity && !options.strict) || isTolerated(options, problem);
  // A number that the end of the record cuts short is another number.
  if (!isWarning || (to > row.cut && typeof value !== "string"))
    row.fail("CHECK_DIGIT", from, to, field, problem.expected);
  options.onWarning?.(row.error(from, problem));
  return value;
}

function failedCheck({ name }: Check, field: string, value: unknown): Problem {
  return { code: "CHECK_DIGIT", field, expected: `a number that passes the ${name} check`, found: String(value) };
}

/** Verifies a caller's number. */
export function demandCheck<Value extends string | number | bigint>(
  out: Output,
  value: Value,
  check: Check,
  field: string,
  severity?: "warning",
): Value {
  if (value !== "" && !check.passes(String(value))) reportWritten(out, failedCheck(check, field, value), severity);
  return value;
}

/** Adds the check to a caller's number. One that fills all `room` can only have it already, and is verified. */
export function appendCheck(
  out: Output,
  text: string,
  check: Check,
  field: string,
  room = Infinity,
  severity?: "warning",
): string {
  return text.length === room
    ? demandCheck(out, text, check, field, severity)
    : completeCheck(out, text, check, field, "any");
}

/** A check that takes a number as its field pads it, for rules that need all its digits. */
export function zeroPadded(check: Check, digits: number): Check {
  return { ...check, passes: (text) => check.passes(text.padStart(digits, "0")) };
}

/** Verifies a caller's number, after adding its check if it has the length of a stem. "any" takes all for stems. */
export function completeCheck(
  out: Output,
  text: string,
  check: Check,
  field: string,
  stemLength?: number | "any",
  severity?: "warning",
): string {
  if (text === "" || (stemLength !== "any" && stemLength !== text.length))
    return demandCheck(out, text, check, field, severity);
  const whole = check.complete(text);
  return check.passes(whole) ? whole : out.refuse(failedCheck(check, field, text));
}

export function checkDigitsOf(site: Site, stem: string, check: Check): string {
  return (
    check.digitsFor(stem) ??
    site.refuse({ code: "CHECK_DIGIT", expected: `digits that can have a ${check.name} check`, found: stem })
  );
}
