import type { Diagnostics } from "../../diagnostics.js";
import { quoteName } from "../../expression/syntax.js";
import { LOCATION_KEYS } from "../../model/schema/field.js";
import { entriesOf, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { enclosed } from "../expression-text.js";
import { edited, fieldsOf, keyword, made, mapFields, type NamedField, storedName, withItem } from "../rewriting.js";
import { scaleOf } from "./field-types.js";
import { storedAs } from "./stored-apart.js";

// `wholeOf` and `centsOf`: one amount in two fields.

const KEYS = ["wholeOf", "centsOf"] as const;
const ALLOWED = [
  ...Object.keys(LOCATION_KEYS),
  ...KEYS,
  "type",
  "description",
  "align",
  "pad",
  "dropSign",
  "when",
  "hidden",
];

function widthOf({ width, start, end }: SpecMapping): number {
  return Number(width) || Number(end) - Number(start) + 1 || 0;
}

/** Whether reading, which strips the fill, could take a digit or the sign with it. */
function hasMisleadingFill(field: SpecMapping): boolean {
  const isFilled = widthOf(field) > 0 || field.padTo !== undefined;
  return isFilled && (keyword(field.align) === "left" ? /^\d$/ : /^[1-9-]$/).test(String(field.pad));
}

/** The whole units are text, because a number cannot keep the sign of -0.50 once the cents are gone. */
function wholeField(field: SpecMapping, amount: string): SpecMapping {
  const place = placeOf(field, "wholeOf");
  const left = keyword(field.align) === "left";
  const pad = String(field.pad ?? (left ? " " : "0"));
  const width = pad === "0" && !left ? widthOf(field) : 0;
  const digits = `round(abs(${amount}), 0, "down")`;
  const padded = (room: number): string => (room > 0 ? `padLeft(${digits}, ${room}, "0")` : `text(${digits})`);
  const supply = field.dropSign ? padded(width) : `if(${amount} < 0, "-" + ${padded(width - 1)}, ${padded(width)})`;
  const keys = {
    type: "text",
    pattern: " *[-+]?\\d+ *",
    expected: "whole units",
    substitute: false,
    hidden: true,
    supply,
  };
  const padding = { align: left ? "left" : "right", pad: width ? " " : pad };
  return edited(field, { ...keys, ...padding, wholeOf: undefined, dropSign: undefined }, place);
}

function centsField(field: SpecMapping, cents: string, scale: number): SpecMapping {
  const place = placeOf(field, "centsOf");
  const keys = { centsOf: undefined, dropSign: undefined, type: "integer", sign: "none", lenient: false };
  const lowered = edited(field, { ...keys, minLength: scale, hidden: true, supply: `round(${cents}, 0)` }, place);
  return withItem(lowered, "assert", { that: `value < ${10n ** BigInt(scale)}`, message: `${scale} digits` }, place);
}

/** A part under its name. With `hidden: false` the record has it too, as a number. */
function partFields(
  name: string,
  given: SpecMapping,
  part: SpecMapping,
  format: SpecMapping,
  diagnostics: Diagnostics,
): NamedField[] {
  if (given.hidden !== false) return [[name, part]];
  const stored = quoteName(storedName(name));
  const value = given.wholeOf === undefined ? stored : `number(trim(${stored}), 0)`;
  const optional = part.optional ?? (part.when !== undefined || undefined);
  return [
    [storedName(name), storedAs(name, part, format, diagnostics)],
    [name, made({ type: "integer", description: given.description, optional, value }, placeOf(given))],
  ];
}

export function lowerSplitAmounts(record: SpecMapping, format: SpecMapping, diagnostics: Diagnostics): SpecMapping {
  const fields = fieldsOf(record);
  const parts = fields.flatMap(([name, field]) =>
    KEYS.filter((key) => field[key] !== undefined).map((key) => ({ name, field, key, source: String(field[key]) })),
  );
  if (parts.length === 0) return record;
  const declared = new Map(fields);
  const results = new Map<string, NamedField[]>();
  const isDeclared = (name: string): boolean =>
    [format.variables, format.parameters].some((names) => Object.hasOwn(names ?? {}, name));

  for (const { name, field, key, source } of parts) {
    const place = placeOf(field, key);
    const [whole, cents] = KEYS.map((each) => parts.find((part) => part.key === each && part.source === source));
    for (const [other] of entriesOf(field).filter(([each]) => !ALLOWED.includes(each)))
      diagnostics.error(
        placeOf(field, other, "key"),
        "CONFLICT",
        `\`${other}\` cannot go with \`${key}\`; give it to the amount`,
      );
    const fault =
      !whole || !cents
        ? `no field has \`${whole ? "centsOf" : "wholeOf"}: ${source}\``
        : whole.name === cents.name || (name !== whole.name && name !== cents.name)
          ? "an amount has one field with `wholeOf` and another with `centsOf`"
          : undefined;
    if (fault) {
      diagnostics.error(place, whole && cents ? "CONFLICT" : "MISSING_KEY", fault);
      results.set(name, [[name, edited(field, { wholeOf: undefined, centsOf: undefined })]]);
    }
    if (fault || !whole || !cents || name !== whole.name) continue;

    if (hasMisleadingFill(field))
      diagnostics.error(placeOf(field, "pad"), "CONFLICT", "that fill would change the number");
    // In parentheses a field is an expression, which a further pair only repeats.
    const bare = /^\(+`?([^()`]+)`?\)+$/.exec(source)?.[1] ?? source;
    const isNew = !declared.has(source) && /^[\p{L}_][\p{L}\p{N}_]*$/u.test(source) && !isDeclared(source);
    const target = isNew ? made({ type: "decimal", scale: 2, inFile: false }, place) : declared.get(bare);
    const amount = target ? quoteName(bare) : enclosed(source, place, diagnostics);
    const scale = (target && scaleOf(target, format)) || 2;
    if (widthOf(cents.field) > 0 && widthOf(cents.field) < scale)
      diagnostics.error(
        placeOf(cents.field, "centsOf"),
        "CONFLICT",
        `the ${scale} places of ${source} do not fit here`,
      );
    const exactCents = `abs(${amount}) % 1 * ${10n ** BigInt(scale)}`;
    const [wholeText, centsText] = [whole, cents].map((part) =>
      quoteName(part.field.hidden === false ? storedName(part.name) : part.name),
    );
    const joined = `number(trim(${wholeText}) + "." + padLeft(${centsText}, ${scale}, "0"), ${scale})`;
    const rebuilt =
      target?.inFile === false && bare === source
        ? edited(target, { inFile: undefined, value: joined }, place)
        : undefined;
    const optional = target?.optional ? { optional: true } : {};
    let first = edited(wholeField(field, amount), target?.optional ? optional : { required: true });
    let second = edited(centsField(cents.field, exactCents, scale), optional);
    if (!rebuilt) {
      const that = `${joined} == ${field.dropSign ? `abs(${amount})` : amount}`;
      first = withItem(
        first,
        "assert",
        { that, message: `the whole units and cents of ${target ? bare : source}` },
        place,
      );
    }
    if (target?.optional) {
      const that = `(value == null) == (${wholeText} == null)`;
      second = withItem(second, "assert", { that, message: "both parts of the amount, or neither" }, place);
    }
    const added: NamedField[] = isNew ? [[source, rebuilt!]] : [];
    results.set(name, [...partFields(name, field, first, format, diagnostics), ...added]);
    results.set(cents.name, partFields(cents.name, cents.field, second, format, diagnostics));
    if (rebuilt && !isNew) results.set(source, [[source, rebuilt]]);
  }
  return mapFields(record, diagnostics, (name, field) => results.get(name) ?? [[name, field]]);
}
