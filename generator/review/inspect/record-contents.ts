import type { FieldTrace, TracedSource } from "../../../runtime/index.js";
import { allFields, type Field, isOutput } from "../../model/field.js";
import type { Format } from "../../model/format.js";
import { glyphLines, hexOf, textOf } from "./glyphs.js";
import type { SeenField, SeenRecord } from "./inspection.js";

/** The most bytes and fields of one record that are shown. */
const MOST_BYTES = 1 << 15;
const MOST_FIELDS = 2000;

function valueText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(valueText).join(", ")}]`;
  return typeof value === "bigint" ? String(value) : JSON.stringify(value);
}

/** A path with each index after the repeat that it counts. */
function indexedName(field: Field, fields: readonly Field[], indexes: readonly number[]): string {
  const around = fields.filter(
    (other) => other === field || (other.content.kind === "group" && allFields([other]).includes(field)),
  );
  const left = [...indexes];
  return around.map(({ name, repeat }) => (repeat ? `${name}[${left.shift()}]` : name)).join(".");
}

type Contents = Pick<SeenRecord, "line" | "from" | "to" | "lines" | "isCut" | "needsHex" | "fields">;

/** What the parser holds of a record only until the next. */
export interface Copy {
  type: string | undefined;
  line: number;
  offset: number;
  encoding: TracedSource["encoding"];
  bytes: () => Uint8Array;
  traces: readonly FieldTrace[];
  values: Record<string, unknown> | undefined;
}

/** Lays a record out as glyphs and fields. */
export function contentsOf(format: Format, copy: Copy): Contents {
  const { type, line, offset, encoding, values } = copy;
  const bytes = copy.bytes();
  // Views of which none is sound are read twice.
  const traces = [...new Map(copy.traces.map((trace) => [`${trace.field} ${trace.indexes}`, trace])).values()];
  const lines = glyphLines(bytes.subarray(0, MOST_BYTES), offset, encoding, format);
  const declared = format.records.find(({ name }) => !format.typed || name === type)?.fields ?? [];
  const known = allFields(declared);
  const stored = traces.slice(0, MOST_FIELDS).map(({ field: path, indexes, value, span }): SeenField => {
    const field = known.find((each) => each.path === path)!;
    const { line: at, column, width: columns, offset: from, end: to } = span();
    const own = bytes.subarray(from - offset, Math.min(to - offset, from - offset + MOST_BYTES));
    // A reference in XML is one column of the value, and several of the file.
    const width = format.layout.kind === "xml" ? (textOf(own, encoding)?.length ?? columns) : columns;
    const last = lines.findLastIndex(([glyph]) => glyph && glyph.offset < to);
    const end =
      line + last > at
        ? `${line + last}:${lines[last]!.filter((glyph) => glyph.offset < to).length}`
        : column + width - 1;
    const range = width > 1 ? `${column}-${end}` : String(column);
    return {
      name: indexes.length > 0 ? indexedName(field, known, indexes) : path,
      path,
      columns: lines.length > 1 ? `${at}:${range}` : range,
      from,
      to,
      text: "storage" in field.content && field.content.storage !== "display" ? "" : (textOf(own, encoding) ?? ""),
      hex: hexOf(own),
      value: field.content.kind === "filler" ? "" : value === undefined ? undefined : valueText(value),
      fault: undefined,
    };
  });
  const derived = declared
    .filter((field) => values && !field.stored && isOutput(field))
    .map(({ name }): SeenField => ({
      name,
      path: name,
      columns: "",
      from: -1,
      to: -1,
      text: "",
      hex: "",
      value: valueText(values![name]),
      fault: undefined,
    }));
  return {
    line,
    from: offset,
    to: offset + bytes.length,
    lines,
    isCut: bytes.length > MOST_BYTES || traces.length > MOST_FIELDS,
    needsHex: format.binary || encoding.ebcdic !== undefined || textOf(bytes, encoding) === undefined,
    fields: [...stored.sort((a, b) => a.from - b.from), ...derived],
  };
}
