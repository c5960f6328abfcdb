import type { Diagnostics } from "../../diagnostics.js";
import { allFields, type Field, inputNeed } from "../field.js";
import { blankValue, needsText } from "../fields/blanks.js";
import type { Format, Group } from "../format.js";
import { changesOnWriting } from "../rules/value-steps.js";
import { headersOf, keyCarriers, keyedGroups } from "../structure/groupings.js";

// Groups of fields that leave no mark, and headers that take a value from a field which is unlike their own.

export function blankGroup(field: Field): string | undefined {
  const { content, optional, repeat, tag } = field;
  const mayVanish = (optional && tag === undefined) || repeat?.kind === "trimmed" || repeat?.kind === "rest";
  if (content.kind !== "group" || !mayVanish || needsText({ ...field, optional: false, repeat: undefined }))
    return undefined;
  const blank = allFields(content.fields).find((each) => blankValue(each) !== undefined && !each.optional);
  const isMarked = allFields(content.fields).some((each) => (each.constant ?? each.tag) !== undefined);
  return blank && !isMarked
    ? `is read as absent if it is all blank, as it can be where "${blank.name}" is ${blankValue(blank)}`
    : undefined;
}

/** The power of ten that a caller's number counts in. */
function unitOf({ content }: Field): number | undefined {
  return "style" in content ? (content.as === "units" ? content.style.scale : 0) : undefined;
}

function difference(header: Field, own: Field, { groupBy }: Group): string | undefined {
  const isKey = groupBy.includes(header.name);
  if (!isKey && inputNeed(header) !== "required") return undefined;
  const units = [header, own].map(unitOf);
  if (units[0] !== units[1] && !units.includes(undefined)) return "counts in other units; give both the same `as`";
  const isFilled = (field: Field): boolean => "count" in field.content && field.content.count !== undefined;
  const changes = (field: Field): boolean => changesOnWriting(field) || isFilled(field);
  return isKey && changes(header) && !changes(own)
    ? "is not changed on writing as this one is, so reading may find that they differ; give both the same keys"
    : undefined;
}

export function warnOfUnlikeLenders(format: Format, diagnostics: Diagnostics): void {
  for (const group of keyedGroups(format)) {
    const headers = headersOf(group).flatMap(({ records }) => records);
    const lenders = keyCarriers(group).filter((record) => !headers.includes(record));
    for (const field of headers.flatMap(({ fields }) => fields).filter((each) => inputNeed(each) !== "none")) {
      for (const lender of lenders) {
        const own = lender.fields.find(({ name, stored }) => name === field.name && stored);
        const problem = own && inputNeed(own) !== "none" && difference(field, own, group);
        if (problem)
          diagnostics.warning(
            field.place,
            "CONFLICT",
            `"${field.path}" is taken from ${lender.name}.${own.name}, which ${problem}`,
          );
      }
    }
  }
}
