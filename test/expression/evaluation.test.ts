import { beforeAll, expect, test } from "vitest";
import { checkedModule } from "../harness/fields.js";
import { refusal } from "../harness/modules.js";

// The record is: price 12.50, n 7, name "Ab c", day 2024-01-31, none null, sizes 1, 2, 4.
const CASES = [
  ["decimal", "0.1 + 0.2", "0.3"],
  ["decimal", "price * n - 0.125", "87.375"],
  ["decimal", "-price / 100", "-0.1250"],
  ["decimal", "round(price / n, 3)", "1.786"],
  ["decimal", "round(price, 0, 'half-even')", "12"],
  ["decimal", "round(-price, 0)", "-13"],
  ["decimal", "round(-price, 0, 'ceiling')", "-12"],
  ["decimal", "price % 5", "2.50"],
  ["decimal", "max(price, n, 12.501) + min(n, 1) + abs(-1)", "14.501"],
  ["decimal", "number(' -1.5', 2) + fee", "-1.25"],
  ["integer", "1 + 2 * 3", 7],
  ["integer", "(n << 4 | 1) & 0xF1 ^ 2", 115],
  ["integer", "n >> 1", 3],
  ["integer", "none + 1", null],
  ["integer", "coalesce(none, n)", 7],
  ["integer", "sum(sizes) * count(sizes)", 21],
  ["integer", "length(name) + find(name, 'c')", 8],
  ["integer", "year(day) + month(day) + weekday(day) + dayOfYear(day)", 2059],
  ["integer", "day - '2023-12-31'", 31],
  ["boolean", "price > n and not n in [1, 2]", true],
  ["boolean", "none < 1 or none >= 1", false],
  ["boolean", "none == null and day >= '2024-01-01'", true],
  [
    "boolean",
    "startsWith(name, 'A') and endsWith(name, 'c') and contains(name, ' ') and matches(name, '^\\w+ ')",
    true,
  ],
  ["boolean", "blank(none) and passesCheck('18', 'luhn')", true],
  ["text", "n > 5 ? upper(name) : lower(name)", "AB C"],
  ["text", "if(n > 9, 'big')", null],
  ["text", "left(name, 1) + right(name, 1) + substring(name, 2, 1)", "Acb"],
  ["text", "capitalize(replace(trim(' ' + name), 'b', '$&'))", "A$& C"],
  ["text", "padLeft(n, 3, '0') + padRight(price, 6)", "00712.50 "],
  ["text", "join(', ', name, none, '', sizes)", "Ab c, 1, 2, 4"],
  ["text", "concat(extract(name, ' (.)'), day, true)", "c2024-01-31true"],
  ["text", "lookup(words, n) + lookup(words, 8, '?')", "seven?"],
  ["text", "checkDigit('1', 'luhn')", "8"],
  ["text", "format(day, 'D MMMM')", "31 January"],
  ["text", "fileName() + folder(-1)", "in.txtb"],
  ["date", "day + 30", "2024-03-01"],
  ["date", "addMonths(day, 1)", "2024-02-29"],
  ["date", "date('01.02.03', 'DD.MM.YY')", "2003-02-01"],
  ["date", "date(2000, n, 4)", "2000-07-04"],
  ["date", "today()", "2030-05-06"],
  ["datetime", "addSeconds(datetime(day, '23:59:59'), 2)", "2024-02-01T00:00:01"],
  ["time", "time(now())", "07:08:09"],
];

let record;
beforeAll(async () => {
  const stored = {
    price: { type: "decimal", scale: 2 },
    n: "integer",
    name: "text",
    day: "date",
    none: { type: "integer", optional: true },
    sizes: { type: "integer", separator: ";" },
  };
  const derived = CASES.map(([type, value], at) => [`case${at}`, { type, value, optional: true }]);
  const declared = { tables: { words: { 7: "seven" } }, parameters: { fee: { type: "decimal", scale: 2 } } };
  const { parse } = await checkedModule(
    JSON.stringify({ layout: "delimited", ...declared, fields: { ...stored, ...Object.fromEntries(derived) } }),
  );
  const options = {
    parameters: { fee: "0.25" },
    clock: () => new Date(2030, 4, 6, 7, 8, 9),
    context: { name: "in.txt", folders: ["a", "b"] },
  };
  [record] = parse("12.50,7,Ab c,2024-01-31,,1;2;4", options);
});

test.each(CASES.map((each, at) => [each[1], each[2], at]))("%s is %j", (_, expected, at) => {
  expect(record[`case${at}`]).toBe(expected);
});

test("an expression that cannot be worked out refuses its record", async () => {
  const { parse } = await checkedModule(
    "tables: { t: { 1: a } }\nfields: { n: { type: integer, width: 1 }, a: { type: integer, value: 'round(1 / n)' }, b: { value: 'lookup(t, n)' } }",
  );
  expect(["0", "2"].map((line) => refusal(() => parse(line)).code)).toEqual(["ARITHMETIC", "INVALID_VALUE"]);
});

test("a supplied function is called once a record, and a stream waits for its promise", async () => {
  const { parse, parseStream } = await checkedModule(`
functions: { double: { parameters: { n: integer }, returns: integer } }
records: { row: { fields: { n: { type: integer, width: 1 }, twice: { type: integer, value: double(n) }, at: { type: integer, value: index(row) } } } }`);
  const calls = [];
  const functions = { double: async (n) => (calls.push(n), 2 * n) };
  const seen = [];
  for await (const { twice, at } of parseStream(["3\n4", "\n"], { functions })) seen.push([twice, at]);
  expect([seen, calls]).toEqual([
    [
      [6, 1],
      [8, 2],
    ],
    [3, 4],
  ]);
  expect(refusal(() => parse("3\n", { functions })).code).toBe("FUNCTION_FAILED");
  expect(refusal(() => parse("3\n")).code).toBe("FUNCTION_FAILED");
});
