import { FlatFileError } from "../errors.js";
import type { Input } from "../input.js";
import { Row } from "../row.js";
import { doubtDescriptor } from "./descriptor-signs.js";
import { takeColumns } from "./fixed.js";
import type { Frame, Framer } from "./framer.js";

// Framings that never look for line ends: their records may hold any byte.

/** A framer that is told where in the window its records must end. */
export type BoundedFramer = (input: Input, limit: number) => Frame;

/** Frames `length` bytes as a record, after a prefix. */
export function takeBytes(input: Input, prefix: number, length: number, limit: number): Frame {
  const start = input.at + prefix;
  if (length > input.recordLimit) {
    const hint = "check `framing`, or raise `limits.recordBytes`";
    input.refuse({
      code: "LIMIT_EXCEEDED",
      expected: `a record of at most ${input.recordLimit} bytes, not ${length}`,
      hint,
    });
  }
  if (start + length > limit && !input.final) return "more";
  input.start = start;
  input.end = input.next = Math.min(start + length, limit);
  if (start + length <= limit) return "record";
  const hint = `the file ends after ${Math.max(limit - start, 0)}: the record is cut short`;
  return input.refuse({ code: "RECORD_TOO_SHORT", expected: `a record of ${length} bytes`, hint });
}

/** Passes over bytes at the start and the end of the file. */
export function between(skipStart: number, skipEnd: number, framer: BoundedFramer): Framer {
  let ahead = skipStart;
  return (input) => {
    const limit = input.codes.length - skipEnd;
    if (ahead === 0 && input.at < limit) return framer(input, limit);
    const size = ahead || skipEnd;
    if (!input.final && (ahead === 0 || input.pending < ahead)) return "more";
    if (input.pending < size)
      input.refuse({ code: "FRAMING", expected: `${size} bytes around the records`, hint: "the file is too short" });
    input.start = input.at;
    input.end = input.next = input.at + size;
    input.lines = ahead = 0;
    return "outside";
  };
}

export function fixedRecords(length: number): BoundedFramer {
  return (input, limit) => {
    const first = input.codes[(input.start = input.at)];
    input.fixedLength = length;
    const frame = takeColumns(input, length, limit, input.final);
    if (frame === "record" && input.line === 1) doubtDescriptor(input, input.end, input.end - input.start);
    if ((first === 10 || first === 13) && frame === "record" && input.line === 2 && !input.medium.binary) {
      input.warn({
        code: "IRREGULAR",
        expected: "records without line ends",
        hint: "`framing: lines` reads a file that has them",
      });
    }
    return frame;
  };
}

/** Bytes that must follow a measured record: a mark, a tag or a match at its end may go on in the next chunk. */
const LOOKAHEAD = 64;

/** Records whose own fields tell their length. `measure` reads those from a row that holds all that is left. */
export function measuredRecords(measure: (row: Row) => number): BoundedFramer {
  let row: Row | undefined;
  return (input, limit) => {
    input.start = input.at;
    input.end = limit;
    (row ??= new Row(input)).load();
    let length: number;
    try {
      length = measure(row);
    } catch (error) {
      // The window may have ended inside a field.
      if (error instanceof FlatFileError && !input.final && input.pending <= input.recordLimit) return "more";
      throw error;
    }
    if (input.at + length + LOOKAHEAD > limit && length <= input.recordLimit && !input.final) return "more";
    if (length < 1) input.refuse({ code: "FRAMING", expected: "a record length above 0", found: String(length) });
    return takeBytes(input, 0, length, limit);
  };
}
