import { type Encoding, fileBytes, permute } from "../encodings/encoding.js";
import { type Alignment, refuseLineEnds } from "../layouts/placing.js";
import { partOf } from "../layouts/row-parts.js";
import type { Output } from "../output.js";
import { Row } from "../row.js";
import { putBytes } from "./raw-bytes.js";

/** A span of bytes as a row of its own, from column 0, in another encoding than the file's. */
export function recoded(row: Row, from: number, to: number, encoding: Encoding): Row {
  const raw = row.raw.subarray(from, to);
  const size = Math.max(Math.min(to, row.cut) - from, 0);
  const { ebcdic, transcoder } = encoding;
  const codes = ebcdic
    ? permute(raw, ebcdic.toCodes)
    : (transcoder?.start()(raw.subarray(0, size), true) ?? raw.slice());
  if (!transcoder) codes.fill(32, size);
  const part = partOf(row, from, raw, codes, encoding);
  if (to > row.cut) part.cut = transcoder ? codes.length : size;
  return part;
}

/** Writes the text that `format` gives into columns of bytes, in another encoding than the file's. */
export function writeRecoded(
  out: Output,
  at: number,
  width: number,
  encoding: Encoding,
  align: Alignment,
  pad: string,
  field: string,
  format: () => string,
): void {
  const { encoding: outer } = out;
  const encode = (text: string): Uint8Array => fileBytes(encoding, out.encode(text, field));
  out.encoding = encoding;
  let bytes: Uint8Array;
  try {
    const text = format();
    refuseLineEnds(out, text, field);
    const spare = (width - encode(text).length) / encode(pad).length;
    if (spare < 0 || !Number.isInteger(spare)) return out.fail("OVERFLOW", field, text, `at most ${width} bytes`);
    bytes = encode(align === "left" ? text + pad.repeat(spare) : pad.repeat(spare) + text);
  } finally {
    out.encoding = outer;
  }
  putBytes(out, at, bytes);
}
