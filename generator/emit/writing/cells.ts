import { data, literal, pure } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { type Field, hasPoint, isVerbatim } from "../../model/field.js";
import { ownLineEnd, syntaxConstant, tokensConstant } from "../framing/constants.js";
import type { Module } from "../module.js";
import { type Position, positionCode } from "../positions.js";
import type { Scope } from "../scope.js";
import { overlappedNames } from "./respelling.js";
import type { Source } from "./sources.js";
import { textOrNull } from "./value.js";
import { segmentsOf } from "../../model/format.js";

/** What makes cells and records of text in a delimited or tagged layout. */
export function cellWriter(module: Module, forText = false): Code {
  const { layout, framing } = module.format;
  if (layout.kind !== "delimited" || framing.kind !== "lines") return tokensConstant(module);
  if (layout.segments) return module.constant("segments", pure(js`new SegmentWriter(${syntaxConstant(module)})`));
  const { textQuote } = layout;
  const [own, other] = textQuote && forText ? [textQuote, layout.quote] : [layout.quote, textQuote];
  const reserved = [other, framing.recordEnd, layout.quote ? framing.skip.comment : undefined].filter(
    (mark) => mark !== undefined,
  );
  const further =
    !own && ownLineEnd(module.format) ? [data(reserved), literal(true)] : reserved.length > 0 ? [data(reserved)] : [];
  return module.constant(
    own === textQuote ? "text cells" : "cells",
    pure(
      framing.continuation && own
        ? js`new ContinuedCellWriter(${layout.delimiter}, ${own}, ${further})`
        : js`new CellWriter(${layout.delimiter}, ${own}, ${further})`,
    ),
  );
}

/** The list that a function is filling, while that is not the cells of the record. */
const innerCells = new WeakMap<Scope, Code>();

function cellsOf(scope: Scope): Code {
  return innerCells.get(scope) ?? js`out.cells`;
}

/** Has `write` put its cells into another list, and returns the one that they would have gone into. */
export function withCells(scope: Scope, cells: Code, write: () => void): Code {
  const outer = cellsOf(scope);
  innerCells.set(scope, cells);
  write();
  innerCells.set(scope, outer);
  return outer;
}

export function writeCell(scope: Scope, field: Field, source: Source, start: Position): void {
  const { layout } = scope.format;
  const { extent, content, tag, path } = field;
  const isText = isVerbatim(content) && field.spec.enclose !== false;
  const writer = cellWriter(scope.module, isText);
  const width = extent.kind === "cell" ? extent.width : undefined;
  const enclose = layout.kind === "delimited" ? layout.enclose : "needed";
  const finish = (text: Code, pad = field.pad): Code => {
    let cell = width === undefined ? text : js`padded(out, ${text}, ${width}, ${field.align}, ${pad}, ${path})`;
    // Reading strips the blanks around a tagged value, so they are not written.
    if (width !== undefined && layout.kind === "tagged") cell = js`${cell}.trim()`;
    if (tag) cell = js`${tag} + ${cell}`;
    if (extent.kind === "rest" && layout.kind === "delimited" && !layout.quote)
      return js`refuseLineEnds(out, ${cell}, ${path})`;
    if (segmentsOf(scope.format)?.declaredBy === "UNA" && hasPoint(field))
      return js`${writer}.decimal(out, ${cell}, ${path})`;
    return js`${writer}.${enclose === "all" || (enclose === "text" && isText) ? "enclosed" : "cell"}(out, ${cell}, ${path})`;
  };
  if (extent.kind === "rest") scope.pin(field.innerEnd, start.base, start.offset + 1);
  if (content.kind === "filler") return;
  const cell = textOrNull(scope, field, source, width, finish);
  const stored = enclose === "all" && source.nullable ? js`${cell} || ${writer}.enclosed(out, "", ${path})` : cell;
  scope.run(
    field.overlap
      ? js`shareCell(out, ${positionCode(start)}, ${cell}, ${path}, ${overlappedNames(scope.format, field, "earlier")})`
      : js`${cellsOf(scope)}[${positionCode(start)}] = ${stored}`,
  );
}
