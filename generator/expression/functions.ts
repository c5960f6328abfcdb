import { COUNT, type ValueType, valueType } from "./tree.js";

/**
 * `count` is a whole number, passed as a JavaScript number. `day` is a date or a datetime. `printable` is anything,
 * as text. `pattern`, `mask` and `check` are literals that are worked out when the module is generated.
 */
export type ParameterKind =
  "text" | "count" | "date" | "day" | "time" | "datetime" | "printable" | "pattern" | "mask" | "check";

/** One form of a function of the expression language. It gives null when an argument is null, unless `takesNull`. */
export interface BuiltIn {
  parameters: ParameterKind[];
  /** Whether the last parameter may be given again and again. */
  rest?: boolean;
  takesNull?: boolean;
  /** "first" is the type of the first argument. */
  result: ValueType | "first";
  /**
   * TypeScript, in which `$0` is an argument, `$*` all of them, `$site` the record being read or written, `$options`
   * the caller's options. The runtime's exports are in scope.
   */
  code: string;
}

const TEXT = valueType("text");
const BOOLEAN = valueType("boolean");
const DATE = valueType("date");
const DATETIME = valueType("datetime");
const orNull = (type: ValueType): ValueType => ({ ...type, nullable: true });
const form = (
  parameters: ParameterKind[],
  result: BuiltIn["result"],
  code: string,
  more: Partial<BuiltIn> = {},
): BuiltIn => ({ parameters, result, code, ...more });

export const BUILT_INS = new Map<string, BuiltIn[]>(
  Object.entries({
    upper: [form(["text"], TEXT, "$0.toUpperCase()")],
    lower: [form(["text"], TEXT, "$0.toLowerCase()")],
    capitalize: [form(["text"], TEXT, "capitalize($0)")],
    trim: [form(["text"], TEXT, "$0.trim()")],
    trimLeft: [form(["text"], TEXT, "$0.trimStart()")],
    trimRight: [form(["text"], TEXT, "$0.trimEnd()")],
    length: [form(["text"], COUNT, "lengthOf($0)")],
    left: [form(["text", "count"], TEXT, "leading($*)")],
    right: [form(["text", "count"], TEXT, "trailing($*)")],
    substring: [
      form(["text", "count"], TEXT, "substring($*)"),
      form(["text", "count", "count"], TEXT, "substring($*)"),
    ],
    find: [form(["text", "text"], COUNT, "positionOf($*)")],
    replace: [form(["text", "text", "text"], TEXT, "replaceText($*)")],
    replaceMatches: [form(["text", "pattern", "text"], TEXT, "replaceMatches($*)")],
    digest: [form(["text", "count"], TEXT, "digest($*)")],
    padLeft: [
      form(["printable", "count"], TEXT, "padLeft($site, $*)"),
      form(["printable", "count", "text"], TEXT, "padLeft($site, $*)"),
    ],
    padRight: [
      form(["printable", "count"], TEXT, "padRight($site, $*)"),
      form(["printable", "count", "text"], TEXT, "padRight($site, $*)"),
    ],
    startsWith: [form(["text", "text"], BOOLEAN, "$0.startsWith($1)")],
    endsWith: [form(["text", "text"], BOOLEAN, "$0.endsWith($1)")],
    contains: [form(["text", "text"], BOOLEAN, "$0.includes($1)")],
    matches: [form(["text", "pattern"], BOOLEAN, "$1.test($0)")],
    extract: [form(["text", "pattern"], orNull(TEXT), "extractText($*)")],
    concat: [form(["printable"], TEXT, 'joinText("", $*)', { rest: true, takesNull: true })],
    join: [form(["printable", "printable"], TEXT, "joinText($*)", { rest: true, takesNull: true })],
    blank: [form(["printable"], BOOLEAN, '(joinText("", $0).trim() === "")', { takesNull: true })],
    checkDigit: [form(["text", "check"], TEXT, "checkDigitsOf($site, $*)")],
    passesCheck: [form(["text", "check"], BOOLEAN, "$1.passes($0)")],

    today: [form([], DATE, "now($options).slice(0, 10)")],
    now: [form([], DATETIME, "now($options)")],
    date: [
      form(["day"], DATE, "$0.slice(0, 10)"),
      form(["count", "count", "count"], DATE, "makeDate($site, $*)"),
      form(["text", "mask"], orNull(DATE), "dateIn($site, $*)"),
    ],
    time: [form(["datetime"], valueType("time"), "$0.slice(11)")],
    datetime: [
      form(["datetime"], DATETIME, "$0"),
      form(["date"], DATETIME, '($0 + "T00:00:00")'),
      form(["date", "time"], DATETIME, '($0 + "T" + $1)'),
    ],
    format: [form(["day", "mask"], TEXT, "spellDate($*)"), form(["time", "mask"], TEXT, "spellDate($*)")],
    year: [form(["day"], COUNT, "Number($0.slice(0, 4))")],
    month: [form(["day"], COUNT, "Number($0.slice(5, 7))")],
    day: [form(["day"], COUNT, "Number($0.slice(8, 10))")],
    hour: [form(["time"], COUNT, "Number($0.slice(0, 2))"), form(["datetime"], COUNT, "Number($0.slice(11, 13))")],
    minute: [form(["time"], COUNT, "Number($0.slice(3, 5))"), form(["datetime"], COUNT, "Number($0.slice(14, 16))")],
    second: [form(["time"], COUNT, "Number($0.slice(6, 8))"), form(["datetime"], COUNT, "Number($0.slice(17, 19))")],
    weekday: [form(["day"], COUNT, "weekdayOf($0)")],
    dayOfYear: [form(["day"], COUNT, "dayOfYear($0)")],
    addDays: [form(["day", "count"], "first", "addDays($site, $*)")],
    addMonths: [form(["day", "count"], "first", "addMonths($site, $*)")],
    addSeconds: [form(["datetime", "count"], DATETIME, "addSeconds($site, $*)")],
    daysBetween: [form(["day", "day"], COUNT, "(daysOf($1) - daysOf($0))")],

    fileName: [form([], orNull(TEXT), "($options.context?.name ?? null)")],
    fileUrl: [form([], orNull(TEXT), "($options.context?.url ?? null)")],
    fileContent: [form([], orNull(TEXT), "($options.context?.content ?? null)")],
    fileId: [form([], orNull(COUNT), "($options.context?.id ?? null)")],
    fileModified: [form([], orNull(DATETIME), "ifPresent($options.context?.modified ?? null, localDateTime)")],
    folderCount: [form([], orNull(COUNT), "($options.context?.folders?.length ?? null)")],
    folder: [form(["count"], orNull(TEXT), "folderAt($options, $0)")],
  }),
);
