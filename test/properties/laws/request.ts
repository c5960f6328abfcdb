import { THIS_CHECKOUT } from "../checkout.js";
import { SEED } from "../choices.js";

/**
 * A run as the environment asks for it.
 * - `SEED` and `SPECS`: which specs, and how many. `FIRST=12 SPECS=1` repeats spec 12.
 * - `CHECKOUT`: the folder of another copy of flatwright to try. `PLAIN=1` keeps to what release 0.1.0 has.
 * - `ONLY=copybook` passes over the specs without such a feature.
 * - `ROUNDS=10` tries each spec on ten times the files, which costs far less than ten times the specs.
 * - `UNTYPED=1` leaves out the type checker.
 */
export function requested(specs: number) {
  const { SPECS = specs, FIRST = 0, CHECKOUT = THIS_CHECKOUT, PLAIN, UNTYPED, ONLY } = process.env;
  return {
    checkout: CHECKOUT,
    seed: SEED,
    first: Number(FIRST),
    specs: Number(SPECS),
    only: ONLY ? new RegExp(ONLY) : undefined,
    isNovel: !PLAIN,
    checksTypes: CHECKOUT === THIS_CHECKOUT && !UNTYPED,
  };
}
