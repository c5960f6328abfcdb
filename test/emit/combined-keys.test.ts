import { describe, expect, test } from "vitest";
import { faultsOf, hex, moduleOf, refusal, textOf } from "../harness/modules.js";
import { specWarningsOf, warningsOf } from "../harness/warnings.js";

/** The code of each warning, with its field if it has one. */
const codesOf = (call) => warningsOf(call).map(({ code, field }) => `${code} ${field ?? ""}`.trim());

test.each([
  ["{ type: boolean, yes: X, width: 1, optional: true }", "writes false as a blank, which is read as null"],
  ['{ type: decimal, picture: "ZZ.ZZ", default: 5 }', "writes 0 as a blank, which is read as its `default`"],
  ['{ width: 1, values: { "": none }, optional: true }', "writes none as a blank"],
  ["{ type: boolean, yes: X, width: 1, repeat: { max: 2 } }", "reading drops the blank elements"],
  ["{ width: 1, values: [a, A], case: upper }", 'reads "A" as "a"'],
  ['{ type: decimal, width: 9, scale: 2, thousands: "," }', "counts its places as digits"],
  ["{ type: integer, width: 4, check: luhn, overflow: low-digits }", "once `overflow` has cut it"],
  ["{ type: integer, width: 2, storage: binary, nullIf: -1 }", "the marker -1 is read and written as text"],
  ['{ type: boolean, width: 2, yes: "1", no: "10", pad: "0" }', "true and false alike"],
  ["{ type: integer, width: 3, prefixes: { X: 5 }, read: -value, write: -value }", "in place of `read`"],
  [
    "{ type: date, format: DDMMMYY, months: [jan, feb, mar, apr, mai, juin, juillet, aug, sep, oct, nov, dec] }",
    '"juin"',
  ],
  ['{ until: "|" }\nencoding: shift_jis\nwidthUnit: bytes', "the second byte of some characters"],
  ['text\ndelimiter: "|"\nrecordEnd: "|~"', "can spell this record end"],
  ['{ token: "#a" }\nlayout: tagged\ncomment: "#"', "read as a comment"],
  ['{ width: 4, pad: "0", align: right, check: { rule: luhn, from: left } }', "loses its zeros"],
  ["{ width: 4, case: upper, check: { rule: mod11, map: { 10: x }, write: verify } }", "that `case` changes"],
  ["{ repeat: 1 }\n  a1: text\nheader: true", 'two fields have the cell of "a1"'],
  ["{ width: 1, truncate: true, read: p + value, write: value }\nvariables: { p: text }", "rules would see it whole"],
  ['{ width: 4, check: { rule: luhn, write: verify }, write: "left(value, 3)" }', "before `write` changes it"],
  ['{ width: 4, pad: "0", align: right, trim: both }', 'so "10" is read as "1"'],
  ['{ type: date, format: D/M/YY, width: 8, pad: "0", align: left }', "takes for a part of it"],
  ['{ type: date, format: YYMMDD, width: 8, pad: "*" }', "takes for a part of it"],
  ["{ width: 4, maxLength: 2, trim: none }", "longer than its `maxLength`"],
  ["{ width: 4, align: right, trim: right }", "trimmed on the other"],
  ['{ width: 4, pad: "_", trimChars: "*" }', "which its `trimChars` lacks"],
  ['{ width: 4, pattern: "[A-Z]+", default: none }', "cannot hold its `default`"],
  [`{ width: 4, read: 'trim("X" + value)' }`, "is not written back as it was read"],
  [`{ width: 4, read: '"X" + upper(value)' }`, "is not written back as it was read"],
  [`{ width: 4, read: 'if(value != "", "X" + value, "")' }`, "is not written back as it was read"],
  [`{ width: 4, read: 'replace(value, "A", "AA")' }`, "is not written back as it was read"],
  ['{ width: 2, values: [A], trim: none }\ndelimiter: ";"', 'writes "A" as "A "'],
  ["{ hidden: true, fields: { b: { values: [X] } } }\n  c: { width: 1 }", "written blank, which reading refuses"],
  ["{ type: decimal, scale: 2, width: 3, default: 10 }", "cannot hold its `default`"],
  ["{ type: date, format: YYYYMM, default: 2026-01-15 }", "cannot hold its `default`"],
  ["text\nlayout: tagged\ncontrolList: { n: lines(record) }", "each record as one line"],
  [
    "{ fields: { n: { supply: next() } } }\n  b: { equals: a.n }\ndelimiter: tab\nfunctions: { next: { returns: text } }",
    "calls its function again",
  ],
  ['{ width: 4, pad: "0", align: right, constant: "01" }', 'writes "01" as "0001"'],
  ["{ width: 2, values: [A], trim: none }", 'writes "A" as "A "'],
  ["{ type: integer, width: 2, hidden: true }\n  b: { width: 1 }", "written blank, which reading refuses"],
  ["{ type: date, format: YYMMDD, default: 0001-01-01 }", "cannot hold its `default`"],
  ["{ width: 2, default: none }", "cannot hold its `default`"],
  [`{ type: date, read: "addDays(value, 1)" }`, "is not written back as it was read"],
  ["{ type: boolean, width: 1, write: not value }", "is not read back as it was given"],
  ["{ hidden: true, fields: { b: { constant: X } } }\n  c: { width: 1 }", 'without the value of "b"'],
  [`{ width: 4, read: 'concat("X", value)' }`, "is not written back as it was read"],
  [`{ width: 4, write: '"X" + value' }`, "is not read back as it was given"],
  ['{ token: "a:b" }\nlayout: tagged', "in its token"],
  ['{ repeat: { count: 2 } }\ndelimiter: ","\ntrailingCells: omit', "loses its empty elements"],
  ["{ width: 6, key: true, check: { rule: luhn, write: append } }", "an export adds a second check"],
  ["{ fields: { b: { width: 1 } } }\n  a_b: { width: 1 }\nload: true", '"a_b" overwrites "a.b"'],
])("compiling warns of %s", (field, words) => {
  expect(specWarningsOf(`fields:\n  a: ${field}`)).toEqual([expect.stringContaining(words)]);
});

