import { capitalize, collapseBlanks, removeBlanks, removeLeadingZeros } from "../../../runtime/values/text.js";
import { type FieldContext, patternFault } from "../context.js";
import { checkKeys, checkTable } from "../schema/checked.js";
import { CHARACTER_KEYS, type FieldSpec } from "../schema/field.js";
import { text } from "../schema/values.js";
import { isMapping, placeOf } from "../spec-tree.js";
import { BASIC_LATIN } from "./basic-latin.js";
import { type CheckSpec, fieldCheck } from "./check-digits.js";

export interface TextType {
  kind: "text";
  /** Text in the file, and the value that it stands for. */
  values: [text: string, value: string][] | undefined;
  trim: "none" | "left" | "right" | "both" | "collapse";
  trimChars: string;
  case: "upper" | "lower" | "capitalize" | "keep";
  lineBreak: string | undefined;
  removeBlanks: boolean;
  removeLeadingZeros: boolean;
  /** Local text and the file's. */
  substitutions: [string, string][];
  transliterations: [string, string][];
  minLength: number;
  maxLength: number | undefined;
  pattern: string | undefined;
  characters: { allowed: string; expected: string; severity: "error" | "warning" | "quirk" } | undefined;
  truncate: boolean;
  check: CheckSpec | undefined;
}

export function trimmedSides({ trim, trimChars }: TextType): [leading: string, trailing: string] {
  return [trim === "none" || trim === "right" ? "" : trimChars, trim === "none" || trim === "left" ? "" : trimChars];
}

/** Whether reading leaves the pad of an aligned text in it. */
export function keepsPad(type: TextType, align: "left" | "right", pad: string): boolean {
  const [leading, trailing] = trimmedSides(type);
  return !(align === "left" ? trailing : leading).includes(pad);
}

/** In XML: whether reading takes tabs and line ends off both ends too. */
export function stripsWhiteSpace({ trim, trimChars }: TextType): boolean {
  return /both|collapse/.test(trim) && trimChars === " ";
}

