import { expect, it } from "vitest";
import { lines, loaderOn } from "../loaders.js";
import { items } from "./specs.js";

const ALL = "SELECT id, name, amount FROM item ORDER BY id";

export function keys(backend) {
  it("creates the table, and then updates or creates by the key", async () => {
    const { load, rows, run } = await loaderOn(backend, items());
    expect(await load(lines("a,Ann,1.50", "b,Bob,2"))).toMatchObject({ created: 2, updated: 0 });
    const second = await load(lines("a,Ann,1.50", "b,Rob,-3.10", "B,Cy,0"));
    expect(second).toMatchObject({ created: 1, updated: 1, unchanged: 1, skipped: 0, rejected: 0 });
    expect(await rows(ALL)).toEqual(["B|Cy|0.00", "a|Ann|1.50", "b|Rob|-3.10"]);
    await expect(run("INSERT INTO item (id) VALUES ('a')")).rejects.toThrow(/unique/i);
  });

  it("matches exactly by default", async () => {
    const { load } = await loaderOn(backend, items());
    expect(await load(lines("ABC123456,x,1", "ABC123,y,1", "ABC%,z,1"))).toMatchObject({ created: 3 });
  });

  it("takes a key of several fields, of which one may be null", async () => {
    const { load, rows } = await loaderOn(
      backend,
      `
delimiter: ","
fields:
  day: { type: date, optional: true, key: true }
  amount: { type: decimal, scale: 2, key: true }
  memo: {}
`,
    );
    await load(lines("2026-01-31,5,a", "2026-01-31,6,b", ",5,c"));
    expect(await load(lines("2026-01-31,5.00,d", ",5.0,e", "2026-02-01,5,f"))).toMatchObject({
      created: 1,
      updated: 2,
    });
    expect(await rows("SELECT memo FROM item ORDER BY memo")).toEqual(["b", "d", "e", "f"]);
  });

  it("refuses a blank key", async () => {
    const { load } = await loaderOn(backend, items());
    await expect(load(lines("a,x,1", ",y,1"))).rejects.toMatchObject({ code: "MISSING_VALUE", line: 2, offset: 6 });
  });

  it("matches a prefix on request, and keeps the stored key", async () => {
    const { load, rows } = await loaderOn(backend, items("", "prefix"));
    await load(lines("ABC123456,x,1", "ABD,y,1"));
    expect(await load(lines("ABC123,z,2", "ABC1,z,3", "abc,w,4"))).toMatchObject({ updated: 2, created: 1 });
    expect(await rows(ALL)).toEqual(["ABC123456|z|3.00", "ABD|y|1.00", "abc|w|4.00"]);
  });

  it("prefers the row that has exactly the key to those that start with it", async () => {
    const { load, rows, run } = await loaderOn(backend, items("", "prefix"));
    await run(`CREATE TABLE item (id text, name text, amount text);
      INSERT INTO item (id) VALUES ('A11'), ('A10'), ('A12'), ('A1')`);
    expect(await load(lines("A1,x,1", "A10,y,2", "A1,x,1"))).toMatchObject({ updated: 2, unchanged: 1 });
    expect(await rows(ALL)).toEqual(["A1|x|1.00", "A10|y|2.00", "A11|null|null", "A12|null|null"]);
  });

  it("takes %, _ and \\ in a prefix for text", async () => {
    const { load } = await loaderOn(backend, items("", "prefix"));
    await load(lines("ABC,x,1", "5%_off,x,1"));
    expect(await load(lines("A%,y,1", "A_C,y,1", "A\\B,y,1", "5%_,y,1"))).toMatchObject({ created: 3, updated: 1 });
  });

  it("refuses a prefix that matches several rows, also ones that this file created", async () => {
    const { load } = await loaderOn(backend, items("", "prefix"));
    const file = lines("AB1,x,1", "AB,x,2", "AB2,y,1", "AB,z,1");
    await expect(load(file)).rejects.toMatchObject({ code: "AMBIGUOUS_KEY", line: 4 });
  });

  it.each([
    ["ifMissing: skip", { updated: 1, skipped: 1 }, ["a|new|2.00"]],
    ["ifFound: skip", { created: 1, skipped: 1 }, ["a|old|1.00", "b|new|3.00"]],
    ["ifMissing: error", { updated: 1, rejected: 1, reasons: expect.stringContaining("ROW_MISSING") }, ["a|new|2.00"]],
    ["ifFound: error", { created: 1, reasons: expect.stringContaining("ROW_FOUND") }, ["a|old|1.00", "b|new|3.00"]],
  ])("follows %s", async (rule, counts, expected) => {
    const { loadSettingAside, rows, run } = await loaderOn(backend, items(rule));
    await run("CREATE TABLE item (id text, name text, amount text); INSERT INTO item VALUES ('a', 'old', '1.00')");
    expect(await loadSettingAside(lines("a,new,2", "b,new,3"))).toMatchObject(counts);
    expect(await rows(ALL)).toEqual(expected);
  });

  it("loads repeated keys in order, within a batch and across batches", async () => {
    const { load, rows } = await loaderOn(
      backend,
      `
delimiter: ","
fields:
  id: { type: integer, key: true }
  total: { type: decimal, scale: 2, load: { value: "coalesce(stored.total, 0) + value" } }
  last: { type: integer }
`,
    );
    const file = lines(...Array.from({ length: 15_000 }, (_, at) => `${at % 3},0.01,${at}`));
    expect(await load(file)).toMatchObject({ created: 3, updated: 14_997 });
    expect(await rows("SELECT * FROM item ORDER BY id")).toEqual(["0|50.00|14997", "1|50.00|14998", "2|50.00|14999"]);
  });
}
