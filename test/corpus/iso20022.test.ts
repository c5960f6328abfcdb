import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { isDeepStrictEqual } from "node:util";
import { describe, expect, test } from "vitest";
import { recordsOf } from "../harness/cli.js";
import { moduleAt } from "../harness/modules.js";
import { ofType, reading, sampleOf } from "../harness/ready-formats.js";

const CORPUS = "../shared/corpus";
const modules = {};
const formatOf = (name: string) => (modules[name] ??= moduleAt(name));
const filesOf = (folder: string) =>
  Object.entries(JSON.parse(readFileSync(`${CORPUS}/${folder}/expected.json`, "utf8"))).map(([name, expected]) => ({
    name,
    expected,
    file: readFileSync(`${CORPUS}/${folder}/${name}`),
  }));

/** The records and warnings are those of the whole file when it comes byte by byte, and in chunks of 61 bytes. */
function expectSameInChunks(format, file: Buffer, options) {
  const whole = reading(format, file, options);
  for (const size of [1, 61]) {
    const warnings = [];
    const parser = format.createParser({ ...options, onWarning: (warning) => warnings.push(warning) });
    const records = [];
    for (let at = 0; at < file.length; at += size) records.push(...parser.push(file.subarray(at, at + size)));
    records.push(...parser.end());
    if (!isDeepStrictEqual(records, whole.records)) expect(records).toEqual(whole.records);
    expect(warnings.map(({ message }) => message)).toEqual(whole.warnings.map(({ message }) => message));
  }
}

const cents = (amounts: string[]) => amounts.reduce((sum, amount) => sum + BigInt(amount.replace(".", "")), 0n);

test.each(filesOf("camt"))("$name", async ({ name, expected, file }) => {
  const format = await formatOf(name.slice(0, 7));
  const options = { tolerate: ["CONTROL_MISMATCH"] };
  if (expected.mustFail) return expect(reading(format, file, options).errors).not.toEqual([]);

  const holds = expected.statements.every((each) => each.balanceHolds !== false && each.summaryHolds !== false);
  const codes = new Set(reading(format, file).errors.map(({ code }) => code));
  expect([...codes]).toEqual(holds ? [] : ["CONTROL_MISMATCH"]);

  const { header, statements } = format.parseDocument(file, { ...options, onWarning: () => undefined });
  expect(header.messageId).toBe(expected.messageId);
  const seen = statements.map(({ statement, balances = [], entries }) => ({
    id: statement.id,
    account: statement.account,
    accountCurrency: statement.currency,
    balances: balances.map(({ type, amount, currency, date, time }) => ({
      type,
      amount,
      currency,
      date: time ?? date,
    })),
    entries: entries.map(({ amount, currency, direction, status, isReversal, transactions, ...dates }) => ({
      ...{ amount, currency, direction, status, bookingDate: dates.bookingTime ?? dates.bookingDate },
      ...{ reversal: isReversal, txDetails: transactions.length },
    })),
  }));
  expect(expected.statements).toMatchObject(seen);

  const { totals } = reading(format, file, options);
  const sums = expected.statements.flatMap((each) =>
    Object.values(each.sumsByCurrency ?? [{ credits: each.sumCredits, debits: each.sumDebits }]),
  );
  expect([totals.statements, totals.entries, cents([totals.totalCredit]), cents([totals.totalDebit])]).toEqual([
    expected.statements.length,
    expected.statements.reduce((count, { entryCount }) => count + entryCount, 0),
    cents(sums.map(({ credits }) => credits)),
    cents(sums.map(({ debits }) => debits)),
  ]);
  expectSameInChunks(format, file, options);
});

const pain = filesOf("pain");

test.each(pain.filter(({ expected }) => expected.type === "pain.002"))("$name", async ({ expected, file }) => {
  const format = await formatOf("pain002");
  const { header, order, batches } = format.parseDocument(file);
  const codes = ({ reasons }) => reasons.flatMap(({ code, bankCode }) => code ?? bankCode ?? []);
  expect(expected).toMatchObject({
    messageId: header.messageId,
    originalMessageId: order.originalMessageId,
    originalMessageName: order.originalMessageName,
    groupStatus: order.status,
    groupReasons: codes(order),
    payments: batches.map(({ batch, transactions }) => ({
      originalId: batch.originalBatchId,
      status: batch.status,
      reasons: codes(batch),
      transactions: transactions.map((each) => ({
        originalEndToEndId: each.originalEndToEndId,
        status: each.status,
        reasons: codes(each),
      })),
    })),
  });
  expectSameInChunks(format, file, {});
});

