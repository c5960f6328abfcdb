import { suggestion } from "../../suggest.js";
import { type Item, lineageOf } from "./items.js";

/** CUST-ID as custId. A word that mixes cases keeps its inner capitals. */
export function camelCase(name: string): string {
  const words = name.match(/[\p{L}\p{N}]+/gu) ?? [];
  return words
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word))
    .map((word, at) => (at === 0 ? word[0]!.toLowerCase() : word[0]!.toUpperCase()) + word.slice(1))
    .join("");
}

/** A name that is not taken yet, and then is. */
export function claim(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = /\d$/.test(name) ? `${name}_${count}` : `${name}${count}`;
  taken.add(free);
  return free;
}

/** Whether a COBOL name is the wanted one, which may be in any case or in the form that `camelCase` gives. */
export function isCalled(name: string | undefined, wanted: string): boolean {
  return name !== undefined && (name.toUpperCase() === wanted.toUpperCase() || camelCase(name) === wanted);
}

/** The elementary items without a name, if that is what these names ask for. */
export function fillersNamed([name = "", ...qualifiers]: readonly string[], items: readonly Item[]): Item[] {
  const fillers = items.filter(({ entry, children }) => entry.name === undefined && children.length === 0);
  return name.toUpperCase() === "FILLER" ? fillers.filter((item) => liesIn(item, qualifiers)) : [];
}

function liesIn(item: Item, groups: readonly string[]): boolean {
  const open = [...groups];
  for (const group of lineageOf(item).slice(1))
    if (open[0] !== undefined && isCalled(group.entry.name, open[0])) open.shift();
  return open.length === 0;
}

/** The items with the first of these names that lie in groups with the others, innermost first. */
export function itemsNamed([name = "", ...qualifiers]: readonly string[], items: readonly Item[]): Item[] {
  return items.filter((item) => isCalled(item.entry.name, name) && liesIn(item, qualifiers));
}

/** The names in `GROUP.ITEM` or `ITEM OF GROUP`, innermost first. */
export function namesIn(path: string): string[] {
  return path.includes(".") ? path.split(".").reverse() : path.trim().split(/\s+(?:OF|IN)\s+/i);
}

/** Why a name does not lead to just one of the items. */
export function missOf([name = ""]: readonly string[], found: readonly Item[], items: readonly Item[]): string {
  return found.length > 1
    ? `${found.length} items are named ${name}; name its group too`
    : `the copybook has no item ${name} there${suggestion(
        name,
        items.flatMap(({ entry }) => entry.name ?? []),
      )}`;
}
