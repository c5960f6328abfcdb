import { givenValue } from "./given-keys.js";

// What the rules of a field need besides its own value, as a module tells `checkRecord`. A need is a field's path, `*`
// for other records, `$name` for a parameter, or `name()` for a supplied function. The entries of a module's list are:
//
//   total = *                   its value, or whether it is there, comes from these
//   direction ?? code           so it does if it is left out
//   amount ~ currency           its text in the file does
//   header,trailer: count = *   an entry for some record types, which wins over one before it
//   * = $rate                   what rules need that can fail without naming a field

export const OTHER_RECORDS = "*";

export type Dependence = "=" | "??" | "~";

/** A name as one word of an entry. */
export function wordFor(name: string): string {
  return name.replace(/[\s*$:,%(]/g, (character) => `%${character.charCodeAt(0)};`);
}

function nameOf(word: string): string {
  return word.replace(/%(\d+);/g, (_, code: string) => String.fromCharCode(Number(code)));
}

/** Whether a record lacks a field. Inside a repeat, whether any element does. */
export function isLeftOut(holder: unknown, path: string): boolean {
  if (typeof holder !== "object" || holder === null) return true;
  if ((givenValue(holder, path) ?? null) !== null) return false;
  const group = groupsAbove(path).find((name) => givenValue(holder, name));
  if (group === undefined) return true;
  return [givenValue(holder, group)].flat().some((item) => isLeftOut(item, path.slice(group.length + 1)));
}

function groupsAbove(path: string): string[] {
  return Array.from(path.matchAll(/\./g), ({ index }) => path.slice(0, index));
}

/** Which values of one record are not known: the bad ones, and those that need what is not there. */
export class Unknowns {
  /** Fields that were refused, so that a stand-in took their place. */
  readonly refused = new Set<string>();
  /** Whether a rule has failed without naming its field, so that any computed value may be a stand-in. */
  isVague = false;
  private readonly needs = new Map<string, string[]>();
  private readonly record: unknown;
  private readonly isLacking: (need: string) => boolean;

  /** `isLacking` gets the needs that are no fields, and the paths of fields. */
  constructor(
    entries: readonly string[],
    type: string | undefined,
    record: unknown,
    isLacking: (need: string) => boolean,
  ) {
    for (const entry of entries) {
      const words = entry.split(" ");
      const types = words[0]!.endsWith(":") ? words.shift()!.slice(0, -1).split(",") : undefined;
      if (!types || types.includes(wordFor(type ?? ""))) this.needs.set(words.splice(0, 2).join(" "), words);
    }
    this.record = record;
    this.isLacking = isLacking;
  }

  private depends(word: string, dependence: Dependence, seen: Set<string>): boolean {
    const needs = this.needs.get(`${word} ${dependence}`) ?? [];
    return needs.length > 0 && ((this.isVague && word !== "*") || this.hasAny(needs, seen));
  }

  hasAny(needs: readonly string[], seen = new Set<string>()): boolean {
    return needs.some((need) =>
      need === OTHER_RECORDS || /^\$|\(\)$/.test(need) ? this.isLacking(need) : this.has(nameOf(need), true, seen),
    );
  }

  /** Whether a field's value is not known, or with `isSpelled` its text. */
  has(field: string, isSpelled: boolean, seen = new Set<string>()): boolean {
    if (seen.has(field)) return false;
    seen.add(field);
    return [...groupsAbove(field), field].some((path) => {
      const word = wordFor(path);
      return (
        this.refused.has(path) ||
        this.depends(word, "=", seen) ||
        (isLeftOut(this.record, path) && (this.isLacking(word) || this.depends(word, "??", seen))) ||
        (isSpelled && path === field && this.depends(word, "~", seen))
      );
    });
  }

  /** Whether a fault that names no field may come from a value that is not known. */
  mayFailAnywhere(): boolean {
    return this.depends("*", "=", new Set());
  }
}
