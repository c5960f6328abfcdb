import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { worded } from "../rewriting.js";
import type { Contents } from "./contents.js";
import { type Meanings, translate } from "./expressions.js";
import type { FormatKeys } from "./keys.js";
import { lookedUp, type Popup } from "./popups.js";
import type { Entry, References } from "./references.js";
import { printedText } from "./substitutions.js";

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

/** Where a field's condition stands, with its text as the user wrote it. */
export function conditionPlace({ keys, field }: Contents): SourcePlace {
  const { conditionalExpression: expression } = keys;
  return expression === undefined ? placeOf(field, "when") : worded(keys.at("conditionalExpression"), { expression });
}

/** Where a field's reference stands, with its text as the user wrote it. */
export function contentsPlace({ keys, reference }: Contents): SourcePlace {
  const expression = [keys.codeType && `${keys.codeType} of`, reference].filter(Boolean).join(" ");
  return worded(keys.at("contents"), { key: keys.at("contents").wording?.key ?? "contents", expression });
}

/** An expression for what a field with a reference prints. */
export function sourceOf(contents: Contents, popup: Popup | undefined, setting: Setting): string {
  const value = translate(contents.reference!, contents.keys.at("contents"), meaningsIn(setting));
  if (!popup) return value;
  setting.tables[popup.name] = popup.table;
  return lookedUp(popup, value, contents);
}

/** A constant as our specs spell it. */
export function constantOf({ keys, type, formats }: Contents, setting: Setting, substitutes: boolean): string {
  const text = keys.contents!;
  if (type === "text") return printedText(text, formats, substitutes, setting);
  if (type === "boolean") return text.toLowerCase();
  return type === "amount" || type === "decimal" ? text.replace(",", ".") : text;
}

/** How the format prints true and false, where it says. */
export function truthWords(setting: Setting): { yes: string | undefined; no: string | undefined } {
  const { yes, no, capitalLettersOnly, substituteText = false } = setting.options;
  const printed = (word: string | undefined, usual: string): string | undefined => {
    const text = word ?? (capitalLettersOnly ? usual : undefined);
    return text && printedText(text, [], substituteText, setting);
  };
  return { yes: printed(yes, "true"), no: printed(no, "false") };
}

/** The decimal separator of amounts; undefined where they are given in cents. */
export function pointOf({ options, format }: Setting): string | undefined {
  const { decimal = format.layout === "xml" ? "." : "" } = options;
  return /^(none|implied|)$/i.test(decimal) ? undefined : decimal;
}

/** The `enclose` of a field that is lowered to text but is no Text Field. */
export function enclosing({ options }: Setting): false | undefined {
  return options.textEncloser === undefined ? undefined : false;
}
