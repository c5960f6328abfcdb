import { describe, expect, test } from "vitest";
import { faultsOf, moduleOf, refusal, textOf } from "../harness/modules.js";
import { warningsOf } from "../harness/warnings.js";

const cellOf = (keys) => moduleOf(`delimiter: ";"\nfields: { a: { ${keys} } }`);
const valuesOf = (parse, cells) => parse(cells.join("\n")).map(({ a }) => a);

describe("a dash in place of the cents", () => {
  test("is no minus", async () => {
    const { parse } = await cellOf("type: decimal, scale: 2");
    const whole = ["200,-", "200.-", "200,--", "200.–", "200, -", "€ 200,-", "200,- €"];
    expect(valuesOf(parse, whole)).toEqual(whole.map(() => "200.00"));
    expect(valuesOf(parse, ["1.200,-", "1'200.–", "1,200.-"])).toEqual(["1200.00", "1200.00", "1200.00"]);
    const negative = ["-200,-", "(200.-)", "200,00-", "200-"];
    expect(valuesOf(parse, negative)).toEqual(negative.map(() => "-200.00"));
    for (const cell of ["200,-5", "2,50,-", ",-"]) expect(refusal(() => parse(cell)).code).toBe("INVALID_NUMBER");
  });

  test("suits an integer, but no implied scale", async () => {
    expect(valuesOf((await cellOf("type: integer")).parse, ["1.200,-"])).toEqual([1200]);
    const { parse } = await cellOf("type: decimal, scale: 2, point: implied");
    expect(refusal(() => parse("200,-")).code).toBe("INVALID_NUMBER");
  });

  test("is in doubt where signs trail, unless the field writes it so", async () => {
    const { parse } = await cellOf("type: decimal, scale: 2, point: ',', sign: trailing");
    expect(refusal(() => parse("200,-")).code).toBe("AMBIGUOUS_NUMBER");
    expect(valuesOf(parse, ["200,00-", "200,–"])).toEqual(["-200.00", "200.00"]);
    const bare = await cellOf("type: decimal, point: ',', sign: trailing, barePoint: true");
    expect(textOf(bare.serialize([{ a: "-200" }]))).toBe("200,-\n");
    expect(valuesOf(bare.parse, ["200,-"])).toEqual(["-200"]);
  });
});

test.each([
  [
    "%*[^0-9]%f",
    "-EUR 5.00|- EUR 5.00|(5.00)|(EUR 5.00)|EUR −5.00|EUR –5.00|EUR 5.00 CR|DR 5.00|EUR 5.00 -|$5.00−",
    "EUR 5.00|Fee - 5.00|Set-up fee 5.00|EUR 5.00 CRC|Fee (net) 5.00|EUR 5.00 (net)|EUR 5.00 - paid",
  ],
  ["%*s%f", "-EUR 5.00|(EUR 5.00)", "EUR 5.00|EUR -5.00"],
  ["%f", "5.00CR|5.00- EUR|5.00 EUR-|5.00 EUR CR", "5.00 EUR|-5.00"],
  ["%f %*s", "5.00-", "5.00 CR"],
])("the scan %s warns of a sign that it passes over", async (scan, signed, plain) => {
  const { parse } = await cellOf(`type: decimal, scale: 2, scan: "${scan}"`);
  const warns = (cell) => warningsOf((options) => parse(cell, options)).length > 0;
  expect(`${signed}|${plain}`.split("|").filter(warns)).toEqual(signed.split("|"));
});

describe("a heading", () => {
  const headed = (...columns) =>
    moduleOf(`header: true\nfields: { ${columns.map((column, at) => `f${at}: { column: "${column}" }`).join(", ")} }`);

  test("keeps the point of a number", async () => {
    const { parse } = await headed("Rate 1.5");
    expect(refusal(() => parse("Rate 15\n7")).code).toBe("COLUMN_MISSING");
    expect(parse("RATE 15,rate_1_5\n7,8")).toEqual([{ f0: "8" }]);
    const named = await moduleOf("header: true\nfields: { rate15: {} }");
    expect(named.parse("Rate 1.5\n7")).toEqual([{ rate15: "7" }]);
  });

  test("goes to one of two names that are alike", async () => {
    const { parse } = await headed("Amount-", "Amount");
    expect(refusal(() => parse("AMOUNT\n7")).code).toBe("COLUMN_MISSING");
    expect(parse("AMOUNT,AMOUNT -\n7,8")).toEqual([{ f0: "8", f1: "7" }]);
    const twins = await headed("a_b", "a b");
    expect(refusal(() => twins.parse("AB\n7")).code).toBe("COLUMN_MISSING");
  });

  test("may look like the line that announces a delimiter", async () => {
    const { parse, serialize } = await headed("sep=;");
    expect(parse(serialize([{ f0: "7" }]))).toEqual([{ f0: "7" }]);
  });
});

test("a token keeps the point of a number", async () => {
  const { parse } = await moduleOf('layout: tagged\nfields: { a: { token: "Rate 1.5" } }');
  expect(parse("Rate 15: 7\nRATE 1.5: 8\n")).toEqual([{ a: "8" }]);
});

describe("a day of the year", () => {
  test("is not taken from a month", async () => {
    const { parse } = await cellOf("type: date, format: YYYYDDD");
    expect(valuesOf(parse, ["2024-003", "2024/75"])).toEqual(["2024-01-03", "2024-03-15"]);
    for (const cell of ["2024-03", "2024/3", "2024-12"]) expect(refusal(() => parse(cell)).code).toBe("INVALID_DATE");
  });

  test("must agree with a month beside it", async () => {
    const { parse, serialize } = await cellOf("type: date, format: YYYY-MM-DDD");
    expect(valuesOf(parse, ["2024-03-075"])).toEqual(["2024-03-15"]);
    expect(textOf(serialize([{ a: "2024-03-15" }]))).toBe("2024-03-075\n");
    expect(refusal(() => parse("2024-03-015")).code).toBe("INVALID_DATE");
  });
});

test("`mm` is the month among the parts of a date, and the minute among those of a time", async () => {
  const calls = {
    'format(t, "yyyymmdd")': "20240315",
    'format(t, "d/m/yyyy HH:mm")': "15/3/2024 10:47",
    'format(t, "yyyymmddHHMMSS")': "20240315104709",
    'format(t, "mm")': "47",
    'format(t, "MM:SS")': "47:09",
    'format(date(t), "HH:mm")': "00:00",
    'format(date(t), "mm")': "03",
  };
  const fields = Object.keys(calls).map((call, at) => `f${at}: { value: '${call}' }`);
  const { parse } = await moduleOf(`delimiter: ";"\nfields: { t: { type: datetime }, ${fields.join(", ")} }`);
  expect(Object.values(parse("2024-03-15T10:47:09")[0]).slice(1)).toEqual(Object.values(calls));
  expect(faultsOf(`fields: { t: { type: time }, a: { value: 'format(t, "YYYY")' } }`)).toEqual([
    expect.stringContaining("a time has no date"),
  ]);
});
