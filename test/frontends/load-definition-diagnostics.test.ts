import { expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { faultsOf } from "../harness/modules.js";

const specOf = (row: string) => `dialect: load-definition\nfields:\n  _DAY: day (d)\n  ${row}\n`;

test.each([
  ["_A: '\"open'", "4:8 SPEC_SYNTAX the quote is never closed"],
  ["_A: '`1 ? 2`'", '4:11 SPEC_SYNTAX unexpected "?"'],
  ["_A: '`( 1 + 2`'", '4:16 SPEC_SYNTAX expected ")"'],
  ["_A: '`1 +`'", "4:12 SPEC_SYNTAX expected a value"],
  ["_A: '`IF (_DAY) 1`'", "4:20 SPEC_SYNTAX expected ENDIF"],
  ["_A: '\"1\" + 2'", "4:12 SPEC_SYNTAX expected the end; an expression stands in grave accents"],
  ["_A: IF (_DAY) 1 ENDIF", "4:7 SPEC_SYNTAX an expression stands in grave accents"],
  ["_A: 64", "4:7 SPEC_SYNTAX a literal stands in quotes"],
  ["_A: ''", "4:8 SPEC_SYNTAX the token is empty"],
  [`_A: '\`${"(".repeat(50)}\`'`, "4:50 SPEC_LIMIT"],
  ["_A: '@URI'", '4:8 UNKNOWN_NAME no special token @URI; did you mean "@URL"?'],
  ["_A: '@D00'", "4:8 UNKNOWN_NAME no special token @D00"],
  ["_A: '`__DAY << 4`'", '4:9 UNKNOWN_NAME no field "__DAY"; did you mean "_DAY"?'],
  ["_A: '`_A + 1`'", '4:9 CYCLE "_A" depends on itself'],
  ["_A: '\"soon\" (d)'", '4:8 TYPE_MISMATCH "soon" is no date'],
  ["_A: '`1 + \"x\"`'", '4:13 TYPE_MISMATCH "x" is no number'],
  ["_A: '`_DAY + 7`'", "4:14 TYPE_MISMATCH a date moves by a duration"],
  ["_A: '`_DAY * 2`'", "4:9 TYPE_MISMATCH a number is needed here, and this is a date"],
  ["_A: '`_@F(_@G(1), _@G())`'", "4:21 TYPE_MISMATCH _@G takes 1 arguments"],
  ["_A: price (c2)", "4:13 UNSUPPORTED the special processing is (d), (x4) or (y4), not (c2)"],
  ["_A: { token: a, processing: (d), type: integer }", "4:31 CONFLICT (d) does not go with the field's `type`"],
  ["_A: { token: a, value: fileName() }", "4:7 BAD_VALUE a field has a token, or `value`"],
  ["_A: [a]", "4:7 BAD_VALUE a token is text"],
  ["_A: { tokn: a }", '4:9 UNKNOWN_KEY unknown key "tokn"; did you mean "token"?'],
])("%s is refused", (row, fault) => {
  expect(faultsOf(specOf(row)).map((found) => found.slice(0, fault.length))).toEqual([fault]);
});

test("a fault is reported once, where it is", () => {
  expect(faultsOf(specOf("_A: '`_B + 1`'\n  _B: '@XYZ'")).map((fault) => fault.split(" ")[0])).toEqual(["5:8"]);
});

test("there is one type of record", () => {
  expect(faultsOf("dialect: load-definition\nrecords: { a: { fields: { b: { width: 1 } } } }")).toEqual([
    "2:1 UNSUPPORTED a load definition has one type of record; use `fields`",
  ]);
});

test("a word in double quotes, which may be meant as a data token, gets a warning", () => {
  const { warnings } = checkSpec({ path: "sample.yaml", text: specOf('_A: "street"') });
  expect(warnings).toMatchObject([{ line: 4, column: 7, message: expect.stringContaining("this is a literal") }]);
});
