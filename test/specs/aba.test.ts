import { expect, test } from "vitest";
import { moduleAt, refusal, textOf } from "../harness/modules.js";
import { judged, reading, sampleOf } from "../harness/ready-formats.js";

const aba = await moduleAt("aba");
const sample = sampleOf("aba").toString();
const keys = {
  bank: "WBC",
  userName: "HARBOR TOOLS PTY LTD",
  userId: "301500",
  description: "PAYROLL",
  processingDate: "2026-03-16",
  fundingBsb: "032001",
  fundingAccount: "123456",
};
const payments = [
  ["062-000", "10203040", 53, "1842.50", "EMPLOYEE 1001", "PAY MARCH"],
  ["083004", "556677889", 53, "2099.75", "EMPLOYEE 1002", "PAY MARCH"],
  ["032-001", "123456", 13, "3942.25", "HARBOR TOOLS PTY LTD", "PAYROLL CONTRA"],
].map(([bsb, accountNumber, transactionCode, amount, accountName, reference]) => ({
  $type: "payment",
  bsb,
  accountNumber,
  transactionCode,
  amount,
  accountName,
  reference,
  remitter: "HARBOR TOOLS",
}));
const header = { $type: "header", ...keys };

test("the sample gives its control list", () => {
  expect(reading(aba, sample).totals).toEqual({ payments: 3, totalCredit: "3942.25", totalDebit: "3942.25" });
});

test("bare payments become the sample, under a header or with its fields", () => {
  expect(textOf(aba.serialize([header, ...payments]))).toBe(sample);
  expect(textOf(aba.serialize(payments.map((payment) => ({ ...payment, ...keys }))))).toBe(sample);
});

test("each processing date can have its own file, whose net total has no sign", () => {
  const dated = payments.map((payment, at) => ({ ...payment, ...keys, processingDate: `2026-03-1${at % 2}` }));
  expect(aba.serializeFiles(dated).map(({ bytes }) => aba.parse(bytes).at(-1))).toMatchObject([
    { netTotal: "2099.75", totalCredit: "1842.50", totalDebit: "3942.25", paymentCount: 2 },
    { netTotal: "2099.75", totalCredit: "2099.75", totalDebit: "0.00", paymentCount: 1 },
  ]);
});

test.each([
  ["bsb", header, { bsb: "62000" }],
  ["amount", header, { amount: "0.00" }],
  ["transactionCode", header, { transactionCode: 14 }],
  ["direction", header, { transactionCode: undefined, direction: "debit" }],
  ["accountName", header, { accountName: "" }],
  ["traceBsb", { ...header, fundingBsb: undefined }, {}],
])("a wrong or missing %s is refused", (field, first, change) => {
  expect(refusal(() => aba.serialize([first, { ...payments[0], ...change }])).field).toBe(field);
});

test("a user number gets back the zeros that it has lost", () => {
  expect(aba.parse(aba.serialize([{ ...header, userId: "1500" }, ...payments]))[0].userId).toBe("001500");
});

test.each([
  ["userName", { userName: " " }, {}],
  ["userId", { userId: "" }, {}],
  ["userId", { userId: "AB" }, {}],
  ["description", { description: "" }, {}],
  ["bank", { bank: "wb" }, {}],
  ["reelSequence", { reelSequence: 0 }, {}],
  ["accountNumber", {}, { accountNumber: "000-000" }],
  ["accountNumber", {}, { accountNumber: "12/34" }],
  ["traceAccount", { fundingAccount: "0" }, {}],
  ["accountName", {}, { accountName: "A\tB" }],
  ["reference", {}, { reference: "A|B" }],
  ["remitter", {}, { remitter: "" }],
  ["withholdingTax", {}, { withholdingTax: "0" }],
])("a file is written, but not with the %s of %j %j", (field, inHeader, inPayment) => {
  const payment = { ...payments[0], accountName: "O'NEIL & SON [NO. 2]", indicator: "W", withholdingTax: "1.00" };
  const bad = [
    { ...header, ...inHeader },
    { ...payment, ...inPayment },
  ];
  expect(judged(aba, bad, [header, payment])).toEqual({ refused: expect.stringMatching(`^${field}: `), faults: [] });
});

test("a file without payments is refused both ways", () => {
  const empty = `${sample.slice(0, 122)}7999-999${" ".repeat(12)}${"0".repeat(30)}${" ".repeat(24)}000000`;
  expect(refusal(() => aba.parse(empty)).expected).toBe("at least one payment");
  expect(refusal(() => aba.serialize([header])).expected).toBe("at least one payment");
});

test("a blank mandatory field is a warning on reading", () => {
  const { errors, warnings } = reading(aba, sample.replace("PAYROLL", "       "));
  expect([errors, warnings]).toMatchObject([[], [{ line: 1, field: "description" }]]);
});

test("returns and refusals are read apart from payments, count in the trailer, and are written back", () => {
  const detail = (start: string) =>
    `${start}${"LAKE HARDWARE".padEnd(32)}${"INV 7".padEnd(18)}062-000 10203040${"HARBOR TOOLS".padEnd(16)}16301500`;
  const lines = [
    sample.slice(0, 120),
    detail("2032-001   1234565130000000150"),
    detail("3032-001   1234562500000001000"),
    `7999-999${" ".repeat(12)}000000085000000010000000000150${" ".repeat(24)}000002`.padEnd(120),
  ];
  const file = `${lines.join("\r\n")}\r\n`;
  const [{ payment, returns }] = aba.parseDocument(file, { strict: true }).batches;
  expect([payment, returns]).toMatchObject([
    [],
    [
      {
        $type: "returnedPayment",
        reasonCode: "5",
        direction: "debit",
        amount: "1.50",
        traceAccount: "10203040",
        originalDay: 16,
        originalUserId: "301500",
      },
      { $type: "refusedReturn", reasonCode: "2", direction: "credit", amount: "10.00" },
    ],
  ]);
  expect(textOf(aba.serialize(aba.parse(file).slice(0, -1)))).toBe(file);
  expect(refusal(() => aba.parse(file.replace("0000000150LAKE", "0000000151LAKE"))).code).toBe("CONTROL_MISMATCH");
});
