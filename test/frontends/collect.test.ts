import { describe, expect, test } from "vitest";
import { faultsOf, refusal, textOf } from "../harness/modules.js";
import { specsAfter } from "./dialect-specs.js";

const { compiled, warnings, typeChecks } = specsAfter("dialect: collect\n");

describe("a fixed-length map", async () => {
  const { parse, write } = await compiled(`
records:
  debtor:
    identifier: [D, { text: "1", offset: 2 }]
    fields:
      name: { Offset: 7, Length: 9, Capitalize: true, Note: As on the invoice }
      state: { offset: 4, length: 2, convertToUpperCase: true }
      principal: { offset: 0, length: 6, linesAfterIdentifier: 1, trailingOverpunch: true }
      fees: { length: 4, trailingOverpunch: true }
      rate: { length: 5, multiplyBy: 100 }
      mail: { offset: 1, length: 3, linesAfterIdentifier: 2, convertToLowerCase: true }
      source: { defaultValue: x58x74x72x61 }
`);
  const record = {
    $type: "debtor",
    name: "Old Mill",
    state: "AK",
    principal: "4200.16",
    fees: "-12.70",
    rate: "7.00",
    mail: "a@b",
    source: "Xtra",
  };

  test("counts from 0, and skips other lines and what it does not name", () => {
    expect(parse("Report\nD 2 ak other\nD 1 ak oLD MILL  unused\n42001F127} 0.07\n A@B\n")).toEqual([record]);
  });

  test("is written with blanks in its gaps", () => {
    expect(write(record)).toBe("D 1 AK Old Mill \n42001F127}00.07\n a@b\n");
  });

  test("every overpunch gives its digit and sign", async () => {
    const { parse } = await compiled("fields: { n: { length: 3, trailingOverpunch: true } }");
    for (const [sign, letters] of [
      ["", "{ABCDEFGHI"],
      ["-", "}JKLMNOPQR"],
    ])
      [...letters].forEach((letter, digit) => expect(parse(`41${letter}`)).toEqual([{ n: `${sign}4.1${digit}` }]));
  });

  test.each([
    ["rightJustifyZeroFill: false", "7  ab \n"],
    ["rightJustifyZeroFill: true", "007ab \n"],
    ["rightJustifyZeroFill: true\nlayout: delimited", "007,ab\n"],
    ["layout: Delimited", "7,ab\n"],
  ])("with %j a length pads to %j", async (option, line) => {
    const { write } = await compiled(`${option}\nfields: { n: { type: integer, length: 3 }, t: { length: 3 } }`);
    expect(write({ n: 7, t: "ab" })).toBe(line);
  });
});

describe("a CSV map", () => {
  test("finds columns by letter or number, in any order and more than once", async () => {
    const { parse, write } = await compiled(`
layout: delimited
fields:
  last: { note: "@AA # far right" }
  second: { note: "@2" }
  unused: { field: }
  fourth: text
  again: { column: "@b", convertToLowerCase: true }
`);
    const cells = Array.from({ length: 28 }, (_, at) => `c${at + 1}`);
    const record = { last: "c27", second: "c2", fourth: "c4", again: "c2" };
    expect(parse(cells.join(","))).toEqual([record]);
    expect(write(record)).toBe(`,c2,,c4${",".repeat(23)}c27\n`);
  });

  test("reads dates by the order of their parts", async () => {
    const { parse, write } = await compiled(`
layout: delimited
dateFormat: YYMMDD
fields:
  filed: date
  born: { dateFormat: MMDDYY }
  paid: { format: DDMMYY }
  julian: { format: YYYYddd }
`);
    const day = "2003-05-07";
    const record = { filed: day, born: day, paid: day, julian: day };
    const text =
      "2003/05/07,05/07/2003,07/05/2003,2003127\n03/05/07,05/07/03,7-5-03,2003127\n20030507,05072003,070503,2003127";
    expect(parse(text)).toEqual([record, record, record]);
    expect(write(record)).toBe("030507,050703,070503,2003127\n");
    const plain = await compiled("fields: { long: { type: date, length: 8 }, short: { type: date, length: 6 } }");
    expect(plain.write({ long: day, short: day })).toBe("05/07/03050703\n");
    expect(plain.parse("05072003050703")).toEqual([{ long: day, short: day }]);
  });

  test("has defaults that override, clear, fill a blank or stand for a missing field", async () => {
    const { parse, write } = await compiled(`
layout: delimited
fields:
  desk: { defaultValue: x78x31 }
  phone: { defaultValue: "@" }
  status: { default: x4ex45x57 }
  marker: { field: "", defaultValue: "*" }
  listed: { type: date, defaultValue: 05/07/03 }
  fee: { type: decimal, defaultValue: $2.5 }
  active: { type: boolean, fillValue: X }
`);
    const record = { desk: "x1", phone: null, status: "NEW", listed: "2003-05-07", fee: "2.50", active: true };
    expect(parse("south,555,\nsouth,555,OLD,x,never,1,no")).toEqual([record, { ...record, status: "OLD" }]);
    expect(write({})).toBe("x1,,NEW,*,05/07/03,2.50,true\n");
    expect(warnings("layout: delimited\nfields: { a: { defaultValue: Xmas } }")).toEqual([
      expect.stringContaining("hexadecimal"),
    ]);
  });

  test("appends entries to one field", async () => {
    const { parse, write } = await compiled(`
header: true
fields:
  city: { field: address }
  state: { field: address, appendToExistingData: true, prependComma: true, insertComma: true }
  zip: { field: address, appendToExistingData: true, addSpaceBeforeAppending: true }
  box: { field: address, appendToExistingData: true, insertComma: true, type: integer, defaultValue: 0, compare: ">", failCancelsFieldOnly: true }
  memo: { defaultValue: "Ref ", appendToExistingData: true, scanFor: "%*[^:]:%s" }
  tel: { field: phone }
`);
    const head = "city,state,zip,box,memo,tel\n";
    const records = parse(`${head}Norby,AK,99001,4,no: 77 b,555\nNorby,,99001,0,,\n`);
    expect(records).toMatchObject([
      { address: "Norby, AK 99001,4", memo: "Ref 77", phone: "555" },
      { address: "Norby 99001", memo: "Ref ", phone: "" },
    ]);
    expect(write(records[1])).toBe(`${head}Norby,,99001,0,,\n`);
  });
});

