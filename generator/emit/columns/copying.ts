import { CENTURY_START } from "../../../runtime/values/date.js";
import { calleeOf } from "../../code/effects.js";
import { all } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { isSame, rewriteCode } from "../../code/walk.js";
import type { ColumnShape } from "../../model/columns/column-types.js";
import type { Field } from "../../model/field.js";
import type { DateType } from "../../model/types/date.js";
import type { NumberType } from "../../model/types/number.js";
import { type Span, spanCode } from "../conversions/conversion.js";
import { plainMask } from "../conversions/date.js";
import { conversionOf } from "../conversions/index.js";
import { unitsReader } from "../conversions/number.js";
import type { Module } from "../module.js";

// Code that takes the usual spelling of a value from the bytes into its column, and says whether it did. Any other
// spelling is left to the field's own reading, which also words the errors.

/** Where a value goes. */
export interface Target {
  shape: ColumnShape;
  column: Code;
  index: Code;
  /** The row and the column at which a value that does not fit is reported. */
  spot: Code[];
}

/** The keys of a style that leave packed and binary digits where they usually are. */
const PLAIN_STYLE = /^(scale|sign|digits|wrap|round|dropSign)$/;

function copyingNumber(type: NumberType, span: Span, { column, index }: Target): Code | undefined {
  const { storage, style, byteOrder } = type;
  if (type.values || type.check || (style.scale ?? -1) < 0) return undefined;
  const bound = 10 ** Math.min(style.digits ?? 15, 15);
  const reader = unitsReader(type);
  if (reader) {
    const placed = rewriteCode(reader, {
      code: (code) => (code.kind === "name" && Object.hasOwn(span, code.name) ? span[code.name as keyof Span] : code),
    });
    return js`${column}.putUnits(${index}, ${placed}, ${bound})`;
  }
  if (!Object.keys(style).every((key) => PLAIN_STYLE.test(key))) return undefined;
  const given = [index, spanCode(span), style.sign !== "none"];
  if (storage === "packed") return js`${column}.copyPacked(${given}, ${bound})`;
  return storage === "binary" ? js`${column}.copyBinary(${given}, ${byteOrder === "big"}, ${bound})` : undefined;
}

function copyingDate({ masks: [mask] }: DateType, { row, from, to }: Span, target: Target): Code | undefined {
  const plain = plainMask(mask);
  const [year, month, day] = (["year", "month", "day"] as const).map((part) => plain?.parts.get(part));
  if (!plain || !year || !month || !day) return undefined;
  const two = ({ offset }: { offset: number }): Code => js`twoDigits(${row}.view, ${from} + ${offset})`;
  const years =
    year.width === 4
      ? js`fourDigits(${row}.view, ${from} + ${year.offset})`
      : js`yearFrom(${two(year)}, ${mask.centuryStart ?? CENTURY_START})`;
  return all([
    js`${to} - (${from}) === ${plain.width}`,
    ...plain.marks.map(([offset, code]) => js`${row}.codes[${from} + ${offset}] === ${code}`),
    js`${target.column}.putDay(${target.index}, ${years}, ${two(month)}, ${two(day)})`,
  ]);
}

/** What can stand in for the code of a value, if that is nothing but the conversion of a span. */
export function copying(module: Module, field: Field, value: Code, target: Target): Code | undefined {
  const { content } = field;
  const [row, from, to] = value.kind === "call" ? value.operands : [];
  if (row?.kind !== "name" || !from || !to || !field.stored || field.encoding || field.places) return undefined;
  const span = { row, from, to };
  const { kind } = target.shape;
  if (kind === "text")
    return calleeOf(value) === "readText"
      ? js`${target.column}.copyText(${target.index}, ${spanCode(span)})`
      : undefined;
  const copy =
    "style" in content && (kind === "integer" || kind === "decimal")
      ? copyingNumber(content, span, target)
      : "masks" in content && kind === "date"
        ? copyingDate(content, span, target)
        : undefined;
  return copy && isSame(value, conversionOf(module, field).read(span)) ? copy : undefined;
}
