import { describe, expect, test } from "vitest";
import { faultsOf, refusal, textOf } from "../harness/modules.js";
import { specsAfter } from "./dialect-specs.js";

// Maconomy's options in combination.

const CELLS = 'dialect: maconomy\nfieldDelimiter: ";"\ndecimal: ","\n';
const { compiled, warnings, typeChecks } = specsAfter(CELLS);
const AMOUNT = 'contents: "#LINE.AMOUNT", contentsType: Amount Field';
const quietly = { onWarning: () => undefined };

test("a Modulus Principle only verifies, text and integers alike", async () => {
  const { parse, write } = await compiled(`
fields:
  account: { modulusPrinciple: luhn, fixedLength: 4, alignment: Right justified, fillCharacter: "0" }
  short: { Modulus Principle: { rule: luhn }, fixedLength: 3 }
  number: { contentsType: Integer Field, modulusPrinciple: luhn }`);
  const record = { account: "125", short: "18", number: 26 };
  expect(write(record)).toBe("0125;18 ;26\n");
  expect(parse("0125;18 ;26\n")).toEqual([record]);
  for (const wrong of [{ account: "124" }, { short: "12" }, { number: 27 }])
    expect(refusal(() => write({ ...record, ...wrong })).code).toBe("CHECK_DIGIT");
});

describe("capitals shape only what is printed", () => {
  test("conditions and look-ups see the value as given", async () => {
    const { parse, serialize, write } = await compiled(`
capitalLettersOnly: true
yes: j
no: n
popupFields: { CountryType: { Norway: { String1: no, String2: kr }, Sweden: { String1: se, String2: kr } } }
fields:
  mode: { contents: "#LINE.MODE" }
  secret: { contents: "#LINE.SECRET", inFile: false, default: "" }
  code:
    firstMatch: true
    alternatives:
      - { contents: "1", conditionalExpression: '#LINE.MODE = "Giro" OR #LINE.SECRET = "x"' }
      - { contents: "2" }
  country: { contents: "#VENDOR.COUNTRY" }
  iso: { contents: "#VENDOR.COUNTRY", codeType: CountryType.#String1 }
  bank: { codeType: CountryType.#String1 }
  money: { codeType: CountryType.#String2 }
  urgent: Boolean Field`);
    const record = { mode: "Giro", country: "Norway", bank: "Sweden", money: "Sweden", urgent: true };
    const line = "GIRO;1;NORWAY;NO;SE;KR;J\n";
    expect(write(record, { ...record, mode: "GIRO" }, { ...record, mode: "GIRO", secret: "x" })).toBe(
      line + line.replace("1", "2") + line,
    );
    const [read] = parse(line);
    expect(read).toMatchObject({ code: "1", bank: "Sweden", urgent: true });
    expect(textOf(serialize([{ ...read, money: "Norway" }], quietly))).toBe(line);
  });

  test("reading decides from the printed text whether a field is there", async () => {
    const spec = `
fields:
  method: { contents: "#LINE.METHOD", format: "#UPPERCASE" }
  memo: { conditionalExpression: '#LINE.METHOD = "GIRO"' }`;
    const { parse } = await compiled(spec);
    expect(parse("GIRO;x\nBANK\n").map(({ memo }) => memo)).toEqual(["x", null]);
    expect(warnings(spec)).toEqual([expect.stringContaining("as it is printed")]);
  });

  test("each field shapes a reference for itself", async () => {
    const { write } = await compiled(`
fields:
  loud: { contents: "#LINE.TEXT", format: "#UPPERCASE" }
  tight: { contents: "#LINE.TEXT", format: "#REMOVEBLANKS" }`);
    expect(write({ loud: "a b" })).toBe("A B;ab\n");
  });
});

