import { DuckDBInstance } from "@duckdb/node-api";
import { expect, test } from "vitest";
import { workspace } from "../harness/cli.js";

const work = workspace({
  "stock.yaml": "delimiter: ','\nfields: { part: text, count: { type: integer, optional: true } }",
  "pairs.yaml": "delimiter: '|'\nfields: { left: text, right: text }",
});

test("lines of plain cells go to Parquet", async () => {
  const done = await work.run("parse stock.yaml --to parquet --out stock.parquet", "bolt,1\nnut,\npin,3\n");
  expect(done).toMatchObject({ code: 0, stderr: "" });
  const database = await (await DuckDBInstance.create(":memory:")).connect();
  const read = await database.runAndReadAll(`select part, count::int from '${work.path("stock.parquet")}'`);
  expect(read.getRows()).toEqual([
    ["bolt", 1],
    ["nut", null],
    ["pin", 3],
  ]);
});

test("a record of blanks comes back from CSV", async () => {
  const { stdout } = await work.run("parse pairs.yaml --to csv", '" "|" "\n');
  expect(stdout).toBe('left,right\n" ", \n');
  const written = await work.run("write pairs.yaml --from csv", stdout);
  expect((await work.run("parse pairs.yaml", written.stdout)).stdout).toBe('{"left":" ","right":" "}\n');
});
