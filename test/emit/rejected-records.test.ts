import { describe, expect, test } from "vitest";
import { moduleOf, refusal } from "../harness/modules.js";

const quiet = { onError() {}, onWarning() {} };

describe("a document that is read past a rejected record", async () => {
  const { parseDocument } = await moduleOf(`delimiter: ","
records:
  head: { fields: { code: { identifies: H }, n: { type: integer, assert: value < 9 } } }
  item: { fields: { code: { identifies: D }, n: integer } }
structure: [{ batches*: [head, item*] }]`);
  const numbers = (text) =>
    parseDocument(text, quiet).batches.map(({ head, item }) => [head.n, item.map(({ n }) => n)]);

  test.each(["H,x", "H,9"])("does not give the items after %s to the batch before", (head) => {
    expect(refusal(() => numbers(`H,1\nD,1\n${head}\nD,2`))).toMatchObject({
      code: "MISSING_RECORD",
      expected: "head",
    });
  });

  test("does without an item, and without a batch that has none", () => {
    expect(numbers("H,1\nD,x\nD,2\nH,x\nH,3\nD,x")).toEqual([
      [1, [2]],
      [3, []],
    ]);
  });

  test("does not join the batches within one XML element", async () => {
    const xml = await moduleOf(`layout: xml
xml: { root: R }
records:
  head: { element: H, fields: { n: { type: integer, element: "@n" } } }
  item: { element: D, fields: { n: { type: integer, element: "@n" } } }
structure: [{ days+: { element: Day, records: [{ batches+: [head, item*] }] } }]`);
    const read = (inside) => xml.parseDocument(`<R><Day><H n="1"/>${inside}</Day><Day><H n="3"/></Day></R>`, quiet);
    expect(refusal(() => read('<H n="x"/><D n="2"/>')).code).toBe("MISSING_RECORD");
    expect(read('<D n="x"/>').days).toHaveLength(2);
  });
});

describe("what depends on a rejected record", async () => {
  const { parse } = await moduleOf(`delimiter: ","
variables: { account: text }
records:
  head: { fields: { code: { identifies: H }, n: integer, name: { set: { account: value } } } }
  item:
    keepIf: head.n != 5
    fields:
      code: { identifies: D }
      amount: { type: decimal, point: implied, scaleFrom: "head.n == 0 ? 0 : 2" }
      owner: { value: account }
      copy: { type: integer, optional: true, value: head.n }
structure: [{ batches*: [head, item*] }]`);
  const doubted = (text) => {
    const fields: unknown[] = [];
    parse(text, { onError() {}, onWarning: ({ code, field }) => fields.push(`${code} ${field}`.trim()) });
    return fields;
  };

  test("is warned of once, unless it is a copy and so null", () => {
    expect(doubted("H,0,A\nD,5\nH,x,B\nD,5\nD,6")).toEqual([
      "MISSING_RECORD amount",
      "MISSING_RECORD owner",
      "MISSING_RECORD",
    ]);
  });

  test("includes a copy, if the rejected line is of no known type", () => {
    expect(doubted("H,0,A\nh,0,B\nD,5")).toContain("MISSING_RECORD copy");
  });

  test("is not warned of if a record of another type was rejected", () => {
    expect(doubted("H,0,A\nD,x\nD,5")).toEqual([]);
  });
});
