import { describe, expect, test } from "vitest";
import { faultsOf, refusal } from "../harness/modules.js";
import { specsAfter } from "./dialect-specs.js";

const { compiled, typeChecks } = specsAfter("");

describe("parts and cases", async () => {
  const { parse, write } = await compiled(`
delimiter: ";"
fields:
  city: text
  state: text
  zip: text
  owing: { type: decimal, scale: 2 }
  status: { cases: [{ when: owing > 1.00, constant: O }, { constant: P }] }
  label:
    width: 12
    case: upper
    parts: [{ when: owing < 0, constant: "cr " }, { value: zip, prefix: "z-" }, { constant: " " }]
  address: { inFile: false, joinWith: ", ", parts: [city, state, { value: zip, joinWith: " " }] }
  fee: { type: integer, inFile: false, optional: true, cases: [{ when: owing > 100, constant: 5 }] }
`);
  const full = { city: "Norby", state: "AK", zip: "99001", owing: "100.01" };
  const sparse = { city: "", state: "AK", zip: "", owing: "-1.00" };
  const text = "Norby;AK;99001;100.01;O;Z-99001     \n;AK;;-1.00;P;CR          \n";

  test("are computed on writing", () => expect(write(full, sparse)).toBe(text));

  test("give values that are not in the file, with no separator beside an empty part", () => {
    expect(parse(text)).toEqual([
      { ...full, status: "O", label: "Z-99001", address: "Norby, AK 99001", fee: 5 },
      { ...sparse, status: "P", label: "CR", address: "AK", fee: null },
    ]);
  });

  test("are verified on reading", () => {
    expect(refusal(() => parse("a;b;;1.00;O;\n"))).toMatchObject({ field: "status" });
    expect(refusal(() => parse("a;b;1;1.00;P;\n"))).toMatchObject({ field: "label" });
  });
});

describe("whole units and cents", async () => {
  const fixed = await compiled(`
fields:
  dollars: { wholeOf: amount, width: 5 }
  mark: { constant: "*" }
  cents: { centsOf: amount, width: 2 }
`);

  test.each([
    ["00120*05", "120.05"],
    ["-0120*50", "-120.50"],
    ["-0000*50", "-0.50"],
    ["00000*00", "0.00"],
    ["99999*99", "99999.99"],
  ])("%s is %s", (line, amount) => {
    expect(fixed.parse(line)).toEqual([{ amount, mark: "*" }]);
    expect(fixed.write({ amount })).toBe(`${line}\n`);
  });

  test("the whole units may float, but not be blank or hold anything else", () => {
    expect(fixed.parse("  +12*30")[0].amount).toBe("12.30");
    for (const line of ["     *30", "001x2*30", "1.2  *30", "00012*  ", "00012*-3", "00012*3"])
      expect(refusal(() => fixed.parse(line)).field).toMatch(/dollars|cents/);
  });

  test("nothing is cut on writing", () => {
    expect(refusal(() => fixed.write({ amount: "100000.00" })).field).toBe("dollars");
    expect(refusal(() => fixed.write({ amount: "1.005" })).field).toBe("amount");
  });

  test("a declared amount gives the scale, the form and whether it may be missing", async () => {
    const { parse, write } = await compiled(`
layout: delimited
fields:
  amount: { type: decimal, scale: 3, as: units, optional: true, inFile: false }
  fils: { centsOf: amount }
  dinars: { wholeOf: amount }
  id: integer
`);
    const records = [
      { amount: -7005n, id: 1 },
      { amount: null, id: 2 },
    ];
    expect(write(...records)).toBe("005,-7,1\n,,2\n");
    expect(parse("005,-7,1\n,,2\n")).toEqual(records);
    for (const line of ["1000,7,1", ",7,1", "5,,1"]) expect(refusal(() => parse(line)).field).toBe("fils");
  });

  test("a total can be split, and is verified", async () => {
    const { parse, write } = await compiled(`
records:
  item: { fields: { code: { identifies: I }, amount: { type: decimal, width: 5, scale: 2 } } }
  end:
    fields:
      code: { identifies: E }
      whole: { wholeOf: sum(item.amount), width: 3 }
      cents: { centsOf: sum(item.amount), width: 2 }
structure: [item*, end]
`);
    expect(write({ $type: "item", amount: "0.25" }, { $type: "item", amount: "-1.00" })).toBe(
      "I00025\nI-0100\nE-0075\n",
    );
    expect(parse("I00025\nI-0100\nE-0075\n")).toHaveLength(3);
    for (const end of ["E00075", "E-0076"])
      expect(refusal(() => parse(`I00025\nI-0100\n${end}\n`)).code).toBe("RULE_FAILED");
  });
});

