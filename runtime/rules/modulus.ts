import { zeroFilled } from "../values/calendar.js";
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
  const { modulus, weights, fromLeft, length = 1, prefix = "", suffix = "" } = rule;
  const size = length + (rule.lengthDigit ? 1 : 0);
  const addsDigits = rule.digitSum === "products";

  /** The remainder of the first `count` characters; -1 unless they are digits. */
  const remainderOf = (text: string, count: number): number => {
    let sum = 0;
    for (let step = 0, turn = 0; step < count; step++) {
      const digit = text.charCodeAt(fromLeft || !weights ? step : count - 1 - step) - 48;
      if (digit >>> 0 > 9) return -1;
      if (!weights) sum = (sum * 10 + digit) % modulus;
      else {
        sum += addsDigits ? digitSum(digit * weights[turn]!) : digit * weights[turn]!;
        if (++turn === weights.length) turn = 0;
      }
    }
    return (rule.digitSum === "total" ? digitSum(sum) : sum) % modulus;
  };

  /** The check of the stem that a text starts with. The stem is not sliced off, as this runs for every record. */
  const checkOf = (text: string, stemLength: number): string | undefined => {
    const whole = stemLength + size;
    if (stemLength < 1 || whole !== (rule.digits ?? whole)) return undefined;
    const lengthDigit = rule.lengthDigit ? String(whole % 10) : "";
    const counted =
      prefix || suffix || lengthDigit ? prefix + text.slice(0, stemLength) + lengthDigit + suffix : undefined;
    const rest = remainderOf(counted ?? text, counted?.length ?? stemLength);
    if (rest < 0) return undefined;
    const result = rule.remainder ? rest : modulus - rest;
    const mapped = rule.map?.[result];
    const check =
      mapped !== undefined
        ? mapped
        : length > 1
          ? zeroFilled(result % modulus, length)
          : "0123456789"[result % modulus];
    return check?.length === length ? lengthDigit + check : undefined;
  };

  return {
    name,
    size,
    digitsFor: (stem) => checkOf(stem, stem.length),
    complete: (stem) => stem + (checkOf(stem, stem.length) ?? "?"),
    passes: (text) => checkOf(text, text.length - size) === text.slice(-size),
  };
}
