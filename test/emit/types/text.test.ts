import { expect, test } from "vitest";
import { fieldOf } from "../../harness/fields.js";
import { moduleOf, textOf } from "../../harness/modules.js";

test.each([
  ["width: 4", " AB ", " AB"],
  ["width: 4, align: right", " AB ", "AB "],
  ["width: 4, align: right, pad: '0'", "00AB", "AB"],
  ["width: 4, pad: _", "AB__", "AB"],
  ["width: 4, optional: true", "    ", null],
  ["width: 4, nullIf: N/A", "N/A ", null],
  ["width: 2, values: [A, BB]", "A ", "A"],
  ["values: { C: credit, D: debit }", "D", "debit"],
  ["constant: HDR", "HDR", "HDR"],
  ["width: 8, separator: ';'", "a;bc;;d ", ["a", "bc", "", "d"]],
  ["width: 3, repeat: { max: 3 }", "a     b  ", ["a", "", "b"]],
  ["width: 6, repeat: 3, wrap: true", "pay tothe   order ", "pay to the order"],
  ["type: boolean, yes: J, no: N", "J", true],
  ["type: boolean, yes: X", " ", false],
])("{ %s }: %j is %j", async (keys, text, value) => {
  (await fieldOf(keys)).pairs(text, value);
});

test("a default stands for a blank, and for a value that is left out", async () => {
  const field = await fieldOf("width: 3, default: EUR");
  expect([field.read("   "), field.write(undefined), field.write("DKK")]).toEqual(["EUR", "EUR", "DKK"]);
});

test("lengths, patterns, constants and listed values hold both ways", async () => {
  const field = await fieldOf("width: 5, minLength: 2, maxLength: 4, pattern: '[a-z]+'");
  const codes = ["INVALID_LENGTH", "INVALID_LENGTH", "INVALID_TEXT"];
  expect(["a    ", "abcde", "a1   "].map(field.unreadable)).toEqual(codes);
  expect(["a", "abcde", "a1"].map(field.unwritable)).toEqual(codes);
  expect((await fieldOf("constant: HDR")).unreadable("HDX")).toBe("INVALID_VALUE");
  const listed = await fieldOf("values: { C: credit }");
  expect([listed.unreadable("X"), listed.unwritable("C")]).toEqual(["INVALID_VALUE", "INVALID_VALUE"]);
});

test("text is tidied and cut as the spec says", async () => {
  expect((await fieldOf("width: 4, truncate: true, case: upper, removeBlanks: true")).write("a b c d e")).toBe("ABCD");
  expect((await fieldOf("width: 10, removeLeadingZeros: true, minLength: 7")).read("0000123456")).toBe("0123456");
  expect((await fieldOf("width: 10, case: capitalize, trim: collapse")).read(" aB   cD  ")).toBe("Ab Cd");
});

test("substitutions go both ways, and transliterations one", async () => {
  (await fieldOf("width: 5", "substitutions: { Æ: '[', Ø: '\\\\' }")).pairs("[BLE ", "ÆBLE");
  const field = await fieldOf("width: 6, maxLength: 6", "transliterations: { ß: ss }");
  expect([field.write("Größ"), field.read("Gröss "), field.unwritable("Straßen")]).toEqual([
    "Gröss ",
    "Gröss",
    "INVALID_LENGTH",
  ]);
});

test("check digits are verified on reading, and added on writing", async () => {
  const field = await fieldOf("width: 11, check: luhn");
  expect([field.write("7992739871"), field.write("79927398713"), field.read("79927398713")]).toEqual(
    Array(3).fill("79927398713"),
  );
  expect([field.unreadable("79927398714"), field.unwritable("79927398714")]).toEqual(["CHECK_DIGIT", "CHECK_DIGIT"]);
  // 0·10 + 8·9 + 0·8 + 4·7 + 4·6 + 2·5 + 9·4 + 5·3 + 7·2 = 199, which lacks 10 of a multiple of 11.
  const isbn = await fieldOf(
    "width: 10, check: { modulus: 11, weights: [2, 3, 4, 5, 6, 7, 8, 9, 10], map: { 10: X } }",
  );
  expect(isbn.write("080442957")).toBe("080442957X");
});

test("capitals leave ß to its substitution", async () => {
  const module = await moduleOf('substitutions: { ß: "~", Ü: "]" }\nfields: { name: { width: 5, case: upper } }');
  expect(textOf(module.serialize([{ name: "Grüße" }]))).toBe("GR]~E\n");
  expect(module.parse("GR]~E")).toEqual([{ name: "GRÜßE" }]);
});
