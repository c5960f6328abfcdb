import { data } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code, Statement } from "../../code/tree.js";
import type { Field } from "../../model/field.js";
import type { Format } from "../../model/format.js";
import { isLast } from "../framing/floating.js";
import type { Scope } from "../scope.js";

// Writing floating fields that share their columns with others.

/** The marks of a single field that has another after it. Those of the last are the framing's, or are not needed. */
function innerMarks(format: Format, field: Field): string[] | undefined {
  const { extent, repeat, tag } = field;
  return extent.kind === "until" && !repeat && tag === undefined && !isLast(format, field) ? extent.marks : undefined;
}

/** The code that gives the column after a field which leaves its columns to the others. */
export function steppingOver(format: Format, field: Field, at: Code): Code | undefined {
  const marks = innerMarks(format, field);
  if (marks) return js`stepOver(out, ${at}, ${data(marks)}, ${field.path})`;
  return field.content.kind === "filler" && field.extent.kind === "until" && !field.repeat ? at : undefined;
}

/** Statements that refuse a field which would end a padded one early, by putting its mark into that one's blanks. */
export function endsKept(scope: Scope, field: Field): Statement[] {
  const fields = scope.format.records.find((record) => record.fields.includes(field))?.fields ?? [];
  return fields.slice(0, fields.indexOf(field)).flatMap((other) => {
    const marks = innerMarks(scope.format, other);
    const isPadded = other.extent.kind === "until" && other.extent.padTo !== undefined;
    // A mark of blanks is found in the padding itself.
    if (
      !marks?.every((mark) => mark.trim() !== "" || !mark.includes(" ")) ||
      !isPadded ||
      other.line !== field.line ||
      other.overlap ||
      other.when
    )
      return [];
    return block`expectEnd(out, ${scope.at(other.start)}, ${scope.at(other.end)}, ${data(marks)}, ${field.path});`;
  });
}
