import type { Problem, Site } from "./errors.js";
import { writeOver } from "./layouts/placing.js";
import type { Output } from "./output.js";
import type { Row } from "./row.js";
import { areDigits } from "./values/plain-numbers.js";
import { checkText, readText, type TextRules } from "./values/text.js";

// What only the modules of earlier releases call. The compiler names none of it, and none of it may change.

/** Text whose rules ask for `count` digits, which are tested on the bytes. */
export function readDigits(row: Row, from: number, to: number, count: number, rules: TextRules, field: string): string {
  if (to - from === count && areDigits(row.view, from, to)) return row.text(from, to, field);
  return checkText(row, from, to, readText(row, from, to, field), rules, field);
}

export function mismatch(field: string, rule: string, found: unknown, computed: unknown): Problem {
  return { code: "CONTROL_MISMATCH", field, expected: rule, computed: String(computed), found: String(found ?? "") };
}

/** Runs what waited for the end of a group. */
export function settle(waiting: (() => void)[]): void {
  if (waiting.length === 1) waiting.pop()!();
  else if (waiting.length > 1) for (const run of waiting.splice(0)) run();
}

export function refuseOrder(
  site: Site,
  expected: string,
  code: "RECORD_ORDER" | "MISSING_RECORD" = "RECORD_ORDER",
): never {
  return site.refuse({ code, expected, hint: "it cannot be made from the spec alone" });
}

/** A value that must be one of those that its field lists. */
export function listed<const Value>(site: Site, value: unknown, values: readonly Value[], field: string): Value {
  if (values.includes(value as Value)) return value as Value;
  return site.refuse({ code: "INVALID_VALUE", field, expected: `one of ${values.join(", ")}`, found: String(value) });
}

/** Writes a field over columns that others may have filled. */
export function overlay(
  out: Output,
  at: number,
  width: number,
  field: string,
  isView: boolean,
  write: () => void,
): void {
  writeOver(out, at, width, field, "the fields it overlaps", isView, write);
}
