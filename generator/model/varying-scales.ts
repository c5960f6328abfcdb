import { suggestion } from "../suggest.js";
import { allFields, type Field } from "./field.js";
import type { Format, RecordType, Slot } from "./format.js";
import { waitsFor } from "./steps.js";

// Decimals whose places a variable gives, as where they depend on a currency.

/** The variable that a field's `scaleFrom` names. */
export function scaleVariable({ slots }: Format, { spec }: Field): Slot | undefined {
  return slots.find(({ kind, name }) => kind === "variable" && name === spec.scaleFrom);
}

/** Whether a variable can change between the reading of a field and the point at which its record is written. */
function changesAfter(record: RecordType, field: Field, variable: Slot): boolean {
  const later = record.fields.slice(record.fields.indexOf(field)).flatMap(({ set }) => set);
  return waitsFor(record).length > 0 || [...later, ...record.set].some(({ slot }) => slot === variable);
}

export function checkVaryingScales(format: Format): void {
  const known = format.slots.filter(({ kind }) => kind === "variable").map(({ name }) => name);
  for (const record of format.records) {
    for (const outer of record.fields) {
      for (const field of allFields([outer])) {
        const { scaleFrom: name, refuse } = field.spec;
        if (name === undefined) continue;
        const variable = scaleVariable(format, field);
        if (!variable) refuse("scaleFrom", "UNKNOWN_NAME", `no variable "${name}"${suggestion(name, known)}`);
        else if (variable.type.kind !== "number" || variable.type.scale !== 0 || variable.type.nullable)
          refuse("scaleFrom", "TYPE_MISMATCH", `"${name}" must be an integer that is not optional`);
        else if (changesAfter(record, outer, variable))
          refuse("scaleFrom", "CONFLICT", `set "${name}" before this field, in a record that totals no later ones`);
      }
    }
  }
}
