import { describe, expect, test } from "vitest";
import { moduleOf, refusal, textOf } from "../harness/modules.js";
import { specWarningsOf, warningsOf } from "../harness/warnings.js";

describe("a record that would be read back as another type", () => {
  const hintsOf = ({ serialize }, ...records) =>
    warningsOf((options) => serialize(records, options)).map(({ hint }) => hint);

  test.each(["layout: fixed", "delimiter: ',', enclose: all"])("is warned of with %s", async (keys) => {
    const module = await moduleOf(`{ ${keys}, records: {
      total: { fields: { code: { identifies: "99" } } },
      payment: { fields: { branch: { type: integer, width: 2 } } } } }`);
    expect(hintsOf(module, { $type: "payment", branch: 98 }, { $type: "total" })).toEqual([]);
    expect(hintsOf(module, { $type: "payment", branch: 99 })).toEqual(['its data spells the identifier of "total"']);
  });

  test("is warned of only while the condition of that type holds", async () => {
    const module = await moduleOf(`
      records:
        head: { fields: { code: { identifies: H }, unit: { width: 1 } } }
        cents: { when: head.unit == "C", fields: { code: { identifies: P }, amount: { type: decimal, width: 3, scale: 2 } } }
        whole: { fields: { code: { identifies: P }, amount: { type: integer, width: 3 } } }`);
    const hintsFor = (unit) => hintsOf(module, { $type: "head", unit }, { $type: "whole", amount: 5 });
    expect([hintsFor("W"), hintsFor("C")]).toEqual([[], ['it is taken for "cents" when head.unit == "C"']]);
  });

  test("is warned of where a later total completes a longer identifier", async () => {
    const module = await moduleOf(`
      records:
        head: { fields: { code: { identifies: "1" }, count: { type: integer, width: 1, equals: count(item) } } }
        item: { fields: { code: { identifies: "12" } } }
      structure: [head, item+]`);
    expect(hintsOf(module, { $type: "item" })).toEqual([]);
    expect(hintsOf(module, { $type: "item" }, { $type: "item" })).toEqual(['its data spells the identifier of "item"']);
  });
});

test("keepIf sees its own record in a total that it gets through a variable", async () => {
  const { parse, serialize } = await moduleOf(`
    variables: { spent: integer, isNew: { type: boolean, default: true } }
    fields:
      id: { width: 1, set: { isNew: unique(id) } }
      amount: { type: integer, width: 2, set: { spent: running(amount) } }
    keepIf: isNew and spent <= 10`);
  const records = [
    ["a", 4],
    ["a", 1],
    ["b", 7],
    ["b", 6],
  ].map(([id, amount]) => ({ id, amount }));
  const bytes = serialize(records);
  expect(textOf(bytes)).toBe("a04\nb06\n");
  expect(parse(bytes)).toEqual([records[0], records[3]]);
});

test("a computed field is verified with its zeros, its check digit and its capitals", async () => {
  const { parse, serialize } = await moduleOf(`
    encoding: latin1
    fields:
      serial: { type: digits, width: 4, equals: text(index(record)) }
      checked: { type: digits, width: 4, check: { rule: luhn, write: append }, equals: text(index(record)) }
      reference: { width: 4, check: { rule: luhn, write: append }, equals: text(index(record)) }
      mark: { type: bytes, width: 1, equals: '"ff"' }`);
  expect(parse(serialize([{}]))).toEqual([{ serial: "0001", checked: "0018", reference: "18", mark: "FF" }]);
  expect(refusal(() => parse(Buffer.from("0001002618  \xff", "latin1"))).field).toBe("checked");
});

test("compiling warns of a point that is written and not read, in the words of the spec", () => {
  const script = 'Fee: TYPE NUMBER.2 UNTIL ","\nTax: TYPE NUMBER.2 UNTIL "\\n"\n';
  expect(specWarningsOf(script, "fees.zid")).toEqual([
    expect.stringMatching(/^"Fee" .* cannot be read back; .*connection: source/),
  ]);
  expect(specWarningsOf(`; connection: target\n${script}`, "fees.zid")).toEqual([]);
  expect(specWarningsOf("fields: { fee: { type: decimal, width: 5, scale: 2, writePoint: true } }")).toEqual([
    expect.stringContaining("`writePoint: false`"),
  ]);
});
