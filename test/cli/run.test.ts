import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { workspace } from "../harness/cli.js";

const work = workspace({ "bad.yaml": "fields:\n  id: { widht: 3 }\n", "a.yaml": "fields: { id: { width: 3 } }" });
const COMMANDS = readdirSync("generator/cli/commands").map((file) => file.replace(".ts", ""));

test("--help lists every command, and --version is the package's", async () => {
  const { code, stdout } = await work.run("--help");
  expect([code, stdout.match(/(?<=^ {2}flatwright )\w+/gm)]).toEqual([0, COMMANDS]);
  expect(await work.run("")).toMatchObject({ code: 2, stdout: "", stderr: stdout });
  expect((await work.run("--version")).stdout).toBe(`${JSON.parse(readFileSync("package.json", "utf8")).version}\n`);
});

test.each(COMMANDS)("the help of %s has examples, which use only its flags", async (name) => {
  const { code, stdout } = await work.run(`${name} --help`);
  const [flags, examples] = stdout.split("\nExamples:\n");
  expect([code, examples]).toEqual([0, expect.stringContaining(`\n  flatwright ${name}`)]);
  for (const [call] of examples!.matchAll(new RegExp(`^ {2}flatwright ${name} [^|]*?$`, "gm")))
    for (const [flag] of call.matchAll(/--[\w-]+/g)) expect(flags).toContain(flag);
});

test.each([
  ["prase", 'flatwright: error USAGE: there is no command "prase"; did you mean "parse"?'],
  ["../run", "there is no command"],
  ["parse", "parse takes <spec> [file]"],
  ["parse a.yaml --stirct", 'did you mean "--strict"?'],
  ["parse a.yaml one two", "unknown argument: two"],
  ["parse a.yaml --out", "not enough arguments following: out"],
  ["parse a.yaml --out a --out b", "--out is given twice"],
  ["parse a.yaml --to xml", '"csv"'],
  ["parse a.yaml --max-repeats many", "--max-repeats takes a whole number"],
  ["parse a.yaml none\x1b.txt", "none\\u001b.txt: error FILE_UNREADABLE: cannot read it: no such file"],
  ["parse a.yaml --out none/out.txt", "none/out.txt: error FILE_UNWRITABLE"],
  ["parse a.yaml --out a.yaml", "--out cannot be a.yaml, which is an input"],
  ["parse a.yaml --out x --rejects ./x", "which is where --out goes"],
  ["parse a.yaml --encoding utf-9", "utf-9"],
  ["parse a.yaml --limits specBytes=10", "SPEC_LIMIT"],
  ["codegen a.yaml --out gen --limits fields=5,specBytes=10", "SPEC_LIMIT"],
  ["parse a.yaml --limits bytes=10", "--limits takes name=number"],
  ["parse a.yaml --no-out", "--out takes a value"],
  ["parse a.yaml --out=", "is empty"],
  ["--strict parse a.yaml", "the command comes first"],
  ["parse nahca", 'did you mean "nacha"?'],
  ["write a.yaml --from-encoding utf-9", "utf-9"],
  ["parse none.yaml", "SPEC_UNREADABLE"],
  ["parse bad.yaml", 'bad.yaml:2:9: error UNKNOWN_KEY: unknown key "widht"'],
  ["write a.yaml .", "it is a folder"],
  ["write a.yaml --control-list x", "controlList"],
  ["write a.yaml --split x", "groupBy"],
  ["codegen a.yaml", "--out"],
])("%j is a wrong call", async (call, message) => {
  expect(await work.run(call)).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining(message) });
});
