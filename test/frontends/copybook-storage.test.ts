import { describe, expect, test } from "vitest";
import { copybookModule, hexOf, latin, moduleBeside } from "../harness/copybooks.js";
import { hex, refusal } from "../harness/modules.js";

function expectBothWays({ parse, serialize }, digits, record) {
  expect(parse(hex(digits))).toEqual([record]);
  expect(hexOf(serialize([record]))).toBe(digits.replaceAll(" ", ""));
}

test("COMP-6, COMP-X, addresses and national text", async () => {
  const module = await moduleBeside(
    `01 R. 05 A PIC 9(3)V99 COMP-6. 05 B PIC X(3) COMP-X. 05 C PIC 99 COMP-X. 05 P POINTER. 05 N PIC N(4).
     05 DAY-OF PIC 9(8) COMP-6. 05 ACCOUNT PIC 9(4) COMP-6.`,
    "copybook: sample.cpy\nfields: { DAY-OF: { type: date, format: YYYYMMDD }, ACCOUNT: digits }",
  );
  const record = { a: "123.45", b: 16777215, c: 255, p: "00C1400A", n: "Ж😀", dayOf: "2024-02-29", account: "0012" };
  const rest = "FFFFFF FF 00C1400A 0416D83DDE000020 20240229 0012";
  expectBothWays(module, `012345 ${rest}`, record);
  expect(module.parse(module.serialize([{ ...record, p: undefined }]))[0].p).toBe("00000000");
  for (const bad of ["01234C", "112345"])
    expect(refusal(() => module.parse(hex(bad + rest))).code).toBe("INVALID_NUMBER");
  for (const change of [{ a: "-1.00" }, { a: "1000.00" }, { c: 256 }, { n: "abcde" }])
    expect(refusal(() => module.serialize([{ ...record, ...change }])).code).toBe("OVERFLOW");
});

test.each([
  ["national: utf-16le, pointerSize: 8", "cp037", `E565 2000 ${"00".repeat(8)}`],
  ["national: dbcs", "cp939", "4562 4040 00000000"],
  ["national: dbcs", "shift_jis", "93FA 2020 00000000"],
])("with %s in %s", async (keys, encoding, digits) => {
  const spec = `copybook: { file: sample.cpy, ${keys} }\nencoding: ${encoding}`;
  const module = await moduleBeside("01 R. 05 N PIC N(2). 05 P POINTER.", spec);
  expectBothWays(module, digits, { n: "日", p: digits.slice(10) });
});

test("national text in a short record keeps every character that is there", async () => {
  const { parse } = await copybookModule("01 R. 05 N PIC N(5).", { framing: "rdw" });
  expect(parse(hex("000A0000 65E5 672C 8A9E"))).toEqual([{ n: "日本語" }]);
});

test("literals and constants are written as the bytes that they stand for", async () => {
  const { serialize, KIND } = await copybookModule(
    `78 YES VALUE 'Y'. 01 R. 05 A PIC X(4) VALUE Z'AB'. 05 FILLER PIC X(2) VALUE X'0100'. 05 FILLER PIC X VALUE X'FF'.
     05 B PIC 9(4) COMP VALUE H'1F'. 05 C PIC N(2) VALUE NX'0416'. 05 D PIC X(3) VALUE 'a' & 'b'.
     05 KIND PIC X VALUE YES. 88 IS-YES VALUE YES. 88 IS-TAB VALUE X'09'.`,
    { encoding: "ascii" },
  );
  expect(hexOf(serialize([{}]))).toBe("41420020" + "0100FF" + "001F" + "04160020" + "616220" + "59");
  expect(KIND).toEqual({ isYes: "Y", isTab: "\t" });
});

describe("Japanese", () => {
  // In both pages 日 is 4562, 本 is 4566 and Ａ is 42C1.
  const loading = moduleBeside(
    "01 R. 05 A PIC X(8). 05 G PIC G(4) DISPLAY-1. 05 N PIC S9.",
    "copybook: sample.cpy\nencoding: cp930\nfields: { A: { truncate: true } }",
  );
  const tail = "4562 4040 4566 4040 D1";

  test("text between shifts, and PIC G without them", async () => {
    const module = await loading;
    expectBothWays(module, `C1 0E456245660F 40 ${tail}`, { a: "A日本", g: "日\u3000本", n: -1 });
    expectBothWays(module, `0E42C10F 81 404040 ${tail}`, { a: "Ａｱ", g: "日\u3000本", n: -1 });
    expect(module.source).toContain('from "flatwright/runtime/code-pages/cp930"');
  });

  test("text is cut with room for its shift-in", async () => {
    const { parse, serialize } = await loading;
    expect(parse(serialize([{ a: "A日本日本", g: "", n: 0 }]))).toEqual([{ a: "A日本", g: "", n: 0 }]);
  });

  test.each(["C1C1C1 0E45624566", "0F40404040404040", "0E450F4040404040", "FE40404040404040"])(
    "%s is refused",
    async (digits) => {
      const { parse } = await loading;
      expect(refusal(() => parse(hex(digits + tail)))).toMatchObject({ code: "ENCODING", field: "a" });
    },
  );
});

test("an identifier is decoded also where it starts with ASCII", async () => {
  const { parse } = await moduleBeside(
    "01 A. 05 K PIC XX. 01 B. 05 K PIC XX. 05 N PIC 9 COMP-3.",
    "copybook: { file: sample.cpy, select: { field: K, cases: { 1а: A, 1б: B } } }\nencoding: cp1025",
  );
  expect(parse(hex("F1 78 1F"))).toEqual([{ $type: "b", k: "1б", n: 1 }]);
});

describe("record types by position", () => {
  const COPYBOOK = "01 HEAD. 05 YEAR-OF PIC 9(4). 01 ITEM. 05 CODE-OF PIC X(4). 01 FOOT. 05 ITEMS PIC 9(4).";
  const SPEC =
    "copybook: sample.cpy\nencoding: ascii\nstructure: [head, item*, foot]\nfields: { ITEMS: { equals: count(item) } }";
  const records = [
    { $type: "head", yearOf: 2024 },
    { $type: "item", codeOf: "0001" },
    { $type: "item", codeOf: "ABCD" },
    { $type: "foot", items: 2 },
  ];

  test.each([
    ["framing: fixed", "20240001ABCD0002"],
    ["framing: lines\ncomment: '#!'", "2024\r\n0001\r\n#! one\r\nABCD\r\n0002\r\n\r\n#! two\r\n"],
    [
      "framing: { type: bdw, skipEnd: 2 }",
      `\0\x24\0\0${["2024", "0001", "ABCD", "0002"].map((text) => `\0\x08\0\0${text}`).join("")}..`,
    ],
  ])("the first and the last record are known in chunks of any size, with %s", async (keys, text) => {
    const { createParser, parse, serialize } = await moduleBeside(COPYBOOK, `${SPEC}\n${keys}`);
    expect(parse(latin(text))).toEqual(records);
    expect(parse(serialize(records))).toEqual(records);
    // Longer than what is looked at to tell the encoding, so that the chunks do end at each record.
    const many = [records[0], ...Array(30).fill(records[2]), { $type: "foot", items: 30 }];
    const parser = createParser();
    expect([...[...serialize(many)].flatMap((byte) => parser.push(Uint8Array.of(byte))), ...parser.end()]).toEqual(
      many,
    );
  });
});
