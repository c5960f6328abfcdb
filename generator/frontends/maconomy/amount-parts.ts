import { quoteName } from "../../expression/syntax.js";
import { placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { edited, type NamedField, only, withItem, without, worded } from "../rewriting.js";
import { type Contents, isAmountPart } from "./contents.js";
import { enclosing, type Setting, sourceOf } from "./setting.js";

// #DOLLARAMOUNT and #CENTAMOUNT.

export function partOf(amount: string, isWhole: boolean): string {
  return isWhole ? `round(${amount}, 0, "down")` : `round(abs(${amount}) % 1 * 100, 0, "down")`;
}

/** One of the two fields of an amount. */
export function amountPart(name: string, field: SpecMapping, contents: Contents, setting: Setting): SpecMapping {
  const { formats, reference, keys } = contents;
  const isWhole = formats.includes("#DOLLARAMOUNT");
  const format = isWhole ? "#DOLLARAMOUNT" : "#CENTAMOUNT";
  const place = worded(keys.at("contents"), { key: format, expression: `${format} of ${reference ?? "the amount"}` });
  const parts = [...(setting.entry?.fields ?? [])].filter(
    ([, each]) => each.reference === reference && isAmountPart(each),
  );
  const [same, others] = [true, false].map((alike) =>
    parts.filter(([, each]) => (each.formats.includes("#DOLLARAMOUNT") === isWhole) === alike),
  );
  const ordinal = same!.findIndex(([other]) => other === name);
  const amount = reference ? sourceOf(contents, undefined, setting) : `amount${ordinal > 0 ? ordinal + 1 : ""}`;
  const part = edited(without(field, ["scale", "as"]), { type: "integer", pad: isWhole ? field.pad : undefined });
  if (others!.length > ordinal) {
    // The first pair of a reference gives the amount. Parentheses tell the further ones apart, which repeat it.
    const depth = reference ? ordinal : 0;
    const named = depth ? "(".repeat(depth) + amount + ")".repeat(depth) : (/^`(.*)`$/.exec(amount)?.[1] ?? amount);
    const keys = isWhole ? { wholeOf: named, enclose: enclosing(setting) } : { centsOf: named };
    return edited(
      without(part, ["optional"]),
      { ...keys, hidden: depth > 0 && !field.hidden ? false : undefined },
      place,
    );
  }
  if (!reference)
    keys.refuse(
      undefined,
      "MISSING_KEY",
      "this part of an amount needs the other part, or `contents` that name the amount",
    );
  const equals = partOf(amount, isWhole);
  return reference ? edited(part, { equals, minLength: isWhole ? field.minLength : 2 }, place) : part;
}

function demandsOn(
  field: SpecMapping,
  amount: string,
  isOptional: boolean,
): [key: string, that: string, message: string][] {
  const { wholeOf, dropSign, when } = field;
  const sign = dropSign ? "" : ` + if(value == 0 and ${amount} < 0, 1, 0)`;
  const length = wholeOf === undefined ? "2" : `length(text(value))${sign}`;
  const [least, most] = [Number(field.minLength), Number(field.maxLength)];
  const demands: [string, string, string][] = [];
  if (least) demands.push(["minLength", `${length} >= ${least}`, `at least ${least} characters`]);
  if (most) demands.push(["maxLength", `${length} <= ${most}`, `at most ${most} characters`]);
  if (when !== undefined && wholeOf !== undefined && !isOptional)
    demands.push(["when", `${amount} != null`, "an amount"]);
  return demands.map(([key, that, message]) => [
    key,
    when === undefined ? that : `not (${String(when)}) or ${that}`,
    message,
  ]);
}

/** A part takes no rules, so they go on a field after it that has the number which the part prints. */
export function withPartRules(name: string, field: SpecMapping, contents: Contents): NamedField[] {
  const source = field.wholeOf ?? field.centsOf;
  if (source === undefined) return [[name, field]];
  const amount = /^[\p{L}\p{N}_ ]+$/u.test(String(source)) ? quoteName(String(source)) : String(source);
  const demands = demandsOn(field, amount, contents.field.optional === true);
  const part = without(field, ["set", "assert", "minLength", "maxLength"]);
  if (demands.length === 0 && (field.set ?? field.assert) === undefined) return [[name, part]];
  const value = partOf(`${field.dropSign ? "abs" : ""}(coalesce(${amount}, 0))`, field.wholeOf !== undefined);
  const rules = demands.reduce(
    (node, [key, that, message]) => withItem(node, "assert", { that, message }, placeOf(field, key)),
    edited(only(field, ["set", "assert"]), { type: "integer", hidden: true, value }, placeOf(field)),
  );
  return [
    [name, part],
    [`${name} rules`, rules],
  ];
}
