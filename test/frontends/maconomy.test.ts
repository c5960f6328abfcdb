import { describe, expect, test } from "vitest";
import { faultsOf, hex, refusal, textOf } from "../harness/modules.js";
import { specsAfter } from "./dialect-specs.js";

const { compiled, warnings, typeChecks } = specsAfter("dialect: maconomy\n");

describe("the options of a format", () => {
  test("delimiter, record end, yes, no, decimal and masks, with the form's labels and no quotes", async () => {
    const { parse, write } = await compiled(`
Field Delimiter: #TAB
Record End: 13 10
Yes: 1
No: 0
Decimal: ","
thousandsSeparator: "."
defaults: { date: { format: Y4M2D2 } }
fields:
  due: { Contents Type: Date Field, Format: D2T.M2T.Y4 }
  odd: { format: Y2TTD2T M2, centuryStart: 2000 }
  plain: date
  at: { format: S2M2H2 }
  urgent: Boolean Field
  amount: { type: Amount Field, format: <empty> }
  rate: Decimal Field
  name:
    Format: #REMOVEBLANKS #UPPERCASE # as the bank wants it
    Max. Length:
`);
    const dates = { due: "2031-03-09", odd: "2061-12-05", plain: "2030-01-02", at: "14:05:59" };
    const record = { ...dates, urgent: true, amount: "-1200.50", rate: "7.125", name: "AB" };
    const line = "09.03.2031\t61T05 12\t20300102\t590514\t1\t-1.200,50\t7,125\tAB\r\n";
    expect(write({ ...record, name: "a b" })).toBe(line);
    expect(parse(line)).toEqual([record]);
  });

  test.each([
    ['textEncloser: "\'"', "'a''b';150\x1e"],
    ['generalEncloser: "\'"', "'a''b';'150'\x1e"],
  ])("%s, with codes for characters and amounts in cents", async (option, text) => {
    const { parse, write } = await compiled(
      `${option}\ndelimiter: 59\nrecordEnd: 30\ndecimal: none\nfields: { name: text, amount: Amount Field }`,
    );
    expect(write({ name: "a'b", amount: "1.50" })).toBe(text);
    expect(parse(text)).toEqual([{ name: "a'b", amount: "1.50" }]);
  });

  test("records of a fixed length without an end", async () => {
    const { parse, write } = await compiled(
      `recordEnd: ""\nfixedLength: 4\nfields: { n: { type: Integer Field, fixedLength: 3 } }`,
    );
    expect(write({ n: 1 }, { n: -2 })).toBe("  1  -2 ");
    expect(parse("  1  -2 ")).toEqual([{ n: 1 }, { n: -2 }]);
  });

  test("substitution applies where a field asks for it, by the codes of the file's encoding", async () => {
    const { parse, serialize } = await compiled(`
characterEncoding: latin1
utf8CharacterSet: true
substitutions: { Æ: 35, æ: 145 }
fields:
  loud: { fixedLength: 2, format: "#UPPERCASE #SUBSTITUTETEXT" }
  soft: { fixedLength: 1, format: "#SUBSTITUTETEXT" }
  kept: { fixedLength: 1, format: "#FORMATS" }
`);
    expect(serialize([{ loud: "æb", soft: "æ", kept: "æ" }])).toEqual(hex("23 42 91 e6 0a"));
    expect(parse(hex("23 42 91 23"))).toEqual([{ loud: "ÆB", soft: "æ", kept: "#" }]);
  });

  test("capitals and substitution for the whole format take in constants", async () => {
    const { write } = await compiled(`
capitalLettersOnly: true
substituteText: true
substitutions: { Ø: 64 }
fields: { label: { contents: "køb " }, town: { width: 4 } }
`);
    expect(write({ town: "møn" })).toBe("K@B M@N \n");
  });

  test("what may not be meant gets a warning", () => {
    expect(warnings(`delimiter: ";"\nfields: { a: Amount Field, b: { format: "#SUBSTITUTETEXT" } }`)).toEqual([
      expect.stringContaining("amounts are in cents"),
      expect.stringContaining("does nothing without `substitutions`"),
    ]);
  });
});

