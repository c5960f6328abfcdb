import Ajv from "ajv";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { workspace } from "../harness/cli.js";
import { BANK, SHAPES } from "./specs.js";

const { stdout } = await workspace().run("schema");
const schema = JSON.parse(stdout);
const validate = new Ajv({ strict: false }).compile(schema);
const accepts = (spec: string) => validate(parse(spec, { merge: true, maxAliasCount: -1 }));

test("every definition is used, and every one that is used is there", () => {
  expect(new Set(stdout.match(/(?<="#\/\$defs\/)\w+/g))).toEqual(new Set(Object.keys(schema.$defs)));
});

test.each(readdirSync("specs").filter((file) => file.endsWith(".yaml")))("the ready format %s conforms", (file) => {
  expect(accepts(readFileSync(`specs/${file}`, "utf8"))).toBe(true);
});

test("every spec in the docs conforms", () => {
  const pages = readdirSync("docs").map((page) => readFileSync(`docs/${page}`, "utf8"));
  const specs = pages.join("\n").match(/(?<=^```yaml title=.*\n)[^]*?(?=^```)/gm)!;
  expect(specs.filter((spec) => !accepts(spec))).toEqual([]);
});

test.each([
  [BANK, true],
  [SHAPES, true],
  ["extends: nacha\nblocking: null", true],
  ["dialect: collect\nfields: { a: { offset: 0 } }", true],
  ["copybook: { file: a.cpy, flots: ibm }", false],
  ["layout: sideways", false],
  ["fields: { a: { widht: 1 } }", false],
  ["fields: { a: { fields: { b: { type: money } } } }", false],
  ["records: { a: { fields: { b: { repeat: { most: 2 } } } } }", false],
])("tells good specs from bad: %#", (spec, isGood) => {
  expect(accepts(spec)).toBe(isGood);
});
