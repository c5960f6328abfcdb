import { describe, expect, test } from "vitest";
import { recordsOf } from "../harness/cli.js";
import { moduleAt, refusal } from "../harness/modules.js";
import { ofType, reading, sampleOf } from "../harness/ready-formats.js";
import { typeErrors } from "../harness/type-check.js";

describe("direct debits", async () => {
  const sepa = await moduleAt("sepa-pain008-08");
  const records = recordsOf(sampleOf("sepa-pain008-08").toString());
  const [header, debit] = records;

  test("are gathered by sequence type, totalled, and read back", () => {
    const file = sepa.serialize(records);
    const { records: read, errors, totals } = reading(sepa, file, { strict: true });
    expect([errors, totals]).toEqual([[], { batches: 2, payments: 3, total: "360.19" }]);
    expect(ofType(read, "collection")).toMatchObject([
      { sequenceType: "RCUR", scheme: "CORE", paymentCount: 2, total: "50.19" },
      { sequenceType: "OOFF", scheme: "CORE", paymentCount: 1, total: "310.00" },
    ]);
    expect(ofType(read, "debit").map(({ isAmended }) => isAmended)).toEqual([null, true, null]);
    expect(sepa.serialize(read)).toEqual(file);
  });

  test.each([
    [{ creditorId: "DE97ZZZ09999999999" }, "creditorId"],
    [{ creditorId: null }, "ownCreditorId"],
    [{ sequenceType: null }, "sequenceType"],
    [{ scheme: "COR1" }, "scheme"],
    [{ mandateId: null }, "mandateId"],
    [{ mandateDate: "2026-03-26" }, "mandateDate"],
    [{ isAmended: true }, "isAmended"],
    [{ currency: "CHF" }, "currency"],
  ])("are not written with %j", (change, field) => {
    expect(refusal(() => sepa.serialize([header, { ...debit, ...change }])).field).toBe(field);
  });

  test("may have any business code in the creditor identifier", () => {
    const file = sepa.serialize([header, { ...debit, creditorId: "de98 a01 09999999999" }]);
    expect(sepa.parse(file)[1].creditorId).toBe("DE98A0109999999999");
  });

  test("have a module that compiles under the strict flags", () => {
    expect(typeErrors({ "debits.ts": sepa.source })).toEqual([]);
  });
});
