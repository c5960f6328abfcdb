import { expect, test } from "vitest";
import { faultsOf, moduleOf, refusal, textOf } from "../../harness/modules.js";

const format = await moduleOf(`
substitutions: { Æ: "[" }
defaults: { text: { characters: { allowed: "[A-Z[é ]", expected: capitals } } }
fields:
  name: { width: 3 }
  free: { width: 1, characters: false, pattern: "[a-z]", expected: a small letter }
  code: { match: "[A-Z]{2}", expected: two capitals, characters: false }
  amount: { type: decimal, scale: 2, point: ",", otherPoint: ".", width: 4 }`);
const record = { name: "Æé", free: "x", code: "AB", amount: "1.50" };

test("characters are judged as the file has them, and only the first point is written", () => {
  expect(textOf(format.serialize([record]))).toBe("[é xAB1,50\n");
  expect(format.parse("[é xAB1,50\n[é xAB1.50\n")).toEqual([record, record]);
});

test.each([
  [{ name: "Aa" }, "Aa xAB1,50", "RULE_FAILED", "capitals"],
  [{ name: "éè" }, "éè xAB1,50", "RULE_FAILED", "capitals"],
  [{ free: "X" }, "A  XAB1,50", "INVALID_TEXT", "a small letter"],
  [{ code: "A1" }, "A  xA11,50", "INVALID_TEXT", "two capitals"],
])("%j is refused both ways, in words", (change, line, code, expected) => {
  expect(refusal(() => format.serialize([{ ...record, ...change }]))).toMatchObject({ code, expected });
  expect(refusal(() => format.parse(line))).toMatchObject({ code, expected });
});

test.each([
  ["fields: { a: { width: 1, characters: { expected: x } } }", /MISSING_KEY/],
  ["fields: { a: { width: 1, characters: { allowed: '[' } } }", /BAD_VALUE/],
  ["transliterations: latin\nfields: { a: { width: 1 } }", /BAD_VALUE.*basic-latin/],
  ["layout: delimited\nfields: { a: { type: decimal, point: ',', otherPoint: '.' } }", /CONFLICT.*lenient/],
  ["continuation: { prefix: +, gap: ' ' }\nfields: { a: { width: rest } }", /MISSING_KEY.*`start`/],
  ["continuation: { start: A, otherLineEnd: '@@@' }\nfields: { a: { width: rest } }", /one or two characters/],
  ["continuation: { start: A, openText: true }\nfields: { a: { width: rest } }", /CONFLICT.*delimited/],
  ["layout: delimited\ncontinuation: { prefix: +, terminator: /, length: n }\nfields: { a: text }", /UNKNOWN_NAME/],
])("a fault of the spec: %s", (spec, fault) => {
  expect(faultsOf(spec)).toEqual([expect.stringMatching(fault)]);
});
