import { orStandIn, type Site } from "../errors.js";
import type { Output } from "../output.js";

export type Rounding = "half-up" | "half-even" | "half-down" | "up" | "down" | "floor" | "ceiling";

/** A number as a caller may spell it: its sign, its whole digits and its places. */
export const GIVEN_DECIMAL = /^([-+]?)(\d+)(?:\.(\d+))?$/;

/** The decimal string of unsigned `digits` that count units of 10 to the power of minus `scale`. */
export function decimalOf(negative: boolean, digits: string, scale: number): string {
  const places = Math.max(scale, 0);
  const all = (digits + "0".repeat(places - scale)).replace(/^0+/, "");
  const sign = negative && all !== "" ? "-" : "";
  const full = all.padStart(places + 1, "0");
  return places === 0 ? sign + full : `${sign}${full.slice(0, -places)}.${full.slice(-places)}`;
}

/** Minor units as a decimal string. */
export function fromUnits(units: bigint | number, scale: number): string {
  return decimalOf(units < 0, String(units < 0 ? -units : units), scale);
}

/** A variable's value as a number of decimal places. */
export function placesFrom(site: Site, places: bigint, field: string): number {
  if (places >= 0n && places <= 38n) return Number(places);
  return site.refuse({ code: "INVALID_VALUE", field, expected: "0 to 38 decimal places", found: String(places) });
}

/** The minor units of a decimal string that has all its places. */
export function toUnits(decimal: string): bigint {
  // Parsing a bigint from a string takes several times as long as making it from a number.
  return decimal.length > 15 ? BigInt(decimal.replace(".", "")) : bigIntOf(unitsOf(decimal));
}

/** As `toUnits`, for up to 15 digits. A caller's value may have more: it gives a large number, and is refused later. */
export function unitsOf(decimal: string): number {
  let units = 0;
  for (let index = 0; index < decimal.length && index < 40; index++) {
    const digit = decimal.charCodeAt(index) - 48;
    if (digit >= 0) units = units * 10 + digit;
  }
  return decimal.charCodeAt(0) === 45 ? 0 - units : units;
}

/** As `unitsOf`, for minor units. The bound keeps a value that is refused later from making a total infinite. */
export function boundedUnits(units: bigint): number {
  return Math.max(Math.min(Number(units), 1e40), -1e40);
}

/** V8 converts a 32-bit integer inline, and calls its runtime for any other number. */
export function bigIntOf(whole: number): bigint {
  return (whole | 0) === whole ? BigInt(whole | 0) : BigInt(whole);
}

/** Not `10n ** places`, which a compiler that targets ES2015 turns into a `Math.pow` that throws. */
export function powerOfTen(places: number): bigint {
  return BigInt("1".padEnd(places + 1, "0"));
}

/** A quotient, rounded to a whole number. */
export function divide(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  const quotient = dividend / divisor;
  const rest = dividend % divisor;
  if (rest === 0n) return quotient;
  const negative = rest < 0n !== divisor < 0n;
  const excess = 2n * (rest < 0n ? -rest : rest) - (divisor < 0n ? -divisor : divisor);
  const away = rounding.startsWith("half")
    ? excess > 0n || (excess === 0n && (rounding === "half-up" || (rounding === "half-even" && quotient % 2n !== 0n)))
    : rounding === "up" || rounding === (negative ? "floor" : "ceiling");
  return away ? quotient + (negative ? -1n : 1n) : quotient;
}

/** Brings whole and fractional digits to a scale. Undefined if that would lose a digit and no rounding is given. */
export function rescale(
  negative: boolean,
  whole: string,
  fraction: string,
  scale: number,
  rounding?: Rounding,
): string | undefined {
  const surplus = fraction.length - scale;
  const digits = whole + fraction;
  if (surplus <= 0) return decimalOf(negative, digits + "0".repeat(-surplus), scale);
  if (!/[1-9]/.test(digits.slice(-surplus))) return decimalOf(negative, digits.slice(0, -surplus), scale);
  return rounding && fromUnits(divide(BigInt((negative ? "-" : "") + digits), powerOfTen(surplus), rounding), scale);
}

/** Whether a text is a positive decimal just as a record holds it. */
function isAsHeld(text: string, scale: number): boolean {
  const point = text.length - scale - 1;
  if (point < 1 || text.charCodeAt(point) !== 46 || (point > 1 && text.charCodeAt(0) === 48)) return false;
  for (let at = 0; at < text.length; at++) if ((text.charCodeAt(at) ^ 48) > 9 && at !== point) return false;
  return true;
}

/**
 * A caller's number as a decimal string with all its places. A JavaScript number is taken at its shortest spelling,
 * so that the result of binary arithmetic, such as 0.1 + 0.2, is refused and not rounded in silence.
 */
export function takeDecimal(
  out: Output,
  value: unknown,
  scale: number | undefined,
  field: string,
  rounding?: Rounding,
): string {
  if (typeof value === "string" && scale! > 0 && isAsHeld(value, scale!)) return value;
  const exact = typeof value === "number" ? Math.abs(value) <= Number.MAX_SAFE_INTEGER : typeof value !== "object";
  const text = String(exact && value).replace(
    /^(-?)(\d)\.?(\d*)e-(\d+)$/,
    (all, sign: string, first: string, rest: string, power: string) =>
      typeof value === "number" ? `${sign}0.${"0".repeat(Number(power) - 1)}${first}${rest}` : all,
  );
  const parts = GIVEN_DECIMAL.exec(text);
  if (!parts)
    return out.fail("INVALID_NUMBER", field, value, scale === 0 ? "a whole number" : "an exact decimal number");
  const [, sign, whole = "", fraction = ""] = parts;
  const decimal = rescale(sign === "-", whole, fraction, scale ?? fraction.length, rounding);
  return decimal ?? out.fail("PRECISION_LOSS", field, value, placesExpected(scale!), "`round` allows rounding");
}

/**
 * A caller's minor units. `"12.00"` at a scale of 2 is refused, though it is whole: it looks like the amount. `"12.0"`
 * is warned of, as it may also be minor units from a program that has only floats.
 */
export function takeMinorUnits(out: Output, value: unknown, scale: number, field: string): bigint {
  const places = typeof value === "string" || typeof value === "number" ? /\.(\d+)$/.exec(`${value}`)?.[1] : undefined;
  if (places === undefined || Number(value) === 0 || (scale === 0 && Number(places) === 0))
    return takeBigInt(out, value, field);
  const hint = `with \`as: units\`, 1${"0".repeat(scale)} stands for an amount of 1`;
  if (Number(places) !== 0 || places.length === scale)
    return orStandIn(out.fail("PRECISION_LOSS", field, value, "a whole number of minor units", hint), 0n);
  out.warnOnce({ code: "IRREGULAR", field, expected: "minor units without a point", found: `${value}`, hint });
  return takeBigInt(out, value, field);
}

export function placesExpected(scale: number): string {
  return scale > 0
    ? `at most ${scale} decimal places`
    : scale === 0
      ? "a whole number"
      : `a multiple of ${10 ** -scale}`;
}

export function takeInteger(out: Output, value: unknown, field: string, rounding?: Rounding): number {
  const integer = Number.isSafeInteger(value) ? (value as number) : Number(takeDecimal(out, value, 0, field, rounding));
  return Number.isSafeInteger(integer) ? integer + 0 : out.fail("OVERFLOW", field, value, "at most 15 digits");
}

export function takeBigInt(out: Output, value: unknown, field: string, rounding?: Rounding): bigint {
  return typeof value === "bigint" ? value : BigInt(takeDecimal(out, value, 0, field, rounding));
}
