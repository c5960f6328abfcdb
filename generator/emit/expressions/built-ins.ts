import { call } from "../../code/nodes.js";
import { js } from "../../code/template.js";
import type { Code } from "../../code/tree.js";
import type { BuiltIn, BuiltInName } from "../../expression/functions.js";

// The code of the functions of the expression language.

/** `site` is the record that is being read or written, for a function that may refuse it. */
type Emitter = (given: Code[], site: Code, form: BuiltIn) => Code;

const runtime =
  (name: string): Emitter =>
  (given) =>
    call(name, given);
const refusing =
  (name: string): Emitter =>
  (given, site) =>
    call(name, [site, ...given]);
const method =
  (name: string): Emitter =>
  ([first, ...others]) =>
    js`${first}.${name}(${others})`;
const ofFile =
  (key: string): Emitter =>
  () =>
    js`state.options.context?.${key} ?? null`;

/** Digits of an ISO text. A time has them eleven characters earlier than a datetime. */
const digitsAt =
  (from: number, to: number): Emitter =>
  ([iso], _, { parameters }) => {
    const shift = parameters[0] === "time" ? 11 : 0;
    return js`Number(${iso}.slice(${from - shift}, ${to - shift}))`;
  };

const EMITTERS: Record<BuiltInName, Emitter> = {
  upper: method("toUpperCase"),
  lower: method("toLowerCase"),
  capitalize: runtime("capitalize"),
  trim: method("trim"),
  trimLeft: method("trimStart"),
  trimRight: method("trimEnd"),
  length: runtime("lengthOf"),
  left: runtime("leading"),
  right: runtime("trailing"),
  substring: runtime("substring"),
  find: runtime("positionOf"),
  replace: runtime("replaceText"),
  replaceMatches: runtime("replaceMatches"),
  digest: runtime("digest"),
  padLeft: refusing("padLeft"),
  padRight: refusing("padRight"),
  startsWith: method("startsWith"),
  endsWith: method("endsWith"),
  contains: method("includes"),
  matches: ([text, pattern]) => js`${pattern}.test(${text})`,
  extract: runtime("extractText"),
  concat: (given) => js`joinText("", ${given})`,
  join: runtime("joinText"),
  blank: (given) => js`joinText("", ${given}).trim() === ""`,
  checkDigit: refusing("checkDigitsOf"),
  passesCheck: ([text, check]) => js`${check}.passes(${text})`,

  today: () => js`now(state.options).slice(0, 10)`,
  now: () => js`now(state.options)`,
  date: (given, site) =>
    given.length === 1
      ? js`${given[0]}.slice(0, 10)`
      : call(given.length === 2 ? "dateIn" : "makeDate", [site, ...given]),
  time: ([moment]) => js`${moment}.slice(11)`,
  datetime: ([day, time], _, { parameters }) =>
    time ? js`${day} + "T" + ${time}` : parameters[0] === "date" ? js`${day} + "T00:00:00"` : day!,
  format: runtime("spellDate"),
  year: digitsAt(0, 4),
  month: digitsAt(5, 7),
  day: digitsAt(8, 10),
  hour: digitsAt(11, 13),
  minute: digitsAt(14, 16),
  second: digitsAt(17, 19),
  weekday: runtime("weekdayOf"),
  dayOfYear: runtime("dayOfYear"),
  addDays: refusing("addDays"),
  addMonths: refusing("addMonths"),
  addSeconds: refusing("addSeconds"),
  daysBetween: ([from, to]) => js`daysOf(${to}) - daysOf(${from})`,

  fileName: ofFile("name"),
  fileUrl: ofFile("url"),
  fileContent: ofFile("content"),
  fileId: ofFile("id"),
  fileModified: () => js`ifPresent(state.options.context?.modified ?? null, localDateTime)`,
  folderCount: () => js`state.options.context?.folders?.length ?? null`,
  folder: (given) => js`folderAt(state.options, ${given})`,
};

export function builtInCode(form: BuiltIn, given: Code[], site: Code): Code {
  return EMITTERS[form.name as BuiltInName](given, site, form);
}
