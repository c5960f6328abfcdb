import { describe, expect, test } from "vitest";
import { copybookModule, hexOf, LATIN, latin, moduleBeside } from "../harness/copybooks.js";
import { hex, refusal } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";

/** Asserts a record and its bytes, both ways. */
function expectBothWays({ parse, serialize }, bytes, records) {
  expect(parse(bytes)).toEqual(records);
  expect(hexOf(serialize(records, { onWarning: (warning) => expect.fail(warning.message) }))).toBe(hexOf(bytes));
}

/** One record of all the rows' items, so that they share a module. */
function together(rows, options = {}) {
  const copybook = rows.map(([clauses], at) => `05 F${at} ${clauses}.`).join("\n");
  return {
    module: copybookModule(copybook, options),
    record: Object.fromEntries(rows.map(([, , value], at) => [`f${at}`, value])),
  };
}

describe("elementary items in EBCDIC", () => {
  const rows = [
    ["PIC X(3)", "C1 C2 40", "AB"],
    ["PIC A(2)9", "40 C1 F1", " A1"],
    ["PIC XBX/X", "C1 40 C2 61 C3", "A B/C"],
    ["PIC X(3) JUSTIFIED RIGHT", "40 40 C1", "A"],
    ["PICTURE IS 999 USAGE IS DISPLAY", "F0 F1 F2", 12],
    ["PIC S99", "F1 D2", -12],
    ["PIC S9V99", "F1 F2 C3", "1.23"],
    ["PIC SV9", "D5", "-0.5"],
    ["PIC S99 SIGN IS LEADING", "D1 F2", -12],
    ["PIC S99 LEADING SEPARATE", "4E F1 F2", 12],
    ["PIC S9V9 SIGN TRAILING SEPARATE CHARACTER", "F1 F2 60", "-1.2"],
    ["PIC 99PP", "F1 F2", 1200],
    ["PIC VPP99", "F1 F2", "0.0012"],
    ["PIC 9(16)", "F9".repeat(16), 9999999999999999n],
    ["PIC S9(15) LEADING SEPARATE", "60" + "F9".repeat(15), -999999999999999],
    ["PIC 999 BLANK WHEN ZERO", "40 40 40", 0],
    ["PIC S999 COMP-3", "12 3D", -123],
    ["PIC 9(4) PACKED-DECIMAL", "01 23 4F", 1234],
    ["PIC S9(3)PP COMPUTATIONAL-3", "12 3C", 12300],
    ["PIC S9(20)V9(18) COMP-3", "0" + "9".repeat(38) + "D", `-${"9".repeat(20)}.${"9".repeat(18)}`],
    ["PIC S9 COMP", "FF FF", -1],
    ["PIC 9(4) BINARY", "27 0F", 9999],
    ["PIC S9(3)V99 COMP-4", "FF FF FF 9B", "-1.01"],
    ["PIC 9(18) COMPUTATIONAL", "00 20 00 00 00 00 00 01", 9007199254740993n],
    ["PIC 9(20) COMP", "01 00 00 00 00 00 00 00 00", 2n ** 64n],
    ["PIC S9(4) COMP-5", "80 00", -32768],
    ["PIC 9(9) COMP-5", "FF FF FF FF", 4294967295],
    ["COMP-1", "C2 76 A0 00", -118.625],
    ["USAGE COMP-2", "41 10 00 00 00 00 00 00", 1],
  ];
  const { module, record } = together(rows);
  const bytes = hex(rows.map(([, digits]) => digits).join(""));
  const nameOf = (clauses) => `f${rows.findIndex(([each]) => each === clauses)}`;

  test("are read and written", async () => expectBothWays(await module, bytes, [record]));

  test.each([
    ["PIC 9(4) BINARY", 10000],
    ["PIC 9(4) BINARY", -1],
    ["PIC S9(4) COMP-5", 32768],
    ["PIC 9(4) PACKED-DECIMAL", 10000],
    ["PIC S99 LEADING SEPARATE", 100],
    ["PIC X(3)", "ABCD"],
  ])("%s refuses %s", async (clauses, value) => {
    const { serialize } = await module;
    expect(refusal(() => serialize([{ ...record, [nameOf(clauses)]: value }])).code).toBe("OVERFLOW");
  });

  test("text loses trailing blanks and NULs only", async () => {
    const { parse } = await copybookModule("01 R. 05 A PIC X(6).");
    expect(parse(hex("40 C1 00 C2 00 40"))).toEqual([{ a: " A\0B" }]);
  });
});