describe("the contents of fields", async () => {
  const { parse, write } = await compiled(`
popupFields: { CurrencyType: { DKK: { String1: "208", Integer1: 2 }, JPY: { "#String 1": "392", Integer1: 0 } } }
fields:
  gap: { fieldType: Not Used, fixedLength: 2, fillCharacter: ".", format: "#UPPERCASE" }
  dashes: { fieldType: Constant, contents: "-", noOfRepeats: 2 }
  fee: { fieldType: Constant, contents: "1,50", contentsType: Amount Field, fixedLength: 4 }
  account: { fixedLength: 10, alignment: Right justified, fillCharacter: "0", minLength: 7, format: "#REMOVEPRECEDINGZEROS" }
  card: { fixedLength: 4, modulusPrinciple: luhn }
  loose: { fixedLength: 3, minLength: 3, maxLength: 2, verifyFieldLength: false }
  size: { format: "#DELETESIGN", fixedLength: 5, fillCharacter: "0" }
  currency: { table: PAYMENTLINE, contents: CURRENCY, codeType: CurrencyType.#String1, fixedLength: 3 }
  twice: { fixedLength: 1, noOfRepeats: 2 }
  dollars: { contents: "#PAYMENTLINE.PAYMENTCURRENCY", format: "#DOLLARAMOUNT", fixedLength: 4 }
  cents: { contents: "#PAYMENTLINE.PAYMENTCURRENCY", format: "#CENTAMOUNT", fixedLength: 2 }
`);
  const given = { account: "0765432", card: "1230", loose: "a", currency: "JPY", twice: "x", paymentcurrency: "-0.07" };
  const line = "..-- 15000007654321230a  00425392xx  -007\n";

  test("are written", () => expect(write({ ...given, size: "-4.25" })).toBe(line));

  test("are read", () => expect(parse(line)).toEqual([{ ...given, size: "4.25", fee: "1.50" }]));

  test.each([
    ["account", "765432"],
    ["card", "1231"],
    ["loose", "abcd"],
    ["currency", "EUR"],
  ])("%s cannot be %s", (field, value) => {
    expect(refusal(() => write({ ...given, size: "1", [field]: value })).field).toBe(field);
  });

  test("repeats must be alike", () => expect(refusal(() => parse(line.replace("xx", "xy"))).field).toBe("twice"));

  test("parts of amounts pair up in order where they name none", async () => {
    const { parse } = await compiled(`
delimiter: ";"
fields:
  a: { format: "#DOLLARAMOUNT" }
  b: { format: "#CENTAMOUNT" }
  c: { format: "#CENTAMOUNT" }
  d: { format: "#DOLLARAMOUNT" }
`);
    expect(parse("3;04;50;-6")).toEqual([{ amount: "3.04", amount2: "-6.50" }]);
  });

  test("one reference can be printed in several ways", async () => {
    const { write } = await compiled(`
delimiter: ";"
decimal: "."
popupFields: { CurrencyType: { DKK: { String1: kr, Integer1: 2 }, SEK: { String1: kr, Integer1: 2 } } }
fields:
  debit: { contents: "#LINE.AMOUNT", type: Amount Field, when: "#LINE.AMOUNT >= 0,00" }
  credit: { contents: "#LINE.AMOUNT", format: "#DELETESIGN", when: "#LINE.AMOUNT < 0,00" }
  whole: { contents: "#LINE.AMOUNT", format: "#DOLLARAMOUNT" }
  year: { contents: "#LINE.DUE", format: Y4 }
  day: { contents: "#LINE.DUE", format: D2T/M2 }
  places: { contents: "#LINE.CURRENCY", codeType: CurrencyType.#Integer1, type: Integer Field }
  symbol: { contents: "#BANK.CURRENCY", codeType: CurrencyType.#String1 }
`);
    expect(write({ amount: "-12.75", due: "2031-03-09", currency: "DKK", symbol: "SEK" })).toBe(
      ";12.75;-12;2031;09/03;2;kr\n",
    );
  });

  test("remittance fields advance, and empty ones are printed", async () => {
    const { parse, write } = await compiled(`
delimiter: ";"
decimal: "."
fields:
  invoices: { fieldType: Remittance Field, contents: "#INVOICENUMBER", noOfRepeats: 3 }
  paid: { fieldType: Remittance Field, noOfRepeats: 3 }
  first: { fieldType: Remittance Field, contents: "#REMITTANCETEXT@" }
  text: { fieldType: New Remittance Field, maxLength: 9, noOfRepeats: 3 }
`);
    const record = { invoices: ["A1", "A2"], paid: ["1.00", "2.50"], first: "x" };
    const line = "A1;A2;;1.00;2.50;;x;rent for;May 2031;\n";
    expect(write({ ...record, text: ["rent for May", "2031"] })).toBe(line);
    expect(parse(line)).toEqual([{ ...record, text: "rent for May 2031" }]);
    expect(refusal(() => write({ ...record, invoices: ["1", "2", "3", "4"] })).field).toBe("invoices");
  });

  test("a field that is identified may be missing, unless it is mandatory", async () => {
    const { parse, write } = await compiled(`
fields:
  payer: { fieldIdentification: "&01", mandatoryCompletion: true, fixedLength: 2 }
  memo: { fieldIdentification: "&07", fixedLength: 3 }
  count: { fieldIdentification: "&12", mandatoryCompletion: true, fixedLength: 1, type: Integer Field }
`);
    const records = [
      { payer: "AB", memo: "abc", count: 1 },
      { payer: "CD", memo: null, count: 2 },
    ];
    expect(parse("&01AB&07abc&121\n&01CD&122\n")).toEqual(records);
    expect(write(...records)).toBe("&01AB&07abc&121\n&01CD&122\n");
    expect(refusal(() => parse("&07abc&121\n")).field).toBe("payer");
  });
});

