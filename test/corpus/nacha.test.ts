import { readFileSync } from "node:fs";
import outside from "@midlandsbank/node-nacha";
import { expect, test } from "vitest";
import { moduleAt, textOf } from "../harness/modules.js";
import { changeEachDigit, COVERED, minorUnits, reading } from "../harness/ready-formats.js";

const folder = "../shared/corpus/nacha";
const expected = JSON.parse(readFileSync(`${folder}/expected.json`, "utf8"));
const names = (prefix) => Object.keys(expected).filter((name) => name.startsWith(prefix));
const bytesOf = (name) => readFileSync(`${folder}/${name}`);
const nacha = await moduleAt("nacha");

test.each(names("valid/"))("%s gives its counts and totals", (name) => {
  const { records, errors, totals } = reading(nacha, bytesOf(name));
  const entries = records.filter((record) => "transactionCode" in record);
  const total = (side) =>
    minorUnits(...entries.filter(({ direction }) => direction === side).map(({ amount }) => amount));
  const addendaTypes = {};
  for (const type of records.flatMap(({ $type }) => /^addenda(\d\d)/.exec($type)?.[1] ?? []))
    addendaTypes[type] = (addendaTypes[type] ?? 0) + 1;

  expect(errors).toEqual([]);
  expect(expected[name]).toMatchObject({
    records: records.length,
    batches: totals.batches,
    entries: entries.length,
    addenda: totals.addenda,
    totalDebitCents: total("debit"),
    totalCreditCents: total("credit"),
    entryHash: String(totals.entryHash).padStart(10, "0"),
    secCodes: [...new Set(records.flatMap(({ entryClass }) => entryClass ?? []))].sort(),
  });
  expect(addendaTypes).toEqual(expected[name].addendaTypes);
  expect([minorUnits(totals.totalDebit), minorUnits(totals.totalCredit)]).toEqual([total("debit"), total("credit")]);
});

const FAULTS = {
  "file-batch-count": { code: "CONTROL_MISMATCH", field: "batchCount" },
  "file-count": { code: "CONTROL_MISMATCH", field: "entryAndAddendaCount" },
  "file-hash": { code: "CONTROL_MISMATCH", field: "entryHash" },
  "file-credit": { code: "CONTROL_MISMATCH", field: "totalCredit" },
  "addenda-indicator": { code: "CONTROL_MISMATCH", field: "addendaIndicator" },
  "header-control-mismatch": { code: "CONTROL_MISMATCH" },
  "header-constant": { code: "INVALID_VALUE", field: "formatCode" },
  "transaction-code": { code: "INVALID_VALUE", field: "transactionCode" },
  "not-numeric": { code: "INVALID_NUMBER", field: "amount" },
  "check-digit": { code: "CHECK_DIGIT", field: "routingNumber" },
  "record-order": { code: "RECORD_ORDER" },
  "missing-record": { code: "RECORD_ORDER", expected: "fileHeader" },
};

/** Where the fault shows at another record than the one that the corpus names. */
const SEEN_ELSEWHERE = {
  "invalid/adv-noFileControl.ach": { code: "MISSING_RECORD", line: 6 },
  // The header's service class is none that exists, which is found before the control can differ from it.
  "invalid/iat-invalidBatchHeader.ach": { code: "INVALID_VALUE", field: "serviceClass", line: 2 },
  // One line that is no whole number of records is taken for one record.
  "invalid/ppd-debit-fixedLengthInvalid.ach": { code: "RECORD_TOO_LONG", line: 1, column: 95 },
};

test.each(names("invalid/"))("%s is refused with the place and the rule", (name) => {
  const { fault, record } = expected[name];
  const { errors } = reading(nacha, bytesOf(name));
  expect(errors).toContainEqual(expect.objectContaining(SEEN_ELSEWHERE[name] ?? { ...FAULTS[fault], line: record }));
  expect(() => nacha.parse(bytesOf(name))).toThrow(/line \d+, column \d+/);
});

const HARMLESS = ["no-final-newline", "ten-character-origin"];
const clean = names("valid/").filter((name) => expected[name].quirks.every((quirk) => HARMLESS.includes(quirk)));

test.each(clean)("%s is written back byte for byte without its computed fields", (name) => {
  const computed = ["direction", "addendaIndicator", "addendaCount", "addendaSequence", "entrySequence"];
  const bare = nacha.parse(bytesOf(name)).flatMap((record) => {
    // The operator's own text is all that a control record has of its own.
    if (record.$type === "advBatchControl") return { $type: record.$type, operatorData: record.operatorData };
    if (/control$/i.test(record.$type)) return [];
    return Object.fromEntries(Object.entries(record).filter(([key]) => !computed.includes(key)));
  });
  expect(textOf(nacha.serialize(bare))).toBe(textOf(bytesOf(name)).replace(/\n?$/, "\n"));
});

test("node-nacha reads a file of bare payments to the same totals", () => {
  const banks = ["987654320", "999999989", "777888995"];
  const payments = Array.from({ length: 400 }, (_, at) => ({
    $type: "entry",
    companyName: "HARBOR TOOLS",
    companyId: "1999000111",
    entryClass: at < 250 ? "PPD" : "CCD",
    entryDescription: "PAYMENTS",
    effectiveDate: "2026-03-16",
    transactionCode: at % 5 === 0 ? 27 : 22,
    routingNumber: banks[at % 3],
    accountNumber: String(1000 + at),
    amount: `${at * 7 + 1}.${String(at % 100).padStart(2, "0")}`,
    name: `PAYEE ${at}`,
  }));
  const header = { $type: "fileHeader", immediateDestination: "123456780", immediateOrigin: "1999000111" };
  const { data } = outside.from(textOf(nacha.serialize([header, ...payments])));

  const totalsOf = (some) => ({
    totalDebit: minorUnits(...some.filter((each) => each.transactionCode === 27).map(({ amount }) => amount)),
    totalCredit: minorUnits(...some.filter((each) => each.transactionCode === 22).map(({ amount }) => amount)),
    entryAndAddendaCount: some.length,
    entryHash: some.reduce((sum, { routingNumber }) => sum + Number(routingNumber.slice(0, 8)), 0) % 1e10,
  });
  expect(data.file.footer).toMatchObject({ ...totalsOf(payments), batchCount: 2, blockCount: 41 });
  expect(data.batches.map(({ footer }) => footer)).toMatchObject(
    [payments.slice(0, 250), payments.slice(250)].map(totalsOf),
  );
  expect(data.batches.flatMap(({ entries }) => entries.map(({ amount }) => amount))).toEqual(
    payments.map(({ amount }) => minorUnits(amount)),
  );
});

test.each(["web-debit", "adv", "read-iat-credit", "read-ctx-debit", "return-WEB"])(
  "any changed digit of an amount, count or routing number in %s is caught",
  (name) => {
    const { tried, missed } = changeEachDigit(nacha, bytesOf(`valid/${name}.ach`), COVERED.nacha);
    expect(tried).toBeGreaterThan(1000);
    expect(missed).toEqual([]);
  },
);
