import { expect, test } from "vitest";
import { faultsOf, linesOf, moduleOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";

const RECORDS = {
  account: "{ code: { identifies: A }, account: { width: 1 } }",
  day: "{ code: { identifies: D }, day: { type: integer, width: 1 } }",
  currency: "{ code: { identifies: C }, currency: { width: 3, default: EUR } }",
  payment: "{ code: { identifies: P }, amount: { type: integer, width: 1 } }",
  refund: "{ code: { identifies: R }, amount: { type: integer, width: 1 } }",
  note: "{ code: { identifies: N } }",
  credit: "{ code: { identifies: K }, from: { width: 1, default: z }, amount: { type: integer, width: 1 } }",
  contra: `{ code: { identifies: T }, from: { width: 1, equals: credit.from }, total: { type: integer, width: 1, equals: sum(credit.amount) } }`,
};

function specOf(names, structure) {
  const records = names.split(" ").map((name) => `  ${name}: { fields: ${RECORDS[name]} }`);
  return `records:\n${records.join("\n")}\nstructure: ${structure}`;
}

const pay = (amount, keys = {}, $type = "payment") => ({ $type, amount, ...keys });

test("a key that is left out has its default, but not for a record that only follows another", async () => {
  const structure = "[{ batches+: { groupBy: currency, records: [currency, { items+: [payment, note?] }] } }]";
  const { serialize } = await moduleOf(specOf("currency payment note", structure));
  const records = [pay(1, { currency: "USD" }), { $type: "note" }, pay(2), pay(3, { currency: "EUR" })];
  expect(linesOf(serialize(records))).toBe("CUSD P1 N CEUR P2 P3");
  expect(linesOf(serialize([{ $type: "currency", currency: "USD" }, pay(1)]))).toBe("CUSD P1");
});

test("groups without a header are closed once, and are written back as they were read", async () => {
  const { serialize, parse } = await moduleOf(
    specOf("credit contra", "[{ batches+: { groupBy: from, records: [credit+, contra] } }]"),
  );
  const file = serialize([pay(1, { from: "a" }, "credit"), pay(2, { from: "a" }, "credit"), pay(4, {}, "credit")]);
  expect(linesOf(file)).toBe("Ka1 Ka2 Ta3 Kz4 Tz4");
  expect(serialize(parse(file))).toEqual(file);
});

test("a trailer cannot be given a key", () => {
  expect(faultsOf(specOf("payment day", "[{ days+: { groupBy: day, records: [payment+, day] } }]"))).toEqual([
    expect.stringContaining("a trailer takes a key from the records before it"),
  ]);
});

test("records are gathered within the group around them", async () => {
  const days = "{ days+: { groupBy: day, gather: true, records: [day, payment+] } }";
  const module = await moduleOf(specOf("account day payment", `[{ accounts+: [account, ${days}] }]`));
  const [x, y] = ["x", "y"].map((account) => ({ $type: "account", account }));
  const records = [x, pay(1, { day: 1 }), pay(2, { day: 2 }), pay(3, { day: 1 }), y, pay(4, { day: 2 })];
  expect(linesOf(module.serialize(records))).toBe("Ax D1 P1 P3 D2 P2 Ay D2 P4");
  expect(module.serializeFiles).toBeUndefined();
});

test("groups side by side are each gathered, and are not split into files that would repeat one of them", async () => {
  const group = (name, key, type) => `{ ${name}*: { groupBy: ${key}, gather: true, records: [${key}, ${type}+] } }`;
  const module = await moduleOf(
    specOf("account day payment refund", `[${group("ins", "account", "payment")}, ${group("outs", "day", "refund")}]`),
  );
  const refunds = [1, 2, 1].map((day, at) => pay(at + 2, { day }, "refund"));
  expect(linesOf(module.serialize([pay(1, { account: "x" }), ...refunds]))).toBe("Ax P1 D1 R2 R4 D2 R3");
  expect(module.serializeFiles).toBeUndefined();
});

test("groups of a document that would be read back as one are refused", async () => {
  const { serializeDocument } = await moduleOf(specOf("note payment", "[{ batches+: [note?, payment+] }]"));
  const batch = (amount, note?) => ({ note, payment: [{ amount }] });
  expect(linesOf(serializeDocument({ batches: [batch(1), batch(2, {})] }))).toBe("P1 N P2");
  expect(() => serializeDocument({ batches: [batch(1, {}), batch(2)] })).toThrow(/batches\[1\].*group before/);
});

test("a header that waits for its total keeps the nested values that it was given", async () => {
  const { serialize } = await moduleOf(`
records:
  head: { fields: { code: { identifies: H }, owner: { fields: { id: { width: 1 } } }, n: { type: integer, width: 1, equals: count(payment) } } }
  payment: { fields: ${RECORDS.payment} }
structure: [{ batches+: [head, payment+] }]`);
  function* records() {
    const owner = { id: "" };
    for (owner.id of "ab") yield* [{ $type: "head", owner }, pay(1)];
  }
  expect(linesOf(serialize(records()))).toBe("Ha1 P1 Hb1 P1");
});

test("a record that `keepIf` drops opens no group, but its keys hold for the records after it", async () => {
  const { serialize, source } = await moduleOf(`
records:
  account: { fields: ${RECORDS.account} }
  payment: { keepIf: amount > 0, fields: ${RECORDS.payment} }
structure: [{ batches*: { groupBy: account, records: [account, payment+] } }]`);
  const [x, y] = [{ account: "x" }, { account: "y" }];
  expect(linesOf(serialize([pay(0, y), pay(1, x), pay(0, y), pay(2, x), pay(3), pay(0, y)]))).toBe("Ax P1 P2 P3");
  expect(linesOf(serialize([pay(1, x), pay(0, y), pay(0), pay(2), pay(3)]))).toBe("Ax P1 Ay P2 P3");
  expect(typeErrors({ "kept.ts": source })).toEqual([]);
});

test("`keepIf` sees a header that writing makes", async () => {
  const { serialize } = await moduleOf(`
records:
  currency: { fields: ${RECORDS.currency} }
  payment: { keepIf: currency.currency == "EUR" and amount > 1, fields: ${RECORDS.payment} }
structure: [currency, payment*]`);
  expect(linesOf(serialize([pay(2), pay(1), pay(3)]))).toBe("CEUR P2 P3");
});

test("spellings of one number are one key", async () => {
  const { serialize } = await moduleOf(`
records:
  rate: { fields: { code: { identifies: R }, rate: { type: decimal, width: 4, scale: 2 } } }
  payment: { fields: ${RECORDS.payment} }
structure: [{ batches+: { groupBy: rate, records: [rate, payment+] } }]`);
  const rates = ["1.5", "1.50", 1.5, "01.5", "15", "15.00", "-0.00", 0];
  expect(linesOf(serialize(rates.map((rate, at) => pay(at, { rate }))))).toBe(
    "R0150 P0 P1 P2 P3 R1500 P4 P5 R0000 P6 P7",
  );
});
