import { named } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { allFields, distance, type Field, isNullable } from "../../model/field.js";
import type { RecordType } from "../../model/format.js";
import { obtain } from "../reading/fields.js";
import { Scope } from "../scope.js";
import { fieldType } from "../types/fields.js";
import type { Source } from "./sources.js";

// Reads values from a line that has just been written. model/rules/written-values.ts says which.

function writtenValue(scope: Scope, field: Field): Code {
  const { module } = scope;
  const inner = new Scope(module, "read");
  inner.pin(field.start, undefined);
  const value = obtain({ scope: inner, row: named("row"), cells: undefined, covered: true }, field, []);
  const read = js`(row): ${fieldType(module, field, "read")} => { ${inner.statements}; return ${value}; }`;
  const width = distance(field.start, field.end);
  return js`writtenValue(out, ${scope.at(field.start)}, ${width}, ${field.path}, ${read}, ${isNullable(field) || undefined})`;
}

/** Reads the values of one line. The steps that follow see those in place of the caller's. */
export function readFromLine(scope: Scope, { fields }: RecordType, index: number): Map<Field, Code> {
  const values = new Map<Field, Code>();
  for (const field of fields.filter(({ readFromLine, line }) => readFromLine && line === index)) {
    const { early, later } = field.readFromLine!;
    const given = early && isNullable(field) && !field.hidden && !field.measures ? scope.locals.get(field) : undefined;
    if (!given && !later) continue;
    scope.about(field, () => {
      const value = later
        ? scope.bind(`written ${field.name}`, writtenValue(scope, field))
        : writtenValue(scope, field);
      if (later) values.set(field, value);
      if (given) scope.emit(block`if (${given} === null) doubtLeftOut(out, ${value}, ${field.path});`);
    });
  }
  return values;
}

/** Lets rules see the values that were read, and verifies each `when` that had to wait for the record's length. */
export function adoptValues(scope: Scope, values: Map<Field, Code>, sources: ReadonlyMap<Field, Source>): void {
  for (const [field, value] of values) {
    scope.locals.set(field, value);
    for (const each of allFields([field])) scope.asRead.add(each);
  }
  for (const [{ presentWith, when, path }, { condition }] of sources) {
    if (!presentWith) continue;
    const isDue = scope.condition(when!.expression);
    scope.run(js`confirmPresence(out, ${condition}, ${isDue}, ${path}, ${when!.source})`);
  }
}
