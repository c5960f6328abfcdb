import { Diagnostics } from "../../diagnostics.js";
import { quoteName } from "../../expression/syntax.js";
import { type Field, isArray, isOutput, isScalar } from "../field.js";
import type { Format, Group, RecordType } from "../format.js";
import { boundaryOf, keyCarriers, keyedGroups } from "./groupings.js";
import { bindRule } from "../rules/bind-rules.js";
import { groupsHolding } from "./scopes.js";

// Writing starts a new group where a key changes. So reading warns of a group within which one does.

function keyField({ fields }: RecordType, key: string): Field | undefined {
  return fields.find(
    (field) => field.name === key && field.stored && isOutput(field) && isScalar(field.content) && !isArray(field),
  );
}

/** The condition that a record's key is its group's: that of the header, or else of the record before. */
function steadiness(record: RecordType, key: string, group: Group): string {
  const { position, isHeader } = boundaryOf(group)!;
  const [header, other] = isHeader ? position.records : [];
  const [name, within] = [quoteName(key), `per ${quoteName(group.key)}`];
  if (header && !other && keyField(header, key)) return `${name} == ${quoteName(header.name)}.${name}`;
  return `index(${quoteName(record.name)} ${within}) == 1 or ${name} == previous(${name} ${within})`;
}

export function assertSteadyKeys(format: Format): void {
  for (const group of keyedGroups(format).filter(boundaryOf)) {
    const { position } = boundaryOf(group)!;
    const records = keyCarriers(group).filter(
      (record) => !position.records.includes(record) && groupsHolding(format, [record]).includes(group),
    );
    for (const [record, key] of records.flatMap((each) => group.groupBy.map((name) => [each, name] as const))) {
      const field = keyField(record, key);
      if (!field) continue;
      // The rule is not the user's: if its fields cannot be compared, there is none, and no fault in the spec.
      const setting = { format, diagnostics: new Diagnostics(), record, visible: [record.fields] };
      const rule = bindRule(steadiness(record, key, group), group.place, setting, (condition) => condition);
      const message = `the ${key} of its group; writing would start another here`;
      if (rule) field.assertions.push({ ...rule, message, severity: "warning", only: "read" });
    }
  }
}
