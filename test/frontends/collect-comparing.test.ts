import { describe, expect, test } from "vitest";
import { faultsOf, refusal } from "../harness/modules.js";
import { specsAfter } from "./dialect-specs.js";

const { compiled, warnings, typeChecks } = specsAfter("dialect: collect\nlayout: delimited\n");

describe("a numeric default", () => {
  test("is compared as a number, and the data stays text", async () => {
    const { parse, write } = await compiled('fields: { due: { defaultValue: 20, compare: ">" }, id: text }');
    const kept = parse('3,a\n100,b\n020.5,c\n"$1,000",d\n-300,e\n,f\n20.0,g\n');
    expect(kept.map(({ due }) => due)).toEqual(["100", "020.5", "$1,000"]);
    expect(write({ due: "3", id: "a" }, { due: "100", id: "b" })).toBe("100,b\n");
    for (const call of [() => parse("n/a,a\n"), () => write({ due: "n/a", id: "a" })])
      expect(refusal(call)).toMatchObject({ field: "due", message: expect.stringContaining("to compare with 20") });
  });

  test("differs from other text, and need not have the places of its entry", async () => {
    const { parse } = await compiled(`fields:
  code: { defaultValue: 1, compare: "<>" }
  days: { type: integer, defaultValue: "$1,000.5", compare: "<" }`);
    expect(parse("01,5\nX,1000\nX,1001\n")).toEqual([{ code: "X", days: 1000 }]);
  });

  test("is compared as text under `type: text`, with a warning", async () => {
    const spec = 'fields: { zip: { type: text, defaultValue: 20, compare: ">" } }';
    expect((await compiled(spec)).parse("3\n100\n")).toEqual([{ zip: "3" }]);
    expect(warnings(spec)).toEqual([expect.stringContaining("compare numbers")]);
  });
});

test("a default is compared in the case that the data is converted to", async () => {
  const { parse } = await compiled("fields: { a: { convertToUpperCase: true, defaultValue: ak, compare: '=' } }");
  expect(parse("ak\nAK\nor\n")).toEqual([{ a: "AK" }, { a: "AK" }]);
});

describe("an entry without a type", () => {
  test("takes that of the field it names", async () => {
    const { write } = await compiled(`direction: export
fields:
  big: { field: due, defaultValue: 9.50, compare: ">", failCancelsFieldOnly: true, fillValue: B }
  due: decimal
  again: { field: due }
  day: { type: date, blankPermitted: true }
  late: { field: day, defaultValue: 12/31/24, compare: ">", failCancelsFieldOnly: true, fillValue: L }
  shown: { field: day }`);
    expect(write({ due: "10", day: "2025-01-02" }, { due: "9.5" })).toBe(
      "B,10.00,10.00,01/02/25,L,01/02/25\n,9.50,9.50,,,\n",
    );
  });

  test("takes that of the field code in its default", async () => {
    const { parse } = await compiled(`codes: { "@de.pr": principal }
fields: { principal: decimal, paid: { defaultValue: "@de.pr", compare: "<" }, listed: { defaultValue: "@de.pr" } }`);
    expect(parse("10,9\n9,10\n")).toEqual([{ principal: "10.00", paid: "9.00", listed: "10.00" }]);
  });

  test("leaves the writing of a cell that it only tests to the entry that loads it", async () => {
    const { parse, write } = await compiled(`fields:
  due: decimal
  open: { note: "@A", field: status, defaultValue: 1, compare: ">", failCancelsFieldOnly: true, fillValue: O }
  any: { note: "@A", field: "", defaultValue: 0, compare: "<>" }`);
    const records = parse("1.5\n0\n");
    expect(records).toMatchObject([{ due: "1.50", status: "O" }]);
    expect(write(...records, { due: "7" }, { due: "0" })).toBe("1.50\n7.00\n");
  });
});

test("a field code at the end of a line needs no cell", async () => {
  const { parse, serialize, write } = await compiled(`codes: { "@de.na": name }
fields:
  name: text
  alias: { defaultValue: "@de.na" }
  fee: { type: decimal, fillValue: "@cl.fee" }`);
  const parameters = { "cl.fee": "2.5" };
  const record = { name: "Mill", alias: "Mill", fee: "2.50" };
  expect(parse("Mill\nMill,other,junk\n", { parameters })).toEqual([record, record]);
  expect(write(record)).toBe("Mill,Mill,2.50\n");
  expect(String(Buffer.from(serialize([{ name: "Mill" }], { parameters })))).toBe("Mill,Mill,2.50\n");
});

