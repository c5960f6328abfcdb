import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { workspace } from "../harness/cli.js";
import { typeErrors } from "../harness/type-check.js";
import { SQLITE } from "../load/databases.js";
import { generated, lines, loaderOn } from "../load/loaders.js";

const CSV = "dialect: collect\nlayout: delimited\n";

/** Loads a file, and checks that its export loads to the same rows. */
async function exportOf(spec: string, file: string) {
  const [first, second] = [await loaderOn(SQLITE, spec), await loaderOn(SQLITE, spec)];
  await first.load(file);
  const text = await first.exported();
  await second.load(text);
  expect(await second.rows("SELECT * FROM item")).toEqual(await first.rows("SELECT * FROM item"));
  return text;
}

describe("the export of an import map has every stored field", () => {
  test("one with a default before it, joined ones, and those that a test has filled", async () => {
    const spec = `${CSV}fields:
  id: { exactMatchOnly: true, defaultValue: "K.", appendToExistingData: true }
  first: { field: name }
  last: { field: name, appendToExistingData: true, addSpaceBeforeAppending: true }
  state: text
  due: decimal
  done: { note: "@E", field: state, defaultValue: 0, compare: "=", failCancelsFieldOnly: true, fillValue: DONE }
  card: { note: "@F", field: way, defaultValue: C, compare: "=", failCancelsFieldOnly: true, fillValue: Card }
  bank: { note: "@F", field: way, defaultValue: B, compare: "=", failCancelsFieldOnly: true, fillValue: Bank }
  action: { field: "", defaultValue: ADD, mustEqualDefaultValue: true }
  quoted: { field: fee, type: decimal }
  agreed: { field: fee, scale: 3, mustBeFilled: true, failCancelsFieldOnly: true }`;
    expect(await exportOf(spec, lines("1,Old,Mill,NEW,5,C,ADD,1,", "2,,Quay,NEW,0,B,ADD,1,2.5"))).toBe(
      lines("1,Old Mill,,NEW,5.00,C,ADD,1.00,", "2,Quay,,DONE,0.00,B,ADD,2.50,"),
    );
  });

  test("a joined field is taken apart where lengths, types and tests demand it", async () => {
    const spec = `dialect: collect
fields:
  id: { length: 1, exactMatchOnly: true }
  city: { length: 9, field: place }
  state: { length: 2, field: place, appendToExistingData: true, prependComma: true, mustBeFilled: true }
  zip: { length: 3, type: integer, field: place, appendToExistingData: true, addSpaceBeforeAppending: true }
  land: { field: place, appendToExistingData: true, insertComma: true, fillValue: US }
  one: { length: 3, field: memo }
  two: { length: 3, field: memo, appendToExistingData: true }`;
    const file = lines("1Ely, EastAK101abcdef", "2Ely      AK102ab cd ");
    expect(await exportOf(spec, file)).toBe(lines("1Ely, EastAK101abcdef", "2Ely      AK102abcd  "));
  });

  test("also where entries are compared with stored values", async () => {
    const spec = `${CSV}codes: { "@de.pr": "coalesce(stored.due, 0)" }
fields:
  id: { exactMatchOnly: true }
  due: decimal
  state: { note: "@B", type: decimal, defaultValue: "@de.pr", compare: ">", failCancelsFieldOnly: true, fillValue: UP }`;
    expect(await exportOf(spec, "1,5\n")).toBe("1,5.00\n");
  });
});

test("an export map takes no column for a constant", async () => {
  const spec = `${CSV}direction: export\nload: true\nfields: { id: text, source: { defaultValue: FW } }`;
  const { run, exported } = await loaderOn(SQLITE, spec);
  await run("CREATE TABLE item (id TEXT); INSERT INTO item VALUES ('a');");
  expect(await exported()).toBe("a,FW\n");
});

describe("notes", () => {
  test("can have a field of another record before them, as keys can", async () => {
    const { load, rows } = await loaderOn(
      SQLITE,
      `${CSV}records:
  cl: { identifier: C, load: false, fields: { no: text } }
  item:
    identifier: D
    fields:
      id: { exactMatchOnly: true, defaultValue: "@cl.no", appendToExistingData: true }
      day: { field: notes, dateFormat: YYMMDD, appendToExistingData: true }
      text: { field: notes, defaultValue: "@cl.no", appendToExistingData: true, addSpaceBeforeAppending: true }`,
    );
    await load(lines("C,K7", "D,-1,210301,: b", "D,-1,210201,: a"));
    expect(await rows("SELECT id, notes FROM item")).toEqual(["K7-1|2021-02-01 K7: a\n2021-03-01 K7: b"]);
  });

  test("are dated lines in order, with those without a date last", async () => {
    const spec = `${CSV}fields:
  id: { exactMatchOnly: true }
  day: { field: history, dateFormat: DDMMYY, appendToExistingData: true }
  at: { field: history, type: time, appendToExistingData: true, addSpaceBeforeAppending: true }
  text: { field: history, defaultValue: "IMP : ", appendToExistingData: true, addSpaceBeforeAppending: true }`;
    const { load, rows } = await loaderOn(SQLITE, spec);
    await load(lines("1,010221,14:00:00,third", "1,,,undated", "1,020121,10:00:00,first"));
    await load(lines("1,010221,09:30:00,second", "1,020121,10:00:00,first"));
    expect(await rows("SELECT history FROM item")).toEqual([
      [
        "2021-01-02 10:00:00 IMP : first",
        "2021-02-01 09:30:00 IMP : second",
        "2021-02-01 14:00:00 IMP : third",
        "IMP : undated",
      ].join("\n"),
    ]);
    const single = lines("1,020121,10:00:00,first", "2,,,undated");
    expect(await exportOf(spec, single)).toBe(single);
  });

  test.each([
    ["", ["02/01/2021 08:00 b", "4711 is the file", "01/02/21 a"]],
    [", dateFormat: YYMMDD", ["210201 8:00:00 b", "4711 is the file", "2021/01/02 a"]],
  ])("may carry their date in their text%s", async (option, notes) => {
    const spec = `${CSV}fields: { id: { exactMatchOnly: true }, notes: { appendToExistingData: true${option} } }`;
    const { load, rows } = await loaderOn(SQLITE, spec);
    await load(lines(...notes.map((note) => `1,${note}`)));
    expect(await rows("SELECT notes FROM item")).toEqual([
      "2021-01-02 00:00:00 a\n2021-02-01 08:00:00 b\n4711 is the file",
    ]);
  });
});

