import { expect, it } from "vitest";
import { lines, loaderOn } from "../loaders.js";
import { items } from "./specs.js";

export function tables(backend) {
  it("keeps every type exactly, and finds it unchanged", async () => {
    const { load, rows, exported } = await loaderOn(
      backend,
      `
delimiter: ","
fields:
  id: { type: integer, as: bigint, key: true }
  amount: { type: decimal, scale: 2 }
  units: { type: decimal, scale: 3, as: units, optional: true }
  rate: { type: decimal, scale: 1, as: number }
  free: { type: decimal }
  open: { type: boolean, yes: Y, no: N }
  day: { type: date }
  at: { type: datetime, format: "YYYY-MM-DD HH:mm:ss.SSS" }
  hour: { type: time, optional: true }
  tags: { separator: "|" }
  place: { fields: { zip: {}, floor: { type: integer, optional: true } } }
`,
    );
    const file = lines(
      "9007199254740993,12345678901234567890.10,0.001,0.1,1.50,Y,0999-01-01,2026-03-29 02:30:00.500,23:59:59,a|b,00501,3",
      "99999999999999999999,-0.29,,2.0,7,N,2026-02-28,2026-01-01 00:00:00.000,,é😀,,",
    );
    await load(file);
    expect(await rows("SELECT id, amount, units, tags, place_zip FROM item ORDER BY id")).toEqual([
      '9007199254740993|12345678901234567890.10|0.001|["a","b"]|00501',
      '99999999999999999999|-0.29|null|["é😀"]|',
    ]);
    expect(await load(file, { force: true })).toMatchObject({ unchanged: 2 });
    expect(await exported()).toBe(file);
  });

  it("maps an existing table, and leaves its other columns alone", async () => {
    const { load, rows, run } = await loaderOn(
      backend,
      `
delimiter: ","
load: { table: Customer List }
fields:
  id: { type: integer, key: true, load: { column: No } }
  name: { load: { column: Full Name } }
  amount: { type: decimal, scale: 2 }
`,
    );
    await run(`CREATE TABLE "Customer List" ("No" varchar(8), "Full Name" char(9), amount numeric(9,3), since text DEFAULT 'new');
      INSERT INTO "Customer List" VALUES ('1', 'Ann', 2.5, 'old'), ('2', 'Bob', 1, 'old')`);
    expect(await load(lines("1,Ann,2.50", "2,Rob,1", "3,Cy,1"))).toMatchObject({
      unchanged: 1,
      updated: 1,
      created: 1,
    });
    const all = `SELECT "No", trim("Full Name"), since FROM "Customer List" ORDER BY 1`;
    expect(await rows(all)).toEqual(["1|Ann|old", "2|Rob|old", "3|Cy|new"]);
  });

  it.runIf(backend.name === "sqlite")("leaves the spelling of a value that does not change", async () => {
    const { load, rows, run } = await loaderOn(backend, items());
    await run("CREATE TABLE item (id text, name text, amount text); INSERT INTO item VALUES ('a', 'x', '2.5')");
    await load(lines("a,y,2.50"));
    expect(await rows("SELECT * FROM item")).toEqual(["a|y|2.5"]);
  });

  it("refuses what an existing column would round or turn into a number", async () => {
    const { loadSettingAside, run } = await loaderOn(backend, items());
    await run("CREATE TABLE item (id integer, name text, amount double precision)");
    const file = lines("1,x,1234567890123.45", "2,x,12345678901234567.89", "007,x,1");
    const { aside, reasons } = await loadSettingAside(file);
    expect(aside).toBe(lines("2,x,12345678901234567.89", "007,x,1"));
    expect(reasons).toMatch(/^line 2: rejected: PRECISION_LOSS: amount.*\nline 3: rejected: PRECISION_LOSS: id/);
    expect(await loadSettingAside(lines("1,x,1234567890123.45"))).toMatchObject({ unchanged: 1 });
  });

  it.runIf(backend.name === "postgres")("refuses places or letters that an existing column would drop", async () => {
    const { loadSettingAside, run } = await loaderOn(backend, items());
    await run("CREATE TABLE item (id varchar(2), name text, amount numeric(9,1))");
    const file = lines("a,x,1.20", "b,x,1.25", "abc,x,1", "c,\0,1");
    expect(await loadSettingAside(file)).toMatchObject({ created: 1, aside: lines("b,x,1.25", "abc,x,1", "c,\0,1") });
  });

  it.runIf(backend.name === "postgres")("sees through domains, and guesses no date for a text", async () => {
    const { loadSettingAside, run } = await loaderOn(backend, items());
    await run(`CREATE DOMAIN tenths AS numeric(9,1); CREATE DOMAIN cash AS tenths;
      CREATE TABLE item (id numeric(5,1), name date, amount cash)`);
    const bad = lines("2,2026-02-01,1.25", "3,01/02/2026,1", "4.25,2026-02-01,1");
    expect(await loadSettingAside(`1,2026-02-01,1.20\n${bad}`)).toMatchObject({ created: 1, aside: bad });
  });

  it.runIf(backend.name === "postgres")("reads a money column back", async () => {
    const { load, run, exported } = await loaderOn(backend, items());
    await run("CREATE TABLE item (id text, name text, amount money)");
    await load(lines("a,x,-1234567.25"));
    expect(await load(lines("a,x,-1234567.25"), { force: true })).toMatchObject({ unchanged: 1 });
    expect(await exported()).toBe(lines("a,x,-1234567.25"));
  });

  it("lets a constraint refuse a record whose row a later one replaces", async () => {
    const { loadSettingAside, run } = await loaderOn(backend, items());
    await run("CREATE TABLE item (id text PRIMARY KEY, name text CHECK (name <> 'bad'), amount text)");
    expect(await loadSettingAside(lines("a,ok,1", "a,bad,2", "a,ok,3"))).toMatchObject({ aside: lines("a,bad,2") });
  });

  it("names the record that a constraint refuses, and loads those around it", async () => {
    const { load, loadSettingAside, rows, run } = await loaderOn(backend, items());
    await run("CREATE TABLE item (id text PRIMARY KEY, name text CHECK (name <> 'bad'), amount text)");
    const file = lines(
      ...Array.from({ length: 100 }, (_, at) => `${at % 90},${at === 41 || at === 95 ? "bad" : "ok"},${at}`),
    );
    await expect(load(file)).rejects.toMatchObject({ code: "ROW_REFUSED", line: 42 });
    const result = await loadSettingAside(file);
    expect(result).toMatchObject({ created: 89, updated: 9, rejected: 2, aside: lines("41,bad,41", "5,bad,95") });
    expect(await rows("SELECT amount FROM item WHERE id IN ('5', '6') ORDER BY id")).toEqual(["5.00", "96.00"]);
  });

  it("refuses a key that an existing table has twice", async () => {
    const { load, run } = await loaderOn(backend, items());
    await run("CREATE TABLE item (id text, name text, amount text); INSERT INTO item (id) VALUES ('a'), ('a')");
    await expect(load(lines("a,x,1"))).rejects.toMatchObject({ code: "AMBIGUOUS_KEY" });
  });

  it("names a column that an existing table lacks", async () => {
    const { load, run } = await loaderOn(backend, items());
    await run("CREATE TABLE item (id text, name text)");
    await expect(load(lines("a,x,1"))).rejects.toThrow('the table "item" has no column "amount"');
  });

  it("takes SQL and code in names and values for plain text", async () => {
    const { load, rows, exported } = await loaderOn(
      backend,
      `
delimiter: "\\t"
quote: false
load: { table: line, changeLog: true }
fields:
  'a"; DROP TABLE x; --': { key: true }
  __proto__: {}
  "select $1 ? */ \`\${x}\`": {}
  stored: { load: { when: value != stored.constructor } }
  constructor: {}
  incoming: {}
`,
    );
    const file = lines(`'); DROP TABLE line; --\t"\t$1\t\\\t?\t{"a":1}`);
    await load(file.replace("?", "old"));
    expect(await load(file)).toMatchObject({ updated: 1 });
    expect(await rows("SELECT * FROM line")).toEqual([file.trim().replaceAll("\t", "|")]);
    expect(await exported()).toBe(file);
  });

  it("marks its own tables with a version, and refuses a later one", async () => {
    const { load, rows, run } = await loaderOn(backend, items());
    await load(lines("a,x,1"));
    expect(await rows("SELECT version FROM flatwright_schema")).toEqual(["1"]);
    await run("UPDATE flatwright_schema SET version = 2");
    await expect(load(lines("b,x,1"))).rejects.toMatchObject({ code: "SCHEMA_VERSION" });
  });
}
