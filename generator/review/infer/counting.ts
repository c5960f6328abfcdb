/** The items under each key, in the order in which the keys first come. */
export function groupedBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The most frequent of some numbers, the greater of two that are as frequent, and its share of all. */
export function commonest(numbers: readonly number[]): { value: number; share: number } {
  const [[value, same] = [0, []]] = [...groupedBy(numbers, (number) => number)].sort(
    (a, b) => b[1].length - a[1].length || b[0] - a[0],
  );
  return { value, share: same.length / Math.max(numbers.length, 1) };
}

export function shareOf<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / Math.max(items.length, 1);
}

export function longest(items: readonly { length: number }[]): number {
  return items.reduce((most, { length }) => Math.max(most, length), 0);
}

/** At most `size` items from all over a list. The steps are uneven, so as not to fall in with a cycle of the data. */
export function spread<Item>(items: readonly Item[], size: number): Item[] {
  const step = items.length / size;
  if (step <= 1) return [...items];
  return Array.from({ length: size }, (_, at) => items[Math.floor((at + ((at * 0.618) % 1)) * step)]!);
}
