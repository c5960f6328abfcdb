import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compileScan } from "../../generator/expression/scanf.js";
import { extractText } from "../../runtime/index.js";
import { faultsOf, moduleOf } from "../harness/modules.js";

function scanner(pattern) {
  const scan = compileScan(pattern);
  if (typeof scan === "string") throw new Error(scan);
  const steps = scan.steps.map((step) => new RegExp(step, "u"));
  return (text) => steps.reduce((rest, step) => (rest === null ? null : extractText(rest, step)), text);
}

describe("a scanf pattern takes the text that C would convert", () => {
  test.each([
    ["%s", "  Alder Row 12", "Alder"],
    ["%*s %s", "Alder Row 12", "Row"],
    ["%*s%s", "Alder", null],
    ["%3s", "Alder", "Ald"],
    ["%*3s%s", "Alder", "er"],
    ["%c", " x", " "],
    ["%*2c%3c", "ab cdef", " cd"],
    ["%*2c%3c", "a", null],
    ["%d", " -042kg", "-042"],
    ["%3d", "  -12345", "-12"],
    ["%*3d%d", "-12345", "345"],
    ["%*d%d", "12345", null],
    ["%ld", "77", "77"],
    ["%d", "kg", null],
    ["%o", "1789", "17"],
    ["%x", "0x1Fg", "0x1F"],
    ["%i", "0189", "01"],
    ["%i", "189", "189"],
    ["%f", "12.50e2 EUR", "12.50e2"],
    ["%4lf", "12.567", "12.5"],
    ["%*4f%s", "12.567", "67"],
    ["%[^,]", "Harbour Lane, 4", "Harbour Lane"],
    ["%*[^,], %[^,]", "Harbour Lane,   North Quay, 4", "North Quay"],
    ["%*[a-z]%[a-z0-9]", "abc", null],
    ["%2[0-9]", "1234", "12"],
    ["%[]x]", "]x]y", "]x]"],
    ["%[^]]", "ab]c", "ab"],
    ["%[a-]", "a-b", "a-"],
    ["%[z-a]", "z-ab", "z-a"],
    ["%[\\^]", "\\^a", "\\^"],
    ["%[ a]", " a b", " a "],
    [" %[ ]", "   ", null],
    ["No. %s", "No.7", "7"],
    ["No. %s", "Nox 7", null],
    ["(%[^)])", "(a+b", "a+b"],
    ["%*d%%%s", "15 %off", "off"],
    ["%2s", "😀é!", "😀é"],
  ])("%j in %j", (pattern, text, result) => expect(scanner(pattern)(text)).toBe(result));
});

test("a pattern that would make a backtracking matcher try every split comes to an end", () => {
  expect(scanner("%*[a ] %*[a ] %*s %*[a ] %*[a ] %*[a ]b%s")("a ".repeat(200_000))).toBeNull();
  expect(scanner("%*s ".repeat(29) + "b%9f")("a ".repeat(29) + " ".repeat(400_000))).toBeNull();
});

test("any pattern gives a message or regular expressions that compile", () => {
  const pattern = fc.string({ unit: fc.constantFrom(..."%%%[]^-\\*2sdcf (){}|/.$é😀"), maxLength: 10 });
  fc.assert(
    fc.property(pattern, (given) => {
      const scan = compileScan(given);
      return typeof scan === "string" || scan.steps.every((step) => new RegExp(step, "u"));
    }),
    { numRuns: 3000 },
  );
});

test.each([
  ["%s %d", 'gives one result, and "%d" is a second'],
  ["%*s", "needs one conversion"],
  ["%[a-z", "never closed"],
  ["%[]", "never closed"],
  ["%0s", "must be from 1"],
  ["%n", "no scanf conversion"],
  ["50%", "no scanf conversion"],
  ["%*c".repeat(31), "30 conversions"],
])("%j is refused", (pattern, message) => expect(compileScan(pattern)).toContain(message));

test("scanf is a function of expressions, and its pattern is checked with the spec", async () => {
  const spec = (call) => `fields:\n  city: { width: 20, read: '${call}' }`;
  const { parse } = await moduleOf(spec('scanf(value, "%*d %[^,]")'));
  expect(parse("4100 North Quay, DK \nnone\n")).toEqual([{ city: "North Quay" }, { city: "" }]);
  expect(faultsOf(spec('scanf(value, "%s%s")'))).toEqual([expect.stringMatching(/^2:42 .*one result/)]);
  expect(faultsOf(spec("scanf(value, value)"))).toEqual([expect.stringMatching(/pattern in quotes/)]);
});