describe("override and clear", async () => {
  const { parse, write } = await compiled(`
header: true
fields:
  id: integer
  desk: { override: north }
  due: { type: date, format: DD.MM.YYYY, override: 2031-01-31 }
  fee: { type: decimal, scale: 2, override: 2.5 }
  phone: { clear: true }
  seen: { type: date, clear: true }
`);
  const record = { id: 7, desk: "north", due: "2031-01-31", fee: "2.50", phone: null, seen: null };

  test("stand in for whatever the file has", () => {
    expect(parse("seen,phone,fee,due,desk,id\nsoon,555,x,never,south,7\n,,,,,7\n")).toEqual([record, record]);
  });

  test("stand in for whatever the caller gives", () => {
    expect(write({ id: 7, desk: "south", phone: "555" })).toBe(
      "id,desk,due,fee,phone,seen\n7,north,31.01.2031,2.50,,\n",
    );
  });
});

describe("nullUnless", async () => {
  const { parse, write } = await compiled(`
layout: delimited
fields:
  bid: { type: integer, nullUnless: value >= floor }
  floor: integer
  code: { nullUnless: 'startsWith(value, "value")' }
  box: { fields: { low: integer, high: { type: integer, nullUnless: value > low } } }
`);

  test("drops the field and keeps the record, both ways", () => {
    const kept = { bid: 5, floor: 5, code: "value1", box: { low: 1, high: 2 } };
    const dropped = { bid: null, floor: 5, code: null, box: { low: 1, high: null } };
    expect(parse("5,5,value1,1,2\n4,5,x,1,1\n,5,,1,\n")).toEqual([kept, dropped, dropped]);
    expect(write(kept, { bid: 4, floor: 5, code: "x", box: { low: 1, high: 1 } }, dropped)).toBe(
      "5,5,value1,1,2\n,5,,1,\n,5,,1,\n",
    );
  });
});

describe("multiplyBy", async () => {
  const { parse, write } = await compiled(`
layout: delimited
fields:
  rate: { type: decimal, scale: 2, multiplyBy: 100 }
  litres: { type: integer, multiplyBy: 0.010, optional: true }
  units: { type: integer, multiplyBy: 1000, round: half-even }
`);

  test("is exact, both ways", () => {
    const records = [
      { rate: "29.00", litres: "0.57", units: 3000 },
      { rate: "-7.00", litres: null, units: 0 },
    ];
    expect(parse("0.29,57,3\n-0.07,,0\n")).toEqual(records);
    expect(write(...records)).toBe("0.29,57,3\n-0.07,,0\n");
  });

  test("rounds on writing only where the field says how", () => {
    expect(write({ rate: "1", units: 2500 })).toBe("0.01,,2\n");
    expect(refusal(() => write({ rate: "18.5", units: 0 }))).toMatchObject({ code: "RULE_FAILED", field: "rate" });
  });

  test("loses no places inside a group either", async () => {
    const { write } = await compiled(
      "layout: delimited\nfields: { g: { fields: { n: { type: integer, multiplyBy: 3 } } } }",
    );
    expect(write({ g: { n: 12 } })).toBe("4\n");
    expect(refusal(() => write({ g: { n: 13 } })).code).toBe("INVALID_NUMBER");
  });
});

describe("scan", async () => {
  const { parse, write } = await compiled(`
delimiter: "|"
fields:
  account: { type: integer, scan: "ACCT-%d" }
  word: { scan: "%*2c%s", case: upper }
  paid: { type: date, format: DD/MM/YYYY, scan: "on %s", optional: true }
  share: { type: decimal, scale: 1, scan: "%f%%", multiplyBy: 0.01, nullUnless: value < 1, invalid: null }
`);
  const record = { account: 42, word: "ROW", paid: "2030-04-09", share: "0.125" };
  const bare = { account: 1, word: "", paid: null, share: null };

  test("picks the value out", () => {
    expect(parse("ACCT-0042/7|12row 3|on  09/04/2030 late|12.5%\nACCT-1|||n/a\nACCT-1|||100%\n")).toEqual([
      record,
      bare,
      bare,
    ]);
  });

  test("writes the pattern's own text around it", () => {
    expect(write(record, bare)).toBe("ACCT-42|  ROW|on 09/04/2030|12.5%\nACCT-1|||\n");
  });

  test("refuses text that does not fit, and a value that would not read back", () => {
    expect(refusal(() => parse("ACC-42|||\n")).message).toContain("ACCT-%d");
    expect(refusal(() => parse("|||\n")).field).toBe("account");
    expect(refusal(() => write({ ...record, word: "two words" }))).toMatchObject({
      code: "RULE_FAILED",
      field: "word",
    });
  });
});

