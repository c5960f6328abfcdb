import { GIVEN_DECIMAL, rescale, toUnits } from "./decimal.js";

/**
 * For apps: an amount in minor units at a scale. Throws a `RangeError` for other text, and for an amount with more
 * places.
 */
export function toMinorUnits(amount: string, scale: number): bigint {
  const [, sign, whole, fraction = ""] = GIVEN_DECIMAL.exec(amount) ?? [];
  const isUsable = whole !== undefined && Number.isInteger(scale) && scale >= 0;
  const decimal = isUsable ? rescale(sign === "-", whole, fraction, scale) : undefined;
  if (decimal === undefined) throw new RangeError(`expected an amount with at most ${scale} decimal places`);
  return toUnits(decimal);
}
