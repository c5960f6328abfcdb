import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { type ValueType, valueType } from "../../expression/value-types.js";
import { type Field, isArray, isScalar } from "../field.js";
import { checkKeys } from "../schema/checked.js";
import { entriesOf, mapping, placeOf, type SpecMapping } from "../spec-tree.js";
import { COLUMN_KEYS } from "./keys.js";
import type { Column, ColumnType, StoredTable } from "./loading.js";

export const TEXT_COLUMN: ColumnType = { kind: "text", scale: 0 };

/** The column that numbers the rows of a table without a key. */
export const ROW_NUMBER = "flatwright_id";

const ORIGIN = ["flatwright_load", "flatwright_line"];

/** PostgreSQL cuts longer names in silence. */
const MOST_NAME_BYTES = 63;

export function columnTypeOf(field: Field): ColumnType {
  const { content } = field;
  if (isArray(field) || !isScalar(content)) return { kind: "list", scale: 0 };
  if ("style" in content) {
    const { kind, as, style, capacity } = content;
    if (kind === "decimal")
      return { kind, scale: style.scale === undefined || content.varying ? undefined : Math.max(style.scale, 0) };
    const digits = (capacity ?? Infinity) - (style.scale ?? 0);
    return as === "number"
      ? { kind, scale: 0 }
      : { kind: "decimal", scale: 0, fits64Bits: digits <= 18 && !field.read };
  }
  if ("form" in content && content.form === "bytes") return { ...TEXT_COLUMN, isBytes: true };
  if (!("masks" in content)) return { kind: content.kind, scale: 0 };
  const widths = new Set(
    content.masks.map(
      ({ items }) => items.find((item) => typeof item !== "string" && item[0] === "fraction")?.[1] ?? -1,
    ),
  );
  const [width] = widths;
  return { kind: content.kind, scale: widths.size > 1 || width === 0 ? undefined : Math.max(Number(width), 0) };
}

export function isSameType(one: ColumnType, other: ColumnType): boolean {
  return one.kind === other.kind && (one.kind !== "decimal" || one.scale === other.scale);
}

export function describeColumn({ kind, scale }: ColumnType): string {
  return kind === "decimal" && scale !== undefined ? `decimal with ${scale} places` : kind;
}

/** The type of a column in expressions; undefined if it has none. */
export function valueTypeOf({ kind, scale }: ColumnType): ValueType | undefined {
  if (kind === "integer" || kind === "decimal")
    return scale === undefined ? undefined : valueType("number", { scale, nullable: true });
  return kind === "list" ? undefined : valueType(kind, { nullable: true });
}

export function checkName(
  name: string,
  what: "schema" | "table" | "column",
  place: SourcePlace,
  diagnostics: Diagnostics,
): void {
  const remedy = `\`load: { ${what === "column" ? what : "table"}: ... }\` gives another`;
  if (new TextEncoder().encode(name).length > MOST_NAME_BYTES || /[\0-\x1f]|^$/.test(name)) {
    const message = `the name of a ${what} has 1 to ${MOST_NAME_BYTES} bytes and no control character; ${remedy}`;
    diagnostics.error(place, "BAD_VALUE", message);
  } else if ((what !== "schema" && /^flatwright_/i.test(name)) || (what === "table" && /^(sqlite|pg)_/i.test(name)))
    diagnostics.error(place, "BAD_VALUE", `the ${what} name "${name}" is reserved; ${remedy}`);
}

export function columnNamed(table: StoredTable, name: string): Column | undefined {
  return table.columns.find((column) => column.name === name);
}

/** The column of a name. If the table has none, it gets one of this type. */
export function ensureColumn(
  table: StoredTable,
  name: string,
  { kind, scale, fits64Bits = false, isBytes = false }: ColumnType,
  place: SourcePlace,
  diagnostics: Diagnostics,
): Column {
  const known = columnNamed(table, name);
  if (known) return known;
  if (name !== ROW_NUMBER) checkName(name, "column", place, diagnostics);
  const twin = table.columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
  if (twin)
    diagnostics.error(place, "CONFLICT", `SQLite takes the columns "${twin.name}" and "${name}" for the same one`);
  const column = {
    name,
    kind,
    scale,
    fits64Bits,
    isBytes,
    written: false,
    generated: false,
    logged: true,
    optional: false,
  };
  table.columns.push(column);
  return column;
}

export function addOrigin({ columns }: StoredTable): [Column, Column] {
  const flags = { written: true, generated: false, logged: false, optional: false };
  columns.push(...ORIGIN.map((name): Column => ({ name, kind: "integer", scale: 0, ...flags })));
  return columns.slice(-2) as [Column, Column];
}

export interface DeclaredColumn {
  type: ColumnType;
  place: SourcePlace;
}

export function declaredColumns(node: SpecMapping = {}, diagnostics: Diagnostics): Map<string, DeclaredColumn> {
  return new Map(
    entriesOf(node).map(([name, given]) => {
      const place = placeOf(node, name);
      const keys = typeof given === "string" ? mapping([["type", given]], place) : given;
      const { type: kind = "text", scale, refuse } = checkKeys(COLUMN_KEYS, keys, place, diagnostics);
      if ((kind === "decimal") !== (scale !== undefined))
        refuse("scale", "CONFLICT", "a decimal needs a `scale`, and no other type takes one");
      return [name, { type: { kind, scale: scale ?? 0 }, place }];
    }),
  );
}
