import { block, js, signature } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { VOID } from "../../code/types.js";
import { identityOf, isSame } from "../../code/walk.js";
import { type Field, isArray, isOutput } from "../../model/field.js";
import { OWN_SPAN } from "../conversions/conversion.js";
import { conversionOf } from "../conversions/index.js";
import type { Module } from "../module.js";
import { Scope } from "../scope.js";
import { recordType } from "../types/records.js";
import { declareConstructor } from "./constructors.js";
import { readValue } from "./value.js";

// A delimited format without rules gets a second reader, which finds and converts its cells in one pass.

/** The code that reads a field's cell, if that is all there is to reading the field. */
function cellCode(module: Module, field: Field, delimiter: string): Code | undefined {
  const { content, stored, extent, when, tag, repeat, overlap, optional, invalid, path } = field;
  const isBare =
    stored &&
    isOutput(field) &&
    extent.kind === "cell" &&
    extent.width === undefined &&
    !isArray(field) &&
    invalid === "error";
  if (
    !isBare ||
    [when, tag, repeat, overlap, field.read, field.places].some((rule) => rule !== undefined) ||
    field.redefined
  )
    return undefined;
  if (content.kind === "group" || content.kind === "filler" || field.name in Object.prototype) return undefined;
  const conversion = conversionOf(module, field);
  const plain = conversion.plainCell(delimiter);
  const usual = conversion.read(OWN_SPAN);
  const blank = content.kind === "date" ? js`isZeroDate(row, from, to)` : js`isBlank(row, from, to)`;
  const isUsual = isSame(
    readValue(new Scope(module, "read"), field, OWN_SPAN),
    optional ? js`${blank} ? null : ${usual}` : usual,
  );
  const isText = identityOf(usual) === identityOf(js`row.text(from, to, ${path})`);
  const code = content.kind === "text" ? isText && js`line.text()` : plain;
  return isUsual && code ? (optional ? js`line.isEmpty() ? null : ${code}` : code) : undefined;
}

/** The constructor that reads a plain line, if the format is one for that. */
export function plainLineReader(module: Module): Code | undefined {
  const { layout, framing, records, slots, structure, blocking, encoding, binary, typed, widthUnit } = module.format;
  const [record, other] = records;
  if (layout.kind !== "delimited" || framing.kind !== "lines" || module.options.trace || module.options.select)
    return undefined;
  const { delimiter, quote, textQuote } = layout;
  const { skip, continuation, recordEnd, preferredEnd, keepEmpty } = framing;
  const isFramedPlainly =
    !skip.top && !skip.bottom && !skip.comment && !continuation && !recordEnd && !preferredEnd && !keepEmpty;
  const isAlone =
    !other &&
    !typed &&
    record!.lines.length === 1 &&
    !record!.ignoreTail &&
    slots.length === 0 &&
    !structure &&
    !blocking;
  const hasMarks = /^[\t,;|]$/.test(delimiter) && /^["']?$/.test(quote) && !textQuote;
  if (!isFramedPlainly || !isAlone || !hasMarks || binary || encoding?.family === "ebcdic" || widthUnit === "bytes")
    return undefined;
  const { fields, steps, cells, lines } = record!;
  const isInOrder =
    fields.every(({ start }, at) => start.anchor === lines[0]!.start.anchor && start.offset === at) &&
    (!layout.header || cells.length === fields.length);
  if (!isInOrder || lines[0]!.length !== fields.length || steps.read.some(({ kind }) => kind !== "field"))
    return undefined;
  const values = fields.map((field) => cellCode(module, field, delimiter));
  if (values.includes(undefined)) return undefined;
  const type = recordType(module, record!, "read");
  const body = block`${fields.map(({ name }, at) => js`record.${name} = ${values[at]}`)};`;
  const parameters = signature`record: ${type}, line: PlainLine<${type}>`;
  const reader = module.define(`read plain ${record!.name}`, { parameters, returns: VOID, body, isConstructor: true });
  return declareConstructor(module, `plain ${record!.name}`, reader);
}
