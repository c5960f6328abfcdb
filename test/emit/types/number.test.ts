import { expect, test } from "vitest";
import { checkedModule, fieldOf } from "../../harness/fields.js";
import { hex, textOf } from "../../harness/modules.js";

test("four overpunched amounts are read, and written back the same", async () => {
  const { parse, serialize } = await checkedModule(`
defaults: { decimal: { scale: 2, sign: trailing-overpunch, width: 7 } }
fields: { principal: { type: decimal, width: 9 }, interest: decimal, fees: decimal, returned: decimal }`);
  const line = "00155003E003467{005173K003467}\n";
  expect(parse(line)).toEqual([{ principal: "15500.35", interest: "346.70", fees: "-517.32", returned: "-346.70" }]);
  expect(textOf(serialize(parse(line)))).toBe(line);
});

test.each([
  ["type: integer, width: 4", "-005", -5],
  ["type: integer, width: 4, pad: ' '", "  -5", -5],
  ["type: integer, width: 4, align: left", "12  ", 12],
  ["type: integer, width: 4, pad: '*'", "**12", 12],
  ["type: integer, width: 4, plus: '+'", "+012", 12],
  ["type: integer, width: 4, sign: trailing", "012-", -12],
  ["type: integer, width: 4, sign: trailing", "012+", 12],
  ["type: integer, width: 4, sign: leading-overpunch", "J234", -1234],
  ["type: integer, width: 3, sign: trailing-overpunch, overpunch: ascii", "12p", -120],
  ["type: integer, width: 18", "123456789012345678", 123456789012345678n],
  ["type: integer, width: 3, scale: -2", "012", 1200],
  ["type: integer, width: 1, values: [1, 3]", "3", 3],
  ["type: integer, width: 5, pad: ' ', nullIf: -9999", "-9999", null],
  ["type: decimal, width: 5, scale: 2", "00005", "0.05"],
  ["type: decimal, width: 5, scale: 2, as: units", "-1234", -1234n],
  ["type: decimal, width: 5, scale: 2, as: number", "00029", 0.29],
  ["type: decimal, width: 22, scale: 4", "1234567890123456789012", "123456789012345678.9012"],
  ["type: decimal, width: 7, scale: 2, point: ','", "-012,50", "-12.50"],
  ["type: decimal, width: 12, scale: 2, point: ',', thousands: '.'", "    1.234,50", "1234.50"],
  ["type: decimal, width: 10, scale: 2, point: '.', currency: $", "   -$12.50", "-12.50"],
  ["type: decimal, width: 8, scale: 2, point: '.', sign: parentheses, pad: ' '", " (12.50)", "-12.50"],
  ["type: decimal, width: 7, scale: 2, sign: trailing, minus: CR", "01250CR", "-12.50"],
])("{ %s }: %j is %s", async (keys, text, value) => {
  (await fieldOf(keys)).pairs(text, value);
});

test("a delimited decimal has its point, unless that is implied", async () => {
  (await fieldOf("type: decimal, scale: 2", "layout: delimited")).pairs("12.50", "12.50");
  (await fieldOf("type: decimal, scale: 2, point: implied", "layout: delimited")).pairs("1250", "12.50");
  (await fieldOf("type: decimal", "layout: delimited")).pairs("1.125", "1.125");
});

test("numbers are rounded, cut or stripped of their sign only where the spec says so", async () => {
  const plain = await fieldOf("type: decimal, width: 4, scale: 2, sign: none");
  expect(["1.005", "100", "-1", 0.1 + 0.2].map(plain.unwritable)).toEqual([
    "PRECISION_LOSS",
    "OVERFLOW",
    "OVERFLOW",
    "PRECISION_LOSS",
  ]);
  const loose = await fieldOf(
    "type: decimal, width: 4, scale: 2, round: half-even, dropSign: true, overflow: low-digits",
  );
  expect(["1.005", "1.015", "-1", "123.45"].map(loose.write)).toEqual(["0100", "0102", "0100", "2345"]);
});

test("a listed number is refused both ways if it is not listed", async () => {
  const field = await fieldOf("type: integer, width: 1, values: [1, 3]");
  expect([field.unreadable("2"), field.unwritable(2)]).toEqual(["INVALID_VALUE", "INVALID_VALUE"]);
});

test.each([
  ["type: decimal, storage: packed, width: 3, scale: 2", "12 34 5d", "-123.45"],
  ["type: integer, storage: packed, digits: 3, sign: none", "12 3f", 123],
  ["type: integer, storage: binary, width: 2", "ff fe", -2],
  ["type: integer, storage: binary, width: 2, byteOrder: little, sign: none", "fe ff", 65534],
  ["type: decimal, storage: ieee-float, width: 4", "3f c0 00 00", 1.5],
  ["type: decimal, storage: ibm-float, width: 4", "c2 76 a0 00", -118.625],
])("{ %s }: %s is %s", async (keys, digits, value) => {
  const { parse, serialize } = await checkedModule(`fields: { value: { ${keys} } }`);
  expect(parse(hex(digits))).toEqual([{ value }]);
  expect(serialize([{ value }])).toEqual(hex(digits));
});