test("cents need a column for each place", () => {
  const amount = "amount: { type: decimal, scale: 3, inFile: false }";
  expect(faultsOf(`fields: { ${amount}, a: { wholeOf: amount, width: 3 }, b: { centsOf: amount, width: 2 } }`)).toEqual(
    [expect.stringContaining("the 3 places of amount do not fit")],
  );
});

describe("stored numbers", async () => {
  const { parse, serialize } = await moduleOf(`framing: rdw
fields:
  bcd: { type: integer, width: 2, storage: bcd, optional: true }
  marked: { type: integer, width: 2, storage: binary, nullIf: NA }
  time: { type: time, format: HHmmss, storage: bcd, width: 3, optional: true }
  float: { type: decimal, width: 4, storage: ieee-float }
  group: { optional: true, fields: { n: { type: integer, width: 1, storage: binary } } }
  list: { type: integer, width: 1, storage: binary, repeat: rest }`);
  const nulls = { bcd: null, marked: null, time: null, float: 0.5, group: null, list: [32, 1] };

  test("are read back as null, and a time not as midnight", () => {
    expect(parse(serialize([nulls]))).toEqual([nulls]);
  });

  test.each([{ bcd: 2020 }, { marked: 0x4e41 }, { time: "20:20:20" }, { group: { n: 32 } }, { list: [1, 32] }])(
    "are refused with the bytes of none: %j",
    (values) => {
      const fault = refusal(() => serialize([{ ...nulls, ...values }]));
      expect(fault).toMatchObject({ code: "INVALID_VALUE", field: Object.keys(values)[0] });
    },
  );

  test("are warned of where reading takes them for padding", () => {
    const bytes = hex("00120000 0001 0001 000000 00000000 01 01 20");
    expect(codesOf((options) => parse(bytes, options))).toEqual(["REPEAT_COUNT list"]);
  });

  test("are warned of if a short float loses digits", () => {
    const write = (float) => codesOf((options) => serialize([{ ...nulls, float }], options));
    expect([write(0.1), write(1234567.89)]).toEqual([[], ["PRECISION_LOSS float"]]);
  });
});

