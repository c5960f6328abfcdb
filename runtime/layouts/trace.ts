import type { Row } from "../row.js";

/** Reports a field's span in a tracing build. */
export function traceField(row: Row, from: number, to: number, field: string): void {
  let root = row;
  let shift = 0;
  for (; root.parent; root = root.parent.row) shift += root.parent.at;
  shift -= root.start;
  row.input.options.onField?.({ record: root.recordType, field, from: from + shift, to: to + shift });
}
