import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { moduleAt, textOf } from "../harness/modules.js";
import { changeEachDigit, COVERED, minorUnits, ofType, reading } from "../harness/ready-formats.js";

async function corpusOf(name) {
  const folder = `../shared/corpus/bank/${name}`;
  const expected = JSON.parse(readFileSync(`${folder}/expected.json`, "utf8"));
  const files = Object.keys(expected).map((file) => ({
    file,
    ...expected[file],
    bytes: readFileSync(`${folder}/${file}`),
  }));
  return {
    name,
    format: await moduleAt(name),
    valid: files.filter(({ faults }) => faults.length === 0),
    faulty: files.filter(({ faults }) => faults.length > 0),
  };
}

const [aba, bgmax, mt940] = await Promise.all(["aba", "bgmax", "mt940"].map(corpusOf));

describe("ABA", () => {
  test.each(aba.valid)("$file gives its totals", ({ bytes, batches }) => {
    const read = aba.format.parseDocument(bytes).batches.map(({ header, payment, trailer }) => {
      const total = (side) =>
        minorUnits(...payment.filter(({ direction }) => direction === side).map(({ amount }) => amount));
      return {
        details: payment.length,
        creditCents: total("credit"),
        debitCents: total("debit"),
        processingDate: header.processingDate.slice(2).split("-").reverse().join(""),
        netCents: minorUnits(trailer.netTotal),
      };
    });
    expect(read).toEqual(batches);
  });

  test.each(aba.valid)("$file is written back without its trailer, in full lines", ({ bytes }) => {
    const lines = textOf(bytes).split("\n");
    const written = aba.format.serialize(aba.format.parse(bytes).slice(0, -1));
    expect(textOf(written)).toBe(lines.map((line) => `${line.padEnd(120)}\r\n`).join(""));
  });

  test.each(aba.faulty)("$file is refused at its wrong totals", ({ bytes }) => {
    expect(reading(aba.format, bytes).errors[0]).toMatchObject({ code: "CONTROL_MISMATCH", line: 5 });
  });
});

describe("BgMax", () => {
  test.each(bgmax.valid)("$file gives its records and deposits", ({ bytes, recordCounts, deposits }) => {
    const records = bgmax.format.parse(bytes);
    const types = {
      "01": "start",
      "05": "opening",
      15: "deposit",
      20: "payment",
      21: "deduction",
      22: "extraReference",
      25: "information",
      26: "payerName",
      27: "payerStreet",
      28: "payerTown",
      29: "payerOrganisation",
      70: "end",
    };
    expect(
      Object.fromEntries(Object.entries(types).map(([code, type]) => [code, ofType(records, type).length])),
    ).toEqual(recordCounts);

    const read = bgmax.format.parseDocument(bytes).sections.map(({ opening, transactions, deposit }) => {
      const amounts = (type) =>
        ofType(
          transactions.map(({ transaction }) => transaction),
          type,
        ).map(({ amount }) => amount);
      return {
        bankgiro: opening.payeeBankgiro.padStart(10, "0"),
        currency: opening.currency,
        payments: amounts("payment").length,
        deductions: amounts("deduction").length,
        amountMinor: minorUnits(...amounts("payment")) - minorUnits(...amounts("deduction")),
        paymentDate: deposit.paymentDate.replaceAll("-", ""),
      };
    });
    expect(read).toEqual(deposits);
  });

  test.each(bgmax.valid)("the line with tabs in $file reads like its neighbour", ({ bytes }) => {
    const [before, tabbed] = bgmax.format.parse(bytes).slice(15, 17);
    expect(tabbed).toEqual({ ...before, reference: "657965" });
  });

  test.each(bgmax.valid)("$file keeps its records when it is written back", ({ bytes }) => {
    const records = bgmax.format.parse(bytes);
    expect(bgmax.format.parse(bgmax.format.serialize(records.slice(0, -1)), { strict: true })).toEqual(records);
  });
});

describe("MT940", () => {
  test.each(mt940.valid)("$file gives its statements", ({ bytes, statementDetail }) => {
    const read = mt940.format.parseDocument(bytes).statements.map((statement) => ({
      transactions: statement.transactions.length,
      movement: minorUnits(...statement.transactions.map(({ transaction }) => transaction.amount)),
      account: statement.account.account,
      opening: statement.openingBalance.amount,
      currency: statement.openingBalance.currency,
      closing: statement.closingBalance.amount,
    }));
    expect(read).toEqual(statementDetail.map((each) => ({ ...each, movement: minorUnits(each.movement) })));
  });

  test.each(mt940.faulty)("$file is refused at each wrong balance", ({ bytes, faults, transactions }) => {
    const { errors, totals } = reading(mt940.format, bytes);
    const lines = bytes.toString().split("\n");
    expect(
      errors.map(
        ({ found, computed }, at) => `statement ${at + 1} closing balance states ${found}, records give ${computed}`,
      ),
    ).toEqual(faults);
    for (const { line } of errors) expect(lines[line - 1]).toMatch(/^:62/);
    expect(totals.transactions).toBe(transactions);
  });

  test.each(mt940.valid)("$file keeps its records when it is written back", ({ bytes }) => {
    // Writing ends every statement with a hyphen, whether or not the bank did.
    const dataOf = (input) => reading(mt940.format, input).records.filter(({ $type }) => $type !== "end");
    // Most banks go past SWIFT's lengths or characters.
    const options = { tolerate: ["RULE_FAILED"], onWarning() {} };
    expect(dataOf(mt940.format.serialize(reading(mt940.format, bytes).records, options))).toEqual(dataOf(bytes));
  });
});

describe.each([aba, bgmax, mt940])("$name", ({ name, format, valid }) => {
  test.each(valid.filter(({ bytes }) => bytes.length < 7000))(
    "any changed digit of an amount or count in $file is caught",
    ({ bytes }) => {
      const { tried, missed } = changeEachDigit(format, bytes, COVERED[name]);
      expect(tried).toBeGreaterThan(100);
      expect(missed).toEqual([]);
    },
  );
});
