import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { moduleOf, refusal, textOf } from "../harness/modules.js";
import { reading } from "../harness/ready-formats.js";
import { typeErrors } from "../harness/type-check.js";
import { bytesOf, outcomeOf, utf16 } from "../inputs/outcomes.js";

const SPEC = `
layout: xml
xml: { root: Doc/List, attributes: { xmlns: "urn:x" } }
records:
  day:
    fields:
      total: { type: decimal, scale: 2, element: Sum, optional: true, equals: sum(item.amount) }
      date: { type: date, element: Dt }
  item:
    element: Tx
    fields:
      id: { element: "@id", optional: true }
      amount: { type: decimal, scale: 2, element: [Amt, Old/Amt] }
      name: { element: Nm, optional: true }
      at: { type: datetime, element: At, optional: true }
      hour: { type: integer, optional: true, value: hour(at) }
      lines: { element: Txt/Ln, repeat: { max: 2 } }
      fees: { element: Fee, repeat: rest, fields: { sum: { type: integer, element: "" }, kind: { element: "@kind" } } }
structure: [{ days+: { element: Day, records: [day, item*] } }]
`;
const list = await moduleOf(SPEC);

const fileOf = (items: string) => `<Doc xmlns="urn:x"><List><Day><Dt>2026-03-01</Dt>${items}</Day></List></Doc>`;
const itemOf = (inner: string) => fileOf(`<Tx><Amt>1</Amt>${inner}</Tx>`);

/** All that reading reports, which must be the same when the file comes byte by byte. */
function read(file: string | Uint8Array, options = {}) {
  const bytes = typeof file === "string" ? new TextEncoder().encode(file) : file;
  const whole = outcomeOf(list, bytes, options);
  expect(outcomeOf(list, bytes, options, [...bytes.keys()])).toEqual(whole);
  return { ...whole, fault: whole.fatal ?? whole.errors[0] };
}

function item(file: string | Uint8Array) {
  const { records, fault, warnings } = read(file);
  expect([fault, warnings]).toEqual([undefined, []]);
  return records[1];
}

test("what was written reads back, strictly too", () => {
  const records = [
    { $type: "day", total: "0.86", date: "2026-03-01" },
    {
      ...{ $type: "item", id: 'a"\n<', amount: "0.29", name: " é😀 & \r\n", at: "2026-03-01T23:30:00.250-05:00" },
      ...{ hour: 23, lines: ["a", "b"], fees: [1, 2].map((sum) => ({ sum, kind: `k${sum}` })) },
    },
    { $type: "item", id: null, amount: "0.57", name: null, at: null, hour: null, lines: [], fees: [] },
  ];
  const { records: back, fault } = read(list.serialize(records), { strict: true });
  expect([back, fault]).toEqual([records, undefined]);
  expect(list.parseDocument(list.serialize(records))).toEqual({ days: [{ day: records[0], item: records.slice(1) }] });
});

test.each([
  ["<Nm>00123</Nm>", { name: "00123" }],
  ["<Nm>a<![CDATA[<&amp;]]]]><!-- c --> <?p i?>&#x20AC;&#65;&lt;&apos;</Nm>", { name: "a<&amp;]] €A<'" }],
  ["<Nm>a\r\nb\rc</Nm >", { name: "a\nb\nc" }],
  ["<Nm/><Other><Nm>x</Nm></Other>", { name: null }],
  ["<Old><Amt>1.0</Amt></Old>", { amount: "1.00" }],
  ["<At>\n 2026-03-01T09:00:00.000Z </At>", { at: "2026-03-01T09:00:00.000Z", hour: 9 }],
  ["<At>2026-03-01T24:00:00+14:00</At>", { at: "2026-03-01T24:00:00+14:00", hour: 0 }],
  ["<Txt><Ln>a</Ln></Txt><Nm>n</Nm><Txt><Ln/><Ln>b</Ln></Txt>", { lines: ["a", "b"] }],
  ["<Fee kind = 'a\tb'>&#49;2</Fee>", { fees: [{ sum: 12, kind: "a b" }] }],
])("%j is read", (inner, values) => {
  expect(item(itemOf(inner))).toMatchObject(values);
});

test("a further path serves where the first has no value", () => {
  expect(item(fileOf("<Tx><Old><Amt> +2.500 </Amt></Old></Tx>")).amount).toBe("2.50");
});

