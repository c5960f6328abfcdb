import type { Choices } from "../choices.js";
import { type Fraction, spelled } from "../fractions.js";

// How values stand in files, by the rules of the trade.

export interface NumberForm {
  places: number;
  width?: number;
  point?: string;
  sign?: string;
  pad?: string;
}

export function numberText(value: Fraction, { places, width = 0, point, sign = "leading", pad = "0" }: NumberForm) {
  const isNegative = value[0] < 0n;
  const size = spelled(value, places).replace("-", "");
  const digits = point ? size.replace(".", point) : String(BigInt(size.replace(".", "")));
  if (sign === "trailing-overpunch")
    return (digits.slice(0, -1) + (isNegative ? "}JKLMNOPQR" : "{ABCDEFGHI")[digits.at(-1)]).padStart(width, pad);
  if (!isNegative) return digits.padStart(width, pad);
  return pad === "0" ? `-${digits.padStart(width - 1, "0")}` : `-${digits}`.padStart(width, pad);
}

export function randomAmount(choose: Choices, digits: number, places: number, isSigned = true): Fraction {
  const size = BigInt(choose.oneIn(10) ? 0 : choose.text("0123456789", 1, digits));
  return [isSigned && choose.oneIn(3) ? -size : size, 10n ** BigInt(places)];
}

function luhnDigit(digits: string) {
  const terms = [...digits]
    .reverse()
    .map((digit, at) => (at % 2 ? Number(digit) : [0, 2, 4, 6, 8, 1, 3, 5, 7, 9][digit]));
  return String((10 - (terms.reduce((a, b) => a + b, 0) % 10)) % 10);
}

export const withLuhn = (digits: string) => digits + luhnDigit(digits);

export function randomDay(choose: Choices) {
  return new Date(Date.UTC(1950, 0, choose.between(1, 36_525))).toISOString().slice(0, 10);
}

export function dayText(iso: string, mask: string) {
  const [year, month, day] = iso.split("-");
  return mask.replace("YYYY", year).replace("YY", year.slice(2)).replace("MM", month).replace("DD", day);
}

export const replaced = (text: string, table: Record<string, string>) =>
  [...text].map((each) => table[each] ?? each).join("");

/** The last digits in base 36 of the 64-bit FNV-1a hash. */
export function digestOf(text: string, size: number) {
  const step = (hash: bigint, byte: number) => ((hash ^ BigInt(byte)) * 1099511628211n) % 2n ** 64n;
  const hash = [...Buffer.from(text)].reduce(step, 14695981039346656037n);
  return (hash % 36n ** BigInt(size)).toString(36).toUpperCase().padStart(size, "0");
}
