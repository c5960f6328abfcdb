import { expect, test } from "vitest";
import { moduleAt, refusal, textOf } from "../harness/modules.js";
import { reading, sampleOf } from "../harness/ready-formats.js";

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
