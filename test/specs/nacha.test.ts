import { describe, expect, test } from "vitest";
import { moduleAt, moduleOf, refusal, textOf } from "../harness/modules.js";
import { changeEachDigit, ofType, reading, sampleOf } from "../harness/ready-formats.js";

const nacha = await moduleAt("nacha");
const sample = sampleOf("nacha").toString();
const header = {
  $type: "fileHeader",
  immediateDestination: "123456780",
  immediateOrigin: "1999000111",
  creationTime: "09:30:00",
  destinationName: "EXAMPLE BANK",
  originName: "HARBOR TOOLS INC",
};
const batch = { companyName: "HARBOR TOOLS", companyId: "1999000111", effectiveDate: "2026-03-16" };
const payroll = { $type: "entry", ...batch, serviceClass: 220, entryClass: "PPD", entryDescription: "PAYROLL" };
const invoices = { $type: "entry", ...batch, entryClass: "CCD", entryDescription: "INVOICES" };
const to = (transactionCode, routingNumber, accountNumber, amount, identificationNumber, name) => ({
  transactionCode,
  routingNumber,
  accountNumber,
  amount,
  identificationNumber,
  name,
});
const salary = { ...payroll, ...to(22, "987654320", "4410023", "1842.50", "E-1001", "EMPLOYEE 1001") };
const linesOf = (records, options = {}) => textOf(nacha.serialize([header, ...records], options)).split("\n");

test("the sample gives its control list", () => {
  expect(reading(nacha, sample).totals).toMatchObject({
    batches: 2,
    entries: 4,
    addenda: 1,
    totalDebit: "731.29",
    totalCredit: "16442.25",
  });
});

describe("writing", () => {
  test("bare payments become the sample", () => {
    const records = [
      salary,
      { ...payroll, ...to(32, "111222337", "77120045", "2099.75", "E-1002", "EMPLOYEE 1002") },
      { ...invoices, ...to(22, "444555661", "900817", "12500", "V-17", "NORTH STEEL LLC") },
      { $type: "addenda05", paymentInformation: "RMR*IV*8841**12500.00\\" },
      { ...invoices, ...to(27, "987654320", "5530911", "731.29", "C-204", "LAKE HARDWARE") },
    ];
    expect(linesOf(records, { clock: () => new Date(2026, 2, 13, 12) }).join("\n")).toBe(sample);
  });

  test("one object can be filled again for each payment", () => {
    function* refilled() {
      const payment = { ...salary };
      yield header;
      for (const name of ["FIRST", "SECOND"]) yield Object.assign(payment, { name });
    }
    expect(ofType(nacha.parse(nacha.serialize(refilled())), "entry").map(({ name }) => name)).toEqual([
      "FIRST",
      "SECOND",
    ]);
  });

  test("a file that was read and changed gets new controls", () => {
    const records = nacha.parse(sample).filter(({ $type, name }) => $type !== "addenda05" && name !== "LAKE HARDWARE");
    expect(textOf(nacha.serialize(records)).split("\n")[8]).toBe(
      `9000002000001000000030154343231${"0".repeat(12)}000001644225`.padEnd(94),
    );
  });

  test.each([
    ["a routing number that lost its leading zero", [{ ...salary, routingNumber: "21000021" }], "CHECK_DIGIT"],
    ["a debit among credits only", [{ ...salary, transactionCode: 27 }], "RULE_FAILED"],
    ["an entry that does not fit its class", [{ ...salary, entryClass: "CIE" }], "RULE_FAILED"],
    ["a letter that would take two bytes", [{ ...salary, name: "CAFÉ" }], "ENCODING"],
    ["a name that is too long", [{ ...salary, name: "N".repeat(23) }], "OVERFLOW"],
    ["a fraction of a cent", [{ ...salary, amount: "1.005" }], "PRECISION_LOSS"],
    [
      "a second addenda on a PPD entry",
      [salary, ...Array(2).fill({ $type: "addenda05", paymentInformation: "" })],
      "RULE_FAILED",
    ],
  ])("%s is refused", (_, records, code) => {
    expect(refusal(() => linesOf(records)).code).toBe(code);
  });

  test("a refused change has its own layout, which no code of a plain change reaches", () => {
    const change = {
      originalTraceNumber: "987654320000009",
      originalReceivingDfi: "11122233",
      correctedData: "77120046",
    };
    const entry = { ...salary, entryClass: "COR", transactionCode: 21, amount: "0" };
    const refused = {
      $type: "addenda98Refused",
      ...change,
      refusalCode: "C62",
      changeCode: "C01",
      changeTraceSequence: "0000004",
    };
    const lines = linesOf([entry, refused]);
    expect(lines[3]).toBe(`798C62987654320000009      11122233${"77120046".padEnd(29)}C010000004     123456780000001`);
    expect(nacha.parse(lines.join("\n"))[3]).toMatchObject(refused);
    expect(refusal(() => linesOf([entry, { $type: "addenda98", ...change, changeCode: "C62" }])).field).toBe(
      "changeCode",
    );
  });

  test("an international entry needs its seven addenda in order", () => {
    const bank = { bankName: "EXAMPLE BANK", bankIdQualifier: "01", bankId: "123456780", branchCountry: "US" };
    const place = { cityAndState: "TOWN*ST\\", countryAndPostalCode: "US*12345\\" };
    const start = [
      {
        $type: "iatBatchHeader",
        ...batch,
        exchangeIndicator: "FF",
        exchangeReferenceIndicator: "3",
        destinationCountry: "CA",
        entryDescription: "TRADE",
        originatingCurrency: "USD",
        destinationCurrency: "USD",
      },
      { $type: "iatEntry", transactionCode: 22, routingNumber: "987654320", amount: "10.00", accountNumber: "55" },
    ];
    const addenda = [
      { transactionType: "BUS", foreignAmount: "10.00", receiverName: "NORTH STEEL" },
      { originatorName: "HARBOR TOOLS", originatorStreet: "4 QUAY" },
      place,
      bank,
      bank,
      { receiverStreet: "1 MILL ROAD" },
      place,
    ].map((fields, at) => ({ $type: `addenda${10 + at}`, ...fields }));
    expect(linesOf([...start, ...addenda])[2].slice(0, 39)).toBe("6229876543200007             0000001000");
    expect(refusal(() => linesOf([...start, ...addenda.slice(0, 6)])).expected).toMatch(/10 to 16/);
    expect(refusal(() => linesOf([...start, ...addenda.toReversed()])).record).toBe("addenda16");
  });
});

