import { expect, it } from "vitest";
import { lines, loaderOn } from "../loaders.js";

const FIELDS = {
  text: "{}",
  amount: "{ type: decimal, scale: 2 }",
  free: "{ type: decimal }",
  integer: "{ type: integer }",
  flag: "{ type: boolean, yes: Y, no: N }",
  date: "{ type: date }",
  datetime: "{ type: datetime }",
  nanos: '{ type: datetime, format: "YYYY-MM-DDTHH:mm:ss.SSSSSSSSS" }',
  time: '{ type: time, format: "HH:mm:ss.SSS" }',
};

// A field, a column's type, values that the column keeps, and values that it would change. After `>` stands the same
// value as it is exported, if that is spelled otherwise.
const TYPES = {
  sqlite: [
    ["amount", "REAL", ["1234567890123.45", "0.01", "1000000000000000000000.00"], ["12345678901234.56"]],
    ["amount", "NUMERIC", ["12.00", "-0.29"], ["123456789012345000.00", "9007199254740993.00"]],
    ["free", "INTEGER", ["1.50>1.5", "9007199254740993", "0.00000001"], ["9223372036854775809"]],
    ["free", "DOUBLE", ["2.10>2.1"], ["9007199254740993"]],
    ["text", "INTEGER", ["9007199254740993", "abc", "0x1F"], ["007", "1.50", "1e3", "+5", "-0", "1e+21"]],
    ["text", "DATE", ["2026-01-31", "20260131"], ["01.10"]],
    ["text", "BLOB", ["007"], []],
    ["integer", "REAL", ["999999999999999"], []],
    ["flag", "TEXT", ["Y", "N"], []],
    ["flag", "REAL", ["Y", "N"], []],
    ["datetime", "DATETIME", ["2026-03-29T02:30:00"], []],
  ],
  postgres: [
    ["amount", "integer", ["12.00", "-100.00", "0.00"], ["12.50"]],
    ["amount", "numeric(5,-2)", ["1200.00", "0.00"], ["1249.00", "1200.01", "5.00"]],
    ["amount", "numeric(9)", ["12.00"], ["12.40"]],
    ["amount", "real", ["1000000.00", "0.01"], ["16777217.00"]],
    ["amount", "double precision", ["1000000000000000000000.00"], ["12345678901234.56"]],
    ["free", "numeric(9,3)", ["1.5>1.500"], ["1.0005"]],
    ["free", "real", ["0.00001", "2.50>2.5"], ["1.2345678"]],
    ["free", "money", ["1.5>1.50"], ["1.005"]],
    ["integer", "numeric(5,-1)", ["120"], ["125"]],
    ["integer", "real", ["1000000"], ["16777217"]],
    ["integer", "money", ["1234"], []],
    ["integer", "boolean", ["1", "0"], []],
    ["integer", "date", [], ["260102"]],
    ["integer", "oid", ["5"], ["-1"]],
    ["flag", "smallint", ["Y", "N"], []],
    ["flag", "numeric(3,1)", ["Y", "N"], []],
    ["flag", "character(1)", ["Y", "N"], []],
    ["flag", "bit(1)", ["Y", "N"], []],
    ["date", "timestamptz", ["2026-03-29"], []],
    ["datetime", "timestamptz", ["2026-03-29T03:30:00", "2026-10-25T02:30:00"], ["2026-03-29T02:30:00"]],
    ["datetime", "date", ["2026-03-29T00:00:00"], ["2026-03-29T00:00:01"]],
    ["datetime", "time", [], ["2026-03-29T10:00:00"]],
    ["nanos", "timestamp", ["2026-01-01T00:00:00.123456000"], ["2026-01-01T00:00:00.123456700"]],
    ["time", "time(1)", ["10:00:00.500"], ["23:59:59.960"]],
    ["time", "timetz", ["10:00:00.500"], []],
    ["time", "interval(0)", ["10:00:00.000"], ["10:00:00.500"]],
    [
      "text",
      "timestamp(0)",
      ["2026-12-31T23:59>2026-12-31 23:59:00"],
      ["2026-12-31 23:59:59.7", "2026-12-31 24:00:00", "2026-12-31 23:59:60", "2026-12-31 10:00+02", "now"],
    ],
    ["text", "timestamptz", ["2026-01-01 10:00Z>2026-01-01 11:00:00+01"], ["2026-03-29 02:30", "2026-01-01 10:00 EST"]],
    ["text", "time", ["10:30>10:30:00"], ["10:30+02", "2026-01-01 10:30", "10:30:00.1234567"]],
    ["text", "bigint", ["9007199254740993"], ["007", "+5"]],
    ["text", "numeric(9,2)", ["12.50", "3>3.00"], ["12.505", "1e3", "NaN"]],
    ["text", "money", ["12.50>$12.50"], ["$1.005", "(3)"]],
    ["text", "varchar(3)", ["ab "], ["abc "]],
    ["text", "character(5)", ["ab >ab"], []],
    ["text", "name", ["abc"], ["n".repeat(64)]],
    ["text", '"char"', ["a"], ["ab"]],
    ["text", "uuid", ["A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11>a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11"], []],
    ["text", "jsonb", ['{"b":1,"a":2}>{"a": 2, "b": 1}'], []],
    ["text", "json", ['{"b":1}'], []],
    ["text", "boolean", ["yes>true"], []],
    ["text", "interval day", ["2 days"], ["2 days 03:00:00"]],
    ["text", "interval", ["90 minutes>01:30:00"], ["1.0000005 seconds"]],
    ["text", "point", ["(1,2)"], ["(1.00000000000000001,2)"]],
  ],
};