describe("in columns", async () => {
  const { parse, serialize } = await moduleOf(`fields:
  time: { type: time, format: HHmm, nullFill: "0" }
  group: { nullFill: "9", fields: { n: { type: integer, width: 1 } } }
  flag: { type: boolean, width: 2, yes: "1", no: "0", pad: "0", align: right }
  list: { width: 5, separator: " " }
  ended: { type: integer, width: 3, until: " " }
  cut: { width: 4, until: "//" }
  scaled: { type: integer, width: 3, multiplyBy: 100, special: { ALL: 500 } }
  listed: { type: integer, width: 1, values: [1, 2], read: value + 1, write: value - 1 }
  signed: { type: integer, width: 4, sign: trailing, plus: DR, minus: CR }
  number: { type: integer, match: "[0-9]+" }
  rest: { width: rest }`);
  const line = "09301" + "01" + "a b  " + "7  " + "x// " + "ALL" + "0" + "12CR" + "5x\n";
  const record = {
    ...{ time: "09:30:00", group: { n: 1 }, flag: true, list: ["a", "b"], ended: 7, cut: "x" },
    ...{ scaled: 500, listed: 1, signed: -12, number: 5, rest: "x" },
  };

  test("padding, special and listed values hold both ways", () => {
    expect(textOf(serialize([record]))).toBe(line);
    expect(parse(line)).toEqual([record]);
    expect(parse(serialize([{ ...record, scaled: 50000 }]))[0].scaled).toBe(50000);
  });

  test.each([
    [{ time: "00:00:00" }, "INVALID_VALUE", "time"],
    [{ group: { n: 9 } }, "INVALID_VALUE", "group"],
    [{ list: ["a", ""] }, "INVALID_TEXT", "list"],
    [{ cut: "x/" }, "INVALID_TEXT", "cut"],
    [{ rest: "7x" }, "INVALID_TEXT", "number"],
  ])("%j would be read back otherwise", (values, code, field) => {
    expect(refusal(() => serialize([{ ...record, ...values }]))).toMatchObject({ code, field });
  });

  test("digits in the place of a sign are warned of", () => {
    expect(codesOf((options) => parse(line.replace("12CR", "1234"), options))).toEqual(["IRREGULAR"]);
  });
});

describe("in cells", async () => {
  const { parse, serialize } = await moduleOf(`delimiter: "||"
quote: false
fields:
  mark: { values: [D, C] }
  posting: { fields: { amount: { type: integer, read: 'mark == "D" ? -value : value', write: abs(value) } } }
  list: { separator: "::" }
  fee: { type: decimal, scale: 2, scan: "EUR %f" }
  due: { type: date, format: DD/MM/YY }`);
  const record = { mark: "D", posting: { amount: -5 }, list: [], fee: "1.00", due: "2026-02-01" };

  test("a mark that contradicts its amount is warned of", () => {
    const write = (mark) => codesOf((options) => serialize([{ ...record, mark }], options));
    expect([write("D"), write("C")]).toEqual([[], ["RULE_FAILED posting.amount"]]);
  });

  test.each([[["x|"]], [["x:", "y"]]])("%j would run into what follows", (list) => {
    expect(refusal(() => serialize([{ ...record, list }])).code).toBe("INVALID_TEXT");
  });

  test.each([
    ["EUR 12.50 net||1.2.2026", []],
    ["EUR 1,234.50||01/02/26", ["RULE_FAILED fee"]],
    ["EUR 1 234.50||01/02/26", ["RULE_FAILED fee"]],
    ["EUR 12.50-||01/02/26", ["RULE_FAILED fee"]],
    ["EUR 12.50||01/02/1926", ["IRREGULAR"]],
  ])("reading %s warns of %j", (cells, expected) => {
    expect(codesOf((options) => parse(`C||5||||${cells}`, options))).toEqual(expected);
  });
});

describe("what could pass for null", async () => {
  const { parse, serialize } = await moduleOf(`fields:
  mixed: { type: integer, width: 2, pad: " ", nullFill: " 0" }
  recoded: { width: 1, encoding: cp037, nullFill: "*" }
  day: { type: date, format: YYMMDD, storage: packed, width: 4, nullFill: "9" }
  binary: { type: integer, width: 2, storage: binary, invalid: warn }`);
  const record = { mixed: 1, recoded: "x", day: null, binary: 1 };

  test("a packed date is filled in all its digits", () => {
    expect(serialize([record])).toEqual(hex("2031 a7 0999999c 0001"));
    expect(parse(serialize([record]))).toEqual([record]);
  });

  test.each([{ mixed: 0 }, { recoded: "*" }, { binary: null }])("%j is refused", (values) => {
    expect(refusal(() => serialize([{ ...record, ...values }])).field).toBe(Object.keys(values)[0]);
  });
});

test("thousands of a whole number, and low values for a packed date, are read", async () => {
  const { parse } = await moduleOf(`fields:
  whole: { type: integer, width: 5, thousands: "." }
  day: { type: date, format: YYMMDD, storage: packed, width: 4, nullFill: " \\0" }`);
  expect(parse(hex("312e323334 00000000"))).toEqual([{ whole: 1234, day: null }]);
});

