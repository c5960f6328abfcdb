import type { DateMask } from "../../runtime/values/date.js";
import type { Rounding } from "../../runtime/values/decimal.js";
import type { CheckSpec } from "../model/types/check-digits.js";
import type { Field } from "../model/field.js";
import type { Slot, SuppliedFunction, Table } from "../model/format.js";
import type { BuiltIn } from "./functions.js";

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

/** A checked expression. */
export type Expression = { type: ValueType; operands: Expression[] } & (
  | { op: "literal"; value: string }
  /** A field of the current record, by way of the groups around it. Without a `view`, as it is read back. */
  | { op: "field"; path: Field[]; view?: "given" | "taken" | "filed" }
  /** The value that `read` or `write` changes. */
  | { op: "current"; field: Field }
  /** `awaited` marks a total of records that are still to come; `late`, a value that writing has at the group's end. */
  | { op: "slot"; slot: Slot; awaited?: boolean; late?: boolean }
  | { op: "parameter"; name: string }
  /** A value that is not in the file, such as a column of a database. `Scope.external` gives its code. */
  | { op: "external"; subject: object }
  | { op: "operator"; operator: string }
  | { op: "if" | "coalesce" | "text" | "least" | "greatest" | "absolute" | "size" | "number" | "units" }
  /** One of the elements of a list that are not null. */
  | { op: "pick"; which: "least" | "greatest" | "first" | "final" }
  /** The elements of a list added up; with `unsigned`, each without its sign. */
  | { op: "sum"; unsigned?: boolean }
  /** One operand, or a dividend and a divisor. */
  | { op: "round"; rounding: Rounding }
  | { op: "call"; builtIn: BuiltIn }
  | { op: "supplied"; declared: SuppliedFunction }
  | { op: "lookup"; table: Table }
  /** Arguments that are worked out when the module is generated. */
  | { op: "pattern"; source: string }
  | { op: "mask"; mask: DateMask }
  | { op: "check"; check: CheckSpec }
);

export function valueType(kind: ValueKind, changes: Partial<ValueType> = {}): ValueType {
  return { kind, scale: 0, small: false, nullable: kind === "null", ...changes };
}

export const COUNT: ValueType = valueType("number", { small: true });

/** `value` is spelled as in a record. */
export function literal(kind: ValueKind, value: string): Expression {
  const scale = kind === "number" ? (value.split(".")[1]?.length ?? 0) : 0;
  const small = kind === "number" && scale === 0 && value.length <= 15;
  return { op: "literal", value, operands: [], type: valueType(kind, { scale, small }) };
}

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

/** An expression with all those inside it. */
export function allNodes(expression: Expression): Expression[] {
  return [expression, ...expression.operands.flatMap(allNodes)];
}
