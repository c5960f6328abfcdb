import type { Row } from "../row.js";
import type { Rounding } from "./decimal.js";

export type Sign = "leading" | "trailing" | "leading-overpunch" | "trailing-overpunch" | "parentheses" | "none";

/** How a number is spelled. The readers' fast paths cover the plain cases, and consult this only for the rest. */
export interface NumberStyle {
  /** Decimal places. Without it, a number keeps the places that it has. */
  scale?: number;
  /** The decimal separator. Without it, the scale is implied. */
  point?: string;
  /** A further decimal separator, which is only read. */
  otherPoint?: string;
  /** Whether the separator is written after a whole number too, as in `12,`. */
  barePoint?: boolean;
  thousands?: string;
  currency?: string;
  currencyAfter?: boolean;
  /** "leading" by default. */
  sign?: Sign;
  /** What is written for a number that is not negative, and for one that is. */
  plus?: string;
  minus?: string;
  /** Overpunches a negative digit as `p` to `y`, and leaves a positive one as it is. */
  asciiPunch?: boolean;
  dropSign?: boolean;
  /** "0" by default. */
  pad?: string;
  left?: boolean;
  /** The most digits, and the fewest that are written. */
  digits?: number;
  minDigits?: number;
  /** Keeps the low digits of a number that does not fit. */
  wrap?: boolean;
  round?: Rounding;
  /** Turns the other spellings that people use into `-1234.56`. Undefined leaves the text to the rules above. */
  respell?(row: Row, from: number, to: number, style: NumberStyle, field: string): string | undefined;
  /** Whether the spec gave the separators, so that `1,234` is not in doubt. */
  stated?: boolean;
}
