import type { Diagnostics } from "../../diagnostics.js";
import { type Content, isScalar, type NamedValue } from "../field.js";
import { valueOf } from "../types/literals.js";
import { checkKeys } from "../schema/checked.js";
import type { FieldSpec } from "../schema/field.js";
import { text } from "../schema/values.js";
import { entriesOf, isMapping, placeOf } from "../spec-tree.js";

const RANGE_KEYS = { from: text, to: text };

/** The entries of `named`. The values of a group or a filler are the text of its columns. */
export function namedValuesOf(spec: FieldSpec, content: Content, diagnostics: Diagnostics): [string, NamedValue[]][] {
  return entriesOf(spec.named ?? {}).map(([name, given]) => {
    const place = placeOf(spec.named!, name);
    const checked = (each: unknown): string | undefined => {
      const { data } = text.safeParse(each);
      const value = data !== undefined && isScalar(content) ? valueOf(content, data) : data;
      return (
        value ?? diagnostics.error(place, "BAD_VALUE", `"${String(data)}" is no value of this ${content.kind} field`)
      );
    };
    const values = [given].flat().flatMap((each): NamedValue[] => {
      if (!isMapping(each)) return [checked(each) ?? ""];
      const { from, to, refuse } = checkKeys(RANGE_KEYS, each, place, diagnostics);
      if (from !== undefined && to !== undefined) return [{ from: checked(from) ?? "", to: checked(to) ?? "" }];
      refuse(undefined, "MISSING_KEY", "a range needs `from` and `to`");
      return [];
    });
    return [name, values];
  });
}