describe("a substitution table", () => {
  test("applies to both cases of a letter", async () => {
    const { parse, write } = await compiled(`
substituteText: true
substitutions: { ø: 64, Å: 36, æ: ae }
fields: { loud: { format: "#UPPERCASE" }, soft: text, label: { contents: Øå } }`);
    expect(write({ loud: "øåæ", soft: "øæ" })).toBe("@$AE;@ae;@$\n");
    expect(parse("@$AE;@ae;@$\n")).toMatchObject([{ loud: "ØÅÆ", soft: "øæ" }]);
  });

  test("applies to those alternatives that ask for it", async () => {
    const { parse, write } = await compiled(`
substitutions: { ø: 64 }
fields:
  town: { contents: "#VENDOR.TOWN" }
  both: { alternatives: [{ contents: "#VENDOR.TOWN", format: "#SUBSTITUTETEXT" }, { contents: "#VENDOR.TOWN" }] }`);
    expect(write({ town: "Bø" })).toBe("Bø;B@Bø\n");
    expect(parse("Bø;B@Bø\n")).toHaveLength(1);
  });
});

test("rules that need a deleted sign are not held against the file", async () => {
  const spec = `
variables: { 5: Amount Field }
fields:
  amount: { ${AMOUNT}, format: "#DELETESIGN", variableOperations: { 5: "#VARIABLE.5 + #LINE.AMOUNT" } }
  side: { alternatives: [{ contents: D, conditionalExpression: "#LINE.AMOUNT < 0,00" }, { contents: R }] }
  balance: { contents: "#VARIABLE.5" }`;
  const { parse, write } = await compiled(spec);
  const text = "9,00;R;9,00\n4,00;DR;5,00\n";
  expect(write({ amount: "9" }, { amount: "-4" })).toBe(text);
  expect(parse(text)[1]).toEqual({ amount: "4.00", side: "DR", balance: "5.00" });
  expect(warnings(spec)).toHaveLength(2);
});

describe("a false condition omits the field, whatever the caller gave", () => {
  test("text, repeats and the parts of an amount", async () => {
    const when = `conditionalExpression: '#LINE.KIND = "a"'`;
    const { parse, write } = await compiled(`
fields:
  kind: { contents: "#LINE.KIND" }
  text: { contents: "#LINE.TEXT", ${when} }
  invoices: { fieldType: Remittance Field, contents: "#INVOICENUMBER", noOfRepeats: 2, ${when} }
  whole: { ${AMOUNT}, format: "#DOLLARAMOUNT", ${when} }
  cents: { ${AMOUNT}, format: "#CENTAMOUNT", ${when} }
  last: { contents: Z }`);
    const record = { kind: "a", text: "t", invoices: ["7"], amount: "3.50", last: "Z" };
    expect(write(record, { ...record, kind: "b" })).toBe("a;t;7;;3;50;Z\nb;Z\n");
    expect(parse("a;t;7;;3;50;Z\nb;Z\n")).toEqual([
      record,
      { ...record, kind: "b", text: null, invoices: null, amount: null },
    ]);
    expect(refusal(() => write({ ...record, amount: undefined })).field).toBe("whole");
  });

  test("also where the condition depends on the field's own value", async () => {
    const { write } = await compiled(`
variables: { 7: Amount Field }
fields:
  id: { variableOperations: { 7: "#LINE.AMOUNT" } }
  fee: { ${AMOUNT}, conditionalExpression: "#VARIABLE.7 > 0,00" }
  seen: { contents: "#VARIABLE.7" }`);
    expect(write({ id: "a", fee: "2" }, { id: "b", fee: "-2" })).toBe("a;2,00;2,00\nb;-2,00\n");
  });
});

test("Min. and Max. Length count characters, both ways; 0 is no length", async () => {
  const { parse, write } = await compiled(`
yes: Y
no: N
fields:
  amount: { contentsType: Amount Field, maxLength: 5 }
  count: { contentsType: Integer Field, minLength: 3, maxLength: 4 }
  due: { format: D2M2Y4, minLength: 8, maxLength: 8 }
  urgent: { contentsType: Boolean Field, maxLength: 1 }
  text: { minLength: 0, maxLength: 0, fixedLength: 0 }`);
  const record = { amount: "-1.50", count: -12, due: "2031-03-09", urgent: true, text: "abc" };
  const line = "-1,50;-12;09032031;Y;abc\n";
  expect([write(record), parse(line)]).toEqual([line, [record]]);
  for (const wrong of [{ amount: "100" }, { count: -1234 }])
    expect(refusal(() => write({ ...record, ...wrong })).field).toBe(Object.keys(wrong)[0]);
  expect(refusal(() => parse(line.replace("-12", "12"))).field).toBe("count");
  expect(refusal(() => parse(line.replace("-1,50", "100,00"))).field).toBe("amount");
});

