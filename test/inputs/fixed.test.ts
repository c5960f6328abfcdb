import { describe, expect, test } from "vitest";
import { hex, moduleOf } from "../harness/modules.js";
import { faultOf, read, recordsOf } from "./outcomes.js";

const TEXTS = "fields: { a: { width: 2 }, b: { width: 4 } }";
const texts = await moduleOf(TEXTS);
const tailed = await moduleOf(`tail: ignore\n${TEXTS}`);

describe("without line ends", async () => {
  const numbers = await moduleOf("fields: { n: { type: integer, width: 3 } }");
  const values = (file) => recordsOf(numbers, file).map(({ n }) => n);

  test("records follow each other", () => {
    for (const end of ["", "\x1a"]) expect(values(`01 02 ${end}`)).toEqual([1, 2]);
    expect(read(numbers, "01 02 ").warnings).toMatchObject([{ code: "IRREGULAR" }]);
  });

  test("an editor may have added one at the end", () => {
    for (const end of ["\n", "\r\n", "\r\n\x1a"]) expect(values(`001002003${end}`)).toEqual([1, 2, 3]);
  });

  test("a long file gives its records before it ends", () => {
    expect(numbers.createParser().push("007".repeat(30_000))).toHaveLength(30_000);
  });

  test("a last record that is cut short is refused", () => {
    expect(faultOf(numbers, "00100200")).toMatchObject({ code: "RECORD_TOO_SHORT", line: 3 });
  });

  test("a single record with a tail is not taken for several", () => {
    expect(recordsOf(texts, "AB1234        ")).toEqual([{ a: "AB", b: "1234" }]);
    expect(recordsOf(tailed, "AB1234 and a remark")).toEqual([{ a: "AB", b: "1234" }]);
    expect(faultOf(texts, "AB1234remark\n").code).toBe("RECORD_TOO_LONG");
  });

  test("line ends in a fixed framing are warned of", async () => {
    const { warnings } = read(await moduleOf(`framing: fixed\n${TEXTS}`), "AB1234\nCD5678\n");
    expect(warnings).toMatchObject([{ hint: expect.stringContaining("framing: lines") }]);
  });
});

describe("the end of a line", async () => {
  const module = await moduleOf(`
fields:
  a: { width: 2 }
  n: { type: integer, width: 4 }
  r: { width: 2, required: true }
  o: { type: integer, width: 3, optional: true }
  d: { type: date, format: YYMMDD, optional: true }`);

  test("may have lost its blanks", () => {
    expect(recordsOf(texts, "AB1")).toEqual([{ a: "AB", b: "1" }]);
    expect(recordsOf(module, "AB0012X\n")).toEqual([{ a: "AB", n: 12, r: "X", o: null, d: null }]);
  });

  test.each([
    ["AB001", "n"],
    ["AB", "n"],
    ["AB0012", "r"],
    ["AB0012XY00", "o"],
    ["AB0012XY0016503", "d"],
  ])("%s is cut short at %s", (line, field) => {
    expect(faultOf(module, `${line}\n`)).toMatchObject({ code: "RECORD_TOO_SHORT", field });
  });

  test("may have further blanks, but other text only where the spec allows it", () => {
    expect(recordsOf(texts, "AB1234  \n")).toEqual([{ a: "AB", b: "1234" }]);
    expect(faultOf(texts, "AB1234 X\n")).toMatchObject({ code: "RECORD_TOO_LONG", column: 7 });
    expect(recordsOf(tailed, "AB1234 X\n")).toEqual([{ a: "AB", b: "1234" }]);
  });

  test.each(["AB1\n", "AB1234 \n", "AB1234\r\n", "AB1234", "AB1234\n\n", "\ufeffAB1234\n"])(
    "strict reading refuses %j",
    (file) => expect(faultOf(texts, file, { strict: true }).code).toMatch(/IRREGULAR|RECORD_TOO/),
  );
});