describe("alternative fields", async () => {
  const { write, parse } = await compiled(`
delimiter: ";"
decimal: ","
yes: J
no: N
variables: { 1: Integer Field }
fields:
  amount: { contents: "#LINE.AMOUNT", type: Amount Field }
  both:
    fixedLength: 8
    alternatives:
      - { contents: CR, conditionalExpression: "#LINE.AMOUNT < 0,00", variableOperations: { 1: "#VARIABLE.1 + 1" } }
      - { contents: "#LINE.AMOUNT", type: Amount Field, fixedLength: 6, fillCharacter: "0" }
  one:
    firstMatch: true
    alternatives:
      - { contents: big, conditionalExpression: "#LINE.AMOUNT > 9,99" }
      - { contents: "#LINE.AMOUNT", format: "#CENTAMOUNT", conditionalExpression: "#LINE.AMOUNT > 0" }
  key:
    alternatives:
      - { contents: "#LINE.DUE", format: Y2M2 }
      - { fieldType: Not Used, fixedLength: 1, fillCharacter: _ }
      - { contents: "#VENDOR.NAME", format: "#REMOVEBLANKS #REMOVEPRECEDINGZEROS #UPPERCASE", minLength: 2, fixedLength: 4 }
      - { contents: "#LINE.URGENT", type: Boolean Field }
  credits: { contents: "#VARIABLE.1" }
`);
  const given = { due: "2031-03-09", name: "00a b", urgent: true };
  const text = "-1,50;CR-01,50;;3103_AB  J;1\n12,05;012,05  ;big;3103_AB  J;1\n0,07;000,07  ;07;3103_AB  J;1\n";

  test("are joined, or the first that holds is taken", () => {
    expect(write(...["-1.50", "12.05", "0.07"].map((amount) => ({ ...given, amount })))).toBe(text);
  });

  test("keep to their own lengths", () => {
    expect(refusal(() => write({ ...given, amount: "1000" })).message).toContain(
      "at most 6 characters in alternative 2",
    );
    expect(refusal(() => write({ ...given, amount: "1", name: "a" })).message).toContain("at least 2 characters");
  });

  test("are verified on reading where the file has what they come from", () => {
    expect(parse(text)).toHaveLength(3);
    expect(refusal(() => parse(text.replace("big", "05"))).field).toBe("one");
  });
});