test("the parts of an amount have operations and lengths, and so has a field that is not used", async () => {
  const { parse, write } = await compiled(`
variables: { 1: Integer Field, 2: Integer Field, 5: Amount Field }
fields:
  whole: { ${AMOUNT}, format: "#DOLLARAMOUNT", maxLength: 3, variableOperations: { 1: "#VARIABLE.1 + #VARIABLE.0" } }
  cents: { ${AMOUNT}, format: "#CENTAMOUNT", variableOperations: { 5: "#VARIABLE.5 + #LINE.AMOUNT" } }
  gap: { fieldType: Not Used, variableOperations: { 2: "#VARIABLE.2 + 1" } }
  wholes: { contents: "#VARIABLE.1" }
  total: { contents: "#VARIABLE.5" }
  count: { contents: "#VARIABLE.2" }`);
  const text = "120;75;;120;120,75;1\n-20;50;;100;100,25;2\n";
  expect(write({ amount: "120.75" }, { amount: "-20.50" })).toBe(text);
  expect(parse(text).map(({ amount }) => amount)).toEqual(["120.75", "-20.50"]);
  expect(refusal(() => parse(text.replace("100,25", "100,26"))).field).toBe("total");
  expect(refusal(() => write({ amount: "-120" }))).toMatchObject({ field: "whole", expected: "at most 3 characters" });
});

test("the two enclosers may differ, and a delimited format's Fixed Length is not used", async () => {
  const { parse, write } = await compiled(`
textEncloser: '"'
generalEncloser: "|"
fixedLength: 80
fields:
  name: text
  count: Integer Field
  whole: { ${AMOUNT}, format: "#DOLLARAMOUNT" }
  cents: { ${AMOUNT}, format: "#CENTAMOUNT" }
  gap: { fieldType: Not Used }`);
  const record = { name: 'a"b', count: 1, amount: "2.05" };
  const line = '"a""b";|1|;|2|;|05|;||\n';
  expect([write(record), parse(line)]).toEqual([line, [record]]);
});

test("a real of a pop-up keeps its places, an alternative its thousands, and a constant its fill", async () => {
  const { parse, write } = await compiled(`
thousandsSeparator: "."
popupFields: { CurrencyType: { DKK: { Real1: 7.4567 }, EUR: { Real1: 1 } } }
fields:
  rate: { contents: "#LINE.CURRENCY", codeType: CurrencyType.#Real1, contentsType: Decimal Field }
  sum: { alternatives: [{ contents: EUR }, { ${AMOUNT} }] }
  kind: { contents: "07", fixedLength: 4, alignment: Right justified, fillCharacter: "0" }`);
  const text = "7,4567;EUR-1.234.567,50;0007\n7,4567;EUR999,00;0007\n";
  expect(write(...["-1234567.5", "999"].map((amount) => ({ currency: "DKK", amount })))).toBe(text);
  expect(parse(text)).toHaveLength(2);
});

test("compiling names a reference that the file lacks, and that writing it again would need", () => {
  const year = (more) => `fields: { year: { contents: "#LINE.DUE", format: Y4 }${more} }`;
  expect(warnings(year(""))).toEqual([expect.stringContaining('"due" is not in the file')]);
  expect(warnings(year(', due: { contents: "#LINE.DUE", format: D2M2Y4 }'))).toEqual([]);
});

