import { describe, expect, test } from "vitest";
import { checkedModule } from "../harness/fields.js";
import { faultsOf, refusal, textOf } from "../harness/modules.js";

const spec = (total, top = "") => `
${top}
records:
  item:
    fields:
      code: { identifies: D }
      places: { type: integer, width: 1 }
      amount: { type: decimal, width: 6, scaleFrom: places, assert: value <= 5000.00 }
  end:
    fields:
      code: { identifies: T }
      total: { ${total} }
structure: [item+, end]
`;
const ITEMS = [
  { $type: "item", places: 2, amount: "123.45" },
  { $type: "item", places: 0, amount: "7" },
  { $type: "item", places: 3, amount: "0.500" },
];
const LINES = "D2012345\nD0000007\nD3000500\n";

function listOf(run) {
  let list;
  run({ onControlList: (given) => (list = given) });
  return list;
}

describe("an amount with scaleFrom", () => {
  test.each([
    ["type: decimal, width: 8, scale: 2, equals: sum(item.amount)", "00013095", "130.95"],
    ["type: decimal, width: 8, scaleFrom: item.places, equals: sum(item.amount)", "00130950", "130.950"],
    ["type: decimal, width: 8, point: '.', equals: sum(item.amount)", "0130.950", "130.950"],
    ["type: decimal, width: 8, scale: 1, round: half-up, equals: sum(item.amount)", "00001310", "131.0"],
    ["type: decimal, width: 8, scale: 2, equals: sum(item.amount where item.amount > 1)", "00013045", "130.45"],
    ["type: decimal, width: 8, scale: 2, equals: max(item.amount) - min(item.amount)", "00012295", "122.95"],
    ["type: integer, width: 8, equals: 'round(sum(item.amount) / 2, 0)'", "00000065", 65],
    ["type: integer, width: 8, equals: sum(item.amount * 100)", "00013095", 13095],
    ["type: integer, width: 8, equals: sum(item.amount)", "00012852", 12852],
    ["type: integer, width: 8, equals: sum(minorUnits(item.amount)) % 1000", "00000852", 852],
  ])("is totalled into { %s }", async (keys, text, total) => {
    const { parse, serialize } = await checkedModule(spec(keys));
    const file = `${LINES}T${text}\n`;
    expect(textOf(serialize(ITEMS))).toBe(file);
    expect(parse(file)).toMatchObject([...ITEMS, { total }]);
    expect(refusal(() => parse(`${LINES}T1${text.slice(1)}\n`)).code).toBe("CONTROL_MISMATCH");
  });

  test("is compared by its true value, and never cut to a total's places", async () => {
    const { parse, serialize } = await checkedModule(
      spec("type: decimal, width: 8, scale: 2, equals: sum(item.amount)"),
    );
    expect(refusal(() => parse("D1050001\nT00500010\n")).code).toBe("RULE_FAILED");
    expect(refusal(() => serialize([{ $type: "item", places: 3, amount: "0.001" }])).code).toBe("PRECISION_LOSS");
  });

  test("is listed in minor units only where the file states that total as a whole number", async () => {
    const top = "controlList: { stated: sum(item.amount), worth: sum(item.amount) + 0 }";
    const { parse, serialize } = await checkedModule(spec("type: integer, width: 8, equals: sum(item.amount)", top));
    const expected = { stated: "12852", worth: "130.950" };
    expect(listOf((options) => serialize(ITEMS, options))).toEqual(expected);
    expect(listOf((options) => parse(`${LINES}T00012852\n`, options))).toEqual(expected);
  });

  test("takes its places from a variable, from a later field, and from one beside it", async () => {
    const { parse, serialize } = await checkedModule(`
variables: { places: { type: integer, default: 1 } }
fields:
  a: { type: decimal, width: 3, scaleFrom: places, supply: "1.5" }
  b: { type: decimal, width: 3, scaleFrom: n }
  n: { type: integer, width: 1 }
  parts: { repeat: 2, fields: { n: { type: integer, width: 1 }, amount: { type: decimal, width: 3, scaleFrom: n } } }
  total: { type: decimal, width: 5, scale: 2, equals: sum(parts.amount) + a }`);
    const parts = [
      { n: 1, amount: "0.5" },
      { n: 2, amount: "0.25" },
    ];
    const file = "015123210052025" + "00225\n" + "015007010052025" + "00225\n";
    expect(
      textOf(
        serialize([
          { b: "1.23", n: 2, parts },
          { b: "7", n: 0, parts },
        ]),
      ),
    ).toBe(file);
    expect(parse(file)).toMatchObject([
      { a: "1.5", b: "1.23", parts },
      { a: "1.5", b: "7" },
    ]);
  });

  test("may have a point, and a scale that it never has less than", async () => {
    const { parse, serialize } = await checkedModule(`
delimiter: ";"
fields:
  places: integer
  amount: { type: decimal, point: ",", barePoint: true, scale: 2, scaleFrom: places }`);
    const records = [
      { places: 0, amount: "100.00" },
      { places: 2, amount: "1.50" },
      { places: 3, amount: "1.234" },
    ];
    expect(textOf(serialize(records))).toBe("0;100,\n2;1,50\n3;1,234\n");
    expect(parse("0;100,\n2;1,5\n3;1,234\n")).toEqual(records);
    expect(refusal(() => parse("2;1,234\n"))).toMatchObject({ code: "PRECISION_LOSS", column: 3 });
  });

  test("cannot be a count", () => {
    const faults = faultsOf(spec("type: text, width: 3, equals: \"left('abc', sum(item.amount))\""));
    expect(faults).toEqual([expect.stringContaining("a decimal")]);
  });
});

test("decimals without a scale are added, multiplied and compared exactly", async () => {
  const { parse, serialize } = await checkedModule(`
delimiter: "*"
variables: { carried: decimal }
records:
  line:
    set: { carried: carried - net }
    fields:
      code: { identifies: L }
      price: decimal
      quantity: { type: decimal, optional: true }
      net: { type: decimal, value: "price * coalesce(quantity, 1)" }
      isTwo: { type: boolean, value: quantity == 2 }
  end:
    fields:
      code: { identifies: T }
      total: { type: decimal, equals: sum(line.net), assert: value == -carried }`);
  const lines = [
    { $type: "line", price: "0.1", quantity: "2.0" },
    { $type: "line", price: "0.205" },
  ];
  expect(textOf(serialize([...lines, { $type: "end" }]))).toBe("L*0.1*2.0\nL*0.205*\nT*0.405\n");
  expect(parse("L*0.1*2.0\nL*0.205\nT*0.40500\n")).toMatchObject([{ net: "0.20", isTwo: true }, { isTwo: false }, {}]);
  expect(refusal(() => parse("L*0.1*2\nT*0.21\n")).code).toBe("CONTROL_MISMATCH");
});

test("minScale drops the zeros at the end", async () => {
  const { parse, serialize } = await checkedModule(`
delimiter: "*"
fields: { a: { type: decimal, scale: 4, minScale: 2 }, b: { type: decimal, scale: 2, minScale: 0, as: units } }`);
  const records = [
    { a: "0.1800", b: 6700n },
    { a: "-0.1850", b: 6750n },
  ];
  expect(textOf(serialize(records))).toBe("0.18*67\n-0.185*67.5\n");
  expect(parse("0.18*67\n-0.185*67.5\n")).toEqual(records);
});
