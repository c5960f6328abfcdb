import type { DateMask } from "../../runtime/values/date.js";
import type { Rounding } from "../../runtime/values/decimal.js";
import type { Field } from "../model/field.js";
import type { Slot, SuppliedFunction, Table } from "../model/format.js";
import type { CheckSpec } from "../model/types/check-digits.js";
import type { BuiltIn } from "./functions.js";
import { type ValueKind, type ValueType, valueType } from "./value-types.js";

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

/** `value` is spelled as in a record. */
export function literal(kind: ValueKind, value: string): Expression {
  const scale = kind === "number" ? (value.split(".")[1]?.length ?? 0) : 0;
  const small = kind === "number" && scale === 0 && value.length <= 15;
  return { op: "literal", value, operands: [], type: valueType(kind, { scale, small }) };
}

/** An expression with all those inside it. */
export function allNodes(expression: Expression): Expression[] {
  return [expression, ...expression.operands.flatMap(allNodes)];
}
