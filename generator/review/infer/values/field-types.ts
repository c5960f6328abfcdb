import { guessDate } from "./dates.js";
import type { Guess, Surroundings } from "./guess.js";
import { guessNumber } from "./numbers.js";

const NULL_MARK = /^(null|na|n\/a|#n\/a|nan|none|\\n|-|\?|-9{3,}(\.[09]+)?)$/i;

const BOOLEANS = [
  ["true", "false"],
  ["yes", "no"],
  ["y", "n"],
];

function guessBoolean(values: readonly string[]): Guess | undefined {
  const folded = new Set(values.map((value) => value.toLowerCase()));
  const pair = BOOLEANS.find((each) => folded.size === 2 && each.every((spelling) => folded.has(spelling)));
  const [yes, no] = pair?.map((spelling) => values.find((value) => value.toLowerCase() === spelling)) ?? [];
  return pair && { stem: "flag", form: { type: "boolean", ...((yes !== "true" || no !== "false") && { yes, no }) } };
}

/** The type of a field, from all its values as they stand in the file. */
export function guessType(raw: ReadonlySet<string>, surroundings: Surroundings): Guess & { examples: string[] } {
  const trimmed = new Set([...raw].map((value) => value.replace(/^ +|[ \0]+$/g, "")));
  const hasBlank = trimmed.delete("");
  const all = [...trimmed];
  const marks = all.filter((value) => NULL_MARK.test(value));
  const values = all.filter((value) => !NULL_MARK.test(value));
  const examples = [...values, ...marks].slice(0, 2);
  if ([...raw].some((value) => /\0 *$/.test(value))) return { stem: "text", form: { trimChars: "\0 " }, examples };
  if (all.length === 0) return { stem: "blank", form: {}, examples };
  const isPadded = surroundings.width !== undefined && [...raw].some((value) => /^ +\S/.test(value));
  const guess =
    values.length > 0
      ? (guessBoolean(values) ?? guessDate(values) ?? guessNumber(values, { ...surroundings, isPadded }))
      : undefined;
  if (guess?.form.type === undefined) {
    const isRight = isPadded && [...raw].every((value) => !/\S +$/.test(value));
    return { stem: "text", ...guess, form: isRight ? { align: "right" } : {}, examples };
  }
  const nullIf = marks.length > 1 ? marks : marks[0];
  const doubt = marks.some((mark) => /\d/.test(mark))
    ? [`${marks[0]} is taken to mean no value`, guess.doubt].filter(Boolean).join("; ")
    : guess.doubt;
  return { ...guess, form: { ...guess.form, ...(hasBlank && { optional: true }), nullIf }, doubt, examples };
}
