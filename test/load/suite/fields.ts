import { expect, it } from "vitest";
import { lines, loaderOn } from "../loaders.js";
import { items } from "./specs.js";

export function fields(backend) {
  it("preserves, overrides, fills, clears and leaves out", async () => {
    const { load, rows, run } = await loaderOn(
      backend,
      `
delimiter: ","
parameters: { origin: { type: text, default: file } }
fields:
  id: { key: true }
  kept: { load: { preserve: true } }
  forced: { load: { value: origin } }
  filled: { load: { preserve: true, value: '"none"' } }
  cleared: { load: { clear: true } }
  given: { load: { when: not blank(value) } }
  ignored: { load: false }
`,
    );
    await load(lines("a,1,1,1,1,1,1", "b,,1,1,1,1,1"));
    await run("UPDATE item SET cleared = 'x'; UPDATE item SET filled = 'own' WHERE id = 'a'");
    await load(lines("a,2,2,2,2,,2", "b,2,2,2,2,2,2"), { parameters: { origin: "caller" } });
    expect(await rows("SELECT * FROM item ORDER BY id")).toEqual(["a|1|caller|own|null|1", "b|2|caller|none|null|2"]);
  });

  it("appends to what is stored, and joins several fields in one column", async () => {
    const { load, rows } = await loaderOn(
      backend,
      `
delimiter: ";"
fields:
  id: { key: true }
  history: { load: { append: true } }
  city: { load: { column: place } }
  state: { load: { column: place, append: ", " } }
  zip: { type: integer, load: { column: place, append: ", " } }
`,
    );
    await load(lines("a;x;Old;XX;1", "b;;;OR;2"));
    await load(lines("a;y;Salem;OR;97301", "c;z;Bend,;;3"));
    expect(await rows("SELECT * FROM item ORDER BY id")).toEqual(["a|xy|Salem, OR, 97301", "b||OR, 2", "c|z|Bend, 3"]);
  });

  it("compares with stored values, and drops the record or only the field", async () => {
    const { load, loadSettingAside, rows, run } = await loaderOn(
      backend,
      `
delimiter: ","
load:
  columns: { status: text }
  keepIf: ['stored.status != "closed"', not found or seen >= stored.seen]
fields:
  id: { key: true }
  seen: { type: date }
  highest: { type: decimal, scale: 2, load: { when: not found or value > stored.highest } }
  flag: { load: { value: 'highest > 1.00 ? "O" : "P"' } }
`,
    );
    await load(lines("a,2026-01-10,9.50,", "b,2026-01-10,9.50,", "c,2026-01-10,9.50,", "d,2026-01-10,9.50,"));
    await run("UPDATE item SET status = 'closed' WHERE id = 'd'");
    const file = lines("a,2026-01-11,10.00,", "b,2026-01-11,1.00,", "c,2026-01-09,99,", "d,2026-01-11,99,");
    expect((await loadSettingAside(file)).reasons).toBe(
      lines(
        "line 3: skipped: not found or seen >= stored.seen is false",
        'line 4: skipped: stored.status != "closed" is false',
      ),
    );
    expect(await rows("SELECT * FROM item ORDER BY id")).toEqual([
      "a|2026-01-11|10.00|O|null",
      "b|2026-01-11|9.50|P|null",
      "c|2026-01-10|9.50|O|null",
      "d|2026-01-10|9.50|O|closed",
    ]);
    // The table's own default is a stored value as soon as the row is there.
    await run("DROP TABLE item");
    await run("CREATE TABLE item (id text, seen text, highest text, flag text, status text DEFAULT 'closed')");
    await run("INSERT INTO item VALUES ('x', '1/2/2026', '1', '', 'open')");
    const { reasons } = await loadSettingAside(lines("e,2026-01-10,1,", "e,2026-01-11,2,", "x,2026-01-11,2,"));
    expect(reasons).toMatch(
      /^line 2: skipped: stored.status.*\nline 3: rejected: STORED_VALUE: seen: .*"1\/2\/2026"\n$/,
    );
  });

  it("merges dated notes in order, those without a date last", async () => {
    const { load, rows } = await loaderOn(
      backend,
      `
delimiter: ","
fields:
  id: { key: true }
  day: { type: date, format: MM/DD/YY, optional: true, load: false }
  text: { load: { column: notes, merge: day } }
`,
    );
    await load(lines("a,,undated", "a,03/01/26,March", "a,12/31/25,December"));
    await load(lines("a,01/15/26,January", "a,03/01/26,March", "a,03/01/26,Also March", "a,,later", "a,04/01/26,"));
    const notes = [
      "2025-12-31 December",
      "2026-01-15 January",
      "2026-03-01 March",
      "2026-03-01 Also March",
      "undated",
      "later",
    ];
    expect(await rows("SELECT notes FROM item")).toEqual([notes.join("\n")]);
  });

  it("logs old and new values, but not those of a field that opts out", async () => {
    const spec = `${items("changeLog: true")}  secret: { load: { log: false } }\n`;
    const { load, rows } = await loaderOn(backend, spec);
    await load(lines("a,Ann,1,x"));
    await load(lines("b,Bob,1,x", "a,Ann,2,y", "a,Anne,3,z"));
    expect(await rows("SELECT * FROM flatwright_changes ORDER BY line, column_name")).toEqual([
      "2|2|item|a|amount|1.00|2.00",
      "2|3|item|a|amount|2.00|3.00",
      "2|3|item|a|name|Ann|Anne",
    ]);
  });
}
