import { guarded } from "../../code/nodes.js";
import { block, js, typeOf } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { allFields, elementSize, type Field, isValueNullable } from "../../model/field.js";
import { holdsRawNumber } from "../../model/fields/null-fill.js";
import { closed, SMALL } from "../expressions/operands.js";
import { type Position, positionCode } from "../positions.js";
import { elementsType } from "../types/fields.js";
import { type ElementReader, type Line, spanOf } from "./line.js";
import { repeatsWithin } from "../../model/fields/splits.js";

function endsAtMark(field: Field): boolean {
  return allFields([field]).some(({ extent, omitted }) => extent.kind === "until" && !omitted);
}

/** The variable that holds the `count` of a repeat, checked against its bounds. Undefined if it has no `count`. */
export function statedCount({ scope, row }: Line, { name, path, repeat }: Field): Code | undefined {
  const { min, max, count } = repeat!;
  if (!count) return undefined;
  const stated = closed(scope.valueAs(count.expression, SMALL));
  return scope.bind(`${name} count`, js`repeatCount(${row}, ${stated}, ${min}, ${max}, ${path})`);
}

/** The condition under which a repeat has another element. */
function hasMore(line: Line, field: Field, start: Position, items: Code, next: Code): Code {
  const { scope, row, cells } = line;
  const { kind, min, max } = field.repeat!;
  const stated = statedCount(line, field);
  if (stated) return js`${items}.length < ${stated}`;
  if (kind === "exact") return js`${items}.length < ${max}`;
  const limit =
    kind === "trimmed" ? positionCode(start, elementSize(field)! * max) : cells ? js`${cells}.count` : js`${row}.end`;
  const used = scope.bind(
    `${field.name} end`,
    js`${cells ? js`${cells}.trimmedEnd` : js`trimmedEnd`}(${row}, ${positionCode(start)}, ${limit})`,
  );
  return min > 0 ? js`${next} < ${used} || ${items}.length < ${min}` : js`${next} < ${used}`;
}

/** The elements of a repeat, and where the last one ends. */
export function readRepeat(
  line: Line,
  field: Field,
  start: Position,
  readElement: ElementReader,
): [value: Code, end: Code] {
  const { scope, row, cells } = line;
  const { kind, max, count, skipEmpty, padded } = field.repeat!;
  const { name, path } = field;
  const size = elementSize(field);
  const [items, next] = [scope.fresh(`${name} items`), scope.fresh(`${name} at`)];
  const more = hasMore(line, field, start, items, next);
  const type = field.content.kind === "filler" ? typeOf`null[]` : elementsType(scope.module, field, "read");
  // An element without a size of its own may be empty, unless a mark ends it.
  const isCounted = count !== undefined && !line.measuring;
  const present = isCounted && size === undefined && endsAtMark(field) && scope.fresh(`${name} present`);
  const limit = cells ? js`${cells}.count` : js`Math.min(${row}.end, ${row}.cut)`;
  const { layout } = scope.format;
  const mayBeLeftOff = (layout.kind === "delimited" && layout.trimmed) || field.composite || repeatsWithin(field);
  const [body] = scope.capture(() => {
    if (skipEmpty && cells) scope.run(js`${next} = ${cells}.skipEmpty(${next})`);
    if (present) scope.emit(block`if (${next} < ${limit}) ${present} += 1;`);
    if (kind === "rest") scope.run(js`countElements(${row}, 1, ${path})`);
    // Blanks may have been cut from the end of a line, but cells that were counted must be there.
    if (count && cells && !mayBeLeftOff && !isValueNullable(field) && field.fallback === undefined)
      scope.emit(block`if (${next} >= ${cells}.count) ${cells}.expect(${row}, ${next} + 1, Infinity);`);
    const indexes = [...(line.indexes ?? []), js`${items}.length`];
    scope.run(js`${items}.push(${readElement({ ...line, indexes }, field, { base: next, offset: 0 })})`);
    scope.run(size === undefined ? js`${next} = ${scope.at(field.innerEnd)}` : js`${next} += ${size}`);
  });
  if (present) scope.emit(block`let ${present} = 0;`);
  scope.emit(block`const ${items}: ${type} = []; let ${next} = ${positionCode(start)}; while (${more}) ${body};`);
  const doubt = (found: Code): Code =>
    js`doubtCount(${row}, ${spanOf(line, start, 1).from}, ${found}, ${items}.length, ${path})`;
  if (present) scope.run(doubt(present));
  else if (isCounted && size)
    scope.emit(
      guarded(
        [js`${next} > ${cells ? limit : js`${row}.cut`}`],
        block`${doubt(js`Math.ceil((${limit} - ${positionCode(start)}) / ${size})`)};`,
      ),
    );
  const isMeasured = /^(rdw|bdw|length-field)$/.test(scope.format.framing.kind) && !line.measuring;
  if (kind === "rest" && size && isMeasured && holdsRawNumber(field))
    scope.run(js`doubtBlankEnd(${row}, ${next}, ${size}, ${path})`);
  const end = size !== undefined && (kind === "trimmed" || padded) ? positionCode(start, size * max) : next;
  return [field.wrap ? js`joinText(" ", ${items})` : items, end];
}
