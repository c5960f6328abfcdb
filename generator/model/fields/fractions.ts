import { allFields, type Field } from "../field.js";
import type { Format } from "../format.js";

function hasFraction({ content }: Field): boolean {
  return "masks" in content && content.masks.some(({ items }) => items.some((item) => item[0] === "fraction"));
}

/** Whether values of this type can have fractions of a second in a format, and so spell one time in several ways. */
export function hasFractions({ records, layout }: Format, type: string): boolean {
  if (type !== "time" && type !== "datetime") return false;
  return layout.kind === "xml" || records.some(({ fields }) => allFields(fields).some(hasFraction));
}
