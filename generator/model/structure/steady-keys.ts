import { Diagnostics } from "../../diagnostics.js";
import { quoteName } from "../../expression/syntax.js";
import { literal } from "../../expression/tree.js";
import { type Field, isArray, isOutput, isScalar } from "../field.js";
import type { Direction, Format, Group, RecordType } from "../format.js";
import { boundaryOf, keyCarriers, keyedGroups, keyFields } from "./groupings.js";
import { bindRule, type Fit } from "../rules/bind-rules.js";
import { isWithin, positionsOf, standsAt } from "./scopes.js";

// Writing starts a new group where a key changes. So reading warns of a group within which one does.

function keyField({ fields }: RecordType, key: string): Field | undefined {
  return fields.find(
    (field) => field.name === key && field.stored && isOutput(field) && isScalar(field.content) && !isArray(field),
  );
}

/** The condition that a record's key is its group's: that of the header, or else of the record before. */
function steadiness(record: RecordType, key: string, group: Group): string {
  const { position, isHeader } = boundaryOf(group) ?? {};
  const [header, other] = isHeader ? position!.records : [];
  const [name, within] = [quoteName(key), `per ${quoteName(group.key)}`];
  if (header && !other && keyField(header, key)) return `${name} == ${quoteName(header.name)}.${name}`;
  return `index(${quoteName(record.name)} ${within}) == 1 or ${name} == previous(${name} ${within})`;
}

function assertSteady(record: RecordType, field: Field, group: Group, format: Format): void {
  const all = positionsOf(format, [record]);
  const places = all.filter((place) => isWithin(place, group));
  const whereInside: Fit = (condition) =>
    places.length === all.length
      ? condition
      : {
          op: "if",
          operands: [standsAt({ scope: group, places }), condition, literal("boolean", "true")],
          type: condition.type,
        };
  // The rule is not the user's: if its fields cannot be compared, there is none, and no fault in the spec.
  const setting = { format, diagnostics: new Diagnostics(), record, visible: [record.fields] };
  const assert = (only: Direction, message: string): void => {
    const rule = bindRule(steadiness(record, field.name, group), group.place, setting, whereInside);
    if (rule)
      field.assertions.push({
        ...rule,
        message: `the ${field.name} of its group; ${message}`,
        severity: "warning",
        only,
      });
  };
  assert("read", "writing would start another here");
  // A record without its key stays in the open group, whatever the spec then puts into the field.
  if (field.fallback !== undefined || field.supply) assert("write", "give it, to say which group is meant");
}

export function assertSteadyKeys(format: Format): void {
  // In XML the element of a group is a boundary too.
  const isKeptByElement = (group: Group): boolean =>
    format.layout.kind === "xml" && group.element.length > 0 && keyFields(group).every(({ stored }) => stored);
  for (const group of keyedGroups(format).filter((each) => boundaryOf(each) ?? isKeptByElement(each))) {
    const { position } = boundaryOf(group) ?? {};
    for (const record of keyCarriers(group).filter((each) => !position?.records.includes(each)))
      for (const field of group.groupBy.flatMap((key) => keyField(record, key) ?? []))
        assertSteady(record, field, group, format);
  }
}
