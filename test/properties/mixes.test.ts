import { expect, test } from "vitest";
import { checkoutAt } from "./checkout.js";
import { requested } from "./laws/request.js";
import { breachesOf, mixAt } from "./mixes/mix.js";

// mixes/run.ts makes long runs.

const { checkout: root, seed, first, specs } = requested(600);

test(`${specs} blind mixes of a field's keys, of seed ${seed}, hold both ways unless compiling objects`, async () => {
  const checkout = await checkoutAt(root);
  const counts = {};
  const findings = [];
  for (let index = first; index < first + specs; index++) {
    const mix = mixAt(seed, index);
    const breaches = await breachesOf(checkout, mix, (what) => (counts[what] = (counts[what] ?? 0) + 1));
    findings.push(...breaches.map(({ message, evidence }) => `${JSON.stringify(mix.spec)}: ${message}\n${evidence}`));
  }
  expect(findings).toEqual([]);
  expect(counts["mixes tried"]).toBeGreaterThan(specs * 0.45);
  expect(counts["files written back"]).toBeGreaterThan(specs * 30);
}, 600_000);
