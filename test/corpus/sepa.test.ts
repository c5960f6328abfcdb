import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";
import { moduleAt } from "../harness/modules.js";
import { sampleOf } from "../harness/ready-formats.js";

function xmllint(xml: Uint8Array, ...options: string[]) {
  const { status, stdout, stderr } = spawnSync("xmllint", [...options, "-"], { input: xml, encoding: "utf8" });
  return { status, stdout: stdout.trim(), stderr: stderr.trim() };
}

/** The texts at a path of element names, as xmllint finds them. */
function textsAt(xml: Uint8Array, path: string) {
  const steps = path.split("/").map((name) => `*[local-name()="${name}"]`);
  return xmllint(xml, "--xpath", `//${steps.join("/")}/text()`).stdout.split("\n");
}

describe.each(["03", "09"])("pain.001.001.%s", async (version) => {
  const name = `sepa-pain001-${version}`;
  const sepa = await moduleAt(name);
  const records = recordsOf(sampleOf(name).toString());
  const [header, payment] = records;
  const validity = (xml) =>
    xmllint(xml, "--noout", "--schema", `../shared/corpus/sepa/pain.001.001.${version}.xsd`).stderr;

  test("several groups are valid, and have their counts and sums", () => {
    const xml = sepa.serialize(records);
    expect(validity(xml)).toBe("- validates");
    expect(textsAt(xml, "GrpHdr/CtrlSum")).toEqual(["13231.86"]);
    expect(textsAt(xml, "PmtInf/CtrlSum")).toEqual(["13231.57", "0.29"]);
    expect(textsAt(xml, "PmtInf/NbOfTxs")).toEqual(["2", "1"]);
  });

  test("every optional element is valid, and markup in text stays text", () => {
    const address = (party) =>
      Object.entries({ Street: "Kai", Building: "4", PostalCode: "20457", Town: "Hamburg", Country: "DE" }).map(
        ([key, value]) => [party + key, value],
      );
    const full = {
      ...payment,
      ...Object.fromEntries([...address("debtor"), ...address("creditor")]),
      batchId: "B-1",
      batchBooking: false,
      priority: "HIGH",
      localInstrument: "INST",
      categoryPurpose: "SUPP",
      debtorName: "N".repeat(70),
      debtorBic: "EXMPDEFFXXX",
      instructionId: "I-1",
      amount: "999999999.99",
      ultimateDebtorName: "Harbor Holding",
      creditorBic: "EXMPNL2A",
      creditorName: 'Stahl & Söhne <"Nord">',
      ultimateCreditorName: "North Holding",
      purpose: "GDDS",
    };
    const xml = sepa.serialize([{ ...header, initiatorId: "H-1" }, full, { ...payment, creditorReference: "1232" }]);
    expect(validity(xml)).toBe("- validates");
    expect(xmllint(xml, "--xpath", 'string(//*[local-name()="Cdtr"]/*[1])').stdout).toBe(full.creditorName);
  });

  test.each([
    ["a name of 71 characters", { creditorName: "N".repeat(71) }, /INVALID_LENGTH.*creditorName/],
    ["a bad IBAN", { creditorIban: payment.creditorIban.replace(/9$/, "8") }, /CHECK_DIGIT.*creditorIban/],
  ])("%s after many good payments is an error before any output exists", async (_, change, message) => {
    const input = [header, ...Array(1000).fill(payment), { ...payment, ...change }]
      .map((each) => JSON.stringify(each))
      .join("\n");
    const folder = workspace();
    expect(await folder.run(`write ${name}`, input)).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
    expect((await folder.run(`write ${name} --out payments.xml`, input)).code).toBe(1);
    expect(folder.list()).toEqual([]);
  });
});
