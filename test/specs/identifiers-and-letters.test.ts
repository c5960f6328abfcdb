import fc from "fast-check";
import { expect, test } from "vitest";
import { BASIC_LATIN } from "../../generator/model/types/basic-latin.js";
import { digest } from "../../runtime/rules/digest.js";
import { Seen } from "../../runtime/rules/seen.js";

// The published test vectors of 64-bit FNV-1a.
test.each([
  ["a", 0xaf63dc4c8601ec8cn],
  ["foobar", 0x85944171f73967e8n],
])("the digest of %j is the end of its hash", (text, hash) => {
  expect(digest(text, 12)).toBe(hash.toString(36).toUpperCase().slice(-12));
});

test("values are told apart as a set would, in whatever order they come", () => {
  const values = fc.array(fc.oneof(fc.integer({ min: -3, max: 25 }), fc.constantFrom("1", "a", 2n ** 60n)), {
    size: "medium",
  });
  fc.assert(
    fc.property(values, (all) => {
      const seen = new Seen();
      expect(all.map((value) => seen.add(value))).toEqual(all.map((value, at) => all.indexOf(value) === at));
    }),
    { seed: 1 },
  );
});

test.each([
  ["Łódź, Straße & Søn", "Lodz, Strasse + Son"],
  ["İzmir Țară Ærø", "Izmir Tara AEro"],
  ["Αθήνα, София", "Athina, Sofiya"],
  ["Cafe\u0301 „Nord“ – 5 €", "Cafe 'Nord' - 5 EUR"],
])("%s is %s in basic Latin", (text, latin) => {
  expect([...text].map((each) => BASIC_LATIN[each] ?? each).join("")).toBe(latin);
});

test("the transliteration gives only basic Latin, and changes none of it", () => {
  const basic = /^[A-Za-z0-9/?:().,'+ -]*$/;
  expect(Object.entries(BASIC_LATIN).filter(([from, to]) => basic.test(from) || !basic.test(to))).toEqual([]);
});
