import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { elementSize, type Field } from "../../model/field.js";
import { repeatsWithin } from "../../model/fields/splits.js";
import { type Position, positionCode } from "../positions.js";
import { type ElementReader, heldBack, type Line } from "./line.js";
import { readRepeat } from "./repeats.js";

// Reads the fields that look inside a cell of a segment.

/** The line that the parts of one cell make. */
function partsOf(line: Line, field: Field, kind: "components" | "repetitions", start: Position): Line {
  const { scope, row, cells } = line;
  const given = [row, cells, positionCode(start)];
  const parts = kind === "components" ? js`componentsOf(${given})` : js`repetitionsOf(${given})`;
  return { ...line, cells: scope.bind(`${field.name} ${kind}`, parts) };
}

function refuseFurther({ scope, row, cells }: Line, field: Field, end: Code): void {
  scope.run(heldBack(scope, js`${cells}.endAt(${row}, ${end}, ${field.path})`));
}

/** A group whose fields are the components of the cell at `start`. */
export function readComposite(line: Line, field: Field, start: Position, readGroup: (line: Line) => Code): Code {
  const { scope } = line;
  const inner = partsOf(line, field, "components", start);
  scope.pin({ anchor: field.parts!.start, offset: 0 }, undefined);
  const value = readGroup(inner);
  refuseFurther(inner, field, scope.at(field.parts!.end));
  return value;
}

/** As `readRepeat`, for any repeat of a field with `split`. */
export function readSplitRepeat(
  line: Line,
  field: Field,
  start: Position,
  readElement: ElementReader,
): [value: Code, end: Code] {
  const { scope, row, cells } = line;
  const { path } = field;
  if (field.spec.split === "any") {
    const first = positionCode(start);
    const elements = js`readElements(${row}, ${cells}, ${first}, ${path})`;
    const traced = js`traceField(${row}, ${cells}.from(${first}), ${row}.end, ${path}, [], () => ${elements})`;
    return [scope.module.options.trace ? traced : elements, js`${cells}.count`];
  }
  const kind = repeatsWithin(field);
  if (!kind) return readRepeat(line, field, start, readElement);
  const inner = partsOf(line, field, kind, start);
  const [value, end] = readRepeat(inner, field, { base: undefined, offset: 0 }, readElement);
  refuseFurther(inner, field, end);
  return [value, positionCode(start, elementSize(field))];
}
