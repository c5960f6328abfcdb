import type { Diagnostics } from "../../diagnostics.js";
import { placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { edited } from "../rewriting.js";

// Where a value differs from what the file has in more than spelling, a hidden field holds the file's.

/** A field under its `storedName`, which a header, a token or an element still knows by the name it had. */
export function storedAs(name: string, field: SpecMapping, format: SpecMapping, diagnostics: Diagnostics): SpecMapping {
  const layout = String(format.layout).toLowerCase();
  const key = layout === "xml" ? "element" : layout === "tagged" ? "token" : format.header ? "column" : undefined;
  if (key === undefined || field[key] !== undefined) return field;
  if (key === "column" && /^(\d+|A?[A-Z])$/.test(name))
    diagnostics.error(
      placeOf(field),
      "MISSING_KEY",
      `"${name}" could be a column's name or its place; give \`column\``,
    );
  return edited(field, { [key]: name });
}
