import { describe, expect, test } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";

const work = workspace({
  "n.yaml": "fields: { n: { type: integer, width: 2 } }",
  "headed.yaml": "header: true\nskipBottom: 1\nfields: { paid: { type: integer }, due: { type: integer } }",
  "dotted.yaml":
    "delimiter: ','\nfields: { a.b: { type: decimal, scale: 2 }, a: { fields: { b: { type: decimal, scale: 2 } } } }",
});

describe("an output in the input folder", () => {
  test.each(["parse n.yaml in --out in/b.txt", "parse n.yaml in --out in/c.dat", "validate n.yaml in --out in/b.txt"])(
    "does not replace data: %s",
    async (call) => {
      const files = { "in/a.txt": "01\n", "in/b.txt": "02\n", "in/c.dat": "03\n" };
      for (const [name, text] of Object.entries(files)) work.write(name, text);
      expect(await work.run(call)).toMatchObject({ code: 2, stderr: expect.stringContaining("may be an input") });
      expect(Object.keys(files).map(work.read)).toEqual(Object.values(files));
    },
  );

  test.each(["--rejects alike/b.txt", "--out alike/b.txt --to csv"])("says that it replaces %s", async (flags) => {
    work.write("alike/a.txt", "01\n");
    work.write("alike/b.txt", "02\n");
    const stderr = expect.stringContaining("alike/b.txt is not read");
    expect(await work.run(`parse n.yaml alike ${flags}`)).toMatchObject({ code: 0, stderr });
  });

  test.each([
    ["parse", "--out", "all.txt", ""],
    ["parse", "--out", "all.json", "--to json"],
    ["parse", "--out", "all.csv", "--to csv"],
    ["parse", "--rejects", "all.bad", ""],
    ["validate", "--out", "report.txt", ""],
  ])("replaces that of an earlier run: %s %s %s", async (command, flag, name, more) => {
    const folder = `again-${name}`;
    work.write(`${folder}/a.txt`, flag === "--rejects" ? "01\nxx\n" : "01\n");
    const call = `${command} n.yaml ${folder} ${flag} ${folder}/${name} ${more}`;
    const [first, written] = [await work.run(call), work.read(`${folder}/${name}`)];
    expect(written).not.toBe("");
    expect([await work.run(call), work.read(`${folder}/${name}`)]).toEqual([first, written]);
  });
});

describe("the rejects of a file with a header", () => {
  const file = "due,paid\n1,2\n3x,4\nend\n";

  test("are the bad records alone, with a note of what they lack", async () => {
    expect((await work.run("parse headed.yaml --rejects bad.csv", file)).stderr).toContain("--rejects-header");
    expect(work.read("bad.csv")).toBe("3x,4\n");
  });

  test("can be mended and read again with --rejects-header", async () => {
    await work.run("parse headed.yaml --rejects bad.csv --rejects-header", file);
    expect(work.read("bad.csv")).toBe("due,paid\n3x,4\nend\n");
    const { stdout } = await work.run("parse headed.yaml", work.read("bad.csv").replace("x", ""));
    expect(recordsOf(stdout)).toEqual([{ paid: 4, due: 3 }]);
    await work.run("parse headed.yaml --rejects bad.csv --rejects-header", file.replace("x", ""));
    expect(work.read("bad.csv")).toBe("");
  });
});

test("a field with a dot in its name has a total apart from that of a group's field", async () => {
  const { stdout } = await work.run("validate dotted.yaml --json", "1.00,20.00\n2.00,30.00\n");
  expect(JSON.parse(stdout).files[0].totals).toEqual({ '"a.b"': "3.00", "a.b": "50.00" });
});
