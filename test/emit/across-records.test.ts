import { expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { checkedModule } from "../harness/fields.js";
import { faultsOf, refusal, textOf } from "../harness/modules.js";

test("min, max, first and last go over records, in a header as in a trailer", async () => {
  const { parse, serialize } = await checkedModule(`
variables: { unused: integer }
defaults: { date: { format: YYMMDD } }
records:
  head:
    fields:
      code: { identifies: H }
      from: { type: date, equals: min(item.due) }
      most: { type: integer, width: 1, equals: max(item.n) }
  item:
    fields: { code: { identifies: D }, due: { type: date, optional: true }, n: { type: integer, width: 1, repeat: 2 } }
  end:
    fields:
      code: { identifies: T }
      first: { type: date, equals: first(item.due) }
      last: { type: date, nullFill: "0", equals: last(item.due where max(item.n) < 5) }
structure: [{ batches+: [head, item+, end] }]`);
  const item = (due, ...n) => ({ $type: "item", due, n });
  const records = [
    item(null, 1, 2),
    item("2026-03-09", 3, 1),
    item("2026-03-05", 4, 8),
    { $type: "end" },
    item("2026-04-01", 6, 0),
  ];
  const file = "H2603058\nD      12\nD26030931\nD26030548\nT260309260309\nH2604016\nD26040160\nT260401000000\n";
  expect(textOf(serialize(records))).toBe(file);
  expect(parse(file)).toHaveLength(8);
  expect(refusal(() => parse(file.replace("H260305", "H260309"))).field).toBe("from");
});

test("a header cannot take a variable that only later records set", () => {
  const faults = faultsOf(`
variables: { first: { type: date, optional: true } }
records:
  head: { fields: { code: { identifies: H }, from: { type: date, optional: true, equals: first } } }
  item: { set: { first: "min(coalesce(first, due), due)" }, fields: { code: { identifies: D }, due: date } }
structure: [head, item+]`);
  expect(faults).toEqual([expect.stringMatching(/^4:\d+ CONFLICT .*"first".*min\(/)]);
});

test("previous gives the value of the record before, and starts again in each group", async () => {
  const { parse, serialize } = await checkedModule(`
defaults: { integer: { width: 2 } }
records:
  head: { fields: { code: { identifies: H }, opening: integer } }
  item:
    fields:
      code: { identifies: D }
      n: { type: integer, assert: previous(n) == null or value > previous(n) }
      balance: { type: integer, equals: "coalesce(previous(balance), head.opening) + n" }
      step: { type: integer, optional: true, value: n - previous(item.n) }
structure: [{ accounts+: [head, item+] }]`);
  const records = [
    { $type: "head", opening: 10 },
    { $type: "item", n: 1 },
    { $type: "item", n: 4 },
    { $type: "head", opening: 50 },
    { $type: "item", n: 2 },
  ];
  const file = "H10\nD0111\nD0415\nH50\nD0252\n";
  expect(textOf(serialize(records))).toBe(file);
  expect(parse(file).map(({ step }) => step)).toEqual([undefined, null, 3, undefined, null]);
  expect(refusal(() => parse("H10\nD0414\nD0115\n")).code).toBe("RULE_FAILED");
});

test("unique tells whether a value is new in its group", async () => {
  const { parse, serialize } = await checkedModule(`
records:
  head: { fields: { code: { identifies: H } } }
  item:
    fields:
      code: { identifies: D }
      a: { width: 1, optional: true, assert: unique(a) }
      b: { type: integer, width: 1, assert: unique(item.b per file) }
structure: [{ batches+: [head, item+] }]`);
  expect(parse("H\nDa1\nD 2\nD 3\nH\nDa4\n")).toHaveLength(6);
  expect(refusal(() => parse("H\nDa1\nDa2\n")).field).toBe("a");
  expect(refusal(() => parse("H\nDa1\nH\nDb1\n")).field).toBe("b");
  expect(
    refusal(() =>
      serialize([
        { $type: "item", a: "x", b: 1 },
        { $type: "item", a: "x", b: 2 },
      ]),
    ).field,
  ).toBe("a");
});

const CLAIMS = `
defaults: { integer: { width: 2 } }
records:
  head: { fields: { id: { identifies: H }, total: { type: integer, equals: sum(claim.paid) } } }
  claim: { fields: { id: { identifies: C }, paid: { type: integer, equals: sum(line.paid) } } }
  line: { fields: { id: { identifies: L }, paid: integer } }
  close: { fields: { id: { identifies: E }, paid: { type: integer, equals: claim.paid } } }
  end: { fields: { id: { identifies: T }, most: { type: integer, equals: max(claim.paid) }, total: { type: integer, equals: sum(close.paid) } } }
`;

test("fields that are totals can be totalled", async () => {
  const { parse, serialize } = await checkedModule(
    `${CLAIMS}structure: [head, { claims+: [claim, line+, close] }, end]`,
  );
  const line = (paid) => ({ $type: "line", paid });
  const file = "H12\nC05\nL02\nL03\nE05\nC07\nL07\nE07\nT0712\n";
  expect(textOf(serialize([line(2), line(3), { $type: "claim" }, line(7)]))).toBe(file);
  expect(parse(file)).toHaveLength(9);
  expect(refusal(() => parse(file.replace("H12", "H13"))).field).toBe("total");
  expect(refusal(() => parse(file.replace("E05", "E06"))).record).toBe("close");
});

test("a total that would come too late is refused at its rule, with the field's name", () => {
  expect(faultsOf(`${CLAIMS}structure: [head, claim, line+, close, end]`)).toEqual([
    expect.stringMatching(/^4:76 CONFLICT "claim.paid"/),
  ]);
});

test("fields that are computed inside a repeat can be totalled", async () => {
  const { parse, serialize } = await checkedModule(`
defaults: { integer: { width: 2 } }
records:
  order:
    fields:
      id: { identifies: O }
      rate: integer
      parts:
        repeat: 2
        fields:
          n: integer
          cost: { type: integer, value: n * rate }
          tax: { type: integer, equals: cost + 1 }
          fee: { type: integer, supply: tax }
  end: { fields: { id: { identifies: T }, total: { type: integer, equals: sum(order.parts.cost) + sum(order.parts.fee) } } }
structure: [order+, end]`);
  const file = "O03010404020709\nT22\n";
  expect(textOf(serialize([{ $type: "order", rate: 3, parts: [{ n: 1 }, { n: 2, fee: 9 }] }]))).toBe(file);
  expect(parse(file).at(-1).total).toBe(22);
});

test("keepIf sees the variables that its own record sets, and a dropped record sets none on writing", async () => {
  const { parse, serialize } = await checkedModule(`
variables: { places: integer }
keepIf: amount > 1
fields:
  d: { type: integer, width: 1, set: { places: value } }
  amount: { type: decimal, width: 3, scaleFrom: places }`);
  const records = [
    { d: 2, amount: "1.25" },
    { d: 1, amount: "0.5" },
    { d: 0, amount: "2" },
  ];
  expect(textOf(serialize(records))).toBe("2125\n0002\n");
  expect(parse("2125\n1005\n0002\n")).toEqual([records[0], records[2]]);
});

test("the records of a dropped header can be dropped with it, and compiling warns if they are not", async () => {
  const spec = (keys) => `
records:
  debtor: { keepIf: owing > 0, fields: { code: { identifies: D }, owing: { type: integer, width: 1 } } }
  payment: { ${keys} fields: { code: { identifies: P }, n: { type: integer, width: 1 } } }
structure: [{ debtors+: [debtor, payment*] }]`;
  const { parse, serialize } = await checkedModule(spec("keepIf: not dropped(debtor),"));
  const records = [5, 0, 7].flatMap((owing, n) => [
    { $type: "debtor", owing },
    { $type: "payment", n },
  ]);
  expect(textOf(serialize(records))).toBe("D5\nP0\nD7\nP2\n");
  expect(parse("D5\nP0\nD0\nP1\nD7\nP2\n")).toEqual(parse("D5\nP0\nD7\nP2\n"));
  expect(checkSpec({ path: "a.yaml", text: spec("") }).warnings).toMatchObject([
    { message: expect.stringContaining("dropped(debtor)") },
  ]);
});
