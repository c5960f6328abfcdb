import type { Diagnostics } from "../../diagnostics.js";
import { encodingOf } from "./encodings.js";
import { allFields, columnOf, type Field } from "../field.js";
import type { Format, RecordType } from "../format.js";

// The lengths of records, and whether the framing, the encoding and the identifiers suit the records.

/** The length that all records share, if they do. */
export function commonLength({ records, layout, spec }: Format): number | undefined {
  const lengths = new Set(records.flatMap(({ lines }) => lines.map(({ length }) => length ?? spec.recordLength)));
  return layout.kind === "fixed" && lengths.size === 1 ? [...lengths][0] : undefined;
}

/** The length of a record in the framing `fixed`: the stated one, or that of the longest. */
export function frameLength(format: Format): number | undefined {
  const lengths = format.records.map(({ lines }) => lines[0]?.length ?? NaN);
  return format.spec.recordLength ?? (Math.max(...lengths) || undefined);
}

/** The field that a length-field framing reads. */
export function lengthField(record: RecordType, name: string): Field | undefined {
  const fields = allFields(record.fields);
  return fields.find((field) => field.path === name) ?? fields.find((field) => field.name === name);
}

/** Whether every line that is of one record type is of the other too. */
export function lookAlike(one: RecordType, other: RecordType): boolean {
  const marks = (record: RecordType): string =>
    JSON.stringify(record.identifiers.map((field) => [columnOf(field.start), field.identifies]).sort());
  return marks(one) === marks(other) && one.when?.source === other.when?.source;
}

export function checkFileSettings(format: Format, diagnostics: Diagnostics): void {
  const { spec, framing, records, encoding, layout } = format;
  if (records.length === 0) return;
  if (framing.kind === "fixed" && frameLength(format) === undefined && !diagnostics.failed) {
    spec.refuse("framing", "MISSING_KEY", "records that vary in length need a `recordLength` or another `framing`");
  }
  if (layout.kind === "fixed" && commonLength(format) === undefined) {
    if (format.blocking) spec.refuse("blocking", "CONFLICT", "blocking needs records of one length");
    if (framing.kind === "lines" && !framing.lineEnd && !framing.recordEnd) {
      spec.refuse("lineEnd", "CONFLICT", "records without line ends need one length, or `framing: self-delimiting`");
    }
  }
  if (framing.kind === "length-field" && framing.field) {
    for (const record of records) {
      const field = lengthField(record, framing.field);
      if (field?.content.kind === "integer" && columnOf(field.start) !== undefined && !field.repeat) continue;
      spec.refuse("framing", "UNKNOWN_NAME", `"${record.name}" needs an integer "${framing.field}" at a fixed place`);
    }
  }
  if (encoding?.builtIn === "cp300")
    spec.refuse(
      "encoding",
      "UNSUPPORTED",
      "cp300 has no single bytes, and serves only a field; a file is cp930 or cp939",
    );
  else if (encodingOf(encoding).shifts && (layout.kind !== "fixed" || spec.recordEnd !== undefined))
    spec.refuse("encoding", "UNSUPPORTED", `${encoding?.name} needs a fixed layout without a \`recordEnd\``);
  else if (encoding?.family === "transcoded" && format.widthUnit === "bytes") {
    spec.refuse(
      "encoding",
      "UNSUPPORTED",
      `${encoding.name} files are counted in characters: halve the widths of a UTF-16 layout`,
    );
  }
  if (format.bom && !/^utf/.test(format.writeEncoding?.name ?? "utf"))
    spec.refuse("bom", "CONFLICT", `${format.writeEncoding?.name} has no byte-order mark`);
  if (spec.lineEnd === "nel" && encoding?.family !== "ebcdic")
    spec.refuse("lineEnd", "CONFLICT", "NEL ends lines in EBCDIC only");
  if (records.length > 1 && (layout.kind === "tagged" || spec.header)) {
    spec.refuse("records", "UNSUPPORTED", "cells that are found by name serve one record type");
  }

  const { encode } = encodingOf(encoding);
  for (const field of records.flatMap((record) => allFields(record.fields))) {
    if (!field.encoding && encode(field.pad + (field.constant ?? "") + (field.tag ?? "")) === undefined) {
      field.spec.refuse(
        undefined,
        "BAD_VALUE",
        `${encoding?.name ?? "utf-8"} lacks a character of this field's constant, tag or fill`,
      );
    }
  }
  records.forEach((record, at) => {
    const twin = records.slice(0, at).find((other) => lookAlike(record, other));
    if (twin && !format.structure && layout.kind !== "xml") {
      diagnostics.error(
        record.place,
        "CONFLICT",
        `nothing tells "${record.name}" from "${twin.name}": give a field \`identifies\`, or a \`structure\``,
      );
    }
  });
}
