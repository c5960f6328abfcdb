import { describe, expect, test } from "vitest";
import { recordsOf } from "../harness/cli.js";
import { moduleAt, moduleOf, refusal, textOf } from "../harness/modules.js";
import { judged, sampleOf } from "../harness/ready-formats.js";

describe.each([
  ["sepa-pain001-03", "<ReqdExctnDt>2026-03-16</ReqdExctnDt>", "<BIC>EXMPATWW</BIC>"],
  ["sepa-pain001-09", "<ReqdExctnDt><Dt>2026-03-16</Dt></ReqdExctnDt>", "<BICFI>EXMPATWW</BICFI>"],
])("%s", async (name, date, bic) => {
  const sepa = await moduleAt(name);
  const records = recordsOf(sampleOf(name).toString());
  const [header, payment] = records;
  const xmlOf = (some, options = {}) => textOf(sepa.serialize(some, options)).replace(/>\s+</g, "><");

  test("the sample is gathered by account and day, with sums before what they sum", () => {
    let totals;
    const xml = xmlOf(records, { onControlList: (list) => (totals = list) });
    expect(xml.match(/(?<=<CtrlSum>|<InstdAmt Ccy="EUR">)[\d.]+/g)).toEqual([
      "13231.86",
      "13231.57",
      "12500.00",
      "731.57",
      "0.29",
      "0.29",
    ]);
    expect(xml).toContain(date);
    expect(xml).toContain(bic);
    expect(totals).toEqual({ batches: 2, payments: 3, total: "13231.86" });
  });

  test("an IBAN may be given as it is printed", () => {
    expect(xmlOf([header, { ...payment, creditorIban: "nl74 exmp 0123 4567 89" }])).toContain(
      "<IBAN>NL74EXMP0123456789</IBAN>",
    );
  });

  test("a name outside the basic Latin set is escaped, with a warning", () => {
    const warnings = [];
    const xml = xmlOf([header, { ...payment, creditorName: "Stahl & Söhne" }], {
      onWarning: (each) => warnings.push(each),
    });
    expect(xml).toContain("<Nm>Stahl &amp; Söhne</Nm>");
    expect(warnings).toMatchObject([{ field: "creditorName" }]);
  });

  test.each([
    [{ creditorName: "N".repeat(71) }, "INVALID_LENGTH"],
    [{ debtorName: "N".repeat(71) }, "INVALID_LENGTH"],
    [{ creditorName: " " }, "MISSING_VALUE"],
    [{ creditorIban: "NL74EXMP0123456798" }, "CHECK_DIGIT"],
    [{ debtorIban: "DE32123456780000441002" }, "CHECK_DIGIT"],
    [{ debtorIban: undefined }, "MISSING_VALUE"],
    [{ creditorReference: "RF158841" }, "RULE_FAILED"],
    [{ remittance: "as well as a reference" }, "RULE_FAILED"],
    [{ creditorStreet: "without a town" }, "RULE_FAILED"],
    [{ amount: "0.00" }, "RULE_FAILED"],
    [{ amount: "1000000000.00" }, "RULE_FAILED"],
    [{ amount: 0.1 + 0.2 }, "PRECISION_LOSS"],
    [{ currency: "USD" }, "INVALID_VALUE"],
    [{ endToEndId: "A//B" }, "INVALID_TEXT"],
    [{ creditorBic: "EXMP" }, "INVALID_TEXT"],
    [{ executionDate: "2026-02-30" }, "INVALID_DATE"],
  ])("%j is refused before a stream has a chunk", async (change, code) => {
    const all = [header, ...Array(300).fill(payment), { ...payment, ...change }];
    expect(refusal(() => sepa.serialize(all)).code).toBe(code);
    await expect(sepa.serializeStream(all).next()).rejects.toMatchObject({ code });
  });

  const debtor = { debtorTown: "Hamburg", debtorCountry: "DE" };
  const swiss = "CH9300762011623852957";

  test.each([
    [{ creditorCountry: "NL" }, { creditorTown: "Delft" }, /town and a country in the creditor's/],
    [{ creditorTown: "Delft" }, { creditorCountry: "NL" }, /town and a country in the creditor's/],
    [{ debtorCountry: "DE" }, debtor, /town and a country in the debtor's/],
    [{ debtorTown: " ", debtorCountry: "DE" }, debtor, /town and a country in the debtor's/],
    [{ creditorTown: "Leeds", creditorCountry: "UK" }, { creditorCountry: "GB" }, /ISO 3166/],
    [{ creditorIban: swiss }, debtor, /creditor's account is outside the EEA/],
    [{ debtorIban: swiss }, debtor, /debtor's account is outside the EEA/],
    [{ debtorTown: "Hamburg", debtorCountry: "XX" }, debtor, /ISO 3166/],
    [{ creditorReference: "12//3" }, { creditorReference: "12/3" }, /no two in a row/],
    [{ endToEndId: "/A" }, { endToEndId: "A/B" }, /no slash at either end/],
    [{ creditorBic: "EXMP" }, { creditorBic: "EXMPNL2A" }, /a BIC of 8 or 11/],
  ])("%j is written only with %j", (change, cure, rule) => {
    const bad = { ...payment, ...change };
    expect(judged(sepa, [header, bad], [header, { ...bad, ...cure }])).toEqual({
      refused: expect.stringMatching(rule),
      faults: [],
    });
  });

  test("two batches cannot have one id", () => {
    const batches = (id) => [header, { ...payment, batchId: "B" }, { ...payment, batchId: id, priority: "HIGH" }];
    expect(judged(sepa, batches("B"), batches("C"))).toEqual({
      refused: expect.stringMatching(/^batchId/),
      faults: [],
    });
  });

  test("messages whose long ids differ at the end have different batch ids", () => {
    const idsOf = (messageId) => xmlOf([{ ...header, messageId }, ...records.slice(1)]).match(/(?<=<PmtInfId>)[^<]+/g);
    const ids = [1, 2, 3].flatMap((run) => idsOf(`HARBOR-TOOLS-PAYROLL-20261220-0000${run}`));
    expect(new Set(ids).size).toBe(6);
    expect(ids.filter((id) => id.length > 35)).toEqual([]);
    expect(idsOf("M1")).toEqual(["M1-1", "M1-2"]);
  });

  const foreign = {
    ultimateDebtorName: "София",
    creditorName: "Stahl & Söhne",
    creditorStreet: "Allée A",
    creditorBuilding: "4½",
    creditorTown: "Łódź",
    ultimateCreditorName: "日本",
    creditorReference: "Ä_1",
  };
  const warnedOf = (format) => {
    const fields = [];
    const file = format.serialize([header, { ...payment, ...foreign, creditorCountry: "PL" }], {
      onWarning: ({ field }) => fields.push(field),
    });
    return { fields, xml: textOf(file) };
  };

  test("every text outside the basic Latin set is warned of", () => {
    expect(warnedOf(sepa).fields).toEqual(Object.keys(foreign));
  });

  test("transliteration leaves references alone, and only what it cannot replace is warned of", async () => {
    const variant = await moduleOf(`{ extends: ${name}, transliterations: [basic-latin, { ö: oe }] }`);
    const { fields, xml } = warnedOf(variant);
    expect(fields).toEqual(["creditorBuilding", "ultimateCreditorName", "creditorReference"]);
    for (const text of ["Sofiya", "Stahl + Soehne", "Allee A", "Lodz", "Ä_1"]) expect(xml).toContain(`>${text}<`);
    const long = { ...payment, creditorName: "ß".repeat(36) };
    expect(refusal(() => variant.serialize([header, long])).code).toBe("INVALID_LENGTH");
  });
});
