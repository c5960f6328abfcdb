import { binary, data, literal } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { allFields, distance, type Field, isVerbatim } from "../../model/field.js";
import type { Format } from "../../model/format.js";

// What reading and writing must agree on about fields that end at a mark.

function marksOf({ extent }: Field): string[] {
  return extent.kind === "until" ? extent.marks : [];
}

/** The quote that may stand around a field, and whether the mark before it ends with that quote. */
export function quotingOf({ layout, records }: Format, field: Field): { mark: string; opened: boolean } | undefined {
  const floats = field.extent.kind === "until" || field.extent.kind === "rest";
  if (layout.kind !== "fixed" || !layout.quote || !floats) return undefined;
  const before = records
    .flatMap(({ fields }) => allFields(fields))
    .find((other) => other.stored && other !== field && distance(other.end, field.start) === 0);
  return { mark: layout.quote, opened: (before && marksOf(before)[0]?.endsWith(layout.quote)) ?? false };
}

export function isLast({ records }: Format, field: Field): boolean {
  return records.some(({ fields }) => fields.findLast(({ stored }) => stored) === field);
}

/** Whether a field ends where the label of a further line starts. */
export function endsAtLabel(format: Format, field: Field): boolean {
  const marks = marksOf(field);
  return marks.length > 0 && marks.every((mark) => /\n[^\r\n]/.test(mark)) && !isLast(format, field);
}

/** Columns between the start of a field and that of its value. */
export function tagSize(format: Format, { tag }: Field): number {
  return tag !== undefined && format.layout.kind === "fixed" ? format.measure(tag) : 0;
}

/** Whether a field's mark is the end of its record, which the framing writes. */
function endsRecord(format: Format, field: Field): boolean {
  const { framing } = format;
  const [mark = ""] = marksOf(field);
  if (!isLast(format, field) || field.repeat || framing.kind !== "lines") return false;
  return framing.recordEnd === undefined ? /^\r?\n$/.test(mark) && framing.lineEnd !== "" : mark === framing.recordEnd;
}

/** The code that writes a floating field's text and its mark, and gives the column after them. */
export function writeFloating(format: Format, field: Field, at: Code, spelled: Code): Code {
  const { layout, framing } = format;
  const { content, extent, path } = field;
  const marks = marksOf(field);
  const mark = endsRecord(format, field) ? "" : (marks[0] ?? "");
  const padTo = "padTo" in extent ? extent.padTo : undefined;
  let text = padTo ? js`padded(out, ${spelled}, ${padTo}, ${field.align}, ${field.pad}, ${path})` : spelled;

  const quoting = quotingOf(format, field);
  let [open, close] = ["", ""];
  if (quoting && layout.kind === "fixed") {
    text = js`quoteless(out, ${text}, ${quoting.mark}, ${path})`;
    const closed = mark.startsWith(quoting.mark);
    const enclosed =
      layout.enclose === "all" || (layout.enclose === "text" && isVerbatim(content) && field.spec.enclose !== false);
    if (enclosed || closed || quoting.opened)
      [open, close] = [quoting.opened ? "" : quoting.mark, closed ? "" : quoting.mark];
  }
  // Where lines are counted, only the spec's own text and the last field can break them without shifting other fields.
  const breaks = framing.kind === "lines" && framing.recordLines && "lineBreak" in content && content.lineBreak;
  const spansLines = Boolean(breaks && /[\r\n]/.test(breaks)) && (field.hidden || isLast(format, field));
  if (!open && !close && !spansLines && mark === (marks[0] ?? ""))
    return js`writeUntil(out, ${at}, ${text}, ${data(marks)}, ${path})`;
  const refused = open || close ? [] : marks.filter((each) => !spansLines || /[^\r\n]/.test(each));
  const checked = js`withoutMarks(out, ${spansLines ? text : js`refuseLineEnds(out, ${text}, ${path})`}, ${data(refused)}, ${path})`;
  const opened = open ? binary(literal(open), "+", checked) : checked;
  return js`putAfterBlanks(out, ${at}, ${close + mark ? js`${opened} + ${close + mark}` : opened}, ${path})`;
}
