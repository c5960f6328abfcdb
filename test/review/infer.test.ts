import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parse as parseYaml } from "yaml";
import { cp037, fileBytes } from "../../runtime/index.js";
import { recordsOf, workspace } from "../harness/cli.js";
import { hex } from "../harness/modules.js";

const folder = workspace();

/** The draft of a file, and the records that `parse` reads with it. */
async function inferred(content: string | Uint8Array) {
  folder.write("data", content);
  expect(await folder.run("infer data --out draft.yaml --force")).toMatchObject({ code: 0, stderr: "" });
  const { code, stdout } = await folder.run("parse draft.yaml data");
  expect(code).toBe(0);
  const text = folder.read("draft.yaml");
  const records = recordsOf(stdout);
  return { text, spec: parseYaml(text), records, rows: records.map(Object.values) };
}

const NAMES = ["Harbor Tools", "North Steel Works", "Lake Hardware", "Mill & Co", "Quarry Supplies, Inc", "Orchard"];
const zeros = (value: number, width: number) => String(value).padStart(width, "0");
const ebcdic = (text: string) => fileBytes(cp037, cp037.encode(text));
const times = <Item>(count: number, make: (at: number) => Item) => Array.from({ length: count }, (_, at) => make(at));

function account(at: number) {
  const cents = (at * 791_903 + 1234) % 1_000_000;
  const punch = (at % 3 ? "{ABCDEFGHI" : "}JKLMNOPQR")[cents % 10];
  return `${zeros(at * 7 + 3, 6)}${NAMES[at % 6].padEnd(24)}${2001 + at}${zeros((at % 12) + 1, 2)}${zeros((at % 27) + 2, 2)}${zeros(Math.floor(cents / 10), 8)}${punch}`;
}

describe("infer, of fixed records", () => {
  const first = ["000003", "Harbor Tools", "2001-01-02", -1234];

  it("finds boundaries, dates and an overpunch, and keeps codes as text", async () => {
    const { rows, spec } = await inferred(times(20, account).join("\r\n"));
    expect(rows[0]).toEqual(first);
    expect(spec.lineEnd).toBe("crlf");
  });

  it("finds EBCDIC, and the length of records without line ends", async () => {
    const { rows, spec } = await inferred(ebcdic(times(20, account).join("")));
    expect(spec).toMatchObject({ encoding: "cp037", framing: "fixed", recordLength: 47 });
    expect(rows[0]).toEqual(first);
  });

  it("finds descriptor words and packed numbers", async () => {
    const records = times(12, (at) => [
      hex("001C0000"),
      ebcdic(NAMES[at % 6].padEnd(20)),
      hex(`${zeros(at * 1371 + 5, 7)}${at % 2 ? "D" : "C"}`),
    ]);
    const { rows, spec } = await inferred(Buffer.concat(records.flat()));
    expect(spec.framing).toBe("rdw");
    expect(rows.slice(0, 2)).toEqual([
      ["Harbor Tools", 5],
      ["North Steel Works", -1376],
    ]);
  });

  it("finds numbers that stand at the right, with points and signs", async () => {
    const line = (at: number) =>
      `${NAMES[at].padEnd(22)}${String(7 ** at).padStart(6)}${(at * 311.5 - 40).toFixed(2).padStart(10)} ${zeros(at * 913, 7)}${at % 2 ? "-" : "+"}`;
    const { rows } = await inferred(times(6, line).join("\n"));
    expect(rows[1].filter((value) => value !== "")).toEqual(["North Steel Works", 7, "271.50", -913]);
  });

  it("takes a hyphen for no sign if digits follow it and nothing else", async () => {
    const line = (at: number) => `${NAMES[at].padEnd(22)}${72112 + at * 1371}${at % 2 ? `-${7965 + at}` : "     "}US`;
    const { rows } = await inferred(times(6, line).join("\n"));
    expect(rows.slice(0, 2)).toEqual([
      ["Harbor Tools", "72112", "US"],
      ["North Steel Works", "73483-7966", "US"],
    ]);
  });

  it("takes a hyphen for a sign if digits follow the blank too", async () => {
    const line = (at: number) => `${NAMES[at].padEnd(22)}00${12 + at}.50${at % 2 ? "-" : " "}0${7965 + at}`;
    const { rows } = await inferred(times(6, line).join("\n"));
    expect(rows[1]).toEqual(["North Steel Works", "-13.50", "07966"]);
  });

  it.each([
    ["H", "D", "T"],
    ["HDR", "DTL", "TRL"],
    ["01", "02", "09"],
  ])("finds the record types %s, %s and %s", async (head, detail, tail) => {
    const lines = [`${head}PAYROLL   20240131`, ...times(6, (at) => detail + account(at)), `${tail}000006000000123456`];
    const { records } = await inferred(lines.join("\n"));
    expect(records.map(({ $type, code }) => `${$type} ${code}`)).toEqual([
      `header ${head}`,
      ...times(6, () => `detail ${detail}`),
      `trailer ${tail}`,
    ]);
    expect(Object.values(records[1]).slice(2)).toEqual(first);
  });

  it("names the fields of a table by the headings above them", async () => {
    const { records } = await inferred(
      "Code  Full name      Sum\n----- ---------- -------\n00501 Harbor Inc   12.50\n90210 Mill       1300.00\n02134 Ore           0.75\n",
    );
    expect(records[0]).toEqual({ Code: "00501", fullName: "Harbor Inc", Sum: "12.50" });
  });

  it("counts bytes where only those give the lines one length", async () => {
    const { spec, rows } = await inferred("Zoë    20240131\nRenée  20231215\nAnn     20220704\n");
    expect(spec.widthUnit).toBe("bytes");
    expect(rows[0]).toEqual(["Zoë", "2024-01-31"]);
  });

  it("does not take decimal commas, or commas in names, for delimiters", async () => {
    const { rows } = await inferred(
      "Tools, Harbor       00012,50\nSteel, North West   00450,00\nMill, The           01000,05\n",
    );
    expect(rows[0]).toEqual(["Tools, Harbor", "12.50"]);
  });

  it("names a ready format that reads the file", async () => {
    const { text, spec } = await inferred(readFileSync(new URL("../../specs/samples/nacha.ach", import.meta.url)));
    expect(text).toContain("The ready format nacha reads it too");
    expect(spec.blocking).toEqual({ records: 10, filler: "9" });
  });
});

