import { expect, test } from "vitest";
import { workspace } from "../harness/cli.js";

const folder = workspace();
folder.write(
  "rows.yaml",
  `layout: xml
xml: { root: R }
records:
  row: { element: Row, fields: { id: { type: integer, key: true }, at: datetime, name: text } }`,
);

test("inspect shows where each value stands, and what it is read as", async () => {
  const file = "<R>\n<Row><id>1x</id>\n<at>2026-03-01T09:00:00Z</at><name>a &amp; é</name></Row></R>";
  const { code, stdout } = await folder.run("inspect rows.yaml", file);
  expect(code).toBe(1);
  expect(stdout).toMatch(/! 2:10-11 +id +"1x"/);
  expect(stdout).toMatch(/3:36-44 +name +"a &amp; é" +"a & é"/);
});

test("--max-depth moves the limit", async () => {
  const { code, stderr } = await folder.run("parse rows.yaml --max-depth 2", "<R><Row><id>1</id></Row></R>");
  expect([code, stderr]).toEqual([1, expect.stringContaining("1:9: error LIMIT_EXCEEDED")]);
});
