import { parse as parseCsv } from "csv-parse/sync";
import { closeSync, openSync, symlinkSync, utimesSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";
import { ACCOUNTS, ACCOUNTS_FILE, BANK, BANK_FILE, SHAPES } from "./specs.js";

const work = workspace({
  "accounts.yaml": ACCOUNTS,
  "accounts.txt": ACCOUNTS_FILE,
  "bank.yaml": BANK,
  "shapes.yaml": SHAPES,
});
const NORTH = { id: 1, name: "North", balance: "10.50" };
const SOUTH = { id: 2, name: "South", balance: "-0.29" };

describe("output", () => {
  test.each(["accounts.txt", "-", "", "-- accounts.txt"])("reads the file given as '%s'", async (file) => {
    const { code, stdout, stderr } = await work.run(`parse accounts.yaml ${file}`, ACCOUNTS_FILE);
    expect([code, recordsOf(stdout), stderr]).toEqual([0, [NORTH, SOUTH], ""]);
  });

  test("--to json is one array, also of no records", async () => {
    expect(JSON.parse((await work.run("parse accounts.yaml accounts.txt --to json")).stdout)).toEqual([NORTH, SOUTH]);
    expect(JSON.parse((await work.run("parse accounts.yaml --to json")).stdout)).toEqual([]);
  });

  test("bigints are strings", async () => {
    const { stdout } = await work.run("parse shapes.yaml", "a|9007199254740993|1.05||true|Oslo||1|2|x\n");
    expect(recordsOf(stdout)[0]).toMatchObject({ big: "9007199254740993", units: "105" });
  });

  test("CSV spreads groups and arrays, and defuses text but not numbers", async () => {
    const { stdout } = await work.run("parse shapes.yaml --to csv", '=1+1|-5|1.05|-2.5|true|@a,"b|-1|1||x/y\n');
    expect(parseCsv(stdout, { columns: true })).toEqual([
      {
        text: "'=1+1",
        big: "-5",
        units: "105",
        exact: "-2.5",
        ok: "true",
        "place.city": "'@a,\"b",
        "place.zip": "'-1",
        "pair.1": "1",
        "pair.2": "",
        tags: '["x","y"]',
      },
    ]);
  });

  test("CSV of several record types has the columns of all", async () => {
    const { stdout } = await work.run("parse bank.yaml --to csv --select account,payment.amount", BANK_FILE);
    expect(stdout).toBe(
      "$type,account,amount\nhead,,\nbatch,A,\npayment,,0.29\npayment,,0.57\nbatch,B,\npayment,,1.00\n",
    );
  });

  test("--select keeps its order in CSV, and suggests a field", async () => {
    const { stdout } = await work.run("parse accounts.yaml accounts.txt --to csv --select balance,id");
    expect(stdout).toBe("balance,id\n10.50,1\n-0.29,2\n");
    const wrong = await work.run("parse accounts.yaml accounts.txt --select balanse");
    expect([wrong.code, wrong.stderr]).toEqual([2, expect.stringContaining('did you mean "balance"?')]);
  });

  test("--document gives the tree, if the spec has one", async () => {
    const { batches } = JSON.parse((await work.run("parse bank.yaml --document", BANK_FILE)).stdout);
    expect(batches.map(({ batch, payment }) => [batch.total, payment.length])).toEqual([
      ["0.86", 2],
      ["1.00", 1],
    ]);
    expect((await work.run("parse accounts.yaml accounts.txt --document")).code).toBe(2);
  });
});

describe("faults", () => {
  test("the first is shown with its line and a caret, after the good records", async () => {
    const { code, stdout, stderr } = await work.run("parse accounts.yaml", "001North 001050\n002\x1b[2Jth00x029\n");
    expect([code, recordsOf(stdout)]).toEqual([1, [NORTH]]);
    const [heading, line, caret] = stderr.split("\n");
    expect(heading).toMatch(/^<stdin>:2:10: error INVALID_NUMBER: balance: /);
    expect(line).toBe("  002\\u001b[2Jth00x029");
    expect(caret!.indexOf("^")).toBe(line!.indexOf("00x"));
  });

  test("--redact keeps contents out", async () => {
    const { stderr } = await work.run("parse accounts.yaml --redact", "001North 77x050\n");
    expect(stderr).toContain("INVALID_NUMBER");
    expect(stderr).not.toMatch(/North|77x/);
  });

  test("a warning leaves the exit code at 0, unless --strict", async () => {
    const latin = Buffer.from("001Malmö 001050\n", "latin1");
    const { code, stdout, stderr } = await work.run("parse accounts.yaml", latin);
    expect([code, recordsOf(stdout)[0].name]).toEqual([0, "Malmö"]);
    expect(stderr).toMatch(/^<stdin>:1:1: warning ENCODING/);
    expect((await work.run("parse accounts.yaml --strict", latin)).code).toBe(1);
    expect((await work.run("parse accounts.yaml --strict --encoding windows-1252", latin)).stderr).toBe("");
  });

  test("--max-record-bytes sets the limit", async () => {
    expect((await work.run("parse accounts.yaml accounts.txt --max-record-bytes 5")).stderr).toContain(
      "LIMIT_EXCEEDED",
    );
  });

  test("--rejects keeps the bytes of bad records, and accounts for every record", async () => {
    work.write("commented.yaml", `${ACCOUNTS}comment: "#"\n`);
    const bad = ["0x3W\xe9st  000001\r\n", "004East"];
    const input = Buffer.from(`# two good\n001North 001050\n${bad[0]}002South -00029\n${bad[1]}`, "latin1");
    const { code, stderr } = await work.run(
      "parse commented.yaml --rejects bad.txt --out good.jsonl --max-faults 1",
      input,
    );
    expect(code).toBe(1);
    expect(work.bytes("bad.txt").toString("latin1")).toBe(bad.join(""));
    expect(recordsOf(work.read("good.jsonl"))).toEqual([NORTH, SOUTH]);
    expect(stderr).toMatch(/1 further error not listed.*\n2 records read, 1 skipped, 2 rejected\n$/);
  });

  test("a clean run empties the rejects of the run before", async () => {
    work.write("old.txt", "stale");
    expect((await work.run("parse accounts.yaml accounts.txt --rejects old.txt")).code).toBe(0);
    expect(work.read("old.txt")).toBe("");
  });
});

describe("sources", () => {
  test("the spec's own data stands in for a file, but not for -", async () => {
    work.write("inline.yaml", `${ACCOUNTS}data: |\n  001North 001050\n`);
    expect(recordsOf((await work.run("parse inline.yaml", "002South -00029\n")).stdout)).toEqual([NORTH]);
    expect(recordsOf((await work.run("parse inline.yaml -", "002South -00029\n")).stdout)).toEqual([SOUTH]);
  });

  test("a folder is walked in order, with the facts of each file", async () => {
    const tree = workspace({
      "facts.yaml": `
fields:
  n: { type: integer, width: 1 }
  file: { value: fileName(), optional: true }
  url: { value: fileUrl(), optional: true }
  all: { value: fileContent(), optional: true }
  id: { type: integer, value: fileId(), optional: true }
  depth: { type: integer, value: folderCount(), optional: true }
  at: { type: datetime, value: fileModified(), optional: true }
`,
      "in/b/c d/two#.txt": Buffer.from("\ufeff2\n", "utf16le"),
      "in/a.txt": "1\n",
      "in/.hidden.txt": "x",
      "in/notes.md": "x",
    });
    utimesSync(tree.path("in/a.txt"), 0, new Date(2026, 2, 31, 9, 30));
    const { stdout } = await tree.run("parse facts.yaml in --match *.TXT --base-url https://example.com/x/");
    expect(recordsOf(stdout)).toMatchObject([
      {
        n: 1,
        file: "a.txt",
        url: "https://example.com/x/a.txt",
        all: "1\n",
        id: 1,
        depth: 0,
        at: "2026-03-31T09:30:00",
      },
      { n: 2, file: "two#.txt", url: "https://example.com/x/b/c%20d/two%23.txt", all: "2\n", id: 2, depth: 2 },
    ]);
    expect((await tree.run("parse facts.yaml in")).stderr).toMatch(/^in\/notes.md:1:1: error INVALID_NUMBER/);
  });

  test("rejected last lines of two files stay two lines", async () => {
    work.write("two/a.txt", "bad a");
    work.write("two/b.txt", "bad b");
    await work.run("parse accounts.yaml two --rejects both.txt");
    expect(work.read("both.txt")).toBe("bad a\nbad b");
  });

  test("--functions supplies the spec's functions, which may be asynchronous", async () => {
    work.write(
      "scan.yaml",
      "functions: { scan: { parameters: { text: text }, returns: integer } }\n" +
        "fields: { word: { width: rest }, size: { type: integer, value: scan(word), optional: true } }\n",
    );
    work.write("scan.mjs", "export const scan = async (text) => text.length;");
    work.write("other.mjs", "export const other = 1;");
    expect(recordsOf((await work.run("parse scan.yaml --functions scan.mjs", "abc\n")).stdout)).toEqual([
      { word: "abc", size: 3 },
    ]);
    const [without, wrong] = [
      await work.run("parse scan.yaml --rejects none.txt", "abc\n"),
      await work.run("parse scan.yaml --functions other.mjs", "abc\n"),
    ];
    expect([without.code, without.stderr]).toEqual([2, expect.stringContaining("--functions")]);
    expect([wrong.code, wrong.stderr]).toEqual([2, expect.stringContaining("no function named scan")]);
  });
});

test("CSV spells a tiny number so that `write` takes it", async () => {
  work.write("rate.yaml", "layout: delimited\nfields: { rate: { type: decimal, as: number } }");
  const { stdout } = await work.run("parse rate.yaml --to csv", "-0.0000001\n");
  expect(stdout).toBe("rate\n-0.0000001\n");
  expect((await work.run("write rate.yaml --from csv", stdout)).stdout).toBe("-0.0000001\n");
});

test("a link that leads nowhere is a fault only if --match takes it", async () => {
  work.write("linked/a.txt", ACCOUNTS_FILE);
  symlinkSync("gone", work.path("linked/b.lnk"));
  expect(recordsOf((await work.run("parse accounts.yaml linked --match *.txt")).stdout)).toEqual([NORTH, SOUTH]);
  expect((await work.run("parse accounts.yaml linked")).stderr).toContain("b.lnk: error FILE_UNREADABLE");
});

test("a folder as standard input is no empty file", async () => {
  const folder = openSync(work.folder, "r");
  const { code, stderr } = await work.start("validate accounts.yaml", { stdio: [folder, "ignore", "pipe"] }).ended;
  closeSync(folder);
  expect([code, stderr]).toEqual([2, "<stdin>: error FILE_UNREADABLE: cannot read it: it is a folder\n"]);
});

test.each([
  ["utf-8", "", "4142", "0a"],
  ["cp037", "", "c1c2", "15"],
  ["utf-8", "fffe", "41004200", "0a00"],
  ["utf-16be", "", "00410042", "000a"],
])("rejects of several files stay apart: %s %s", async (encoding, mark, line, end) => {
  work.write("digits.yaml", "fields: { n: { type: integer, width: 2 } }");
  for (const [at, bytes] of [line, line + end, line].entries())
    work.write(`open/${at}`, Buffer.from(mark + bytes, "hex"));
  await work.run(`parse digits.yaml open --encoding ${encoding} --rejects open.bad`);
  expect(work.bytes("open.bad").toString("hex")).toBe([line, line, line].join(end));
});
