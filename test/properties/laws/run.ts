import { checkoutAt } from "../checkout.js";
import { requested } from "./request.js";
import { survey } from "./survey.js";

// A long run of the five laws, which prints the first instance of each finding as it comes:
//   SPECS=2000 SEED=7 npx tsx test/properties/laws/run.ts

const request = requested(200);
const kinds = new Map<string, number[]>();

const { findings, counts } = await survey(await checkoutAt(request.checkout), {
  ...request,
  onSpec: (index) => index % 100 === 99 && console.error(`${index + 1} specs tried`),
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
console.log(`${findings.length} findings with seed ${request.seed}`);
process.exitCode = findings.length > 0 ? 1 : 0;
