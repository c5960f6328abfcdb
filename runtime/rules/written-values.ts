import { FlatFileError } from "../errors.js";
import { Input } from "../input.js";
import { columnsAt, rowOfColumns } from "../layouts/respelling.js";
import type { Output } from "../output.js";
import { Row } from "../row.js";

// Values that the caller does not give, and that writing works out as reading will.

/** Runs a `value` rule, and warns if it fails. `needs` is for `checkRecord`, as that of an `assert` is. */
export function tryValue(out: Output, field: string, compute: () => unknown, needs = ""): void {
  const { trial } = out;
  if (trial) {
    return trial.applyRule(undefined, needs, () => {
      out.trial = undefined;
      const warning = failureOf(out, field, compute);
      out.trial = trial;
      if (warning) out.options.onWarning?.(warning);
    });
  }
  const warning = failureOf(out, field, compute);
  if (warning) out.options.onWarning?.(warning);
}

function failureOf(out: Output, field: string, compute: () => unknown): FlatFileError | undefined {
  try {
    compute();
    return undefined;
  } catch (error) {
    if (!(error instanceof FlatFileError)) throw error;
    const { code, expected, found, computed } = error;
    const hint = "the record is written, but reading refuses it, as this `value` fails";
    // A program that only writes need not give a parameter that only reading uses.
    return code === "PARAMETER" ? undefined : out.error({ code, field, expected, found, computed, hint });
  }
}

const drafts = /* @__PURE__ */ new WeakMap<Output, Row>();

/** Reads a field from the record that has just been written. If that fails, a field that can be null is, with a warning. */
export function writtenValue<Value>(
  out: Output,
  at: number,
  width: number,
  field: string,
  read: (row: Row) => Value,
  isNullable = false,
): Value {
  const { medium, encoding } = out;
  if (!drafts.has(out)) drafts.set(out, new Row(new Input({ ...medium, encoding }, { onWarning() {} })));
  const outer = drafts.get(out)!;
  outer.faults = undefined;
  const row = rowOfColumns(outer, columnsAt(out, at, width), encoding);
  try {
    return read(row);
  } catch (error) {
    if (!(error instanceof FlatFileError)) throw error;
    const { expected, found } = error;
    const hint = "the fields that overlap it fill its columns, and reading refuses that";
    const problem = { code: "OVERLAP_CONFLICT", field, expected, found, hint } as const;
    if (!isNullable) return out.refuse(problem);
    out.options.onWarning?.(out.error(problem));
    return null as Value;
  }
}

/** Warns of a field that was left out, if others fill its columns. Rules have taken it for null by then. */
export function doubtLeftOut(out: Output, written: unknown, field: string): void {
  if (written === null) return;
  const hint = "the fields that overlap it give it one on reading, and a rule needs that before they are written";
  out.warnOnce({ code: "MISSING_VALUE", field, expected: "a value", hint });
}

/** Holds a field whose `when` goes by the length of its record to that condition, once the length is known. */
export function confirmPresence(out: Output, isThere: boolean, isDue: boolean, field: string, when: string): void {
  if (isThere === isDue) return;
  if (isDue) out.refuse({ code: "MISSING_VALUE", field, expected: `a value, as ${when}` });
  else out.refuse({ code: "RULE_FAILED", field, expected: `no value, unless ${when}` });
}