describe("namespaces", () => {
  const plain = itemOf("<Nm>n</Nm>");
  test.each([
    ["a prefix", plain.replace(/<(\/?)/g, "<$1p:").replace("xmlns", "xmlns:p")],
    ["none", plain.replace(' xmlns="urn:x"', "")],
    ["another version's", plain.replace("urn:x", "urn:y")],
    ["a wrapper", `<w:Doc xmlns:w="urn:w"><Head><Tx>9</Tx></Head><Body>${plain}</Body></w:Doc>`],
  ])("%s makes no difference", (_, file) => {
    expect(item(file)).toEqual(item(plain));
  });

  test("an element of another one is not taken for ours", () => {
    const { records, warnings } = read(itemOf('<e:Nm xmlns:e="urn:e">x</e:Nm>'));
    expect([records[1].name, warnings.map(({ code }) => code)]).toEqual([null, ["SKIPPED_TEXT"]]);
  });
});

describe("encodings", () => {
  const declared = (name: string, text: string) =>
    `<?xml version="1.0" encoding="${name}"?>\n${itemOf(`<Nm>${text}</Nm>`)}`;
  test.each([
    ["ISO-8859-1", "Größe"],
    ["windows-1252", "5 €"],
    ["ISO-8859-15", "5 €"],
    ["windows-1250", "Łódź"],
    ["Shift_JIS", "表示"],
  ])("%s is taken from the declaration, but not for a string", (name, text) => {
    expect(item(iconv.encode(declared(name, text), name)).name).toBe(text);
    expect(list.parse(declared(name, text))[1].name).toBe(text);
  });

  test("a byte-order mark or UTF-16 counts before the declaration", () => {
    const text = declared("ISO-8859-1", "é😀");
    for (const file of [`\ufeff${text}`, utf16(`\ufeff${text}`, "be"), utf16(text, "le"), declared("UTF-16", "é😀")])
      expect(item(file).name).toBe("é😀");
  });

  test("bytes that the declared one lacks are refused", () => {
    expect(read(bytesOf(declared("UTF-8", "Größe"))).fault).toMatchObject({ code: "ENCODING", line: 2 });
    expect(read(declared("X-NONE", "a")).fatal).toMatchObject({ code: "ENCODING", found: "X-NONE" });
  });

  test("without a declaration, what is not UTF-8 is read with a warning", () => {
    const { records, warnings } = read(bytesOf(itemOf("<Nm>Größe</Nm>")));
    expect([records[1].name, warnings.map(({ code }) => code)]).toEqual(["Größe", ["ENCODING"]]);
  });
});

test.each([
  ["<Nm>a</Nm><Nm>b</Nm>", "REPEAT_COUNT"],
  ["<Txt><Ln>a</Ln><Ln>b</Ln><Ln>c</Ln></Txt>", "REPEAT_COUNT"],
  ["<Fee>1<b/>2</Fee>", "INVALID_TEXT"],
  ["<Fee>1,000</Fee>", "INVALID_NUMBER"],
  ["<At>2026-02-30T09:00:00Z</At>", "INVALID_DATE"],
  ["<At>2026-02-03T09:00:00+15:00</At>", "INVALID_DATE"],
  ["<Nm>a & b</Nm>", "INVALID_XML"],
  ["<Other>&nbsp;</Other>", "INVALID_XML"],
  ["<Nm>&#0;</Nm>", "INVALID_XML"],
  ["<Nm>&#xD800;</Nm>", "INVALID_XML"],
  ["<Nm>\x07</Nm>", "INVALID_XML"],
  ["<Nm>]]></Nm>", "INVALID_XML"],
  ['<Nm a="<"/>', "INVALID_XML"],
])("%j rejects its record with %s, and reading goes on", (inner, code) => {
  const bad = `<Tx><Amt>1</Amt>${inner}</Tx>`;
  const { records, errors, fatal, accounted } = read(fileOf(`${bad} <Tx><Amt>2</Amt></Tx>`));
  expect([errors.map((error) => error.code), fatal]).toEqual([[code], undefined]);
  expect([textOf(accounted[1]), records.at(-1).amount]).toEqual([bad, "2.00"]);
});

test.each([
  ['<!DOCTYPE d [<!ENTITY e "x">]>' + itemOf("<Nm>&e;</Nm>"), "INVALID_XML", "DOCTYPE"],
  [itemOf("<Nm>a</nm>"), "INVALID_XML", "</Nm>"],
  [itemOf("<Nm a=1/>"), "INVALID_XML", "quotes"],
  [itemOf('<Nm a="1" a="2"/>'), "INVALID_XML", "once"],
  [itemOf('<Nm a="1"b="2"/>'), "INVALID_XML", "blank"],
  [itemOf("<1a/>"), "INVALID_XML", "a name"],
  [itemOf("<p:Nm/>"), "INVALID_XML", "prefix p"],
  [itemOf("<!-- a -- b -->"), "INVALID_XML", "comment"],
  [itemOf("") + itemOf(""), "INVALID_XML", "the end of the file"],
  [`${itemOf("")}x`, "INVALID_XML", "the end of the file"],
  [itemOf("").slice(0, -6), "INVALID_XML", "</Doc>"],
  [itemOf("").slice(0, -2), "INVALID_XML", "</Doc>"],
  [itemOf("<a>".repeat(300)), "LIMIT_EXCEEDED", "256 deep"],
  ["<Doc><Other/></Doc>", "WRONG_FILE_TYPE", "Doc/List"],
  ["a,b\n1,2\n", "WRONG_FILE_TYPE", "XML"],
  ["", "WRONG_FILE_TYPE", "Doc/List"],
])("file %# is refused as a whole", (file, code, expected) => {
  expect(read(file).fatal).toMatchObject({ code, expected: expect.stringContaining(expected) });
});