describe("the tests of entries", async () => {
  const { parse, write } = await compiled(`
layout: delimited
codes: { "@de.pr": principal }
keepIf: principal > 0 or principal < 0
fields:
  name: { mustBeFilled: true }
  principal: decimal
  paid: { type: decimal, defaultValue: "@de.pr", compare: "<=", blankPermitted: true }
  class: { defaultValue: a, compare: ">", failCancelsFieldOnly: true }
  void: { field: "", mustEqualDefaultValue: true }
`);
  const kept = { name: "n", principal: "5.00", paid: "5.00", class: "z", void: "" };

  test("drop the record, or only the field, on import", () => {
    const text = ",5,5,z,\nn,5,5.01,z,\nn,0,0,z,\nn,5,5,z,V\nn,5,5,z,\nn,5,,Z,\n";
    expect(parse(text)).toEqual([kept, { ...kept, paid: null, class: null }]);
  });

  test("drop the record, or only the field, on export", () => {
    expect(write({ ...kept, name: " " }, { ...kept, paid: "6" }, kept, { ...kept, class: "a" })).toBe(
      "n,5.00,5.00,z,\nn,5.00,5.00,,\n",
    );
  });
});

describe("fill values", () => {
  const entries = (place) => `
  open: { field: owing, type: decimal, ${place}, defaultValue: $1.00, compare: ">", failCancelsFieldOnly: true, fillValue: O }
  paid: { field: owing, type: decimal, ${place}, defaultValue: 1.00, compare: "<=", failCancelsFieldOnly: true, fillValue: P }`;

  test("are exported by the outcome of a comparison", async () => {
    const { write } = await compiled(`direction: export\nfields:${entries("offset: 1, length: 1")}`);
    expect(write({ owing: "1.01" }, { owing: "1.00" }, { owing: "-3" })).toBe(" O\n P\n P\n");
  });

  test("are verified where the file has what was compared", async () => {
    const { parse, write } = await compiled(
      `direction: export\nlayout: delimited\nfields:\n  owing: decimal${entries('note: "@B"')}\n  copy: { field: owing, type: decimal }`,
    );
    expect(write({ owing: "2" })).toBe("2.00,O,2.00\n");
    expect(refusal(() => parse("2.00,P,2.00")).field).toBe("open");
  });

  test("are imported by the outcome of a comparison", async () => {
    const { parse, write } = await compiled(`layout: delimited\nfields:${entries('note: "@A"')}\n  id: integer`);
    const records = parse("1.01,1\n1.00,2\n,3\n");
    expect(records.map(({ owing }) => owing)).toEqual(["O", "P", null]);
    expect(write(...records)).toBe("1.01,1\n1.00,2\n,3\n");
  });

  test("take the type that is declared for their field", async () => {
    const { parse } = await compiled(`
layout: delimited
fields:
  fee: { type: decimal, inFile: false }
  kind: { field: fee, defaultValue: late, compare: "=", failCancelsFieldOnly: true, fillValue: 15 }
`);
    expect(parse("late\nearly\n").map(({ fee }) => fee)).toEqual(["15.00", null]);
  });

  test("come from related records and parameters, and a scan runs on export", async () => {
    const { serialize } = await compiled(`
direction: export
layout: delimited
records:
  cl: { identifier: C, fields: { na: text } }
  transaction:
    identifier: T
    fields:
      client: { fillValue: "@cl.na" }
      operator: { fillValue: "@op.id" }
      first: { scanFor: "%s" }
      both: { equals: "@cl.na + @op.id" }
`);
    const records = [
      { $type: "cl", na: "Norby" },
      { $type: "transaction", first: "two words" },
    ];
    expect(textOf(serialize(records, { parameters: { "op.id": "7" } }))).toBe("C,Norby\nT,Norby,7,two,Norby7\n");
  });
});

