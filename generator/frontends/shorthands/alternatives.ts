import { quoteText } from "../../expression/syntax.js";
import { type Checked, checkKeys } from "../../model/schema/checked.js";
import { CASE_KEYS, PART_KEYS } from "../../model/schema/shorthands.js";
import { isMapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { enclosed } from "../expression-text.js";
import { edited, keyword, made, worded } from "../rewriting.js";
import { inCase, literalFor, refuseBeside, type Subject, typeOf, withDefaults } from "./field-types.js";

interface Alternative {
  when: string | undefined;
  value: string;
  keys: Checked<typeof PART_KEYS>;
}

function alternativesOf({ field, diagnostics }: Subject, items: unknown[], shape: typeof CASE_KEYS): Alternative[] {
  return items.map((item, index) => {
    const place = placeOf(items, index);
    const node = isMapping(item) ? item : made({ value: item }, place);
    const keys: Checked<typeof PART_KEYS> = checkKeys(shape as typeof PART_KEYS, node, place, diagnostics);
    const { when, value, constant } = keys;
    if ((node.value === undefined) === (node.constant === undefined))
      keys.refuse(undefined, value === undefined ? "MISSING_KEY" : "CONFLICT", "give either `value` or `constant`");
    return {
      when: when === undefined ? undefined : enclosed(when, keys.at("when"), diagnostics),
      value:
        constant === undefined
          ? enclosed(value ?? "null", keys.at("value"), diagnostics)
          : literalFor(field, constant, keys.at("constant"), diagnostics),
      keys,
    };
  });
}

function joined(parts: Alternative[], joinWith: string): string {
  const call = (separator: string, items: string[]): string =>
    separator === "" ? `concat(${items.join(", ")})` : `join(${quoteText(separator)}, ${items.join(", ")})`;
  let items: string[] = [];
  let separator = "";
  for (const { when, value, keys } of parts) {
    const own = keys.joinWith ?? joinWith;
    if (items.length > 1 && own !== separator) items = [call(separator, items)];
    separator = own;
    const conditions = [...(when ? [when] : []), ...(keys.prefix ? [`not blank(${value})`] : [])];
    const text = keys.prefix ? `concat(${quoteText(keys.prefix)}, ${value})` : value;
    items.push(conditions.length > 0 ? `if(${conditions.join(" and ")}, ${text})` : text);
  }
  return call(separator, items);
}

function firstMatch(cases: Alternative[]): string {
  const open = cases.findIndex(({ when }) => when === undefined);
  if (open >= 0)
    cases[open + 1]?.keys.refuse(undefined, "CONFLICT", "this is never reached: a case before has no `when`");
  return cases.reduceRight(
    (otherwise, { when, value }) => (when ? `if(${when}, ${value}${otherwise && `, ${otherwise}`})` : value),
    "",
  );
}

/** `parts` and `cases` become the field's `equals`, or its `value` if it is not in the file. */
export function lowerAlternatives(subject: Subject): SpecMapping {
  const { field, keys, format } = subject;
  const { parts, cases, joinWith } = keys;
  if (joinWith !== undefined && keys.node.parts === undefined)
    keys.refuse("joinWith", "MISSING_KEY", "`joinWith` needs `parts`");
  if (!parts && !cases) return field;
  const key = parts ? "parts" : "cases";
  const isText = typeOf(field) === "text";
  if (parts && cases) keys.refuse("cases", "CONFLICT", "`cases` cannot go with `parts`");
  if (refuseBeside(subject, key, ["equals", "value", "supply", "constant", "identifies"])) return field;
  if (parts && !isText) return keys.refuse("parts", "CONFLICT", "`parts` make text, so the type must be text") ?? field;

  let expression = parts
    ? joined(alternativesOf(subject, parts, PART_KEYS), joinWith ?? "")
    : firstMatch(alternativesOf(subject, cases!, CASE_KEYS));
  if (isText && !field.values) expression = inCase(expression, field, format);
  const place = worded(keys.at(key), { expression: `the ${key} of ${subject.name}`, ...keys.at(key).wording });
  if (field.inFile === false) return edited(field, { inFile: undefined, value: expression }, place);
  // Reading strips the padding before it compares.
  const { width, end, align, trim } = withDefaults(field, format);
  if (parts && (width ?? end) !== undefined && trim === undefined)
    expression = `${keyword(align) === "right" ? "trimLeft" : "trimRight"}(${expression})`;
  return edited(field, { equals: expression }, place);
}
