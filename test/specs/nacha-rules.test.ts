import { describe, expect, test } from "vitest";
import { moduleAt, refusal, textOf } from "../harness/modules.js";
import { judged, ofType, reading, sampleOf } from "../harness/ready-formats.js";

const nacha = await moduleAt("nacha");
const sample = sampleOf("nacha").toString();
const header = { $type: "fileHeader", immediateDestination: "123456780", immediateOrigin: "1999000111" };
const batch = {
  companyName: "HARBOR TOOLS",
  companyId: "1999000111",
  entryClass: "PPD",
  entryDescription: "PAYROLL",
  effectiveDate: "2026-03-16",
};
const payment = { transactionCode: 22, routingNumber: "987654320", accountNumber: "55", amount: "10.00", name: "A" };
const entry = (change = {}) => ({ $type: "entry", ...batch, ...payment, ...change });
const traced = (serial: number, change = {}) => entry({ traceNumber: String(123456780000000 + serial), ...change });

const original = { originalTraceNumber: "987654320000009", originalReceivingDfi: "12345678" };
const answered = { ...original, returnTraceNumber: "123456780000004", returnReasonCode: "01" };
const remittance = { $type: "addenda05", paymentInformation: "INVOICE 7" };
const returned = { $type: "addenda99", reasonCode: "R01", ...original };
const change = { $type: "addenda98", changeCode: "C01", correctedData: "56", ...original };
const town = { terminalCity: "TOWN", terminalState: "MN" };
const terminal = {
  $type: "addenda02",
  terminalId: "T1",
  transactionSerialNumber: "1",
  transactionDate: "0316",
  terminalLocation: "QUAY",
  ...town,
};
const debit = (type, entryClass, fields) => entry({ $type: type, entryClass, transactionCode: 27, ...fields });
const check = { checkSerialNumber: "1207" };
const bank = { bankName: "EXAMPLE BANK", bankIdQualifier: "01", bankId: "123456780", branchCountry: "US" };
const place = { cityAndState: "TOWN*ST\\", countryAndPostalCode: "US*12345\\" };

/** A file that a bank takes, for each kind of entry. */
const FILES = {
  PPD: [entry()],
  prenote: [entry({ transactionCode: 23, amount: "0" })],
  "zero-dollar": [entry({ entryClass: "CCD", transactionCode: 24, amount: "0" }), remittance],
  ACK: [entry({ entryClass: "ACK", transactionCode: 24, amount: "0" })],
  DNE: [entry({ entryClass: "DNE", transactionCode: 23, amount: "0" }), remittance],
  COR: [entry({ entryClass: "COR", transactionCode: 21, amount: "0" }), change],
  return: [entry({ transactionCode: 21 }), returned],
  dishonored: [entry({ transactionCode: 21 }), { $type: "addenda99Dishonored", reasonCode: "R68", ...answered }],
  contested: [
    entry({ transactionCode: 21 }),
    {
      $type: "addenda99Contested",
      reasonCode: "R73",
      ...answered,
      dishonoredTraceNumber: "987654320000011",
      dishonoredReasonCode: "68",
    },
  ],
  TEL: [debit("webEntry", "TEL", {})],
  reversal: [debit("webEntry", "TEL", { transactionCode: 22, entryDescription: "REVERSAL" })],
  ARC: [debit("checkEntry", "ARC", { ...check, name: "", amount: "25000.00" })],
  RCK: [debit("checkEntry", "RCK", { ...check, entryDescription: "REDEPCHECK", amount: "2500.00" })],
  POP: [debit("popEntry", "POP", { ...check, ...town, name: "" })],
  XCK: [debit("trcEntry", "XCK", { ...check, processControl: "1", itemResearchNumber: "2" })],
  CIE: [entry({ $type: "cieEntry", entryClass: "CIE", identificationNumber: "C-1" })],
  POS: [debit("posEntry", "POS", { cardTransactionType: "01" }), terminal],
  SHR: [
    debit("shrEntry", "SHR", {
      cardExpiry: "1229",
      documentReference: "1",
      cardAccountNumber: "2",
      cardTransactionType: "01",
    }),
    terminal,
  ],
  ENR: [
    entry({ $type: "ctxEntry", entryClass: "ENR", entryDescription: "AUTOENROLL", transactionCode: 23, amount: "0" }),
    remittance,
  ],
  IAT: [
    {
      $type: "iatBatchHeader",
      ...batch,
      entryClass: "IAT",
      exchangeIndicator: "FF",
      exchangeReferenceIndicator: "3",
      destinationCountry: "CA",
      originatingCurrency: "USD",
      destinationCurrency: "USD",
    },
    { $type: "iatEntry", ...payment },
    ...[
      { transactionType: "BUS", receiverName: "NORTH STEEL" },
      { originatorName: "HARBOR TOOLS", originatorStreet: "4 QUAY" },
      place,
      bank,
      bank,
      { receiverStreet: "1 MILL ROAD" },
      place,
    ].map((fields, at) => ({ $type: `addenda${10 + at}`, ...fields })),
  ],
};

