import { literal, named } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import type { Field } from "../../model/field.js";
import { overlaidFields } from "../../model/fields/views.js";
import { storedDigitsOf } from "../conversions/date.js";
import { conversionOf } from "../conversions/index.js";
import type { Scope } from "../scope.js";

/** For a value that shares its columns: tells the runtime how to read it, to see whether other bytes say the same. */
export function respelling({ module, format }: Scope, field: Field, at: Code, width: number): Statement[] {
  const overlaid = module.once(
    "fields",
    "overlaid",
    () => new Set(format.records.flatMap(({ fields }) => overlaidFields(fields))),
  );
  const { content, encoding, separators, constant, path } = field;
  const stored = storedDigitsOf(module, field);
  const isVaried = stored ?? ("style" in content ? content.storage !== "binary" : content.kind === "boolean");
  const isText = content.kind === "text" && !stored && !field.hidden;
  if (!(isVaried || isText) || encoding || separators || constant !== undefined || !overlaid.has(field)) return [];
  const read = stored
    ? js`digitsRow(row, 0, ${width}, ${stored}, ${path}).chars`
    : conversionOf(module, field).read({ row: named("row"), from: literal(0), to: literal(width) });
  return isText
    ? block`keepText(out, ${at}, ${width}, ${path}, (row) => ${read});`
    : block`mayRespell(out, ${at}, ${width}, (row) => ${read});`;
}
