import type { NumberType } from "../../model/types/number.js";
import { anyOf, matching, type Schema } from "./schema.js";

// Writing takes any number as a JSON number or as a string of digits, so a schema has both.

/** The most digits before the point. Undefined if there is no bound, or none that holds for every value. */
function wholeDigits(type: NumberType, width: number | undefined, negative: boolean): number | undefined {
  const { storage, style, capacity, editing, varying, minScale } = type;
  const { scale = 0, point, digits = Infinity, sign = "leading", plus = "", minus = "-", currency = "" } = style;
  if (style.wrap || editing || varying) return undefined;
  if (storage !== "display") return capacity === undefined ? undefined : capacity - scale;
  const places = minScale === undefined ? scale : 0;
  const mark = sign === "leading" || sign === "trailing" ? (negative && !style.dropSign ? minus : plus) : "";
  const marks = [...(mark + currency + (places > 0 ? (point ?? "") : ""))].length;
  const most = Math.min((width ?? Infinity) - marks, digits) - places;
  return most === Infinity ? undefined : most;
}

/** `width` is undefined where there is none. Unless it `isSpelled`, the value does not go into the file as it is. */
export function numberSchema(type: NumberType, width: number | undefined, isSpelled: boolean): Schema {
  const { as, style, storage, values, varying } = type;
  if (storage.endsWith("float")) return { type: "number" };
  const inUnits = as === "units";
  const rounds = style.round !== undefined && !inUnits;
  const places = rounds || varying ? undefined : inUnits ? 0 : style.scale;
  const isWhole = places !== undefined && places <= 0;
  const fraction = isWhole ? "(\\.0+)?" : places ? `(\\.\\d{1,${places}}0*)?` : "(\\.\\d+)?";
  if (values && isSpelled && !rounds) {
    const spellings = values.map((value) =>
      value.replace(/^(-?)/, (minus) => (minus ? "-0*" : value === "0" ? "[-+]?0*" : "\\+?0*")),
    );
    return anyOf([{ type: "integer", enum: values.map(Number) }, matching(`(${spellings.join("|")})${fraction}`)]);
  }

  const [above, below] = [false, true].map((negative) => {
    const most = isSpelled ? wholeDigits(type, width, negative) : undefined;
    return most === undefined ? undefined : Math.max(most + (inUnits ? style.scale! : 0), 0);
  });
  const isUnsigned = isSpelled && style.sign === "none" && !style.dropSign && !(rounds && style.scale! < 0);
  const whole = (most: number | undefined): string => (most === undefined ? "\\d+" : most ? `0*\\d{1,${most}}` : "0+");
  // Zero may have a minus, and so may what is rounded to it.
  const pattern = isUnsigned
    ? `(\\+?${whole(above)}${fraction}|-0+(\\.${rounds ? "\\d" : "0"}+)?)`
    : above === below
      ? `[-+]?${whole(above)}${fraction}`
      : `(\\+?${whole(above)}|-${whole(below)})${fraction}`;
  const bound = (most: number | undefined, name: "Minimum" | "Maximum"): Schema => {
    const sign = name === "Minimum" ? -1 : 1;
    if (most === undefined || most > 15) return { [name.toLowerCase()]: sign * Number.MAX_SAFE_INTEGER };
    return isWhole ? { [name.toLowerCase()]: sign * (10 ** most - 1) } : { [`exclusive${name}`]: sign * 10 ** most };
  };
  const least = isUnsigned ? (rounds ? { exclusiveMinimum: -1 } : { minimum: 0 }) : bound(below, "Minimum");
  const number = { type: isWhole ? "integer" : "number", ...least, ...bound(above, "Maximum") };
  return anyOf(as === "number" ? [number, matching(pattern)] : [matching(pattern), number]);
}
