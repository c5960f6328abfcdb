import { literal, named } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import { allFields, childrenOf, distance, type Field } from "../../model/field.js";
import { isOverlaid } from "../../model/fields/views.js";
import type { Format } from "../../model/format.js";
import { storedDigitsOf } from "../conversions/date.js";
import { conversionOf } from "../conversions/index.js";
import type { Scope } from "../scope.js";

const MOST_NAMED = 3;

/** The fields that share columns with one, or with the nearest group around it that does, in words. */
export function overlappedNames({ records }: Format, field: Field, which: "earlier" | "all"): string {
  const fields = records.flatMap((record) => allFields(record.fields));
  const parentOf = (inner: Field): Field | undefined => fields.find((each) => childrenOf(each).includes(inner));
  for (let own: Field | undefined = field; own; own = parentOf(own)) {
    const { start, end, line } = own;
    const parent = parentOf(own);
    const siblings = parent
      ? childrenOf(parent)
      : (records.find((record) => record.fields.includes(own!))?.fields ?? []);
    const names = siblings
      .slice(0, which === "earlier" ? siblings.indexOf(own) : undefined)
      .filter((other) => other !== own && other.stored && other.line === line && other.content.kind !== "filler")
      .filter((other) => (other.overlap ?? own!.overlap) !== undefined)
      .filter((other) => (distance(start, other.end) ?? 1) > 0 && (distance(other.start, end) ?? 1) > 0)
      .map(({ path }) => path);
    if (names.length > MOST_NAMED) return `${names.slice(0, MOST_NAMED).join(", ")} and others`;
    if (names.length > 0) return names.join(" and ");
  }
  return "the fields it overlaps";
}

/** For a value that shares its columns: tells the runtime how to read it, to see whether other bytes say the same. */
export function respelling({ module, format }: Scope, field: Field, at: Code, width: number): Statement[] {
  const { content, encoding, separators, constant, path } = field;
  const stored = storedDigitsOf(module, field);
  const isVaried = stored ?? ("style" in content ? content.storage !== "binary" : content.kind === "boolean");
  const isText = content.kind === "text" && !stored && !field.hidden;
  if (!(isVaried || isText) || encoding || separators || constant !== undefined || !isOverlaid(format, field))
    return [];
  const read = stored
    ? js`digitsRow(row, 0, ${width}, ${stored}, ${path}).chars`
    : conversionOf(module, field).read({ row: named("row"), from: literal(0), to: literal(width) });
  const hasBlanks = isText || (!stored && field.pad === " " && !("style" in content && content.storage !== "display"));
  return block`
    ${isText ? undefined : js`mayRespell(out, ${at}, ${width}, (row) => ${read})`};
    ${hasBlanks ? js`keepText(out, ${at}, ${width}, ${path}, (row) => ${read}, ${overlappedNames(format, field, "all")})` : undefined};`;
}
