import type { Site } from "../errors.js";
import { rescale } from "./decimal.js";

// Decimals that a record holds as JavaScript numbers. Such a number stands for its shortest spelling.

/** Whether a number can stand for a decimal string: one of 15 digits, or a safe integer. */
export function fitsNumber(decimal: string): boolean {
  if (decimal.length <= 15) return true;
  return decimal.includes(".")
    ? decimal.replace(/^[-0.]+|\.|0+$/g, "").length <= 15
    : Number.isSafeInteger(Number(decimal));
}

/** A given or computed decimal as a number. It is refused, as it would be on reading, if it has too many digits. */
export function exactNumber(site: Site, decimal: string, field: string): number {
  if (fitsNumber(decimal)) return Number(decimal);
  const hint = "another `as` holds more";
  return site.refuse({ code: "OVERFLOW", field, expected: "at most 15 digits", found: decimal, hint });
}

/** The decimal that a number stands for, with so many places. */
export function decimalOfNumber(value: number, places: number): string {
  const fixed = value.toFixed(places);
  // Past 15 digits, `toFixed` goes on with those of the binary fraction.
  if (fixed.length <= 16) return fixed;
  const [mantissa = "", exponent = ""] = Math.abs(value).toExponential().split("e");
  const digits = mantissa.replace(".", "");
  const point = Number(exponent) + 1;
  const whole = digits.padEnd(point, "0").slice(0, Math.max(point, 0));
  const fraction = point < 0 ? "0".repeat(-point) + digits : digits.slice(point);
  return rescale(value < 0, whole, fraction, places, "half-even")!;
}
