import type { Problem } from "../../../../runtime/errors.js";
import type { Row } from "../../../../runtime/row.js";
import { fromUnits, placesExpected, unitsOf } from "../../../../runtime/values/decimal.js";
import type { ColumnShape } from "../../../model/columns/column-types.js";
import { plainDecimal } from "../../json/numbers.js";
import { grown } from "./column.js";
import { WordColumn } from "./words.js";

type Shape = ColumnShape & { kind: "integer" | "decimal" };

/** A number as a record holds it, as a decimal string. A bigint counts minor units. */
export function decimalText(value: string | number | bigint, scale: number): string {
  if (typeof value === "string") return value;
  return typeof value === "bigint" ? fromUnits(value, scale) : (plainDecimal(String(value)) ?? String(value));
}

/** Integers and decimals, as minor units. */
export class NumberColumn extends WordColumn {
  private readonly scale: number;
  private readonly least: bigint;
  private readonly most: bigint;
  /** A plain number below this is exact, and fits. */
  private readonly bound: number;
  private readonly typeName: string;
  /** Where they vary: the places that each value came with, as a total has those of its longest part. */
  private places: Uint8Array | undefined;

  constructor(shape: Shape) {
    super(shape, shape.kind === "decimal" ? 4 : shape.bits === 64 ? 2 : 1);
    const isDecimal = shape.kind === "decimal";
    this.scale = isDecimal ? shape.scale : 0;
    this.most = (isDecimal ? 10n ** BigInt(shape.precision) : 2n ** BigInt(shape.bits - 1)) - 1n;
    this.least = isDecimal ? -this.most : -this.most - 1n;
    this.bound = Math.min(Number(this.most + 1n), 1e15);
    this.typeName = isDecimal ? `DECIMAL(${shape.precision}, ${shape.scale})` : `INT${shape.bits}`;
    this.places = isDecimal && shape.varies ? new Uint8Array(0) : undefined;
  }

  /** Takes minor units if they are below the field's own `bound`, which NaN is not. */
  putUnits(index: number, units: number, bound: number): boolean {
    const size = Math.abs(units);
    if (!(size < bound && size < this.bound)) return false;
    this.present[index] = 1;
    this.setSmall(index, units);
    return true;
  }

  copyPacked(index: number, { raw, cut }: Row, from: number, to: number, signed: boolean, bound: number): boolean {
    if (to > cut) return false;
    let units = 0;
    for (let at = from; at < to - 1; at++) {
      const pair = raw[at]!;
      if (pair > 0x99 || (pair & 15) > 9) return false;
      units = units * 100 + pair - 6 * (pair >> 4);
    }
    const last = raw[to - 1]!;
    const sign = last & 15;
    if (last > 0x9f || !(sign === 0xc || sign === 0xf || (sign === 0xd && signed))) return false;
    units = units * 10 + (last >> 4);
    return this.putUnits(index, sign === 0xd ? 0 - units : units, bound);
  }

  copyBinary(
    index: number,
    { raw, cut }: Row,
    from: number,
    to: number,
    signed: boolean,
    isBigEndian: boolean,
    bound: number,
  ): boolean {
    if (to > cut) return false;
    const first = isBigEndian ? from : to - 1;
    const step = isBigEndian ? 1 : -1;
    let units = signed ? (raw[first]! << 24) >> 24 : raw[first]!;
    for (let byte = 1; byte < to - from; byte++) units = units * 256 + raw[first + byte * step]!;
    return this.putUnits(index, units, bound);
  }

  protected store(index: number, value: string | number | bigint): Problem | undefined {
    const { scale } = this;
    if (typeof value === "bigint") return this.storeUnits(index, value);
    if (scale === 0 && Number.isInteger(value) && this.putUnits(index, value as number, 1e15)) return undefined;
    const text = decimalText(value, scale);
    const point = text.indexOf(".");
    const places = point < 0 ? 0 : text.length - point - 1;
    if (this.places) this.places[index] = Math.min(places, 255);
    if (places === scale && text.length < 16 && this.putUnits(index, unitsOf(text), 1e15)) return undefined;
    const fraction = text.slice(text.length - places);
    if (/[1-9]/.test(fraction.slice(scale))) {
      const expected = `${placesExpected(scale)}, for a Parquet ${this.typeName}`;
      return { code: "PRECISION_LOSS", expected, hint: "`scale` sets the places of the column" };
    }
    const whole = point < 0 ? text : text.slice(0, point);
    return this.storeUnits(index, BigInt(whole + fraction.slice(0, scale).padEnd(scale, "0")));
  }

  private storeUnits(index: number, units: bigint): Problem | undefined {
    if (units >= this.least && units <= this.most) return void this.setLarge(index, units);
    const hint = "`digits` and `scale` set the size of the column";
    return { code: "OVERFLOW", expected: `a number that fits a Parquet ${this.typeName}`, hint };
  }

  override sum(count: number, take: (field: string, amount: string) => void): void {
    const { present, places, scale, shape } = this;
    if (shape.kind !== "decimal" || !present.subarray(0, count).includes(1)) return;
    let shown = places ? 0 : scale;
    if (places) for (let index = 0; index < count; index++) shown = Math.max(shown, places[index]! * present[index]!);
    const shift = 10n ** BigInt(Math.abs(scale - shown));
    take(shape.field, fromUnits(shown > scale ? this.total(count) * shift : this.total(count) / shift, shown));
  }

  protected override grow(capacity: number): void {
    super.grow(capacity);
    this.places &&= grown(this.places, capacity);
  }
}
