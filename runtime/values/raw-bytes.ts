import { permute } from "../encodings/encoding.js";
import type { ErrorCode } from "../errors.js";
import type { Output } from "../output.js";
import { MISFIT, type Row } from "../row.js";

/** Refuses a span that is not text, showing it in hexadecimal. */
export function failBytes(
  row: Row,
  from: number,
  to: number,
  field: string,
  expected: string,
  code: ErrorCode = "INVALID_NUMBER",
): never {
  if (row.probing) throw MISFIT;
  const bytes = row.raw.subarray(from, Math.max(from, Math.min(to, row.cut)));
  const found = Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");
  const hint = to > row.cut ? "the record is cut short" : undefined;
  throw row.error(from, { code: hint ? "RECORD_TOO_SHORT" : code, field, expected, found, hint });
}

/** Puts bytes where they reach the file unchanged, whatever its encoding. */
export function putBytes(out: Output, at: number, bytes: Uint8Array): void {
  const permutation = out.encoding.ebcdic;
  out.codes.set(permutation ? permute(bytes, permutation.toCodes) : bytes, at);
}
