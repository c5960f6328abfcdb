import type { SourcePlace } from "../diagnostics.js";

/**
 * A spec as plain data, in the shape of its YAML. Every front end produces one. Positions travel on the nodes under a
 * symbol, so that they survive `{ ...node }`.
 */
export type SpecMapping = Record<string, unknown>;

const PLACES = Symbol("places");

export interface EntryPlaces {
  key: SourcePlace;
  value: SourcePlace;
}

interface Places {
  self: SourcePlace | undefined;
  /** Also keeps the order of the keys: an object would move those that look like numbers to the front. */
  entries: Map<string, EntryPlaces | undefined>;
}

function placesOf(node: object): Places | undefined {
  return (node as { [PLACES]?: Places })[PLACES];
}

export function isMapping(value: unknown): value is SpecMapping {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export type SpecEntry = readonly [key: string, value: unknown, places?: EntryPlaces | undefined];

/** Builds a mapping that keeps the order of its keys, whatever they are. */
export function mapping(entries: Iterable<SpecEntry>, self?: SourcePlace): SpecMapping {
  const node = Object.create(null) as SpecMapping;
  const places: Places = { self, entries: new Map() };
  for (const [key, value, entryPlaces] of entries) {
    node[key] = value;
    places.entries.set(key, entryPlaces);
  }
  // Without a prototype, a mapping that stands where text is expected could not even be named in a message.
  Object.defineProperty(node, Symbol.toPrimitive, { value: () => "{ ... }" });
  return Object.assign(node, { [PLACES]: places });
}

export function sequence(items: readonly (readonly [unknown, SourcePlace])[], self: SourcePlace): unknown[] {
  const entries = new Map(items.map(([, place], index) => [String(index), { key: place, value: place }]));
  return Object.assign(
    items.map(([item]) => item),
    { [PLACES]: { self, entries } },
  );
}

/** The entries of a mapping, in the order of the source. Those whose value is undefined are left out. */
export function entriesOf(node: SpecMapping): SpecEntry[] {
  const entries = placesOf(node)?.entries;
  const keys = new Set([...(entries?.keys() ?? []), ...Object.keys(node)]);
  return [...keys]
    .filter((key) => Object.hasOwn(node, key) && node[key] !== undefined)
    .map((key) => [key, node[key], entries?.get(key)]);
}

/** The entries of `base` with those of `changes` in their place or after them. */
export function overlaid(base: SpecMapping, changes: SpecMapping): SpecMapping {
  return mapping([...entriesOf(base), ...entriesOf(changes)], placesOf(changes)?.self ?? placesOf(base)?.self);
}

/** Gives each node that has no position that of the nearest entry above it. The model needs this done first. */
export function inheritPlaces(node: unknown, place: SourcePlace): void {
  if (typeof node !== "object" || node === null) return;
  const known = placesOf(node);
  const self = known?.self ?? place;
  Object.assign(node, { [PLACES]: { self, entries: known?.entries ?? new Map() } });
  for (const [key, value] of Object.entries(node)) inheritPlaces(value, known?.entries.get(key)?.value ?? self);
}

/** A message about a mapping, with each key in backticks as the user wrote it. */
export function inUsersWords(node: SpecMapping, message: string): string {
  const entries = placesOf(node)?.entries;
  return message.replace(/`(\w+)`/g, (_, key: string) => `\`${entries?.get(key)?.value.wording?.key ?? key}\``);
}

/** The position of a node, or of the value of one of its entries. */
export function placeOf(node: object, key?: string | number, part: keyof EntryPlaces = "value"): SourcePlace {
  const places = placesOf(node);
  const place = (key === undefined ? undefined : places?.entries.get(String(key))?.[part]) ?? places?.self;
  if (!place) throw new Error("a node of the spec has no position: inheritPlaces has not been run on it");
  return place;
}