test.each(pain.filter(({ expected }) => expected.type !== "pain.002"))("$name", async ({ expected, file }) => {
  const isDebit = expected.type === "pain.008";
  const format = await formatOf(isDebit ? "sepa-pain008-08" : `sepa-pain001-${expected.message.slice(-2)}`);
  // Some of the IBANs were made up without their check digits.
  const options = { tolerate: ["CHECK_DIGIT"] };
  const { header, batches } = format.parseDocument(file, { ...options, onWarning: () => undefined });
  const { totals } = reading(format, file, options);
  expect(expected).toMatchObject({
    ...{ messageId: header.messageId, declaredCount: header.paymentCount, declaredSum: header.total },
    ...{ count: totals.payments, sum: totals.total },
    payments: batches.map((group) => {
      const [batch, payments] = isDebit ? [group.collection, group.debit] : [group.batch, group.payment];
      return {
        id: batch.batchId,
        account: isDebit ? batch.creditorIban : batch.debtorIban,
        date: isDebit ? batch.collectionDate : batch.executionDate,
        sequenceType: batch.sequenceType ?? null,
        currencies: [...new Set(payments.map(({ currency }) => currency))],
        ...{ declaredCount: batch.paymentCount, declaredSum: batch.total },
        amounts: payments.map(({ amount }) => amount),
      };
    }),
  });
  expectSameInChunks(format, file, options);
  const miscounted = file.toString().replace("<NbOfTxs>", "<NbOfTxs>1");
  expect(reading(format, miscounted, options).errors).toMatchObject([{ code: "CONTROL_MISMATCH" }]);
});

describe("xmllint", () => {
  const validity = (xml: Uint8Array, schema: string) =>
    spawnSync("xmllint", ["--noout", "--schema", `${CORPUS}/${schema.slice(0, 4)}/xsd/${schema}.xsd`, "-"], {
      input: xml,
      encoding: "utf8",
    }).stderr.trim();

  test.each([
    ["camt053", "camt.053.001.08", "camt.053.001.08"],
    ["camt052", "camt.052.001.02", "camt.052.001.08"],
    ["camt054", "camt.054.001.08", "camt.054.001.08"],
    ["pain002", "pain.002.001.10", "pain.002.001.10"],
  ])("takes the sample of %s, and what is written from it", async (name, own, written) => {
    const format = await formatOf(name);
    const records = format.parse(sampleOf(name), { strict: true });
    const file = format.serialize(records);
    expect([validity(sampleOf(name), own), validity(file, written)]).toEqual(["- validates", "- validates"]);
    expect(format.parse(file, { strict: true })).toEqual(records);
  });

  test("takes direct debits, with every field too", async () => {
    const sepa = await formatOf("sepa-pain008-08");
    const records = recordsOf(sampleOf("sepa-pain008-08").toString());
    const address = (who: string) =>
      Object.fromEntries(
        Object.entries({ Street: "Quay", Building: "1", PostalCode: "1000", Town: "Bern", Country: "CH" }).map(
          ([key, value]) => [who + key, value],
        ),
      );
    const full = {
      ...records[1],
      ...{ ...address("creditor"), ...address("debtor"), creditorBic: "EXMPDEFF", debtorBic: "EXMPNL2A" },
      ...{ scheme: "B2B", batchBooking: false, categoryPurpose: "SUPP", purpose: "RENT", instructionId: "I-1" },
      ...{ creditorId: null, ownCreditorId: "DE98ZZZ09999999999", ultimateCreditorName: "A", ultimateDebtorName: "B" },
      ...{ originalMandateId: "M-1", originalCreditorName: "C", originalCreditorId: "DE98ZZZ09999999999" },
      originalDebtorIban: "AT691234500000098765",
    };
    const file = sepa.serialize([...records, full]);
    expect(validity(file, "pain.008.001.08")).toBe("- validates");
    const read = sepa.parse(file, { strict: true });
    expect({ ...ofType(read, "collection").at(-1), ...read.at(-1) }).toMatchObject(full);
  });
});
