import type { SourcePlace } from "../../diagnostics.js";
import { mapping, type SpecEntry, type SpecMapping } from "../../model/spec-tree.js";
import type { Word } from "./words.js";

/** The keys of one field, each placed at the option that it comes from. */
export class FieldKeys {
  private readonly entries = new Map<string, SpecEntry>();
  private readonly place: SourcePlace;

  constructor(place: SourcePlace) {
    this.place = place;
  }

  /** Leaves out what is undefined or false. */
  set(keys: Record<string, unknown>, from?: Word): void {
    const place = from?.place ?? this.place;
    for (const [key, value] of Object.entries(keys))
      if (value !== undefined && value !== false) this.entries.set(key, [key, value, { key: place, value: place }]);
  }

  toMapping(): SpecMapping {
    return mapping(this.entries.values(), this.place);
  }
}

/** A list of one as its element, as people write it. */
export function oneOrMany(list: string[]): string | string[] | undefined {
  return list.length > 1 ? list : list[0];
}
