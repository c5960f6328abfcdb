import { literal } from "../../code/nodes.js";
import type { Code, Type } from "../../code/tree.js";
import type { Field, Scalar, TextForm } from "../../model/field.js";
import type { Module } from "../module.js";
import { booleans } from "./boolean.js";
import { bytes } from "./bytes.js";
import type { Conversion, Span, Subject } from "./conversion.js";
import { dates } from "./date.js";
import { digits } from "./digits.js";
import { monthDays } from "./month-day.js";
import { numbers } from "./number.js";
import { texts } from "./text.js";

const CONVERSIONS = {
  text: texts,
  integer: numbers,
  decimal: numbers,
  boolean: booleans,
  date: dates,
  time: dates,
  datetime: dates,
  bytes,
  digits,
  monthDay: monthDays,
} satisfies Record<Scalar["kind"] | TextForm["form"], unknown>;

/** The conversion of one field. */
export interface FieldConversion {
  typeName(): Type;
  literal(value: string): Code;
  read(span: Span): Code;
  plainCell(delimiter: string): Code | undefined;
  take(value: Code): Code;
  spell(value: Code, taken: boolean, width: number | undefined): Code;
  tidy(value: Code): Code;
  readBack(value: Code, site: Code): Code;
  put(value: Code, at: Code, width: number, taken: boolean): Code | undefined;
}

/** For a field that is neither a group nor a filler. */
export function conversionOf(
  module: Module,
  field: Field,
  sizes: Pick<Subject<Scalar>, "minDigits" | "places"> = {},
): FieldConversion {
  const type = field.content as Scalar;
  const conversion = CONVERSIONS["form" in type ? type.form : type.kind] as Conversion<Scalar>;
  const subject = { module, field, type, name: literal(field.path), ...sizes };
  return {
    typeName: () => conversion.typeName(subject),
    literal: (value) => conversion.literal(subject, value),
    read: (span) => conversion.read(subject, span),
    plainCell: (delimiter) => conversion.plainCell?.(subject, delimiter),
    take: (value) => conversion.take(subject, value),
    spell: (value, taken, width) => conversion.spell(subject, value, taken, width),
    tidy: (value) => conversion.tidy?.(subject, value) ?? value,
    readBack: (value, site) => conversion.readBack?.(subject, value, site) ?? value,
    put: (value, at, width, taken) => conversion.put?.(subject, value, at, width, taken),
  };
}
