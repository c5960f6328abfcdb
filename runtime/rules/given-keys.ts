import type { Output } from "../output.js";

// The keys of a caller's records. The type checker sees a misspelt one only in an object literal.

type Fields = Readonly<Record<string, unknown>>;

/** A property of a record, which may come from its class but not from `Object`. */
export function givenValue(holder: object, key: string): unknown {
  return key in Object.prototype && !Object.hasOwn(holder, key) ? undefined : (holder as Fields)[key];
}

/** Whether a value keeps its data in properties. An array, a map or a promise would pass for a record of no values. */
export function isObject(value: unknown): value is object {
  if (typeof value !== "object" || value === null) return false;
  return !(Array.isArray(value) || value instanceof Promise || value instanceof Map);
}

/** The properties of a record as a plain object, with those that its class works out. */
export function plainRecord<Value extends object>(record: Value): Value {
  const copy = { ...record };
  for (let from = Object.getPrototypeOf(record); from && from !== Object.prototype; from = Object.getPrototypeOf(from))
    for (const [key, { get, enumerable }] of Object.entries(Object.getOwnPropertyDescriptors(from))) {
      if (!(get || enumerable) || key in copy) continue;
      try {
        (copy as Record<string, unknown>)[key] = (record as Fields)[key];
      } catch (error) {
        // It need not be a field, so it fails only if it is asked for.
        Object.defineProperty(copy, key, {
          get() {
            throw error;
          },
        });
      }
    }
  return copy;
}

function folded(name: string): string {
  return name.toLowerCase().replace(/[-_ .]/g, "");
}

/** Whether so many letters added, dropped, changed or swapped make one text the other. */
function isWithin(edits: number, a: string, b: string): boolean {
  if (a === b) return true;
  if (edits === 0 || Math.abs(a.length - b.length) > edits) return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  const past = (inA: number, inB: number): boolean => isWithin(edits - 1, a.slice(at + inA), b.slice(at + inB));
  return past(1, 0) || past(0, 1) || past(1, 1) || (a[at] === b[at + 1] && a[at + 1] === b[at] && past(2, 2));
}

function singular(word: string): string {
  return word.replace(/ies$/, "y").replace(/(?<=[sxz]|[cs]h)es$|(?<!s)s$/, "");
}

/** Whether a key could be a slip for a name: in case, word breaks, number, or a letter (two, in a long name). */
export function isNearMiss(key: string, name: string): boolean {
  const [a, b] = [folded(key), folded(name)];
  const shorter = Math.min(a.length, b.length);
  if (shorter < 2) return a === b;
  return singular(a) === singular(b) || isWithin(shorter < 3 ? 0 : shorter < 8 ? 1 : 2, a, b);
}

/** The elements of a repeat. What is no array is refused when it is written. */
export function elementsOf<Element>(value: readonly Element[] | null | undefined): readonly Element[] {
  return Array.isArray(value) ? value : [];
}

export function keyCount(holder: object): number {
  let count = 0;
  // `Object.keys` would make an array for each record.
  for (const _ in holder) count++;
  return count;
}

/** Keys come from the caller, so there is a bound on how many are remembered. */
const MOST_KEYS = 1000;
const NONE: readonly string[] = [];

/** Finds the keys of a record or a group that are near misses for fields that it leaves out. */
export class KeyCheck {
  private readonly wanted: readonly string[];
  private readonly known: readonly string[];
  private readonly prefix: string;
  /** Unless one of these is left out, nothing is said. */
  private readonly spare: readonly string[];
  private readonly near = new Map<string, readonly string[]>();
  /** The harmless key that stood last at each place. Records of one shape then cost one comparison a key. */
  private readonly usual: string[] = [];

  /** `wanted` are the fields that writing takes, and `others` those that only reading gives. */
  constructor(wanted: readonly string[], others: readonly string[] = [], prefix = "", spare = wanted) {
    this.spare = spare;
    this.wanted = wanted;
    this.known = [...wanted, ...others];
    this.prefix = prefix;
  }

  check(out: Output, holder: object, type?: string): void {
    const { usual } = this;
    let at = 0;
    for (const key in holder) {
      if (at >= usual.length || key !== usual[at]) this.consider(out, holder, type, key, at);
      at++;
    }
  }

  private consider(out: Output, holder: object, type: string | undefined, key: string, at: number): void {
    let names = this.near.get(key);
    if (!names) {
      names = key === "$type" || this.known.includes(key) ? NONE : this.wanted.filter((name) => isNearMiss(key, name));
      if (this.near.size < MOST_KEYS) this.near.set(key, names);
    }
    if (at < MOST_KEYS) this.usual[at] = names.length === 0 ? key : "$type";
    if (names.length === 0 || this.spare.every((name) => givenValue(holder, name) !== undefined)) return;
    const meant = names.find((name) => givenValue(holder, name) === undefined);
    if (meant === undefined || ((holder as Fields)[key] ?? null) === null) return;
    out.recordType = type;
    out.warnOnce({
      code: "UNKNOWN_FIELD",
      field: this.prefix + key,
      expected: "a field of the spec",
      hint: `its value is not written; did you mean "${meant}"?`,
    });
  }
}

/**
 * The `KeyCheck` of many record types. Each has its fields in one text: `?` follows those that may be left out, and
 * `...name` stands for the fields that records carry for a group.
 */
export class KeyTable {
  private readonly checks = new Map<string, KeyCheck>();

  constructor(
    table: Readonly<Record<string, string>>,
    groups: readonly { name?: string; keys: readonly string[]; carried?: readonly string[] }[] = [],
  ) {
    for (const [type, text] of Object.entries(table)) {
      const words = text.split(" ").flatMap((word) => {
        const group = groups.find(({ name }) => word === `...${name}`);
        return group ? [...group.keys, ...(group.carried ?? [])].map((name) => `${name}?`) : word;
      });
      const spare = words.flatMap((word) => (word.endsWith("?") ? word.slice(0, -1) : []));
      this.checks.set(
        type,
        new KeyCheck(
          words.map((word) => word.replace(/\?$/, "")),
          [],
          "",
          spare,
        ),
      );
    }
  }

  check(out: Output, record: { $type: string }): void {
    this.checks.get(record.$type)?.check(out, record, record.$type);
  }
}