describe("sectors", () => {
  const GROUPING = 'grouping: "#VENDOR.ACCOUNT"\n';
  const ACCOUNT = 'account: { contents: "#VENDOR.ACCOUNT" }';
  const record = (name, type, fields) =>
    `  ${name}: { recordType: ${type}, fields: { code: { contents: ${name[0].toUpperCase()} }, ${fields} } }\n`;
  const summed = `amount: { ${AMOUNT}, set: { 5: "#VARIABLE.5 + #LINE.AMOUNT" } }`;
  const specOf = (...records) => `variables: { 5: Amount Field }\nrecords:\n${records.join("")}`;
  const payment = record("payment", "Payment", summed);
  const end = record("end", "File End", 'total: { contents: "#VARIABLE.5" }');
  const payments = ["x", "x", "y"].map((account, at) => ({ $type: "payment", account, amount: String(at + 1) }));
  const linesOf = (text) => text.trim().replaceAll("\n", " ");

  test.each([`amount: { ${AMOUNT} }`, `opening: { ${AMOUNT} }`, `amount: { ${AMOUNT}, optional: true }`])(
    "a header prints the first payment's %s, and each payment keeps its own",
    async (field) => {
      const { parse, write } = await compiled(
        GROUPING + specOf(record("vendor", "Sector Start", `${ACCOUNT}, ${field}`), payment, end),
      );
      const text = write(...payments);
      expect(linesOf(text)).toBe("V;x;1,00 P;1,00 P;2,00 V;y;3,00 P;3,00 E;6,00");
      expect(write(...parse(text))).toBe(text);
    },
  );

  test("several headers take what only payments carry, or test it, and a trailer has the last payment's", async () => {
    const large = `large: { contents: L, conditionalExpression: "#LINE.AMOUNT > 2" }`;
    const { write } = await compiled(
      GROUPING +
        specOf(
          record("vendor", "Sector Start", `${ACCOUNT}, ${large}`),
          record("address", "Sector Start", 'town: { contents: "#VENDOR.TOWN" }'),
          payment,
          record("close", "Sector End", `last: { ${AMOUNT} }`),
        ),
    );
    expect(linesOf(write(...payments.map((each) => ({ ...each, town: `${each.account}by` }))))).toBe(
      "V;x A;xby P;1,00 P;2,00 C;2,00 V;y;L A;yby P;3,00 C;3,00",
    );
  });

  test("without grouping there is one", async () => {
    const { write } = await compiled(specOf(record("vendor", "Sector Start", ACCOUNT), payment));
    expect(linesOf(write(...payments.slice(0, 2)))).toBe("V;x P;1,00 P;2,00");
  });

  test("need no header", async () => {
    const { parse, write } = await compiled(GROUPING + specOf(payment, record("close", "Sector End", ACCOUNT)));
    const text = write(...payments);
    expect(linesOf(text)).toBe("P;1,00 P;2,00 C;x P;3,00 C;y");
    expect(write(...parse(text))).toBe(text);
  });

  test("need no records at all, to be a file each", async () => {
    const { serializeFiles } = await compiled(GROUPING + specOf(payment, end));
    expect(serializeFiles(payments).map(({ bytes }) => linesOf(textOf(bytes)))).toEqual([
      "P;1,00 P;2,00 E;3,00",
      "P;3,00 E;3,00",
    ]);
  });

  test("a header's field cannot be named like another of the payments", () => {
    const vendor = record(
      "vendor",
      "Sector Start",
      `${ACCOUNT}, amount: { contents: "#VENDOR.BALANCE", type: amount }`,
    );
    expect(faultsOf(CELLS + GROUPING + specOf(vendor, payment))).toEqual([expect.stringContaining("rename one")]);
  });
});

describe("messages speak as the spec does", () => {
  test("of a file", async () => {
    const { parse } = await compiled(`
variables: { 5: Amount Field }
fields:
  amount: { ${AMOUNT}, set: { 5: "#VARIABLE.5 + #VARIABLE.0" }, assert: "#VARIABLE.0 <> 0,50" }
  side: { alternatives: [{ contents: D, conditionalExpression: "#LINE.AMOUNT < 0,00" }, { contents: R }] }
  total: { contents: "#VARIABLE.5" }`);
    expect(["0,50;R;0,50", "1,00;DR;1,00", "1,00;R;2,00"].map((line) => refusal(() => parse(line)).expected)).toEqual([
      "#VARIABLE.0 <> 0,50",
      'what the alternatives "D", "R" give',
      "#VARIABLE.5",
    ]);
  });

  test.each([
    ["{ Fixed Length: x }", "`Fixed Length` must be"],
    ["{ Contents Type: Date Field, Modulus Principle: luhn }", "`Modulus Principle` does not go with"],
    [`{ variableOperations: { 1: '"a"' } }`, "#VARIABLE.1 is a number"],
    ["{ fixedLength: 1 }\n  b: text\n  c: text", "needs a `fixedLength`"],
  ])("of the field %s", (field, words) => {
    expect(faultsOf(`dialect: maconomy\nvariables: { 1: Integer Field }\nfields:\n  a: ${field}`).join()).toContain(
      words,
    );
  });
});

typeChecks();
