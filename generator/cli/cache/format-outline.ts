import type { ValueKind } from "../../expression/value-types.js";
import {
  childrenOf,
  type Field,
  inputNeed,
  isArray,
  isNullable,
  isOutput,
  isValueNullable,
} from "../../model/field.js";
import { whyUnsplittable } from "../../model/file/byte-ranges.js";
import type { EncodingName, Format, Framing, Group, Layout, Position, RecordType } from "../../model/format.js";
import { groupFields, membersOf } from "../../model/structure/groupings.js";

// What commands need to know of a format. It is plain JSON, stored beside a cached module in place of the model.

export interface FieldOutline {
  name: string;
  kind: "text" | "integer" | "decimal" | "boolean" | "date" | "time" | "datetime" | "group";
  /** What one value is in JavaScript. */
  value: "string" | "number" | "bigint" | "boolean" | "object";
  /** Whether a record that was read has it. */
  isRead: boolean;
  /** Whether the caller gives it on writing. */
  need: "required" | "optional" | "none";
  nullable: boolean;
  /** Whether it is a binary fraction in the file too. */
  isFloat: boolean;
  /** Whether a rule of the spec gives its value. */
  isComputed: boolean;
  scale: number | undefined;
  /** The only text that it can hold. */
  constant: string | undefined;
  /** For an array: the most elements, if there is a bound; whether it always has that many; whether one can be null. */
  array?: { most: number | undefined; isExact: boolean; nullable: boolean };
  fields?: FieldOutline[];
}

export interface RecordOutline {
  name: string;
  fields: FieldOutline[];
  /** The keys of its groups and the other fields of their headers. On writing, it may carry these besides its own. */
  groupKeys: FieldOutline[];
}

/** A property of a document: a group with its parts, or a place for records of some types. */
export type PartOutline = { key: string; repeats: boolean; optional: boolean } & (
  { parts: PartOutline[] } | { records: string[] }
);

export interface FormatOutline {
  name: string;
  layout: Layout["kind"];
  framing: Framing["kind"];
  encoding: EncodingName | undefined;
  /** Whether a file has a header row, or lines or bytes to pass over at its top or bottom. */
  hasMargins: boolean;
  /** Whether an expression asks for the whole text of the file. */
  usesContent: boolean;
  /** Why a file cannot be read at all, if so. */
  unreadable: string | undefined;
  /** Why a file cannot be read by byte range, if so. */
  unsplittable: string | undefined;
  /** Whether records carry `$type`. */
  typed: boolean;
  records: RecordOutline[];
  document: PartOutline[] | undefined;
  parameters: { name: string; kind: ValueKind; small: boolean; required: boolean }[];
  functions: string[];
  hasControlList: boolean;
  /** The records inside the spec. */
  data: string | undefined;
}

function valueOf({ content }: Field): FieldOutline["value"] {
  if (content.kind === "group") return "object";
  if (content.kind === "boolean") return "boolean";
  return "as" in content ? (content.as === "units" ? "bigint" : content.as) : "string";
}

function fieldOutline(fields: readonly Field[]): FieldOutline[] {
  return fields.flatMap((field): FieldOutline[] => {
    const { name, content, repeat, separators } = field;
    if (content.kind === "filler") return [];
    const most = repeat && !separators && Number.isFinite(repeat.max) ? repeat.max : undefined;
    return [
      {
        name,
        kind: content.kind,
        value: valueOf(field),
        isRead: isOutput(field),
        need: inputNeed(field),
        nullable: isNullable(field),
        isFloat: "storage" in content && content.storage.endsWith("float"),
        isComputed: field.equals !== undefined,
        scale: "style" in content ? content.style.scale : undefined,
        constant: content.kind === "text" && !field.read ? field.constant : undefined,
        ...(isArray(field) && { array: { most, isExact: repeat?.min === most, nullable: isValueNullable(field) } }),
        ...(content.kind === "group" && { fields: fieldOutline(childrenOf(field)) }),
      },
    ];
  });
}

function groupKeys({ structure }: Format, record: RecordType): Field[] {
  const keys = (structure?.groups ?? []).flatMap((group) => {
    return group.groupBy.length > 0 && membersOf(group).includes(record) ? groupFields(group) : [];
  });
  const all = [...record.fields, ...keys];
  return keys.filter((key, at) => all.findIndex(({ name }) => name === key.name) === record.fields.length + at);
}

function partOutline(part: Group | Position): PartOutline {
  const { key, repeats, optional } = part;
  return part.kind === "group"
    ? { key, repeats, optional, parts: part.parts.map(partOutline) }
    : { key, repeats, optional, records: part.records.map(({ name }) => name) };
}

function hasMargins({ layout, framing }: Format): boolean {
  const skipped = "skip" in framing ? framing.skip.top + framing.skip.bottom : framing.skipStart + framing.skipEnd;
  return skipped > 0 || (layout.kind === "delimited" && layout.header);
}

export function outlineOf(format: Format): FormatOutline {
  const { name, layout, typed, records, structure, parameters, functions, controlList, spec } = format;
  return {
    name,
    layout: layout.kind,
    framing: format.framing.kind,
    encoding: format.encoding,
    hasMargins: hasMargins(format),
    usesContent: format.usesContent,
    unreadable: format.unreadable,
    unsplittable: whyUnsplittable(format),
    typed,
    records: records.map((record) => ({
      name: record.name,
      fields: fieldOutline(record.fields),
      // A record that leaves a key out belongs with the one before it.
      groupKeys: fieldOutline(groupKeys(format, record)).map((key) => ({ ...key, need: "optional", nullable: false })),
    })),
    document: typed ? structure?.root.parts.map(partOutline) : undefined,
    parameters: parameters.map(({ name, type: { kind, small, nullable }, fallback }) => ({
      name,
      kind,
      small,
      required: !nullable && !fallback,
    })),
    functions: functions.map(({ name }) => name),
    hasControlList: controlList.length > 0,
    data: spec.data,
  };
}
