import { FlatFileError } from "../errors.js";
import type { Input } from "../input.js";
import { Output } from "../output.js";
import type { Row } from "../row.js";

// Reading takes more spellings than writing gives. Where the one that writing gives may not fit, reading tries it.

type Spelling<Value> = (out: Output, value: Value) => string;

/** For each file that is being read: somewhere to write that is never looked at. */
const drafts = /* @__PURE__ */ new WeakMap<Input, Output>();

/** A value that was read, with a warning if `spell` refuses it. */
export function ifWritable<Value>(row: Row, value: Value, spell: Spelling<Value>, field: string): Value {
  const { input } = row;
  const out = drafts.get(input) ?? new Output(input.medium, { close() {} }, { onWarning() {} });
  drafts.set(input, out);
  out.encoding = row.encoding;
  try {
    spell(out, value);
  } catch (error) {
    if (!(error instanceof FlatFileError)) throw error;
    const hint = "it is read, but cannot be written back";
    input.warn({ code: "IRREGULAR", expected: `${error.expected} in ${field}`, hint });
  }
  out.checks.length = 0;
  return value;
}

/** As `ifWritable`, for a number that is sure to be written if its size is below `bound` and none of the `suspects`. */
export function ifWritableNumber<Value extends string | number | bigint>(
  row: Row,
  value: Value,
  bound: number,
  suspects: readonly number[],
  spell: Spelling<Value>,
  field: string,
): Value {
  const size = Math.abs(Number(value));
  return size < bound && !suspects.includes(size) ? value : ifWritable(row, value, spell, field);
}
