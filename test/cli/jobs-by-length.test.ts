import { expect, test } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";
import { blocked, described } from "../harness/descriptors.js";

const COUNT = 12_000;
const FIELDS = "id: { type: integer, width: 6 }, sum: { type: decimal, width: 3, scale: 2 }, name: { width: rest }";
const IDS = Array.from({ length: COUNT }, (_, at) => at + 1);

const texts = IDS.map((id) => `${String(id).padStart(6, "0")}${id % 5000 ? "125" : "1x5"}${"n".repeat(id % 17)}`);
const records = texts.map((text) => described(Buffer.from(text)));

const work = workspace({
  "rdw.yaml": `framing: rdw\nfields: { ${FIELDS} }`,
  "bdw.yaml": `framing: bdw\nfields: { ${FIELDS} }`,
  "sized.yaml": `framing: { type: length-field, field: size, add: 2 }\nfields: { size: { type: integer, width: 2 }, ${FIELDS} }`,
  "rdw.dat": Buffer.concat(records),
  "bdw.dat": blocked(records, 700),
  "sized.dat": texts.map((text) => String(text.length).padStart(2, "0") + text).join(""),
  "broken.dat": Buffer.concat([...records.slice(0, 9000), Buffer.from("junk"), ...records.slice(9000)]),
});

test.each(["rdw", "bdw", "sized"])("threads share a file of the framing %s", async (name) => {
  const { stdout, stderr } = await work.run(`parse ${name}.yaml ${name}.dat --rejects bad.dat --jobs 2`);
  expect(recordsOf(stdout).map(({ id }) => id)).toEqual(IDS.filter((id) => id % 5000));
  expect(stderr.match(/(?<=\.dat:)\d+/g)).toEqual(["5000", "10000"]);
  expect(stderr).not.toContain("one thread");
});

test("where the lengths break off, the fault is that of one thread", async () => {
  const one = await work.run("validate rdw.yaml broken.dat");
  expect(one.stdout).toContain("not read to its end; 8999 records read, 0 skipped, 1 rejected");
  expect(await work.run("validate rdw.yaml broken.dat --jobs 2")).toEqual(one);
});
