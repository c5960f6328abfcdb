import type { SourcePlace } from "../../diagnostics.js";
import type { FieldContext } from "../context.js";
import { resolveEncoding } from "../file/encodings.js";
import { charactersOf, extentOf, givenWidth } from "./extents.js";
import { type Content, type Field, isScalar, type Repeat, type Scalar } from "../field.js";
import type { EncodingName } from "../format.js";
import { elementPath } from "../file/layout.js";
import { valueOf } from "../types/literals.js";
import { namedValuesOf } from "./named-values.js";
import { nullFillOf } from "./null-fill.js";
import { checkKeys, checkTable } from "../schema/checked.js";
import {
  BOOLEAN_KEYS,
  DATE_KEYS,
  FIELD_KEYS,
  type FieldSpec,
  NUMBER_KEYS,
  REPEAT_KEYS,
  TEXT_KEYS,
} from "../schema/field.js";
import { entriesOf, inUsersWords, isMapping, mapping, overlaid, placeOf, type SpecMapping } from "../spec-tree.js";
import { buildBoolean } from "../types/boolean.js";
import { buildBytes } from "../types/bytes.js";
import { buildDate } from "../types/date.js";
import { buildDigits, withDigitKeys } from "../types/digits.js";
import { buildMonthDay, isMonthDay } from "../types/month-day.js";
import { buildNumber } from "../types/number.js";
import { buildText } from "../types/text.js";

type Key = keyof typeof FIELD_KEYS;

const keysOf = (keys: object): Key[] => Object.keys(keys) as Key[];
const SCALARS = ["text", "integer", "decimal", "boolean", "date", "time", "datetime", "digits"];

const STORAGE_KEYS: Key[] = ["storage", "byteOrder", "sign"];

/** Keys of other types that digits and bytes take too. */
const BORROWED: Record<string, Key[]> = {
  digits: ["check", "pattern", "minLength", "maxLength", "digits", "storage"],
  bytes: ["default", "constant", "equals", "supply", "value"],
};

/** Keys that only some types take. */
const TYPE_KEYS: [Key[], string[]][] = [
  [[...keysOf(TEXT_KEYS).filter((key) => key !== "check"), "wrap"], ["text"]],
  [
    ["identifies", "check"],
    ["text", "integer"],
  ],
  [keysOf(NUMBER_KEYS).filter((key) => !STORAGE_KEYS.includes(key)), ["decimal", "integer"]],
  [STORAGE_KEYS, ["decimal", "integer", "date", "time", "datetime"]],
  [["scaleFrom", "minScale"], ["decimal"]],
  [keysOf(DATE_KEYS), ["date", "time", "datetime"]],
  [keysOf(BOOLEAN_KEYS), ["boolean"]],
  [["values"], ["text", "integer", "decimal"]],
  [
    ["minLength", "maxLength"],
    ["text", "integer", "decimal", "date", "time", "datetime"],
  ],
  [["truncate"], ["text", "date", "time", "datetime"]],
  [["fields"], ["group"]],
  [
    [
      "default",
      "constant",
      "nullIf",
      "special",
      "prefixes",
      "separator",
      "encoding",
      "equals",
      "supply",
      "value",
      "read",
      "write",
    ],
    SCALARS,
  ],
];

const EXCLUSIVE: [Key, Key[]][] = [
  ["constant", ["default", "equals", "supply", "value", "identifies", "separator", "read", "write", "nullIf"]],
  ["identifies", ["default", "equals", "value", "values", "repeat", "separator", "when", "optional", "read", "write"]],
  [
    "value",
    ["equals", "read", "write", "start", "end", "width", "column", "until", "match", "tag", "repeat", "separator"],
  ],
  ["equals", ["supply", "repeat", "separator", "default"]],
  ["repeat", ["separator", "supply", "read", "write"]],
  ["separator", ["read", "write", "supply", "default", "special"]],
  ["required", ["optional", "nullIf"]],
  ["start", ["startAt", "startAfter", "redefines"]],
  ["startAfter", ["startAt", "redefines"]],
  ["prefixes", ["constant", "identifies", "value", "storage"]],
  ["match", ["until", "width", "end"]],
];

const SPELLING_KEYS = new Set<string>(
  [NUMBER_KEYS, DATE_KEYS, BOOLEAN_KEYS].flatMap(keysOf).filter((key) => !/^(scaleFrom|zeroFill|as)$/.test(key)),
);

