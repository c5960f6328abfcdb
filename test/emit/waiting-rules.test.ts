import { describe, expect, test } from "vitest";
import { faultsOf, moduleOf, textOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";

const payments = (...amounts) => amounts.map((amount) => ({ $type: "payment", amount }));
const AMOUNT = "code: { identifies: P }, amount: { type: integer, width: 2 }";

async function expectBothWays(spec, records, file) {
  const { serialize, parse, source } = await moduleOf(spec);
  expect(textOf(serialize(records))).toBe(file);
  expect(textOf(serialize(parse(file)))).toBe(file);
  return source;
}

describe("a rule that waits for later records", () => {
  test("takes running totals as its own record saw them", () =>
    expectBothWays(
      `
records:
  payment:
    fields:
      amount: { type: integer, width: 2 }
      left: { type: integer, width: 2, equals: sum(payment.amount) - running(payment.amount) }
      part: { width: 3, equals: "concat(index(payment), '/', count(payment))" }
structure: [payment+]`,
      payments(1, 2, 4),
      "01061/3\n02042/3\n04003/3\n",
    ));

  test("takes variables and earlier records likewise, in groups of fields too", async () => {
    const source = await expectBothWays(
      `
variables: { balance: integer }
records:
  note: { fields: { code: { identifies: N }, text: { width: 2, optional: true } } }
  header:
    set: { balance: balance + 10 }
    fields:
      code: { identifies: H }
      closing: { type: integer, width: 2, equals: balance + sum(payment.amount) }
      later: { type: integer, width: 2, equals: closing + index(record) + length(note.text) }
      inner: { fields: { line: { type: integer, width: 1, equals: index(record) } } }
      unused: { type: integer, value: closing + balance }
  payment: { set: { balance: balance + amount }, fields: { ${AMOUNT} } }
structure: [note, { batches+: [header, payment+] }]`,
      [{ $type: "note", text: "ab" }, { $type: "header" }, ...payments(1, 2), { $type: "header" }, ...payments(4)],
      "Nab\nH03061\nP01\nP02\nH17201\nP04\n",
    );
    expect(typeErrors({ "held.ts": source })).toEqual([]);
  }, 120_000);
});

test("`write` and the rules inside a group see a variable before the record's `set`", () =>
  expectBothWays(
    `
variables: { step: integer }
set: { step: step + 1 }
fields:
  shifted: { type: integer, width: 1, write: value + step, read: value - step }
  inner: { fields: { seen: { type: integer, width: 1, equals: step } } }`,
    [{ shifted: 5 }, { shifted: 5 }],
    "50\n61\n",
  ));

test("a field has the value that a variable had where the field stands", async () => {
  const { parse } = await moduleOf(`
variables: { balance: integer }
set: { balance: balance + amount }
fields:
  before: { type: integer, value: balance }
  amount: { type: integer, width: 1 }`);
  expect(parse("3\n4\n").map(({ before }) => before)).toEqual([0, 3]);
});

const NETTING = (total) => `
records:
  payment: { fields: { ${AMOUNT}, fee: { type: decimal, width: 2, scale: 1, optional: true } } }
  refund: { fields: { code: { identifies: R }, amount: { type: integer, width: 2 } } }
  trailer: { fields: { code: { identifies: T }, total: { type: decimal, width: 3, scale: 1, equals: ${total} } } }
structure: [{ lines+: payment | refund }, trailer]`;

test("a null term of a sum leaves the others to count", async () => {
  const records = [...payments(5), { $type: "payment", amount: 2, fee: "0.5" }];
  await expectBothWays(NETTING("sum(payment.amount + payment.fee)"), records, "P05  \nP0205\nT075\n");
});

test("one sum cannot go over two types of record", () => {
  expect(faultsOf(NETTING("sum(payment.amount - refund.amount)"))).toEqual([
    expect.stringContaining('total "refund" by itself'),
  ]);
});

test("the elements of a repeat are counted over records", () =>
  expectBothWays(
    `
records:
  payment: { fields: { code: { identifies: P }, parts: { width: 1, repeat: { max: 3 } } } }
  trailer: { fields: { code: { identifies: T }, parts: { type: integer, width: 1, equals: count(payment.parts) } } }
structure: [payment+, trailer]`,
    [
      { $type: "payment", parts: ["a", "b"] },
      { $type: "payment", parts: ["c"] },
    ],
    "Pab \nPc  \nT3\n",
  ));

test("`equals` is verified in the case and length in which it is written", () =>
  expectBothWays(
    `
fields:
  name: { width: 8 }
  short: { width: 5, case: upper, truncate: true, equals: name }`,
    [{ name: "Acme Ltd" }],
    "Acme LtdACME \n",
  ));

test.each([
  ["summary.currency", 'cannot depend on this "summary"'],
  ["currency", 'compares a field of "payment" with itself'],
])("a total cannot be filtered by %s of the record that states it", (name, message) => {
  const faults = faultsOf(`
records:
  payment: { fields: { ${AMOUNT}, currency: { width: 3 } } }
  summary:
    fields:
      code: { identifies: S }
      currency: { width: 3 }
      total: { type: integer, width: 3, equals: sum(payment.amount where payment.currency == ${name}) }
structure: [payment+, summary+]`);
  expect(faults).toEqual([expect.stringContaining(message)]);
});
