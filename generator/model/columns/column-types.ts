import { momentOf } from "../../../runtime/values/calendar.js";
import { childrenOf, elementSize, type Field, isNullable, isOutput, isValueNullable } from "../field.js";
import type { DateType } from "../types/date.js";
import type { NumberType } from "../types/number.js";

// The Arrow type of each field: the narrowest that holds every value which the field can have.

/** The most digits of a DECIMAL that readers of Parquet take. */
const MOST_DIGITS = 38;
/** For a decimal whose places only the data tells. */
const OPEN_SCALE = 18;

export type ColumnType =
  | { kind: "text" | "bytes" | "boolean" | "double" | "date" }
  | { kind: "integer"; bits: 32 | 64 }
  | { kind: "decimal"; precision: number; scale: number; varies?: boolean }
  /** Too long for a DECIMAL, and so kept as text. `scale` is that of a bigint of minor units. */
  | { kind: "numeral"; scale: number }
  | { kind: "time" | "timestamp"; places: 6 | 9 }
  | { kind: "struct"; columns: ColumnShape[] }
  | { kind: "list"; element: ColumnShape };

/** Plain data, which a module's column build exports. `field` is the path that errors name. */
export type ColumnShape = ColumnType & { name: string; field: string; nullable: boolean };

/** The values that the spec itself gives a field, which need not be like those in the file. */
function statedValues({ special, prefixes, fallback, constant }: Field): string[] {
  return [...[...special, ...prefixes].map(([, value]) => value), fallback ?? [], constant ?? []].flat();
}

/** The most digits before the point, if there is a bound. */
function wholeDigits(field: Field, { storage, style, capacity, editing }: NumberType): number | undefined {
  const { scale = 0, digits, point } = style;
  const width = field.extent.kind === "width" ? field.extent.width : undefined;
  if (field.value || field.read) return undefined;
  if (storage === "binary") return capacity && capacity - scale;
  if (digits !== undefined) return Math.min(digits, point === undefined ? (capacity ?? digits) : digits) - scale;
  if (width === undefined) return undefined;
  // A written point may be left out, and then every column holds a whole digit.
  return storage === "display"
    ? width - (point === undefined && !editing ? scale : Math.min(scale, 0))
    : capacity! - scale;
}

function numberType(field: Field, type: NumberType): ColumnType {
  const { storage, style } = type;
  if (storage.endsWith("float")) return { kind: "double" };
  if (type.varying || style.scale === undefined)
    return { kind: "decimal", precision: MOST_DIGITS, scale: OPEN_SCALE, varies: true };
  const scale = Math.max(style.scale, 0);
  const own = wholeDigits(field, type);
  const stated = statedValues(field).map((value) => value.replace(/^[-0]+|\..*/g, "").length);
  const precision = own === undefined ? Math.max(MOST_DIGITS, scale) : Math.max(own, 0, ...stated) + scale;
  if (type.kind === "integer") {
    const isWord = storage === "binary" && style.scale === 0 && own !== undefined && stated.length === 0;
    const bits = isWord ? 8 * (elementSize(field) ?? Infinity) + Number(style.sign === "none") : Infinity;
    if (precision <= 9 || bits <= 32) return { kind: "integer", bits: 32 };
    if (precision <= 18 || bits <= 64 || type.as === "number") return { kind: "integer", bits: 64 };
  }
  return precision > MOST_DIGITS
    ? { kind: "numeral", scale }
    : { kind: "decimal", precision: Math.max(precision, 1), scale };
}

function dateType(field: Field, { kind, masks }: DateType): ColumnType {
  const stated = statedValues(field).map((value) => momentOf(kind, value));
  const places = Math.max(
    ...masks.flatMap(({ items }) => items.map((item) => (item[0] === "fraction" ? Number(item[1]) : 0))),
    ...stated.map((moment) => moment?.fraction.length ?? 0),
  );
  // A special value need not be in the calendar: 24:00:00.
  if (stated.includes(undefined) || places > 9) return { kind: "text" };
  // No type of Parquet keeps the zone of each value.
  if (kind !== "date" && "zoned" in field.content && field.content.zoned) return { kind: "text" };
  return kind === "date" ? { kind } : { kind: kind === "time" ? kind : "timestamp", places: places > 6 ? 9 : 6 };
}

function valueType(field: Field): ColumnType {
  const { content } = field;
  if (content.kind === "group") {
    const columns = childrenOf(field).filter(isOutput).map(columnShape);
    // Parquet has no struct without members. All that such a group says is whether it is there.
    return columns.length > 0 ? { kind: "struct", columns } : { kind: "boolean" };
  }
  if ("style" in content) return numberType(field, content);
  if ("masks" in content) return dateType(field, content);
  if (content.kind === "boolean") return { kind: "boolean" };
  return { kind: "form" in content && content.form === "bytes" ? "bytes" : "text" };
}

export function columnShape(field: Field): ColumnShape {
  const listOf = (type: ColumnType): ColumnType => ({
    kind: "list",
    element: { name: "element", field: field.path, nullable: isValueNullable(field), ...type },
  });
  const one = field.separators ? listOf(valueType(field)) : valueType(field);
  const whole = field.wrap ? { kind: "text" as const } : field.repeat ? listOf(one) : one;
  return { name: field.name, field: field.path, nullable: isNullable(field), ...whole };
}