test("a record that would be read as a continuation is warned of", async () => {
  const { serialize } = await moduleOf('continuation: { start: "^:" }\nfields: { a: { width: rest } }');
  const write = (a) => codesOf((options) => serialize([{ a: ":1" }, { a }], options));
  expect([write(":2"), write("2"), write("")]).toEqual([[], ["INVALID_TEXT"], ["INVALID_TEXT"]]);
});

test("a record is not written as a comment, nor a line end into a list of lines", async () => {
  const { serialize } = await moduleOf('delimiter: "#"\ncomment: "#"\nfields: { a: text, b: { separator: "\\n" } }');
  expect(refusal(() => serialize([{ a: "", b: ["x"] }])).expected).toContain("comment mark");
  expect(refusal(() => serialize([{ a: "x", b: ["x\ry"] }])).field).toBe("b");
});

test("under a header, a field is written in the column that it is read from", async () => {
  const { parse, serialize } = await moduleOf(`header: true
fields: { paid: { type: integer, column: D }, name: text, owed: { type: integer, column: 1 } }`);
  const record = { paid: 1, name: "x", owed: 2 };
  expect(textOf(serialize([record]))).toBe("owed,name,,paid\n2,x,,1\n");
  expect(parse(serialize([record]), { strict: true })).toEqual([record]);
});

test("text that its rules do not give back is warned of, and a group that passes for null is refused", async () => {
  const { serialize } = await moduleOf(`fields:
  bank: { width: 1 }
  account: { width: 2, read: bank + value, write: "substring(value, 2, 9)" }
  fee: { nullFill: " 0", fields: { amount: { type: integer, width: 2 }, code: { width: 1 } } }`);
  const write = (account) => codesOf((options) => serialize([{ bank: "A", account }], options));
  expect([write("A12"), write("B12")]).toEqual([[], ["RULE_FAILED account"]]);
  expect(refusal(() => serialize([{ bank: "A", account: "A1", fee: { amount: 0, code: "" } }])).field).toBe("fee");
});

test("rules see a default inside a group, and a sign from a parameter is held to its amount", async () => {
  const { serialize } = await moduleOf(`delimiter: ","
parameters: { sign: { type: integer, default: 1 } }
fields:
  fee: { fields: { n: { type: integer, default: 5, nullIf: NA } } }
  copy: { type: integer, equals: "coalesce(fee.n, 9)" }
  amount: { type: integer, read: value * sign, write: abs(value) }`);
  expect(textOf(serialize([{ amount: 1 }, { fee: { n: null }, amount: 1 }]))).toBe("5,5,1\nNA,9,1\n");
  expect(codesOf((options) => serialize([{ amount: -1 }], options))).toEqual(["RULE_FAILED amount"]);
});

test("two values for one token are warned of", async () => {
  const { serialize } = await moduleOf("layout: tagged\nfields: { a: { token: b }, b: text }");
  const write = (a) => codesOf((options) => serialize([{ a, b: "x" }], options));
  expect([write("x"), write("y")]).toEqual([[], ["OVERLAP_CONFLICT b"]]);
});

test("a cell does not run into the record end", async () => {
  const spec = 'delimiter: ","\nrecordEnd: "$$"\nfields: { a: text, b: text }';
  const [quoted, bare] = [await moduleOf(spec), await moduleOf(`${spec}\nquote: false`)];
  expect(textOf(quoted.serialize([{ a: "x", b: "5$" }]))).toBe('x,"5$"$$');
  expect(textOf(bare.serialize([{ a: "5$", b: "x" }]))).toBe("5$,x$$");
  expect(refusal(() => bare.serialize([{ a: "x", b: "5$" }])).code).toBe("INVALID_TEXT");
});

test("an XML record that leaves no element is warned of", async () => {
  const { serialize } = await moduleOf(`layout: xml
xml: { root: R }
records: { head: { fields: { name: text } }, item: { element: D, fields: { n: integer } } }
structure: [{ days+: { element: Day, records: [head, item*] } }]`);
  expect(codesOf((options) => serialize([{ $type: "head", name: "" }], options))).toEqual(["MISSING_VALUE"]);
});

describe("under a header", async () => {
  const { parse, serialize } = await moduleOf("header: true\nfields: { a: text, b: text }");

  test("a record that spells the header is quoted", () => {
    expect(textOf(serialize([{ a: "a", b: "b" }]))).toBe('a,b\n"a",b\n');
  });

  test("a number that runs on into a column without a heading is warned of", () => {
    expect(codesOf((options) => parse("a,b,\nx,5,50", options))).toEqual(["SKIPPED_TEXT"]);
  });
});

