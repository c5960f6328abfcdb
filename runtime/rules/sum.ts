/** Below this, adding a number of 15 digits is exact. */
const MOST_PLAIN = 8e15;

/** A total of minor units. It adds plain numbers, and spills into a bigint before they could lose a digit. */
export class Sum {
  private plain = 0;
  private spilled = 0n;

  /** Takes a whole number of at most 15 digits. */
  add(units: number): void {
    this.plain += units;
    if (Math.abs(this.plain) < MOST_PLAIN) return;
    this.spilled = this.value;
    this.plain = 0;
  }

  get value(): bigint {
    return this.spilled + BigInt(this.plain);
  }
}
