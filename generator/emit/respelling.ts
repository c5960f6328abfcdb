import type { Field } from "../model/field.js";
import type { Format } from "../model/format.js";
import { overlaidFields } from "../model/views.js";
import { quote } from "./code.js";
import type { Scope } from "./scope.js";
import { storedDigitsOf } from "./types/date.js";
import { conversionOf } from "./types/index.js";

const overlaid = new WeakMap<Format, Set<Field>>();

/** For a value that has several spellings and shares its columns: tells the runtime how to read one. */
export function respelling({ module, format }: Scope, field: Field, at: string, width: number): string[] {
  if (!overlaid.has(format))
    overlaid.set(format, new Set(format.records.flatMap(({ fields }) => overlaidFields(fields))));
  const { content, encoding, separators, constant } = field;
  const stored = storedDigitsOf(module, field);
  const isVaried = stored ?? ("style" in content ? content.storage !== "binary" : content.kind === "boolean");
  if (!isVaried || encoding || separators || constant !== undefined || !overlaid.get(format)!.has(field)) return [];
  const read = stored
    ? `digitsRow(row, 0, ${width}, ${stored}, ${quote(field.path)}).chars`
    : conversionOf(module, field).read({ row: "row", from: "0", to: String(width) });
  return [`mayRespell(out, ${at}, ${width}, (row) => ${read});`];
}
