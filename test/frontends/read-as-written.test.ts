import { expect, test } from "vitest";
import { workspace } from "../harness/cli.js";

const work = workspace({
  "notes.zid": 'Author: TYPE TEXT UNTIL "\\n"\nBody: TYPE RICH UNTIL "\\nEND\\n"',
  "answers.zid": '; connection: source\nSaid: TYPE TEXT UNTIL "," VALUE "n/a" FORMAT "Y=yes;no"\nBy: TYPE TEXT',
  "counts.zid": '; connection: source\nCount: TYPE NUMBER WIDTH 2 VALUE "7" FORMAT "1=5;0"\nBy: TYPE TEXT',
  "pairs.yaml": 'recordLines: 2\ncomment: "#"\nfields: { first: { until: "\\n" }, second: { width: rest } }',
  "memos.yaml": [
    "dialect: collect",
    "layout: delimited",
    'codes: { "@de.ow": stored.owing }',
    "fields:",
    "  id: { exactMatchOnly: true }",
    "  owing: { type: decimal }",
    '  memo: { defaultValue: "@de.ow", appendToExistingData: true }',
  ].join("\n"),
});

test("a record of nothing but line ends is refused, as reading would pass over it", async () => {
  expect((await work.run("write notes.zid", '{"Author":"","Body":""}')).stderr).toContain("not an empty line");
  expect((await work.run("write notes.zid", '{"Author":"","Body":"x"}')).stdout).toBe("\nx\nEND\n");
});

test("an empty first line is not taken for a part of the record end before it", async () => {
  const records = '{"Author":"","Body":"x"}\n{"Author":"","Body":"y"}\n';
  const { stdout } = await work.run("write notes.zid", records);
  expect((await work.run("parse notes.zid", stdout)).stdout).toBe(records);
});

test("the VALUE of a blank does not go through the map", async () => {
  const { stdout } = await work.run("parse answers.zid", ",me\n");
  expect(stdout).toBe('{"Said":"n/a","By":"me"}\n');
  expect((await work.run("write answers.zid", stdout)).stdout).toBe(",me\n");
  expect((await work.run("write counts.zid", '{"Count":"7","By":"me"}')).stdout).toBe("  me\n");
});

test("a record of several lines may not start like a comment", async () => {
  expect((await work.run("write pairs.yaml", '{"first":"#1","second":"x"}')).stderr).toContain("comment mark");
});

test("a field code that is an amount can stand before appended text", async () => {
  expect((await work.run("codegen memos.yaml --out generated")).code).toBe(0);
});
