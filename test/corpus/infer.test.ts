import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { parse as parseYaml } from "yaml";
import { PACKAGE_ROOT } from "../../generator/ready-formats.js";
import { recordsOf, workspace } from "../harness/cli.js";

const CORPUS = join(PACKAGE_ROOT, "../shared/corpus");
const folder = workspace();

async function inferred(name: string) {
  const path = join(CORPUS, name);
  expect(await folder.run(["infer", path, "--out", "draft.yaml", "--force"])).toMatchObject({ code: 0, stderr: "" });
  const { code, stdout } = await folder.run(["parse", "draft.yaml", path]);
  expect(code).toBe(0);
  return { spec: parseYaml(folder.read("draft.yaml")), records: recordsOf(stdout) };
}

/** The fields of a draft as `start+width type`. */
function placesOf(fields) {
  return Object.values<Record<string, unknown>>(fields).map(
    ({ start, width, type = "text" }) => `${start}+${width} ${type}`,
  );
}

// Places and identifiers are those of the layouts and copybooks that come with the files.
describe("infer, on files of others", () => {
  it.each([
    ["nacha/valid/web-debit.ach", "1 5 6 8 9"],
    ["bank/aba/nab-sample.aba", "0 1 7"],
    ["bank/bgmax/two-deposits-crlf.txt", "01 05 15 20 21 22 25 26 27 28 29 70"],
    ["bai2/valid/vh-eod.bai2", "01 02 03 16 49 88 98 99"],
    ["cobol/cobrix/test4_data/COMP.DETAILS.SEP30.DATA.dat", "C P"],
  ])("finds the record types of %s", async (name, identifiers) => {
    const { records } = await inferred(name);
    expect([...new Set(records.map(({ code }) => code))].sort().join(" ")).toBe(identifiers);
  });

  it.each([
    ["cfonb/complex-test.txt", "1+2", "01 04 05 07"],
    ["cfonb/simple-test.txt", "1+2", "01 07"],
    ["cnab240/caixa.ret", "8+1", "0 1 3T 3U 5 9"],
    ["cnab240/cobranca_dict.itau.rem", "8+1", "0 1 3P 3Q 5 9"],
    ["ocr-giro/avtalegiro_agreements.txt", "7+2", "10 20 70 88 89"],
    ["ocr-giro/ocr3.txt", "7+2", "10 20 30 31 32 88 89"],
    ["ocr-giro/ocr_giro_transactions.txt", "7+2", "10 20 30 31 32 88 89"],
    ["x937/valid-ebcdic.x937", "1+2", "01 10 20 25 26 50 52 70 90 99"],
    ["zengin/sougou-furikomi.txt", "1+1", "1 2 8 9"],
  ])("finds the record types of %s at %s", async (name, place, codes) => {
    const { spec, records } = await inferred(`further/bank/${name}`);
    const places = Object.values<{ fields }>(spec.records).map(({ fields: { code } }) => `${code.start}+${code.width}`);
    expect(new Set(places)).toEqual(new Set([place]));
    expect([...new Set(records.map(({ code, subcode = "" }) => code + subcode))].sort().join(" ")).toBe(codes);
  });

  it.each([
    ["x12/835-emedny.edi835.edi", "x12-835"],
    ["x12/810-pipes.stupidedi.edi", "x12"],
    ["edifact/cremul.cremul.edi", "edifact"],
    ["bank/mt940/asnb-statement.sta", "mt940"],
    ["pain/pain001.03.viafintech.xml", "sepa-pain001-03"],
  ])("takes %s for %s", async (name, format) => {
    expect((await inferred(name)).spec.extends).toBe(format);
  });

  it("finds the amounts and dates of an EBCDIC file without line ends", async () => {
    const { spec, records } = await inferred("cobol/carddemo/acctdata.ebc");
    expect([spec.encoding, spec.recordLength, records.length]).toEqual(["cp037", 300, 50]);
    expect(placesOf(spec.fields).slice(0, 10)).toEqual([
      "1+11 text",
      "12+1 text",
      "13+12 integer",
      "25+12 integer",
      "37+12 integer",
      "49+10 date",
      "59+10 date",
      "69+10 date",
      "79+12 integer",
      "91+12 integer",
    ]);
  });

  it("finds a signed amount between text and digits", async () => {
    const { spec, records } = await inferred("cobol/carddemo/dailytran.ebc");
    expect(placesOf(spec.fields)).toEqual(
      expect.arrayContaining(["133+11 integer", "153+50 text", "203+50 text", "253+10 text", "279+26 datetime"]),
    );
    expect(records.slice(0, 2).map(({ amount133 }) => amount133)).toEqual([50477, -91900]);
  });

  it("finds the 31 days of a GHCN record, and their missing values", async () => {
    const { records } = await inferred("fixed/ghcn/USC00411885.dly");
    const days = records[0].items.map((item) => Object.values(item)[0]);
    expect(days).toEqual([...Array(25).fill(null), 222, 256, 211, 144, 178, 189]);
  });

  it.each(["comma_in_quotes", "escaped_quotes", "json", "quotes_and_newlines", "utf8"])(
    "reads the cells of %s.csv",
    async (name) => {
      const { records } = await inferred(`csv/spectrum/${name}.csv`);
      const texts = records.map((record) =>
        Object.fromEntries(Object.entries(record).map(([key, value]) => [key, String(value)])),
      );
      expect(texts).toEqual(JSON.parse(readFileSync(join(CORPUS, `csv/spectrum/${name}.json`), "utf8")));
    },
  );
});
