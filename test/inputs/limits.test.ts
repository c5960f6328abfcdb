import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { workspace } from "../harness/cli.js";
import { moduleOf, refusal } from "../harness/modules.js";
import { faultOf, recordsOf } from "./outcomes.js";

test("a gigabyte without an end is refused early, under a heap of 256 MB", () => {
  const script = fileURLToPath(new URL("endless-input.ts", import.meta.url));
  const output = execFileSync(process.execPath, ["--max-old-space-size=256", "--import", "tsx", script], {
    encoding: "utf8",
  });
  const outcomes = JSON.parse(output);
  expect(outcomes.map(({ name, code, line }) => `${name}: ${code} at ${line}`)).toEqual([
    "a line: LIMIT_EXCEEDED at 1",
    "a line of cells: LIMIT_EXCEEDED at 2",
    "a line in UTF-16: LIMIT_EXCEEDED at 1",
    "an unclosed quote: QUOTE at 2",
    "tokens without an end: LIMIT_EXCEEDED at 1",
    "continuation lines: LIMIT_EXCEEDED at 1",
    "a false length: LIMIT_EXCEEDED at 1",
    "a false count: LIMIT_EXCEEDED at 1",
    "a mark that never comes: LIMIT_EXCEEDED at 1",
  ]);
  for (const { megabytes } of outcomes) expect(megabytes).toBeLessThan(40);
});

describe("limits of data", () => {
  test.each([
    ["fields: { a: { width: rest } }", "abcde\n"],
    ["layout: delimited\nfields: { a: text }", "abcde\n"],
    ["framing: rdw\nfields: { a: { width: rest } }", "\0\t\0\0abcde"],
  ])("`recordBytes` is exact: %j", async (spec, file) => {
    const module = await moduleOf(spec);
    expect(recordsOf(module, file, { limits: { recordBytes: 5 } })).toEqual([{ a: "abcde" }]);
    expect(faultOf(module, file, { limits: { recordBytes: 4 } })).toMatchObject({
      code: "LIMIT_EXCEEDED",
      hint: expect.stringContaining("limits.recordBytes"),
    });
  });

  test("`repeats` holds for a record as a whole", async () => {
    const module = await moduleOf(`
layout: delimited
fields:
  n: integer
  rows: { repeat: { count: n }, fields: { cells: { repeat: { count: n }, optional: true } } }`);
    const limits = { repeats: 6 };
    expect(recordsOf(module, "2,a,b,c,d\n2,a,b,c,d\n", { limits })).toHaveLength(2);
    expect(faultOf(module, "3,a,b,c,d,e,f,g,h,i\n", { limits }).code).toBe("LIMIT_EXCEEDED");
    expect(refusal(() => module.parse("999999,a\n")).code).toBe("LIMIT_EXCEEDED");
  });

  test("a number has at most 1000 characters", async () => {
    const module = await moduleOf("layout: delimited\nfields: { n: { type: integer, as: bigint } }");
    expect(module.parse("9".repeat(1000))).toEqual([{ n: 10n ** 1000n - 1n }]);
    expect(refusal(() => module.parse("9".repeat(1001))).code).toBe("OVERFLOW");
  });
});

describe("limits of a spec", () => {
  const nested = (depth) => `fields: ${"{ g: { fields: ".repeat(depth)}{ a: { width: 1 } }${" } }".repeat(depth)}`;
  const bracketed = (depth) => `fields: { a: { width: 1, assert: "${"(".repeat(depth)}true${")".repeat(depth)}" } }`;
  const doubling = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");
  const aliases = (count) =>
    `fields: { a: { width: 1 } }\nload:\n  - &a0 [x, x]\n${doubling(count, (at) => `  - &a${at + 1} [*a${at}, *a${at}]`)}`;
  const sets = (count) =>
    `fields: { a: { use: s${count} } }\nfieldSets:\n  s0: { a: { width: 1 } }\n` +
    doubling(
      count,
      (at) => `  s${at + 1}: { l: { fields: { x: { use: s${at} } } }, r: { fields: { x: { use: s${at} } } } }`,
    );
  const faults = (spec, limits = {}) => {
    try {
      checkSpec(spec, { limits });
      return [];
    } catch (error) {
      if (!error.diagnostics) throw error;
      return error.diagnostics.map(({ code, message }) => `${code} ${message}`);
    }
  };
  const source = (text) => ({ path: "sample.yaml", text });
  const past = (limit) => [expect.stringMatching(new RegExp(`^SPEC_LIMIT .*\`${limit}\``))];

  test.each([
    ["nesting", nested(51)],
    ["nesting", nested(70)],
    ["expressionDepth", bracketed(100_000)],
    ["specValues", aliases(60)],
    ["fields", sets(40)],
  ])("%s ends a runaway spec", (limit, text) => expect(faults(source(text))).toEqual(past(limit)));

  test("YAML that is too deep to parse is a fault of the spec", () => {
    expect(faults(source(`fields: ${"[".repeat(50_000)}`))).toEqual([expect.stringMatching(/^SPEC_(LIMIT|SYNTAX)/)]);
  });

  test("a repeat without an end has no names in a header", () => {
    const text = "header: true\nfields: { n: integer, a: { repeat: { count: n, padded: true } } }";
    expect(faults(source(text))).toContainEqual(expect.stringMatching(/^MISSING_KEY/));
  });

  test("each can be moved", () => {
    expect(faults(source(nested(50)))).toEqual([]);
    expect(faults(source(nested(70)), { nesting: 70 })).toEqual([]);
    expect(faults(source(bracketed(250)), { expressionDepth: 300 })).toEqual([]);
    expect(faults(source(sets(3)), { fields: 5 })).toEqual(past("fields"));
    expect(faults(source(nested(3)), { specValues: 5 })).toEqual(past("specValues"));
  });

  test("the size of a file", () => {
    const { path } = workspace({ "large.yaml": `${nested(1)}\n#${" ".repeat(8 << 20)}` });
    expect(faults(path("large.yaml"))).toEqual(past("specBytes"));
    expect(faults(path("large.yaml"), { specBytes: 9 << 20 })).toEqual([]);
  });

  test("the command line moves them too", async () => {
    const { run } = workspace({ "deep.yaml": nested(3) });
    expect(await run("parse deep.yaml", "a\n")).toMatchObject({ code: 0 });
    expect(await run("parse deep.yaml --limits nesting=2", "a\n")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("SPEC_LIMIT"),
    });
    expect(await run("parse deep.yaml --limits nest=2", "a\n")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("USAGE"),
    });
  });

  test("cycles are named", () => {
    const { path } = workspace({ "a.yaml": "extends: b.yaml", "b.yaml": "extends: ./a.yaml" });
    expect(faults(path("a.yaml"))).toEqual([expect.stringMatching(/^CYCLE/)]);
    expect(faults(source("fields: { a: { use: s } }\nfieldSets: { s: { b: { use: s } } }"))).toContainEqual(
      expect.stringMatching(/^CYCLE/),
    );
    expect(faults(source("fields: &all { a: { fields: *all } }"))).toEqual(past("nesting"));
  });
});