test("leading blanks of text are kept", () => {
  expect(recordsOf(texts, "AB 12 \nAB12  \n").map(({ b }) => b)).toEqual([" 12", "12"]);
});

describe("packed bytes that look like line ends", () => {
  const spec = (framing) =>
    `encoding: cp037\nframing: ${framing}\nfields: { n: { type: integer, storage: packed, width: 3 } }`;

  test.each([
    ["fixed", "15 25 0D  25 15 0C"],
    ["rdw", "00 07 00 00 15 25 0D  00 07 00 00 25 15 0C"],
    ["bdw", "00 12 00 00  00 07 00 00 15 25 0D  00 07 00 00 25 15 0C"],
  ])("do not split a record in the framing %s", async (framing, file) => {
    const module = await moduleOf(spec(framing));
    expect(recordsOf(module, hex(file))).toEqual([{ n: -15250 }, { n: 25150 }]);
    expect(faultOf(module, hex(file).subarray(0, -1)).code).toBe("RECORD_TOO_SHORT");
  });
});

test("a record that delimits itself is the same wherever a chunk ends", async () => {
  const module = await moduleOf(`
framing: self-delimiting
fields:
  a: { match: "[A-Z]{2,}" }
  t: { tag: "&03", width: 2, optional: true }
  n: { tag: "#", type: integer, width: 1, optional: true }`);
  expect(recordsOf(module, "AB&03xyCDE#1".repeat(8)).slice(-2)).toEqual([
    { a: "AB", t: "xy", n: null },
    { a: "CDE", t: null, n: 1 },
  ]);
});

test("blocks that each end a line are records without line ends", async () => {
  const module = await moduleOf('blocking: { records: 3, filler: "9" }\nfields: { n: { type: integer, width: 2 } }');
  const { records, warnings } = read(module, "010203\r\n040506\r\n");
  expect([records.map(({ n }) => n), warnings.length]).toEqual([[1, 2, 3, 4, 5, 6], 1]);
});

test("records with a `recordLength` need no line ends, even if a field floats", async () => {
  const module = await moduleOf("recordLength: 4\nfields: { a: { match: '[A-Z]+' }, b: { width: rest } }");
  expect(recordsOf(module, "A1  BC2 DEF3")).toEqual([
    { a: "A", b: "1" },
    { a: "BC", b: "2" },
    { a: "DEF", b: "3" },
  ]);
});

test("a blank does not pass for a number with a check digit", async () => {
  const spec = (more) => `fields: { code: { width: 1 }, account: { width: 3, check: luhn${more} } }`;
  expect(faultOf(await moduleOf(spec("")), "5   \n")).toMatchObject({ code: "MISSING_VALUE", field: "account" });
  expect(recordsOf(await moduleOf(spec(", optional: true")), "5   \n")).toEqual([{ code: "5", account: null }]);
  expect(recordsOf(await moduleOf(spec(", required: false")), "5   \n")).toEqual([{ code: "5", account: "" }]);
});

test("a record that lacks a labelled line does not swallow the next record's", async () => {
  const module = await moduleOf(
    'Id: TYPE TEXT START 5 UNTIL "\\nNm:"\nName: TYPE TEXT UNTIL "\\nBal:"\nBal: TYPE NUMBER.2\n',
    {},
    "lines.zid",
  );
  expect(faultOf(module, "IDN:1\nBal:100\nIDN:2\n")).toMatchObject({ code: "INVALID_TEXT", field: "Id", line: 1 });
});

test.each(["日本\n", "😀😀\n", "日本"])("one record of wide characters, %j, is not taken for several", async (file) => {
  const { parse } = await moduleOf("fields: { name: { width: 2 } }");
  const warnings = [];
  expect(parse(file, { onWarning: (warning) => warnings.push(warning) })).toEqual([{ name: file.trim() }]);
  expect(warnings).toEqual([]);
});