const blank = (file, at, ...fields) => fields.map((field) => [file, at, { [field]: "" }, new RegExp(`^${field}: `)]);

// Each row spoils one record of a good file; the file header is record 0.
test.each([
  ...blank("PPD", 0, "immediateOrigin"),
  ["PPD", 0, { immediateDestination: "21000021" }, /9 digits/],
  ["PPD", 0, { fileIdModifier: "a" }, /a capital or a digit/],
  ["PPD", 0, { priorityCode: "1" }, /2 digits/],
  ...blank("PPD", 1, "companyName", "companyId", "entryDescription", "name", "accountNumber"),
  ["PPD", 1, { companyId: "0000000000" }, /blanks and zeros/],
  ["PPD", 1, { effectiveDate: null }, /an effective date/],
  ["PPD", 1, { serviceClass: 280 }, /280 for advices/],
  ["PPD", 1, { accountNumber: " 55" }, /no blank before/],
  ["PPD", 1, { name: "A\tB" }, /^name: printable/],
  ["PPD", 1, { identificationNumber: "A\0" }, /^identificationNumber: printable/],
  ["PPD", 0, { originName: "A\x7f" }, /^originName: printable/],
  ["DNE", 2, { paymentInformation: "A\x01" }, /^paymentInformation: printable/],
  ["PPD", 1, { amount: "0" }, /above zero/],
  ["PPD", 1, { traceNumber: "999999990000001" }, /starts with the batch's/],
  ["PPD", 1, { traceNumber: "REJ060300000001" }, /has rejected/],
  ["PPD", 1, { transactionCode: 21 }, /an addenda 99 or 98/],
  ["prenote", 1, { amount: "0.01" }, /no amount/],
  ["zero-dollar", 1, { amount: "0.01" }, /no amount/],
  ["zero-dollar", 1, { entryClass: "PPD" }, /zero-dollar code only/],
  ["ACK", 1, { entryClass: "CCD" }, /an addenda 05/],
  ["ACK", 1, { transactionCode: 22, amount: "5.00" }, /a code of the class/],
  ["DNE", 1, { transactionCode: 28 }, /a code of the class/],
  ["COR", 1, { amount: "5.00" }, /no amount/],
  ["COR", 1, { entryClass: "PPD" }, /only in a COR batch/],
  ["COR", 2, returned, /no return in a COR batch/],
  ["COR", 2, { changeCode: "01" }, /such as C01/],
  ...blank("COR", 2, "correctedData"),
  ["return", 1, { transactionCode: 22 }, /only after the code of a return/],
  ["return", 2, remittance, /99 or 98 for each return/],
  ...blank("return", 2, "reasonCode", "originalTraceNumber", "originalReceivingDfi"),
  ...blank("dishonored", 2, "returnTraceNumber", "returnReasonCode"),
  ...blank("contested", 2, "dishonoredTraceNumber", "dishonoredReasonCode"),
  ["TEL", 1, { transactionCode: 22 }, /^direction: .*a debit in/],
  ["reversal", 1, { entryDescription: "REFUND" }, /^direction: .*a debit in/],
  ["ARC", 1, { transactionCode: 22 }, /^direction: .*a debit in/],
  ["ARC", 1, { amount: "25000.01" }, /at most 25,000/],
  ...blank("ARC", 1, "checkSerialNumber"),
  ["RCK", 1, { amount: "2500.01" }, /2,500 in RCK/],
  ["RCK", 1, { entryDescription: "CHECKS" }, /REDEPCHECK/],
  ...blank("RCK", 1, "name"),
  ...blank("POP", 1, "checkSerialNumber", "terminalCity", "terminalState"),
  ...blank("XCK", 1, "checkSerialNumber", "processControl", "itemResearchNumber"),
  ["CIE", 1, { transactionCode: 27 }, /a credit in CIE/],
  ["CIE", 1, { entryClass: "MTE" }, /an addenda 02/],
  ...blank("CIE", 1, "name", "identificationNumber"),
  ...blank("POS", 1, "cardTransactionType"),
  ...blank("POS", 2, "terminalId", "transactionSerialNumber", "terminalLocation", "terminalCity", "terminalState"),
  ["POS", 2, { transactionDate: "1603" }, /MMDD/],
  ["SHR", 1, { cardExpiry: "2912" }, /MMYY/],
  ...blank("SHR", 1, "documentReference", "cardAccountNumber"),
  ["ENR", 1, { entryDescription: "ENROLL" }, /AUTOENROLL/],
  ...blank("ENR", 1, "name"),
  ...blank(
    "IAT",
    1,
    "exchangeIndicator",
    "exchangeReferenceIndicator",
    "destinationCountry",
    "companyId",
    "entryDescription",
    "originatingCurrency",
    "destinationCurrency",
  ),
  ["IAT", 1, { serviceClass: 280 }, /200, 220 or 225/],
  ["IAT", 1, { originatorStatus: "3" }, /0, 1 or 2/],
  ["IAT", 2, { amount: "0" }, /above zero/],
  ...blank("IAT", 2, "accountNumber"),
  ...blank("IAT", 3, "transactionType", "receiverName"),
  ...blank("IAT", 4, "originatorName", "originatorStreet"),
  ...blank("IAT", 5, "cityAndState", "countryAndPostalCode"),
  ...blank("IAT", 6, "bankName", "bankIdQualifier", "bankId", "branchCountry"),
  ...blank("IAT", 8, "receiverStreet"),
])("%s is written, but not if record %i has %j", (name, at, spoilt, rule) => {
  const good = [header, ...FILES[name]];
  const bad = good.with(at, { ...good[at], ...spoilt });
  expect(judged(nacha, bad, good)).toEqual({ refused: expect.stringMatching(rule), faults: [] });
});

const other = { entryDescription: "BONUS" };
const numbered = (batchNumber) => [
  { $type: "batchHeader", ...batch, batchNumber },
  { $type: "entry", ...payment },
];

test.each([
  ["a trace number twice", [traced(5), traced(5)], [traced(5), traced(6)], /higher trace number/],
  ["falling trace numbers", [traced(5), traced(4)], [traced(5), traced(4, other)], /higher trace number/],
  ["a trace number of another batch", [traced(5), traced(5, other)], [traced(5), traced(6, other)], /no earlier batch/],
  [
    "a trace number that was counted before",
    [entry(), traced(1, other)],
    [entry(), traced(2, other)],
    /no earlier batch/,
  ],
  ["falling batch numbers", [5, 4].flatMap(numbered), [5, undefined].flatMap(numbered), /^batchNumber/],
  ["no batch", [], [entry()], /at least one batch/],
])("%s is not written", (_, bad, good, rule) => {
  expect(judged(nacha, [header, ...bad], [header, ...good])).toEqual({
    refused: expect.stringMatching(rule),
    faults: [],
  });
});

test("counted trace numbers go on above those that were given", () => {
  const records = [header, traced(2), entry(), traced(70), traced(9, other), entry(other)];
  const written = ofType(nacha.parse(nacha.serialize(records)), "entry");
  expect(written.map(({ traceNumber }) => Number(traceNumber.slice(8)))).toEqual([2, 3, 70, 9, 71]);
});

test("the numbers in addenda follow their entry when a file is changed", () => {
  const records = nacha.parse(sample).map((record) => ({ ...record, traceNumber: undefined }));
  const file = nacha.serialize(records.toSpliced(2, 1));
  expect(ofType(nacha.parse(file, { strict: true }), "addenda05")).toMatchObject([{ entrySequence: 2 }]);
});

test.each([
  ["companyName", sample.replace("5220HARBOR TOOLS", "5220            ")],
  ["name", sample.replace("EMPLOYEE 1001", "EMPLOYEE\t1001")],
  ["traceNumber", sample.replace("123456780000002", "123456780000001")],
])("a fault in %s is only a warning on reading", (field, text) => {
  const { records, errors, warnings } = reading(nacha, text);
  expect([records.length, errors, warnings]).toMatchObject([11, [], [{ code: "RULE_FAILED", field }]]);
});

test.each([
  ["an entry", /^(6.{78})12345678(?=0000002)/gm, [4]],
  ["a batch", /^([58]220.{75}|6.{78}(?=.{14}[12]))12345678/gm, [2, 3, 4, 5]],
  ["the header of a batch", /^(5220.{75})12345678/gm, [2]],
  ["the control of a batch", /^(8220.{75})12345678/gm, [5]],
])("a reject report that marks %s is read, with a warning at each mark", (_, marked, lines) => {
  const { records, errors, warnings, totals } = reading(nacha, sample.replace(marked, "$1REJ06030"));
  expect([errors, totals]).toEqual([[], reading(nacha, sample).totals]);
  expect(warnings).toMatchObject(lines.map((line) => ({ line, found: expect.stringMatching(/^REJ06030/) })));
  for (const line of lines)
    expect(records[line - 1].traceNumber ?? records[line - 1].originatingDfi).toMatch(/^REJ06030/);
});

describe("an offset account", () => {
  const parameters = { offsetRoutingNumber: "123456780", offsetAccountNumber: "900" };
  const linesOf = (records, more = {}) =>
    textOf(nacha.serialize([header, ...records], { parameters: { ...parameters, ...more } })).split("\n");

  test("balances each batch with one entry, which counts in the controls", () => {
    const lines = linesOf([entry(), remittance, entry({ amount: "0.29" }), entry({ ...other, transactionCode: 27 })]);
    const offset = (code, cents, serial) =>
      `6${code}123456780${"900".padEnd(17)}${cents}${" ".repeat(15)}${"OFFSET".padEnd(24)}012345678000000${serial}`;
    expect([lines[5], lines[9]]).toEqual([offset(27, "0000001029", 3), offset(22, "0000001000", 5)]);
    expect(lines[6].slice(0, 44)).toBe("82000000040209876542000000001029000000001029");
    const { records, errors, warnings, totals } = reading(nacha, lines.join("\n"), { parameters });
    expect([errors, warnings, ofType(records, "entry").length]).toEqual([[], [], 5]);
    expect(totals).toMatchObject({ entries: 5, totalDebit: "20.29", totalCredit: "20.29" });
  });

  test("adds nothing to a batch that balances, and so nothing to a file that is written again", () => {
    const lines = linesOf([entry()]);
    expect(textOf(nacha.serialize(nacha.parse(lines.join("\n")), { parameters })).split("\n")).toEqual(lines);
  });

  test("serves a tree too", () => {
    const tree = {
      fileHeader: header,
      batches: [
        { batchHeader: { $type: "batchHeader", ...batch }, entries: [{ entry: { $type: "entry", ...payment } }] },
      ],
    };
    expect(textOf(nacha.serializeDocument(tree, { parameters })).split("\n")).toEqual(linesOf([entry()]));
  });

  test("may be a savings account", () => {
    expect(linesOf([entry()], { offsetSavings: true })[3].slice(0, 3)).toBe("637");
  });

  test("has the layout of its batch's class", () => {
    const { records, errors, warnings } = reading(
      nacha,
      linesOf([entry({ $type: "ctxEntry", entryClass: "CTX" })]).join("\n"),
    );
    expect([records[3], errors, warnings]).toMatchObject([
      { $type: "ctxEntry", addendaCount: 0, name: "OFFSET" },
      [],
      [],
    ]);
  });

  test.each([
    ["without its bank", [entry()], { offsetRoutingNumber: undefined }, /routingNumber/],
    ["without its number", [entry()], { offsetAccountNumber: undefined }, /accountNumber/],
    ["in a batch of credits only", [entry({ serviceClass: 220 })], {}, /no debits/],
    ["in a class of debits only", FILES.TEL, {}, /PPD, CCD, CTX or WEB/],
  ])("is refused %s", (_, records, more, message) => {
    expect(refusal(() => linesOf(records, more)).message).toMatch(message);
  });
});
