import { quoteText } from "../../expression/syntax.js";
import { entriesOf, isMapping, mapping, placeOf, type SpecEntry, type SpecMapping } from "../../model/spec-tree.js";
import { suggestion } from "../../suggest.js";
import { mapValues } from "../rewriting.js";
import { folded } from "../vendor-keys.js";
import { type Contents, isNumber } from "./contents.js";
import type { FormatKeys } from "./keys.js";

/** One field of a pop-up, by the pop-up's values. */
export interface Popup {
  name: string;
  table: SpecMapping;
}

const CODE_TYPE = /^(\w+)\.#?(String ?[1-4]|Amount ?[12]|Real ?[1-3]|Integer ?[12]|Boolean ?[12])$/i;

/** A pop-up's field as `true` and `false`, from the format's Yes and No or the usual words. A blank is an empty box. */
function asBooleans({ name, table }: Popup, { keys }: Contents, { yes, no }: FormatKeys): Popup {
  const truths = mapValues(table, (given, key) => {
    const word = String(given).trim().toLowerCase();
    if (word === yes?.toLowerCase() || word === no?.toLowerCase()) return String(word === yes?.toLowerCase());
    if (!/^(true|yes|y|t|1|false|no|n|f|0|)$/.test(word))
      keys.refuse("codeType", "BAD_VALUE", `${name} of "${key}" is "${String(given)}", which is neither yes nor no`);
    return String(/^[ty1]/.test(word));
  });
  return { name: `${name} as boolean`, table: truths };
}

export function popupOf(contents: Contents, options: FormatKeys): Popup | undefined {
  const { keys } = contents;
  const { popupFields = {} } = options;
  if (keys.codeType === undefined) return undefined;
  const [, type = "", column] = CODE_TYPE.exec(keys.codeType) ?? [];
  if (!column) {
    const columns = "#String1-4, #Amount1-2, #Real1-3, #Integer1-2 or #Boolean1-2";
    return keys.refuse(
      "codeType",
      "BAD_VALUE",
      `a code type is a pop-up and one of ${columns}, as in CurrencyType.#String1`,
    );
  }
  const values = entriesOf(popupFields).find(([name]) => folded(name) === folded(type))?.[1];
  if (!isMapping(values))
    return keys.refuse(
      "codeType",
      "UNKNOWN_NAME",
      `\`popupFields\` has no "${type}"${suggestion(type, Object.keys(popupFields))}`,
    );
  const entries = entriesOf(values).flatMap(([key, columns, places]): SpecEntry[] => {
    const found = entriesOf(isMapping(columns) ? columns : {}).find(([name]) => folded(name) === folded(column));
    return found ? [[key, found[1] ?? "", places]] : [];
  });
  if (entries.length === 0) return keys.refuse("codeType", "UNKNOWN_NAME", `no value of "${type}" has ${column}`);
  const popup = { name: `${type}.#${column}`, table: mapping(entries, placeOf(values)) };
  return contents.type === "boolean" ? asBooleans(popup, contents, options) : popup;
}

/** A pop-up's field with its texts changed. */
export function asPrinted(popup: Popup, printed: (text: string) => string): Popup {
  const changed = entriesOf(popup.table).map(([, text]) => printed(String(text)));
  if (entriesOf(popup.table).every(([, text], at) => String(text) === changed[at])) return popup;
  // Tables are known by name, and fields may print one in different ways.
  const name = `${popup.name} (${changed.join(", ")})`;
  return { name, table: mapValues(popup.table, (text) => printed(String(text))) };
}

/** The `values` of a field that is read back to the pop-up's value; undefined if two values are written alike. */
export function valuesOf({ table }: Popup): SpecMapping | undefined {
  const entries = entriesOf(table).map(([key, text, places]): SpecEntry => [String(text), key, places]);
  return new Set(entries.map(([text]) => text)).size === entries.length ? mapping(entries, placeOf(table)) : undefined;
}

/** An expression for the pop-up's field, as the type of the field that prints it. */
export function lookedUp({ name, table }: Popup, key: string, contents: Contents): string {
  const { type, field } = contents;
  const text = `lookup(${quoteText(name)}, ${key})`;
  if (type === "boolean") return `(${text} == "true")`;
  if (!isNumber(contents)) return text;
  const places = entriesOf(table).map(([, value]) => /[.,](\d*)/.exec(String(value))?.[1]!.length ?? 0);
  const scale = type === "integer" ? 0 : Number(field.scale ?? (type === "amount" ? 2 : Math.max(2, ...places)));
  return `number(replace(${text}, ",", "."), ${scale})`;
}
