import type { FieldContext } from "../context.js";
import { lacksYear } from "./date-masks.js";
import type { FieldSpec } from "../schema/field.js";
import { buildDate, type DateType } from "./date.js";
import { buildText, type TextType } from "./text.js";

/** A date without a year, as `--MM-DD`. No days can be counted from it, so rules and databases take it as text. */
export interface MonthDayType extends TextType {
  form: "monthDay";
  storage: DateType["storage"];
  date: DateType;
}

export function isMonthDay({ type, format }: FieldSpec): boolean {
  return type === "date" && format?.[0] !== undefined && lacksYear(format[0]);
}

export function buildMonthDay(spec: FieldSpec, context: FieldContext): MonthDayType {
  const date = buildDate("date", spec, context, "yearless");
  const text = buildText({ ...spec, trim: "none", substitute: false }, undefined, context);
  return { ...text, minLength: 1, maxLength: undefined, form: "monthDay", storage: date.storage, date };
}
