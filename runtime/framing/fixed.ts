import type { Input } from "../input.js";
import type { Frame } from "./framer.js";

/** Frames the next `length` columns, which must lie before `limit`. `closed` says that nothing follows the limit. */
export function takeColumns(input: Input, length: number, limit: number, closed: boolean): Frame {
  const { codes, medium, start } = input;
  let end = start;
  let columns = 0;
  if (medium.widthUnit === "bytes" || medium.binary || input.encoding.singleByte) {
    columns = Math.min(length, limit - start);
    end += columns;
  }
  for (; columns < length && end < limit; columns++) {
    let size = 1;
    if (codes[end]! > 127) {
      while (size < 5 && input.encoding.decode(codes.subarray(end, end + size)) === undefined) size++;
      if (size === 5 && end + 4 > limit && !closed) return "more";
      if (size === 4 && medium.widthUnit === "units") columns++;
    }
    // A transcoder gives three codes for each unit that it cannot convert.
    end += size < 5 ? size : input.encoding.transcoder ? 3 : 1;
  }
  if (columns < length && !closed) return "more";
  input.end = input.next = end;
  if (columns >= length) return "record";
  if (/^[\r\n\x1a]+$/.test(input.chars.slice(start, end))) {
    input.tolerate("nothing after the last record");
    return "empty";
  }
  return input.refuse({
    code: "RECORD_TOO_SHORT",
    expected: `a record of ${length} columns`,
    hint: `the last has ${columns}: the record is cut short${input.fixedLength ? ", or `recordLength` must give another length" : ""}`,
  });
}
