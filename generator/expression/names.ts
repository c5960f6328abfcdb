import type { SuppliedFunction, Table } from "../model/format.js";
import type { CheckSpec } from "../model/types/check-digits.js";
import type { Call } from "./syntax.js";
import type { Expression } from "./tree.js";

/** What the names in an expression mean where it stands. */
export interface Names {
  resolve(path: string[], at: number, asGiven?: boolean): Expression;
  current(at: number): Expression;
  /** A total over records; undefined if the call is about something else. */
  aggregate(call: Call): Expression | undefined;
  checkRule(name: string, at: number): CheckSpec;
  tables: readonly Table[];
  functions: readonly SuppliedFunction[];
}
