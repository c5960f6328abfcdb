import { named } from "../../code/nodes.js";
import { block } from "../../code/template.js";
import type { Statement } from "../../code/tree.js";
import { type Field, typeNameOf } from "../../model/field.js";
import type { RecordType } from "../../model/format.js";
import { OWN_SPAN, SPAN_PARAMETERS } from "../conversions/conversion.js";
import type { Callee, Module } from "../module.js";
import { sharedBody, wordsOfRule } from "../alike-fields.js";
import { Scope } from "../scope.js";
import { emitAssertion } from "../state/checks.js";
import { fieldType } from "../types/fields.js";
import { readValue } from "./value.js";

function bodyOf(module: Module, field: Field, nameless: Field): Statement[] | undefined {
  const scope = new Scope(module, "read");
  const value = readValue(scope, nameless, OWN_SPAN);
  if (field.invalid !== "error" && field.assertions.length > 0) return undefined;
  if (field.assertions.length === 0)
    return value.kind === "conditional" ? block`${scope.statements}; return ${value};` : undefined;
  const local = scope.bind(named("value"), value);
  scope.locals.set(field, local).set(nameless, local);
  for (const assertion of field.assertions)
    emitAssertion(scope, nameless, assertion, { row: OWN_SPAN.row, column: OWN_SPAN.from });
  return block`${scope.statements}; return value;`;
}

/** Whether nothing that could report a fault stands between a field and its rules. */
function isCheckedAtOnce({ steps }: RecordType, field: Field): boolean {
  const reporting = steps.read.filter(({ kind }) => kind !== "tally" && kind !== "assign");
  const at = reporting.findIndex((step) => step.kind === "field" && step.field === field);
  return reporting.slice(at, at + 1 + field.assertions.length).every((step) => "field" in step && step.field === field);
}

/** The function that reads a field and checks its rules, if other fields are read and checked alike. */
export function checkedReader(module: Module, field: Field): Callee | undefined {
  // A column takes its value from the bytes, which a function that returns the value would prevent.
  if (module.options.columns && field.assertions.length === 0) return undefined;
  return module.once(field, "checked reader", () => {
    const body = sharedBody(module, field, "read", (each, nameless, record) =>
      isCheckedAtOnce(record, each) ? bodyOf(module, each, nameless) : undefined,
    );
    const words =
      field.assertions.length > 0 ? wordsOfRule(field) : [`optional ${typeNameOf(field)}`, `optional ${field.name}`];
    return (
      body &&
      module.define(
        words.map((each) => `read ${each}`),
        { parameters: SPAN_PARAMETERS, returns: fieldType(module, field, "read"), body },
      )
    );
  });
}
