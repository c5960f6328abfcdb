import type { MonthDayType } from "../../model/types/month-day.js";
import { quote } from "../code.js";
import { type Conversion, spanCode, type Subject } from "./conversion.js";
import { maskOf } from "./date.js";

function masks({ module, type }: Subject<MonthDayType>): string {
  return maskOf({ module, type: type.date }, "respellMonthDay");
}

export const monthDays: Conversion<MonthDayType> = {
  typeName: () => "string",
  literal: (_, value) => quote(value),
  read: (subject, span) => `readMonthDay(${spanCode(span)}, ${masks(subject)}, ${subject.name})`,
  take: (subject, value) => `takeMonthDay(out, ${value}, ${masks(subject)}, ${subject.name})`,
  spell: (subject, value) => `spellMonthDay(${monthDays.take(subject, value)}, ${masks(subject)})`,
};