/** Of the `defaults`, a constant takes only those that say how a value is spelled. */
function spellingKeysOf(defaults: SpecMapping, place: SourcePlace): SpecMapping {
  return mapping(
    entriesOf(defaults).filter(([key]) => SPELLING_KEYS.has(key)),
    place,
  );
}

/** The field's keys on top of the format's defaults for its type. */
function specOf(given: unknown, place: SourcePlace, { format, diagnostics }: FieldContext): FieldSpec {
  const node = typeof given === "string" ? mapping([["type", given]], place) : given;
  const own = checkKeys(FIELD_KEYS, node, place, diagnostics);
  const type = own.type ?? (own.fields ? "group" : "text");
  const written = (key: Key): boolean => own.node[key] !== undefined && own.node[key] !== false;
  if (own.type !== undefined || !written("type")) {
    for (const [keys, types] of TYPE_KEYS) {
      for (const key of types.includes(type) ? [] : keys.filter(written)) {
        if (BORROWED[type]?.includes(key)) continue;
        diagnostics.error(
          placeOf(own.node, key, "key"),
          "CONFLICT",
          inUsersWords(
            own.node,
            `\`${key}\` does not go with the type ${type}; it needs ${types.slice(0, 3).join(" or ")}`,
          ),
        );
      }
    }
  }
  for (const [key, others] of EXCLUSIVE) {
    for (const other of written(key) ? others.filter(written) : [])
      own.refuse(other, "CONFLICT", `\`${other}\` cannot go with \`${key}\``);
  }
  if (own.separator && own.node.default === false)
    own.refuse("default", "CONFLICT", "`default` cannot go with `separator`");
  const all = own.identifies ? undefined : format.defaults?.[type];
  const defaults = own.constant !== undefined && isMapping(all) ? spellingKeysOf(all, place) : all;
  const spec = {
    ...(isMapping(defaults) ? checkKeys(FIELD_KEYS, overlaid(defaults, own.node), place, diagnostics) : own),
    type,
  };
  return type === "digits" ? withDigitKeys(spec) : spec;
}

function repeatOf(spec: FieldSpec, { diagnostics }: FieldContext): Repeat | undefined {
  const given = spec.repeat;
  if (given === undefined) return undefined;
  const place = spec.at("repeat");
  const exact = !isMapping(given) && given !== "rest";
  const keys = checkKeys(
    REPEAT_KEYS,
    isMapping(given) ? given : mapping(exact ? [["max", given]] : [], place),
    place,
    diagnostics,
  );
  const { max = exact ? 1 : Infinity, padded = false, skipEmpty = false } = keys;
  const kind =
    exact && !spec.wrap ? "exact" : keys.count !== undefined ? "counted" : max < Infinity ? "trimmed" : "rest";
  const min = kind === "exact" ? max : (keys.min ?? 0);
  if (min > max) keys.refuse("min", "CONFLICT", "`min` is above `max`");
  if (padded && max === Infinity) keys.refuse("padded", "MISSING_KEY", "padding needs a `max`");
  return { kind, min, max, padded, skipEmpty, count: undefined };
}

function contentOf(spec: FieldSpec, path: string, depth: number, context: FieldContext): Content {
  const { type = "text" } = spec;
  switch (type) {
    case "filler":
      return { kind: "filler" };
    case "group":
      if (depth >= context.diagnostics.limits.nesting)
        context.diagnostics.exceeded(spec.at(), "nesting", "levels of groups");
      else if (!spec.fields || entriesOf(spec.fields).length === 0)
        spec.refuse(undefined, "MISSING_KEY", "a group needs `fields`");
      else return { kind: "group", fields: buildFields(spec.fields, context, `${path}.`, depth + 1) };
      return { kind: "filler" };
    case "text":
      return buildText(spec, givenWidth(spec) ?? spec.end, context);
    case "digits":
      return buildDigits(spec, givenWidth(spec), context);
    case "bytes":
      return buildBytes(spec, context);
    case "integer":
    case "decimal":
      return buildNumber(type, spec, givenWidth(spec), context);
    case "boolean":
      return buildBoolean(spec, givenWidth(spec));
    case "date":
    case "time":
    case "datetime":
      return isMonthDay(spec) ? buildMonthDay(spec, context) : buildDate(type, spec, context);
  }
}

