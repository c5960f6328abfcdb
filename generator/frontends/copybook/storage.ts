import { allItems, areasOf, type Item } from "./items.js";
import type { Settings } from "./settings.js";

// How many bytes an item takes, and where it lies.

function binarySize(digits: number, { keys }: Settings): number {
  if (digits < 3 && keys.compiler === "gnucobol") return 1;
  if (digits < 19) return digits < 5 ? 2 : digits < 10 ? 4 : 8;
  // No compiler goes past 18 digits; tools that do take the fewest bytes that hold the number with a sign.
  return Math.ceil((digits * Math.log2(10) + 1) / 8);
}

function addressSize({ usageClause }: Item, { keys }: Settings): number {
  const { word } = usageClause!;
  if (word === "POINTER-32" || (word === "INDEX" && keys.compiler === "gnucobol")) return 4;
  // With 31 bits, IBM keeps the address of a program together with that of its work area.
  if (word === "PROCEDURE-POINTER" && keys.compiler !== "gnucobol") return 8;
  return keys.pointerSize ?? (keys.compiler === "gnucobol" ? 8 : 4);
}

function elementarySize(item: Item, settings: Settings): number {
  const { picture, usage, sign } = item;
  if (!picture) return usage === "address" ? addressSize(item, settings) : usage === "single" ? 4 : 8;
  if (usage === "display" || picture.kind === "text") return picture.width + Number(sign?.separate ?? false);
  const { digits, symbols, width } = picture;
  if (usage === "packed") return (digits >> 1) + 1;
  if (usage === "bcd") return (digits + 1) >> 1;
  if (usage === "compact") return Math.ceil((digits * Math.log2(10)) / 8);
  return symbols.startsWith("X") ? 2 ** Math.ceil(Math.log2(width)) : binarySize(digits, settings);
}

/** The boundary on which SYNC puts an elementary item. */
export function alignmentOf(item: Item, settings: Settings): number {
  const { usage, synchronized, children } = item;
  if (!synchronized || children.length > 0 || /^(display|packed|bcd|national|dbcs)$/.test(usage)) return 1;
  const size = elementarySize(item, settings);
  if (usage === "compact" && ![2, 4, 8].includes(size)) return 1;
  const { compiler, pointerSize } = settings.keys;
  return Math.min(
    size,
    usage === "double" || compiler === "gnucobol" || (usage === "address" && pointerSize === 8) ? 8 : 4,
  );
}

/** The bytes of an item with all its elements. */
export function extentOf({ size, entry }: Item): number {
  return size * (entry.occurs?.max ?? 1);
}

const aligned = (offset: number, boundary: number): number => Math.ceil(offset / boundary) * boundary;

function firstElementary(item: Item): Item {
  return item.children[0] ? firstElementary(item.children[0]) : item;
}

/** Gives an item and those inside it their offsets and sizes. */
export function place(item: Item, offset: number, settings: Settings): void {
  item.offset = offset;
  let end = offset + (item.children.length > 0 ? 0 : elementarySize(item, settings));
  for (const area of areasOf(item.children)) {
    // IBM puts slack bytes after the item before, and so outside a group that starts with the aligned one.
    const first = settings.keys.compiler === "gnucobol" ? area[0]! : firstElementary(area[0]!);
    const start = end === offset && first !== area[0] ? end : aligned(end, alignmentOf(first, settings));
    for (const view of area) place(view, start, settings);
    end = start + Math.max(...area.map(extentOf));
  }
  const inside = item.entry.occurs ? allItems(item.children) : [];
  item.size = aligned(
    end - offset,
    inside.reduce((most, each) => Math.max(most, alignmentOf(each, settings)), 1),
  );
}