describe("in XML", async () => {
  const { parse, serialize } = await moduleOf(`layout: xml
xml: { root: R }
records:
  head: { element: H, fields: { name: { optional: true } } }
  item:
    element: D
    fields:
      notes: { repeat: rest }
      n: { type: integer, equals: count(notes) }
      day: { type: date, equals: '"2026-01-01"' }
      fee: { element: "@fee", type: integer, default: 5, nullIf: NA }
      name: { trim: both, default: "" }
      size: { type: integer, optional: true, equals: length(name) }
structure: [{ batches+: [head, item*] }]`);

  test("an empty record is written, and empty items are not counted", () => {
    const head = { $type: "head", name: null };
    expect(parse(serialize([head, head, { $type: "item", notes: ["", "x"], name: "\tab", fee: null }]))).toMatchObject([
      head,
      head,
      { n: 1, size: 2, fee: null },
    ]);
  });

  test("a date is verified without its zone", () => {
    expect(parse("<R><H/><D><n>0</n><day>2026-01-01+02:00</day></D></R>")[1].day).toBe("2026-01-01+02:00");
  });
});

test.each([
  ["decimal, scale: 2", "%5f", "1234.56", "12.34 EUR"],
  ["decimal, scale: 2", "%5c", "1234.56", "12.34"],
  ["date, format: DD/MM/YY", "%8s", "01/02/2026", "01/02/26 10:00"],
  ["decimal, scale: 2", "%s", "1 234.50", "12.50 100"],
  ["integer", "%4d", "1,234", "20260304"],
  ["decimal, scale: 2", "%*[^0-9]%f", "EUR -5.00", "Fee - 5.00"],
  ["decimal, scale: 2", "%*[^0-9]%f", "EUR .50", "Rs.50"],
  ["integer", "%*[^0-9]%d", "Stock -42", "INV-42"],
])("a scanned %s warns where %s takes a part of %s", async (type, scan, cut, whole) => {
  const { parse } = await moduleOf(`delimiter: ";"\nfields: { a: { type: ${type}, scan: "${scan}" } }`);
  expect(codesOf((options) => parse(cut, options))).toEqual(["RULE_FAILED a"]);
  expect(codesOf((options) => parse(whole, options))).toEqual([]);
});

test("tolerance makes up no value for text that does not fit its scan", async () => {
  const { parse } = await moduleOf('delimiter: ";"\nfields: { a: { type: integer, scan: "EUR %d" } }');
  expect(refusal(() => parse("USD 5", { tolerate: ["RULE_FAILED"] })).code).toBe("RULE_FAILED");
});

test("writing warns of text that reading takes for its padding", async () => {
  const { serialize } = await moduleOf(
    'fields: { a: { width: 5, pad: "0", align: right }, b: { width: 3, pad: "*" } }',
  );
  const warned = (record) => codesOf((options) => serialize([record], options));
  expect(warned({ a: "0123", b: "x*" })).toEqual(["INVALID_TEXT a", "INVALID_TEXT b"]);
  expect(warned({ a: "120", b: "*x" })).toEqual([]);
});

test("writing warns of a value that read does not give back, unless the rules round", async () => {
  const { serialize } = await moduleOf(`
delimiter: ";"
fields:
  a: { read: '"DK" + value', write: "substring(value, 3, 9)" }
  b: { type: integer, read: value * 10, write: "round(value / 10, 0)" }`);
  const warned = (a) => codesOf((options) => serialize([{ a, b: 14 }], options));
  expect([warned("SE12"), warned("DK12")]).toEqual([["RULE_FAILED a"], []]);
});

test("lines counts the line ends in quoted cells, both ways", async () => {
  const { serialize, parse } = await moduleOf(`
delimiter: ";"
records:
  note: { fields: { code: { identifies: N }, words: text } }
  end: { fields: { code: { identifies: T }, n: { type: integer, equals: lines(record) } } }
structure: [note*, end]`);
  const file = 'N;"a\nb\r\nc"\nT;4\n';
  expect(textOf(serialize([{ $type: "note", words: "a\nb\r\nc" }]))).toBe(file);
  expect(parse(file)[1].n).toBe(4);
});

