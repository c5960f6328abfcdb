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

/** Counts the records of each type, and sums each decimal field that is not itself a total. */
export class Totals {
  private readonly typed: boolean;
  private readonly types = new Map<string, { count: number; adders: Adder[]; sums: Map<string, Sum> }>();

  constructor({ records, typed, name: format }: FormatOutline) {
    this.typed = typed;
    for (const { name, fields } of records) {
      const sums = new Map<string, Sum>();
      this.types.set(typed ? name : format, {
        count: 0,
        adders: addersOf(fields, typed ? `${name}.` : "", sums),
        sums,
      });
    }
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

function valueAdder(field: FieldOutline, path: string, sums: Map<string, Sum>): ((value: never) => void) | undefined {
  if (field.kind === "decimal" && !field.isFloat && !field.isComputed) {
    const sum = new Sum(Math.max(field.scale ?? 0, 0));
    sums.set(path, sum);
    return (value: string) => sum.add(value);
  }
  const adders = addersOf(field.fields ?? [], `${path}.`, sums);
  return adders.length > 0 ? (group: AnyRecord) => adders.forEach((add) => add(group)) : undefined;
}

function addersOf(fields: readonly FieldOutline[], prefix: string, sums: Map<string, Sum>): Adder[] {
  return fields.flatMap((field): Adder[] => {
    const addValue = field.isRead && valueAdder(field, prefix + field.name, sums);
    if (!addValue) return [];
    const add = (value: unknown): void => {
      if (Array.isArray(value)) value.forEach(add);
      else if (value !== null) addValue(value as never);
    };
    return [(holder) => add(holder[field.name])];
  });
}
