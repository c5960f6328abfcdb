import { groupedBy } from "../counting.js";
import type { Draft } from "../draft.js";
import { isEmptyLine } from "../file/framing.js";
import { fieldNames } from "../names.js";
import { guessType } from "../values/field-types.js";
import { withMoneyDoubts } from "../values/money-doubts.js";

/** A draft for records of `token: value` lines that a line of its own ends, if that is what the lines are. */
export function taggedDraft(lines: readonly string[]): Draft | undefined {
  const filled = lines.filter((line) => !isEmptyLine(line));
  const delimiter = /^\p{L}[\p{L}\d _.-]{0,39}?([:=])/u.exec(filled[0] ?? "")?.[1];
  if (!delimiter) return undefined;
  const ends = new Set(filled.filter((line) => !line.includes(delimiter)).map((line) => line.trim()));
  const [recordEnd] = ends;
  const entries = filled.flatMap((line) => {
    const at = line.indexOf(delimiter);
    return at < 0 ? [] : { token: line.slice(0, at).trim(), value: line.slice(at + 1).trim() };
  });
  const tokens = groupedBy(entries, ({ token }) => token);
  const isEnd = (line: string | undefined): boolean => line === undefined || line.trim() === (recordEnd ?? "");
  const count = lines.filter((line, at) => line.includes(delimiter) && isEnd(lines[at + 1])).length;
  const isRegular = [...tokens].every(([token, { length }]) => length <= count && /^\p{L}[\p{L}\d _.-]*$/u.test(token));
  if (ends.size > 1 || count < 2 || tokens.size > entries.length / 1.5 || !isRegular) return undefined;
  const names = fieldNames([...tokens.keys()]);
  const fields = [...tokens].map(([token, found], at) => {
    const { form, doubt, examples } = guessType(new Set(found.map(({ value }) => value)), { name: token });
    const place = { token: token === names[at] ? undefined : token, optional: found.length < count || undefined };
    return { name: names[at]!, place, form, doubt, examples };
  });
  const settings = [
    { key: "layout", value: "tagged" },
    { key: "delimiter", value: delimiter },
    { key: "recordEnd", value: recordEnd },
  ];
  return { settings, records: [{ name: undefined, count, fields: withMoneyDoubts(fields) }] };
}
