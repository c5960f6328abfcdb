import { fromUnits } from "../../runtime/values/decimal.js";
import type { ValueType } from "../expression/tree.js";
import type { Scope } from "./scope.js";

// Values of expressions as code. Numbers are bigints of minor units, plain numbers where their type is `small`, and
// decimal strings where it `varies`.

export type NumberForm = Pick<ValueType, "small" | "scale" | "varies">;

export interface Operand {
  code: string;
  /** Conditions without which the value is null, and `code` may not be run. */
  guards: string[];
  /** Whether `code` itself may give null. */
  open: boolean;
}

export function operand(code: string, open = false): Operand {
  return { code, guards: [], open };
}

/** A variable or a property, which TypeScript narrows by a test. */
export function reference(code: string, nullable: boolean): Operand {
  return { code, guards: nullable ? [`${code} !== null`] : [], open: false };
}

export function mayBeNull({ guards, open }: Operand): boolean {
  return open || guards.length > 0;
}

/** One expression that gives the value, or `otherwise` in place of null. */
export function closed(value: Operand, otherwise = "null"): string {
  const { code, guards, open } = value;
  const isReference = guards.length === 1 && guards[0] === `${code} !== null`;
  const inner =
    (open || isReference) && otherwise !== "null"
      ? code === "null"
        ? otherwise
        : `(${code.replace(/ \?\? null\)$/, ")")} ?? ${otherwise})`
      : code;
  return guards.length === 0 || isReference ? inner : `(${guards.join(" && ")} ? ${inner} : ${otherwise})`;
}

/** Builds on values that must all be there; the result is null if one is not. */
export function given(
  scope: Scope,
  values: readonly Operand[],
  build: (...codes: string[]) => Operand | string,
): Operand {
  const at = values.findIndex(({ open }) => open);
  if (values.some(({ code }) => code === "null")) return operand("null", true);
  if (at >= 0) {
    const name = scope.names.fresh("given");
    return operand(
      `ifPresent(${closed(values[at]!)}, (${name}) => ${closed(given(scope, values.with(at, operand(name)), build))})`,
      true,
    );
  }
  const built = build(...values.map(({ code }) => code));
  const result = typeof built === "string" ? operand(built) : built;
  return { ...result, guards: [...new Set([...values, result].flatMap(({ guards }) => guards))] };
}

/** A boolean as a condition: null is false. */
export function condition({ code, guards, open }: Operand): string {
  return `(${[...guards, open ? `${code} === true` : code].join(" && ")})`;
}

/** A number of one type as a bigint at a scale that is no smaller. */
export function scaled(code: string, { small, scale }: ValueType, to: number): string {
  const factor = 10n ** BigInt(to - scale);
  if (/^\(?-?\d+n?\)?$/.test(code)) return `(${BigInt(code.replace(/[()n]/g, "")) * factor}n)`;
  const units = small ? `BigInt(${code})` : code;
  return factor === 1n ? units : `(${units} * ${factor}n)`;
}

function decimalString(code: string, { scale }: ValueType): string {
  const digits = /^\(?(-?\d+)n?\)?$/.exec(code)?.[1];
  return digits ? `"${fromUnits(BigInt(digits), scale)}"` : `fromUnits(${code}, ${scale})`;
}

/** A value of one type in the form of another of its kind. */
export function converted(scope: Scope, value: Operand, from: ValueType, to: NumberForm): Operand {
  if (from.kind !== "number" || (from.varies && to.varies)) return value;
  if (to.varies) return given(scope, [value], (code) => decimalString(code, from));
  if (from.varies) {
    const units = given(scope, [value], (code) => `toUnits(withPlaces(${scope.site}, ${code}, ${to.scale}))`);
    return converted(scope, units, { ...from, scale: to.scale, varies: undefined }, to);
  }
  if (from.small === to.small && from.scale === to.scale) return value;
  return given(scope, [value], (code) =>
    to.small ? `safeNumber(${scope.site}, ${code})` : scaled(code, from, to.scale),
  );
}

/** The TypeScript type of a value in expressions. */
export function operandType({ kind, small, nullable, varies }: ValueType): string {
  const type = kind === "number" && !varies ? (small ? "number" : "bigint") : kind === "boolean" ? kind : "string";
  return nullable ? `${type} | null` : type;
}

/** The type and the code of a value as the caller sees it: exact numbers are decimal strings. */
export function outwardType(type: ValueType): string {
  return operandType(type).replace("bigint", "string");
}

export function outward(scope: Scope, value: Operand, type: ValueType): Operand {
  return type.kind === "number" && !type.small && !type.varies
    ? given(scope, [value], (code) => `fromUnits(${code}, ${type.scale})`)
    : value;
}

/** Checks a caller's value of a declared type, and gives it as expressions hold it. */
export function inward(value: string, { kind, small, scale, varies }: ValueType, name: string): string {
  if (varies) return `takeDecimal(out, ${value}, undefined, ${name})`;
  if (kind === "number")
    return small ? `takeInteger(out, ${value}, ${name})` : `toUnits(takeDecimal(out, ${value}, ${scale}, ${name}))`;
  if (kind === "text" || kind === "boolean")
    return `${kind === "text" ? "takeText" : "takeBoolean"}(out, ${value}, ${name})`;
  return `takeDate(out, ${value}, "${kind}", ${name})`;
}
