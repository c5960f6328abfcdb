import { describe, expect, test } from "vitest";
import { checkedModule } from "../harness/fields.js";
import { textOf } from "../harness/modules.js";

const SPEC = `
encoding: utf-8
records:
  order:
    fields:
      code: { identifies: O }
      name: { width: 5 }
      parts: { type: integer, width: 2, equals: count(part) }
      city: { width: 3 }
  part:
    fields:
      code: { identifies: P }
      amount: { type: decimal, scale: 2, width: 15 }
  end:
    fields:
      code: { identifies: T }
      total: { type: decimal, scale: 2, width: 20, equals: sum(part.amount) }
structure: [{ orders*: [order, part*] }, end]
`;
const order = (name) => ({ $type: "order", name, city: "Åre" });
const part = (amount) => ({ $type: "part", amount });

describe("a field that later records decide", () => {
  test("is put in its columns among characters of several bytes", async () => {
    const module = await checkedModule(SPEC);
    expect(textOf(module.serialize([order("Øré😀"), part("0.01"), part("0.02"), order("Oak")]))).toBe(
      "OØré😀 02Åre\nP000000000000001\nP000000000000002\nOOak  00Åre\nT00000000000000000003\n",
    );
  });

  test("holds back no more than its own group", async () => {
    const module = await checkedModule(SPEC);
    let given = 0;
    function* endless() {
      while (given++ < 1e6) yield* [order("Oak"), part("1.00")];
    }
    const chunks = module.serializeStream(endless());
    expect(textOf((await chunks.next()).value)).toMatch(/^OOak {2}01Åre\n/);
    await chunks.return();
    expect(given).toBeLessThan(20_000);
  });
});

test("a sum stays exact beyond what a JavaScript number holds", async () => {
  const module = await checkedModule(SPEC);
  const file = module.serialize([order("Oak"), ...Array.from({ length: 99 }, () => part("9999999999999.99"))]);
  expect(module.parse(file).at(-1).total).toBe("989999999999999.01");
});
