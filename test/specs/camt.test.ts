import { expect, test } from "vitest";
import { moduleAt, refusal } from "../harness/modules.js";
import { changeEachDigit, ofType, reading, sampleOf } from "../harness/ready-formats.js";
import { typeErrors } from "../harness/type-check.js";

const camt053 = await moduleAt("camt053");
const sample = sampleOf("camt053").toString();

test("a statement has signed amounts, transactions under their entry, and its control list", () => {
  const { records, errors, warnings, totals } = reading(camt053, sample, { strict: true });
  expect([errors, warnings]).toEqual([[], []]);
  expect(totals).toEqual({ statements: 1, entries: 2, totalCredit: "1842.50", totalDebit: "13231.57" });
  expect(ofType(records, "balance").map(({ amount }) => amount)).toEqual(["10000.00", "-1389.07"]);
  expect(ofType(records, "entry")).toMatchObject([
    {
      ...{ amount: "1842.50", bookingDate: "2026-03-16", bookingTime: "2026-03-16T08:14:09+01:00" },
      bankReference: "0000771",
      transactions: [{ debtor: { name: "Atelier du Port & Frères" }, creditor: null, remittance: ["Invoice 2207"] }],
    },
    {
      amount: "-13231.57",
      text: "Payment run of 13 March",
      transactions: [
        { amount: "-12500.00", structuredRemittance: [{ creditorReference: "RF148841" }] },
        { amount: "-731.57", creditorIban: "AT691234500000098765" },
      ],
    },
  ]);
  expect(camt053.parse(camt053.serialize(records), { strict: true })).toEqual(records);
});

test("version 02 is read into the same shape", () => {
  const old = sample
    .replace("001.08", "001.02")
    .replace(/<\/?Pty>|(?<=<Sts>)<Cd>|<\/Cd>(?=<\/Sts>)/g, "")
    .replaceAll("BICFI", "BIC")
    .replace(/(?<=<\/Refs>)\s*(<Amt.*)\s*<CdtDbtInd>.*/g, "<AmtDtls><TxAmt>$1</TxAmt></AmtDtls>");
  expect(old).not.toMatch(/<\/Refs>\s*<Amt /);
  expect(camt053.parse(old)).toEqual(camt053.parse(sample));
});

test("any one digit of a balance, an entry or the summary changed is refused", () => {
  const covered = [/^ {8}<Amt Ccy="EUR">([\d.]+)/, /<NbOfNtries>(\d+)<\/NbOfNtries><Sum>([\d.]+)/];
  const { tried, missed } = changeEachDigit(camt053, sampleOf("camt053"), covered);
  expect([tried > 400, missed]).toEqual([true, []]);
});

test.each([
  ["an entry that is not booked", "<Cd>BOOK</Cd>", "<Cd>PDNG</Cd>", { field: "amount", computed: "-3231.57" }],
  ["an entry in another currency", '"EUR">1842.50', '"USD">1842.50', { field: "currency", computed: "USD" }],
  ["an opening balance in another currency", '"EUR">10000', '"CHF">10000', { field: "currency", computed: "CHF" }],
])("the closing balance does not hold with %s", (_, old, changed, fault) => {
  const file = sample.replace(old, changed);
  expect(refusal(() => camt053.parse(file))).toMatchObject({ code: "CONTROL_MISMATCH", record: "balance", ...fault });
  expect(reading(camt053, file, { tolerate: ["CONTROL_MISMATCH"] })).toMatchObject({ errors: [], warnings: [fault] });
});

test("writing refuses a closing balance that the entries do not give", () => {
  const records = camt053.parse(sample).map((each) => (each.type === "OPBD" ? { ...each, amount: "1.00" } : each));
  expect(refusal(() => camt053.serialize(records))).toMatchObject({ code: "CONTROL_MISMATCH", computed: "-11388.07" });
});

test("the module compiles under the strict flags", () => {
  expect(typeErrors({ "camt053.ts": camt053.source })).toEqual([]);
});
