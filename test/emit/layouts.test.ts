import { expect, test } from "vitest";
import { checkedModule } from "../harness/fields.js";
import { hex, moduleOf, refusal, textOf } from "../harness/modules.js";

async function expectPair(spec, file, records) {
  const module = await checkedModule(spec);
  expect(module.parse(file)).toEqual(records);
  const written = module.serialize(records);
  expect(typeof file === "string" ? textOf(written) : written).toEqual(file);
  return module;
}

test("fields lie where they say, and may overlap if they agree", async () => {
  const { serialize } = await expectPair(
    "fields: { id: { start: 3, end: 6 }, branch: { start: 3, width: 2 }, gap: { type: filler, start: 7, width: 2, pad: '0' }, last: { end: 10 } }",
    "  ABCD00xy\n",
    [{ id: "ABCD", branch: "AB", last: "xy" }],
  );
  expect(refusal(() => serialize([{ id: "ABCD", branch: "XX", last: "" }])).code).toBe("OVERLAP_CONFLICT");
});

test("groups nest and repeat, and a count is computed from its repeat", async () => {
  const spec = `
fields:
  n: { type: integer, width: 1 }
  parts: { repeat: { count: n, max: 3 }, fields: { code: { width: 1 }, sizes: { type: integer, width: 2, repeat: 2 } } }
  owner: { optional: true, fields: { name: { width: 2 } } }`;
  const parts = [
    { code: "a", sizes: [1, 2] },
    { code: "b", sizes: [3, 4] },
  ];
  const { parse, serialize } = await expectPair(spec, "2a0102b0304  \n0me\n", [
    { n: 2, parts, owner: null },
    { n: 0, parts: [], owner: { name: "me" } },
  ]);
  expect(textOf(serialize([{ parts }]))).toBe("2a0102b0304  \n");
  expect(refusal(() => serialize([{ n: 1, parts }])).code).toBe("REPEAT_COUNT");
  expect(refusal(() => parse("4a0102\n")).code).toBe("REPEAT_COUNT");
});

test("floating fields end at a mark, a pattern or the record's end", async () => {
  await expectPair(
    "fields: { a: { until: [', ', ';'] }, b: { type: integer, match: '\\d+' }, c: { width: rest } }",
    "x y, 12rest\n",
    [{ a: "x y", b: 12, c: "rest" }],
  );
});

test("tagged fields may be absent, or are mandatory", async () => {
  const spec =
    "fields: { a: { tag: '&03', width: 2 }, b: { tag: '&05', width: 2, optional: true }, c: { tag: '&06', width: 2, optional: true } }";
  const { parse } = await expectPair(spec, "&03aa&06cc\n&03aa&05bb\n", [
    { a: "aa", b: null, c: "cc" },
    { a: "aa", b: "bb", c: null },
  ]);
  expect(refusal(() => parse("&05bb\n"))).toMatchObject({ code: "MISSING_VALUE", field: "a" });
});

test("a conditional field keeps its room, or gives it up", async () => {
  const spec = `
fields:
  kind: { width: 1 }
  kept: { type: integer, width: 2, when: kind == "A" }
  given: { width: 2, when: kind == "A", absent: omit }
  end: { width: 1 }`;
  const { parse, serialize } = await expectPair(spec, "A01xx.\nB  .\n", [
    { kind: "A", kept: 1, given: "xx", end: "." },
    { kind: "B", kept: null, given: null, end: "." },
  ]);
  expect(refusal(() => serialize([{ kind: "B", kept: 1, end: "" }])).code).toBe("RULE_FAILED");
  expect(refusal(() => serialize([{ kind: "A", given: "", end: "" }])).code).toBe("MISSING_VALUE");
  const warnings = [];
  parse("B07.\n", { onWarning: ({ code }) => warnings.push(code) });
  expect(warnings).toEqual(["SKIPPED_TEXT"]);
});

test("a record may span lines, and a fault on any is seen", async () => {
  const spec = "fields: { a: { type: integer, width: 2 }, b: { type: integer, width: 2, line: 3, equals: a * 2 } }";
  const { parse } = await expectPair(spec, "01\n\n02\n02\n\n04\n", [
    { a: 1, b: 2 },
    { a: 2, b: 4 },
  ]);
  expect(refusal(() => parse("01\n\n03\n"))).toMatchObject({ code: "CONTROL_MISMATCH", line: 3, column: 1 });
});

test("continuation lines are joined on reading, and made on writing", async () => {
  const spec =
    "layout: delimited\nquote: false\ncontinuation: { prefix: '88,', terminator: / }\nfields: { code: integer, text: { width: rest } }";
  await expectPair(spec, "16,a, b/\n88,c/\n17,/\n", [
    { code: 16, text: "a, b\nc" },
    { code: 17, text: "" },
  ]);
});