function ownEncoding(spec: FieldSpec, { format, diagnostics }: FieldContext): EncodingName | undefined {
  if (spec.encoding === undefined) return undefined;
  const follows = /^ebcdic$/i.test(spec.encoding) && format.encoding;
  const outer = follows ? resolveEncoding(follows, format.at("encoding"), diagnostics) : undefined;
  return outer?.family === "ebcdic" ? outer : resolveEncoding(spec.encoding, spec.at("encoding"), diagnostics);
}

function buildField(
  name: string,
  spec: FieldSpec,
  path: string,
  place: SourcePlace,
  depth: number,
  context: FieldContext,
): Field {
  const { diagnostics, layout } = context;
  const content = contentOf(spec, path, depth, context);
  const literal = (key: Key, given: string | undefined): string | undefined => {
    if (given === undefined || !isScalar(content)) return undefined;
    return (
      valueOf(content as Scalar, given) ??
      spec.refuse(key, "BAD_VALUE", `"${given}" is no value of this ${spec.type} field`)
    );
  };
  const identifies = content.kind === "integer" && spec.identifies ? content.values : spec.identifies;
  const stored = spec.value === undefined && spec.inFile !== false;
  const isNumber = "style" in content;
  const nowhere = { anchor: { column: undefined }, offset: 0 };
  const [element = [], ...otherElements] = (layout.kind === "xml" && stored ? (spec.element ?? [name]) : []).map(
    (each) =>
      elementPath(each, spec.element === undefined ? place : spec.at("element"), diagnostics, isScalar(content)),
  );
  if (name === "$type") diagnostics.error(place, "CONFLICT", "`$type` is the name of the record type");
  if (spec.wrap && spec.repeat === undefined) spec.refuse("wrap", "MISSING_KEY", "wrapping needs a `repeat`");
  if (spec.wrap && (givenWidth(spec) ?? spec.maxLength) === undefined)
    spec.refuse("wrap", "MISSING_KEY", "wrapping needs a `width` or a `maxLength`");
  return {
    name,
    path,
    description: spec.description,
    content,
    stored,
    hidden: spec.hidden ?? false,
    optional: !spec.required && (spec.optional ?? (spec.nullIf ?? spec.nullFill) !== undefined),
    nullMarkers: spec.nullIf ?? [],
    nullFill: nullFillOf(spec, content, context),
    invalid: spec.invalid ?? "error",
    fallback: literal("default", spec.default),
    constant: identifies?.length === 1 ? identifies[0] : literal("constant", spec.constant),
    special: checkTable(spec.special, diagnostics).map(([text, value]) => [text, literal("special", value) ?? ""]),
    prefixes: checkTable(spec.prefixes, diagnostics).map(([text, value]) => [text, literal("prefixes", value) ?? ""]),
    named: namedValuesOf(spec, content, diagnostics),
    identifies,
    repeat: repeatOf(spec, context),
    separators: spec.separator,
    wrap: spec.wrap ?? false,
    encoding: ownEncoding(spec, context),
    align: spec.align ?? (isNumber && !spec.separator ? "right" : "left"),
    pad: isNumber ? " " : (spec.pad ?? " "),
    extent: stored ? extentOf(spec, content, place, context) : { kind: "cell", width: undefined },
    characters: charactersOf(spec, content),
    tag: spec.tag,
    omitted: spec.absent === "omit" || (spec.tag !== undefined && spec.optional === true),
    line: (spec.line ?? 1) - 1,
    element,
    otherElements,
    start: nowhere,
    inner: nowhere.anchor,
    innerEnd: nowhere,
    end: nowhere,
    overlap: undefined,
    redefined: false,
    when: undefined,
    equals: undefined,
    severity: spec.severity ?? "error",
    supply: undefined,
    value: undefined,
    read: undefined,
    write: undefined,
    zeroFill: undefined,
    places: undefined,
    assertions: [],
    set: [],
    counts: undefined,
    measures: false,
    referenced: false,
    given: false,
    place,
    spec,
  };
}

/** Fields with their types. Later passes give them their offsets and rules. */
export function buildFields(fields: SpecMapping, context: FieldContext, prefix = "", depth = 0): Field[] {
  return entriesOf(fields).map(([name, given]) => {
    const spec = specOf(given, placeOf(fields, name), context);
    const place = placeOf(fields, name, "key");
    return buildField(name, spec, prefix + (place.wording?.field ?? name), place, depth, context);
  });
}
