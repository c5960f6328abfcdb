import fc from "fast-check";

/** `SEED` and `ROUNDS` in the environment make a longer run of other cases. */
export const SEED = Number(process.env.SEED ?? 1);
export const ROUNDS = Number(process.env.ROUNDS ?? 1);

/** Draws from fast-check one value at a time, so that each choice can depend on those before it. */
export class Choices {
  private readonly draw: fc.GeneratorValue;

  constructor(draw: fc.GeneratorValue) {
    this.draw = draw;
  }

  /** The choices of several cases, each the same in every run with that seed. */
  static sample(count: number, seed: number) {
    return fc.sample(fc.noBias(fc.gen()), { numRuns: count, seed }).map((draw) => new Choices(draw));
  }

  between(min: number, max: number): number {
    return this.draw(fc.integer, { min, max });
  }

  /** True once in `times`. */
  oneIn(times: number) {
    return this.between(1, times) === times;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)];
  }

  several<Item>(min: number, max: number, make: (index: number) => Item) {
    return Array.from({ length: this.between(min, max) }, (_, index) => make(index));
  }

  text(alphabet: string, min: number, max: number) {
    return this.several(min, max, () => this.pick([...alphabet])).join("");
  }
}

export const choices = fc.gen().map((draw) => new Choices(draw));
