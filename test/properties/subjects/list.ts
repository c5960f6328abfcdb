import type { Choices } from "../choices.js";
import { fraction } from "../fractions.js";
import {
  amountField,
  checkedField,
  dateField,
  padded,
  type Setting,
  sized,
  textField,
  withoutAppendedDigit,
} from "./fields.js";
import { randomForm } from "./forms.js";
import { sumOf } from "./figures.js";
import {
  type Field,
  fill,
  keysOf,
  lineOf,
  OPEN,
  rawLine,
  recordsIn,
  specOf,
  type Subject,
  textOfLine,
} from "./subject.js";

// A list with one type of record and no code in front, so that a record can look like a line that is passed over.

function firstField(setting: Setting, lookalikes: string[], isTransliterated: boolean): Field {
  return {
    name: "label",
    keys: sized(setting, 6),
    cell({ choose, dares }) {
      // The table of basic Latin has substitutes for signs too, which are not worked out here.
      if (dares && isTransliterated) return { given: choose.pick(lookalikes), read: OPEN, text: "" };
      const read = dares ? choose.pick(lookalikes) : choose.text("abc", 1, 6);
      return {
        given: isTransliterated ? read.replace("c", "ç") : read,
        read,
        text: padded(setting, read, 6),
        kind: "text",
      };
    },
  };
}

export function randomList(choose: Choices, isNovel: boolean): Subject {
  const features = new Set(["one record type"]);
  const { keys, form, setting } = randomForm(choose, isNovel, features);
  const header = !setting.isFixed && choose.oneIn(2);
  const comment = !keys.recordEnd && choose.oneIn(2) ? "#" : undefined;
  const escapeFormulas = !setting.isFixed && choose.oneIn(3) ? true : undefined;
  const blocking = setting.isFixed && choose.oneIn(3) ? { records: 2, filler: "9" } : undefined;
  const lookalikes = [
    "",
    "#1",
    "label",
    "999999",
    "=1",
    "'=1",
    "'",
    "\x1a",
    "\ufeffa",
    "sep=;",
    "PK\x03\x04",
    "a\0b\0",
  ];
  const isTransliterated = isNovel && keys.encoding === "utf-8" && !setting.substitutes && choose.oneIn(2);
  const fields = [
    firstField(setting, lookalikes, isTransliterated),
    ...choose
      .some(3, [
        ...(isTransliterated ? [] : [() => textField(choose, setting, "name")]),
        () => amountField(choose, setting, "amount", choose.oneIn(2) && { optional: true }),
        () => dateField(choose, setting),
        () => checkedField(choose, setting),
      ])
      .map((make) => make()),
  ];
  const hasAmount = fields.some(({ name }) => name === "amount");
  if (comment || blocking) features.add("skipped lines");
  const controlList = { lines: "count(record)", ...(hasAmount && { total: "sum(record.amount)" }) };
  return {
    ...specOf({
      ...keys,
      ...(header && { header }),
      ...(isTransliterated && { transliterations: "basic-latin" }),
      comment,
      escapeFormulas,
      blocking,
      controlList,
      fields: keysOf(fields),
    }),
    form,
    features: [...features],
    restated: ({ label }) => (isTransliterated && /[^a-z0-9]/i.test(label) ? ["label"] : []),
    asGiven: withoutAppendedDigit(fields),
    controlList(lines) {
      const records = lines.filter(({ type }) => type);
      return { lines: fraction(records.length), ...(hasAmount && { total: sumOf(records, ({ amount }) => amount) }) };
    },
    sample(choose, mode) {
      const lines = choose.several(1, 3, () => lineOf({ fields }));
      fill(choose, lines, mode);
      const given = lines.map((line) => line.given);
      if (blocking && lines.length % 2 === 1)
        lines.push(rawLine("9".repeat(textOfLine(lines[0], form).length), "filler"));
      if (header) lines.unshift(rawLine(fields.map(({ name }) => name).join(form.delimiter), "header"));
      if (comment && mode === "foreign") lines.splice(choose.between(0, lines.length), 0, rawLine("# 12", "comment"));
      return { given, read: recordsIn(lines), lines };
    },
  };
}
