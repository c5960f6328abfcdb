import { readdirSync, readFileSync } from "node:fs";
import { join, parse } from "node:path";
import { describe, expect, it } from "vitest";
import { parse as parseYaml } from "yaml";
import { PACKAGE_ROOT, readyFormatNames } from "../../generator/ready-formats.js";
import { findReadyFormats } from "../../generator/review/infer/ready-formats/choice.js";
import { cp037, fileBytes } from "../../runtime/index.js";
import { recordsOf, workspace } from "../harness/cli.js";

const folder = workspace();
const SAMPLES = join(PACKAGE_ROOT, "specs/samples");

/** The sample of a ready format as text with one character a byte. One that is given as records is written first. */
async function sampleOf(name: string) {
  const file = readdirSync(SAMPLES).find((each) => parse(each).name === name);
  const bytes = readFileSync(join(SAMPLES, file));
  if (!file.endsWith(".jsonl")) return bytes.toString("latin1");
  const { serialize } = await import(`../../generated/${name}.ts`);
  return Buffer.from(serialize(recordsOf(bytes.toString()))).toString("latin1");
}

const infer = (text: string | Uint8Array) =>
  folder.run("infer", typeof text === "string" ? Buffer.from(text, "latin1") : text);

describe("infer, of a ready format", () => {
  it.each(readyFormatNames())("tries only %s on its sample", async (name) => {
    const tried: string[] = [];
    const ofReadyFormat = async (each: string) => (tried.push(each), { records: 1, faults: [], warning: undefined });
    await findReadyFormats(await sampleOf(name), undefined, { ofReadyFormat, ofSpec: undefined });
    expect(tried).toEqual([name]);
  });

  it.each(readyFormatNames())("names %s, and doubts no other", async (name) => {
    const { code, stdout } = await infer(await sampleOf(name));
    expect(code).toBe(0);
    expect(stdout.match(/ready format [\w-]+/g)).toEqual([`ready format ${name}`]);
    expect(stdout).toContain(`# The ready format ${name} reads it`);
  });

  it("extends a format whose records have no columns", async () => {
    const sample = await sampleOf("edifact");
    folder.write("orders.edi", sample);
    await folder.run("infer orders.edi --out orders.yaml");
    expect(parseYaml(folder.read("orders.yaml"))).toEqual({ name: "orders", extends: "edifact" });
    expect(recordsOf((await folder.run("parse orders.yaml orders.edi")).stdout)).toHaveLength(
      sample.trim().split("\n").length,
    );
  });

  it("takes the general format where the special one has faults, and says so", async () => {
    const { stdout } = await infer((await sampleOf("x12-835")).replace("188.75", "188.7x"));
    expect(parseYaml(stdout).extends).toBe("x12");
    expect(stdout).toMatch(
      /# doubt: it looks like the ready format x12-835, but has faults.*\n#.*line 4, INVALID_NUMBER/,
    );
  });

  it("doubts between two formats that fit", async () => {
    const { stdout } = await infer((await sampleOf("sepa-pain001-03")).replace(/ xmlns="[^"]*"/, ""));
    expect(stdout).toMatch(
      /The ready format sepa-pain001-0[39] reads it[^]*# doubt: the ready format sepa-pain001-0[39] fits as well/,
    );
  });

  it("lists the segments of EDI whose count is wrong", async () => {
    const { code, stdout } = await infer((await sampleOf("edifact")).replace("UNT+10", "UNT+11"));
    expect([code, parseYaml(stdout).separatorsFrom]).toEqual([0, "una"]);
    expect(stdout).toMatch(/# doubt: it looks like the ready format edifact.*\n#.*CONTROL_MISMATCH/);
  });

  it("finds no columns in a statement whose balance is wrong", async () => {
    const { stdout } = await infer((await sampleOf("mt940")).replace("EUR1500,00", "EUR1500,01"));
    expect(parseYaml(stdout).fields).toEqual({ text: { width: "rest" } });
    expect(stdout).toContain("# doubt: it looks like the ready format mt940");
  });

  it("names the format of XML that has a fault, and fails", async () => {
    const { code, stdout, stderr } = await infer((await sampleOf("camt054")).replace(/(<Amt [^>]*>)/, "$1x"));
    expect([code, parseYaml(stdout).extends]).toEqual([1, "camt054"]);
    expect(stdout).not.toContain("without a fault");
    expect(stderr).toContain("error INVALID_NUMBER");
  });

  it("knows one in EBCDIC", async () => {
    const { stdout } = await infer(fileBytes(cp037, cp037.encode(await sampleOf("ghcn-daily"))));
    expect(stdout).toContain("The ready format ghcn-daily with --encoding cp037 reads it too");
  });
});

describe("a draft", () => {
  async function drafted(content: string | Uint8Array) {
    folder.write("data", content);
    await folder.run("infer data --out draft.yaml --force");
    const { code, stdout } = await folder.run("parse draft.yaml data");
    expect(code).toBe(0);
    return { text: folder.read("draft.yaml"), records: recordsOf(stdout), stdout };
  }

  it("keeps every byte of EBCDIC records that end in an image", async () => {
    const image = (size: number) => Buffer.from(Array.from({ length: size }, (_, at) => (at * 7 + 1) % 256));
    const records = [
      ["01T12345678020260316EXAMPLE BANK      "],
      ["25    1234567804410023/0000012500GY   "],
      ["52123456780202603160002100", image(2100)],
      ["25    9876543207700145/0000004950GY   "],
      ["52123456780202603160002400", image(2400)],
      ["99000002000000017450                  "],
    ].map(([text, bytes = Buffer.alloc(0)]) => {
      const body = Buffer.concat([fileBytes(cp037, cp037.encode(text as string)), bytes as Buffer]);
      return Buffer.concat([Buffer.of(0, 0, body.length >> 8, body.length & 255), body]);
    });
    const { records: read, stdout } = await drafted(Buffer.concat(records));
    expect(read.map(({ code }) => code)).toEqual(["01", "25", "52", "25", "52", "99"]);
    expect((await folder.run("write draft.yaml", stdout)).bytes).toEqual(Buffer.concat(records));
  });

  const PAYMENTS = ["Harbor Tools", "North Steel Works", "Lake Hardware", "Mill", "Quarry", "Orchard Ltd"].map(
    (name, at) => `D${4410023 + at * 791_903}${name.padEnd(22)}00${at + 1}2.50`,
  );
  const UNEVEN = ["HPAYROLL     20260316", ...PAYMENTS, "T00000600022500"];

  it.each([
    ["by their codes", UNEVEN.join("")],
    ["by digits that count themselves", UNEVEN.map((row) => String(row.length + 4).padStart(4, "0") + row).join("")],
    ["by digits that do not", UNEVEN.map((row) => String(row.length).padStart(3, "0") + row).join("")],
  ])("cuts records of several lengths without line ends %s", async (_, content) => {
    const { records, stdout } = await drafted(content);
    expect(records.map(({ code }) => code).join("")).toBe("HDDDDDDT");
    expect(Object.values(records[2])).toEqual(expect.arrayContaining(["North Steel Works", "22.50"]));
    expect((await folder.run("write draft.yaml", stdout)).stdout).toBe(content);
  });

  it("takes a header of short capitals for no record type", async () => {
    const { records } = await drafted("CCY,NET,TAX,FEE\nEUR,1.50,0.20,0.10\nEUR,2.50,0.40,0.10\nUSD,3.50,0.60,0.10\n");
    expect(records[2]).toEqual({ CCY: "USD", NET: "3.50", TAX: "0.60", FEE: "0.10" });
  });

  it("reads types by a cell that is not the first", async () => {
    const { records } = await drafted("7|H|PAYROLL|20260316\n7|D|4410|Harbor|12.50\n7|D|7700|Mill|7.00\n7|T|2|19.50\n");
    expect(records.map(({ $type }) => $type)).toEqual(["header", "detail", "detail", "trailer"]);
    expect(Object.values(records[1])).toEqual(["detail", 7, "D", 4410, "Harbor", "12.50"]);
  });

  it("reads details without a code between labels", async () => {
    const details = [
      "4410023Harbor Tools    0012.50",
      "7700145North Steel     0007.00",
      "1200377Lake Hardware   0100.00",
      "9100200Mill            0000.50",
    ];
    const { records } = await drafted(["HEADER PAYROLL 20260316", ...details, "TRAILER   4 000012000"].join("\n"));
    expect(records.map(({ $type }) => $type)).toEqual(["header", ...details.map(() => "detail"), "trailer"]);
    expect(records[1].amount24).toBe("12.50");
  });

  it("doubts whole numbers that may be cents, a sign in a cell of its own and a row of totals", async () => {
    const { text } = await drafted("name,amount,side\nHarbor,1250,D\nMill,700,C\nTotal,550,D\n");
    expect(text).toMatch(/# doubt: .*seems to be a total.*\nfields:/);
    expect(text).toMatch(
      /# doubt: .*implied decimal places\n {2}amount:.*\n {2}# doubt: .*sign of an amount.*\n {2}side:/,
    );
  });

  it("doubts an amount whose digits touch others, and a letter that may be an overpunch", async () => {
    const { text } = await drafted(
      "Harbor Tools    0012.5020260316 0001250J\nMill            0007.0020260317 0000700K\n",
    );
    expect(text).toMatch(/# doubt: its digits touch others.*\n {2}amount17:/);
    expect(text).toMatch(/# doubt: .*trailing-overpunch.*\n {2}text40:/);
  });
});
