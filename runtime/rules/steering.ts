import type { Output } from "../output.js";

// A document in XML says in which element each record stands, where the order of the records would not.

/** Gives the records of a part. `turn` leads the structure there, once the first of them is sure to be written. */
export function* steered<Value, State>(
  out: Output,
  turn: (out: Output, state: State) => void,
  records: Iterable<Value>,
  group = "",
  repeats = false,
): Generator<Value> {
  const waiting = out.turns.push({ group, turn }) - 1;
  let isEmpty = true;
  for (const record of records) {
    isEmpty = false;
    yield record;
  }
  // The turn is still there if `keepIf` has dropped every record.
  out.turns.splice(waiting);
  if (!isEmpty || !repeats) return;
  out.recordType = undefined;
  const hint = "a group without records is not written";
  out.warnOnce({ code: "MISSING_RECORD", expected: `a record in each of the ${group}`, hint });
}

/** Takes the turns that wait for the record being written. The records that they have made find none. */
export function takeTurns(out: Output, state: unknown): void {
  if (out.turns.length > 0) for (const { turn } of out.turns.splice(0)) turn(out, state as never);
}