/** False if a regular expression has neither white space nor a class that holds any. */
export function mayMatchBlank(pattern: string): boolean {
  return /[\s.\0-\x1f]|\[\^|\\[^dw\W]/.test(pattern.replaceAll("\\.", ""));
}

/** A text of the spec, filled to a width as its field is. */
export function paddedText(text: string, width: number, align: "left" | "right", pad: string): string {
  return align === "left" ? text.padEnd(width, pad) : text.padStart(width, pad);
}

/** A text of the spec after what is done to text whichever way it goes. */
export function tidiedText(type: TextType, text: string): string {
  let tidy = type.trim === "collapse" ? collapseBlanks(text) : text;
  if (type.removeBlanks) tidy = removeBlanks(tidy);
  if (type.removeLeadingZeros) tidy = removeLeadingZeros(tidy, type.minLength);
  if (type.case === "keep") return tidy;
  return type.case === "capitalize"
    ? capitalize(tidy)
    : type.case === "upper"
      ? tidy.toUpperCase()
      : tidy.toLowerCase();
}

/** The entries of `values`, whether it is a list or a mapping. */
export function listedValues(spec: FieldSpec, { diagnostics }: FieldContext): [string, string][] | undefined {
  if (spec.values === undefined) return undefined;
  const list = text
    .array()
    .safeParse(spec.values)
    .data?.map((value): [string, string] => [value, value]);
  const entries = isMapping(spec.values) ? checkTable(spec.values, diagnostics) : list;
  if (!entries?.length)
    return spec.refuse("values", "BAD_VALUE", "`values` must be a list, or a mapping from text in the file to values");
  return [...new Map(entries)];
}

function substitutionsOf(spec: FieldSpec, { format, diagnostics }: FieldContext): [string, string][] {
  const own = isMapping(spec.substitute) ? spec.substitute : undefined;
  if (!own && spec.substitute !== undefined && typeof spec.substitute !== "boolean") {
    spec.refuse("substitute", "BAD_VALUE", "`substitute` must be true, false or a mapping");
  }
  const pairs = checkTable(own ?? format.substitutions, diagnostics);
  // The two cases of a letter may share their text in the file, which is then read as the first.
  const clashes = ([from, to]: [string, string]): boolean =>
    pairs.some(([other, external]) => external === to && other.toLowerCase() !== from.toLowerCase());
  if (pairs.some((pair) => pair.includes("") || clashes(pair))) {
    const message = "substitutions must be reversible: each text once, and none empty; `transliterations` go one way";
    diagnostics.error(own ? spec.at("substitute") : format.at("substitutions"), "CONFLICT", message);
  }
  return pairs;
}

/** The format's `transliterations`: a mapping, the name of a table, or a list of those of which the later wins. */
function transliterationsOf({ format, diagnostics }: FieldContext): [string, string][] {
  const given = format.transliterations ?? [];
  const pairs = (Array.isArray(given) ? (given as unknown[]) : [given]).flatMap((table, at) => {
    if (isMapping(table)) return checkTable(table, diagnostics);
    if (table === "basic-latin") return Object.entries(BASIC_LATIN);
    const place = Array.isArray(given) ? placeOf(given, at) : format.at("transliterations");
    return (
      diagnostics.error(place, "BAD_VALUE", "`transliterations` must be a mapping, basic-latin, or a list of those") ??
      []
    );
  });
  return [...new Map(pairs)].filter(([from]) => from !== "");
}

function charactersOf(spec: FieldSpec, { diagnostics }: FieldContext): TextType["characters"] {
  if (!spec.characters) return undefined;
  const keys = checkKeys(CHARACTER_KEYS, spec.characters, spec.at("characters"), diagnostics);
  const { allowed, expected = `only the characters ${allowed}`, severity = "error" } = keys;
  if (allowed === undefined) return keys.refuse(undefined, "MISSING_KEY", "`characters` needs `allowed`");
  const fault = patternFault(allowed);
  return fault ? keys.refuse("allowed", "BAD_VALUE", fault) : { allowed, expected, severity };
}

export function buildText(spec: FieldSpec, width: number | undefined, context: FieldContext): TextType {
  const padded =
    typeof spec.width === "number" ||
    (spec.end ?? spec.padTo) !== undefined ||
    (context.layout.kind === "fixed" && (spec.width === "rest" || (spec.until ?? spec.match) === undefined));
  const fault = patternFault(spec.pattern ?? "");
  if (fault) spec.refuse("pattern", "BAD_VALUE", fault);
  const values = spec.identifies?.map((value): [string, string] => [value, value]) ?? listedValues(spec, context);
  const substitutes = spec.substitute !== false && !values && spec.constant === undefined;
  return {
    kind: "text",
    values,
    trim: spec.trim ?? (padded ? (spec.align === "right" ? "left" : "right") : "none"),
    trimChars: spec.trimChars ?? spec.pad ?? " ",
    case: spec.case ?? "keep",
    lineBreak: spec.lineBreak,
    removeBlanks: spec.removeBlanks ?? false,
    removeLeadingZeros: spec.removeLeadingZeros ?? false,
    substitutions: substitutes ? substitutionsOf(spec, context) : [],
    transliterations: substitutes ? transliterationsOf(context) : [],
    minLength: spec.minLength ?? ((spec.required ?? (spec.check !== undefined && spec.default !== "")) ? 1 : 0),
    // An element is not padded, so nothing else holds it to its width.
    maxLength:
      spec.maxLength ?? (context.layout.kind === "xml" && typeof spec.width === "number" ? spec.width : undefined),
    pattern: spec.pattern,
    characters: values || spec.constant !== undefined ? undefined : charactersOf(spec, context),
    truncate: spec.truncate ?? false,
    check: fieldCheck(spec, width ?? spec.maxLength, context),
  };
}
