import { type Fit, hasDigits, isHexadecimal, isPlainNumber, withoutLastZeros } from "./column-fit.js";
import type { TableColumn } from "./plan.js";

const NUMBER = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;

/** Beyond this many characters, a number may be out of a float's range. */
const FLOAT_LENGTH = 300;

/** By the rules of type affinity, which go by parts of the declared type's name. Undefined if all values are kept. */
export function sqliteFit({ kind, scale, bytes }: TableColumn, type: string): Fit | undefined {
  if (bytes && /blob|binary/i.test(type)) return { keeps: isHexadecimal, isBlob: true };
  if (!/int/i.test(type) && /char|clob|text|blob|^$/i.test(type)) return undefined;
  const hasIntegers = /int/i.test(type) || !/real|floa|doub/i.test(type);
  const keepsNumber = (text: string): boolean => {
    const isFloat = hasDigits(15, text) && text.length < FLOAT_LENGTH;
    if (!hasIntegers || text.length <= 15) return isFloat;
    if (!text.includes(".") && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return true;
    // A large float that is whole is stored as the integer that its bits spell, which has other last digits.
    const size = Math.abs(Number(text));
    return isFloat && (size < 2 ** 53 || size > 2 ** 63);
  };
  if (kind === "decimal") return { keeps: keepsNumber, ...(scale === undefined && { spelled: withoutLastZeros }) };
  if (kind !== "text") return undefined;
  // Text that looks like a number becomes one, and loses its zeros at both ends.
  return {
    keeps: (text) =>
      !NUMBER.test(text) || (isPlainNumber(text) && withoutLastZeros(text) === text && keepsNumber(text)),
  };
}
