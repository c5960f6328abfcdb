import { createHash } from "node:crypto";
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

  /** Choices that cannot be shrunk, and so are many times as fast. */
  static seeded(seed: number) {
    const block = (number: number) =>
      createHash("shake256", { outputLength: 4096 }).update(`${seed} ${number}`).digest();
    let [bytes, drawn] = [undefined, 0];
    return new Choices((_, { min, max }) => {
      if (drawn % 1024 === 0) bytes = block(drawn);
      return min + (bytes.readUInt32BE((drawn++ % 1024) * 4) % (max - min + 1));
    });
  }

  between(min: number, max: number): number {
    return this.draw(fc.integer, { min, max });
  }

  /** True once in `times`. */
  oneIn(times: number) {
    return this.between(1, times) === times;
  }

  /** Undefined if there are no items. */
  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, Math.max(items.length - 1, 0))];
  }

  /** Some of the items, each once in `times`, in their order. */
  some<Item>(times: number, items: readonly Item[]) {
    return items.filter(() => this.oneIn(times));
  }

  several<Item>(min: number, max: number, make: (index: number) => Item) {
    return Array.from({ length: this.between(min, max) }, (_, index) => make(index));
  }

  text(alphabet: string, min: number, max: number) {
    return this.several(min, max, () => this.pick([...alphabet])).join("");
  }
}

export const choices = fc.gen().map((draw) => new Choices(draw));
