import type { Place, Problem, Site } from "../errors.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import { trimmedOf } from "./functions.js";
import { report, reportWritten } from "./structure.js";

// The faults of `assert` and `equals`.

/** What a rule expects, under its severity. A quirk is a warning on reading, and an error on writing. */
export interface Rule {
  error?: string;
  warning?: string;
  quirk?: string;
}

function expectedBy({ error, warning, quirk }: Rule): string {
  return (error ?? warning ?? quirk)!;
}

function failure(rule: Rule, field: string | undefined, value: unknown): Problem {
  const problem: Problem = { code: "RULE_FAILED", ...(field !== undefined && { field }), expected: expectedBy(rule) };
  return value === undefined ? problem : { ...problem, found: String(value) };
}

function difference(rule: Rule, field: string, stated: unknown, computed: unknown): Problem {
  return {
    code: "CONTROL_MISMATCH",
    field,
    expected: expectedBy(rule),
    computed: String(computed),
    found: String(stated ?? ""),
  };
}

export function breach(row: Row, at: number | Place, rule: Rule, field?: string, value?: unknown): void {
  report(row, at, failure(rule, field, value), "error" in rule ? undefined : "warning");
}

/** As `breach`, but it cannot be tolerated, since the record would hold a value that the file does not have. */
export function breachFirmly(row: Row, at: number, rule: Rule, field?: string, value?: unknown): void {
  ((row.head ?? row).faults ??= []).push(row.error(at, failure(rule, field, value)));
}

function reportRule(out: Output, rule: Rule, problem: Problem, needs: string): void {
  const report = (): void => reportWritten(out, problem, "warning" in rule ? "warning" : undefined);
  if (out.trial) out.trial.applyRule(problem.field, needs, report);
  else report();
}

/** `needs` names what else the rule looks at, for `checkRecord`: other fields, parameters or functions. */
export function breachWritten(out: Output, rule: Rule, field?: string, value?: unknown, needs = ""): void {
  reportRule(out, rule, failure(rule, field, value), needs);
}

/** As `breachWritten`, for a rule that looks at other records. */
export function breachAcross(out: Output, rule: Rule, field?: string, value?: unknown): void {
  breachWritten(out, rule, field, value, "*");
}

export function verify(
  row: Row,
  at: number | Place,
  rule: Rule,
  field: string,
  stated: unknown,
  computed: unknown,
): void {
  if (stated !== computed)
    report(row, at, difference(rule, field, stated, computed), "error" in rule ? undefined : "warning");
}

/** As `verify`, for a text that is read without the blanks at its end. */
export function verifyPadded(
  row: Row,
  at: number | Place,
  rule: Rule,
  field: string,
  stated: string,
  computed: string,
): void {
  if (stated !== computed && stated !== trimmedOf(computed, "", " ")) verify(row, at, rule, field, stated, computed);
}

export function verifyWritten(
  out: Output,
  rule: Rule,
  field: string,
  stated: unknown,
  computed: unknown,
  needs = "",
): void {
  if (stated !== computed) reportRule(out, rule, difference(rule, field, stated, computed), needs);
}

export function refuseByRule(site: Site, expected: string): never {
  return site.refuse({ code: "RULE_FAILED", expected });
}

/** Refuses a record whose `when` is false. */
export function refuseUndue(site: Site, condition: string): never {
  return refuseByRule(site, `this record only when ${condition}`);
}

export function refuseUnlisted(site: Site, value: unknown, list: string, field: string): never {
  return site.refuse({ code: "INVALID_VALUE", field, expected: `one of ${list}`, found: String(value) });
}
