import type { SourcePlace } from "../diagnostics.js";
import type { FieldContext } from "./context.js";
import { allFields, columnOf } from "./field.js";
import { buildFields } from "./fields/build-fields.js";
import { lengthField } from "./file/record-lengths.js";
import type { Format, RecordType } from "./format.js";
import { elementPath } from "./file/layout.js";
import { nameCells } from "./fields/named-cells.js";
import { type OffsetContext, placeLine } from "./fields/offsets.js";
import { checkKeys } from "./schema/checked.js";
import { RECORD_KEYS } from "./schema/format.js";
import { entriesOf, mapping, placeOf } from "./spec-tree.js";
import { checkSplits } from "./fields/splits.js";

/** Keys of the only record type that stand at the top of a spec with `fields`. */
const LONE_KEYS = ["fields", "keepIf", "assert", "set"] as const;

function buildRecord(name: string, given: unknown, place: SourcePlace, context: FieldContext): RecordType {
  const spec = checkKeys(RECORD_KEYS, given, place, context.diagnostics);
  const fields = buildFields(spec.fields ?? {}, context);
  checkSplits(fields, context);
  if (fields.length === 0) spec.refuse("fields", "MISSING_KEY", "a record needs `fields`");
  return {
    name,
    description: spec.description,
    kinds: spec.kind ?? [],
    fields,
    lines: [],
    cells: [],
    ignoreTail: (spec.tail ?? context.format.tail) === "ignore",
    identifiers: allFields(fields).filter((field) => field.identifies),
    when: undefined,
    keepIf: undefined,
    automatic: spec.automatic ?? false,
    element: elementPath(spec.element, spec.at("element"), context.diagnostics),
    assertions: [],
    setBefore: [],
    set: [],
    steps: { read: [], write: [] },
    place,
    spec,
  };
}

export function buildRecords(context: FieldContext): RecordType[] {
  const { format } = context;
  const { records } = format;
  if (!records) {
    const own = entriesOf(format.node).filter(([key]) => LONE_KEYS.includes(key as "fields"));
    if (format.node.fields !== undefined)
      return [buildRecord(format.name ?? "", mapping(own, format.at()), format.at(), context)];
    if (format.node.records === undefined)
      format.refuse(undefined, "MISSING_KEY", "a spec needs `fields` or `records`");
    return [];
  }
  for (const key of LONE_KEYS)
    if (format[key] !== undefined) format.refuse(key, "CONFLICT", `with \`records\`, \`${key}\` belongs to a record`);
  if (entriesOf(records).length === 0) format.refuse("records", "MISSING_KEY", "`records` is empty");
  return entriesOf(records).map(([name, given]) => buildRecord(name, given, placeOf(records, name, "key"), context));
}

/** Gives a record its lines, its length and the places of its fields. */
export function placeRecord(record: RecordType, format: Format, context: OffsetContext): void {
  const { fields, spec } = record;
  const { layout, framing } = format;
  let line = 0;
  for (const field of fields) {
    if (field.spec.line !== undefined && field.line < line)
      field.spec.refuse("line", "CONFLICT", "fields must be listed line by line");
    field.line = line = Math.max(line, field.line);
    for (const inner of allFields([field]).slice(1))
      if (inner.spec.line) inner.spec.refuse("line", "CONFLICT", "`line` goes on the outermost group");
  }
  const count = Math.max(line + 1, spec.lines ?? 1);
  record.lines = Array.from({ length: count }, (_, at) =>
    placeLine(
      fields.filter((field) => field.line === at),
      framing.skipBefore,
      context,
    ),
  );
  if (
    count > 1 &&
    (framing.kind !== "lines" ||
      framing.recordEnd !== undefined ||
      framing.recordLines ||
      framing.continuation ||
      !framing.lineEnd ||
      format.spec.header)
  ) {
    spec.refuse(undefined, "CONFLICT", "a record of several lines needs plain line ends and no header");
  }

  const stated = spec.length ?? format.spec.recordLength;
  for (const recordLine of layout.kind === "fixed" ? record.lines : []) {
    if (recordLine.length === undefined) continue;
    const needed = recordLine.length + framing.skipAfter;
    if (stated !== undefined && needed > stated) {
      context.diagnostics.error(
        record.place,
        "CONFLICT",
        `the fields take ${needed} columns, and the record has ${stated}`,
      );
    }
    recordLine.length = stated ?? needed;
  }
  if (layout.kind === "tagged" || (layout.kind === "delimited" && layout.header))
    record.cells = nameCells(fields, layout);
  const measuring = framing.kind === "length-field" ? lengthField(record, framing.field) : undefined;
  if (measuring) measuring.measures = true;
  for (const field of record.identifiers) {
    if (field.content.kind === "integer" && (layout.kind !== "fixed" || field.extent.kind !== "width"))
      field.spec.refuse(
        "identifies",
        "CONFLICT",
        "a number identifies only with a width in a fixed layout; make it text",
      );
    if (
      layout.kind !== "xml" &&
      ([field, field.composite ?? field].some(({ start }) => columnOf(start) === undefined) || field.line > 0)
    ) {
      field.spec.refuse("identifies", "CONFLICT", "an identifier needs a fixed place on the record's first line");
    }
  }
}
