import { expect, it } from "vitest";
import { lines, loaderOn } from "../loaders.js";
import { family, items } from "./specs.js";

const DEFERRED = "DEFERRABLE INITIALLY DEFERRED";

/** Rows that name each other. */
const LINKED = `CREATE TABLE item (id text PRIMARY KEY, name text REFERENCES item ${DEFERRED}, amount text)`;

/** Foreign keys that the database checks only at the commit. A fault must still be traced to its line. */
export function deferred(backend) {
  it("names the line that breaks a deferred key, in a dry run too", async () => {
    const { load, loadSettingAside, rows, run } = await loaderOn(backend, items());
    await run(`CREATE TABLE person (name text PRIMARY KEY); INSERT INTO person VALUES ('Ann');
      CREATE TABLE item (id text PRIMARY KEY, name text REFERENCES person ${DEFERRED}, amount text)`);
    const file = lines("a,Ann,1", "b,Bob,1", "c,Ann,1", "a,Cy,1");
    for (const dryRun of [true, false])
      await expect(load(file, { dryRun })).rejects.toMatchObject({ code: "ROW_REFUSED", line: 2 });
    expect(await load(file, { dryRun: true, rejects: true })).toMatchObject({ created: 2, rejected: 2 });
    expect(await loadSettingAside(file)).toMatchObject({ created: 2, aside: lines("b,Bob,1", "a,Cy,1") });
    expect(await rows("SELECT id, name FROM item ORDER BY id")).toEqual(["a|Ann", "c|Ann"]);
  });

  it("lets a record point to one far below it", async () => {
    const { load, run } = await loaderOn(backend, items());
    await run(LINKED);
    const file = lines(...Array.from({ length: 4000 }, (_, at) => `${at},${at === 1 ? 3999 : 0},1`));
    expect(await load(file)).toMatchObject({ created: 4000 });
  });

  it("rejects only the records at fault among those that need each other", async () => {
    const { loadSettingAside, rows, run } = await loaderOn(backend, items());
    await run(LINKED);
    const result = await loadSettingAside(lines("a,b,1", "x,y,1", "c,d,1", "y,nobody,1", "b,a,1", "d,d,1"));
    expect(result).toMatchObject({ created: 4, aside: lines("x,y,1", "y,nobody,1") });
    expect(await rows("SELECT id FROM item ORDER BY id")).toEqual(["a", "b", "c", "d"]);
  });

  it("rejects with such a record its children, and logs no change of theirs", async () => {
    const { loadSettingAside, rows, run } = await loaderOn(backend, `load: { changeLog: true }${family()}`);
    await run(`CREATE TABLE known (account text PRIMARY KEY); INSERT INTO known VALUES ('a');
      CREATE TABLE debtor (account text PRIMARY KEY REFERENCES known ${DEFERRED}, owing text)`);
    const aside = lines("D,b,1", "P,1,5", "P,1,6");
    expect(await loadSettingAside(aside + lines("D,a,1", "P,1,7"))).toMatchObject({ created: 2, aside });
    expect(await rows("SELECT * FROM flatwright_changes")).toEqual([]);
  });

  it("rejects an update that takes a value from under other rows", async () => {
    const { load, run } = await loaderOn(backend, items());
    await run(`CREATE TABLE item (id text PRIMARY KEY, name text UNIQUE, amount text);
      CREATE TABLE used (name text REFERENCES item (name) ${DEFERRED});
      INSERT INTO item VALUES ('a', 'x', '1'), ('b', 'y', '1'); INSERT INTO used VALUES ('y')`);
    await expect(load(lines("a,p,1", "b,q,1"))).rejects.toMatchObject({ code: "ROW_REFUSED", line: 2 });
  });
}