describe("a file of sectors", async () => {
  const { parse, serialize, serializeFiles, write } = await compiled(`
delimiter: ","
decimal: "."
parameters: { COMPANY.NAME: Text Field }
variables:
  3: Integer Field
  5: Amount Field
  7: { type: Amount Field, per: sectors, description: Sector total }
  20: Integer Field
grouping: "#VENDOR.BANKACCOUNT"
gather: true
printControl: { Entries: 3, Amount: "#VARIABLE.5", Account No.: 20 }
fieldSets:
  counted: { number: { contents: "#VARIABLE.3", variableOperations: { 3: "#VARIABLE.3 + 1" } } }
records:
  end:
    recordType: File End
    fields: { code: { contents: E }, n: { use: counted }, total: { contents: "#VARIABLE.5" } }
  start:
    recordType: File Start
    fields: { code: { contents: S }, n: { use: counted }, company: { contents: "#COMPANY.NAME" } }
  vendor:
    recordType: Sector Start
    fields:
      code: { contents: V }
      n: { use: counted }
      account: { contents: "#VENDOR.BANKACCOUNT", set: { 20: "#VARIABLE.20 + number(#VARIABLE.0)" } }
  payment:
    recordType: Payment
    form: "#STANDARD"
    fields:
      code: { contents: P }
      n: { use: counted }
      amount:
        contentsType: Amount Field
        contents: #PAYMENTLINE.PAYMENTCURRENCY
        variableOperations:
          5: #VARIABLE.5 + #PAYMENTLINE.PAYMENTCURRENCY
          7: #VARIABLE.7 + #VARIABLE.0
  advice:
    recordType: Payment
    form: Cheque
    fields: { code: { contents: A }, n: { use: counted }, amount: { contents: "#PAYMENTLINE.PAYMENTCURRENCY", type: amount } }
  close:
    recordType: Sector End
    fields:
      code: { contents: C }
      n: { use: counted }
      due: { contents: DUE, conditionalExpression: "#VARIABLE.7 > 0,00 AND NOT (#VARIABLE.3 = 0)" }
      account: { contents: "#VENDOR.BANKACCOUNT" }
      total: { type: amount, equals: "sum(#PAYMENTLINE.PAYMENTCURRENCY)" }
`);
  const options = { parameters: { "COMPANY.NAME": "Norby" } };
  const records = [
    { $type: "payment", account: "11", amount: "0.29" },
    { $type: "payment", account: "22", amount: "-5.00" },
    { $type: "payment", account: "11", amount: "0.57" },
    { $type: "advice" },
  ];
  const text =
    "S,1,Norby\nV,2,11\nP,3,0.29\nP,4,0.57\nA,5,0.57\nC,6,DUE,11,0.86\nV,7,22\nP,8,-5.00\nC,9,22,-5.00\nE,10,-4.14\n";

  test("is made from bare payments, with its control list", () => {
    let figures;
    expect(textOf(serialize(records, { ...options, onControlList: (list) => (figures = list) }))).toBe(text);
    expect(figures).toEqual({ Entries: "10", Amount: "-4.14", "Account No.": "33" });
  });

  test("can be a file for each sector", () => {
    expect(serializeFiles(records, options).map(({ keys }) => keys)).toEqual([{ account: "11" }, { account: "22" }]);
  });

  test("is read with its variables verified, and written back", () => {
    expect(write(...parse(text))).toBe(text);
    expect(refusal(() => parse(text.replace("-4.14", "-4.15"))).field).toBe("total");
    expect(refusal(() => parse(text.replace("V,7", "V,6"))).field).toBe("number");
  });
});

test("a field that is left out does not run its operations, though they change its condition", async () => {
  const { parse, write } = await compiled(`
delimiter: ";"
variables: { 1: Integer Field }
fields:
  first: { contents: new, conditionalExpression: "#VARIABLE.1 < 2", set: { 1: "#VARIABLE.1 + 1" } }
  seen: { contents: "#VARIABLE.1" }
  name: { assert: '#ANY.NAME <> "#VARIABLE.9 AND 1,5"' }
`);
  expect(write({ name: "a" }, { name: "b" }, { name: "c" })).toBe("new;1;a\nnew;2;b\n2;c\n");
  expect(parse("new;1;a\nnew;2;b\n2;c\n").map(({ first }) => first)).toEqual(["new", "new", null]);
});

test("XML has tags, attributes, and a structure that is grouped by a reference", async () => {
  const { write } = await compiled(`
layout: XML
xml:
  root: Doc/Init
  indent: 0
  attributes: { xmlns: "urn:a", Init/@id: 7 }
  instructions: { xml: { standalone: yes }, route: { via: bank } }
records:
  line:
    tag: Tx
    fields:
      amount: { type: Amount Field, tag: Amt/Sum, attributes: { Ccy: "#LINE.CURRENCY", Kind: net } }
      currency: { inFile: false }
  head: { fields: { day: { contents: "#LINE.DUE", format: Y4T-M2T-D2, tag: Due } } }
structure: [{ days+: { records: [head, line+], element: Day, groupBy: "#LINE.DUE" } }]
`);
  expect(write({ $type: "line", day: "2031-03-09", amount: "1.5", currency: "E&R" }).replaceAll("\n", "")).toBe(
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><?route via="bank"?><Doc xmlns="urn:a"><Init id="7">' +
      '<Day><Due>2031-03-09</Due><Tx><Amt><Sum Ccy="E&amp;R" Kind="net">1.50</Sum></Amt></Tx></Day></Init></Doc>',
  );
});

typeChecks();

