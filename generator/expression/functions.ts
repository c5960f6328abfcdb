import { COUNT, type ValueType, valueType } from "./value-types.js";

/**
 * `count` is a whole number, passed as a JavaScript number. `day` is a date or a datetime. `printable` is anything,
 * as text. `pattern`, `mask` and `check` are literals that are worked out when the module is generated.
 */
export type ParameterKind =
  "text" | "count" | "date" | "day" | "time" | "datetime" | "printable" | "pattern" | "mask" | "check";

/** One form of a function of the expression language. It gives null when an argument is null, unless `takesNull`. */
export interface BuiltIn {
  name: string;
  parameters: ParameterKind[];
  /** Whether the last parameter may be given again and again. */
  rest?: boolean;
  takesNull?: boolean;
  /** "first" is the type of the first argument. */
  result: ValueType | "first";
}

const TEXT = valueType("text");
const BOOLEAN = valueType("boolean");
const DATE = valueType("date");
const DATETIME = valueType("datetime");
const orNull = (type: ValueType): ValueType => ({ ...type, nullable: true });
type Form = Omit<BuiltIn, "name">;
const form = (parameters: ParameterKind[], result: BuiltIn["result"], more: Partial<Form> = {}): Form => ({
  parameters,
  result,
  ...more,
});

const FORMS = {
  upper: [form(["text"], TEXT)],
  lower: [form(["text"], TEXT)],
  capitalize: [form(["text"], TEXT)],
  trim: [form(["text"], TEXT)],
  trimLeft: [form(["text"], TEXT)],
  trimRight: [form(["text"], TEXT)],
  length: [form(["text"], COUNT)],
  left: [form(["text", "count"], TEXT)],
  right: [form(["text", "count"], TEXT)],
  substring: [form(["text", "count"], TEXT), form(["text", "count", "count"], TEXT)],
  find: [form(["text", "text"], COUNT)],
  replace: [form(["text", "text", "text"], TEXT)],
  replaceMatches: [form(["text", "pattern", "text"], TEXT)],
  digest: [form(["text", "count"], TEXT)],
  padLeft: [form(["printable", "count"], TEXT), form(["printable", "count", "text"], TEXT)],
  padRight: [form(["printable", "count"], TEXT), form(["printable", "count", "text"], TEXT)],
  startsWith: [form(["text", "text"], BOOLEAN)],
  endsWith: [form(["text", "text"], BOOLEAN)],
  contains: [form(["text", "text"], BOOLEAN)],
  matches: [form(["text", "pattern"], BOOLEAN)],
  extract: [form(["text", "pattern"], orNull(TEXT))],
  concat: [form(["printable"], TEXT, { rest: true, takesNull: true })],
  join: [form(["printable", "printable"], TEXT, { rest: true, takesNull: true })],
  blank: [form(["printable"], BOOLEAN, { takesNull: true })],
  checkDigit: [form(["text", "check"], TEXT)],
  passesCheck: [form(["text", "check"], BOOLEAN)],

  today: [form([], DATE)],
  now: [form([], DATETIME)],
  date: [form(["day"], DATE), form(["count", "count", "count"], DATE), form(["text", "mask"], orNull(DATE))],
  time: [form(["datetime"], valueType("time"))],
  datetime: [form(["datetime"], DATETIME), form(["date"], DATETIME), form(["date", "time"], DATETIME)],
  format: [form(["day", "mask"], TEXT), form(["time", "mask"], TEXT)],
  year: [form(["day"], COUNT)],
  month: [form(["day"], COUNT)],
  day: [form(["day"], COUNT)],
  hour: [form(["time"], COUNT), form(["datetime"], COUNT)],
  minute: [form(["time"], COUNT), form(["datetime"], COUNT)],
  second: [form(["time"], COUNT), form(["datetime"], COUNT)],
  weekday: [form(["day"], COUNT)],
  dayOfYear: [form(["day"], COUNT)],
  addDays: [form(["day", "count"], "first")],
  addMonths: [form(["day", "count"], "first")],
  addSeconds: [form(["datetime", "count"], DATETIME)],
  daysBetween: [form(["day", "day"], COUNT)],

  fileName: [form([], orNull(TEXT))],
  fileUrl: [form([], orNull(TEXT))],
  fileContent: [form([], orNull(TEXT))],
  fileId: [form([], orNull(COUNT))],
  fileModified: [form([], orNull(DATETIME))],
  folderCount: [form([], orNull(COUNT))],
  folder: [form(["count"], orNull(TEXT))],
};

export type BuiltInName = keyof typeof FORMS;

export const BUILT_INS = new Map<string, BuiltIn[]>(
  Object.entries(FORMS).map(([name, forms]) => [name, forms.map((each) => ({ ...each, name }))]),
);
