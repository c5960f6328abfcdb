import { expect, test } from "vitest";
import { workspace } from "../harness/cli.js";
import { moduleOf } from "../harness/modules.js";

test("of several merged mappings the first wins, and the mapping's own keys win over all", async () => {
  const { parse } = await moduleOf(`fields:
  a: &cents { type: decimal, scale: 2, width: 3 }
  b: &mills { type: decimal, scale: 3, width: 3, optional: true }
  c: { <<: [*cents, *mills] }
  d: { scale: 1, <<: [*mills, *cents] }
  e: { width: 2, values: &codes { 01: old } }
  f: { width: 2, values: { 01: new, <<: *codes } }
  g: { width: 2, values: { "<<": back, ">>": on } }`);
  expect(parse("1231231231230101<<")).toEqual([
    { a: "1.23", b: "0.123", c: "1.23", d: "12.3", e: "old", f: "new", g: "back" },
  ]);
});

test("a merge without its star is not passed over", async () => {
  await expect(moduleOf("fields: { a: { <<: cents, width: 3 } }")).rejects.toThrow('unknown key "<<"');
});

const work = workspace({
  "base.yaml": "layout: delimited\nfieldSets: { s: { a: integer, b: integer } }\nfields: { n: integer, s: { use: s } }",
  "more.yaml":
    "extends: base.yaml\nfieldSets: { s: { a: { optional: true } } }\n" +
    "fields: { n: { description: count }, b: { description: size } }",
  "none.yaml": "extends: {}",
});

test("a field that is given by its type alone keeps it when keys are added", async () => {
  expect((await work.run("parse more.yaml", "01,02,03\n")).stdout).toBe('{"n":1,"a":2,"b":3}\n');
});

test("`extends` takes a name", async () => {
  expect((await work.run("parse none.yaml", "")).stderr).toContain("`extends` takes the path of one spec");
});
