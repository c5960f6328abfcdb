import { expect, test } from "vitest";
import { workspace } from "../harness/cli.js";

const work = workspace({
  "fees.yaml": "delimiter: ','\nfields: { fee: { type: decimal, scale: 2 }, rate: { type: decimal, scale: 3 } }",
  "units.yaml": "delimiter: ','\nfields: { fee: { type: decimal, scale: 2, as: units } }",
  "narrow.yaml": "fields: { rate: { type: decimal, width: 6, scale: 4, point: '.' } }",
});

test("beside semicolons, a point that could separate thousands is warned of", async () => {
  const write = (rows) => work.run("write fees.yaml --from csv", `fee;rate\n${rows}\n`);
  expect(await write("1.20;1.250")).toMatchObject({ stdout: "1.20,1.250\n", stderr: "" });
  expect((await write("1.200;1")).stderr).toContain("no point before three digits in fee");
  expect((await write("1,20;1.250")).stderr).toContain("no point before three digits in rate");
});

test("such a point is warned of before a decimal comma, beside tabs, and where nothing else has a point", async () => {
  const warned = async (text) =>
    (await work.run("write fees.yaml --from csv", text)).stderr.match(/^.*digits in \w+/gm);
  expect(await warned("rate;fee\n1.250;1\n2;1,20\n")).toEqual([expect.stringMatching(/:2:1: .* rate$/)]);
  expect(await warned("rate;fee\n1.250;1\n")).toEqual([expect.stringMatching(/rate$/)]);
  expect(await warned("rate\tfee\n1.250\t1.200\n")).toEqual([expect.stringMatching(/fee$/)]);
  expect(await warned("rate,fee\n1.250,1\n")).toBeNull();
});

test("an amount is not taken for minor units, and no hint says to round it", async () => {
  for (const fee of ['"12.00"', "12.00", "12.5"]) {
    const { code, stderr } = await work.run("write units.yaml", `{"fee":${fee}}`);
    expect(code).toBe(1);
    expect(stderr).toContain("100 stands for an amount of 1");
    expect(stderr).not.toContain("round");
  }
});

test.each([
  ["json", '{"fee":"1200.0"}'],
  ["json", '{"fee": 1200.0}'],
  ["csv", "fee\n1200.0"],
])("minor units with a point are warned of: %s %j", async (kind, input) => {
  expect(await work.run(`write units.yaml --from ${kind}`, input)).toMatchObject({
    stdout: "12.00\n",
    stderr: expect.stringContaining("minor units without a point"),
  });
});

test("zero is the same in either unit", async () => {
  expect(await work.run("write units.yaml", '{"fee":0.00}')).toMatchObject({ stdout: "0.00\n", stderr: "" });
});

test("a number that was written without its zero is read without a warning", async () => {
  const { stdout } = await work.run("write narrow.yaml", '{"rate":"-0.0125"}');
  expect(stdout).toBe("-.0125\n");
  expect(await work.run("parse narrow.yaml", stdout)).toMatchObject({ stdout: '{"rate":"-0.0125"}\n', stderr: "" });
});
