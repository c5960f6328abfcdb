import { quoteName } from "../../expression/syntax.js";
import { allItems, type Item, labelOf, lineageOf, type Reporter } from "./items.js";
import { itemsNamed, missOf } from "./naming.js";

// The items on which OCCURS depends.

/** The names that lead to the field of each item that has been lowered. */
export type Paths = Map<Item, string[]>;

const COUNTERS = new WeakMap<Item, Set<Item>>();

export function isCounter(item: Item): boolean {
  const record = lineageOf(item).at(-1)!;
  if (!COUNTERS.has(record)) {
    const items = allItems([record]);
    const references = items.flatMap(({ entry }) => entry.occurs?.dependingOn ?? []);
    COUNTERS.set(record, new Set(references.flatMap(({ names }) => itemsNamed(names, items))));
  }
  return COUNTERS.get(record)!.has(item);
}

/** The expression for the number of elements of the table at `path`. */
export function countOf(table: Item, path: readonly string[], paths: Paths, report: Reporter): string | undefined {
  const { names, index } = table.entry.occurs!.dependingOn!;
  const around = lineageOf(table);
  const earlier = allItems([around.at(-1)!]).filter((item) => paths.has(item));
  const named = itemsNamed(names, earlier);
  // Of several items with the name, the one in the nearest group is meant.
  const nearest = around.map((group) => named.filter((item) => lineageOf(item).includes(group)));
  const found = nearest.find((items) => items.length > 0) ?? [];
  const [counter] = found;
  const hint = "a spec can give the table a `repeat: { count: ... }`";
  if (!counter || found.length > 1) {
    const miss = counter ? missOf(names, found, earlier) : `the record has no ${names[0]} before the table; ${hint}`;
    return report.error(index, "UNKNOWN_NAME", miss);
  }
  const { picture } = counter;
  if (picture?.kind === "text" || picture?.scale !== 0)
    return report.error(index, "TYPE_MISMATCH", `${labelOf(counter)} is no whole number; ${hint}`);
  if (lineageOf(counter).some((item) => item.entry.occurs && !around.includes(item)))
    return report.error(index, "CONFLICT", `${labelOf(counter)} lies in another table`);

  const own = paths.get(counter)!;
  const shared = own.findIndex((name, at) => name !== path[at]);
  const isNearer = (other: string[]): boolean =>
    other.length > shared + 1 &&
    other.at(-1) === own[shared] &&
    other.slice(0, -1).every((name, at) => name === path[at]);
  const isHidden = [...paths.values()].some(isNearer);
  return (isHidden ? ["record", ...own] : own.slice(shared)).map(quoteName).join(".");
}
