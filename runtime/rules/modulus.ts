import { zeroFilled } from "../values/calendar.js";
import type { Check } from "./checks.js";

/** How check characters follow from the digits before them. */
export interface ModulusRule {
  modulus: number;
  /** Repeated as needed. Without them the digits are taken as one number. Generated code has them in a `Weigh`. */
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

export function digitSum(value: number): number {
  return value >= 10 ? (value % 10) + digitSum(Math.floor(value / 10)) : value;
}

/** One of the first `count` digits of a text: 0 before and after them, and NaN if it is no digit. */
export function digitAt(text: string, count: number, index: number): number {
  if (index < 0 || index >= count) return 0;
  const digit = text.charCodeAt(index) ^ 48;
  return digit > 9 ? NaN : digit;
}

/** Adds up the first `count` digits of a text by their weights. It gives NaN if one is no digit. */
type Weigh = (text: string, count: number) => number;

/** The weights of a rule that comes as data, as it does from expressions in the compiler and from older modules. */
function weighing({ modulus, weights, fromLeft, digitSum: adding }: ModulusRule): Weigh {
  return (text, count) => {
    let sum = 0;
    for (let step = 0; step < count; step++) {
      const digit = digitAt(text, count, fromLeft || !weights ? step : count - 1 - step);
      const product = digit * (weights?.[step % weights.length] ?? 1);
      sum = weights ? sum + (adding === "products" ? digitSum(product) : product) : (sum * 10 + digit) % modulus;
    }
    return sum;
  };
}

export function modulusCheck(name: string, rule: ModulusRule, weigh = weighing(rule)): Check {
  const { modulus, length = 1, prefix = "", suffix = "", lengthDigit = false, digits } = rule;
  const size = length + (lengthDigit ? 1 : 0);
  const addsTotal = rule.digitSum === "total";
  const checkFor = (rest: number): string | undefined => {
    const result = rule.remainder ? rest : modulus - rest;
    const mapped = rule.map?.[result];
    const check = mapped !== undefined ? mapped : zeroFilled(result % modulus, length);
    return check?.length === length ? check : undefined;
  };
  const checks = Array.from({ length: Math.min(modulus, 100) }, (_, rest) => checkFor(rest));

  /** The check of the stem that a text starts with. The stem is not sliced off, as this runs for every record. */
  const checkOf = (text: string, stemLength: number): string | undefined => {
    const whole = stemLength + size;
    if (stemLength < 1 || whole !== (digits ?? whole)) return undefined;
    const last = lengthDigit ? String(whole % 10) : "";
    const counted = prefix || suffix || last ? prefix + text.slice(0, stemLength) + last + suffix : undefined;
    const sum = weigh(counted ?? text, counted?.length ?? stemLength);
    if (Number.isNaN(sum)) return undefined;
    const rest = (addsTotal ? digitSum(sum) : sum) % modulus;
    const check = checks[rest] ?? checkFor(rest);
    return last && check ? last + check : check;
  };

  return {
    name,
    size,
    digitsFor: (stem) => checkOf(stem, stem.length),
    complete: (stem) => stem + (checkOf(stem, stem.length) ?? "?"),
    passes: (text) =>
      checkOf(text, text.length - size) === (size === 1 ? (text[text.length - 1] ?? "") : text.slice(-size)),
  };
}
