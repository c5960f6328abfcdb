import { distance, elementSize, type Field, isVerbatim } from "../model/field.js";
import { data, guarded, not, pattern, quote } from "./code.js";
import { writeFloating } from "./floating.js";
import { ownLineEnd, tokensConstant } from "./framing.js";
import type { Module } from "./module.js";
import { tagSize } from "./read-fields.js";
import { endsKept, steppingOver } from "./redefined.js";
import { type Position, positionCode, type Scope } from "./scope.js";
import { forEachChild, forEachElement, presence, type Source } from "./write-sources.js";
import { changed, putValue, textOrNull } from "./write-value.js";

// Puts fields into a line, by columns or by cells. `covered` says that the line has room for the field at hand.

/** What makes cells and records of text in a delimited or tagged layout. */
export function cellWriter(module: Module, forText = false): string {
  const { layout, framing } = module.format;
  if (layout.kind !== "delimited" || framing.kind !== "lines") return tokensConstant(module);
  const { textQuote } = layout;
  const [own, other] = textQuote && forText ? [textQuote, layout.quote] : [layout.quote, textQuote];
  const reserved = [other, framing.recordEnd, layout.quote ? framing.skip.comment : undefined].filter(
    (mark) => mark !== undefined,
  );
  const further = !own && ownLineEnd(module.format) ? [reserved, true] : reserved.length > 0 ? [reserved] : [];
  const given = [layout.delimiter, own, ...further];
  return module.constant(
    own === textQuote ? "text cells" : "cells",
    `/* @__PURE__ */ new CellWriter(${given.map(data).join(", ")})`,
  );
}

function writeCell(scope: Scope, field: Field, source: Source, start: Position): void {
  const { layout } = scope.format;
  const { extent, content, tag } = field;
  const name = quote(field.path);
  const isText = isVerbatim(content) && field.spec.enclose !== false;
  const writer = cellWriter(scope.module, isText);
  const width = extent.kind === "cell" ? extent.width : undefined;
  const enclose = layout.kind === "delimited" ? layout.enclose : "needed";
  const finish = (text: string): string => {
    let cell =
      width === undefined ? text : `padded(out, ${text}, ${width}, "${field.align}", ${quote(field.pad)}, ${name})`;
    // Reading strips the blanks around a tagged value, so they are not written.
    if (width !== undefined && layout.kind === "tagged") cell += ".trim()";
    if (tag) cell = `${quote(tag)} + ${cell}`;
    if (extent.kind === "rest" && layout.kind === "delimited" && !layout.quote)
      return `refuseLineEnds(out, ${cell}, ${name})`;
    return `${writer}.${enclose === "all" || (enclose === "text" && isText) ? "enclosed" : "cell"}(out, ${cell}, ${name})`;
  };
  if (extent.kind === "rest") scope.pin(field.innerEnd, start.base, start.offset + 1);
  if (content.kind === "filler") return;
  const cell = textOrNull(scope, field, source, width, finish);
  const stored = enclose === "all" && source.nullable ? `${cell} || ${writer}.enclosed(out, "", ${name})` : cell;
  scope.emit(
    field.overlap
      ? `shareCell(out, ${positionCode(start)}, ${cell}, ${name});`
      : `out.cells[${positionCode(start)}] = ${stored};`,
  );
}

function writeColumns(scope: Scope, field: Field, source: Source, start: Position): void {
  const { extent, content, pad } = field;
  const name = quote(field.path);
  const at = positionCode(start);
  if (extent.kind === "width" || extent.kind === "cell") {
    if (content.kind !== "filler") scope.emit(...putValue(scope, field, source, at, extent.width!));
    else if (pad !== " ") scope.emit(`place(out, ${at}, ${extent.width}, "", ${name}, "left", ${quote(pad)});`);
    return;
  }
  const sought =
    extent.kind === "match" && scope.module.constant(`${field.name} pattern`, pattern(extent.pattern, "uy"));
  const words = field.spec.expected ? `, ${quote(field.spec.expected)}` : "";
  const text =
    content.kind === "filler"
      ? '""'
      : textOrNull(scope, field, source, undefined, (spelled) =>
          sought ? `matching(out, ${spelled}, ${sought}, ${name}${words})` : spelled,
        );
  const isBytes = "form" in content && content.form === "bytes";
  const written = isBytes ? `writeBytes(out, ${at}, ${text})` : writeFloating(scope.format, field, at, text);
  scope.pin(field.innerEnd, scope.bind(`${field.name} end`, written));
}

function covering(scope: Scope, covered: boolean, end: string): true {
  if (!covered && scope.format.layout.kind === "fixed") scope.emit(`out.reach(${end});`);
  return true;
}

