/** A bigint becomes a number where that is exact, so that it can be part of a run. */
function narrowed(given: string | number | bigint): string | number | bigint {
  return typeof given === "bigint" && Number.isSafeInteger(Number(given)) ? Number(given) : given;
}

/** The values that a field has had. Numbers that count upwards are kept as runs, and so take no memory each. */
export class Seen {
  /** The first and the last number of each run, in ascending order. */
  private readonly runs: number[] = [];
  private readonly others = new Set<string | number | bigint>();

  private last: { offset: number; isNew: boolean } | undefined;

  /** As `add`, for a record at an offset that may be read again after it has waited for a function. */
  addOnce(offset: number, value: string | number | bigint): boolean {
    if (this.last?.offset !== offset) this.last = { offset, isNew: this.add(value) };
    return this.last.isNew;
  }

  lacks(given: string | number | bigint): boolean {
    const value = narrowed(given);
    return !this.others.has(value) && !(typeof value === "number" && Number.isSafeInteger(value) && this.inRun(value));
  }

  /** Adds a value, and tells whether it is new. */
  add(given: string | number | bigint): boolean {
    const value = narrowed(given);
    if (typeof value === "number" && Number.isSafeInteger(value)) {
      const { runs } = this;
      const highest = runs[runs.length - 1] ?? -Infinity;
      if (value > highest) {
        if (value === highest + 1) runs[runs.length - 1] = value;
        else runs.push(value, value);
        return true;
      }
      if (this.inRun(value)) return false;
    }
    // A slice would keep its whole chunk alive.
    const kept = typeof value === "string" ? (JSON.parse(JSON.stringify(value)) as string) : value;
    return this.others.size < this.others.add(kept).size;
  }

  private inRun(value: number): boolean {
    const { runs } = this;
    let low = 0;
    let high = runs.length / 2;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (value < runs[2 * middle]!) high = middle;
      else if (value > runs[2 * middle + 1]!) low = middle + 1;
      else return true;
    }
    return false;
  }
}

const RUN = Symbol("run");

/** A copy of the options, with which several files share what `unique(… per run)` has seen. */
export function asOneRun<Given extends object>(options: Given): Given {
  return { ...options, [RUN]: [] };
}

/** What the slot with this number has seen in earlier files of the run. A file by itself is a run. */
export function seenInRun(options: object, slot: number): Seen {
  return (((options as { [RUN]?: Seen[] })[RUN] ?? [])[slot] ??= new Seen());
}
