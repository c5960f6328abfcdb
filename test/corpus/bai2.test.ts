import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { moduleAt, refusal } from "../harness/modules.js";
import { changeEachDigit, COVERED, minorUnits, reading } from "../harness/ready-formats.js";

const folder = "../shared/corpus/bai2";
const expected = JSON.parse(readFileSync(`${folder}/expected.json`, "utf8"));
const valid = Object.keys(expected).filter((name) => name.startsWith("valid/"));
const bytesOf = (name) => readFileSync(`${folder}/${name}`);
const bai2 = await moduleAt("bai2");

test.each(valid)("%s gives its counts and totals", (name) => {
  const { errors, totals } = reading(bai2, bytesOf(name));
  const { groups, fileTrailer } = bai2.parseDocument(bytesOf(name));
  expect(errors).toEqual([]);
  expect(expected[name]).toMatchObject({
    ...totals,
    controlTotal: Number(totals.controlTotal),
    records: fileTrailer.recordCount,
    groupDetail: groups.map(({ groupHeader, accounts, groupTrailer }) => ({
      asOfDate: groupHeader.asOfDate.slice(2).replaceAll("-", ""),
      currency: groupHeader.currency,
      records: groupTrailer.recordCount,
      accounts: accounts.map(({ account, transaction, accountTrailer }) => ({
        account: account.accountNumber,
        currency: account.currency,
        summaries: account.summaries.length,
        transactions: transaction.length,
        transactionSum: minorUnits(...transaction.map(({ amount }) => amount)),
        controlTotal: minorUnits(...[...account.summaries, ...transaction].flatMap(({ amount }) => amount ?? [])),
        records: accountTrailer.recordCount,
      })),
    })),
  });
});

test.each([
  ["moov-sample-parseError", { code: "UNKNOWN_RECORD", line: 1 }],
  ["moov-sample4-continuations-newline-delimited", { line: 22, found: "-1260161341762", computed: "7999960" }],
  ["moov-sample5-issue113", { line: 22, found: "-1260161341762", computed: "7999960" }],
])("%s is refused with the place and the rule", (name, fault) => {
  expect(refusal(() => bai2.parse(bytesOf(`invalid/${name}.bai2`)))).toMatchObject(fault);
});

test.each(["moov-sample4-continuations-newline-delimited", "moov-sample5-issue113"])(
  "%s has no fault but its trailers",
  (name) => {
    const { errors, totals } = reading(bai2, bytesOf(`invalid/${name}.bai2`));
    expect(new Set(errors.map(({ code }) => code))).toEqual(new Set(["CONTROL_MISMATCH"]));
    expect(expected[`invalid/${name}.bai2`]).toMatchObject({ ...totals, controlTotal: Number(totals.controlTotal) });
  },
);

test.each(valid)("%s keeps its data when it is written without its trailers", (name) => {
  // A header's time is written to the minute.
  const dataOf = (input) =>
    bai2
      .parse(input)
      .flatMap((record) => (record.$type.endsWith("Trailer") ? [] : { ...record, creationTime: undefined }));
  expect(dataOf(bai2.serialize(dataOf(bytesOf(name))))).toEqual(dataOf(bytesOf(name)));
});

test.each(valid)("any changed digit of an amount or count in %s is caught", (name) => {
  const { tried, missed } = changeEachDigit(bai2, bytesOf(name), COVERED.bai2);
  expect(tried).toBeGreaterThan(50);
  expect(missed).toEqual([]);
});
