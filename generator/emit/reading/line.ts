import { call, data, guarded, literal, regularExpression } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { NUMBER } from "../../code/types.js";
import { type Field, hasPoint } from "../../model/field.js";
import type { Span } from "../conversions/conversion.js";
import { endsAtLabel, quotingOf } from "../framing/floating.js";
import { type Position, positionCode } from "../positions.js";
import type { Scope } from "../scope.js";
import type { Spot } from "../state/checks.js";
import { segmentsOf } from "../../model/format.js";

// Finds where a value stands in a line, by columns or by cells.

/** The line that is being read. */
export interface Line {
  scope: Scope;
  row: Code;
  /** The variable of its cells; undefined in a fixed layout. */
  cells: Code | undefined;
  /** Whether the row is known to reach the end of the fields at hand. */
  covered: boolean;
  /** For a tracing build: the code of the index in each repeat that is being read. */
  indexes?: Code[];
  /** Whether a fault here is caught by `invalid`. */
  attempted?: boolean;
  /** Whether the line is only read to find its length, which no build traces. */
  measuring?: boolean;
}

/** Reads one value, or one element of a repeat, which starts at `start`. */
export type ElementReader = (line: Line, field: Field, start: Position) => Code;

/** A step of reading. A tracing build goes on after its fault, so as to show the rest of the record. */
export function heldBack({ module }: Scope, code: Code): Code {
  return module.options.trace ? js`holdFault(row, () => ${code})` : code;
}

/** Emits the checks and tallies of a record. A tracing build skips them after a fault, where any other has stopped. */
export function whileSound(scope: Scope, emit: () => void): void {
  scope.emit(guarded(scope.module.options.trace ? [js`isSound(row)`] : [], scope.capture(emit)[0]));
}

export function spanOf({ scope, row, cells }: Line, start: Position, size: number): Span {
  // Cells of XML do not lie side by side, so one that has a value stands for several.
  if (scope.format.layout.kind === "xml" && size > 1) {
    const cell = js`cells.filled(${positionCode(start)}, ${size})`;
    return { row, from: js`cells.from(${cell})`, to: js`cells.to(${cell})` };
  }
  if (cells)
    return {
      row,
      from: js`${cells}.from(${positionCode(start)})`,
      to: js`${cells}.to(${positionCode(start, size - 1)})`,
    };
  return { row, from: positionCode(start), to: positionCode(start, size) };
}

export function spotOf(line: Line, field: Field | undefined): Spot {
  return {
    row: line.row,
    column: field?.stored ? spanOf(line, line.scope.position(field.start), 1).from : js`${line.row}.start`,
  };
}

/** Makes the row reach a column, if that is not sure yet. */
export function covering(line: Line, end: Code): Line {
  if (!line.covered && !line.cells) line.scope.run(js`reach(${line.row}, ${end})`);
  return { ...line, covered: true };
}

/** The span of one value. If its end varies, this also says where the next starts. */
export function locate(line: Line, field: Field, start: Position): Span {
  const { scope, row, cells } = line;
  const { extent, tag, name, path } = field;
  const from = positionCode(start);
  if (scope.format.layout.kind === "xml") return spanOf(line, start, 1);
  if (cells) {
    if (extent.kind === "rest") scope.run(js`${cells}.merge(${row}, ${from})`);
    if (extent.kind === "rest") scope.pin(field.innerEnd, start.base, start.offset + 1);
    const span = spanOf(line, start, 1);
    const syntax = segmentsOf(scope.format);
    if (syntax && !field.identifies && field.content.kind !== "filler") {
      const hasMark = syntax.declaredBy === "UNA" && hasPoint(field);
      const first = call(hasMark ? "decimalStart" : "valueFrom", [row, cells, from, literal(path)]);
      span.from = scope.bind(`${name} from`, heldBack(scope, first), NUMBER);
    }
    return tag ? { ...span, from: js`${span.from} + ${tag.length}` } : span;
  }
  const quoting = quotingOf(scope.format, field);
  if (quoting) {
    const marks = data(extent.kind === "until" ? extent.marks : []);
    const found = scope.bind(
      `${name} extent`,
      js`untilUnquoted(${row}, ${from}, ${marks}, ${quoting.mark}, ${quoting.opened}, ${path})`,
    );
    scope.pin(field.innerEnd, js`${found}.next`);
    return { row, from: js`${found}.from`, to: js`${found}.to` };
  }
  if (extent.kind === "until" || (extent.kind === "width" && extent.until)) {
    const [limit, marks] =
      extent.kind === "until" ? [js`${row}.end`, extent.marks] : [positionCode(start, extent.width), extent.until];
    const given = [row, from, limit, data(marks)];
    const found = scope.bind(
      `${name} extent`,
      endsAtLabel(scope.format, field) ? js`untilLabel(${given}, ${path})` : js`until(${given})`,
    );
    if (extent.kind === "until") scope.pin(field.innerEnd, js`${found}.next`);
    return { row, from, to: js`${found}.to` };
  }
  if (extent.kind === "width" || extent.kind === "cell") return spanOf(line, start, extent.width!);
  const sought =
    extent.kind === "match" && scope.module.constant(`${name} pattern`, regularExpression(extent.pattern, "uy"));
  const mayBeEmpty = field.optional || field.fallback !== undefined;
  const end = sought
    ? js`matchEnd(${row}, ${from}, ${sought}, ${path}, ${mayBeEmpty}, ${field.spec.expected || undefined})`
    : js`restEnd(${row}, ${from})`;
  const to = scope.bind(`${name} end`, end, NUMBER);
  scope.pin(field.innerEnd, to);
  return { row, from, to };
}

/** The check of how many cells a line has. Where empty ones are left off, it can only have too many. */
export function cellCount({ format }: Scope, row: Code, cells: Code, least: Code | number, most: Code | number): Code {
  const { layout } = format;
  return layout.kind === "delimited" && layout.trimmed && !layout.segments
    ? js`${cells}.expect(${row}, 0, Math.min(${cells}.count, ${most}))`
    : js`${cells}.expect(${row}, ${least}, ${most})`;
}
