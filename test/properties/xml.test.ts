import { expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { moduleOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";
import { outcomeOf } from "../inputs/outcomes.js";
import { Choices, ROUNDS, SEED } from "./choices.js";
import { randomSpec } from "./random-specs.js";
import { asWritten } from "./subjects/xml.js";

const specs = Choices.sample(130 * ROUNDS, SEED)
  .map((choose) => randomSpec(choose))
  .filter(({ keys }) => keys.layout === "xml")
  .map(({ keys, records }, index) => ({ records, index, text: JSON.stringify(keys) }));
const isRead = ({ text }) => !checkSpec({ path: "sample.yaml", text }).format.unreadable;
const readable = specs.filter(isRead);
const modules = new Map();
const load = (text: string) => modules.get(text) ?? modules.set(text, moduleOf(text)).get(text);

test("most random specs can be read", () => {
  expect(readable.length).toBeGreaterThan(specs.length / 2);
});

test.each(readable)("spec $index reads what it writes, and damaged bytes the same at any split", async (spec) => {
  const module = await load(spec.text);
  for (const choose of Choices.sample(10, SEED)) {
    const given = spec.records(choose);
    const file = module.serialize(given);
    const context = `${spec.text}\n${JSON.stringify(Buffer.from(file).toString("latin1"))}`;
    expect(module.parse(file), context).toEqual(asWritten(given));
    expect(module.parse(file, { strict: true }), context).toEqual(asWritten(given));
    const damaged = Uint8Array.from(file);
    damaged[choose.between(0, file.length - 1)] = choose.pick([...Buffer.from('<>&/"\r\0x9 \xc3\xff', "latin1")]);
    expect(outcomeOf(module, damaged, {}, [...damaged.keys()]), context).toEqual(outcomeOf(module, damaged));
  }
});

test("those modules compile under the strict flags", async () => {
  const sources = {};
  for (const { index, text } of readable) sources[`spec-${index}.ts`] = (await load(text)).source;
  expect(typeErrors(sources)).toEqual([]);
});