test("a text has a limit, in a record or outside", () => {
  const long = `<Other>${"x".repeat(300)}</Other>`;
  for (const file of [itemOf(long), fileOf(`<Tx><Amt>1</Amt></Tx>${long}`)])
    expect(refusal(() => list.parse(file, { limits: { recordBytes: 200 } })).code).toBe("LIMIT_EXCEEDED");
});

test("strict reading refuses what the spec lacks", () => {
  for (const file of [itemOf("<Other/>"), itemOf('<Nm lang="de">a</Nm>'), `<Wrap>${itemOf("")}</Wrap>`])
    expect([read(file).fault, read(file, { strict: true }).fault.code]).toEqual([undefined, "UNKNOWN_FIELD"]);
});

test("a fault has its line, its column in characters and its offset in bytes", () => {
  const file = fileOf("\r\n<Tx><Nm>é</Nm><Amt>1</Amt></Tx><Tx><Nm>€</Nm><Amt>1x</Amt></Tx>\n");
  const column = file.split("\n")[1].indexOf("1x") + 1;
  const { fault } = read(file);
  expect(fault).toMatchObject({ line: 2, column, offset: Buffer.from(file).indexOf("1x"), field: "amount" });
  expect(fault.lineText.slice(column - 1)).toBe("1x</Amt></Tx>");
});

test("a wrong total is refused where it is stated, or tolerated", () => {
  const file = fileOf("\n<Sum>1.01</Sum>\n<Tx><Amt>1</Amt></Tx>");
  const mismatch = { code: "CONTROL_MISMATCH", line: 2, column: 6, found: "1.01", computed: "1.00" };
  expect(read(file).errors).toMatchObject([mismatch]);
  expect(read(file, { tolerate: ["CONTROL_MISMATCH"] })).toMatchObject({ errors: [], warnings: [mismatch] });
});

test("records never pass for those of the group before", () => {
  const codeOf = (more: string) => read(fileOf(`<Tx><Amt>1</Amt></Tx>${more}`)).fault.code;
  expect(codeOf("</Day><Day><Tx><Amt>2</Amt></Tx>")).toBe("RECORD_ORDER");
  expect(codeOf("<Dt>2026-03-02</Dt>")).toBe("RECORD_ORDER");
  expect(codeOf("</Day><Day>")).toBe("MISSING_RECORD");
});

test("a record that waits for a promise is read once", async () => {
  const { parseStream } = await moduleOf(`
layout: xml
xml: { root: R }
functions: { twice: { parameters: { n: integer }, returns: integer } }
fields: { n: integer, m: { type: integer, value: twice(n) } }`);
  const read = [];
  for await (const { m } of parseStream([..."<R><n>1</n><n>2</n></R>"], { functions: { twice: async (n) => 2 * n } }))
    read.push(m);
  expect(read).toEqual([2, 4]);
});

test("groups without a header are told apart by their elements, and every module compiles strictly", async () => {
  const module = await moduleOf(`
layout: xml
xml: { root: R }
records:
  item:
    fields:
      n: integer
      line1: { element: Ln, required: true }
      line2: { element: Ln, optional: true }
structure:
  - credits*: { element: Cr, records: [item+] }
  - debits?: { element: Db, records: [item+] }`);
  const linesOf = (file) => {
    const { credits, debits } = module.parseDocument(`<R>${file}</R>`);
    return [...credits, debits].map((group) => group?.item.map(({ line1, line2 }) => line1 + (line2 ?? "")).join());
  };
  const [first, second] = ["<n>1</n><Ln>a</Ln><Ln>b</Ln>", "<n>2</n><Ln>c</Ln>"];
  expect(linesOf(`<Cr>${first}${second}</Cr><Cr>${first}</Cr>`)).toEqual(["ab,c", "ab", undefined]);
  expect(linesOf(`<Db>${first}</Db>`)).toEqual(["ab"]);
  expect(reading(module, `<R><Db>${first}</Db><Cr>${first}</Cr></R>`).errors[0].code).toBe("RECORD_ORDER");
  expect(typeErrors({ "groups.ts": module.source, "list.ts": list.source })).toEqual([]);
});
