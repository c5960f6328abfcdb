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

  test("takes variables and earlier records as its own record saw them, in groups of fields too", async () => {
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
  await expectBothWays(NETTING("sum(abs(payment.amount + payment.fee) * 2)"), records, "P05  \nP0205\nT150\n");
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

test("a group does not see the records of the inner groups of the one before it", () =>
  expectBothWays(
    `
records:
  account: { fields: { code: { identifies: A } } }
  payment: { fields: { ${AMOUNT} } }
  close: { fields: { code: { identifies: C }, last: { type: integer, width: 1, equals: "coalesce(payment.amount, 0)" } } }
  end: { fields: { code: { identifies: E }, last: { type: integer, width: 1, equals: payment.amount } } }
structure: [{ accounts+: [account, { items*: [payment] }, close] }, end]`,
    [{ $type: "account" }, ...payments(5), { $type: "account" }],
    "A\nP05\nC5\nA\nC0\nE5\n",
  ));

describe("a total over a field with `dropSign`", () => {
  const spec = (rule) => `
records:
  payment: { fields: { code: { identifies: P }, amount: { type: integer, width: 2, dropSign: true } } }
  trailer:
    fields:
      code: { identifies: T }
      net: { type: integer, width: 2, supply: sum(payment.amount) }
      shown: { type: integer, width: 2, equals: "${rule}" }
structure: [payment+, trailer]`;

  test.each(["sum(payment.amount)", "sum(payment.amount % 10)", "sum(payment.amount where abs(payment.amount) > 1)"])(
    "is what the file shows if reading verifies it: %s",
    (rule) => expectBothWays(spec(rule), payments(5, -2), "P05\nP02\nT0307\n"),
  );

  test("takes each element of a repeat without its sign", () =>
    expectBothWays(
      spec("sum(payment.amount)").replace("dropSign: true", "dropSign: true, repeat: 2"),
      payments([5, -2]),
      "P0502\nT0307\n",
    ));

  test("cannot be verified if it asks for the sign", () => {
    expect(faultsOf(spec("count(payment where payment.amount < 0)"))).toEqual([
      expect.stringContaining('"amount" is written without its sign'),
    ]);
  });
});

test("`equals` is verified without the padding that reading takes off", async () => {
  const { serialize, parse, source } = await moduleOf(`
fields:
  agent: { width: 5, align: right, pad: "0", equals: "'007'" }
  name: { width: 6, trim: collapse, equals: "'a  b '" }
  spare: { width: 1, optional: true, equals: "if(agent == '', 'x')" }`);
  expect(textOf(serialize([{}]))).toBe("00007a b    \n");
  expect(parse("00007a b    \n")).toEqual([{ agent: "7", name: "a b", spare: null }]);
  expect(() => parse("00070a b    \n")).toThrow(/agent/);
  expect(typeErrors({ "padded.ts": source })).toEqual([]);
});

test("a total is filtered by texts as the file has them", async () => {
  const { serialize, parse, source } = await moduleOf(`
records:
  payment: { fields: { ${AMOUNT}, side: { width: 3 }, note: { width: 1, optional: true }, unit: { width: 1, default: u } } }
  trailer:
    fields:
      code: { identifies: T }
      debits: { type: integer, width: 1, equals: sum(payment.amount where payment.side == "DR") }
      noted: { type: integer, width: 1, equals: count(payment where payment.note != null) }
      usual: { type: integer, width: 1, equals: count(payment where payment.unit == "u") }
structure: [payment+, trailer]`);
  const file = serialize([
    { $type: "payment", amount: 1, side: "DR ", note: "", unit: "" },
    { $type: "payment", amount: 2, side: "DR", note: "n" },
  ]);
  expect(textOf(file)).toBe("P01DR   \nP02DR nu\nT312\n");
  expect(parse(file)).toHaveLength(3);
  expect(typeErrors({ "filtered.ts": source })).toEqual([]);
});
