import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";
import { bytesOf, utf16 } from "./outcomes.js";

const { run, write, read, bytes, list } = workspace({
  "fixed.yaml": "fields: { id: { type: integer, width: 2 }, name: { width: 4 } }",
});
const CLEAN = "01Zoë \n02Ann \n";

test.each(
  Object.entries({
    "CRLF and 0x1A": `${CLEAN.replaceAll("\n", "\r\n")}\x1a`,
    "UTF-16": utf16(`\ufeff${CLEAN}`, "le"),
    "windows-1252": bytesOf(CLEAN),
    "no line ends": CLEAN.replaceAll("\n", ""),
    "cut blanks": CLEAN.replace("Ann ", "Ann"),
  }),
)("%s is read, but not with --strict", async (_, file) => {
  const { code, stdout } = await run("parse fixed.yaml", file);
  expect([code, recordsOf(stdout)]).toEqual([
    0,
    [
      { id: 1, name: "Zoë" },
      { id: 2, name: "Ann" },
    ],
  ]);
  expect((await run("parse fixed.yaml --strict", file)).code).toBe(1);
});

test("a file that is packed twice is named as such", async () => {
  expect(await run("parse fixed.yaml", gzipSync(gzipSync(CLEAN)))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("gzip"),
  });
});

test("each record is printed or rejected", async () => {
  const { code, stdout } = await run("parse fixed.yaml --rejects bad.txt", "01a\r\nxxb\r\n03c\r\n4\r\n");
  expect([code, recordsOf(stdout).map(({ id }) => id)]).toEqual([1, [1, 3]]);
  expect(bytes("bad.txt").toString()).toBe("xxb\r\n4\r\n");
});

test.each(["parse", "validate", "inspect"])(
  "%s lets no control character of the data reach the terminal",
  async (command) => {
    write("hostile.txt", "\x1b[2Jab\n01\x1b[2J\n02\u009b2J\n");
    const { stdout, stderr } = await run(`${command} fixed.yaml hostile.txt`);
    expect(stdout + stderr).toContain("INVALID_NUMBER");
    expect(stdout + stderr).not.toMatch(/[\x1b\x9b]/);
  },
);

test.each(["parse", "validate", "validate --json"])("%s --redact shows no contents", async (command) => {
  write("secret.txt", "xx4711\n");
  const { stdout, stderr } = await run(`${command} fixed.yaml secret.txt --redact`);
  expect(stdout + stderr).toContain("INVALID_NUMBER");
  expect(stdout + stderr).not.toMatch(/xx|4711/);
});

test("text stays text in a spreadsheet", async () => {
  const { stdout } = await run("parse fixed.yaml --to csv", "-1=1+1\n02+1\n03-1\n04@a\n");
  expect(stdout.trimEnd().split(/\r?\n/).slice(1)).toEqual(["-1,'=1+1", "2,'+1", "3,'-1", "4,'@a"]);
});

test("a fault halfway leaves the old file, and no other", async () => {
  write("out/old.txt", "old");
  const lines = `${'{"id":1,"name":"a"}\n'.repeat(20_000)}{"id":100,"name":"a"}\n`;
  expect((await run("write fixed.yaml --out out/old.txt", lines)).code).toBe(1);
  expect([read("out/old.txt"), list("out")]).toEqual(["old", ["old.txt"]]);
});
