import fc from "fast-check";
import { expect, test } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";

const WIDE = Array.from({ length: 90 }, (_, at) => `f${at}`);

const work = workspace({
  "text.yaml": 'layout: delimited\nencoding: utf-8\nfields: { "7": integer, "a\\"b": text, __proto__: text }',
  "wide.yaml": `layout: delimited\nfields: { ${WIDE.map((name) => `${name}: text`).join(", ")} }`,
});

test("generated JSON output is what JSON.stringify gives", async () => {
  const text = fc.string({ unit: fc.oneof(fc.constantFrom(...'"\\\n\t\u0001\u007f é€😀a'), fc.constant("\u2028")) });
  const rows = fc.sample(fc.tuple(fc.maxSafeInteger(), text, text), { numRuns: 500, seed: 1 });
  const cell = (value) => `"<${value.replaceAll('"', '""')}>"`;
  const small = rows.map(([id, ...texts]) => [Math.trunc(id / 100) + 0, ...texts]);
  const { stdout } = await work.run(
    "parse text.yaml",
    small.map(([id, a, b]) => `${id},${cell(a)},${cell(b)}\n`).join(""),
  );
  const record = ([id, a, b]) => ({ 7: id, 'a"b': `<${a}>`, ["__proto__"]: `<${b}>` });
  expect(stdout).toBe(small.map((row) => `${JSON.stringify(record(row))}\n`).join(""));
});

test("a record of many fields, and larger than the first buffer, is printed whole", async () => {
  const cells = WIDE.map((name) => name.repeat(1500));
  const { stdout } = await work.run("parse wide.yaml", `${cells.join(",")}\n`);
  expect(recordsOf(stdout)).toEqual([Object.fromEntries(WIDE.map((name, at) => [name, cells[at]]))]);
});