describe("infer, of delimited records", () => {
  it("takes names from a header, and types from the cells", async () => {
    const { records } = await inferred(
      'id,Full Name,zip,amount,paid,due,at,note\n1,"Tools, Harbor",00501,"1,250.50",yes,31/01/2024,2024-01-31T09:30:00,\n22,Mill,90210,-3.00,no,,2024-02-01T10:00:00,N/A\n',
    );
    expect(records).toEqual([
      {
        id: 1,
        fullName: "Tools, Harbor",
        zip: "00501",
        amount: "1250.50",
        paid: true,
        due: "2024-01-31",
        at: "2024-01-31T09:30:00",
        note: "",
      },
      {
        id: 22,
        fullName: "Mill",
        zip: "90210",
        amount: "-3.00",
        paid: false,
        due: null,
        at: "2024-02-01T10:00:00",
        note: "N/A",
      },
    ]);
  });

  it("reads a spreadsheet's export: title, semicolons, decimal commas and windows-1252", async () => {
    const { records, text } = await inferred(
      Buffer.from(
        "Umsätze;;\r\n\r\nTag;Betrag;Straße\r\n01.02.2024;1.234,50;Süd\r\n03.02.2024;-7,00;Nord\r\n",
        "latin1",
      ),
    );
    expect(records[0]).toEqual({ Tag: "2024-02-01", Betrag: "1234.50", Straße: "Süd" });
    expect(text).toMatch(/# doubt: not UTF-8.*\nencoding: windows-1252/);
  });

  it("keeps a column as text for one leading zero far down", async () => {
    const { records } = await inferred(`n,ref\n${times(5000, (at) => `${at},${at === 4321 ? "007" : at}`).join("\n")}`);
    expect(records[4321]).toEqual({ n: 4321, ref: "007" });
  });

  it("leaves what could be read two ways as text, and says so", async () => {
    const { records, text } = await inferred("day\tsize\n01/02/2024\t1,234\n03/04/2024\t5,678\n");
    expect(records[0]).toEqual({ day: "01/02/2024", size: "1,234" });
    expect(text).toMatch(/# doubt: .*DD\/MM\/YYYY.*MM\/DD\/YYYY.*\n {2}day:[^]*# doubt: .*thousands.*\n {2}size:/);
  });

  it("takes no record for a header", async () => {
    expect((await inferred("Harbor|12|2024-01-31\nMill|7|2024-02-29\n")).rows).toEqual([
      ["Harbor", 12, "2024-01-31"],
      ["Mill", 7, "2024-02-29"],
    ]);
  });

  it("finds record types by their first cell", async () => {
    const { records } = await inferred("H,20240131\nD,Harbor,12.50\nD,Mill,7.00\nT,2,19.50,END\n");
    expect(records.map(({ $type }) => $type)).toEqual(["header", "detail", "detail", "trailer"]);
  });

  it("loses no column whose heading is empty, there twice or full of YAML", async () => {
    const { rows } = await inferred('a,a,,2020,"x: {y} #z",__proto__,A b\nk,l,m,1,n,o,2\np,q,r,3,s,t,4\n');
    expect(rows[0]).toEqual(["k", "l", "m", 1, "n", "o", 2]);
  });

  it("falls back to text where the parser refuses what looked like a number", async () => {
    const { records, text } = await inferred("name,sum\nHarbor,(5.00\nMill,7.00\n");
    expect(records[0].sum).toBe("(5.00");
    expect(text).toContain('line 2 has "(5.00"');
  });
});

describe("infer", () => {
  it("finds tagged records", async () => {
    const { records } = await inferred(
      "Name: Harbor\nDue date: 2024-01-31\n\nName: Mill\nDue date: 2024-02-29\nFee: 1.50\n",
    );
    expect(records[1]).toEqual({ Name: "Mill", dueDate: "2024-02-29", Fee: "1.50" });
  });

  it("reads standard input, in UTF-16 too", async () => {
    const { stdout } = await folder.run("infer", Buffer.from("\ufeffid\tname\r\n1\tZoë\r\n", "utf16le"));
    expect(parseYaml(stdout)).toMatchObject({ encoding: "utf-16le", delimiter: "\t", header: true });
  });

  it.each([
    ["", "it has no records"],
    ["<?xml version='1.0'?><a/>", "this is XML"],
    [hex("504b0304 00000000"), "this is a zip archive"],
  ])("refuses what is no flat file (%#)", async (content, message) => {
    expect(await folder.run("infer", content)).toMatchObject({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});

describe("infer --out", () => {
  it("replaces a spec only with --force", async () => {
    const app = workspace({ "a.csv": "id,name\n1,Ann\n", "a.yaml": "mine" });
    expect(await app.run("infer a.csv --out a.yaml")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("a.yaml exists; name another file, or replace it with --force"),
    });
    expect(app.read("a.yaml")).toBe("mine");
    expect((await app.run("infer a.csv --out a.yaml --force")).code).toBe(0);
    expect(app.read("a.yaml")).toContain("A draft from a.csv");
  });
});