describe("accumulators", async () => {
  const { parse, serialize, write } = await compiled(`
layout: delimited
records:
  head:
    fields:
      code: { identifies: H }
      count: { type: integer, equals: owed.count }
      total: { type: decimal, scale: 2, equals: owed.total }
  debt:
    fields:
      code: { identifies: D }
      amount: { type: decimal, scale: 2, accumulate: owed }
      phone: { accumulate: phones }
  fee: { fields: { code: { identifies: F }, amount: { type: integer, optional: true, accumulate: [owed, fees] } } }
  tail: { fields: { code: { identifies: T }, fees: { type: integer, equals: fees.total }, phones: { type: integer, equals: phones.count } } }
structure: [head, { lines*: debt | fee }, tail]
`);
  const records = [
    { $type: "debt", amount: "0.29", phone: "555" },
    { $type: "fee", amount: 2 },
    { $type: "fee", amount: null },
    { $type: "debt", amount: "0.57", phone: "" },
  ];
  const text = "H,3,2.86\nD,0.29,555\nF,2\nF,\nD,0.57,\nT,2,1\n";

  test("give a header and a trailer the count and the total of several fields", () => {
    expect(write(...records)).toBe(text);
    expect(parse(text)).toHaveLength(6);
    expect(refusal(() => parse(text.replace("F,2", "F,3"))).field).toMatch(/total|fees/);
    expect(refusal(() => parse(text.replace("H,3", "H,4"))).field).toBe("count");
  });

  test("are on the control list", () => {
    let figures;
    serialize(records, { onControlList: (list) => (figures = list) });
    expect(figures).toEqual({
      "owed count": "3",
      "owed total": "2.86",
      "phones count": 1,
      "fees count": 1,
      "fees total": "2",
    });
  });
});

typeChecks();

test.each([
  ["{ parts: [] }", "3:15 BAD_VALUE `parts` must be a list"],
  ["{ joinWith: x }", "3:18 MISSING_KEY `joinWith` needs `parts`"],
  ["{ parts: [a], cases: [a] }", "CONFLICT `cases` cannot go with `parts`"],
  ["{ parts: [a], equals: text(a) }", "CONFLICT `parts` cannot go with `equals`"],
  ["{ parts: [a], type: integer }", "the type must be text"],
  ["{ parts: [{ when: a > 1 }] }", "3:16 MISSING_KEY give either"],
  ["{ parts: [{ value: a, prefx: b }] }", 'did you mean "prefix"'],
  ['{ parts: ["a) + (a"] }', "3:16 SPEC_SYNTAX"],
  ["{ parts: [nobody] }", "3:15 UNKNOWN_NAME"],
  ["{ cases: [{ constant: x }, { constant: y }] }", "never reached"],
  ["{ type: integer, cases: [{ constant: x }] }", '"x" is no value of this integer field'],
  ["{ wholeOf: sum }", "no field has `centsOf: sum`"],
  ["{ wholeOf: sum }\n  c: { centsOf: sum }\n  d: { centsOf: sum }", "one field with `wholeOf` and another"],
  ["{ centsOf: sum, default: 0 }\n  c: { wholeOf: sum }", "`default` cannot go with `centsOf`"],
  ["{ override: x, clear: true }", "`clear` cannot go with `override`"],
  ["{ type: date, override: soon }", '"soon" is no value of this date field'],
  ["{ override: x, read: value }", "`override` cannot go with `read`"],
  ["{ override: x, supply: text(a) }", "`override` cannot go with `supply`"],
  ["{ override: x }\n  b in file: text", '"b in file" is there already'],
  ["{ multiplyBy: 100 }", "needs an integer, or a decimal"],
  ["{ type: integer, multiplyBy: 0 }", "a number other than zero"],
  ["{ type: integer, multiplyby: 2 }", 'did you mean "multiplyBy"'],
  ["{ nullUnless: value > 1 }", "3:20 TYPE_MISMATCH"],
  ['{ scan: "%s%s" }', "3:14 BAD_VALUE a scanf pattern gives one result"],
  ['{ scan: "%x", type: integer }', "octal or hexadecimal"],
  ['{ scan: "%f", type: decimal }', "needs a `scale`"],
  ['{ scan: "%s", type: boolean }', "text, a number or a date"],
  ['{ scan: "%s", check: luhn }', "`scan` cannot go with `check`"],
  ['{ scan: "%s", invalid: warn, default: x }', "`invalid` cannot go with `default`"],
  ['{ fields: { c: { scan: "%s" } } }', "UNSUPPORTED inside a group"],
  ["{ fields: { c: { accumulate: n } } }", "UNSUPPORTED `accumulate` goes on a field of the record"],
  ["{ accumulate: 1st }", "one word"],
  ["{ accumulate: record }", "is a record type"],
  ["{ accumulate: n, repeat: 2 }", "single values"],
  ["{ accumulate: n, assert: n.total > 0 }", "has no total"],
  ["text\ndefaults: { text: { clear: true } }", "not in `defaults`"],
])("b: %s is refused", (field, fault) => {
  expect(faultsOf(`fields:\n  a: integer\n  b: ${field}\nlayout: delimited`)).toEqual([expect.stringContaining(fault)]);
});

test("a name that a header could take for a place needs `column`", () => {
  expect(faultsOf("header: true\nfields: { B: { clear: true } }")).toEqual([expect.stringContaining("give `column`")]);
});