test("accumulators put counts and totals at the top or the bottom", async () => {
  const { parse, write } = await compiled(`
layout: delimited
accumulators: { 1: owed, 20: names }
records:
  top: { identifier: H, fields: { total: { type: decimal, equals: owed.total } } }
  debtor: { identifier: D, fields: { name: { accumulator: 20 }, owing: { type: decimal, accumulator: owed } } }
  bottom: { identifier: T, fields: { count: { type: integer, equals: names.count } } }
structure: [top, debtor*, bottom]
`);
  const text = "H,0.86\nD,a,0.29\nD,b,0.57\nT,2\n";
  expect(write({ $type: "debtor", name: "a", owing: "0.29" }, { $type: "debtor", name: "b", owing: "0.57" })).toBe(
    text,
  );
  expect(refusal(() => parse(text.replace("0.57", "0.58"))).field).toBe("total");
});

typeChecks();

test.each([
  ["{ ofset: 2 }", '4:8 UNKNOWN_KEY unknown key "ofset"; did you mean "offset"?'],
  ["{ offset: 2 }", "4:16 CONFLICT a CSV field is found by a `note`"],
  ['{ note: "@0" }', "a column is @ and its letters"],
  ['{ note: "@A", column: 1 }', "says `column` a second time"],
  ['{ default: "@" }', "`default` fills a blank"],
  ['{ compare: ">" }', "needs a `defaultValue`"],
  ["{ compare: above, defaultValue: 1 }", "`compare` must be one of"],
  ['{ type: decimal, compare: ">", defaultValue: lots }', '"lots" is no value of this decimal field'],
  ["{ mustBeFilled: true, blankPermitted: true }", "cannot go with `mustBeFilled`"],
  ["{ failCancelsFieldOnly: true }", "nothing can fail"],
  ["{ insertComma: true }", "needs `appendToExistingData`"],
  ["{ appendToExistingData: true, defaultValue: b }\ndirection: export", "only an import appends"],
  ['{ scanFor: "%s %s" }', "4:17 BAD_VALUE a scanf pattern gives one result"],
  ['{ scanFor: "%d", type: integer }\ndirection: export', "needs a text field"],
  ["{ capitalize: true, convertToUpperCase: true }", "one case conversion"],
  ["{ trailingOverpunch: true, type: text }", "an overpunch needs a number"],
  ["{ accumulator: 3 }", "`accumulators` has no 3"],
  ["text\naccumulators: { 21: n }", "numbered from 1 to 20"],
  ["text\ncodes: { name: a }", "a field code is spelled"],
  ["{ skipIfRecordFound: true }", "needs a field with `useAsKeyToFindExisting`"],
  ["{ specialLogFormat: true }", "list the fields of the log line"],
  ["{ fields: { b: { mustBeFilled: true } } }", "a test inside a group"],
])("a: %s is refused", (field, fault) => {
  expect(faultsOf(`dialect: collect\nlayout: delimited\nfields:\n  a: ${field}`)).toEqual([
    expect.stringContaining(fault),
  ]);
});

test.each([
  ["identifier: { offset: 0 }, fields: { a: { length: 1 } } } }", "an identifier needs `text`"],
  ["identifier: [A, B], fields: { a: text } } }\nlayout: delimited", "the identifier is the first cell"],
  ["identifier: A, fields: { identifier: { length: 1 } } } }", '"identifier" is there already'],
])("%s is refused", (record, fault) => {
  expect(faultsOf(`dialect: collect\nrecords: { r: { ${record}`)).toEqual([expect.stringContaining(fault)]);
});
