import { expect, it } from "vitest";
import { lines, loaderOn } from "../loaders.js";
import { items } from "./specs.js";

const TABLE = "CREATE TABLE item (id text PRIMARY KEY, name text, amount text)";
const ALL = "SELECT id, name FROM item ORDER BY id";
const LOG = "SELECT line, column_name, old_value, new_value FROM flatwright_changes ORDER BY line";

/** What is reported of a write must be what the database did. */
export function writes(backend) {
  const isPostgres = backend.name === "postgres";
  const trigger = (event, body) =>
    `CREATE FUNCTION act() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${body} END $$;
     CREATE TRIGGER act ${event} FOR EACH ROW EXECUTE FUNCTION act()`;

  it("touches only the columns that change in each row", async () => {
    const { load, rows, run } = await loaderOn(
      backend,
      `
delimiter: ","
fields:
  id: { key: true }
  branch: { type: integer }
  at: { type: datetime, load: { preserve: true } }
  name: {}
`,
    );
    await run(`CREATE TABLE item (id text, branch text, at text, name text);
      INSERT INTO item VALUES ('a', '0042', '2026-01-01 10:00:00+02', 'x'), ('b', '007', NULL, 'y')`);
    await load(lines("a,42,2026-05-05T00:00:00,new", "b,8,2026-05-05T00:00:00,y", "b,8,2026-06-06T00:00:00,z"));
    expect(await rows("SELECT * FROM item ORDER BY id")).toEqual([
      "a|0042|2026-01-01 10:00:00+02|new",
      "b|8|2026-05-05T00:00:00|z",
    ]);
  });

  it("fires a trigger on a column only for the rows in which that changes", async () => {
    const { load, rows, run } = await loaderOn(backend, items());
    const note = "INSERT INTO seen VALUES (NEW.id);";
    await run(`${TABLE}; CREATE TABLE seen (id text); INSERT INTO item VALUES ('a', 'x', '1.00'), ('b', 'x', '1.00');
      ${isPostgres ? trigger("AFTER UPDATE OF amount ON item", `${note} RETURN NEW;`) : `CREATE TRIGGER act AFTER UPDATE OF amount ON item BEGIN ${note} END`}`);
    await load(lines("a,y,1", "b,x,2"));
    expect(await rows("SELECT * FROM seen")).toEqual(["b"]);
  });

  it.each(["INSERT", "UPDATE"])("rejects a record whose %s a trigger drops", async (event) => {
    const { loadSettingAside, rows, run } = await loaderOn(backend, items("changeLog: true"));
    await run(`${TABLE}; ${event === "UPDATE" ? "INSERT INTO item VALUES ('a', 'x', '1.00'), ('b', 'x', '1.00');" : ""}
      ${
        isPostgres
          ? trigger(`BEFORE ${event} ON item`, "IF NEW.id = 'b' THEN RETURN OLD; END IF; RETURN NEW;")
          : `CREATE TRIGGER act BEFORE ${event} ON item WHEN NEW.id = 'b' BEGIN SELECT RAISE(IGNORE); END`
      }`);
    const result = await loadSettingAside(lines("a,y,1", "b,y,1"));
    expect(result).toMatchObject({ rejected: 1, aside: lines("b,y,1") });
    expect(result.reasons).toMatch(/^line 2: rejected: ROW_REFUSED.*wrote no row/);
    expect(await rows("SELECT id FROM item WHERE name = 'y'")).toEqual(["a"]);
    expect(await rows(LOG)).toEqual(event === "UPDATE" ? ["1|name|x|y"] : []);
  });

  it("reports what a trigger has made of a value", async () => {
    const { load, rows, run } = await loaderOn(backend, items("changeLog: true"));
    await run(`${TABLE}; INSERT INTO item VALUES ('a', 'ANN', '1.00');
      ${
        isPostgres
          ? trigger("BEFORE UPDATE ON item", "NEW.name = upper(NEW.name); RETURN NEW;")
          : "CREATE TRIGGER act AFTER UPDATE ON item BEGIN UPDATE item SET name = upper(name); END"
      }`);
    const notices = [];
    const result = await load(lines("a,Ann,1", "a,Bob,1"), { onNotice: (notice) => notices.push(notice) });
    expect(result).toMatchObject({ unchanged: 1, updated: 1 });
    expect(await rows(LOG)).toEqual(["2|name|ANN|BOB"]);
    expect(notices).toEqual([expect.stringContaining('other values in "name"')]);
  });

  it("counts the rows that a view's trigger writes, and no others", async () => {
    const { loadSettingAside, rows, run } = await loaderOn(backend, items());
    const insert = "INSERT INTO base SELECT NEW.id, NEW.name, NEW.amount WHERE NEW.id <> 'b';";
    await run(`${TABLE.replace("item", "base")}; CREATE VIEW item AS SELECT * FROM base;
      ${isPostgres ? trigger("INSTEAD OF INSERT ON item", `${insert} RETURN NULL;`) : `CREATE TRIGGER act INSTEAD OF INSERT ON item BEGIN ${insert} END`}`);
    expect(await loadSettingAside(lines("a,x,1", "b,x,1"))).toMatchObject({ created: 1, aside: lines("b,x,1") });
    expect(await rows(ALL)).toEqual(["a|x"]);
  });

  it.runIf(!isPostgres).each(["IGNORE", "REPLACE"])("lets ON CONFLICT %s lose no row", async (way) => {
    const { loadSettingAside, rows, run } = await loaderOn(backend, items());
    await run(TABLE.replace("name text", `name text UNIQUE ON CONFLICT ${way}`));
    const result = await loadSettingAside(lines("a,x,1", "b,x,1", "c,y,1", "c,x,1"));
    expect(result).toMatchObject({ created: 2, updated: 0, aside: lines("b,x,1", "c,x,1") });
    expect(await rows(ALL)).toEqual(["a|x", "c|y"]);
  });

  it.runIf(isPostgres).each([
    ["uuid", "A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11", "a0eebc999c0b4ef8bb6d6bb9bd380a11"],
    ["macaddr", "08-00-2B-01-02-03", "08:00:2b:01:02:03"],
    ["text COLLATE caseless", "Ann", "ANN"],
  ])("takes two spellings of a key of type %s for one row", async (type, one, other) => {
    const { load, rows, run } = await loaderOn(backend, items());
    await run(`CREATE COLLATION caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
      CREATE TABLE item (id ${type}, name text, amount text)`);
    const result = await load(lines(`${one},x,1`, `${other},y,1`, `${one},y,1`));
    expect(result).toMatchObject({ created: 1, updated: 1, unchanged: 1 });
    expect(await rows("SELECT name FROM item")).toEqual(["y"]);
  });
}