test("a rejected record does not let later duplicates through", async () => {
  const { parse } = await moduleOf('delimiter: ";"\nfields: { n: integer, id: { assert: unique(id) } }');
  const faults = [];
  parse("x;a\n1;b\n2;b\n", { onError: ({ code, line }) => faults.push(`${code} ${line}`) });
  expect(faults).toEqual(["INVALID_NUMBER 1", "RULE_FAILED 3"]);
});

test("a file for each group warns of an amount that goes into all of them", async () => {
  const { serializeFiles } = await moduleOf(`
delimiter: ";"
records:
  fee: { fields: { code: { identifies: F }, amount: integer } }
  head: { fields: { code: { identifies: H }, account: text } }
  payment: { fields: { code: { identifies: P }, amount: integer } }
structure: [fee*, { batches+: { records: [head, payment+], groupBy: account } }]`);
  const [a, b] = ["A", "B"].map((account) => ({ $type: "payment", account, amount: 1 }));
  const fee = { $type: "fee", amount: 9 };
  const warned = (...records) => codesOf((options) => serializeFiles(records, options));
  expect([warned(fee, a, b), warned(fee, a), warned(a, b)]).toEqual([["RECORD_ORDER"], [], []]);
  expect(warned(fee)).toEqual(["RECORD_ORDER"]);
  expect(refusal(() => serializeFiles([{ account: "A", amount: 1 }])).code).toBe("UNKNOWN_RECORD");
});

describe("records that would be left out in silence", async () => {
  const { serialize, serializeDocument } = await moduleOf(`
delimiter: ";"
records:
  head: { fields: { code: { identifies: H } } }
  payment: { fields: { code: { identifies: P }, amount: { type: integer, default: 0 } } }
structure: [{ batches+: [head, payment*] }]`);
  const payment = [{ amount: 1 }];

  test("a part in the wrong place is warned of, unless it is in the right one too", () => {
    const warned = (document) => codesOf((options) => serializeDocument(document, options));
    expect(warned({ batches: [{ head: { payment } }] })).toEqual(["UNKNOWN_FIELD payment"]);
    expect(warned({ batches: [{}], payment })).toEqual(["UNKNOWN_FIELD payment"]);
    expect(warned({ batches: [{ head: { payment }, payment }], payment })).toEqual([]);
  });

  test.each([[Promise.resolve(payment[0])], [new Map([["amount", 1]])], [payment]])("%o is no record", (record) => {
    expect(refusal(() => serializeDocument({ batches: [{ payment: [record] }] })).code).toBe("WRONG_TYPE");
    expect(refusal(() => serialize([record])).code).toBe("WRONG_TYPE");
  });
});

test("writing warns of a value that its hidden fields do not give back", async () => {
  const { serialize } = await moduleOf(`
delimiter: ";"
fields:
  size: { type: integer, hidden: true, supply: abs(amount) }
  mark: { values: [C, D] }
  amount: { type: integer, value: 'mark == "D" ? -size : size' }`);
  const warned = (mark) => codesOf((options) => serialize([{ mark, amount: -5 }], options));
  expect([warned("C"), warned("D")]).toEqual([["RULE_FAILED amount"], []]);
});

test("writing warns of a word that wrap breaks", async () => {
  const { serialize } = await moduleOf("fields: { a: { width: 4, repeat: 2, wrap: true } }");
  const warned = (a) => codesOf((options) => serialize([{ a }], options));
  expect([warned("abcdef"), warned("abcd ef")]).toEqual([["INVALID_TEXT a"], []]);
});

test("a field in the blanks of a number is warned of, as the number would be read otherwise", async () => {
  const { serialize } = await moduleOf(`fields:
  rate: { type: decimal, width: 6, point: ".", align: left, pad: " " }
  code: { start: 5, width: 2 }`);
  expect(codesOf((options) => serialize([{ rate: "1.25", code: "25" }], options))).toEqual(["OVERLAP_CONFLICT rate"]);
  expect(codesOf((options) => serialize([{ rate: "1.2525", code: "25" }], options))).toEqual([]);
});

test("a tagged value cannot spell the line that ends its record", async () => {
  const { serialize } = await moduleOf('layout: tagged\nrecordEnd: "a: end"\nfields: { a: text, b: integer }');
  expect(refusal(() => serialize([{ a: "end", b: 1 }]))).toMatchObject({ code: "INVALID_TEXT", field: "a" });
  expect(textOf(serialize([{ a: "on", b: 1 }]))).toBe("a: on\nb: 1\na: end\n");
});
