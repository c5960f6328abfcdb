import type { Choices } from "../choices.js";
import { type Setting, SUBSTITUTIONS, TRANSLITERATIONS } from "./fields.js";
import type { Form } from "./subject.js";

/** The layout, encoding and record end of a plain spec: its keys, and what they mean for its lines and fields. */
export function randomForm(choose: Choices, isNovel: boolean, features: Set<string>) {
  const isFixed = !choose.oneIn(3);
  const encoding = choose.pick([undefined, "utf-8", "latin1", "latin1"]);
  const ending = choose.pick([{}, {}, {}, { lineEnd: "crlf" }, { recordEnd: "~" }, { recordEnd: "\r\n" }]);
  const substitutes = choose.oneIn(3);
  const form: Form = {
    delimiter: isFixed ? undefined : choose.pick([",", ";", "|"]),
    end: ending.recordEnd ?? (ending.lineEnd ? "\r\n" : "\n"),
    encoding: encoding === "latin1" ? "latin1" : "utf8",
  };
  const keys = {
    encoding,
    delimiter: form.delimiter,
    ...ending,
    ...(substitutes && { substitutions: SUBSTITUTIONS, transliterations: TRANSLITERATIONS }),
  };
  if (substitutes) features.add("substitution");
  const marks = ["#", `a${form.end}b`, `a${form.delimiter ?? ","}b`];
  const letters = substitutes ? "ÆØæøé" : choose.pick(["", "é", "ãØ"]);
  const setting: Setting = { isFixed, substitutes, letters, marks, isNovel, note: (feature) => features.add(feature) };
  return { keys, form, setting };
}
