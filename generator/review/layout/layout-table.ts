import { allFields, elementSize, type Field, typeNameOf } from "../../model/field.js";
import type { Format, Group, Position, RecordType } from "../../model/format.js";
import { columnsOf, labelOf, mayBeBlank, occurrenceOf, spellingOf } from "../../model/fields/descriptions.js";
import { markdownTable, markdownText } from "./markdown.js";

// The layout of a format as a page for a partner, who knows neither the spec's syntax nor the generated code.

const LINE_ENDS: Record<string, string> = { "\n": "LF", "\r\n": "CR LF", "\r": "CR", "\x85": "NEL" };

function layoutSentence({ layout, widthUnit, binary }: Format): string {
  switch (layout.kind) {
    case "fixed":
      return `Fixed width. Positions count ${binary || widthUnit === "bytes" ? "bytes" : "characters"}, from 1.`;
    case "delimited": {
      if (layout.segments?.declaredBy)
        return `Segments, with the separators that ${layout.segments.declaredBy} declares.`;
      const quoting = layout.quote ? `quoted with ${layout.quote}` : "never quoted";
      const header = layout.header ? " The first row names the columns." : "";
      return `Cells are separated by ${layout.delimiter === "\t" ? "tabs" : `"${layout.delimiter}"`} and ${quoting}.${header}`;
    }
    case "tagged":
      return `Each value stands on a line of its own, after its token and "${layout.separator}".`;
    case "xml":
      return `XML, inside ${layout.root.map(({ name }) => name).join("/")}.`;
  }
}

function framingSentence({ framing }: Format): string {
  switch (framing.kind) {
    case "lines":
      if (framing.recordEnd !== undefined) return `Records end with ${JSON.stringify(framing.recordEnd)}.`;
      return framing.lineEnd
        ? `Lines end with ${LINE_ENDS[framing.lineEnd]}.`
        : "Records follow each other without line ends.";
    case "rdw":
      return "Each record follows a record descriptor word (RDW) of 4 bytes.";
    case "bdw":
      return "Records have a descriptor word (RDW), and are gathered in blocks that have one too (BDW).";
    case "length-field":
      return `The length of a record is its ${framing.field}${framing.add ? ` plus ${framing.add}` : ""}.`;
    case "fixed":
    case "self-delimiting":
      return "Records follow each other without line ends.";
  }
}

function fileSentences(format: Format): string[] {
  const { encoding, bom, blocking, framing } = format;
  const prefix = framing.kind === "lines" ? framing.continuation?.prefix : undefined;
  return [
    layoutSentence(format),
    `The encoding is ${encoding?.name ?? "utf-8"}${bom ? ", with a byte-order mark" : ""}.`,
    framingSentence(format),
    ...(prefix ? [`A line that starts with "${prefix}" continues the record before it.`] : []),
    ...(blocking
      ? [`Records of "${blocking.filler}" fill the file to a multiple of ${blocking.records} records.`]
      : []),
  ];
}

function orderLines(part: Group | Position, indent: string): string[] {
  const often = part.repeats ? (part.optional ? "any number" : "one or more") : part.optional ? "optional" : "once";
  const name = part.kind === "group" ? part.key : part.records.map((record) => record.name).join(" or ");
  const inner = part.kind === "group" ? part.parts.flatMap((each) => orderLines(each, `${indent}  `)) : [];
  return [`${indent}- ${markdownText(name)} (${often})`, ...inner];
}

function allowedValues({ content, constant }: Field): string | undefined {
  if (constant !== undefined) return `Always "${constant}"`;
  if (!("values" in content) || !content.values) return undefined;
  const values = content.values.map((value) =>
    typeof value === "string" ? value : `"${value[0]}"${value[0] === value[1] ? "" : ` (${value[1]})`}`,
  );
  return `One of ${values.join(", ")}`;
}

function asSentence(text: string): string {
  return text.trim().replace(/(?<![.!?])$/, ".");
}

function notesOf(field: Field): string {
  const { description, equals, when, fallback, nullMarkers, overlap } = field;
  const often = occurrenceOf(field);
  const size = elementSize(field);
  const notes = [
    description,
    allowedValues(field),
    often && `Occurs ${often}${size && size > 1 ? `, ${size} wide each` : ""}`,
    overlap && "Shares its place with an earlier field",
    equals && `Equals ${equals.source}`,
    when && `Only when ${when.source}`,
    ...field.assertions.map(({ message, source }) => `Expected: ${message ?? source}`),
    ...field.special.map(([text, value]) => `"${text}" means ${value}`),
    nullMarkers.length > 0 && `"${nullMarkers[0]}" means no value`,
    fallback && `Blank means "${fallback}"`,
  ];
  return notes.flatMap((note) => (note ? asSentence(note) : [])).join(" ");
}

/** The cells that say where a field is, by their headings. */
function placeCells(field: Field, record: RecordType, { layout, framing }: Format): Record<string, string> {
  const label = labelOf(field, layout);
  if (label !== undefined)
    return { [layout.kind === "xml" ? "Element" : layout.kind === "tagged" ? "Token" : "Column"]: label };
  const { first, size } = columnsOf(field);
  const start = first === undefined ? undefined : first + framing.skipBefore;
  const end = start === undefined || size === undefined ? undefined : start + size - 1;
  const line = record.lines.length > 1 && { Line: field.path === field.name ? String(field.line + 1) : "" };
  if (layout.kind === "fixed")
    return { ...line, Start: `${start ?? "next"}`, End: `${end ?? ""}`, Width: `${size ?? "varies"}` };
  return { ...line, Cell: start === undefined ? "next" : end === start ? `${start}` : `${start}-${end ?? ""}` };
}

function recordSection(record: RecordType, format: Format): string[] {
  const rows = allFields(record.fields)
    .filter(({ stored }) => stored)
    .map((field) => ({
      Field: field.path,
      ...placeCells(field, record, format),
      Type: typeNameOf(field),
      Format: spellingOf(field).join("; "),
      Required: mayBeBlank(field) ? "" : "yes",
      Notes: notesOf(field),
    }));
  const lengths = format.layout.kind === "fixed" ? record.lines.map(({ length }) => length ?? "varying") : [];
  const sentences = [
    record.description !== undefined && asSentence(record.description),
    lengths.length > 0 && `Length: ${lengths.join(", ")}.`,
    record.when && `Only when ${record.when.source}.`,
    ...record.assertions.map(({ message, source }) => `Expected: ${message ?? source}.`),
  ];
  return [
    `## ${format.typed ? markdownText(record.name) : "Fields"}`,
    markdownText(sentences.filter(Boolean).join(" ")),
    rows[0]
      ? markdownTable(
          Object.keys(rows[0]),
          rows.map((row) => Object.values(row).map(markdownText)),
        )
      : "",
  ];
}

/** A format's layout in Markdown: what holds for the file, the order of its records, and a table for each. */
export function layoutTable(format: Format): string {
  const { name, description, structure, records } = format;
  const blocks = [
    `# ${markdownText(name)}`,
    markdownText(description ?? ""),
    [...fileSentences(format), "A required field may not be blank."]
      .map((sentence) => `- ${markdownText(sentence)}`)
      .join("\n"),
    ...(structure
      ? ["## Order of records", structure.root.parts.flatMap((part) => orderLines(part, "")).join("\n")]
      : []),
    ...records.flatMap((record) => recordSection(record, format)),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
