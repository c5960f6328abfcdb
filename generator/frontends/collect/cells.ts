import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { columnIndex } from "../../model/fields/offsets.js";
import { entriesOf, isMapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { edited, reworded } from "../rewriting.js";
import { isNumeric, scaleOf, typeOf, withDefaults } from "../shorthands/field-types.js";
import type { Codes } from "./codes.js";
import type { FieldKeys, FormatKeys } from "./keys.js";

// Where an entry of a map stands in the file, and how it is spelled there.

export interface Setting {
  /** With our keys only. */
  format: SpecMapping;
  options: FormatKeys;
  codes: Codes;
  /** Whether the spec is for a database too. */
  loads: boolean;
  diagnostics: Diagnostics;
}

export function isDelimited({ layout, delimiter, header }: SpecMapping): boolean {
  return layout === undefined ? (delimiter ?? header) !== undefined : layout === "delimited";
}

/** The type that an entry states, or that its options imply. */
export function impliedType({ type, trailingOverpunch, multiplyBy, format }: SpecMapping): unknown {
  if (type !== undefined || trailingOverpunch || multiplyBy !== undefined) return type ?? "decimal";
  if (format === undefined) return undefined;
  const mask = String([format].flat()[0]);
  return !/hh?\W?mm/i.test(mask) ? "date" : /[DY]/i.test(mask) ? "datetime" : "time";
}

/** The places that an entry's `multiplyBy` adds to its number: 2 for 0.01, and none for 100. */
export function placesAdded({ multiplyBy }: SpecMapping): number {
  return /\.(\d*[1-9])/.exec(String(multiplyBy))?.[1]!.length ?? 0;
}

/** The places of a number in the record. */
export function placesOf(cell: SpecMapping, format: SpecMapping): number {
  return (scaleOf(cell, format) ?? 0) + placesAdded(cell);
}

/** A default that starts with x is spelled in hexadecimal, as in `x58x72`. */
export function unhexed(text: string, place: SourcePlace, diagnostics: Diagnostics): string {
  if (/^(x[\da-f]{2})+$/i.test(text))
    return text.replace(/x(..)/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  if (/^x./i.test(text))
    diagnostics.warning(
      place,
      "BAD_VALUE",
      `"${text}" is taken as it stands; Collect! reads a default that starts with x as hexadecimal`,
    );
  return text;
}

function columnOf(text: string, place: SourcePlace, diagnostics: Diagnostics): number | undefined {
  const index = columnIndex(/^@\s*(\w+)\s*(#.*)?$/s.exec(text)?.[1]?.toUpperCase() ?? "");
  return index === undefined
    ? diagnostics.error(place, "BAD_VALUE", "a column is @ and its letters, or its number from 1")
    : index + 1;
}

function located(field: SpecMapping, keys: FieldKeys, { format, diagnostics }: Setting): SpecMapping {
  const { offset, note, linesAfterIdentifier } = keys;
  const isColumn = note?.startsWith("@") && isDelimited(format);
  let cell = String(field.column).startsWith("@")
    ? edited(field, { column: columnOf(String(field.column), placeOf(field, "column"), diagnostics) })
    : field;
  const say = (key: "offset" | "note" | "linesAfterIdentifier", core: string, value: unknown): void => {
    if (cell[core] !== undefined) keys.refuse(key, "CONFLICT", `\`${key}\` says \`${core}\` a second time`);
    else cell = edited(cell, { [core]: value }, keys.at(key));
  };
  // The form shows an offset of 0 in a CSV map too.
  if (offset && isDelimited(format))
    keys.refuse("offset", "CONFLICT", "a CSV field is found by a `note` such as @A, not by `offset`");
  else if (offset !== undefined && !isDelimited(format)) say("offset", "start", offset + 1);
  if (!isColumn && /^@(\d+|[a-z]{1,2})\s*(#|$)/i.test(note ?? ""))
    keys.refuse("note", "CONFLICT", "a `note` names a column in a CSV map, which says `layout: delimited`");
  if (isColumn) say("note", "column", columnOf(note!, keys.at("note"), diagnostics));
  if (linesAfterIdentifier !== undefined) say("linesAfterIdentifier", "line", linesAfterIdentifier + 1);
  return edited(cell, {
    description: cell.description ?? ((isColumn ? /#\s*(.*)/s.exec(note!)?.[1] : note) || undefined),
  });
}

function numberKeys(field: SpecMapping, keys: FieldKeys, { format, options }: Setting): SpecMapping {
  const { scale, point, sign } = withDefaults(field, format);
  const isPunched = String(sign).endsWith("overpunch");
  const needsScale = typeOf(field) === "decimal" && scale === undefined;
  const zeroFill = options.rightJustifyZeroFill;
  const blankFill = zeroFill === false && field.align === undefined && field.pad === undefined && !isPunched;
  return {
    ...(needsScale && { scale: 2 }),
    ...(field.multiplyBy !== undefined && { multiplyFirst: field.multiplyFirst ?? true }),
    ...(needsScale && !isPunched && point === undefined && !isDelimited(format) && !keys.scanFor && { point: "." }),
    ...(blankFill && !isDelimited(format) && { align: "left" }),
    ...(isDelimited(format) && !zeroFill && { width: undefined }),
  };
}

/** A date format gives the order of the parts; any separators and either length of year are read. */
function dateKeys(field: SpecMapping, { format, options }: Setting): SpecMapping {
  const own = withDefaults(field, format);
  const given = own.format ?? options.dateFormat ?? (Number(field.width) < 8 ? "MMDDYY" : "MM/DD/YY");
  const masks = [given].flat().map((mask) => String(mask).replace(/(?<!d)ddd(?!d)/, "DDD"));
  return { format: masks.length > 1 ? masks : masks[0], lenient: own.lenient ?? true };
}

function accumulatorOf(keys: FieldKeys, { options }: Setting): unknown {
  const found = entriesOf(options.accumulators ?? {}).find(([number, name]) =>
    [number, name].includes(keys.accumulator),
  );
  return found?.[1] ?? keys.refuse("accumulator", "UNKNOWN_NAME", `\`accumulators\` has no ${keys.accumulator}`);
}

export function checkAccumulators({ accumulators }: FormatKeys, diagnostics: Diagnostics): void {
  for (const [number] of entriesOf(isMapping(accumulators) ? accumulators : {}).filter(
    ([key]) => !/^(1?[1-9]|[12]0)$/.test(key),
  ))
    diagnostics.error(placeOf(accumulators!, number, "key"), "BAD_VALUE", "accumulators are numbered from 1 to 20");
}

const CASE_OPTIONS = ["convertToUpperCase", "convertToLowerCase", "capitalize"] as const;

/** An entry as a field of ours, without what it does to its data. */
export function cellOf(given: SpecMapping, keys: FieldKeys, setting: Setting): SpecMapping {
  const { format, diagnostics } = setting;
  let field = located(edited(given, { type: impliedType({ ...given, ...keys.node }) }), keys, setting);
  if (keys.trailingOverpunch && (!isNumeric(field) || field.sign !== undefined))
    keys.refuse("trailingOverpunch", "CONFLICT", "an overpunch needs a number, and no other `sign`");
  else if (keys.trailingOverpunch) field = edited(field, { sign: "trailing-overpunch" }, keys.at("trailingOverpunch"));
  if (isNumeric(field)) field = edited(field, numberKeys(field, keys, setting));
  else if (isDelimited(format)) field = edited(field, { width: undefined });
  if (typeOf(field) === "date") {
    const expression = String([field.format ?? setting.options.dateFormat].flat()[0]);
    field = edited(field, dateKeys(field, setting));
    if (expression.includes("ddd")) field = reworded(field, "format", { expression });
  }

  const cases = Object.entries({
    upper: keys.convertToUpperCase,
    lower: keys.convertToLowerCase,
    capitalize: keys.capitalize,
    keep: keys.dontChangeCase,
  });
  const [chosen = field.case, second] = [...cases.filter(([, isOn]) => isOn).map(([name]) => name), field.case].filter(
    Boolean,
  );
  if (second) keys.refuse(undefined, "CONFLICT", "a field has one case conversion");
  if (field.default === "@")
    diagnostics.error(
      placeOf(field, "default"),
      "CONFLICT",
      '`default` fills a blank; `defaultValue: "@"` clears the field',
    );
  const fallback =
    typeof field.default === "string" ? unhexed(field.default, placeOf(field, "default"), diagnostics) : field.default;
  const [option] = CASE_OPTIONS.filter((key) => keys[key]);
  field = edited(
    edited(field, { case: chosen === "keep" && typeOf(field) !== "text" ? undefined : chosen }, keys.at(option)),
    { default: fallback },
  );
  return keys.accumulator ? edited(field, { accumulate: accumulatorOf(keys, setting) }, keys.at("accumulator")) : field;
}
