import { expect, test } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";
import { BANK, BANK_FILE } from "./specs.js";

const COUNT = 20_000;
const FIXED =
  "fields: { id: { type: integer, width: 6 }, name: { width: 9 }, sum: { type: decimal, width: 5, scale: 2 } }";
const CSV = "header: true\nfields: { id: integer, name: text }";

const rows = (row: (id: number) => string) => Array.from({ length: COUNT }, (_, at) => row(at + 1)).join("");
const line = (id: number) => `${String(id).padStart(6, "0")}${id % 7 ? "Harbour  " : "Möller   "}00125\r\n`;

const work = workspace({
  "fixed.yaml": FIXED,
  "csv.yaml": CSV,
  "bank.yaml": BANK,
  "bank.txt": BANK_FILE,
  "good.txt": rows(line),
  "bad.txt": rows((id) => (id % 4500 ? line(id) : line(id).replace("00125", "00x25"))),
  "ansi.txt": Buffer.from(
    rows((id) => (id < 15_000 ? line(id).replace("ö", "o") : line(id))),
    "latin1",
  ),
  "cells.csv": `id,name\n${rows((id) => `${id},"${id < 12_000 ? "one line" : "\n\n\n\n7,a\n\n\n\n"}"\n`)}`,
});

/** Runs a call on one thread and on three, and gives the second run with the notes that only it printed. */
async function shared(call: string) {
  const [one, three] = [await work.run(call), await work.run(`${call} --jobs 3`)];
  const note = /^.* is read on one thread.*\n/gm;
  expect(three.code).toBe(one.code);
  expect(three.stderr.replace(note, "")).toBe(one.stderr);
  expect(three.bytes.equals(one.bytes)).toBe(true);
  return { ...three, notes: three.stderr.match(note) ?? [] };
}

test("threads give every record once, in order", async () => {
  const { stdout, notes } = await shared("parse fixed.yaml good.txt");
  expect(notes).toEqual([]);
  expect(recordsOf(stdout).map(({ id }) => id)).toEqual(Array.from({ length: COUNT }, (_, at) => at + 1));
  expect(JSON.parse((await shared("parse fixed.yaml good.txt --to json")).stdout)).toHaveLength(COUNT);
  expect((await shared("parse fixed.yaml good.txt --to csv --select id")).stdout).toMatch(/^id\n1\n2\n[^]*\n20000\n$/);
});

test("faults keep their line numbers, and totals add up", async () => {
  const { stdout, stderr } = await shared("validate fixed.yaml bad.txt");
  expect(stderr.match(/(?<=^bad.txt:)\d+/gm)).toEqual(["4500", "9000", "13500", "18000"]);
  expect(stdout).toContain("19996 records read, 0 skipped, 4 rejected");
  expect(stdout).toContain("sum  24995.00");
  expect((await shared("validate fixed.yaml bad.txt --max-faults 1 --json")).stdout).toContain('"errorCount": 4');
});

test("the first fault stops the run, unless rejects are kept", async () => {
  const stopped = await shared("parse fixed.yaml bad.txt");
  expect([stopped.code, recordsOf(stopped.stdout).length]).toEqual([1, 4499]);
  await shared("parse fixed.yaml bad.txt --rejects rejects.txt");
  expect(work.read("rejects.txt")).toBe(
    [4500, 9000, 13500, 18000].map((id) => line(id).replace("00125", "00x25")).join(""),
  );
});

test("where a range could be misread, one thread goes on", async () => {
  const ansi = await shared("parse fixed.yaml ansi.txt");
  expect(ansi.notes.join()).toMatch(/from line \d+ on/);
  expect(recordsOf(ansi.stdout)[15_000]).toEqual({ id: 15_001, name: "Möller", sum: "1.25" });
  const cells = await shared("parse csv.yaml cells.csv");
  expect(cells.notes.join()).toMatch(/from line \d+ on/);
  expect(recordsOf(cells.stdout)).toHaveLength(COUNT);
});

test("a format or an input that cannot be split says why", async () => {
  expect((await shared("validate bank.yaml bank.txt")).notes.join()).toContain("`structure`");
  expect((await work.run("parse fixed.yaml --jobs 2", line(1))).stderr).toContain("only a regular file");
  expect(await work.run("parse fixed.yaml good.txt --jobs 0")).toMatchObject({ code: 2, stdout: "" });
});
