import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { hex, moduleOf, refusal, textOf } from "../harness/modules.js";
import { bytesOf, faultOf, read, recordsOf, utf16 } from "./outcomes.js";

const FIELDS = "fields: { id: integer, name: text }";
const LAYOUTS = {
  fixed: ["fields: { id: { type: integer, width: 2 }, name: { width: 5 } }", "01Zoë  \n02Ann  \n"],
  "fixed, varying": ['fields: { id: { type: integer, until: "/" }, name: { width: rest } }', "1/Zoë\n2/Ann\n"],
  "fixed, two lines": [
    "fields: { id: { type: integer, width: 2 }, name: { width: 5, line: 2 } }",
    "01\nZoë  \n02\nAnn  \n",
  ],
  delimited: [`layout: delimited\n${FIELDS}`, "1,Zoë\n2,Ann\n"],
  "delimited, with a header": [`header: true\n${FIELDS}`, "id,name\n1,Zoë\n2,Ann\n"],
  tagged: [`layout: tagged\n${FIELDS}`, "id: 1\nname: Zoë\n\nid: 2\nname: Ann\n\n"],
};
const RECORDS = [
  { id: 1, name: "Zoë" },
  { id: 2, name: "Ann" },
];

describe.each(Object.entries(LAYOUTS))("%s", async (_, [spec, clean]) => {
  const open = await moduleOf(spec);
  const named = await moduleOf(spec, { encoding: "utf-8" });

  test("the clean file is read strictly, and is what is written", () => {
    expect(read(open, clean, { strict: true })).toMatchObject({ records: RECORDS, errors: [], warnings: [] });
    expect(textOf(open.serialize(RECORDS))).toBe(clean);
  });

  test.each(
    Object.entries({
      CRLF: clean.replaceAll("\n", "\r\n"),
      CR: clean.replaceAll("\n", "\r"),
      "mixed line ends": clean.replace("\n", "\r\n").replace(/\n$/, "\r\n"),
      "no last line end": clean.trimEnd(),
      "empty lines": `\n\r\n${clean}\n\n`,
      "0x1A after the last line end": `${clean}\x1a`,
      "0x1A in its place": `${clean.trimEnd()}\x1a`,
      "a UTF-8 mark": `\ufeff${clean}`,
      "UTF-16LE with a mark": utf16(`\ufeff${clean}`, "le"),
      "UTF-16BE with a mark": utf16(`\ufeff${clean}`, "be"),
      "UTF-16LE without": utf16(clean, "le"),
      "UTF-16BE without": utf16(clean, "be"),
      "UTF-16LE without, after an empty line": utf16(`\r\n${clean}`, "le"),
      "UTF-16BE without, after an empty line": utf16(`\r\n${clean}`, "be"),
    }),
  )("%s gives the same records", (_, file) => {
    for (const module of [open, named]) expect(recordsOf(module, file)).toEqual(RECORDS);
  });

  test("two files joined end to end, each with its mark, give the records of both", () => {
    expect(recordsOf(open, `\ufeff${clean}\ufeff${clean}`)).toEqual([...RECORDS, ...RECORDS]);
  });

  test("a string, with a mark too, gives the same records", () => {
    expect(open.parse(`\ufeff${clean}`)).toEqual(RECORDS);
  });

  test("what is not UTF-8 is windows-1252, with one warning", () => {
    const { records, warnings } = read(open, bytesOf(clean.replace("Ann", "\x80nn")));
    expect(records).toEqual([RECORDS[0], { id: 2, name: "€nn" }]);
    expect(warnings).toMatchObject([{ code: "ENCODING", hint: expect.stringContaining("windows-1252") }]);
  });

  test("what is not UTF-8 is refused in strict reading", () => {
    expect(faultOf(open, bytesOf(clean), { strict: true })).toMatchObject({ code: "ENCODING", found: "0xeb" });
  });

  test("a stray byte in UTF-8 does not make it windows-1252", () => {
    expect(faultOf(open, bytesOf(clean.replace("Zoë", "\xc3\xa4\xeb"))).code).toBe("ENCODING");
  });

  test("a byte that the named encoding lacks rejects its record alone", () => {
    const { records, errors } = read(named, bytesOf(clean));
    expect(errors).toMatchObject([{ code: "ENCODING", found: "0xeb", offset: clean.indexOf("ë") }]);
    expect(records).toEqual([RECORDS[1]]);
  });

  test("EBCDIC is named as such, and is read with its encoding", async () => {
    const ebcdic = await moduleOf(spec, { encoding: "cp037" });
    const file = ebcdic.serialize(RECORDS);
    expect(faultOf(open, file)).toMatchObject({ code: "WRONG_FILE_TYPE", hint: expect.stringContaining("EBCDIC") });
    for (const lineEnd of [0x15, 0x25])
      expect(
        recordsOf(
          ebcdic,
          file.map((byte) => (byte === 0x25 ? lineEnd : byte)),
        ),
      ).toEqual(RECORDS);
    expect(faultOf(ebcdic, clean.replace("ë", "e"))).toMatchObject({ code: "WRONG_FILE_TYPE" });
  });

  test.each([
    ["gzip", gzipSync(clean)],
    ["xlsx", bytesOf("PK\x03\x04\x14\0\0\0[Content_Types].xml")],
    ["xls", hex("d0 cf 11 e0 a1 b1 1a e1")],
    ["UTF-32", hex("ff fe 00 00 31 00 00 00")],
  ])("%s is named as such", (kind, file) => {
    expect(faultOf(open, file)).toMatchObject({ code: "WRONG_FILE_TYPE", hint: expect.stringContaining(kind) });
  });

  test("an empty file has no records", () => {
    for (const file of ["", "\n", "\ufeff", "\x1a"]) expect(recordsOf(open, file)).toEqual([]);
  });
});

