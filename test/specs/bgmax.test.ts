import { expect, test } from "vitest";
import { moduleAt, moduleOf, refusal } from "../harness/modules.js";
import { reading, sampleOf } from "../harness/ready-formats.js";

const bgmax = await moduleAt("bgmax");
const sample = sampleOf("bgmax");
const text = sample.toString("latin1");

test("the sample gives payments with their details, and the deposit", () => {
  expect(bgmax.parseDocument(sample).sections).toMatchObject([
    {
      transactions: [
        {
          transaction: { $type: "payment", amount: "1250.00", referenceCode: 2 },
          detail: [{ name: "Åkerö Verktyg AB" }, {}, {}, {}],
        },
        { transaction: { amount: "4800.50", reference: "FAKT 8841 8850" }, detail: [{}, { text: "Två fakturor" }] },
        { transaction: { $type: "deduction", amount: "300.00" } },
      ],
      deposit: { amount: "5750.50", paymentDate: "2026-03-16" },
    },
  ]);
  expect(reading(bgmax, sample).totals).toMatchObject({
    payments: 2,
    deductions: 1,
    totalSEK: "5750.50",
    totalEUR: "0.00",
  });
});

test("a file that was saved again as UTF-8 gives the same names", () => {
  expect(bgmax.parse(Buffer.from(text, "utf8"))).toEqual(bgmax.parse(sample, { strict: true }));
});

test("a negative reference counts among the extra references", () => {
  expect(bgmax.parse(text.replace(/^22/m, "23"))[8].$type).toBe("negativeReference");
});

test("a day without deposits is a file", () => {
  expect(bgmax.parse(`${text.slice(0, 82)}${"70".padEnd(34, "0")}`)).toHaveLength(2);
});

test("a record of a new type is refused, unless a variant passes over it", async () => {
  const extended = text.replace(/^25/m, "24");
  const variant = await moduleOf("{ extends: bgmax, unknownRecords: skip }");
  expect(refusal(() => bgmax.parse(extended))).toMatchObject({ code: "UNKNOWN_RECORD", line: 10 });
  expect(variant.parse(extended)).toHaveLength(12);
});

test("blanks are no part of a number", () => {
  const records = bgmax.parse(text.replace("200004120770", "20          ").replace("5590001234", "559000123 "));
  expect([records[2].payerBankgiro, records[6].organisationNumber]).toEqual(["", "559000123"]);
});
