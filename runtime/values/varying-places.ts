import type { Site } from "../errors.js";
import type { Row } from "../row.js";
import { divide, fromUnits, placesExpected, powerOfTen, rescale, type Rounding, toUnits } from "./decimal.js";

// Exact arithmetic on decimals whose places only the data tells. They are decimal strings, as in records.

function placesIn(decimal: string): number {
  const point = decimal.indexOf(".");
  return point < 0 ? 0 : decimal.length - point - 1;
}

/** The units of a decimal at a scale that is no smaller than its own. */
function widened(decimal: string, scale: number): bigint {
  const added = scale - placesIn(decimal);
  return added === 0 ? toUnits(decimal) : toUnits(decimal) * powerOfTen(added);
}

/** Applies an operation to the units of two decimals, at the scale of the one with more places. */
export function combineDecimals(
  left: string,
  right: string,
  operation: (left: bigint, right: bigint) => bigint,
): string {
  const scale = Math.max(placesIn(left), placesIn(right));
  return fromUnits(operation(widened(left, scale), widened(right, scale)), scale);
}

export function addDecimals(left: string, right: string): string {
  return combineDecimals(left, right, (a, b) => a + b);
}

export function subtractDecimals(left: string, right: string): string {
  return combineDecimals(left, right, (a, b) => a - b);
}

export function multiplyDecimals(left: string, right: string): string {
  return fromUnits(toUnits(left) * toUnits(right), placesIn(left) + placesIn(right));
}

export function negatedDecimal(decimal: string): string {
  return decimal.startsWith("-") ? decimal.slice(1) : /[1-9]/.test(decimal) ? `-${decimal}` : decimal;
}

export function absoluteDecimal(decimal: string): string {
  return decimal.startsWith("-") ? decimal.slice(1) : decimal;
}

/** Below zero if the first is less, and zero if they are equal. */
export function compareDecimals(left: string, right: string): number {
  const scale = Math.max(placesIn(left), placesIn(right));
  return Number(widened(left, scale) - widened(right, scale));
}

export function leastDecimal(first: string, ...others: string[]): string {
  return others.reduce((a, b) => (compareDecimals(b, a) < 0 ? b : a), first);
}

export function greatestDecimal(first: string, ...others: string[]): string {
  return others.reduce((a, b) => (compareDecimals(b, a) > 0 ? b : a), first);
}

export function sumOfDecimals(amounts: readonly (string | null)[]): string {
  return amounts.reduce<string>((sum, amount) => (amount === null ? sum : addDecimals(sum, amount)), "0");
}

/** A decimal without the zeros at its end, down to so many places. Equal numbers are then equal strings. */
export function withoutEndZeros(decimal: string, least = 0): string {
  const point = decimal.indexOf(".");
  if (point < 0) return decimal;
  let end = decimal.length;
  while (end > point + 1 + least && decimal[end - 1] === "0") end--;
  return decimal.slice(0, end === point + 1 ? point : end);
}

/** A decimal with at least so many places, and no zeros at its end beyond those. */
export function withLeastPlaces(decimal: string, least: number): string {
  const short = withoutEndZeros(decimal, least);
  const lacking = least - placesIn(short);
  return lacking > 0 ? short + (lacking === least ? "." : "") + "0".repeat(lacking) : short;
}

/** A quotient, rounded to units of a scale. */
export function decimalQuotient(site: Site, top: string, bottom: string, scale: number, rounding: Rounding): bigint {
  const common = Math.max(placesIn(top), placesIn(bottom));
  const divisor = widened(bottom, common);
  if (divisor === 0n) return site.refuse({ code: "ARITHMETIC", expected: "a divisor other than zero" });
  return divide(widened(top, common + scale), divisor, rounding);
}

function rescaled(decimal: string, places: number, rounding: Rounding | undefined): string | undefined {
  if (placesIn(decimal) === places) return decimal;
  const [whole = "", fraction = ""] = absoluteDecimal(decimal).split(".");
  return rescale(decimal.startsWith("-"), whole, fraction, places, rounding);
}

/** A computed decimal with exactly so many places. It is refused if that would lose a digit. */
export function withPlaces(site: Site, decimal: string, places: number, field?: string, rounding?: Rounding): string {
  return (
    rescaled(decimal, places, rounding) ??
    site.refuse({ code: "PRECISION_LOSS", field, expected: placesExpected(places), found: decimal })
  );
}

/** As `withPlaces`, for the decimal that a span holds. */
export function readPlaces(
  row: Row,
  from: number,
  to: number,
  decimal: string,
  places: number,
  field: string,
  rounding?: Rounding,
): string {
  return rescaled(decimal, places, rounding) ?? row.fail("PRECISION_LOSS", from, to, field, placesExpected(places));
}
