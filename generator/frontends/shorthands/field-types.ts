import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { quoteText } from "../../expression/syntax.js";
import { canonical } from "../../model/types/literals.js";
import type { Checked } from "../../model/schema/checked.js";
import { SCALAR_TYPES } from "../../model/schema/field.js";
import type { SHORTHAND_KEYS } from "../../model/schema/shorthands.js";
import { inUsersWords, isMapping, overlaid, type SpecMapping } from "../../model/spec-tree.js";

/** A field whose shorthands are being put in other words. */
export interface Subject {
  name: string;
  /** Without the shorthands. */
  field: SpecMapping;
  keys: Checked<typeof SHORTHAND_KEYS>;
  inGroup: boolean;
  format: SpecMapping;
  diagnostics: Diagnostics;
}

export function typeOf(field: SpecMapping): string {
  return String(field.type ?? (field.fields ? "group" : "text")).toLowerCase();
}

export function isNumeric(field: SpecMapping): boolean {
  return /^(integer|decimal)$/.test(typeOf(field));
}

/** A field's keys on top of the format's defaults for its type. */
export function withDefaults(field: SpecMapping, format: SpecMapping): SpecMapping {
  const defaults = isMapping(format.defaults) ? format.defaults[typeOf(field)] : undefined;
  return isMapping(defaults) ? overlaid(defaults, field) : field;
}

/** The places of a number; undefined for a decimal that states none. */
export function scaleOf(field: SpecMapping, format: SpecMapping): number | undefined {
  const scale = Number(withDefaults(field, format).scale);
  if (typeOf(field) === "integer") return 0;
  return Number.isInteger(scale) ? Math.min(Math.max(scale, 0), 38) : undefined;
}

/** A value, spelled as in a record, as an expression of a field's type. */
export function literalFor(field: SpecMapping, given: string, place: SourcePlace, diagnostics: Diagnostics): string {
  const type = SCALAR_TYPES.find((each) => each === typeOf(field)) ?? "text";
  const value = canonical(type, type === "integer" ? 0 : undefined, given);
  if (value !== undefined) return isNumeric(field) || type === "boolean" ? value : quoteText(value);
  diagnostics.error(place, "BAD_VALUE", `"${given}" is no value of this ${type} field`);
  return isNumeric(field) ? "0" : "null";
}

/** Text as a field with `case` holds it. */
export function inCase(expression: string, field: SpecMapping, format: SpecMapping): string {
  const name = String(withDefaults(field, format).case).toLowerCase();
  return /^(upper|lower|capitalize)$/.test(name) ? `${name}(${expression})` : expression;
}

/** Reports the keys of a field that cannot go with one of its shorthands, and says whether there are any. */
export function refuseBeside({ field, keys }: Subject, key: keyof typeof SHORTHAND_KEYS, others: string[]): boolean {
  const found = others.filter((other) => field[other] !== undefined);
  for (const other of found)
    keys.refuse(key, "CONFLICT", inUsersWords(field, `\`${key}\` cannot go with \`${other}\``));
  return found.length > 0;
}
