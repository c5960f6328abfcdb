export type ValueKind = "number" | "text" | "boolean" | "date" | "time" | "datetime" | "null";

export interface ValueType {
  kind: ValueKind;
  /** Numbers are integers that count units of 10 to the power of minus `scale`. */
  scale: number;
  /** A whole number of at most 15 digits, which needs no bigint. */
  small: boolean;
  /**
   * Set for a number whose places only the data tells. It is held as a decimal string, and `scale` is 0. One that
   * varies "by unit" is an amount with `scaleFrom`, whose last place is its minor unit.
   */
  varies?: "by unit" | "freely" | undefined;
  nullable: boolean;
  /** The only values that a text or a number can have. */
  values?: readonly string[] | undefined;
  /** An array of such values, from a repeat or a list. */
  list?: boolean;
}

export function valueType(kind: ValueKind, changes: Partial<ValueType> = {}): ValueType {
  return { kind, scale: 0, small: false, nullable: kind === "null", ...changes };
}

export const COUNT: ValueType = valueType("number", { small: true });

export function describeType({ kind, scale, list, varies }: ValueType): string {
  const one =
    kind === "number"
      ? varies
        ? "a decimal"
        : scale
          ? `a number with ${scale} places`
          : "a whole number"
      : /text|null/.test(kind)
        ? kind
        : `a ${kind}`;
  return list ? "a list" : one;
}
