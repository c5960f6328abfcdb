import type { Diagnostics } from "../../diagnostics.js";
import { quoteText } from "../../expression/syntax.js";
import { NUMBER_KEYS } from "../../model/schema/field.js";
import { entriesOf, isMapping, mapping, placeOf, type SpecEntry, type SpecMapping } from "../../model/spec-tree.js";
import { extended } from "../extend.js";
import { allItems, type Item } from "./items.js";
import { fillersNamed, itemsNamed, missOf, namesIn } from "./naming.js";

/** What the `fields` of a spec add to a copybook. */
export interface Changes {
  keys: Map<Item, SpecMapping>;
  /** Fields that are not in the file, by the group that they join; by undefined for the record. */
  added: Map<Item | undefined, SpecEntry[]>;
}

/** Keys that say where a value comes from or what its absence means, and so take the place of a VALUE clause. */
export const SOURCES = [
  "equals",
  "constant",
  "default",
  "identifies",
  "optional",
  "nullIf",
  "nullFill",
  "invalid",
  "read",
  "write",
  "separator",
  "repeat",
];
const PLACES = ["start", "end", "startAt", "redefines", "redefinesAt", "until", "match"];

/** The changes in the `fields` of a spec, or in those of a record type on top of the `general` ones. */
export function changesOf(
  holder: unknown,
  items: readonly Item[],
  diagnostics: Diagnostics,
  general?: Changes,
): Changes {
  const changes: Changes = { keys: new Map(general?.keys), added: new Map(general?.added) };
  const gather = (fields: SpecMapping, within: readonly Item[], group: Item | undefined): void => {
    for (const entry of entriesOf(fields)) {
      const [path, given] = entry;
      const place = placeOf(fields, path, "key");
      const change = typeof given === "string" ? mapping([["type", given]], placeOf(fields, path)) : given;
      const fillers = fillersNamed(namesIn(path), within);
      const found = fillers.length > 0 ? fillers : itemsNamed(namesIn(path), within);
      const [item] = found;
      if (!isMapping(change)) diagnostics.error(place, "BAD_VALUE", "expected keys to add, such as { hidden: true }");
      else if (!item && (change.value !== undefined || change.inFile === false))
        changes.added.set(group, [...(changes.added.get(group) ?? []), entry]);
      else if (!item || (found.length > 1 && fillers.length === 0))
        diagnostics.error(place, "UNKNOWN_NAME", missOf(namesIn(path), found, within));
      else {
        for (const key of PLACES.filter((each) => change[each] !== undefined))
          diagnostics.error(placeOf(change, key, "key"), "CONFLICT", "the copybook says where the field lies");
        const misfit = change.width !== undefined && found.find(({ size }) => Number(change.width) !== size);
        if (misfit)
          diagnostics.error(placeOf(change, "width"), "CONFLICT", `the copybook gives the field ${misfit.size} bytes`);
        const holdsItems = isMapping(change.fields) && item.children.length > 0;
        if (holdsItems) gather(change.fields as SpecMapping, allItems(item.children), item);
        const own = holdsItems ? { ...change, fields: undefined } : change;
        for (const each of found) {
          const earlier = changes.keys.get(each);
          changes.keys.set(each, earlier ? extended(earlier, own) : own);
        }
      }
    }
  };
  if (isMapping(holder) && holder.fields !== undefined) {
    if (isMapping(holder.fields)) gather(holder.fields, items, undefined);
    else diagnostics.error(placeOf(holder, "fields"), "BAD_VALUE", "`fields` must be a mapping");
  }
  return changes;
}

/** The digits that an item's VALUE puts into the file, if it is nothing but digits. */
function digitsOfValue({ supply, scale, storage, picture }: SpecMapping, size: number): string | undefined {
  const [, quoted, number] = /^(?:"(\d+)"|(\d+))$/.exec(typeof supply === "string" ? supply : "") ?? [];
  if (quoted) return quoted.length === size ? quoted : undefined;
  return Number(scale ?? 0) === 0 && picture === undefined
    ? number?.padStart(storage === undefined ? size : 0, "0")
    : undefined;
}

/** A field with a spec's changes, and without those of its keys that no longer fit. */
export function changed(field: SpecMapping, change: SpecMapping | undefined, size: number): SpecMapping {
  if (!change) return field;
  const type = String(change.type ?? "").toLowerCase();
  const hasSource = SOURCES.some((key) => change[key] !== undefined);
  const dropped = hasSource ? ["supply"] : [];
  const isRetyped = type !== "" && type !== (field.type ?? (field.fields ? "group" : "text"));
  if (isRetyped) dropped.push("supply", "named", "special", "fields", "align", "substitute");
  if (type === "filler" || type === "bytes") dropped.push("encoding");
  if (isRetyped && type !== "integer" && type !== "decimal") {
    const isStoredDate = field.storage !== undefined && /^(date|time|datetime)$/.test(type);
    const own = type === "digits" && field.storage !== undefined ? ["storage", "digits"] : ["storage"];
    const kept = isStoredDate ? ["storage", "byteOrder", "sign"] : type === "filler" || type === "bytes" ? [] : own;
    dropped.push(...Object.keys(NUMBER_KEYS).filter((key) => !kept.includes(key)));
  }
  const rest = entriesOf(field).filter(([key]) => !dropped.includes(key));
  const sized: SpecEntry[] = isRetyped && field.fields ? [["width", size]] : [];
  const initial = isRetyped && !hasSource && /^(digits|text)$/.test(type) ? digitsOfValue(field, size) : undefined;
  const supplied: SpecEntry[] = initial ? [["supply", quoteText(initial)]] : [];
  const result = extended(mapping([...sized, ...rest, ...supplied], placeOf(field)), change);
  // Here null is a value, not the removal of a key.
  return change.invalid === null ? { ...result, invalid: "null" } : result;
}
