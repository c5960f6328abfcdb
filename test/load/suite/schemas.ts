import { expect, it, onTestFinished } from "vitest";
import { lines, loaderOn } from "../loaders.js";
import { family, items } from "./specs.js";

const COLUMNS = "(id text PRIMARY KEY, name text, amount text)";

export function schemas(backend) {
  const schema = backend.name === "sqlite" ? "main" : `crm_${process.pid}`;
  async function withSchema(spec) {
    const loader = await loaderOn(backend, spec);
    if (backend.name === "postgres") {
      await loader.run(`CREATE SCHEMA ${schema}`);
      onTestFinished(() => loader.run(`DROP SCHEMA ${schema} CASCADE`));
    }
    return loader;
  }

  it("finds and creates tables in a schema", async () => {
    const spec = family({ debtor: `table: ${schema}.people`, payment: `table: ${schema}.paid, keyScope: table` });
    const { load, rows, run, exported } = await withSchema(spec);
    await run(`CREATE TABLE ${schema}.people (account text, owing text)`);
    await load(lines("D,a,1", "P,1,2", "D,a,3"));
    expect(await rows(`SELECT owing, amount FROM ${schema}.people, ${schema}.paid`)).toEqual(["3.00|2.00"]);
    expect(await exported()).toBe(lines("D,a,3.00", "P,1,2.00"));
  });

  it("stays with a table that has the whole name, and says so", async () => {
    const { load, rows, run, exported } = await withSchema(items(`table: ${schema}.people`));
    await run(`CREATE TABLE "${schema}.people" ${COLUMNS}; INSERT INTO "${schema}.people" VALUES ('a', 'x', '1.00')`);
    const notices = [];
    const onNotice = (notice) => notices.push(notice);
    expect(await load(lines("a,y,1", "b,y,1"), { onNotice })).toMatchObject({ updated: 1, created: 1 });
    expect(await exported({ onNotice })).toBe(lines("a,y,1.00", "b,y,1.00"));
    expect(notices).toEqual(Array(2).fill(expect.stringContaining(`table: '"${schema}.people"'`)));
    await run(`CREATE TABLE ${schema}.people ${COLUMNS}`);
    await expect(load(lines("c,y,1"))).rejects.toThrow("move its rows over");
    expect(await rows(`SELECT * FROM ${schema}.people`)).toEqual([]);
  });

  it("takes a point in double quotes for part of the name", async () => {
    const { load, rows } = await loaderOn(backend, items(`table: '"v1.people"'`));
    await load(lines("a,x,1"));
    expect(await rows('SELECT id FROM "v1.people"')).toEqual(["a"]);
  });

  it("knows no schema that is not there", async () => {
    const { load, rows } = await loaderOn(backend, items("table: nowhere.people"));
    if (backend.name === "postgres") return expect(load(lines("a,x,1"))).rejects.toThrow('no schema "nowhere"');
    await load(lines("a,x,1"));
    expect(await rows('SELECT id FROM "nowhere.people"')).toEqual(["a"]);
  });
}
