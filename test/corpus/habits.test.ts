import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { moduleAt } from "../harness/modules.js";
import { minorUnits, ofType, reading } from "../harness/ready-formats.js";

// Files from many banks and libraries. Each gives its expected figures, or is listed here with what is wrong with it.

const formats = Object.fromEntries(
  await Promise.all(
    ["aba", "bai2", "bgmax", "mt940", "mt942", "nacha"].map(async (name) => [name, await moduleAt(name)]),
  ),
);

function filesIn(folder: string) {
  const expected = JSON.parse(readFileSync(`../shared/corpus/${folder}/expected.json`, "utf8"));
  return Object.keys(expected).map((file) => ({
    file,
    ...expected[file],
    bytes: readFileSync(`../shared/corpus/${folder}/${file}`),
  }));
}

const NO_CLOSING = ["MISSING_RECORD", "it ends without a closing balance"];
const NULL_BALANCE = [
  "RECORD_ORDER",
  "its closing balance has the tag 65F, and the word null for a date and a currency",
];
const NAI = "it is in NAB's NAI format, whose summaries and trailers have other fields than BAI2's";
const END_OF_FILE = ["UNKNOWN_RECORD", "a processor has put lines after the trailer, whose totals are wrong too"];

/** The first error that no tolerance covers, and the reason for it. */
const BROKEN = {
  "WoLpH-betterplace-sepa_snippet_broken.sta": ["RECORD_ORDER", "a transaction's text has the tag 25 in place of 86"],
  "WoLpH-self-provided-gv_codes.sta": NO_CLOSING,
  "railslove-mt940-with-colon-after-line-break.txt": NO_CLOSING,
  "fruitl00p-Rabo-sample2": ["MISSING_RECORD", "it ends after field 20 of its second statement"],
  "railslove-mt940-headers.txt": ["INVALID_DATE", "its dates are random digits, and a balance has a blank in it"],
  "sandermarechal-K4262927_20200905-080000-952.txt": NULL_BALANCE,
  "sandermarechal-oldenburgischelandesbank2.txt": NULL_BALANCE,
  "afrunt-ach-pos.txt": ["INVALID_TEXT", "a routing number has a letter in it"],
  "ekonbenefits-20110729A.ach.txt": ["RECORD_ORDER", "a batch has no entries, and two have totals 100 times too small"],
  "dnsbty-test3.bai": ["MISSING_RECORD", "it ends before its trailers"],
  "eonx-com-Nai-fundsTypesCases.BAI": ["INVALID_VALUE", NAI],
  "eonx-com-Nai-nab_sample.NAI": ["INVALID_NUMBER", NAI],
  "eonx-com-Nai-sample.BAI": ["INVALID_VALUE", NAI],
  "eonx-com-Nai-sample.NAI": ["INVALID_VALUE", NAI],
  "eonx-com-Nai-tricky.NAI": ["INVALID_NUMBER", NAI],
  "eonx-com-DirectEntryBatch-correct.multiple-batches.nde": END_OF_FILE,
  "eonx-com-DirectEntryBatch-correct.one-batch3.nde": END_OF_FILE,
};

/** Wrong figures that the corpus does not look at, and the code that tolerates them. */
const ALSO_WRONG = {
  // Its field 90D states 2,30 for one debit of 0,42.
  "WoLpH-self-provided-mt942.sta": "CONTROL_MISMATCH",
  // The entry hashes are not those of the routing numbers.
  "afrunt-ach-cor.txt": "CONTROL_MISMATCH",
  "balanced-sample_batched_by_descriptor": "CONTROL_MISMATCH",
  // The routing number in the file header fails its check digit.
  "afrunt-ach-cor2.txt": "RULE_FAILED",
  "afrunt-ach-payrol.txt": "RULE_FAILED",
  "afrunt-ach-tr.txt": "RULE_FAILED",
  "ekonbenefits-transactions1.ach.txt": "RULE_FAILED",
  "ekonbenefits-transactions2.ach.txt": "RULE_FAILED",
};

/** A file in a DOS code page cannot be told from one in windows-1252. */
const VARIANTS = { "WoLpH-self-provided-raiffeisen-cmi.sta": await moduleAt("mt940", { encoding: "cp852" }) };

const amountsIn = (records, name: string) =>
  name === "bgmax"
    ? [
        ...ofType(records, "payment").map(({ amount }) => amount),
        ...ofType(records, "deduction").map(({ amount }) => `-${amount}`),
      ]
    : records.filter((each) => each.$type === "transaction" || "transactionCode" in each).map(({ amount }) => amount);

describe.each(["aba", "bai2", "bgmax", "mt940", "nacha"])("the habits of %s", (name) => {
  const files = filesIn(`habits/${name}`);

  test.each(files.filter(({ file }) => !BROKEN[file]))("$file gives its count and its sum", (expected) => {
    const { file, bytes, balancesHold, routingCheckDigitsHold } = expected;
    const format = VARIANTS[file] ?? formats[file.includes("mt942") ? "mt942" : name];
    const tolerate = [
      balancesHold === false && "CONTROL_MISMATCH",
      routingCheckDigitsHold === false && "CHECK_DIGIT",
      ALSO_WRONG[file],
    ].filter(Boolean);
    const { records, errors } = reading(format, bytes, { tolerate });
    const amounts = amountsIn(records, name);
    expect(errors).toEqual([]);
    expect([amounts.length, minorUnits(...amounts)]).toEqual([expected.transactions, minorUnits(expected.sum)]);
    for (const needed of tolerate) {
      const others = tolerate.filter((code) => code !== needed);
      expect(reading(format, bytes, { tolerate: others }).errors[0]).toMatchObject({ code: needed });
    }
  });

  for (const { file, bytes } of files.filter((each) => BROKEN[each.file])) {
    const [code, reason] = BROKEN[file];
    test(`${file} is refused, as ${reason}`, () => {
      expect(reading(formats[name], bytes, { tolerate: ["CONTROL_MISMATCH", "CHECK_DIGIT"] }).errors[0].code).toBe(
        code,
      );
    });
  }
});

describe("further NACHA files", () => {
  const files = filesIn("further/nacha");
  const CODES = {
    "header-constant": "INVALID_VALUE",
    "file-count": "CONTROL_MISMATCH",
    "file-batch-count": "CONTROL_MISMATCH",
  };

  test.each(files.filter(({ fault }) => !fault))("$file gives its counts and totals", (expected) => {
    const { records, errors, totals } = reading(formats.nacha, expected.bytes);
    expect(errors).toEqual([]);
    expect(expected).toMatchObject({
      records: records.length,
      batches: totals.batches,
      entries: totals.entries,
      addenda: totals.addenda,
      totalDebitCents: minorUnits(totals.totalDebit),
      totalCreditCents: minorUnits(totals.totalCredit),
      entryHash: String(totals.entryHash).padStart(10, "0"),
    });
  });

  test.each(files.filter(({ fault }) => fault))("$file is refused: $reason", ({ bytes, fault }) => {
    const codes = reading(formats.nacha, bytes).errors.map(({ code }) => code);
    expect(codes).toContainEqual(CODES[fault] ?? expect.stringMatching(/RECORD_ORDER|MISSING_RECORD/));
  });
});

test.each(filesIn("further/bai2"))("$file gives its counts and total, and the faults $faults", (expected) => {
  const { errors, totals } = reading(formats.bai2, expected.bytes);
  expect(expected).toMatchObject({ ...totals, controlTotal: Number(totals.controlTotal) });
  expect(errors.map(({ code }) => code)).toEqual(expected.faults.map(() => "CONTROL_MISMATCH"));
});
