import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { checkSpec } from "../../generator/check-spec.js";
import { compile } from "../../generator/index.js";
import { mapping } from "../../generator/model/spec-tree.js";
import { printYaml } from "../../generator/print-yaml.js";
import { recordsOf, workspace } from "../harness/cli.js";

const COPYBOOK = `01 R. 05 KIND PIC X VALUE '"'. 88 IS-A VALUE 'A' THRU 'C' '01'. 05 N PIC 9 BLANK ZERO.
  05 T OCCURS 1 TO 2 DEPENDING ON N. 10 AMOUNT PIC $$9.99CR. 10 FILLER REDEFINES AMOUNT. 15 PIC X. 15 REST PIC X.
  05 FILLER PIC X VALUE LOW-VALUE. 05 2-ND COMP-2.`;

const ZID = String.raw`(Label): TYPE TEXT VALUE "Ref:"
Ref: TYPE TEXT START 5 UNTIL "\t"
Owes: TYPE NUMBER.2 WIDTH 6
On: TYPE DATE FORMAT MM.DD.yy UNTIL \r\n
`;

/** A module without the line that names its spec. */
async function codeOf(spec, overrides = {}) {
  const { text } = (await compile(spec, overrides)).files[0];
  return text.slice(text.indexOf("import"));
}

test("prints a copybook with one line a field", async () => {
  const { run } = workspace({ "a.cpy": "01 R. 05 CUST-ID PIC 9(5). 05 G. 10 N PIC S9V9 COMP-3." });
  expect(await run("convert a.cpy --framing rdw")).toMatchObject({
    code: 0,
    stdout: `name: a
layout: fixed
encoding: cp037
widthUnit: bytes
framing: rdw
defaults: { text: { trimChars: " \\0" } }
fields:
  custId: { type: integer, width: 5, sign: none, description: CUST-ID PIC 9(5) }
  g:
    fields:
      n: { type: decimal, width: 2, scale: 1, storage: packed, digits: 2, description: N PIC S9V9 COMP-3 }
`,
  });
});

test.each([
  ["a.cpy", COPYBOOK, {}],
  ["a.cob", COPYBOOK, { encoding: "latin1", framing: "rdw" }],
  ["a.zid", ZID, {}],
  ["a.yaml", "extends: ghcn-daily\nname: b\nlineEnd: crlf", {}],
])("%s gives the same module as its YAML", async (name, text, overrides) => {
  const { run, path } = workspace({ [name]: text });
  const flags = Object.entries(overrides).flatMap(([flag, value]) => [`--${flag}`, value]);
  expect((await run(["convert", name, "--out", "out.yaml", ...flags])).code).toBe(0);
  // A script's module quotes the script's own mask.
  const original = (await codeOf(path(name), overrides)).replaceAll("MM.DD.yy", "MM.DD.YY");
  expect(await codeOf(path("out.yaml"))).toBe(original);
});

test("keeps the inline data of a ZID", async () => {
  const { run } = workspace({ "a.zid": 'Name: TYPE TEXT UNTIL ","\nCount: TYPE NUMBER\n*\nOak,3\n Elm,12\n' });
  await run("convert a.zid --out a.yaml");
  const { stdout } = await run("parse a.yaml");
  expect(recordsOf(stdout).map(({ Count }) => String(Count))).toEqual(["3", "12"]);
  expect(stdout).toBe((await run("parse a.zid")).stdout);
});

test.each(readdirSync("specs").filter((name) => name.endsWith(".yaml")))("%s is printed without loss", (name) => {
  const { tree } = checkSpec({ path: `specs/${name}`, text: readFileSync(`specs/${name}`, "utf8") });
  const plain = { ...tree, extends: undefined, fieldSets: undefined };
  expect(parse(printYaml(plain))).toEqual(JSON.parse(JSON.stringify(plain)));
});

test("any text stays that text, as a key and as a value", () => {
  const tricky = fc.constantFrom(
    "null",
    "01",
    "1e3",
    "~",
    "true",
    "a: b",
    "# c",
    "<<",
    "",
    "a\n\tb",
    "__proto__",
    "[",
    "a,b",
    "a\n b\n",
    "a\nb",
    "a \nb\n\n",
  );
  fc.assert(
    fc.property(fc.oneof(tricky, fc.string({ unit: "binary" }), fc.string()), (text) => {
      const printed = printYaml(mapping([["fields", mapping([[text, { a: [text] }]])]]));
      expect(Object.entries(parse(printed).fields)).toEqual([[text, { a: [text] }]]);
    }),
  );
});

test("refuses a wrong spec, and to write over its source", async () => {
  const { run, read } = workspace({ "a.cpy": "01 R. 05 A PIC Q.", "b.cpy": "01 A PIC X." });
  expect(await run("convert a.cpy")).toMatchObject({
    code: 2,
    stdout: "",
    stderr: expect.stringMatching(/^a.cpy:1:16: error/),
  });
  expect((await run("convert b.cpy --out b.cpy")).code).toBe(2);
  expect(read("b.cpy")).toBe("01 A PIC X.");
});
