import { substitution } from "../../../runtime/values/text.js";
import type { Diagnostics } from "../../diagnostics.js";
import { entriesOf, isMapping, type SpecMapping } from "../../model/spec-tree.js";
import type { Contents } from "./contents.js";
import { type Meanings, translate } from "./expressions.js";
import type { FormatKeys } from "./keys.js";
import { lookedUp, type Popup } from "./popups.js";
import type { Entry, References } from "./references.js";

/** What the fields of one record are translated with. */
export interface Setting {
  /** With our keys only. */
  format: SpecMapping;
  options: FormatKeys;
  references: References;
  entry: Entry | undefined;
  /** Collects the pop-ups that expressions look values up in. */
  tables: SpecMapping;
  diagnostics: Diagnostics;
}

export function meaningsIn({ format, diagnostics, references, entry }: Setting): Meanings {
  return { format, diagnostics, resolve: (reference, inTotal) => references.resolve(reference, entry, inTotal) };
}

/** A field's condition, whichever key gives it. */
export function conditionOf({ keys, field }: Contents, setting: Setting): string | undefined {
  if (keys.conditionalExpression === undefined) return field.when === undefined ? undefined : String(field.when);
  if (field.when !== undefined)
    keys.refuse("conditionalExpression", "CONFLICT", "`conditionalExpression` cannot go with `when`");
  return translate(keys.conditionalExpression, keys.at("conditionalExpression"), meaningsIn(setting));
}

/** An expression for what a field with a reference prints. */
export function sourceOf(contents: Contents, popup: Popup | undefined, setting: Setting): string {
  const value = translate(contents.reference!, contents.keys.at("contents"), meaningsIn(setting));
  if (!popup) return value;
  setting.tables[popup.name] = popup.table;
  return lookedUp(popup, value, contents);
}

/** A constant as our specs spell it. The model leaves constant text alone, so its formats are applied here. */
export function constantOf(
  { keys, type, formats }: Contents,
  { options, format }: Setting,
  substitutes: boolean,
): string {
  let text = keys.contents!;
  if (type !== "text") return type === "amount" || type === "decimal" ? text.replace(",", ".") : text;
  if (formats.includes("#REMOVEBLANKS")) text = text.replaceAll(" ", "");
  if (formats.includes("#UPPERCASE") || options.capitalLettersOnly) text = text.toUpperCase();
  const pairs = [format.transliterations, format.substitutions]
    .filter(isMapping)
    .flatMap(entriesOf)
    .map(([local, external]) => [local, String(external)] as const);
  return substitutes && pairs.length > 0 ? substitution(pairs)(text) : text;
}

/** The decimal separator of amounts; undefined where they are given in cents. */
export function pointOf({ options, format }: Setting): string | undefined {
  const { decimal = format.layout === "xml" ? "." : "" } = options;
  return /^(none|implied|)$/i.test(decimal) ? undefined : decimal;
}
