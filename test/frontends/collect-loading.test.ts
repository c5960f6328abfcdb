import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { typeErrors } from "../harness/type-check.js";
import { SQLITE } from "../load/databases.js";
import { generated, lines, loaderOn } from "../load/loaders.js";

const loaderOf = (spec) => loaderOn(SQLITE, `dialect: collect\nlayout: delimited\n${spec}`);

test("a text key matches the start of what is stored, unless it is exact", async () => {
  for (const [option, expected] of [
    ["useAsKeyToFindExisting", ["KQ7700|new"]],
    ["exactMatchOnly", ["KQ77|new", "KQ7700|old"]],
  ]) {
    const { load, rows } = await loaderOf(`fields: { account: { ${option}: true }, name: text }`);
    await load("KQ7700,old\n");
    await load("KQ77,new\n");
    expect(await rows("SELECT account, name FROM item ORDER BY account")).toEqual(expected);
  }
});

test("several fields make one key, and a record that is found can be skipped", async () => {
  const { load, rows } = await loaderOf(`
fields:
  day: { type: date, useAsKeyToFindExisting: true, skipIfRecordFound: true }
  amount: { type: decimal, useAsKeyToFindExisting: true }
  memo: text
`);
  await load(lines("05/07/03,1,a", "05/07/2003,1.00,b", "05/07/03,10,c"));
  expect(await rows("SELECT memo FROM item ORDER BY memo")).toEqual(["a", "c"]);
});

test("stored data is preserved, appended to, cleared, left alone and logged as the entries say", async () => {
  const { load, run, rows } = await loaderOf(`
load: { changeLog: true }
fields:
  id: { exactMatchOnly: true }
  name: { preserveExistingData: true }
  tags: { appendToExistingData: true, prependComma: true, disableLogToNotes: true }
  phone: { defaultValue: "@" }
  mail: { mustBeFilled: true, failCancelsFieldOnly: true }
  city: { field: address }
  zip: { field: address, appendToExistingData: true, addSpaceBeforeAppending: true }
`);
  await load(lines("1,Ann,a,5,m,Norby,10", "2,,b,5,n,Alder,20"));
  await run("UPDATE item SET phone = '555'");
  await load(lines("1,Bea,c,5,,Norby,10", "2,Cy,d,5,o,Alder,30"));
  expect(await rows("SELECT id, name, tags, phone, mail, address FROM item ORDER BY id")).toEqual([
    "1|Ann|a, c|null|m|Norby 10",
    "2|Cy|b, d|null|o|Alder 30",
  ]);
  const changes = (await rows("SELECT * FROM flatwright_changes")).join("\n");
  expect(changes).toContain("Alder 20|Alder 30");
  expect(changes).not.toContain("a, c");
});

test("a debtor that is not found is logged in a line of its own, and its subrecords are skipped", async () => {
  const { load, run, rows, folder } = await loaderOf(`
codes: { "@de.na": stored.name }
records:
  debtor:
    identifier: D
    load: { columns: { name: text } }
    fields:
      account: { exactMatchOnly: true, inhibitAutocreate: true, skipSubrecordsIfKeyNotFound: true }
      owing: { type: decimal, logSkippedRecordToFile: true, specialLogFormat: [account, owing, "@de.na"] }
  payment: { identifier: P, fields: { amount: decimal } }
`);
  await load("nothing\n", { rejects: folder });
  await run("INSERT INTO debtor (account, name, owing) VALUES ('1', 'Ann', '9.00')");
  const { rejectsFile } = await load(lines("D,1,7", "P,2", "D,2,8", "P,3"), { rejects: folder });
  expect(await rows("SELECT account, owing FROM debtor")).toEqual(["1|7.00"]);
  expect(await rows("SELECT debtor_account, amount FROM payment")).toEqual(["1|2.00"]);
  expect(readFileSync(rejectsFile, "utf8")).toBe("2,8.00,\nP,3\n");
});

test("data is compared with a stored value", async () => {
  const { load, rows } = await loaderOf(`
codes: { "@de.pr": "coalesce(stored.principal, 0)" }
fields:
  id: { exactMatchOnly: true }
  principal: { type: decimal, defaultValue: "@de.pr", compare: ">=" }
  peak: { type: decimal, defaultValue: "@de.pr", compare: ">", failCancelsFieldOnly: true }
  state: { type: decimal, note: "@B", defaultValue: "@de.pr", compare: "=", failCancelsFieldOnly: true, fillValue: same }
`);
  await load(lines("1,5,5", "2,5,5", "3,5,5"));
  await load(lines("1,4,9", "2,5,4", "3,6,7"));
  expect(await rows("SELECT principal, peak, state FROM item ORDER BY id")).toEqual([
    "5.00|5.00|null",
    "5.00|5.00|same",
    "6.00|7.00|null",
  ]);
});

test("an export takes a fill value from a related table, and tests stored values", async () => {
  const { run, exported } = await loaderOf(`
direction: export
load:
  tables: { cl: { table: clients, key: number, columns: { number: text, na: text, least: { type: decimal, scale: 2 } } } }
  owner: cl
  by: number
fields:
  number: text
  amount: { type: decimal, exactMatchOnly: true, defaultValue: "@cl.least", compare: ">=" }
  client: { fillValue: "@cl.na" }
  big: { field: amount, type: decimal, defaultValue: 6, compare: ">", failCancelsFieldOnly: true, fillValue: B }
`);
  await run(`
CREATE TABLE clients (number TEXT, na TEXT, least TEXT);
CREATE TABLE item (number TEXT, amount TEXT);
INSERT INTO clients VALUES ('7', 'Norby', '5.00');
INSERT INTO item VALUES ('7', '4.00'), ('7', '5.00'), ('7', '8.00');`);
  expect(await exported()).toBe("7,5.00,Norby,\n7,8.00,Norby,B\n");
});

test("an export tests a column that it does not write", async () => {
  const { run, exported } = await loaderOf(`
direction: export
load: { table: debtors, orderBy: id }
fields:
  id: text
  open: { field: owing, type: decimal, note: "@B", defaultValue: 1, compare: ">", failCancelsFieldOnly: true, fillValue: O }
  paid: { field: owing, type: decimal, note: "@B", defaultValue: 1, compare: "<=", failCancelsFieldOnly: true, fillValue: P }
`);
  await run("CREATE TABLE debtors (id TEXT, owing TEXT); INSERT INTO debtors VALUES ('a', '1.01'), ('b', '1.00');");
  expect(await exported()).toBe("a,O\nb,P\n");
});

test("the modules pass the type checker", () => expect(typeErrors(generated)).toEqual([]), 120_000);
