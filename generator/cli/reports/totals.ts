import { fromUnits } from "../../../runtime/values/decimal.js";
import type { FieldOutline, FormatOutline } from "../cache/format-outline.js";
import type { AnyRecord } from "../cache/generated-module.js";
import { plainDecimal } from "../json/numbers.js";

/** An exact sum of decimals, whose places may differ from one to the next. */
class Sum {
  isUsed = false;
  private units = 0n;
  private scale: number;

  constructor(scale: number) {
    this.scale = scale;
  }

  add(value: string | number | bigint): void {
    this.isUsed = true;
    if (typeof value === "bigint") {
      this.units += value;
      return;
    }
    const text = typeof value === "string" ? value : plainDecimal(String(value))!;
    const point = text.indexOf(".");
    const scale = point < 0 ? 0 : text.length - point - 1;
    if (scale > this.scale) {
      this.units *= 10n ** BigInt(scale - this.scale);
      this.scale = scale;
    }
    const units = BigInt(text.replace(".", ""));
    this.units += scale === this.scale ? units : units * 10n ** BigInt(this.scale - scale);
  }

  toString(): string {
    return fromUnits(this.units, this.scale);
  }
}

/** By record type, and by the path of a field. */
export interface Figures {
  counts: Record<string, number>;
  totals: Record<string, string>;
}

type Adder = (holder: AnyRecord) => void;

/** Gives the sum of a field, by the names on the way to it. */
type SumAt = (path: readonly string[], scale: number) => Sum;

function quotedIfDotted(name: string): string {
  return /[."]/.test(name) ? JSON.stringify(name) : name;
}

/** Counts the records of each type, and sums each decimal field that is not itself a total. */
export class Totals {
  private readonly typed: boolean;
  private readonly types = new Map<string, { count: number; adders: Adder[]; sums: Map<string, Sum> }>();

  constructor({ records, typed, name: format }: FormatOutline) {
    this.typed = typed;
    const all: { path: readonly string[]; sum: Sum; sums: Map<string, Sum> }[] = [];
    for (const { name, fields } of records) {
      const sums = new Map<string, Sum>();
      const adders = addersOf(fields, typed ? [name] : [], (path, scale) => {
        const sum = new Sum(scale);
        all.push({ path, sum, sums });
        return sum;
      });
      this.types.set(typed ? name : format, { count: 0, adders, sums });
    }
    // A field `a.b` and the field `b` of a group `a` would have one label.
    const isDistinct = new Set(all.map(({ path }) => path.join("."))).size === all.length;
    for (const { path, sum, sums } of all) sums.set((isDistinct ? path : path.map(quotedIfDotted)).join("."), sum);
  }

  add(records: readonly AnyRecord[]): void {
    const [only] = this.types.values();
    for (const record of records) {
      const type = this.typed ? this.types.get(record.$type as string)! : only!;
      type.count++;
      for (const add of type.adders) add(record);
    }
  }

  /** Adds what another thread has counted. */
  merge({ counts, totals }: Figures): void {
    for (const [name, type] of this.types) {
      if (Object.hasOwn(counts, name)) type.count += counts[name]!;
      for (const [path, sum] of type.sums) if (Object.hasOwn(totals, path)) sum.add(totals[path]!);
    }
  }

  /** Of the record types and fields that occurred. */
  get figures(): Figures {
    const seen = [...this.types].filter(([, { count }]) => count > 0);
    return {
      counts: Object.fromEntries(seen.map(([name, { count }]) => [name, count])),
      totals: Object.fromEntries(
        seen.flatMap(([, { sums }]) =>
          [...sums].filter(([, sum]) => sum.isUsed).map(([path, sum]) => [path, String(sum)]),
        ),
      ),
    };
  }
}

function valueAdder(field: FieldOutline, path: readonly string[], sumAt: SumAt): ((value: never) => void) | undefined {
  if (field.kind === "decimal" && !field.isFloat && !field.isComputed) {
    const sum = sumAt(path, Math.max(field.scale ?? 0, 0));
    return (value: string) => sum.add(value);
  }
  const adders = addersOf(field.fields ?? [], path, sumAt);
  return adders.length > 0 ? (group: AnyRecord) => adders.forEach((add) => add(group)) : undefined;
}

function addersOf(fields: readonly FieldOutline[], above: readonly string[], sumAt: SumAt): Adder[] {
  return fields.flatMap((field): Adder[] => {
    const addValue = field.isRead && valueAdder(field, [...above, field.name], sumAt);
    if (!addValue) return [];
    const add = (value: unknown): void => {
      if (Array.isArray(value)) value.forEach(add);
      else if (value !== null) addValue(value as never);
    };
    return [(holder) => add(holder[field.name])];
  });
}
