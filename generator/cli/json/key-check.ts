import { suggestion } from "../../suggest.js";
import type { FieldOutline, FormatOutline, PartOutline } from "../cache/format-outline.js";
import type { AnyRecord } from "../cache/generated-module.js";
import { inputPlaceOf } from "../files/input-place.js";
import { InputFault } from "../reports/report.js";

// In an app, the compiler refuses a misspelt key. For JSON nothing would, and an optional field would go out blank.

type Shape = Map<string, { field: FieldOutline; inner: Shape | undefined }>;

function shapeOf(fields: readonly FieldOutline[]): Shape {
  const known = fields.filter(({ isRead, need }) => isRead || need !== "none");
  return new Map(known.map((field) => [field.name, { field, inner: field.fields && shapeOf(field.fields) }]));
}

function isObject(value: unknown): value is AnyRecord {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Digits that were kept as text become the float that the file holds. */
function asFloat(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asFloat);
  return typeof value === "string" && /^-?\d+(\.\d+)?(e[-+]?\d+)?$/i.test(value) ? Number(value) : value;
}

/** Checks what is to be written for all that the module itself would pass over. */
export class InputCheck {
  private readonly outline: FormatOutline;
  private readonly shapes: Map<string, Shape>;
  private readonly fallbackType: string | undefined;
  /** In a document: the way to the group or record that is being checked. */
  private path = "";

  /** `fallbackType` is given to records without a `$type`. */
  constructor(outline: FormatOutline, fallbackType: string | undefined) {
    this.outline = outline;
    this.fallbackType = fallbackType;
    this.shapes = new Map(
      outline.records.map((record) => [record.name, shapeOf([...record.fields, ...record.groupKeys])]),
    );
  }

  private refuse(at: unknown, code: string, detail: string): never {
    throw new InputFault(inputPlaceOf(at), code, this.path ? `${detail} (in ${this.path})` : detail);
  }

  private fields(record: AnyRecord, holder: AnyRecord, shape: Shape, prefix: string): void {
    for (const key in holder) {
      if (key === "$type" && holder === record && this.outline.typed) continue;
      const { field, inner } =
        shape.get(key) ??
        this.refuse(record, "UNKNOWN_FIELD", `unknown field "${prefix}${key}"${suggestion(key, shape.keys())}`);
      const value = holder[key];
      if (field.isFloat && field.value === "number") holder[key] = asFloat(value);
      else if (field.constant !== undefined && !field.array && value !== null && String(value) !== field.constant)
        this.refuse(record, "INVALID_VALUE", `${prefix}${key}: expected "${field.constant}", or no value`);
      else if (inner)
        for (const group of [value].flat()) if (isObject(group)) this.fields(record, group, inner, `${prefix}${key}.`);
    }
  }

  private typeOf(record: AnyRecord, types: readonly string[], fallback: string | undefined): string {
    const type = record.$type ?? fallback;
    if (typeof type === "string" && types.includes(type)) return type;
    const { document = [] } = this.outline;
    const isDocument = fallback === undefined && document.some(({ key }) => typeof record[key] === "object");
    const hint =
      type === undefined
        ? `; ${isDocument ? "for a tree of groups, add --document" : "give each record one, or add --type"}`
        : suggestion(String(type), types);
    return this.refuse(
      record,
      "UNKNOWN_RECORD",
      `$type: expected ${types.length > 1 ? "one of " : ""}${types.join(", ")}${hint}`,
    );
  }

  record(record: AnyRecord, types?: readonly string[]): void {
    const { typed, records } = this.outline;
    if (!typed) return this.fields(record, record, this.shapes.get(records[0]!.name)!, "");
    const isKnown = !types && this.shapes.has(record.$type as string);
    const fallback = types?.length === 1 ? types[0] : this.fallbackType;
    if (!isKnown) record.$type = this.typeOf(record, types ?? [...this.shapes.keys()], fallback);
    this.fields(record, record, this.shapes.get(record.$type as string)!, `${record.$type as string}.`);
  }

  document(group: AnyRecord, parts: readonly PartOutline[] = this.outline.document!): void {
    const { path } = this;
    const keys = parts.map(({ key }) => key);
    for (const key in group) {
      const help = (): string => suggestion(key, keys) || `; expected ${keys.join(", ")}`;
      if (!keys.includes(key)) this.refuse(group, "UNKNOWN_FIELD", `unknown part "${key}"${help()}`);
    }
    for (const part of parts) {
      const value = Object.hasOwn(group, part.key) ? group[part.key] : undefined;
      if (value === undefined || value === null) {
        if ("parts" in part && !part.optional) this.refuse(group, "MISSING_RECORD", `expected "${part.key}"`);
        continue;
      }
      const items = part.repeats ? value : [value];
      if (!Array.isArray(items) || !items.every(isObject))
        this.refuse(group, "WRONG_TYPE", `${part.key}: expected ${part.repeats ? "an array of objects" : "an object"}`);
      for (const [index, item] of items.entries()) {
        this.path = `${path && `${path}.`}${part.key}${part.repeats ? `[${index}]` : ""}`;
        if ("parts" in part) this.document(item, part.parts);
        else this.record(item, part.records);
      }
      this.path = path;
    }
  }
}
