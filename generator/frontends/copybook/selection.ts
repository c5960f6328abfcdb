import type { Diagnostics, SourcePlace } from "../../diagnostics.js";
import { checkKeys } from "../../model/schema/checked.js";
import { SELECT_KEYS } from "../../model/schema/copybook.js";
import { texts } from "../../model/schema/values.js";
import { entriesOf, isMapping, placeOf, type SpecMapping } from "../../model/spec-tree.js";
import { allItems, areasOf, type Item, labelOf, lineageOf } from "./items.js";
import { camelCase, claim, itemsNamed, missOf, namesIn } from "./naming.js";
import type { Settings } from "./settings.js";

/** A record type that a selector or a place in the structure makes. */
export interface Variant {
  name: string;
  record: Item;
  /** The views that it holds, with the groups around them. */
  chosen: Set<Item>;
  /** Its item at the selector's place, with the values that it has there. Undefined if it has no such mark. */
  selector: { item: Item; values: string[] } | undefined;
  place: SourcePlace;
}

/** The items of a record, without the views that others have been chosen over. */
export function itemsKept(item: Item, chosen: ReadonlySet<Item>): Item[] {
  const kept = areasOf(item.children).flatMap((area) => area.find((view) => chosen.has(view)) ?? area);
  return [item, ...kept.flatMap((child) => itemsKept(child, chosen))];
}

function isShared(item: Item): boolean {
  return item.redefined !== undefined || (item.parent?.children.some((other) => other.redefined === item) ?? true);
}

/** A case of a text selector. SPACES and ZEROS are figurative constants only if the item is too short for the word. */
function caseText(value: string, { size }: Item, { decode }: Settings): string | undefined {
  if (/^LOW-VALUES?$/i.test(value)) return "\0".repeat(size);
  if (/^HIGH-VALUES?$/i.test(value)) return decode(new Uint8Array(size).fill(0xff));
  if (value.length <= size) return value;
  return /^SPACES?$/i.test(value) ? "" : /^ZERO(E?S)?$/i.test(value) ? "0".repeat(size) : value;
}

/** The names that a structure gives to records, among its other words. */
function wordsIn(structure: unknown): string[] {
  if (typeof structure === "string") return structure.split(/[\s|?*+]+/);
  if (Array.isArray(structure)) return structure.flatMap(wordsIn);
  const parts = isMapping(structure) ? entriesOf(structure) : [];
  return parts.flatMap(([key, part]) => (key === "groupBy" || key === "element" ? [] : wordsIn(part)));
}

/** The 01 levels and views that a spec's structure names, each as a record type. Undefined if it names none. */
export function variantsByPosition(records: readonly Item[], spec: SpecMapping): Variant[] | undefined {
  const words = wordsIn(spec.structure);
  // The one record type of a spec without `records` goes by the name of the spec.
  if (spec.records === undefined && words.every((word) => word === "" || word === spec.name)) return undefined;
  const names = new Set([...words, ...Object.keys(isMapping(spec.records) && spec.structure ? spec.records : {})]);
  const taken = new Set<string>();
  const variants = allItems(records)
    .filter((item) => item.entry.name && isShared(item) && names.has(camelCase(item.entry.name)))
    .map((view) => ({
      name: claim(camelCase(labelOf(view)), taken),
      record: lineageOf(view).at(-1)!,
      chosen: new Set(lineageOf(view)),
      selector: undefined,
      place: placeOf(spec, "structure"),
    }));
  return variants.length > 0 ? variants : undefined;
}

export function variantsOf(records: readonly Item[], settings: Settings, diagnostics: Diagnostics): Variant[] {
  const { keys } = settings;
  const select = checkKeys(SELECT_KEYS, keys.select, keys.at("select"), diagnostics);
  const items = allItems(records);
  const { field, cases } = select;
  if (field === undefined || !cases || entriesOf(cases).length === 0) {
    select.refuse(undefined, "MISSING_KEY", "a selector needs `field` and `cases`");
    return [];
  }
  const found = itemsNamed(namesIn(field), items);
  const [selector] = found;
  const isAtSelector = ({ offset, size }: Item): boolean => offset === selector?.offset && size === selector.size;
  if (!selector || !found.every(isAtSelector)) {
    select.refuse("field", "UNKNOWN_NAME", missOf(namesIn(field), found, items));
    return [];
  }

  const viewNamed = (name: string, place: SourcePlace): Item | undefined => {
    const views = itemsNamed(namesIn(name), items);
    if (views.length !== 1) return diagnostics.error(place, "UNKNOWN_NAME", missOf(namesIn(name), views, items));
    const view = views[0]!;
    if (!isShared(view))
      return diagnostics.error(place, "CONFLICT", `${name} is no 01 level, and no part of a REDEFINES`);
    return view;
  };
  const variants = new Map<string, Variant>();
  const taken = new Set<string>();
  const add = (given: unknown, value: string | undefined, place: SourcePlace): void => {
    const names = texts.safeParse(given).data;
    if (!names) return diagnostics.error(place, "BAD_VALUE", "a case names an item, or a list of items");
    const views = names.flatMap((name) => viewNamed(name, place) ?? []);
    if (views.length < names.length) return;
    const chosen = new Set(views.flatMap(lineageOf));
    const record = lineageOf(views[0]!).at(-1)!;
    const kept = itemsKept(record, chosen);
    if (!views.every((view) => kept.includes(view)))
      return diagnostics.error(place, "CONFLICT", "these items share their bytes, so a record holds one of them");
    const candidates = kept.filter((item) => isAtSelector(item) && !lineageOf(item).some(({ entry }) => entry.occurs));
    const item = candidates.find((each) => found.includes(each)) ?? candidates.at(-1);
    if (!item && value !== undefined)
      return diagnostics.error(place, "CONFLICT", `${labelOf(views[0]!)} has no item where ${field} lies`);
    const identity = `${value === undefined} ${views.map(({ entry }) => entry.index).join()}`;
    const variant = variants.get(identity) ?? {
      name: claim(camelCase(labelOf(views[0]!)), taken),
      record,
      chosen,
      selector: value === undefined ? undefined : { item: item!, values: [] },
      place,
    };
    const isText = item && (item.children.length > 0 || item.picture?.kind === "text");
    const text = isText && value !== undefined ? caseText(value, item, settings) : value;
    if (isText && value !== undefined && (text === undefined || [...text].length > item.size))
      return diagnostics.error(place, "BAD_VALUE", `${field} has ${item.size} bytes, and cannot hold this value`);
    variant.selector?.values.push(text!);
    variants.set(identity, variant);
  };
  for (const [value, given] of entriesOf(cases)) add(given, value, placeOf(cases, value));
  if (select.otherwise) add(select.otherwise, undefined, select.at("otherwise"));
  return [...variants.values()];
}
