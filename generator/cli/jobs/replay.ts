import { FlatFileError } from "../../../runtime/errors.js";
import type { RangeEnd } from "../../../runtime/index.js";
import type { ParseOptions } from "../cache/generated-module.js";
import type { Findings } from "./messages.js";

const NO_BYTES = new Uint8Array(0);

/** An error again, from the plain copy of one. */
export function revived(fault: FlatFileError, shift = 0): FlatFileError {
  const moved = { ...fault, line: fault.line + shift };
  return Object.assign(new FlatFileError(moved, moved), moved);
}

/** Reports a range's faults as one pass would have, and gives the state of that pass at the range's end. */
export function replay(
  { faults, end }: Findings,
  before: RangeEnd | undefined,
  options: ParseOptions,
): RangeEnd | undefined {
  const { line = 1, warned = [], encoding } = before ?? {};
  const shift = end ? line - (end.line - end.lines) : 0;
  for (const { severity, fault } of faults) {
    if (severity === "error") options.onError?.(revived(fault, shift), NO_BYTES);
    else if (!warned.includes(fault.expected)) options.onWarning?.(revived(fault, shift));
  }
  return (
    end && {
      ...end,
      line: line + end.lines,
      encoding: encoding === "settled" || end.encoding === "settled" ? "settled" : "open",
      warned: [...new Set([...warned, ...end.warned])],
    }
  );
}
