import { expect, test } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";

test("parse prints records, and names the place of a fault", async () => {
  const work = workspace({ "a.yaml": "fields:\n  id: { type: integer, width: 3 }\n", "a.txt": "001\n002\n" });
  expect(recordsOf((await work.run("parse a.yaml a.txt")).stdout)).toEqual([{ id: 1 }, { id: 2 }]);
  const { code, stderr } = await work.run("parse a.yaml -", "001\n0x2\n");
  expect(code).toBe(1);
  expect(stderr).toMatch(/^<stdin>:2:1: error INVALID_NUMBER: .*\n {2}0x2\n {2}\^\n$/);
});
