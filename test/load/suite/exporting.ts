import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { lines, loaderOn } from "../loaders.js";
import { BATCHES, BY_ACCOUNT, items } from "./specs.js";

const sample = (name) => readFileSync(new URL(`../../../specs/samples/${name}`, import.meta.url), "utf8");

const TWO_HEADS = BATCHES.replace(
  "  payment:",
  "  returns: { kind: batch, fields: { code: { identifies: R }, reason: {} } }\n  payment:",
);

export function exporting(backend) {
  it("gives the debtors example back", async () => {
    const { load, rows, exported } = await loaderOn(backend, "debtors");
    expect(await load(sample("debtors.txt"))).toMatchObject({ created: 9 });
    expect(await rows("SELECT owing FROM debtors ORDER BY account")).toEqual(["1250.40", "88.75", "0.00"]);
    expect(await load(sample("debtors.txt"), { force: true })).toMatchObject({ unchanged: 6, skipped: 3 });
    expect(await exported()).toBe(sample("debtors.txt"));
  });

  it("keeps the order of the files in a spec without keys", async () => {
    const { load, exported } = await loaderOn(backend, `${TWO_HEADS.replace("key: true", "")}load: true\n`);
    await load(lines("H,old", "R,x", "P,b,1.00", "B,EUR", "P,a,2.00", "T,3"));
    await load(lines("H,new", "R,y", "P,b,4.00", "T,4"));
    const body = ["R,x", "P,b,1.00", "B,EUR", "P,a,2.00", "R,y", "P,b,4.00"];
    expect(await exported()).toBe(lines("H,new", ...body, "T,7.00"));
  });

  it("refuses to guess the group of a record", async () => {
    const { load, exported } = await loaderOn(backend, TWO_HEADS);
    await load(lines("H,me", "R,x", "P,b,1.00", "B,EUR", "P,a,2.00", "T,3"));
    await expect(exported()).rejects.toThrow("in which of the batches a payment stands");
  });

  it("follows the structure after several loads, with the last header and new totals", async () => {
    const { load, exported } = await loaderOn(backend, BATCHES);
    await load(lines("H,old", "B,EUR", "P,a,0.29", "B,DKK", "P,b,1", "T,1.29"));
    await load(lines("H,new", "B,USD", "P,c,0.50", "P,b,0.07", "T,0.57"));
    expect(await exported()).toBe(lines("H,new", "B,EUR", "P,a,0.29", "B,USD", "P,b,0.07", "P,c,0.50", "T,0.86"));
  });

  it("keeps children with their owners over many rows, and refuses a row without one", async () => {
    const { load, run, exported } = await loaderOn(backend, BY_ACCOUNT);
    const accounts = Array.from({ length: 2500 }, (_, at) => String(at).padStart(4, "0"));
    const groups = accounts.map((id, at) => [`D,${id},1.00`, ...[9, 10].slice(at % 3).map((n) => `P,${id},${n},2.00`)]);
    await load(lines(...groups.toReversed().flat()));
    expect(await exported()).toBe(lines(...groups.flat()));
    await run("DELETE FROM debtor WHERE account = '0000'");
    await expect(exported()).rejects.toMatchObject({ code: "OWNER_MISSING" });
  });

  it("orders and filters rows, and fills fields from stored values", async () => {
    const spec = `${items("orderBy: amount, exportIf: amount >= 0")}  flag: { load: { export: 'amount > 1.00 ? "O" : "P"' } }\n`;
    const { load, exported } = await loaderOn(backend, spec);
    await load(lines("a,x,10,", "b,x,9,", "c,x,1,", "d,x,-1,"));
    expect(await exported()).toBe(lines("c,x,1.00,P", "b,x,9.00,O", "a,x,10.00,O"));
  });

  it("does not drop rows by a field that it cannot give", async () => {
    const { load, exported } = await loaderOn(backend, `keepIf: kind == "K"${items()}  kind: { load: false }\n`);
    await load(lines("a,x,1,K"));
    await expect(exported()).rejects.toThrow('decides by "kind"');
  });

  it("warns of a column that no exported field gives back", async () => {
    const spec = `${items()}  town: { load: false }\n  place: { value: 'concat(town, "!")' }\n`;
    const { load, exported } = await loaderOn(backend, spec);
    await load(lines("a,x,1,Bend"));
    const notices = [];
    await exported({ onNotice: (notice) => notices.push(notice) });
    expect(notices).toEqual([expect.stringContaining('"place" is not exported')]);
  });

  it("writes the rows of a query", async () => {
    const { load, exported } = await loaderOn(backend, items());
    await load(lines("a,Ann,1", "b,Bob,2"));
    const query = "SELECT amount, upper(name) AS NAME, id FROM item ORDER BY id DESC;";
    expect(await exported({ query })).toBe(lines("b,BOB,2.00", "a,ANN,1.00"));
    await expect(exported({ query: "SELECT id, amount FROM item" })).rejects.toThrow('no column "name"');
    await expect(exported({ query: "SELECT id, name, 1.005 AS amount FROM item" })).rejects.toMatchObject({
      code: "PRECISION_LOSS",
    });
    await expect(exported({ query: "DELETE FROM item RETURNING *" })).rejects.toMatchObject({ code: "DATABASE" });
    expect(await exported()).toBe(lines("a,Ann,1.00", "b,Bob,2.00"));
  });

  it("takes the record type of a query's rows from $type", async () => {
    const { load, exported } = await loaderOn(backend, BY_ACCOUNT);
    await load("");
    const query = `SELECT 'debtor' AS "$type", 'a' AS account, 5 AS owing, 0 AS number, 0 AS amount
      UNION ALL SELECT 'payment', 'a', 0, 1, 2.5`;
    expect(await exported({ query })).toBe(lines("D,a,5.00", "P,a,1,2.50"));
    expect(await exported({ query: "SELECT 'b' AS account, 1 AS owing", type: "debtor" })).toBe(lines("D,b,1.00"));
    await expect(exported({ query: "SELECT 1" })).rejects.toThrow("one of debtor, payment");
  });
}
