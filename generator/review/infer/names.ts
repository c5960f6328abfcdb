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

/** Names for record types, from the identifier of every record of the file. */
export function recordNames(identifiers: readonly string[]): Map<string, string> {
  const keys = [...new Set(identifiers)];
  const isOnly = (key: string, at: number): boolean =>
    identifiers.indexOf(key) === at && identifiers.lastIndexOf(key) === at;
  const ends = keys.map((key) =>
    isOnly(key, 0) ? "header" : isOnly(key, identifiers.length - 1) ? "trailer" : undefined,
  );
  const isLone = ends.filter((name) => !name).length === 1;
  const names = fieldNames(
    keys.map((key, at) => ends[at] ?? (isLone ? "detail" : `record${key.replace(/[^\p{L}\d]/gu, "")}`)),
  );
  return new Map(keys.map((key, at) => [key, names[at]!]));
}
