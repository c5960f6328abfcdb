// Exact arithmetic for oracles. It shares nothing with the runtime, and knows no scales.

export type Fraction = readonly [top: bigint, bottom: bigint];

export function fraction(value: string | number | bigint): Fraction {
  const [whole, places = ""] = String(value).split(".");
  return [BigInt(whole + places), 10n ** BigInt(places.length)];
}

export const ZERO = fraction(0);
export const negated = ([a, b]: Fraction): Fraction => [-a, b];
export const plus = ([a, b]: Fraction, [c, d]: Fraction): Fraction => (b === d ? [a + c, b] : [a * d + c * b, b * d]);
export const minus = (x: Fraction, y: Fraction) => plus(x, negated(y));
export const times = ([a, b]: Fraction, [c, d]: Fraction): Fraction => [a * c, b * d];
export const over = ([a, b]: Fraction, [c, d]: Fraction): Fraction => (c < 0n ? [-a * d, -b * c] : [a * d, b * c]);
export const compare = (x: Fraction, y: Fraction) => Math.sign(Number(minus(x, y)[0]));
export const magnitude = (x: Fraction) => (x[0] < 0n ? negated(x) : x);

/** Takes the neighbour below or the one above, by the definition of each mode. */
export function rounded(value: Fraction, places: number, mode: string): Fraction {
  const unit = 10n ** BigInt(places);
  const [top, bottom] = times(value, [unit, 1n]);
  const rest = ((top % bottom) + bottom) % bottom;
  const floor = (top - rest) / bottom;
  const ceiling = rest === 0n ? floor : floor + 1n;
  const [down, up] = top < 0n ? [ceiling, floor] : [floor, ceiling];
  const directed = { floor, ceiling, down, up }[mode];
  const tie = { "half-up": up, "half-down": down, "half-even": floor % 2n === 0n ? floor : ceiling }[mode];
  return [directed ?? (2n * rest === bottom ? tie : 2n * rest < bottom ? floor : ceiling), unit];
}

/** The decimal with so many places, which must hold the value. */
export function spelled([top, bottom]: Fraction, places: number) {
  const scaled = top * 10n ** BigInt(places);
  if (scaled % bottom !== 0n) throw new Error(`${top}/${bottom} has more than ${places} places`);
  const digits = String((top < 0n ? -scaled : scaled) / bottom).padStart(places + 1, "0");
  return (top < 0n ? "-" : "") + (places > 0 ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits);
}