test.each([
  ["delimiter: '||'\nrecordEnd: '~'", "a||1~b c||2~"],
  ["delimiter: tab\nlineEnd: crlf", "a\t1\r\nb c\t2\r\n"],
  ["layout: delimited\nenclose: text", '"a",1\n"b c",2\n'],
  ['layout: delimited\nenclose: all\nquote: "\'"', "'a','1'\n'b c','2'\n"],
  ["header: true", "name,n\na,1\nb c,2\n"],
  ["layout: tagged\nrecordEnd: END", "name: a\nn: 1\nEND\nname: b c\nn: 2\nEND\n"],
])("cells under %j", async (keys, file) => {
  await expectPair(`${keys}\nfields: { name: text, n: integer }`, file, [
    { name: "a", n: 1 },
    { name: "b c", n: 2 },
  ]);
});

test("columns are found by header, letter or number, between skipped lines", async () => {
  await expectPair("layout: delimited\nfields: { x: { column: C }, y: { column: 1 } }", "y,,x\n", [{ x: "x", y: "y" }]);
  const { parse } = await checkedModule(
    "header: true\nskipTop: 1\nskipBottom: 1\nfields: { x: { column: Long name }, y: { column: A } }",
  );
  expect(parse("Report\nWhatever,Long name\n1,2\nTotal: 1\n")).toEqual([{ x: "2", y: "1" }]);
});

test.each([
  ["encoding: cp037\nlineEnd: none", "c1 51 f1 f2"],
  ["encoding: utf-16be\nbom: true", "feff 0041 00e9 0031 0032 000a"],
  ["encoding: cp850", "41 82 31 32 0a"],
  ["encoding: latin1\nframing: rdw", "0008 0000 41 e9 31 32"],
  ["encoding: latin1\nframing: bdw", "000c 0000 0008 0000 41 e9 31 32"],
  ["encoding: latin1\nframing: { type: fixed, skipStart: 1, skipBefore: 1, skipAfter: 2 }", "20 20 41 e9 31 32 20 20"],
])("a file under %j", async (keys, digits) => {
  await expectPair(`${keys}\nfields: { name: { width: 2 }, n: { type: integer, width: 2 } }`, hex(digits), [
    { name: "Aé", n: 12 },
  ]);
});

test("one field may have an encoding of its own", async () => {
  await expectPair("fields: { a: { width: 1 }, b: { width: 2, encoding: cp273 } }", hex("41 4a 40 0a"), [
    { a: "A", b: "Ä" },
  ]);
});

test("a length field frames its record, and is computed", async () => {
  const spec =
    "framing: { type: length-field, field: size, add: 1 }\nfields: { size: { type: integer, width: 1 }, text: { width: rest } }";
  const { serialize } = await expectPair(spec, "3abc01z", [
    { size: 3, text: "abc" },
    { size: 0, text: "" },
    { size: 1, text: "z" },
  ]);
  expect(textOf(serialize([{ text: "ab" }]))).toBe("2ab");
});

test("a selection reads its fields and no others", async () => {
  const spec = "fields: { a: { until: ';' }, b: { type: integer, width: 2 }, c: { type: date, format: YYMMDD } }";
  const module = await checkedModule(spec, { select: ["b"] });
  expect(module.parse("x;12nodate\n")).toEqual([{ b: 12 }]);
  expect(module.serialize).toBeUndefined();
});

test("a file with descriptors is warned of if it is read as fixed", async () => {
  const { parse } = await checkedModule(
    "encoding: cp037\nfields: { name: { width: 7 }, n: { type: integer, storage: binary, width: 1 } }",
  );
  const hints = (digits) => {
    const found = [];
    parse(hex(digits), { onWarning: ({ hint }) => found.push(hint), onError: () => undefined });
    return found.join();
  };
  expect(hints("000c 0000 c1c1c1c1c1c1c1 01")).toContain("rdw");
  expect(hints("0010 0000 000c 0000 c1c1c1c1c1c1c1 01")).toContain("bdw");
  expect(hints("c1c1c1c1c1c1c1 01")).toBe("");
});

test("`zeroFill` chooses the digits of a number by another field", async () => {
  const number = `{ type: integer, width: 4, pad: " ", zeroFill: 'kind == "T" ? 3 : 1' }`;
  const { serialize } = await moduleOf(`fields: { kind: { width: 1 }, n: ${number} }`);
  expect(
    textOf(
      serialize([
        { kind: "T", n: 7 },
        { kind: "X", n: 7 },
      ]),
    ),
  ).toBe("T 007\nX   7\n");
});

test.each([
  ["fixed", ", width: 2"],
  ["delimited", ""],
])("in a %s layout, what follows a tagged field that is left out may not pass for it", async (layout, width) => {
  const next = "&yy";
  const { serialize, parse } = await moduleOf(
    `layout: ${layout}\nfields: { a: { tag: "&", optional: true${width} }, b: { width: 3 } }`,
  );
  expect(refusal(() => serialize([{ a: null, b: next }]))).toMatchObject({ code: "INVALID_TEXT", field: "a" });
  expect(
    parse(
      serialize([
        { a: "xx", b: next },
        { a: null, b: "y&y" },
      ]),
    ),
  ).toEqual([
    { a: "xx", b: next },
    { a: null, b: "y&y" },
  ]);
});
