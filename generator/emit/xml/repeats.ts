import { literal } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { Field } from "../../model/field.js";
import { type Position, positionCode } from "../positions.js";
import type { ElementReader, Line } from "../reading/line.js";
import { statedCount } from "../reading/repeats.js";
import { elementsType } from "../types/fields.js";

/** The elements of a repeat in XML. It takes one cell, from which the cells of its items are chained. */
export function readXmlRepeat(
  line: Line,
  field: Field,
  start: Position,
  readElement: ElementReader,
): [value: Code, end: Code] {
  const { scope, row, cells } = line;
  const { name, path, content, wrap } = field;
  const { min, max } = field.repeat!;
  const [cell, end] = [positionCode(start), positionCode(start, 1)];
  if (content.kind === "filler") return [literal(null), end];
  const [items, item] = [scope.fresh(`${name} items`), scope.fresh(`${name} at`)];
  const [body] = scope.capture(() => {
    const indexes = [...(line.indexes ?? []), js`${items}.length`];
    scope.run(js`${items}.push(${readElement({ ...line, indexes }, field, { base: item, offset: 0 })})`);
  });
  scope.emit(block`
    const ${items}: ${elementsType(scope.module, field, "read")} = [];
    for (let ${item} = ${cells}.first(${cell}); ${item} !== 0; ${item} = ${cells}.next(${item})) ${body};`);
  const stated = statedCount(line, field);
  const least = wrap ? 0 : min;
  if (stated || least > 0 || max < Infinity)
    scope.run(js`${cells}.expect(${row}, ${cell}, ${items}.length, ${stated ?? least}, ${stated ?? max}, ${path})`);
  return [wrap ? js`joinText(" ", ${items})` : items, end];
}
