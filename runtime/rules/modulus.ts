import type { Check } from "./checks.js";

/** How check characters follow from the digits before them. */
export interface ModulusRule {
  modulus: number;
  /** Repeated as needed. Without them the digits are taken as one number. */
  weights?: readonly number[];
  fromLeft?: boolean;
  digitSum?: "none" | "products" | "total";
  /** Whether the result is the remainder itself, and not what it lacks of the modulus. */
  remainder?: boolean;
  /** What particular results become; null means that no such number exists. */
  map?: Readonly<Record<number, string | null>>;
  /** Check characters; 1 by default. */
  length?: number;
  /** Whether the last digit of the whole number's length stands before the check. */
  lengthDigit?: boolean;
  /** Digits that count but are not part of the number. */
  prefix?: string;
  suffix?: string;
  /** The length of the whole number, if it has one. */
  digits?: number;
}

function digitSum(value: number): number {
  return value < 10 ? value : (value % 10) + digitSum(Math.floor(value / 10));
}

export function modulusCheck(name: string, rule: ModulusRule): Check {
  const { modulus, weights, length = 1, prefix = "", suffix = "" } = rule;
  const size = length + (rule.lengthDigit ? 1 : 0);
  const digitsFor = (stem: string): string | undefined => {
    if (stem === "" || stem.length + size !== (rule.digits ?? stem.length + size)) return undefined;
    const lengthDigit = rule.lengthDigit ? String((stem.length + size) % 10) : "";
    const counted = prefix + stem + lengthDigit + suffix;
    let sum = 0;
    for (let at = 0; at < counted.length; at++) {
      const digit = counted.charCodeAt(at) - 48;
      if (digit >>> 0 > 9) return undefined;
      const product = digit * (weights?.[(rule.fromLeft ? at : counted.length - 1 - at) % weights.length] ?? 1);
      sum = !weights
        ? (sum * 10 + digit) % modulus
        : sum + (rule.digitSum === "products" ? digitSum(product) : product);
    }
    const rest = (rule.digitSum === "total" ? digitSum(sum) : sum) % modulus;
    const result = rule.remainder ? rest : modulus - rest;
    const mapped = rule.map?.[result];
    const check = mapped === undefined ? String(result % modulus).padStart(length, "0") : mapped;
    return check?.length === length ? lengthDigit + check : undefined;
  };
  return {
    name,
    size,
    digitsFor,
    complete: (stem) => stem + (digitsFor(stem) ?? "?"),
    passes: (text) => digitsFor(text.slice(0, -size)) === text.slice(-size),
  };
}
