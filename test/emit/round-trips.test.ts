import { describe, expect, test } from "vitest";
import { moduleOf, refusal, textOf } from "../harness/modules.js";
import { specWarningsOf, warningsOf } from "../harness/warnings.js";

const codesOf = (call, input) => warningsOf((options) => call(input, options)).map(({ code }) => code);
const quiet = { onWarning: () => {} };

describe("reading", () => {
  test.each([
    ["{ type: integer, width: 4, sign: trailing, minus: CR, pad: ' ' }", "", "260 ", "26  "],
    ["{ type: decimal, optional: true, nullIf: '0' }", "delimiter: ','", "0000", "10"],
    ["{ type: decimal, scale: 2, width: 6, point: ',', overflow: low-digits, nullFill: '*' }", "", "-12950", "-12,95"],
    ["{ until: ';', padTo: 3 }", "", "abcd;", "abc;"],
  ])("warns of a value that would not come back: %s", async (field, top, doubtful, sound) => {
    const { parse } = await moduleOf(`${top}\nfields: { a: ${field} }`);
    expect(codesOf(parse, doubtful)).toContain("IRREGULAR");
    expect(codesOf(parse, sound)).toEqual([]);
  });

  test("warns of text in the cells of a repeat or a group whose condition is false", async () => {
    for (const shape of ["type: integer, repeat: 2", "fields: { m: integer, n: integer }"]) {
      const { parse } = await moduleOf(
        `{ delimiter: ",", fields: { k: text, g: { when: k == "A", ${shape} }, z: text } }`,
      );
      expect(codesOf(parse, "B,,12,end")).toEqual(["SKIPPED_TEXT"]);
      expect(codesOf(parse, "B,,,end")).toEqual([]);
    }
  });

  test("holds a field with an encoding of its own to its characters", async () => {
    const { parse } = await moduleOf(`fields: { a: { width: 2, encoding: latin1, characters: { allowed: "[A-Z]" } } }`);
    expect(refusal(() => parse("a1")).code).toBe("RULE_FAILED");
  });

  test("gives null for a packed date or a recoded number that is invalid, on request", async () => {
    const { parse } = await moduleOf(`fields:
      day: { type: date, format: YYMMDD, storage: packed, width: 4, invalid: null }
      n: { type: integer, width: 1, encoding: cp037, invalid: null }`);
    expect(parse(Uint8Array.of(0x02, 0x61, 0x33, 0x1c, 0xc1))).toEqual([{ day: null, n: null }]);
  });

  test("takes times for equal whose fractions differ only in zeros", async () => {
    const { parse } = await moduleOf(`fields:
      a: { type: time, format: HHmmss }
      b: { type: time, format: HHmmssSSS }
      c: { type: time, format: HHmmssS, equals: b }
      same: { type: boolean, value: a == b and not a < b }`);
    expect(parse("1000001000000001000000")[0].same).toBe(true);
  });

  test("warns of a sign in an ignored tail", async () => {
    const { parse } = await moduleOf("{ tail: ignore, fields: { a: { type: integer, width: 2 } } }");
    const codes = ["12-", "12CR ", "12-B", "12CRA"].map((line) => codesOf(parse, `${line}\n`));
    expect(codes).toEqual([["SKIPPED_TEXT"], ["SKIPPED_TEXT"], [], []]);
  });

  test("warns of a lone zero before the thousands", async () => {
    const { parse } = await moduleOf(`{ delimiter: ";", fields: { a: { type: decimal, scale: 3, thousands: "," } } }`);
    expect(["0,125", "1,125"].map((line) => codesOf(parse, line))).toEqual([["AMBIGUOUS_NUMBER"], []]);
  });

  test("keeps the order of day and month before a time of midnight", async () => {
    const { parse } = await moduleOf(`{ delimiter: ";", fields: { a: { type: date, format: YYYY-DD-MM } } }`);
    expect(parse("2026-03-04 00:00:00")).toEqual([{ a: "2026-04-03" }]);
  });

  test("strips what padTo adds", async () => {
    const { parse, serialize } = await moduleOf(`fields: { a: { until: ";", padTo: 4 } }`);
    expect(textOf(serialize([{ a: "ab" }]))).toBe("ab  ;\n");
    expect(parse("ab  ;\n")).toEqual([{ a: "ab" }]);
  });

  test("takes the empty elements that writing leaves at the end of a record, even if it is strict", async () => {
    const { parse } = await moduleOf(`{ delimiter: ";", fields: { k: text, a: { repeat: rest } } }`);
    expect(parse("k;x;\n", { strict: true })).toEqual([{ k: "k", a: ["x"] }]);
  });
});