describe("edited pictures", () => {
  const rows = [
    ["PIC ZZ,ZZ9.99-", " 1,234.50-", "-1234.50"],
    ["PIC $$,$$9.99CR", "  $234.50CR", "-234.50"],
    ["PIC $**,**9.99DB", "$****12.00  ", "12.00"],
    ["PIC +++9", "  +7", 7],
    ["PIC -(4)9", "  -12", -12],
    ["PIC +9(3)", "+007", 7],
    ["PIC ZZZ.ZZ", "      ", "0.00"],
    ["PIC ZZZ.ZZ", "   .05", "0.05"],
    ["PIC ***.**", "***.**", "0.00"],
    ["PIC ZZZVZZ-", "  105-", "-1.05"],
    ["PIC 99/99/99", "01/02/03", 10203],
    ["PIC 99B9900", "12 3400", 1234],
    ["PIC 9,999", "0,012", 12],
    ["PIC 9(3).99", "001.50", "1.50"],
  ];
  const { module, record } = together(rows, LATIN);
  const text = rows.map(([, spelled]) => spelled).join("");

  test("are read and written", async () => expectBothWays(await module, latin(text), [record]));

  test("read a number that strays from its columns, and refuse what is none", async () => {
    const { parse } = await module;
    const first = (spelled) => parse(latin(spelled.padEnd(10) + text.slice(10)))[0].f0;
    expect(["1234.5", "1,234.50-"].map(first)).toEqual(["1234.50", "-1234.50"]);
    for (const spelled of [" 1,2X4.50-", " 1 234.50", "", "123,456.00"])
      expect(refusal(() => first(spelled)).field).toBe("f0");
  });

  test("refuse a number that they cannot show", async () => {
    const { serialize } = await module;
    for (const change of [{ f0: "100000.00" }, { f6: "-1.00" }, { f3: 1000 }])
      expect(refusal(() => serialize([{ ...record, ...change }])).code).toBe("OVERFLOW");
  });

  test("take a decimal comma", async () => {
    const spec = "{ copybook: { file: sample.cpy, decimalPoint: comma }, encoding: latin1 }";
    expectBothWays(await moduleBeside("01 R. 05 A PIC Z.ZZ9,99.", spec), latin("1.234,50"), [{ a: "1234.50" }]);
  });
});

describe("groups", () => {
  test("hand down USAGE and SIGN", async () => {
    const module = await copybookModule(`01 R.
      05 P COMP-3. 10 A PIC S9(3). 10 Q. 15 B PIC 9.
      05 S SIGN LEADING SEPARATE. 10 C PIC S9. 10 D PIC 9. 10 E PIC S9 SIGN TRAILING.
      05 F COMP-1. 10 G.`);
    const record = { p: { a: -1, q: { b: 2 } }, s: { c: -3, d: 4, e: -5 }, f: { g: 1 } };
    expectBothWays(module, hex("001D 2F 60F3 F4 D5 41100000"), [record]);
  });

  test("have uneven levels, and names in camelCase", async () => {
    const copybook = `01 R. 05 CUST-ID-2 PIC X. 05 G. 20 :TAG:-1ST PIC X. 10 OrderNo PIC X. 03 A_B PIC X. 03 A-B PIC X.`;
    const record = { custId2: "a", g: { tag1st: "b", orderNo: "c" }, aB: "d", aB2: "e" };
    expectBothWays(await copybookModule(copybook, LATIN), latin("abcde"), [record]);
  });

  test("drop FILLER, write its VALUE, and keep the named items in it", async () => {
    const module = await copybookModule(
      `01 R. 05 FILLER PIC X. 05 PIC X(2) VALUE ALL '-'. 05 FILLER. 10 A PIC X. 10 FILLER PIC 9 VALUE 7.
       05 SPARE. 10 FILLER PIC X. 05 FILLER OCCURS 2. 10 B PIC X. 05 FILLER PIC X OCCURS 2.`,
      LATIN,
    );
    const record = { a: "a", filler4: [{ b: "b" }, { b: "c" }] };
    expectBothWays(module, latin(" --a7 bc  "), [record]);
    expect(module.parse(latin("???a??bc??"))).toEqual([record]);
  });

  test("SYNC adds slack before an item and after each element", async () => {
    const module = await copybookModule(`01 R. 05 A PIC X. 05 B PIC S9(4) COMP SYNC. 05 C PIC X.
      05 D PIC S9(18) COMP SYNC. 05 T OCCURS 2. 10 E PIC X. 10 F PIC 9(9) COMP SYNCHRONIZED. 10 G PIC X.
      05 H PIC 9 COMP-3 SYNC. 05 I COMP-2 SYNC.`);
    const element = { e: "A", f: 3, g: "A" };
    const bytes = `C1 40 0001 C1 404040 0000000000000002 ${"C1 404040 00000003 C1 404040".repeat(2)} 4F 40404040404040 4110000000000000`;
    expectBothWays(module, hex(bytes), [{ a: "A", b: 1, c: "A", d: 2n, t: [element, element], h: 4, i: 1 }]);
  });
});

