import { beforeAll, describe, expect, test } from "vitest";
import { checkedModule } from "../harness/fields.js";
import { refusal, textOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";

const SPEC = `
name: payments
recordLength: 12
parameters: { client: text }
blocking: { records: 5, filler: "9" }
controlList: { Payments: count(payment), Amount: sum(payment.amount) }
records:
  head:
    fields:
      code: { identifies: H }
      client: { width: 4, supply: client }
      total: { type: decimal, width: 5, scale: 2, equals: sum(payment.amount) }
  batchHeader:
    fields:
      code: { identifies: B }
      account: { width: 3 }
      number: { type: integer, width: 2, equals: index(batches) }
  payment:
    fields:
      code: { identifies: P }
      amount: { type: decimal, width: 5, scale: 2, assert: { that: value != 0, message: an amount } }
      sequence: { type: integer, width: 2, equals: index(payment) }
  batchTrailer:
    fields:
      code: { identifies: T }
      count: { type: integer, width: 2, equals: count(payment) }
      credits: { type: decimal, width: 5, scale: 2, equals: sum(payment.amount where payment.amount > 0) }
      account: { width: 3, equals: batchHeader.account }
structure:
  - head
  - batches+: { records: [batchHeader, payment+, batchTrailer], groupBy: account, gather: true }`;

const lines = (...texts) => texts.map((text) => `${text.padEnd(12)}\n`).join("");
const FILLER = "9".repeat(12);
const FILE = lines(
  "HACME00076",
  "B11101",
  "P0002901",
  "P0005702",
  "T0200086111",
  "B22202",
  "P-001001",
  "T0100000222",
  FILLER,
  FILLER,
);
const PAYMENTS = [
  ["111", "0.29"],
  ["222", "-0.10"],
  ["111", "0.57"],
].map(([account, amount]) => ({ $type: "payment", account, amount }));
const parameters = { client: "ACME" };

describe("a file of batches", () => {
  let module;
  beforeAll(async () => (module = await checkedModule(SPEC)));

  const faults = (file) => {
    const found = [];
    module.parse(file, { onError: ({ code, line, field }) => found.push([code, line, field]) });
    return found;
  };

  test("is made from bare payments, with its headers, numbers, totals and filler", () => {
    let list;
    expect(textOf(module.serialize(PAYMENTS, { parameters, onControlList: (each) => (list = each) }))).toBe(FILE);
    expect(list).toEqual({ Payments: 3, Amount: "0.76" });
  });

  test("is made from a stream too", async () => {
    const chunks = [];
    for await (const chunk of module.serializeStream(PAYMENTS, { parameters })) chunks.push(chunk);
    expect(textOf(Buffer.concat(chunks))).toBe(FILE);
  });

  test("can be one file for each group", () => {
    const files = module.serializeFiles(PAYMENTS, { parameters }).map(({ keys, bytes }) => [keys, textOf(bytes)]);
    expect(files[1]).toEqual([{ account: "222" }, lines("HACME-0010", "B22201", "P-001001", "T0100000222", FILLER)]);
    expect(files).toHaveLength(2);
  });

  test("is a tree both ways, in which what the spec makes may be left out", () => {
    const document = module.parseDocument(FILE);
    expect(document.batches.map(({ batchHeader, payment }) => [batchHeader.account, payment.length])).toEqual([
      ["111", 2],
      ["222", 1],
    ]);
    expect(textOf(module.serializeDocument(document))).toBe(FILE);
    const batches = document.batches.map(({ batchHeader: { account }, payment }) => ({
      batchHeader: { account },
      payment: payment.map(({ amount }) => ({ amount })),
    }));
    expect(textOf(module.serializeDocument({ batches }, { parameters }))).toBe(FILE);
  });

  test("has each total verified, also one that stands before its records", () => {
    expect(faults(FILE.replace("P00029", "P00028"))).toEqual([
      ["CONTROL_MISMATCH", 5, "credits"],
      ["CONTROL_MISMATCH", 1, "total"],
    ]);
    expect(faults(FILE.replace("B22202", "B22203"))).toEqual([["CONTROL_MISMATCH", 6, "number"]]);
  });

  test("says which records could come next", () => {
    const error = refusal(() => module.parse(lines("HACME00029", "B11101", "P0002901", "B22202")));
    expect(error).toMatchObject({ code: "RECORD_ORDER", line: 4, expected: "payment or batchTrailer" });
    expect(refusal(() => module.parse(lines("HACME00000")))).toMatchObject({
      code: "MISSING_RECORD",
      expected: "batchHeader",
    });
    expect(refusal(() => module.parse(lines("X")))).toMatchObject({ code: "UNKNOWN_RECORD", line: 1 });
  });

  test("is refused on writing if a rule, a parameter or a record is missing", () => {
    const codeOf = (records, options) => refusal(() => module.serialize(records, options)).code;
    expect(codeOf([{ ...PAYMENTS[0], amount: "0" }], { parameters })).toBe("RULE_FAILED");
    expect(codeOf(PAYMENTS, {})).toBe("PARAMETER");
    expect(codeOf([], { parameters })).toBe("MISSING_RECORD");
    expect(codeOf([{ $type: "payment", amount: "1" }], { parameters })).toBe("RECORD_ORDER");
    expect(codeOf([{ $type: "refund" }], { parameters })).toBe("UNKNOWN_RECORD");
  });

  test.each([
    ["parse('').map((record) => record.$type === 'payment' && record.amount.trim()); serialize(parse(''))", /^$/],
    ["serialize([{ $type: 'payment', account: '1', amount: '1.00' }], { parameters: { client: 'A' } })", /^$/],
    ["parse('').map((record) => record.$type === 'payment' && record.amont)", /'amont' does not exist/],
    ["parse('').map((record) => record.amount)", /'amount' does not exist/],
    ["serialize([{ $type: 'payment', amount: 1 }])", /'number' is not assignable to type 'string'/],
    ["serialize([{ $type: 'payment', amount: '1', sequence: 1 }])", /'sequence' does not exist/],
    ["serialize([{ $type: 'payment' }])", /'amount' is missing/],
    ["serialize([], { parameters: { client: 1 } })", /'number' is not assignable to type 'string'/],
  ])("an app with %s gets %s from the type checker", (code, message) => {
    const app = `import { parse, serialize } from "./payments.js";\nvoid [parse, serialize];\n${code};`;
    expect(typeErrors({ "payments.ts": module.source, "app.ts": app }).join("")).toMatch(message);
  });
});

test("record types are told apart by identifiers, by an earlier record, and by their place", async () => {
  const { parse, serialize } = await checkedModule(`
unknownRecords: skip
records:
  first: { fields: { code: { identifies: H }, unit: { width: 1 } } }
  last: { fields: { code: { identifies: H }, note: { width: 1 } } }
  special: { kind: item, fields: { code: { identifies: D }, mark: { identifies: [X, Y] } } }
  counted: { kind: item, when: first.unit == "N", fields: { code: { identifies: D }, n: { type: integer, width: 1 } } }
  named: { kind: item, fields: { code: { identifies: D }, name: { width: 1 } } }
structure: [first, item+, last]`);
  const types = (file) => parse(file).map(({ $type }) => $type);
  expect(types("HN\nD1\n??\nDY\nH.\n")).toEqual(["first", "counted", "special", "last"]);
  expect(types("HT\nD1\nH.\n")).toEqual(["first", "named", "last"]);
  expect(
    refusal(() =>
      serialize([
        { $type: "first", unit: "T" },
        { $type: "counted", n: 1 },
      ]),
    ).code,
  ).toBe("RULE_FAILED");
});

test("an automatic record is written where its condition holds; variables and filters work both ways", async () => {
  const { parse, serialize } = await checkedModule(`
variables: { balance: integer }
records:
  entry:
    keepIf: amount != 0
    set: { balance: balance + amount }
    fields: { code: { identifies: E }, amount: { type: integer, width: 2 } }
  alert:
    automatic: true
    when: balance > 9
    fields: { code: { identifies: A }, stated: { type: integer, width: 2, equals: balance } }
structure: [{ entries*: [entry, "alert?"] }]`);
  expect(textOf(serialize([4, 0, 7, -5].map((amount) => ({ $type: "entry", amount }))))).toBe("E04\nE07\nA11\nE-5\n");
  expect(parse("E04\nE00\nE07\nA11\n")).toHaveLength(3);
  expect(refusal(() => parse("E04\nE07\nA12\n")).code).toBe("CONTROL_MISMATCH");
});

test("XML has its declaration, namespaces, attributes, groups and totals, and is escaped", async () => {
  const { serialize } = await checkedModule(`
layout: xml
xml: { root: Doc, attributes: { xmlns: "urn:x" }, indent: 1 }
records:
  day: { fields: { date: { type: date, element: Dt }, total: { type: decimal, scale: 2, element: Sum, equals: sum(payment.amount) } } }
  payment:
    element: Tx
    fields:
      amount: { type: decimal, scale: 2, element: Amt }
      currency: { default: EUR, element: Amt/@Ccy }
      name: { element: To/Nm, when: amount > 1 }
structure: [{ days+: { records: [day, payment+], element: Day, groupBy: date } }]`);
  const payment = { $type: "payment", date: "2024-01-31", amount: "2", name: "A&B <c>" };
  expect(textOf(serialize([payment, { ...payment, amount: "0.5", name: null }])))
    .toBe(`<?xml version="1.0" encoding="UTF-8"?>
<Doc xmlns="urn:x">
 <Day>
  <Dt>2024-01-31</Dt>
  <Sum>2.50</Sum>
  <Tx>
   <Amt Ccy="EUR">2.00</Amt>
   <To>
    <Nm>A&amp;B &lt;c&gt;</Nm>
   </To>
  </Tx>
  <Tx>
   <Amt Ccy="EUR">0.50</Amt>
  </Tx>
 </Day>
</Doc>
`);
  expect(refusal(() => serialize([{ ...payment, name: "\x07" }])).code).toBe("INVALID_TEXT");
});
