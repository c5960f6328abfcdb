import { describe, expect, test } from "vitest";
import { moduleOf, refusal, textOf } from "../harness/modules.js";

/** Writes the one field of a spec. */
async function writer(field: string, format = "") {
  const module = await moduleOf(`${format}\nfields: { x: { ${field} } }`);
  const bytes = (x) => module.serialize([{ x }]);
  return { text: (x) => textOf(bytes(x)), code: (x) => refusal(() => bytes(x)).code };
}

const XML = "layout: xml\nxml: { root: R, declaration: false, indent: 0 }";

describe.each([
  ["fixed", "", (text) => `${text}\n`],
  ["delimited", "layout: delimited", (text) => `${text}\n`],
  ["xml", XML, (text) => `<R>\n<x>${text}</x>\n</R>\n`],
])("%s", (_, format, file) => {
  test("text is cut only where the spec says so", async () => {
    expect((await writer("width: 4", format)).code("ABCDE")).toMatch(/OVERFLOW|INVALID_LENGTH/);
    expect((await writer("width: 4, truncate: true", format)).text("ABC😀E")).toBe(file("ABC😀"));
  });

  test("a number must fit, with its sign", async () => {
    const { text, code } = await writer("type: integer, width: 4", format);
    expect(text(-5)).toBe(file("-005"));
    expect([12345, -1000, 1.5, NaN, "1e3", null, Object.create(null)].map(code)).toEqual([
      "OVERFLOW",
      "OVERFLOW",
      "PRECISION_LOSS",
      "INVALID_NUMBER",
      "INVALID_NUMBER",
      "MISSING_VALUE",
      "INVALID_NUMBER",
    ]);
    expect((await writer("type: integer, width: 4, sign: none", format)).code(-1)).toBe("OVERFLOW");
  });

  test("numbers are rounded only where the spec says so", async () => {
    const field = 'type: decimal, scale: 2, width: 4, point: "."';
    expect(["1.005", 0.1 + 0.2].map((await writer(field, format)).code)).toEqual(["PRECISION_LOSS", "PRECISION_LOSS"]);
    expect((await writer(`${field}, round: half-up`, format)).text("1.005")).toBe(file("1.01"));
  });
});

test("totals are exact, a hash keeps its low digits, and the last block is filled", async () => {
  const module = await moduleOf(`
recordLength: 15
blocking: { records: 10, filler: "9" }
records:
  item: { fields: { code: { identifies: I }, amount: { type: decimal, scale: 2, width: 3 }, key: { type: integer, width: 11 } } }
  end:
    fields:
      code: { identifies: E }
      total: { type: decimal, scale: 2, point: ".", width: 4, equals: sum(item.amount) }
      hash: { type: integer, width: 10, overflow: low-digits, equals: sum(item.key) }
structure: [item*, end]`);
  const items = [["0.29", 12345678900], ["0.57", 1], ...Array(10).fill(["0.00", 0])];
  const file = textOf(module.serialize(items.map(([amount, key]) => ({ $type: "item", amount, key }))));
  expect(file.split("\n").slice(12)).toEqual(["E0.862345678901", ...Array(7).fill("9".repeat(15)), ""]);
  expect(module.parse(file)).toHaveLength(13);
});

describe("text never starts a record or a field", () => {
  test("it is quoted where the format quotes", async () => {
    const { text } = await writer("", "layout: delimited");
    expect(["a,b", "a\nb", 'a"b', ""].map(text)).toEqual(['"a,b"\n', '"a\nb"\n', '"a""b"\n', '""\n']);
  });

  test.each([
    ["width: 4", "", ["a\nb", "a\rb", "a\x1a"]],
    ["width: 4", "encoding: cp037", ["a\x85b"]],
    ["width: 4", 'recordEnd: "~"', ["a~b"]],
    ["width: 4", 'comment: "#"', ["#a"]],
    ['until: ";"', "", ["a;b", "a\nb"]],
    ["width: rest", "", ["", "  "]],
    ["", "layout: delimited\nquote: false", ["a,b", "a\nb", ""]],
    ["", 'layout: delimited\nquote: false\ncomment: "#"', ["#a"]],
    ["", "layout: tagged", ["a\nx: b"]],
  ])("else it is refused: { %s } %j", async (field, format, values) => {
    const { code } = await writer(field, format);
    for (const value of values) expect(code(value)).toBe("INVALID_TEXT");
  });
});

test.each([
  ["width: 2", ""],
  ["", "layout: delimited"],
])("a character that the encoding lacks is substituted or refused: { %s } %j", async (field, format) => {
  for (const encoding of ["ascii", "koi8-r", "shift_jis"]) {
    const { text, code } = await writer(field, `${format}\nencoding: ${encoding}\nsubstitutions: { ø: oe }`);
    expect(text("ø")).toBe("oe\n");
    expect(["é", "😀", "\ud800"].map(code)).toEqual(["ENCODING", "ENCODING", "ENCODING"]);
  }
});

test("XML escapes markup and refuses control characters", async () => {
  const { text, code } = await writer("", XML);
  expect(text("<&")).toContain("<x>&lt;&amp;</x>");
  expect(code("\x01")).toBe("INVALID_TEXT");
});

test("formulas are defused only where the spec asks", async () => {
  const formulas = ["=1", "+1", "-1", "@a"];
  expect(formulas.map((await writer("", "layout: delimited")).text).join("")).toBe("=1\n+1\n-1\n@a\n");
  const { text } = await writer("", "layout: delimited\nescapeFormulas: true");
  expect(formulas.map(text).join("")).toBe("'=1\n'+1\n'-1\n'@a\n");
});
