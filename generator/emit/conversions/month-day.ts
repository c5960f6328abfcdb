import { literal } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import { STRING } from "../../code/types.js";
import type { MonthDayType } from "../../model/types/month-day.js";
import { type Conversion, spanCode, type Subject } from "./conversion.js";
import { maskOf } from "./date.js";

function masks({ module, type }: Subject<MonthDayType>): Code {
  return maskOf({ module, type: type.date }, "respellMonthDay");
}

export const monthDays: Conversion<MonthDayType> = {
  typeName: () => STRING,
  literal: (_, value) => literal(value),
  read: (subject, span) => js`readMonthDay(${spanCode(span)}, ${masks(subject)}, ${subject.name})`,
  take: (subject, value) => js`takeMonthDay(out, ${value}, ${masks(subject)}, ${subject.name})`,
  spell: (subject, value) => js`spellMonthDay(${monthDays.take(subject, value)}, ${masks(subject)})`,
};