describe("widths", async () => {
  const fields = (a, b) => `fields: { a: { width: ${a} }, b: { width: ${b} } }`;
  const characters = await moduleOf(fields(3, 2));
  const bytes = await moduleOf(`widthUnit: bytes\n${fields(3, 2)}`);

  test("Shift-JIS by bytes", async () => {
    const module = await moduleOf(`encoding: shift_jis\nwidthUnit: bytes\n${fields(2, 2)}`);
    expect(recordsOf(module, hex("82 A0 31 32"))).toEqual([{ a: "あ", b: "12" }]);
    expect(faultOf(module, hex("31 82 A0 32"))).toMatchObject({ code: "ENCODING", field: "a" });
    expect(faultOf(module, hex("31 32 33 82"))).toMatchObject({ code: "ENCODING" });
  });

  test("UTF-8 by characters", () => {
    expect(recordsOf(characters, "é😀b12")).toEqual([{ a: "é😀b", b: "12" }]);
    expect(recordsOf(characters, utf16("\ufeffé😀b12", "le"))).toEqual([{ a: "é😀b", b: "12" }]);
  });

  test("a line that would fit in the other unit names widthUnit", () => {
    expect(faultOf(characters, "éb12\n").hint).toContain("widthUnit: bytes");
    expect(faultOf(bytes, "éab12\n").hint).toContain("widthUnit: characters");
  });

  test("half a surrogate pair in UTF-16 is refused, and its bytes are kept", () => {
    const { errors, accounted, records } = read(characters, utf16("\ufeffa\ud800c12\nabc12\n", "le"));
    expect(errors).toMatchObject([{ code: "ENCODING" }]);
    expect(accounted[0]).toEqual(utf16("a\ud800c12\n", "le"));
    expect(records).toEqual([{ a: "abc", b: "12" }]);
  });

  test("half a surrogate pair takes one column in a file without line ends", () => {
    const { records, accounted } = read(characters, utf16("\ufeffabc1\ud800abc12", "le"));
    expect(accounted[0]).toEqual(utf16("abc1\ud800", "le"));
    expect(records).toEqual([{ a: "abc", b: "12" }]);
  });

  test("UTF-8 given to a single-byte spec is warned of", async () => {
    const module = await moduleOf(`encoding: latin1\nlayout: delimited\n${FIELDS}`);
    expect(read(module, "1,Zoë\n").warnings).toMatchObject([{ hint: expect.stringContaining("UTF-8") }]);
  });

  test("a byte that an encoding of iconv-lite lacks is never U+FFFD", async () => {
    const module = await moduleOf(`encoding: windows-1250\n${fields(1, 1)}`);
    expect(recordsOf(module, hex("8a 41"))).toEqual([{ a: "Š", b: "A" }]);
    expect(faultOf(module, hex("81 41"))).toMatchObject({ code: "ENCODING", found: "0x81" });
  });
});

describe("encodings of iconv-lite that are not quite ASCII", () => {
  const moduleIn = (name: string) => moduleOf(`encoding: ${name}\nfields: { a: { width: 2 } }`);

  test.each([
    ["viscii", "02 61 0A", "Ẳa"],
    ["iso646-jp", "5C 31 0A", "¥1"],
    ["gb18030", "84 31 A4 37 61 0A", "\ufffda"],
  ])("%s", async (name, bytes, a) => {
    const module = await moduleIn(name);
    expect(module.parse(hex(bytes))).toEqual([{ a }]);
    expect([...module.serialize([{ a }])]).toEqual([...hex(bytes)]);
  });

  test("what they lack is refused, both ways", async () => {
    const module = await moduleIn("iso646-jp");
    for (const a of ["\\", "€", "\ufffd"]) expect(() => module.serialize([{ a }])).toThrow(/iso646-jp/);
    expect(() => module.parse(hex("E9 61 0A"))).toThrow(/iso646-jp/);
  });
});

test("UTF-32 without a byte order is written with its mark", async () => {
  const module = await moduleOf("encoding: utf-32\nfields: { a: { width: 1 } }");
  const file = hex("FF FE 00 00 E9 00 00 00 0A 00 00 00");
  expect([...module.serialize([{ a: "é" }])]).toEqual([...file]);
  expect(module.parse(file)).toEqual([{ a: "é" }]);
});

test.each([
  ["utf-32", "ff fe 00 00 31 00 00 00 0a 00 00 00 78 00 00 00"],
  ["utf-32be", "00 00 fe ff 00 00 00 31 00 00 00 0a 00 00 00 78"],
])("offsets in %s count its mark", async (encoding, bytes) => {
  const { parse } = await moduleOf(`encoding: ${encoding}\nfields: { a: { type: integer, width: 1 } }`);
  expect(refusal(() => parse(hex(bytes)))).toMatchObject({ code: "INVALID_NUMBER", line: 2, offset: 12 });
});
