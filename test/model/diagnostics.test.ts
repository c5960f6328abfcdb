import { expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { faultsOf } from "../harness/modules.js";

test("every fault of a spec is reported in one run, with its line and a caret", () => {
  const text = "fields:\n  id: { type: integer, widht: 8 }\n  n: { type: integer, width: 2, equals: id + nmae }\n";
  expect(() => checkSpec({ path: "a.yaml", text })).toThrow(
    [
      'a.yaml:2:24: error UNKNOWN_KEY: unknown key "widht"; did you mean "width"?',
      "    id: { type: integer, widht: 8 }",
      "                         ^",
      'a.yaml:3:46: error UNKNOWN_NAME: no field, record, variable or parameter "nmae"',
    ].join("\n"),
  );
});

const field = (keys) => `fields: { n: { type: integer, width: 1 }, t: { width: 1, values: [a] }, x: { ${keys} } }`;
const rule = (source, type = "integer") => field(`type: ${type}, value: ${JSON.stringify(source)}`);
const records = (rest) =>
  `records: { a: { fields: { k: { identifies: A } } }, b: { fields: { k: { identifies: B }, n: { width: 1 } } } }\n${rest}`;

// The first fault of each spec lies at the last place where the second text stands.
test.each([
  ["fields: {", "", "SPEC_SYNTAX", ""],
  ["name: ../x\nfields: { a: { width: 1 } }", "../x", "BAD_VALUE", "file name"],
  ["encoding: utf9\nfields: { a: { width: 1 } }", "utf9", "UNKNOWN_NAME", "utf-8"],
  ["layout: fixed\nheader: true\nfields: { a: { width: 1 } }", "true", "CONFLICT", "belongs to the layout delimited"],
  ["delimiter: '\"'\nquote: '\"'\nfields: { a: text }", "'\"'", "CONFLICT", "part of the delimiter"],
  ["layout: xml\nxml: { root: r }\nfields: { a b: text }", "a b", "BAD_VALUE", "XML name"],
  ["framing: fixed\nfields: { a: { width: rest } }", "fixed", "MISSING_KEY", "recordLength"],
  ["extends: nowhere.yaml", "nowhere", "SPEC_UNREADABLE", "no such file"],
  [
    "fieldSets: { s: { again: { use: s } } }\nfields: { b: { width: 1 }, a: { use: t } }",
    "t }",
    "UNKNOWN_NAME",
    "no field set",
  ],
  [field(""), "x:", "MISSING_KEY", "needs a `width`"],
  [field("width: 1, scale: 2"), "scale", "CONFLICT", "does not go with the type text"],
  [field("start: 5, end: 4"), "4", "CONFLICT", "before `start`"],
  [field("type: date, format: YYYYQQ"), "YYYYQQ", "BAD_VALUE", "no part of a date mask"],
  [field("type: date, format: YYYYMMDD, width: 6"), "6", "CONFLICT", "takes 8 columns"],
  [field("type: integer, width: 2, default: abc"), "abc", "BAD_VALUE", "no value of this integer"],
  [field("type: integer, width: 2, align: left, pad: '0'"), "'0'", "CONFLICT", "would change the number"],
  [field("type: decimal, width: 2, point: implied"), "implied", "MISSING_KEY", "needs a `scale`"],
  [field("type: boolean, yes: Y, no: y"), "Y", "CONFLICT", "spelled alike"],
  [field("width: 2, pattern: '('"), "'('", "BAD_VALUE", "regular expression"],
  [field("width: 2, check: lunh"), "lunh", "UNKNOWN_NAME", '"luhn"'],
  [field("width: 2, redefines: m"), "m }", "UNKNOWN_NAME", "no earlier field"],
  [field("width: 2, constant: ab, default: cd"), "cd", "CONFLICT", "cannot go with `constant`"],
  [field("until: ',', encoding: cp037"), "{ until", "CONFLICT", "plain `width`"],
  [rule("n +"), '" }', "SPEC_SYNTAX", "expected a value"],
  [rule("n + t"), "+", "TYPE_MISMATCH", "needs a number"],
  [rule("n / 3"), "/", "TYPE_MISMATCH", "say how to round"],
  [rule("n * 0.5"), "n * 0", "TYPE_MISMATCH", "0 places"],
  [rule("lenght(t)"), "lenght", "UNKNOWN_NAME", '"length"'],
  [rule("left(n, t)", "text"), "left", "TYPE_MISMATCH", "takes (text, count)"],
  [rule("t == 'b'", "boolean"), "==", "TYPE_MISMATCH", 'never "b"'],
  [rule("x + 1"), "x:", "CYCLE", "depends on itself"],
  [records("structure: [a, b, c]"), "c]", "UNKNOWN_NAME", "no record type"],
  [records("structure: [a]"), "b: {", "CONFLICT", "no place"],
  [records("structure: [a, b]\ncontrolList: { N: count(b per batches) }"), "count(", "UNKNOWN_NAME", "no group"],
  [
    "records: { a: { fields: { k: { width: 1 } } }, b: { fields: { k: { width: 1 } } } }",
    "b:",
    "CONFLICT",
    "nothing tells",
  ],
])("%s", (spec, spot, code, words) => {
  const before = spec.slice(0, spec.lastIndexOf(spot)).split("\n");
  const [fault] = faultsOf(spec);
  expect(fault).toContain(`${before.length}:${before.at(-1).length + 1} ${code} `);
  expect(fault).toContain(words);
});

test("fields are shared through sets, and a spec changes the one that it extends", () => {
  const names = (text) =>
    checkSpec({ path: "a.yaml", text }).format.records[0].fields.map(({ name, end }) => `${name} ${end.offset}`);
  expect(
    names("fieldSets: { s: { a: { width: 1 }, b: { width: 1 } } }\nfields: { s: { use: s }, a: { width: 3 } }"),
  ).toEqual(["a 3", "b 4"]);
  expect(names("extends: ghcn-daily\nfields: { station: { width: 5 }, days: null }")).toEqual([
    "station 5",
    "year 9",
    "month 11",
    "element 15",
  ]);
});
