import type { Field } from "../model/field.js";
import type { Format } from "../model/format.js";
import { overlaidFields } from "../model/views.js";
import { quote } from "./code.js";
import type { Scope } from "./scope.js";
import { storedDigitsOf } from "./types/date.js";
import { conversionOf } from "./types/index.js";

const overlaid = new WeakMap<Format, Set<Field>>();

/** For a value that shares its columns: tells the runtime how to read it, to see whether other bytes say the same. */
export function respelling({ module, format }: Scope, field: Field, at: string, width: number): string[] {
  if (!overlaid.has(format))
    overlaid.set(format, new Set(format.records.flatMap(({ fields }) => overlaidFields(fields))));
  const { content, encoding, separators, constant } = field;
  const stored = storedDigitsOf(module, field);
  const isVaried = stored ?? ("style" in content ? content.storage !== "binary" : content.kind === "boolean");
  const isText = content.kind === "text" && !stored && !field.hidden;
  if (!(isVaried || isText) || encoding || separators || constant !== undefined || !overlaid.get(format)!.has(field))
    return [];
  const read = stored
    ? `digitsRow(row, 0, ${width}, ${stored}, ${quote(field.path)}).chars`
    : conversionOf(module, field).read({ row: "row", from: "0", to: String(width) });
  if (isText) return [`keepText(out, ${at}, ${width}, ${quote(field.path)}, (row) => ${read});`];
  return [`mayRespell(out, ${at}, ${width}, (row) => ${read});`];
}
