import { describe, expect, it } from "vitest";
import { SQLITE } from "./databases.js";
import { lines, loaderOn } from "./loaders.js";

/** Each record type is identified by its name in upper case. */
function spec(records: Record<string, string>, structure: string, keys: Record<string, string> = {}) {
  const types = Object.entries(records).map(
    ([name, fields]) =>
      `  ${name}: { fields: { code: { identifies: ${name.toUpperCase()} }, ${fields} }, ${keys[name] ?? ""} }`,
  );
  return lines('delimiter: ","', "load: true", "records:", ...types, `structure: ${structure}`);
}

async function on(text: string) {
  const loader = await loaderOn(SQLITE, text);
  return {
    ...loader,
    async exportOf(options = {}) {
      const notices: string[] = [];
      return { text: await loader.exported({ ...options, onNotice: (notice) => notices.push(notice) }), notices };
    },
    async loadMended(file: string, mend: (aside: string) => string) {
      const { aside, reasons } = await loader.loadSettingAside(file, { onWarning() {} });
      return loader.load(mend(aside), { reasons });
    },
  };
}

const BATCHES = "[batches+: [h, p+]]";

describe("tables without keys", () => {
  const XML = lines(
    "layout: xml",
    "xml: { root: R, indent: 0, declaration: false }",
    "load: true",
    "records: { h: { fields: { k: text } }, p: { element: P, fields: { a: integer } } }",
    "structure: [batches+: { element: B, records: [h, p*] }]",
  );
  const FILE = "<R><B><k>A</k><P><a>2</a></P><P><a>1</a></P></B><B><k>B</k></B><B><k>C</k><P><a>3</a></P></B></R>";

  it("export XML of one line as it came, also where all rows have that line", async () => {
    const { load, exportOf, run } = await on(XML);
    await load(FILE);
    expect((await exportOf()).text.replaceAll("\n", "")).toBe(FILE);
    for (const table of ["h", "p"]) await run(`UPDATE ${table} SET flatwright_line = 1`);
    const { text, notices } = await exportOf();
    expect([text.replaceAll("\n", ""), notices]).toEqual([FILE, []]);
  });

  it("warn where neither lines nor links give the order", async () => {
    const { load, exportOf, run } = await on(
      spec({ h: "k: text", p: "a: integer", q: "a: integer" }, "[batches+: [h, items+: [p?, q?]]]"),
    );
    await load(lines("H,A", "Q,1", "P,2"));
    expect((await exportOf()).notices).toEqual([]);
    for (const table of ["h", "p", "q"]) await run(`UPDATE ${table} SET flatwright_line = 1`);
    expect((await exportOf()).notices).toEqual([expect.stringContaining("do not tell their order")]);
  });

  it("never give the rows of a header that is gone or left out to the one before", async () => {
    const text = spec({ h: "k: text", p: "a: integer" }, BATCHES, { h: "load: { exportIf: \"stored.k != 'B'\" }" });
    const { load, exported, run } = await on(text);
    await load(lines("H,A", "P,1", "H,B", "P,2", "H,C", "P,3"));
    expect(await exported()).toBe(lines("H,A", "P,1", "H,C", "P,3"));
    await run("DELETE FROM h WHERE k = 'C'");
    await expect(exported()).rejects.toMatchObject({ code: "OWNER_MISSING" });
  });
});

it("gives no record to an owner whose trailer has passed", async () => {
  const records = { h: "k: { key: true }", p: "a: integer", t: 'n: { type: integer, equals: "count(p)" }' };
  const { loadSettingAside, rows } = await on(spec(records, "[batches+: [h, p+, t]]"));
  const file = lines("H,A", "P,1", "T,1", "X,B", "P,2", "T,1", "H,C", "P,3", "T,1");
  expect(await loadSettingAside(file)).toMatchObject({ rejected: 2 });
  expect(await rows("SELECT h_k, a FROM p")).toEqual(["A|1", "C|3"]);
});

