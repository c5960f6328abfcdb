import type { Encoding } from "../encodings/encoding.js";
import { latin1Text } from "../encodings/latin1.js";
import { Row } from "../row.js";

/** A row of its own, from column 0, for the part of a row that starts at `from`. */
export function partOf(row: Row, from: number, raw: Uint8Array, codes: Uint8Array, encoding: Encoding): Row {
  const part = new Row(row.input);
  part.hold(codes, raw);
  return Object.assign(part, {
    chars: latin1Text(codes),
    end: codes.length,
    slice: part.decodeSpan,
    encoding,
    probing: row.probing,
    parent: { row, at: from },
    head: row.head ?? row,
  });
}
