import { FlatFileError, type Place } from "../errors.js";
import type { Framer } from "../framing/framer.js";
import type { FieldSpan, ReadOptions } from "../options.js";
import { type Row, UNCUT } from "../row.js";

// What a tracing build calls, and no other build. It accepts and refuses the same records as an ordinary one.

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
    throw row.input.heldFault;
  } catch (error) {
    const fault = row.input.heldFault ?? error;
    row.input.heldFault = undefined;
    throw fault;
  }
}

/** Whether no fault is held back. After one, rules are not run, as an ordinary build would not have reached them. */
export function isSound(row: Row): boolean {
  return row.input.heldFault === undefined;
}

function hold({ input }: Row, error: unknown): undefined {
  if (!(error instanceof FlatFileError)) throw error;
  input.heldFault ??= error;
  return undefined;
}

/** Runs a step whose fault is held back. Its value is then undefined, in a record that is never handed out. */
export function holdFault<Value>(row: Row, step: () => Value): Value {
  try {
    return step();
  } catch (error) {
    return hold(row, error) as Value;
  }
}

/** The first column of a row that `fit` has refused. One that is short has no fields to show. */
export function misfitStart(row: Row, length: number): number {
  if (row.end - row.start < length) throw row.input.heldFault;
  return row.start;
}

/** Whether the columns of a row are the bytes of one line of the file. */
function isInWindow(row: Row): boolean {
  const { input } = row;
  const isWhole = row.view === input.view && row.frame === input && row.start === input.start && !row.parent;
  return isWhole && input.lines === 1 && !input.spansLines && row.cut === UNCUT && !input.encoding.transcoder;
}

function spanInWindow({ input, start, recordType: record }: Row, from: number, to: number): () => FieldSpan {
  const { line } = input;
  const offset = input.offsetOf(from);
  return () => ({ line, column: from - start + 1, offset, record, width: to - from, end: offset + to - from });
}

function spanInRow(row: Row, from: number, to: number): () => FieldSpan {
  return () => {
    const place = row.place(from);
    const column = place.column + Math.max(from - row.cut, 0);
    return { ...place, column, width: to - from, end: row.place(to).offset };
  };
}

export function traceField<Value>(
  row: Row,
  from: number,
  to: number,
  field: string,
  indexes: readonly number[],
  read: () => Value,
): Value {
  const lasts = isInWindow(row);
  const span = lasts ? spanInWindow(row, from, to) : spanInRow(row, from, to);
  let value: Value | undefined;
  try {
    return (value = read());
  } finally {
    row.input.options.tracer?.field({ field, indexes, value, span, lasts });
  }
}

/** `traceField` inside `holdFault`, with one function less to make for every field. */
export function traceHeld<Value>(
  row: Row,
  from: number,
  to: number,
  field: string,
  indexes: readonly number[],
  read: () => Value,
): Value {
  try {
    return traceField(row, from, to, field, indexes, read);
  } catch (error) {
    return hold(row, error) as Value;
  }
}

export function traceTotal(row: Row, at: number | Place, field: string, stated: unknown, computed: unknown): void {
  const { line, column, offset, record } = typeof at === "number" ? row.place(at) : at;
  row.input.options.tracer?.total({ line, column, offset, record, field, stated, computed });
}

export function traceGroup(options: ReadOptions<never>, key: string, event: "open" | "close"): void {
  options.tracer?.group(key, event);
}
