import { all, guarded, isLiteral, literal, not, regularExpression } from "../../code/nodes.js";
import { block, js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { NUMBER } from "../../code/types.js";
import { distance, elementSize, type Field, isValueNullable } from "../../model/field.js";
import { holdsRawNumber } from "../../model/fields/null-fill.js";
import { mayMatchBlank, trimmedSides } from "../../model/types/text.js";
import { mixedFillCheck } from "../conversions/null-fill.js";
import { isLast, tagSize, writeFloating } from "../framing/floating.js";
import { type Position, positionCode } from "../positions.js";
import type { Scope } from "../scope.js";
import { writeCell } from "./cells.js";
import { forEachChild, forEachElement } from "./collections.js";
import { endsKept, steppingOver } from "./redefined.js";
import { overlappedNames } from "./respelling.js";
import { presence, type Source } from "./sources.js";
import { changed, putValue, textOrNull } from "./value.js";
import { writeElements, writeParts } from "./segments.js";
import { repeatsWithin } from "../../model/fields/splits.js";

// Puts fields into a line, by columns or by cells. `covered` says that the line has room for the field at hand.

function writeColumns(scope: Scope, field: Field, source: Source, start: Position): void {
  const { extent, content, pad, path } = field;
  const at = positionCode(start);
  if (extent.kind === "width" || extent.kind === "cell") {
    if (content.kind !== "filler") scope.emit(putValue(scope, field, source, at, extent.width!));
    else if (pad !== " ") scope.run(js`place(out, ${at}, ${extent.width}, "", ${path}, "left", ${pad})`);
    return;
  }
  const sought =
    extent.kind === "match" && scope.module.constant(`${field.name} pattern`, regularExpression(extent.pattern, "uy"));
  const matched = (spelled: Code): Code =>
    sought ? js`matching(out, ${spelled}, ${sought}, ${path}, ${field.spec.expected || undefined})` : spelled;
  const text = content.kind === "filler" ? literal("") : textOrNull(scope, field, source, undefined, matched);
  const written =
    "form" in content && content.form === "bytes"
      ? js`writeBytes(out, ${at}, ${text})`
      : writeFloating(scope.format, field, at, text);
  const end = scope.bind(`${field.name} end`, written, NUMBER);
  scope.pin(field.innerEnd, end);
  if (sought && content.kind !== "filler" && (field.repeat || !isLast(scope.format, field)))
    scope.run(js`endMatch(out, ${at}, ${end}, ${sought}, ${path}, ${keepsBlanks(field) || undefined})`);
}

/** Whether blanks after a field with `match` would become part of its value. */
function keepsBlanks({ content, extent, hidden }: Field): boolean {
  if (hidden || extent.kind !== "match" || !mayMatchBlank(extent.pattern)) return false;
  return content.kind === "text" && !content.values && !content.removeBlanks && !trimmedSides(content)[1].includes(" ");
}

function covering(scope: Scope, covered: boolean, end: Code): true {
  if (!covered && scope.format.layout.kind === "fixed") scope.run(js`out.reach(${end})`);
  return true;
}

function writeElement(scope: Scope, field: Field, source: Source, start: Position, outer: boolean): void {
  const size = elementSize(field);
  const covered = size === undefined ? false : covering(scope, outer, positionCode(start, size));
  const inColumns = scope.format.layout.kind === "fixed";
  scope.pin({ anchor: field.inner, offset: 0 }, start.base, start.offset);
  if (field.content.kind !== "group")
    return (inColumns ? writeColumns : writeCell)(scope, field, changed(scope, field, source), start);
  const writeChildren = (): void =>
    forEachChild(scope, field, source.code, (child, value) => writeField(scope, child, value, covered));
  if (field.parts) scope.pin({ anchor: field.parts.start, offset: 0 }, undefined);
  const write = field.parts ? (): void => writeParts(scope, field, "components", start, writeChildren) : writeChildren;
  if (isLiteral(source.code, null) && size !== undefined) return;
  if (size === undefined || !source.nullable) return write();
  const [writing] = scope.capture(write);
  // A group that is there must not look like one that is not.
  const fill = (field.optional && holdsRawNumber(field) ? " " : "") + (field.nullFill ?? "").replaceAll(" ", "");
  if (fill && inColumns)
    writing.push(...block`refuseFilled(out, ${positionCode(start)}, ${size}, ${fill}, ${field.path});`);
  if (inColumns) writing.push(...block`${mixedFillCheck(field, positionCode(start), size)};`);
  scope.emit(guarded(presence(source), writing));
  if (field.nullFill && inColumns)
    scope.emit(
      block`if (${source.code} === null) place(out, ${positionCode(start)}, ${size}, "", "", "left", ${field.nullFill[0]!});`,
    );
}

/** Writes a field that is there, and returns where it ends. */
function writePresent(scope: Scope, field: Field, source: Source, start: Position, covered: boolean): () => Code {
  const { tag, repeat } = field;
  const skipped = tagSize(scope.format, field);
  const inner = { base: start.base, offset: start.offset + skipped };
  if (skipped > 0) scope.run(js`put(out, ${positionCode(start)}, ${tag!}, ${field.path})`);
  if (!repeat) {
    writeElement(scope, field, source, inner, covered);
    return () => scope.at(field.innerEnd);
  }
  if (field.spec.split === "any") {
    const end = writeElements(scope, field, source.code, inner);
    return () => end;
  }
  const kind = repeatsWithin(field);
  if (!kind) return writeRepeat(scope, field, source, inner, covered);
  writeParts(scope, field, kind, inner, () =>
    writeRepeat(scope, field, source, { base: undefined, offset: 0 }, covered),
  );
  return () => positionCode(inner, 1);
}

function writeRepeat(scope: Scope, field: Field, source: Source, inner: Position, covered: boolean): () => Code {
  const repeat = field.repeat!;
  const size = elementSize(field);
  const kept =
    size !== undefined && (repeat.kind === "exact" || repeat.kind === "trimmed" || repeat.padded)
      ? positionCode(inner, size * repeat.max)
      : undefined;
  if (kept && (field.content.kind === "filler" || (field.hidden && field.constant === undefined))) return () => kept;
  const next = scope.fresh(`${field.name} at`);
  const hasRoom = kept !== undefined && covering(scope, covered, kept);
  scope.emit(block`let ${next} = ${positionCode(inner)};`);
  const [loop] = scope.capture(() =>
    forEachElement(scope, field, field.content.kind === "filler" ? { ...source, code: js`[]` } : source, (element) => {
      writeElement(scope, field, element, { base: next, offset: 0 }, hasRoom);
      scope.run(size === undefined ? js`${next} = ${scope.at(field.innerEnd)}` : js`${next} += ${size}`);
    }),
  );
  // Reading drops the blank elements at the end, and a number can have the bytes of blanks.
  const isOpen = repeat.kind === "trimmed" || repeat.kind === "rest";
  if (isOpen && size !== undefined && holdsRawNumber(field) && !isValueNullable(field))
    loop.push(
      ...block`if (${next} > ${positionCode(inner, size * repeat.min)}) refuseFilled(out, ${next} - ${size}, ${size}, " ", ${field.path});`,
    );
  scope.emit(guarded(presence(source), loop));
  return () => kept ?? next;
}

export function writeField(scope: Scope, field: Field, source: Source, outer: boolean): void {
  const { tag, path } = field;
  const start = scope.position(field.start);
  const at = positionCode(start);
  const size = distance(field.start, field.end);
  const covered = size === undefined ? false : covering(scope, outer, positionCode(start, size));
  const overlaps = field.overlap !== undefined && scope.format.layout.kind === "fixed";
  const isFiller = field.content.kind === "filler";
  // Without its value, a field with a tag is left out, and one that overlaps leaves its columns to the others.
  const needsValue =
    !isFiller &&
    (overlaps ||
      field.redefined ||
      (tag !== undefined && field.optional) ||
      (size === undefined && field.content.kind === "group"));
  const conditions = source.condition ? [source.condition] : [];
  const hasValue = needsValue ? presence(source) : [];
  if (needsValue && field.repeat && tag !== undefined && !field.wrap) hasValue.push(js`${source.code}.length > 0`);
  const tests = [...conditions, ...hasValue];

  const next = size === undefined && (tests.length > 0 || overlaps) ? scope.fresh(`${field.name} next`) : undefined;
  const passing = overlaps ? steppingOver(scope.format, field, at) : undefined;
  if (passing && isFiller && !source.condition)
    return scope.pin(field.end, scope.bind(`${field.name} end`, passing, NUMBER));
  const [statements, end] = scope.capture(() =>
    writePresent(scope, field, needsValue ? { ...source, nullable: false } : source, start, covered),
  );
  if (next) statements.push(...block`${next} = ${end()};`);
  if (next) scope.emit(block`let ${next} = ${at};`);
  const room = size ?? js`Math.max(out.size - ${at}, 0)`;
  scope.emit(
    guarded(
      tests,
      overlaps && statements.length > 0
        ? block`writeOver(out, ${at}, ${room}, ${path}, ${overlappedNames(scope.format, field, "earlier")}, ${field.overlap === "view"}, () => { ${statements} });`
        : statements,
    ),
  );
  if (passing && next && !source.condition && tests.length > 0)
    scope.emit(block`if (${not(all(tests))}) ${next} = ${passing};`);
  if (overlaps && !isFiller) scope.emit(endsKept(scope, field));
  if (tag !== undefined && field.optional && !isFiller && hasValue.length > 0)
    scope.emit(guarded([...conditions, not(all(hasValue))], block`leaveOut(out, ${at}, ${tag}, ${path});`));
  if (next && overlaps) scope.run(js`out.reach(${next})`);
  if (size === undefined) scope.pin(field.end, next ?? end());
}