function writeElement(scope: Scope, field: Field, source: Source, start: Position, outer: boolean): void {
  const size = elementSize(field);
  const covered = size === undefined ? false : covering(scope, outer, positionCode(start, size));
  const inColumns = scope.format.layout.kind === "fixed";
  scope.pin({ anchor: field.inner, offset: 0 }, start.base, start.offset);
  if (field.content.kind !== "group")
    return (inColumns ? writeColumns : writeCell)(scope, field, changed(scope, field, source), start);
  const write = (): void =>
    forEachChild(scope, field, source.code, (child, value) => writeField(scope, child, value, covered));
  if (source.code === "null" && size !== undefined) return;
  if (size === undefined || !source.nullable) return write();
  scope.emit(...guarded(presence(source), scope.capture(write)[0]));
  if (field.nullFill && inColumns)
    scope.emit(
      ...guarded(
        [`${source.code} === null`],
        [`place(out, ${positionCode(start)}, ${size}, "", "", "left", ${quote(field.nullFill[0]!)});`],
      ),
    );
}

/** Writes a field that is there, and returns where it ends. */
function writePresent(scope: Scope, field: Field, source: Source, start: Position, covered: boolean): () => string {
  const { tag, repeat } = field;
  const skipped = tagSize(scope, field);
  const inner = { base: start.base, offset: start.offset + skipped };
  if (skipped > 0) scope.emit(`put(out, ${positionCode(start)}, ${quote(tag!)}, ${quote(field.path)});`);
  if (!repeat) {
    writeElement(scope, field, source, inner, covered);
    return () => positionCode(scope.position(field.innerEnd));
  }
  const size = elementSize(field);
  const kept =
    size !== undefined && (repeat.kind === "exact" || repeat.kind === "trimmed" || repeat.padded)
      ? positionCode(inner, size * repeat.max)
      : undefined;
  if (kept && (field.content.kind === "filler" || (field.hidden && field.constant === undefined))) return () => kept;
  const next = scope.names.fresh(`${field.name} at`);
  const hasRoom = kept !== undefined && covering(scope, covered, kept);
  scope.emit(`let ${next} = ${positionCode(inner)};`);
  const [loop] = scope.capture(() =>
    forEachElement(scope, field, field.content.kind === "filler" ? { ...source, code: "[]" } : source, (element) => {
      writeElement(scope, field, element, { base: next, offset: 0 }, hasRoom);
      scope.emit(
        size === undefined ? `${next} = ${positionCode(scope.position(field.innerEnd))};` : `${next} += ${size};`,
      );
    }),
  );
  scope.emit(...guarded(presence(source), loop));
  return () => kept ?? next;
}

export function writeField(scope: Scope, field: Field, source: Source, outer: boolean): void {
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
      (field.tag !== undefined && field.optional) ||
      (size === undefined && field.content.kind === "group"));
  const tests = [...(source.condition ? [source.condition] : []), ...(needsValue ? presence(source) : [])];
  if (needsValue && field.repeat && field.tag !== undefined && !field.wrap) tests.push(`${source.code}.length > 0`);
  const present = needsValue ? { ...source, nullable: false } : source;

  const next =
    size === undefined && (tests.length > 0 || overlaps) ? scope.names.fresh(`${field.name} next`) : undefined;
  const passing = overlaps ? steppingOver(scope.format, field, at) : undefined;
  if (passing && isFiller && !source.condition) return scope.pin(field.end, scope.bind(`${field.name} end`, passing));
  const [statements, end] = scope.capture(() => writePresent(scope, field, present, start, covered));
  if (next) statements.push(`${next} = ${end()};`);
  if (next) scope.emit(`let ${next} = ${at};`);
  const body =
    overlaps && statements.length > 0
      ? [
          `overlay(out, ${at}, ${size ?? `Math.max(out.size - (${at}), 0)`}, ${quote(field.path)}, ${field.overlap === "view"}, () => {`,
          ...statements,
          "});",
        ]
      : statements;
  scope.emit(...guarded(tests, body));
  if (passing && next && !source.condition && tests.length > 0)
    scope.emit(...guarded([not(tests.join(" && "))], [`${next} = ${passing};`]));
  if (overlaps && !isFiller) scope.emit(...endsKept(scope, field));
  if (field.tag !== undefined && field.optional && !isFiller && tests.length > 0) {
    const conditions = source.condition ? [source.condition] : [];
    const lacking = not(tests.filter((test) => test !== source.condition).join(" && ") || "true");
    scope.emit(
      ...guarded([...conditions, lacking], [`leaveOut(out, ${at}, ${quote(field.tag)}, ${quote(field.path)});`]),
    );
  }
  if (next && overlaps) scope.emit(`out.reach(${next});`);
  if (size === undefined) scope.pin(field.end, next ?? end());
}