describe("VALUE and level 88", () => {
  const module = copybookModule(`01 R.
    05 KIND PIC X(2) VALUE 'A'''. 88 IS-OPEN VALUE 'O '. 88 IS-SHUT VALUES ARE 'C', "X" X'E9'.
       88 IS-LETTER VALUE 'A' THRU 'Z'. 88 IS-EMPTY VALUE SPACES WHEN SET TO FALSE IS 'F'.
    05 RATE PIC S9V99 VALUE -.5. 88 USUAL VALUE ZERO, +1.5 THROUGH 2.
    05 PAIR. 88 IS-END VALUE ALL '9'. 10 N PIC 99 VALUE ZEROS. 88 FEW VALUES 1,2.`);

  test("88 exports named values", async () => {
    const { KIND, RATE, PAIR, N } = await module;
    expect(KIND).toEqual({ isOpen: "O", isShut: ["C", "X", "Z"], isLetter: { from: "A", to: "Z" }, isEmpty: "" });
    expect(RATE).toEqual({ usual: ["0.00", { from: "1.50", to: "2.00" }] });
    expect(N).toEqual({ few: [1, 2] });
    expect(PAIR).toEqual({ isEnd: "99" });
  });

  test("neither limits what is read, and VALUE is written for what is left out", async () => {
    const { parse, serialize } = await module;
    expect(parse(hex("4040 F9F9C9 F1F2"))).toEqual([{ kind: "", rate: "9.99", pair: { n: 12 } }]);
    expect(hexOf(serialize([{}]))).toBe("C17DF0F5D0F0F0");
  });
});

describe("OCCURS", () => {
  test("nests, with keys and indexes", async () => {
    const copybook = `01 R. 05 ROW OCCURS 2 TIMES ASCENDING KEY IS K INDEXED BY I, J. 10 K PIC X. 10 CELL OCCURS 2 PIC 9.`;
    const row = [
      { k: "a", cell: [1, 2] },
      { k: "b", cell: [3, 4] },
    ];
    expectBothWays(await copybookModule(copybook, LATIN), latin("a12b34"), [{ row }]);
  });

  const counted = `01 R. 05 H. 10 N PIC 9 VALUE 1. 05 T PIC X OCCURS 1 TO 3 DEPENDING ON N OF H. 05 Z PIC X.`;
  const records = [{ h: { n: 2 }, t: ["a", "b"], z: "z" }];

  test("keeps room for every element in fixed framing", async () => {
    const module = await copybookModule(counted, LATIN);
    expectBothWays(module, latin("2ab z"), records);
    expect(module.parse(latin("2ab?z"))).toEqual(records);
    for (const text of ["0   z", "4abcz"]) expect(refusal(() => module.parse(latin(text))).code).toBe("REPEAT_COUNT");
    expect(refusal(() => module.serialize([{ ...records[0], t: ["a"] }])).code).toBe("REPEAT_COUNT");
  });

  test("keeps none in a record of variable length", async () => {
    expectBothWays(await copybookModule(counted, { ...LATIN, framing: "rdw" }), latin("\0\x08\0\x002abz"), records);
  });

  test("can be compact in fixed framing", async () => {
    const module = await moduleBeside(counted, "copybook: { file: sample.cpy, occurs: compact }", LATIN);
    expectBothWays(module, latin("2abz 2abz "), [...records, ...records]);
    expect(module.parse(latin("2abz?"))).toEqual(records);
  });

  test("counts by the nearest item of the name, or by the qualified one, and fills in the count", async () => {
    const module = await copybookModule(
      `01 R. 05 N PIC 9. 05 G. 10 N PIC 9. 10 A PIC X OCCURS 3 DEPENDING N. 10 B PIC X OCCURS 3 DEPENDING N IN R.`,
      { ...LATIN, framing: "lines" },
    );
    expect(module.parse(latin("12abcd\n"))).toEqual([{ n: 1, g: { n: 2, a: ["a", "b"], b: ["c", "d"] } }]);
    expect(module.serialize([{ n: 1, g: { a: ["a"], b: ["b"] } }])).toEqual(latin("11ab\n"));
  });
});