describe("reading", () => {
  test.each([
    ["CRLF", sample.replaceAll("\n", "\r\n")],
    ["no line ends", sample.replaceAll("\n", "")],
    ["one last line end only", `${sample.replaceAll("\n", "")}\r\n`],
    ["cut blanks", sample.replace(/ +$/gm, "")],
    ["no filler", sample.replace(/^9{94}\n/gm, "")],
  ])("a file with %s gives the same records", (_, text) => {
    expect(nacha.parse(text)).toEqual(nacha.parse(sample));
  });

  test("a wrong block count or sequence number is a warning, and an error for strict reading", () => {
    const { errors, warnings } = reading(nacha, sample.replace("9000002000002", "9000002000003"));
    expect([errors, warnings]).toMatchObject([[], [{ field: "blockCount", line: 11, column: 8 }]]);
    const tolerated = [/^90.{5}(.{6})/, /^705.{80}(.{11})/];
    expect(changeEachDigit(nacha, sampleOf("nacha"), tolerated, { strict: true })).toEqual({ tried: 153, missed: [] });
  });

  test("a day without batches is a warning", () => {
    const { errors, warnings } = reading(nacha, `${sample.slice(0, 95)}${"9000000000001".padEnd(55, "0")}`);
    expect(errors).toEqual([]);
    expect(warnings).toContainEqual(expect.objectContaining({ field: "batchCount" }));
  });
});

test("a bank's variant is a few lines", async () => {
  const variant = await moduleOf(`
extends: nacha
lineEnd: crlf
records:
  fileHeader: { fields: { referenceCode: { default: HARBOR } } }
  entry: { fields: { name: { case: upper, truncate: true } } }`);
  const [first, , entry] = textOf(
    variant.serialize([header, { ...salary, name: "Lake Hardware and Garden Supply" }]),
  ).split("\r\n");
  expect([first.slice(86), entry.slice(54, 76)]).toEqual(["HARBOR  ", "LAKE HARDWARE AND GARD"]);
});

test.each([
  ["direction", { direction: "debit" }],
  ["amount", { transactionCode: 23 }],
  ["accountNumber", { accountNumber: "" }],
])("an entry whose %s the bank would take otherwise, or return, is not written", (field, change) => {
  expect(refusal(() => linesOf([{ ...salary, ...change }]))).toMatchObject({ code: "RULE_FAILED", field });
});
