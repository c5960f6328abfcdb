import { expect, test } from "vitest";
import { moduleAt, refusal, textOf } from "../harness/modules.js";
import { ofType, reading, sampleOf } from "../harness/ready-formats.js";

const mt942 = await moduleAt("mt942");
const sample = sampleOf("mt942").toString();

test("the sample gives signed amounts in the currency of its floor limit", () => {
  const { records, totals } = reading(mt942, sample);
  expect(records.slice(3, -1)).toMatchObject([
    { $type: "floorLimit", currency: "EUR", mark: null, amount: "0.00" },
    { $type: "created", time: "2026-01-05T12:00:00", utcOffset: "+0100" },
    { amount: "2750.00", currency: "EUR" },
    { counterpartyName: "LAKE HARDWARE", endToEndId: "INV-8841" },
    { amount: "-429.50", mark: "ED" },
    { counterpartyName: "QUAY ESTATES", mandateId: "M-17" },
    { $type: "turnover", mark: "D", count: 1, amount: "429.50" },
    { $type: "turnover", mark: "C", count: 1, amount: "2750.00" },
  ]);
  expect(totals).toEqual({ statements: 1, transactions: 2, totalCredit: "2750.00", totalDebit: "429.50" });
});

test.each([
  ["0105C2750", "0105EC2750"],
  ["0105C2750", "0105RD2750"],
  ["0105ED429", "0105RC429"],
  [":34F:EUR0,00", ":34F:EURD0,\r\n:34F:EURC10"],
  [/:90.*\r\n/g, ""],
])("%s may be %j", (old, changed) => {
  const records = mt942.parse(sample.replace(old, changed), { strict: true });
  expect(ofType(records, "transaction").map(({ amount }) => amount)).toEqual(["2750.00", "-429.50"]);
});

test("a turnover in another currency is refused", () => {
  expect(refusal(() => mt942.parse(sample.replace("1EUR429", "1USD429"))).field).toBe("currency");
});

test("a turnover needs only its mark to be written", () => {
  const records = mt942
    .parse(sample)
    .map((each) => (each.$type === "turnover" ? { $type: each.$type, mark: each.mark } : each));
  expect(textOf(mt942.serialize(records))).toBe(sample);
});

const report = (lines: string, currency = "EUR") =>
  `:20:A\n:25:B\n:34F:${currency}0,\n:13D:2601021200+0100\n${lines}\n-\n`;

test.each([
  ["1.000", "EUR", "1.00", 1],
  ["12.500", "EUR", "12.50", 1],
  ["12.500", "KWD", "12.500", 0],
  ["12.50", "EUR", "12.50", 0],
  ["1000.000", "EUR", "1000.00", 0],
  ["1,000", "EUR", "1.00", 0],
])("%s in %s is %s, with %i warnings that the point could mark thousands", (text, currency, amount, count) => {
  const { records, warnings } = reading(mt942, report(`:61:260102C${text}NTRFX`, currency));
  expect(ofType(records, "transaction")).toMatchObject([{ amount, transactionType: "NTRF" }]);
  expect(warnings.map(({ message }) => message)).toEqual(Array(count).fill(expect.stringContaining("thousands")));
});

test.each(["61:", ":61", ";61:", "61"])("a transaction whose tag is damaged to %s does not vanish in text", (tag) => {
  for (const before of ["", ":61:260102C1,NTRFX\n", ":61:260102C1,NTRFX\n:86:RENT\n"])
    expect(refusal(() => mt942.parse(report(`${before}${tag}260102C500,NTRFX`))).message).toContain("a tag must begin");
});