describe("views", () => {
  const copybook = `01 R.
    05 RAW PIC X(4).
    05 NUM REDEFINES RAW PIC 9(5).
    05 PARTS REDEFINES RAW. 10 HEAD PIC X(2). 10 TAIL PIC 99.
    05 FILLER REDEFINES NUM. 10 FILLER PIC X(3). 10 FOURTH PIC 9.
    05 LAST-ONE PIC X.
    66 ALIAS RENAMES LAST-ONE.`;
  const module = copybookModule(copybook, LATIN);

  test("are all read, with null for one that does not decode", async () => {
    expectBothWays(await module, latin("12345zabcx z"), [
      { raw: "1234", num: 12345, parts: { head: "12", tail: 34 }, fourth: 4, lastOne: "z", alias: "z" },
      { raw: "abcx", num: null, parts: null, fourth: null, lastOne: "z", alias: "z" },
    ]);
  });

  test("are written from whichever is given, and never as a mix of two", async () => {
    const { serialize, parse } = await module;
    expect(serialize([{ parts: { head: "a", tail: 1 }, lastOne: "z" }])).toEqual(latin("a 01 z"));
    const warnings = [];
    expect(serialize(parse(latin("12   z")), { onWarning: ({ code }) => warnings.push(code) })).toEqual(
      latin("12   z"),
    );
    expect(warnings).toEqual([]);
    const edited = { ...parse(latin("12   z"))[0], num: 13 };
    expect(serialize([edited], { onWarning: ({ code }) => warnings.push(code) })).toEqual(latin("12   z"));
    expect(warnings).toEqual(["OVERLAP_CONFLICT"]);
  });

  test("have types that compile", async () => {
    expect(typeErrors({ "sample.ts": (await module).source })).toEqual([]);
  });

  test("RENAMES THRU is the text of a run of items", async () => {
    const renamed = await copybookModule(
      `01 R. 05 A PIC X. 05 G. 10 B PIC 9. 10 C PIC X. 66 AB RENAMES A THRU B.`,
      LATIN,
    );
    expectBothWays(renamed, latin("a1c"), [{ a: "a", g: { b: 1, c: "c" }, ab: "a1" }]);
  });

  test("several 01 levels are views of the record", async () => {
    const several = await copybookModule(
      `01 HEAD. 05 T PIC X(3). 01 BODY. 05 N PIC 99. 01 COPY-OF REDEFINES BODY PIC X.`,
      LATIN,
    );
    expectBothWays(several, latin("abc12 "), [
      { head: { t: "abc" }, body: null, copyOf: "a" },
      { head: { t: "12" }, body: { n: 12 }, copyOf: "1" },
    ]);
  });

  test.each([
    ["01 A PIC 99.", { a: 12 }],
    ["77 A PIC 99.", { a: 12 }],
    ["77 COUNTER PIC 9(9). 01 R. 05 A PIC 99.", { a: 12 }],
  ])("%s", async (text, record) => expectBothWays(await copybookModule(text, LATIN), latin("12"), [record]));
});
