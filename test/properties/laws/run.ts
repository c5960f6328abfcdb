import { checkoutAt, THIS_CHECKOUT } from "../checkout.js";
import { SEED } from "../choices.js";
import { survey } from "./survey.js";

// A long run of the five laws, which prints the first instance of each finding as it comes:
//   SPECS=2000 SEED=7 npx tsx test/properties/laws/run.ts
// FIRST is the number of the first spec, so that FIRST=n SPECS=1 repeats one. CHECKOUT is the folder of another copy of
// flatwright; PLAIN=1 keeps to what release 0.1.0 has. UNTYPED=1 leaves out the type checker.

const { SPECS = 200, FIRST = 0, CHECKOUT = THIS_CHECKOUT, PLAIN, UNTYPED } = process.env;
const kinds = new Map<string, number[]>();

const { findings, counts } = await survey(await checkoutAt(CHECKOUT), {
  seed: SEED,
  first: Number(FIRST),
  specs: Number(SPECS),
  isNovel: !PLAIN,
  checksTypes: CHECKOUT === THIS_CHECKOUT && !UNTYPED,
  onFinding({ law, index, kind: specKind, message, evidence }) {
    const kind = `${law} (${specKind}): ${message}`;
    if (!kinds.has(kind)) console.log(`\n## spec ${index}, ${kind}\n${evidence}`);
    kinds.set(kind, [...(kinds.get(kind) ?? []), index]);
  },
});

console.log(
  `\n${Object.entries(counts)
    .map(([what, times]) => `${times} ${what}`)
    .join(", ")}`,
);
for (const [kind, indices] of kinds)
  console.log(`${indices.length} × ${kind} (specs ${indices.slice(0, 8).join(", ")})`);
console.log(`${findings.length} findings with seed ${SEED}`);
process.exitCode = findings.length > 0 ? 1 : 0;
