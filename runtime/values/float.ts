import { orStandIn } from "../errors.js";
import { viewOf } from "../encodings/latin1.js";
import type { Output } from "../output.js";
import type { Row } from "../row.js";
import type { ByteOrder } from "./binary.js";
import { failBytes, putBytes } from "./raw-bytes.js";

/** IEEE 754, or the hexadecimal floating point of IBM mainframes. */
export type FloatForm = "ieee" | "ibm";

const scratch = /* @__PURE__ */ new Uint8Array(8);
const view = /* @__PURE__ */ viewOf(scratch);

/** The float that `scratch` holds. */
function storedValue(form: FloatForm, size: number): number {
  if (form === "ieee") return size === 4 ? view.getFloat32(0) : view.getFloat64(0);
  const fraction = (view.getUint32(0) & 0xffffff) / 2 ** 24 + view.getUint32(4) / 2 ** 56;
  return (scratch[0]! > 127 ? -fraction : fraction) * 2 ** (4 * ((scratch[0]! & 127) - 64));
}

/** Warns if a short float differs from a value even when it is rounded to the digits of that. */
function doubtDigits(out: Output, value: number, stored: number, field: string): void {
  if (stored === value) return;
  const digits = value.toExponential().replace(/e.*|\D/g, "").length;
  if (Number(stored.toPrecision(digits)) === value) return;
  const expected = "a number whose digits a float of 4 bytes holds";
  out.warnOnce({ code: "PRECISION_LOSS", field, expected, found: String(value), computed: String(stored) });
}

export function readFloat(
  row: Row,
  from: number,
  to: number,
  form: FloatForm,
  order: ByteOrder,
  field: string,
): number {
  const size = to - from;
  scratch.fill(0).set(row.raw.subarray(from, to));
  if (order === "little") scratch.subarray(0, size).reverse();
  const value = storedValue(form, size);
  return Number.isFinite(value) && to <= row.cut ? value + 0 : failBytes(row, from, to, field, "a finite number");
}

export function takeFloat(out: Output, value: unknown, field: string): number {
  return Number.isFinite(value)
    ? (value as number)
    : orStandIn(out.fail("INVALID_NUMBER", field, value, "a finite number"), 0);
}

export function writeFloat(
  out: Output,
  at: number,
  width: number,
  value: number,
  form: FloatForm,
  order: ByteOrder,
  field: string,
): void {
  scratch.fill(0);
  let fits = true;
  if (form === "ibm") fits = !value || setHexadecimal(value, width);
  else if (width === 8) view.setFloat64(0, value);
  else {
    view.setFloat32(0, value);
    fits = Number.isFinite(view.getFloat32(0));
  }
  if (!fits) out.fail("OVERFLOW", field, value, `a number in the range of a float of ${width} bytes`);
  if (width === 4) doubtDigits(out, value, storedValue(form, width), field);
  const bytes = scratch.subarray(0, width);
  putBytes(out, at, order === "little" ? bytes.reverse() : bytes);
}

function setHexadecimal(value: number, width: number): boolean {
  const bits = 8 * (width - 1);
  let fraction = Math.abs(value);
  let exponent = 64;
  for (; fraction < 1 / 16; exponent--) fraction *= 16;
  for (; Math.round(fraction * 2 ** bits) >= 2 ** bits; exponent++) fraction /= 16;
  view.setBigUint64(0, BigInt(Math.round(fraction * 2 ** bits)) << BigInt(56 - bits));
  scratch[0] = exponent + (value < 0 ? 128 : 0);
  return exponent >= 0 && exponent < 128;
}