test.each([
  ["{ fixedLenght: 2 }", '4:8 UNKNOWN_KEY unknown key "fixedLenght"; did you mean "fixedLength"?'],
  ["{ fixedLength: 2, width: 2 }", "says `width` a second time"],
  ["{ contentsType: Money Field }", "4:22 BAD_VALUE the type is"],
  ["{ contentsType: Text Field, type: text }", "says `type` a second time"],
  ["{ format: D2.M2.Y4 }", "4:16 BAD_VALUE a date format is made of"],
  ["{ type: time, format: H2D2 }", "a time format is made of"],
  ['{ format: "#UPERCASE" }', 'did you mean "#UPPERCASE"'],
  ['{ type: Date Field, format: "#UPPERCASE" }', "no format of this date field"],
  ['{ format: "#DOLLARAMOUNT #CENTAMOUNT" }\ndecimal: none', "go on a field each"],
  ['{ format: "#CENTAMOUNT" }', "needs the other part"],
  ["{ fieldType: Constant, contents: x, table: VENDOR }", "a constant has no `table`"],
  ['{ contents: "#A.B + 1" }', "a reference is spelled"],
  ['{ fieldType: Remittance Field, contents: "#INVOICENUMER" }', 'did you mean "#INVOICENUMBER"'],
  ["{ fieldType: New Remittance Field, noOfRepeats: 2 }", "to be broken at"],
  ["{ noOfRepeats: 1001 }", "SPEC_LIMIT"],
  ['{ contents: "#VARIABLE.4" }', "4:18 UNKNOWN_NAME nothing is known as #VARIABLE.4; declare it"],
  ['{ equals: "#VENDOR.NAME" }', "nothing is known as #VENDOR.NAME; give a field"],
  ['{ type: integer, assert: "value in (1,2)" }', "could be one number or two"],
  ['{ set: { 1: "#VARIABLE.0" } }\nvariables: { 1: Integer Field }', "TYPE_MISMATCH"],
  ["{ when: 'true', conditionalExpression: 'TRUE' }", "cannot go with `when`"],
  ["{ codeType: CurrencyType.#String5 }", "a code type is"],
  ["{ codeType: CurrencyType.#String1 }", '`popupFields` has no "CurrencyType"'],
  ["{ codeType: C.#Real1 }\npopupFields: { C: { a: { String1: b } } }", 'no value of "C" has Real1'],
  ["{ mandatoryCompletion: true }", "needs `fieldIdentification`"],
  ["{ firstMatch: true }", "needs `alternatives`"],
  ["{ alternatives: [x] }", "must be a list of fields"],
  ["{ alternatives: [{ fixedLength: 1 }] }", "an alternative needs `contents`"],
  ["{ alternatives: [{ fieldType: New Remittance Field }] }", "UNSUPPORTED"],
  ["{ alternatives: [{ contents: x, noOfRepeats: 2 }] }", "goes on the field, not on an alternative"],
  ["{ alternatives: [{ contents: 1, type: integer, align: left, pad: 0 }] }", "would change the number"],
  [
    "{ set: { 1: 1 }, alternatives: [{ contents: x, set: { 1: 2 } }] }\nvariables: { 1: integer }",
    "changes this variable already",
  ],
  ["text\nvariables: { 0: text }", "variable 0 is the current field"],
  ["text\nsubstitutions: { æ: 145 }", "depends on the file's `encoding`"],
  ["text\nsubstitutions: { æ: 300 }\nencoding: latin1", "300 is no character"],
  ["text\ndecimal: comma", "one character, or none"],
  ['text\ngrouping: "#A.B"', "needs records with a `recordType`"],
  ['text\ngrouping: "#A.B"\nstructure: [sample+]', "give its group `groupBy`"],
])("a: %s is refused", (field, fault) => {
  expect(faultsOf(`dialect: maconomy\nlayout: delimited\nfields:\n  a: ${field}`)).toEqual([
    expect.stringContaining(fault),
  ]);
});

test("all records have a type, or none", () => {
  const records =
    "{ a: { recordType: Payment, fields: { c: { contents: A } } }, b: { fields: { c: { contents: B } } } }";
  expect(faultsOf(`dialect: maconomy\nrecords: ${records}`)).toEqual([expect.stringContaining("needs a `recordType`")]);
});

test.each([
  ["attributes: { Other/@id: 1 }", 'has no element "Other"'],
  ["attributes: { id: 1, Doc/@id: 2 }", "is there twice"],
  ["instructions: { a: b }", "a mapping of attributes"],
  ["instructions: { a b: {} }", "cannot be an XML name"],
  ['instructions: { a: { b: "?>" } }', "its values are ASCII"],
  ["instructions: { xml: { encoding: ascii } }", "the declaration takes"],
])("a document header or tag with %s is refused", (keys, fault) => {
  expect(faultsOf(`dialect: maconomy\nlayout: xml\nxml: { root: Doc, ${keys} }\nfields: { a: text }`)).toEqual([
    expect.stringContaining(fault),
  ]);
});
