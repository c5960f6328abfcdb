import fc from "fast-check";
import { expect, test } from "vitest";
import { moduleOf, textOf } from "../harness/modules.js";
import { Choices, choices, ROUNDS, SEED } from "./choices.js";
import { spelled } from "./fractions.js";
import { expressionsOver, randomNumber } from "./random-expressions.js";

/** Each way in which a record holds a number, since each comes into an expression by other code. */
const FORMS = [
  { digits: 2, places: 0, keys: { type: "integer" } },
  { digits: 15, places: 0, keys: { type: "integer" } },
  { digits: 22, places: 0, keys: { type: "integer", as: "bigint" } },
  { digits: 18, places: 0, keys: { type: "integer", as: "string" } },
  { digits: 3, places: 1, keys: { type: "decimal", scale: 1 } },
  { digits: 20, places: 2, keys: { type: "decimal", scale: 2 } },
  { digits: 15, places: 3, keys: { type: "decimal", scale: 3, as: "number" } },
  { digits: 19, places: 5, keys: { type: "decimal", scale: 5, as: "units" } },
];

const INPUTS = FORMS.flatMap((form, at) => [
  { ...form, name: `a${at}` },
  { ...form, name: `b${at}`, keys: { ...form.keys, optional: true } },
]);

function randomResults(choose: Choices) {
  const { number, condition } = expressionsOver(choose, INPUTS);
  return Array.from({ length: 20 }, (_, at) => {
    const isCondition = choose.oneIn(4);
    const { text, places, of } = (isCondition ? condition : number)(choose.between(1, 3));
    const scale = places + choose.pick([0, 0, 2]);
    const keys = isCondition ? { type: "boolean" } : { type: "decimal", scale };
    const expected = (row) => (isCondition || of(row) === null ? of(row) : spelled(of(row), scale));
    return { name: `r${at}`, text, keys: { ...keys, optional: true }, expected };
  });
}

const specs = Choices.sample(20 * ROUNDS, SEED).map((choose, index) => ({ index, results: randomResults(choose) }));

test.each(specs)("spec $index agrees with exact fractions, on reading and on writing", async ({ results }) => {
  const fields = Object.fromEntries([
    ...INPUTS.map(({ name, keys }) => [name, keys]),
    ...results.map(({ name, keys, text }) => [name, { ...keys, value: text }]),
    ...results.map(({ name, keys }) => [`${name}Written`, { ...keys, equals: name }]),
  ]);
  const { parse, serialize } = await moduleOf(JSON.stringify({ layout: "delimited", fields }));
  const check = (choose: Choices) => {
    const row = Object.fromEntries(
      INPUTS.map(({ name, digits, places, keys }) => [
        name,
        keys.optional && choose.oneIn(3) ? null : randomNumber(choose, digits, places),
      ]),
    );
    const cells = Object.values(row).join(",");
    const expected = results.map(({ expected }) => expected(row));
    const [record] = parse(`${cells}${",".repeat(results.length)}\n`);
    const written = textOf(serialize([record]))
      .trimEnd()
      .split(",")
      .slice(INPUTS.length);
    results.forEach(({ name, text }, at) => {
      const context = `${text} of ${JSON.stringify(row)}`;
      expect(record[name], context).toBe(expected[at]);
      expect(written[at], context).toBe(String(expected[at] ?? ""));
    });
  };
  fc.assert(fc.property(choices, check), { seed: SEED, numRuns: 30, endOnFailure: true, includeErrorInReport: true });
});
