import { FlatFileError } from "../errors.js";
import { Input } from "../input.js";
import { rowOfColumns } from "../layouts/respelling.js";
import { Output } from "../output.js";
import { Row } from "../row.js";

// Reading takes more texts than writing gives. Where the one that writing gives for a value may not fit, or may be read
// as another value, reading tries that out.

/** The two ways of one field. */
export interface RoundTrip<Value> {
  spell(out: Output, value: Value): string;
  read(row: Row, from: number, to: number): unknown;
  /** For a number: it is sure to come back if its size is below `bound` and none of the `suspects`. */
  bound?: number;
  suspects?: readonly number[];
}

/** For each file that is being read: somewhere to write and to read that nobody else looks at. */
const drafts = /* @__PURE__ */ new WeakMap<Input, [Output, Row]>();

function draftsOf(input: Input): [Output, Row] {
  const quiet = { onWarning() {} };
  const { medium } = input;
  if (!drafts.has(input))
    drafts.set(input, [new Output(medium, { close() {} }, quiet), new Row(new Input(medium, quiet))]);
  return drafts.get(input)!;
}

/** Null and blank text are written alike, and so are decimals that differ only in the zeros at their end. */
function essence(value: unknown): string {
  if (Array.isArray(value)) return JSON.stringify(value.map(essence)).replace(/^\[\]$/, "");
  return String(value ?? "")
    .replace(/^ +$|(?<=^-?\d+\.\d*)0+$/, "")
    .replace(/(?<=^-?\d+)\.$/, "");
}

function obstacle<Value>(
  { input, encoding }: Row,
  value: Value,
  trip: RoundTrip<Value>,
  field: string,
): string | undefined {
  const [out, outer] = draftsOf(input);
  out.encoding = encoding;
  out.checks.length = 0;
  outer.faults = undefined;
  try {
    const codes = out.encode(trip.spell(out, value), field);
    const back = trip.read(rowOfColumns(outer, { codes }, encoding), 0, codes.length);
    return back === value || essence(back) === essence(value) ? undefined : "a value that is written back the same";
  } catch (error) {
    if (error instanceof FlatFileError) return error.expected;
    throw error;
  }
}

/** A value that was read, with a warning if it would not come back once it is written. */
export function triedBack<Value>(row: Row, value: Value, trip: RoundTrip<NonNullable<Value>>, field: string): Value {
  if (value === null || value === undefined) return value;
  const { bound, suspects } = trip;
  const size = bound === undefined ? NaN : Math.abs(Number(value));
  if (size < bound! && !suspects?.includes(size)) return value;
  const expected = obstacle(row, value, trip, field);
  const hint = "it is read, but cannot be written back";
  // A warning that knows the cause may have been given already.
  if (expected && ![...row.input.warned].some((told) => told.endsWith(` in ${field}`)))
    row.input.warn({ code: "IRREGULAR", expected: `${expected} in ${field}`, hint });
  return value;
}