describe("Multiply By", () => {
  test("comes before the scale, and writes only the places that it needs", async () => {
    const { parse, write } = await compiled(`fields:
  rate: { multiplyBy: 100 }
  whole: { type: integer, multiplyBy: 100 }
  yearly: { multiplyBy: 12 }
  scanned: { multiplyBy: 100, scanFor: "r=%f" }`);
    const text = "0.0725,0.07,0.125,r=0.075\n0.07,3,2.00,r=0.07\n";
    const records = [
      { rate: "7.25", whole: 7, yearly: "1.50", scanned: "7.50" },
      { rate: "7.00", whole: 300, yearly: "24.00", scanned: "7.00" },
    ];
    expect(parse(text)).toEqual(records);
    expect(write(...records)).toBe(text);
    expect(refusal(() => parse("0.07255,1,1,r=1\n"))).toMatchObject({ code: "PRECISION_LOSS", field: "rate" });
    expect(refusal(() => parse("1,1,0.1251,r=1\n")).field).toBe("yearly");
  });

  test("leaves a default as it is", async () => {
    const { parse, write } = await compiled("fields: { id: text, rate: { multiplyBy: 100, default: 4.5 } }");
    expect(parse("a,\n")).toEqual([{ id: "a", rate: "4.50" }]);
    expect(write({ id: "a" })).toBe("a,0.045\n");
  });

  test("comes before rounding", async () => {
    const { parse } = await compiled(
      "fields: { a: { multiplyBy: 100, round: half-up }, b: { multiplyBy: 3, round: half-up } }",
    );
    expect(parse("0.07255,0.335\n")).toEqual([{ a: "7.26", b: "1.01" }]);
  });
});

test("Scan For goes with dates in any spelling, overpunches and fixed-length amounts", async () => {
  const { parse, write } = await compiled(`fields:
  due: { dateFormat: DDMMYY, scanFor: "due %s" }
  fee: { trailingOverpunch: true, scanFor: "F%s" }`);
  const records = [
    { due: "2003-05-07", fee: "-12.70" },
    { due: "2003-05-07", fee: "0.09" },
  ];
  expect(parse("due 7/5/2003 or later,F00127}\ndue 070503,F9\n")).toEqual(records);
  expect(write(...records)).toBe("due 070503,F127}\ndue 070503,F0I\n");
  expect(refusal(() => parse("due soon,F1\n")).field).toBe("due");
  const fixed = await specsAfter("dialect: collect\n").compiled(
    'fields: { a: { type: decimal, length: 9, scanFor: "USD %s" } }',
  );
  expect(fixed.parse("USD $12.5\n")).toEqual([{ a: "12.50" }]);
});

test("lines that are ignored at the top and the bottom cost no written record", async () => {
  const { parse, write } = await compiled("skipTop: 1\nskipBottom: 1\nfields: { id: text }");
  const records = [{ id: "a" }, { id: "b" }, { id: "c" }];
  expect(parse(write(...records))).toEqual(records);
});

describe("messages have the words of the map", () => {
  test.each([
    ["{ length: wide }", "`length` must be"],
    ["{ offset: 3 }", "needs a `length`"],
    ["{ length: 1, type: integer, Convert To Upper Case: true }", "`Convert To Upper Case` does not go"],
    ["{ length: 1, type: integer, dateFormat: MMDDYY }", "`dateFormat` does not go"],
    ['{ length: 1, scanFor: "%s", repeat: 2 }', "`scanFor` cannot go"],
    ["{ length: 1, exactMatchOnly: true, appendToExistingData: true }", "`appendToExistingData` can only"],
  ])("%s", (field, words) => {
    expect(faultsOf(`dialect: collect\nfields:\n  a: ${field}`)).toEqual([expect.stringContaining(words)]);
  });

  test("on reading", async () => {
    const { parse } = await compiled(`direction: export
accumulators: { 1: owed }
records:
  debt:
    identifier: D
    fields:
      due: { type: decimal, accumulator: 1 }
      open: { field: due, defaultValue: $1.00, compare: ">", failCancelsFieldOnly: true, fillValue: O }
  end: { identifier: T, fields: { sum: { type: decimal, equals: owed.total } } }`);
    expect(refusal(() => parse("D,2,P\nT,2\n")).message).toContain("the fillValue O where due > $1.00");
    expect(refusal(() => parse("D,2,O\nT,3\n")).message).toContain("owed.total");
  });
});

typeChecks();
