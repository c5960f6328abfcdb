import { describe, expect, test } from "vitest";
import { hexOf } from "../harness/copybooks.js";
import { faultsOf, hex, moduleOf, refusal } from "../harness/modules.js";

const specOf = (framing) =>
  `encoding: cp037\nframing: ${framing}\nfields: { name: { width: 4 }, sum: { type: integer, storage: packed, width: 2 } }`;
const [ONE, TWO] = [
  { name: "ABCD", sum: 123 },
  { name: "EFGH", sum: -4 },
];

describe("in blocks", () => {
  const loading = moduleOf(specOf("{ type: bdw, spanned: true, blockSize: 19 }"));
  const FILE = "00130000 000A0000 C1C2C3C4123C 00050100 C5  000D0000 00090200 C6C7C8004D";

  test("segments fill each block", async () => {
    const { parse, serialize } = await loading;
    expect(parse(hex(FILE))).toEqual([ONE, TWO]);
    expect(hexOf(serialize([ONE, TWO]))).toBe(FILE.replaceAll(" ", ""));
  });

  test("a record of three segments in plain and extended blocks is the same at every split", async () => {
    const { createParser } = await loading;
    const file = hex(`${FILE.repeat(3)} 8000000A 00060100 C1C2 000B0000 00070300 C3C412 80000009 00050200 3C`);
    for (let cut = 0; cut <= file.length; cut++) {
      const parser = createParser();
      const records = [...parser.push(file.subarray(0, cut)), ...parser.push(file.subarray(cut)), ...parser.end()];
      expect(records).toEqual([ONE, TWO, ONE, TWO, ONE, TWO, ONE]);
    }
  });

  test("a fault in a later segment has its own offset", async () => {
    const { parse } = await loading;
    expect(refusal(() => parse(hex(FILE.replace("004D", "0A4D"))))).toMatchObject({ line: 2, column: 5, offset: 30 });
  });

  test.each([
    ["its start", "00130000 00050200 C5 000A0000 C1C2C3C4123C", "FRAMING", "00050200C5"],
    ["its end", "00130000 00050100 C5 000A0000 C1C2C3C4123C", "FRAMING", "00050100C5"],
    ["the rest of the file", "00130000 000A0000 C1C2C3C4123C 00050100 C5", "RECORD_TOO_SHORT", "00050100C5"],
  ])("a record that lacks %s is rejected, and the others are read", async (_, file, code, bytes) => {
    const faults = [];
    const records = (await loading).parse(hex(file), {
      onError: (error, raw) => faults.push([error.code, hexOf(raw)]),
    });
    expect([records, faults]).toEqual([[ONE], [[code, bytes]]]);
  });
});

test("without blocks, a record longer than a descriptor can say goes both ways", async () => {
  const { parse, serialize } = await moduleOf("framing: { type: rdw, spanned: true }\nfields: { a: { width: 70000 } }");
  const records = [{ a: "0123456789".repeat(7000) }];
  const file = serialize(records);
  expect([0, 32756, 65512].map((at) => hexOf(file.subarray(at, at + 4)))).toEqual(["7FF40100", "7FF40300", "11940200"]);
  expect(parse(file)).toEqual(records);
});

test("a large block has an extended descriptor, also where that ends in two zeros", async () => {
  const { parse, serialize } = await moduleOf(
    "framing: { type: bdw, blockSize: 65536 }\nfields: { a: { width: 16379 } }",
  );
  const records = Array(5).fill({ a: "x" });
  const file = serialize(records);
  expect([0, 65536].map((at) => hexOf(file.subarray(at, at + 4)))).toEqual(["80010000", "80004003"]);
  expect(parse(file)).toEqual(records);
});

test("other descriptors have no segments", () => {
  expect(faultsOf(specOf("{ type: rdw, byteOrder: little, spanned: true }"))).toEqual([
    expect.stringContaining("z/OS"),
  ]);
});