export function columnTypes(backend) {
  const zone = (db) => (backend.name === "postgres" ? `${db}%20-c%20TimeZone%3DEurope/Berlin` : db);

  it.each(TYPES[backend.name])("keeps or refuses %s in a column of type %s", async (field, type, kept, changed) => {
    const spec = `delimiter: "\\t"\nquote: false\nfields:\n  id: { type: integer, key: true }\n  v: ${FIELDS[field]}\n`;
    const { db: plain, load, loadSettingAside, run, exported } = await loaderOn(backend, spec);
    const db = zone(plain);
    await run(`CREATE TABLE item (id integer, v ${type})`);
    const fileOf = (values, from = 0) => lines(...values.map((value, at) => `${from + at}\t${value}`));
    const [good, bad] = [fileOf(kept.map((each) => each.split(">")[0])), fileOf(changed, 100)];
    const { created, aside, reasons } = await loadSettingAside(good + bad, { db });
    expect({ created, aside }).toEqual({ created: kept.length, aside: bad });
    expect(reasons.match(/PRECISION_LOSS/g) ?? []).toHaveLength(changed.length);
    expect(await exported({ db })).toBe(fileOf(kept.map((each) => each.split(">").at(-1))));
    expect(await load(good, { db, force: true })).toMatchObject({ unchanged: kept.length });
  });

  it.each(["text", "binary"])("stores bytes in a %s column", async (kind) => {
    const spec = "fields:\n  id: { type: bytes, width: 2, key: true }\n  v: { type: bytes, width: 2 }\n";
    const { load, rows, run, exported } = await loaderOn(backend, spec);
    const [type, hex] = backend.name === "sqlite" ? ["blob", "hex(v)"] : ["bytea", "upper(encode(v, 'hex'))"];
    if (kind === "binary") await run(`CREATE TABLE item (id ${type}, v ${type})`);
    await load("J\0ab");
    expect(await load("J\0\0zJ\0\0z")).toMatchObject({ updated: 1, unchanged: 1 });
    expect(await rows(`SELECT ${kind === "binary" ? hex : "v"} FROM item`)).toEqual(["007A"]);
    expect(await exported()).toBe("J\0\0z");
  });

  it("does not update the row of a key that a column would make of another", async () => {
    const { load, run } = await loaderOn(backend, 'delimiter: ","\nfields:\n  id: { key: true }\n  v: {}\n');
    await run("CREATE TABLE item (id integer, v text); INSERT INTO item VALUES (7, 'old')");
    await expect(load(lines("007,new"))).rejects.toMatchObject({ code: "PRECISION_LOSS", field: "id" });
  });

  it.runIf(backend.name === "sqlite")("exports a float with all the digits that reach its places", async () => {
    const { run, exported } = await loaderOn(backend, `fields:\n  v: ${FIELDS.amount}\ndelimiter: ","\nload: true\n`);
    await run("CREATE TABLE item (v real); INSERT INTO item VALUES (0.1 + 0.2), (12345678901234.56)");
    expect(await exported()).toBe(lines("0.30", "12345678901234.56"));
  });
}
