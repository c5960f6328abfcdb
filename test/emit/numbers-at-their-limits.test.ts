import { describe, expect, test } from "vitest";
import { decimalOfNumber } from "../../runtime/values/as-number.js";
import { faultsOf, moduleOf, refusal, textOf } from "../harness/modules.js";

describe("an amount that is a JavaScript number", () => {
  test.each([
    [0.1, 18, "0.100000000000000000"],
    [-123456789.1, 10, "-123456789.1000000000"],
    [1.5e-7, 20, "0.00000015000000000000"],
    [1200000000000000, 2, "1200000000000000.00"],
    [0, 16, "0.0000000000000000"],
    [19.99, 2, "19.99"],
  ])("%d with %d places is %s", (value, places, decimal) => expect(decimalOfNumber(value, places)).toBe(decimal));

  test("is totalled as it is spelled, and is held to 15 digits both ways", async () => {
    const { parse, serialize } = await moduleOf(`
      delimiter: ";"
      fields:
        id: integer
        rate: { type: decimal, scale: 10, as: number }
        total: { type: decimal, scale: 10, equals: running(rate) }
        square: { type: decimal, scale: 20, as: number, value: "id == 2 ? rate * rate : 0" }`);
    const record = { id: 1, rate: 123456789.1 };
    expect(textOf(serialize([record, record]))).toBe(
      "1;123456789.1000000000;123456789.1000000000\n1;123456789.1000000000;246913578.2000000000\n",
    );
    expect(refusal(() => serialize([{ id: 1, rate: "1234567890123456.78" }]))).toMatchObject({
      code: "OVERFLOW",
      field: "rate",
    });
    expect(refusal(() => parse("2;123456789.1;123456789.1\n"))).toMatchObject({ code: "OVERFLOW", field: "square" });
  });

  test("is not written where it could not be read back", async () => {
    const { serialize } = await moduleOf("{ delimiter: ';', fields: { id: integer } }");
    expect(refusal(() => serialize([{ id: "12345678901234567890" }])).code).toBe("OVERFLOW");
  });
});

test("a value far beyond its width is refused, or totalled exactly where it is left out", async () => {
  const { serialize } = await moduleOf(`
    fields:
      units: { type: decimal, width: 4, scale: 2, as: units }
      fee: { type: decimal, width: 4, scale: 2, when: units > 0, unwanted: drop }
      total: { type: decimal, width: 20, scale: 2, supply: running(units) + running(given(fee)) }`);
  expect(refusal(() => serialize([{ units: 10n ** 400n, fee: "0" }]))).toMatchObject({
    code: "OVERFLOW",
    field: "units",
  });
  expect(textOf(serialize([{ units: 0n, fee: "123456789012345678.91" }]))).toBe("0000    12345678901234567891\n");
});

test("a sum of no amounts has the fewest places that they may have", async () => {
  const { parse } = await moduleOf(`
    delimiter: ";"
    fields:
      places: integer
      amount: { type: decimal, point: ".", scale: 2, scaleFrom: places }
    controlList: { debits: sum(record.amount where record.amount < 0) }`);
  const lists = [];
  parse("3;1.250\n", { onControlList: (list) => lists.push(list) });
  expect(lists).toEqual([{ debits: "0.00" }]);
});

describe("signs", () => {
  test.each([
    "plus: X, minus: X",
    "plus: '-'",
    "sign: trailing, minus: ' '",
    "pad: '*', minus: '*'",
    "currency: '-'",
    "point: '-'",
    "sign: leading-overpunch, pad: A",
    "plus: '-', minus: '+', lenient: true",
  ])("%s would be misread, and is refused", (keys) => {
    expect(faultsOf(`fields: { amount: { type: decimal, width: 7, scale: 2, ${keys} } }`)).toEqual([
      expect.stringContaining("CONFLICT"),
    ]);
  });

  test("are not seen in the dash of a currency", async () => {
    const { parse } = await moduleOf(
      "{ delimiter: ';', fields: { kroner: { type: integer, currency: ',-', currencyAfter: true } } }",
    );
    expect(parse("200,-\n-200,-\n200-\n")).toEqual([{ kroner: 200 }, { kroner: -200 }, { kroner: -200 }]);
  });

  test("may be swapped in a cell", async () => {
    const { parse } = await moduleOf(
      "{ delimiter: ';', fields: { due: { type: decimal, scale: 2, plus: '-', minus: '+' } } }",
    );
    expect(parse("+0.05\n-1.00\n")).toEqual([{ due: "-0.05" }, { due: "1.00" }]);
  });
});
