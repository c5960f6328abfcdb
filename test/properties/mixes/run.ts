import { checkoutAt } from "../checkout.js";
import { requested } from "../laws/request.js";
import { breachesOf, mixAt } from "./mix.js";

// A long run of blind mixes of a field's keys, which prints each finding as it comes:
//   SPECS=20000 SEED=7 npx tsx test/properties/mixes/run.ts

const { checkout: root, seed, first, specs } = requested(2000);
const checkout = await checkoutAt(root);
const counts = new Map<string, number>();
const count = (what: string) => void counts.set(what, (counts.get(what) ?? 0) + 1);

for (let index = first; index < first + specs; index++) {
  const mix = mixAt(seed, index);
  for (const { message, evidence } of await breachesOf(checkout, mix, count)) {
    count("findings");
    console.log(`\n## mix ${index}: ${message}\nspec: ${JSON.stringify(mix.spec)}\n${evidence}`);
  }
}

console.log(`\n${[...counts].map(([what, times]) => `${times} ${what}`).join(", ")} with seed ${seed}`);
process.exitCode = counts.has("findings") ? 1 : 0;