describe("writing", () => {
  test("holds text to its rules as it will be read, without its last blanks", async () => {
    const { serialize } = await moduleOf("fields: { a: { width: 4, minLength: 2 } }");
    expect(refusal(() => serialize([{ a: "A " }])).code).toBe("INVALID_LENGTH");
  });

  test("takes no text for a field with a least length and an empty default", async () => {
    const { serialize } = await moduleOf(`fields: { a: { width: 3, minLength: 2, default: "" }, z: { width: 1 } }`);
    expect(textOf(serialize([{ z: "z" }]))).toBe("   z\n");
    expect(refusal(() => serialize([{ a: "A", z: "z" }])).code).toBe("INVALID_LENGTH");
  });

  test("puts the blanks before a right-aligned list where reading takes them for no items", async () => {
    const { parse, serialize } = await moduleOf(`fields: { a: { width: 6, align: right, separator: " " } }`);
    expect(parse(serialize([{ a: ["x", "y"] }]))).toEqual([{ a: ["x", "y"] }]);
  });

  test("keeps the places of a number without a scale, where it drops zeros", async () => {
    const { serialize } = await moduleOf(
      `{ delimiter: ";", fields: { a: { type: decimal, as: number, minScale: 1 } } }`,
    );
    expect(textOf(serialize([{ a: 0.01 }, { a: -12.125 }]))).toBe("0.01\n-12.125\n");
  });

  test("verifies the check of each number in a list", async () => {
    const { serialize } = await moduleOf(
      `{ delimiter: ";", fields: { a: { type: integer, separator: /, check: luhn } } }`,
    );
    expect(textOf(serialize([{ a: [18, 26] }]))).toBe("18/26\n");
    expect(refusal(() => serialize([{ a: [18, 27] }])).code).toBe("CHECK_DIGIT");
  });

  test("refuses a number that its cell's zeros would make null", async () => {
    const { serialize } = await moduleOf(
      `{ delimiter: ";", fields: { a: { type: integer, width: 3, nullFill: "0" } } }`,
    );
    expect(refusal(() => serialize([{ a: 0 }])).code).toBe("INVALID_VALUE");
  });

  test.each([
    ["fields: { a: { constant: EUR } }", "USD", "EUR", "INVALID_VALUE"],
    ["fields: { a: { type: date, invalid: warn } }", null, "2026-03-04", "MISSING_VALUE"],
    ["fields: { a: { width: 3, trim: none, pattern: '\\d+' } }", "1", "123", "INVALID_LENGTH"],
    ["{ writeEncoding: latin1, fields: { a: { width: 2 } } }", "Ã©", "é£", "ENCODING"],
    [
      "fields: { a: { fields: { m: { type: integer, width: 1 }, n: { type: integer, width: 1, equals: m + 1, severity: warning } } } }",
      { m: 1, n: 9 },
      { m: 1, n: 2 },
      "CONTROL_MISMATCH",
    ],
  ])("warns of a value that will not be read as it was given: %s", async (spec, doubtful, sound, code) => {
    const { serialize } = await moduleOf(spec);
    expect(codesOf(serialize, [{ a: doubtful }])).toEqual([code]);
    expect(codesOf(serialize, [{ a: sound }])).toEqual([]);
  });

  test("spells a constant by the defaults of its type", async () => {
    const { serialize } = await moduleOf(`
      defaults: { decimal: { scale: 2, optional: true }, date: { format: DDMMYY } }
      fields: { fee: { type: decimal, width: 6, constant: 5 }, day: { type: date, constant: 2026-03-04 } }`);
    expect(textOf(serialize([{}]))).toBe("000500040326\n");
  });

  test("keeps wrapped text from looking like a formula just once", async () => {
    const { parse, serialize } = await moduleOf(
      `{ delimiter: ",", escapeFormulas: true, fields: { a: { maxLength: 10, repeat: 2, wrap: true } } }`,
    );
    expect(parse(serialize([{ a: "=abc def" }], quiet))).toEqual([{ a: "=abc def" }]);
  });
});