describe("a mended rejects file", () => {
  const KEYED = spec({ h: "k: { key: true }", p: "a: integer" }, "[batches+: [h, p*]]");

  it.each([
    ["a line of no type becomes a child", ["H,A", "P,z", "H,C", "P,3", "X,4"], "X,", "P,", "H,A P,9 H,C P,3 P,4"],
    ["a line of no type becomes an owner", ["H,C", "P,3", "X,D", "P,z"], "X,", "H,", "H,C P,3 H,D P,9"],
    ["an owner becomes a child", ["H,A", "P,z", "H,C", "P,3", "H,4,?"], "H,4,?", "P,4", "H,A P,9 H,C P,3 P,4"],
  ])("keeps each record with its owner if %s", async (_, file, bad, good, expected) => {
    const { loadMended, exported } = await on(KEYED);
    await loadMended(lines(...file), (aside) => aside.replace("z", "9").replace(bad, good));
    expect(await exported()).toBe(lines(...expected.split(" ")));
  });

  const FILTERED = spec({ f: "s: text", p: "id: { key: true }, a: integer", q: "a: integer" }, "[f, p+, q*]", {
    p: "keepIf: \"f.s == 'D'\"",
  });

  it("is refused if the header that it lacks decides whether a mended record is kept", async () => {
    const { loadMended } = await on(FILTERED);
    const mended = loadMended(lines("F,D", "P,a,1", "P,b,z"), (aside) => aside.replace("z", "9"));
    await expect(mended).rejects.toMatchObject({ code: "RECORD_ORDER" });
  });

  it("skips again what that header had skipped", async () => {
    const { loadMended } = await on(FILTERED);
    const mended = await loadMended(lines("F,E", "P,a,1", "Q,z"), (aside) => aside.replace("z", "9"));
    expect(mended).toMatchObject({ created: 1, skipped: 1 });
  });
});

describe("headers that `groupBy` makes", () => {
  const GROUPED = "[batches+: { records: [h, p+], groupBy: k }]";

  it("take their fields from the columns of a query", async () => {
    const h = "k: { key: true }, cur: { default: EUR }, fee: { type: decimal, scale: 2, as: units, default: 0 }";
    const { load, exportOf } = await on(spec({ h, p: "a: integer" }, GROUPED));
    await load(lines("H,A,EUR,0.00", "P,1"));
    const query = "SELECT 'A' k, 'USD' cur, 1.5 fee, 1 a UNION ALL SELECT 'B', 'NOK', 2, 2";
    const text = lines("H,A,USD,1.50", "P,1", "H,B,NOK,2.00", "P,2");
    expect(await exportOf({ type: "p", query })).toEqual({ text, notices: [] });
  });

  it("take them from the columns that copied them", async () => {
    const records = { h: "k: { default: M }", p: "id: { key: true }, account: { value: h.k }" };
    const { load, exportOf } = await on(spec(records, GROUPED, { h: "load: false" }));
    const text = lines("H,A", "P,x", "H,B", "P,y");
    await load(text);
    expect(await exportOf()).toEqual({ text, notices: [] });
    expect(await exportOf({ query: "SELECT * FROM p" })).toEqual({ text, notices: [] });
  });
});

describe("rows of two files", () => {
  it("are warned of if the file headers differ", async () => {
    const { load, exportOf } = await on(spec({ h: "k: integer", p: "id: { key: true }" }, "[h, p+]"));
    await load(lines("H,1", "P,a"));
    await load(lines("H,1", "P,b"));
    expect((await exportOf()).notices).toEqual([]);
    await load(lines("H,2", "P,c"));
    expect((await exportOf()).notices).toEqual([expect.stringContaining('an earlier one has another "k"')]);
  });

  it("are warned of by each column that rests on a header which was overwritten", async () => {
    const p = "id: { key: true }, n: { type: integer, value: h.n }, t: { value: trim(h.k) }, e: { equals: h.k }";
    const { load, exportOf } = await on(spec({ h: "id: { key: true }, n: integer, k: text", p }, "[h, p+]"));
    await load(lines("H,x,1,A", "P,a,A", "P,b,A"));
    expect((await exportOf()).notices).toEqual([]);
    await load(lines("H,x,2,B", "P,c,B"));
    const columns = (await exportOf()).notices.map((notice) => /its column "(\w+)"/.exec(notice)?.[1]);
    expect(columns.sort()).toEqual(["e", "n", "t"]);
  });
});

it("does not drop the offset of a stored time", async () => {
  const { load, exported } = await on(
    lines('delimiter: ","', "load: true", 'fields: { at: { type: datetime, format: "YYYY-MM-DD hh:mm:ss" } }'),
  );
  await load(lines("2024-01-01 10:00:00"));
  expect(await exported({ query: "SELECT at FROM item" })).toBe(lines("2024-01-01 10:00:00"));
  await expect(exported({ query: "SELECT '2024-01-01 10:00:00+05:00' at" })).rejects.toMatchObject({ field: "at" });
});