test("a key that equals a stored one wins over those that it only starts", async () => {
  const spec = `${CSV}fields: { id: { useAsKeyToFindExisting: true, preserveExistingData: true }, due: integer }`;
  const { load, rows } = await loaderOn(SQLITE, spec);
  await load(lines("K7", "K70", "K71").replaceAll("\n", ",1\n"));
  await load("K7,2\n");
  expect(await rows("SELECT id, due FROM item ORDER BY id")).toEqual(["K7|2", "K70|1", "K71|1"]);
  await expect(load("K,3\n")).rejects.toMatchObject({ code: "AMBIGUOUS_KEY" });
});

test("a field of a related record finds its owner", async () => {
  const { load, exported } = await loaderOn(
    SQLITE,
    `${CSV}records:
  debtor: { identifier: D, fields: { id: { exactMatchOnly: true } } }
  fee: { identifier: F, fields: { of: { field: debtor.id }, sum: integer } }`,
  );
  await load(lines("D,a", "D,b", "F,b,1", "F,a,2"));
  expect(await exported()).toBe(lines("D,a", "F,a,2", "D,b", "F,b,1"));
  await expect(load("F,c,3\n")).rejects.toMatchObject({ code: "OWNER_MISSING" });
});

describe("the skip log", () => {
  test("has every skipped line under the product's name, in the working folder if its own cannot be made", async () => {
    const skipped = ["x,stray", "D,,2", "F,0"];
    const { run, list, read } = workspace({
      "map.yaml": `${CSV}load: { rejectsFolder: taken/impskip, rejectsName: impskip-YYMMDD-hhmmss.txt }
records:
  head: { identifier: H, fields: { version: { field: "", defaultValue: V1, mustEqualDefaultValue: true } } }
  debtor: { identifier: D, fields: { id: { exactMatchOnly: true, mustBeFilled: true, logSkippedRecordToFile: true } } }
  fee: { identifier: F, fields: { sum: { defaultValue: 0, compare: ">" } } }`,
      "in.csv": lines("H,V1", "D,1,1", ...skipped, "F,4"),
      taken: "a file",
    });
    expect((await run("load map.yaml in.csv")).code).toBe(0);
    const log = list().find((name) => /^impskip-\d{6}-\d{6}\.txt$/.test(name));
    expect(read(log)).toBe(lines(...skipped));
    expect(read(log.replace(".txt", ".reasons.txt"))).toMatch(/mustBeFilled of id[^]*sum > 0/);
  });

  test("has the product's own line: what is stored of the debtor, and what the file says is owing", async () => {
    const spec = `${CSV}fields:
  acct: { exactMatchOnly: true, skipIfRecordFound: true, logSkippedRecordToFile: true, specialLogFormat: true }
  name: text
  owing: decimal
  file: integer`;
    const { load, folder } = await loaderOn(SQLITE, spec);
    await load("A1,Old Mill,5,77\n");
    const { rejectsFile } = await load("A1,Other,9,0\n", { rejects: folder });
    expect(readFileSync(rejectsFile, "utf8")).toBe("77,A1,9.00,Old Mill\n");
  });
});

test("subrecords are dropped with a record that fails a test, and never pass to the one before", async () => {
  const { run } = workspace({
    "all.yaml": `${CSV}name: book
records:
  debtor: { identifier: D, fields: { id: { exactMatchOnly: true, skipSubrecordsIfKeyNotFound: true }, due: decimal } }
  fee: { identifier: F, fields: { sum: integer } }`,
    "open.yaml":
      'extends: all.yaml\nname: book\nrecords: { debtor: { fields: { due: { type: decimal, defaultValue: 0, compare: ">" } } } }',
    "in.csv": lines("D,a,5", "F,1", "D,b,0", "F,2", "D,c,6", "F,3"),
  });
  const kept = lines("D,a,5.00", "F,1", "D,c,6.00", "F,3");
  await run("load all.yaml in.csv");
  expect((await run("export open.yaml")).stdout).toBe(kept);
  expect((await run("write open.yaml", (await run("parse all.yaml in.csv")).stdout)).stdout).toBe(kept);
  expect((await run("write all.yaml", (await run("parse open.yaml in.csv")).stdout)).stdout).toBe(kept);
});

test("the modules pass the type checker", () => expect(typeErrors(generated)).toEqual([]), 120_000);