describe("a type with a place in two groups", () => {
  const records = `
    delimiter: ";"
    records:
      debits: { fields: { code: { identifies: D }, key: text } }
      credits: { fields: { code: { identifies: C }, key: text } }
      payment: { fields: { code: { identifies: P }, amount: integer } }`;
  const file = "D;A\nP;1\nD;B\nP;2\nC;A\nP;3\n";

  test.each(["{ groupBy: key, gather: true, records: [credits, payment+] }", "[credits, payment+]"])(
    "is not gathered out of %s",
    async (second) => {
      const { parse, serialize } = await moduleOf(`${records}
    structure: [{ out*: { groupBy: key, gather: true, records: [debits, payment+] } }, { in*: ${second} }]`);
      expect(textOf(serialize(parse(file)))).toBe(file);
      expect(textOf(serialize(parse("C;A\nP;3\n")))).toBe("C;A\nP;3\n");
    },
  );

  test("goes into every file where it stands outside the groups", async () => {
    const { parse, serializeFiles } = await moduleOf(`${records}
    structure: [{ out*: { groupBy: key, records: [debits, payment+] } }, credits, payment*]`);
    const files = serializeFiles(parse(file), quiet).map(({ bytes }) => textOf(bytes));
    expect(files).toEqual(["D;A\nP;1\nC;A\nP;3\n", "D;B\nP;2\nC;A\nP;3\n"]);
  });
});

test.each([
  [
    "key: text, sum: { type: decimal, scale: 2 }",
    "sum: { type: decimal, scale: 2, as: units }",
    "counts in other units",
  ],
  ["key: { case: upper }", "key: text", "is not changed on writing as this one is"],
])("compiling warns of a header that borrows from an unlike field: %s", (header, payment, words) => {
  const spec = `
    delimiter: ";"
    records:
      head: { fields: { code: { identifies: H }, ${header} } }
      payment: { fields: { code: { identifies: P }, ${payment} } }
    structure: [{ batches+: { groupBy: key, records: [head, payment+] } }]`;
  expect(specWarningsOf(spec).join()).toContain(words);
});

test("writing warns of XML in Latin-1 that looks like UTF-8", async () => {
  const { serialize } = await moduleOf(
    "{ layout: xml, encoding: latin1, xml: { root: R }, records: { item: { element: I, fields: { a: text } } } }",
  );
  expect(["Ã©", "é£"].map((a) => codesOf(serialize, [{ $type: "item", a }]))).toEqual([["ENCODING"], []]);
});

test("writing warns of quotes in a record that may be continued", async () => {
  const { serialize } = await moduleOf(`{ delimiter: ",", continuation: { prefix: "88," }, fields: { a: text } }`);
  expect([codesOf(serialize, [{ a: "b,c" }]), codesOf(serialize, [{ a: "bc" }])]).toEqual([["INVALID_TEXT"], []]);
});

test.each([
  ["{ optional: true, fields: { x: { type: boolean, yes: X } } }", "is read as absent if it is all blank"],
  ["{ width: 2, case: upper, default: ab }", 'can be read as "ab", which is written as "AB"'],
  ["{ type: integer, width: 2, prefixes: { '1': 12 } }", "has a digit among its `prefixes`"],
  ["{ type: digits, width: 4, special: { X: '18' } }", 'writes "X" as "000X"'],
  ["{ type: decimal, until: ',', thousands: ',' }", 'ends at ","'],
  ["{ type: decimal, width: 9, point: ',', separator: ',' }", 'is split at ","'],
  ["{ width: 2, minLength: 3 }", "has a `minLength` above its width"],
  ["{ width: 2, repeat: 2, wrap: true, removeBlanks: true }", "is wrapped"],
  ["{ type: integer, width: 2, dropSign: true, multiplyBy: -1 }", "is negated or shifted"],
  ["{ type: integer, width: 2, dropSign: true, read: value + 1, write: value - 1 }", "is negated or shifted"],
])("compiling warns of keys that cannot hold both ways: %s", (field, words) => {
  expect(specWarningsOf(`fields: { a: ${field} }`).join()).toContain(words);
});
