import { FlatFileError, type Place } from "../errors.js";
import type { Framer } from "../framing/framer.js";
import type { FieldSpan, ReadOptions } from "../options.js";
import type { Row } from "../row.js";

// What a tracing build calls, and no other build. It accepts and refuses the same records as an ordinary one.

/** The first fault of the record being read. It is held back so that the fields after it are seen too. */
const heldFaults = /* @__PURE__ */ new WeakMap<object, FlatFileError>();

export function traceFramer(framer: Framer): Framer {
  return (input) => {
    input.options.tracer?.begin(input);
    return framer(input);
  };
}

/** Reads a record, and then throws the fault that was held back, in place of any that followed from it. */
export function traceRecord<Value>(row: Row, read: () => Value): Value {
  try {
    const record = read();
    if (isSound(row)) return record;
    throw heldFaults.get(row.input);
  } catch (error) {
    const fault = heldFaults.get(row.input) ?? error;
    heldFaults.delete(row.input);
    throw fault;
  }
}

/** Whether no fault is held back. After one, rules are not run, as an ordinary build would not have reached them. */
export function isSound(row: Row): boolean {
  return !heldFaults.has(row.input);
}

/** Runs a step whose fault is held back. Its value is then undefined, in a record that is never handed out. */
export function holdFault<Value>(row: Row, step: () => Value): Value {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof FlatFileError)) throw error;
    if (isSound(row)) heldFaults.set(row.input, error);
    return undefined as Value;
  }
}

/** The first column of a row that `fit` has refused. One that is short has no fields to show. */
export function misfitStart(row: Row, length: number): number {
  if (row.end - row.start < length) throw heldFaults.get(row.input);
  return row.start;
}

export function traceField<Value>(
  row: Row,
  from: number,
  to: number,
  field: string,
  indexes: readonly number[],
  read: () => Value,
): Value {
  const span = (): FieldSpan => {
    const place = row.place(from);
    const column = place.column + Math.max(from - row.cut, 0);
    return { ...place, column, width: to - from, end: row.place(to).offset };
  };
  let value: Value | undefined;
  try {
    return (value = read());
  } finally {
    row.input.options.tracer?.field({ field, indexes, value, span });
  }
}

export function traceTotal(row: Row, at: number | Place, field: string, stated: unknown, computed: unknown): void {
  row.input.options.tracer?.total({ ...(typeof at === "number" ? row.place(at) : at), field, stated, computed });
}

export function traceGroup(options: ReadOptions<never>, key: string, event: "open" | "close"): void {
  options.tracer?.group(key, event);
}
