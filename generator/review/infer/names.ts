import { looseName } from "../../../runtime/layouts/header.js";
import { identifier } from "../../code/names.js";

/** A name for each text, which differs from the others in more than case and punctuation. */
export function fieldNames(labels: readonly string[]): string[] {
  const taken = new Set<string>();
  return labels.map((label, at) => {
    const isName = /^\p{L}[\p{L}\d_]*$/u.test(label);
    const base = isName ? label : /[\p{L}\d]/u.test(label) ? identifier(label, "camel") : `column${at + 1}`;
    let name = base;
    for (let number = 2; taken.has(looseName(name)); number++) name = `${base}_${number}`;
    taken.add(looseName(name));
    return name;
  });
}

/** Names for record types, from the code of each and the positions of its records in the file. */
export function recordNames(types: readonly { code: string; members: readonly number[] }[]): string[] {
  const last = types.reduce((sum, { members }) => sum + members.length, -1);
  const ends = types.map(({ members: [at, another] }) =>
    another !== undefined ? undefined : at === 0 ? "header" : at === last ? "trailer" : undefined,
  );
  const isLone = ends.filter((name) => !name).length === 1;
  return fieldNames(
    types.map(({ code }, at) => ends[at] ?? (isLone || !code ? "detail" : `record${code.replace(/[^\p{L}\d]/gu, "")}`)),
  );
}
