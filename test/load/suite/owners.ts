import { expect, it } from "vitest";
import { lines, loaderOn } from "../loaders.js";
import { BY_ACCOUNT, family } from "./specs.js";

const PAYMENTS = "SELECT * FROM payment ORDER BY 1, 2";

export function owners(backend) {
  it("links a child to the owner before it, and keys it within that owner", async () => {
    const { load, rows } = await loaderOn(backend, family());
    await load(lines("D,a,1", "P,1,10", "P,2,20", "D,b,1", "P,1,30"));
    const { records } = await load(lines("D,b,1", "P,1,31", "P,2,40"));
    expect(records.payment).toMatchObject({ created: 1, updated: 1 });
    expect(await rows(PAYMENTS)).toEqual(["a|1|10.00", "a|2|20.00", "b|1|31.00", "b|2|40.00"]);
    await expect(load(lines("P,1,5"))).rejects.toMatchObject({ code: "OWNER_MISSING", line: 1 });
  });

  it("finds the owner by a key that the child carries, in the order of the file", async () => {
    const { load, loadSettingAside, rows } = await loaderOn(backend, BY_ACCOUNT);
    await load(lines("D,a,1"));
    const result = await loadSettingAside(lines("P,b,1,5", "D,b,1", "P,a,1,10", "P,b,2,20"));
    expect(result).toMatchObject({ aside: lines("P,b,1,5"), reasons: expect.stringContaining("OWNER_MISSING") });
    expect(await rows(PAYMENTS)).toEqual(["a|1|10.00", "b|2|20.00"]);
  });

  it("skips the children of an owner that is not found", async () => {
    const { load, rows, run } = await loaderOn(backend, family({ debtor: "ifMissing: skip, ifFound: skip" }));
    await run("CREATE TABLE debtor (account text, owing text); INSERT INTO debtor VALUES ('a', '0.00')");
    expect(await load(lines("D,a,1", "P,1,10", "D,b,1", "P,2,20", "P,3,30", "D,a,1", "P,4,40"))).toMatchObject({
      skipped: 5,
    });
    expect(await rows(PAYMENTS)).toEqual(["a|1|10.00", "a|4|40.00"]);
  });

  it("never gives the children of a lost owner to the one before", async () => {
    const spec = family().replace("  debtor:\n", "  debtor:\n    keepIf: owing > 0\n");
    const { loadSettingAside, rows } = await loaderOn(backend, spec);
    const lost = ["D,b,oops", "P,2,20", "D,c,0", "P,3,30", "?,d,1", "P,4,40"];
    const result = await loadSettingAside(lines("D,a,1", "P,1,10", ...lost));
    expect(result).toMatchObject({ created: 2, rejected: 4, skipped: 2, aside: lines(...lost) });
    expect(await rows(PAYMENTS)).toEqual(["a|1|10.00"]);
  });

  it("sets a child aside under its owner, so that it goes back to the same one", async () => {
    const { load, loadSettingAside, rows } = await loaderOn(backend, family());
    const { aside } = await loadSettingAside(lines("D,a,oops", "D,b,1", "P,1,10", "P,2,oops", "P,3,oops"));
    expect(aside).toBe(lines("D,a,oops", "D,b,1", "P,2,oops", "P,3,oops"));
    await load(aside.replaceAll("oops", "7"));
    expect(await rows(PAYMENTS)).toEqual(["b|1|10.00", "b|2|7.00", "b|3|7.00"]);
  });

  it("links by a number that the database gives the owner", async () => {
    const { load, rows, run, exported } = await loaderOn(backend, family({ payment: "link: { debtor_id: id }" }));
    await run(`CREATE TABLE debtor (id ${backend.name === "sqlite" ? "integer" : "serial"} PRIMARY KEY, account text, owing text);
      CREATE TABLE payment (debtor_id integer NOT NULL REFERENCES debtor (id), number integer, amount text);
      INSERT INTO debtor VALUES (70, 'b', '0.00')`);
    await load(lines("D,a,1", "P,1,10", "D,b,1", "P,1,20", "D,a,2", "P,1,11"));
    const joined = "SELECT account, amount FROM payment JOIN debtor ON id = debtor_id ORDER BY 1";
    expect(await rows(joined)).toEqual(["a|11.00", "b|20.00"]);
    expect(await exported()).toBe(lines("D,a,2.00", "P,1,11.00", "D,b,1.00", "P,1,20.00"));
  });

  it("reads the stored values of owners that are not in the file, both ways", async () => {
    const { load, loadSettingAside, run, exported } = await loaderOn(
      backend,
      `
delimiter: ","
load:
  owner: debtor
  by: account
  ifOwnerMissing: skip
  keepIf: amount <= stored.debtor.owing and stored.client.active
  skipLine: join(" ", account, amount, stored.debtor.name)
  tables:
    debtor: { table: debtors, key: account, columns: { account: text, name: text, owing: { type: decimal, scale: 2 } }, owner: client, link: { client: code } }
    client: { key: code, columns: { code: text, name: text, active: boolean } }
fields:
  account: {}
  amount: { type: decimal, scale: 2 }
  creditor: { load: { export: stored.client.name } }
`,
    );
    await load("");
    await run(`INSERT INTO client VALUES ('x', 'Acme', true), ('y', 'Gone', false);
      INSERT INTO debtors (account, name, owing, client) VALUES ('a', 'Ann', '9.50', 'x'), ('b', 'Bob', '9.50', 'y')`);
    const { aside } = await loadSettingAside(lines("a,9.50,", "a,10,", "b,1,", "c,1,", "a,2,"));
    expect(aside).toBe(lines("a 10.00 Ann", "b 1.00 Bob", "c 1.00"));
    expect(await exported()).toBe(lines("a,9.50,Acme", "a,2.00,Acme"));
  });

  it("lets two record types load one table, and a child see the result", async () => {
    const spec = `${family({ payment: "keepIf: amount <= stored.debtor.owing" })}
  interest:
    load: { table: debtor, ifMissing: error }
    fields:
      code: { identifies: I }
      account: { key: true }
      amount: { type: decimal, scale: 2, load: { column: owing, value: stored.owing + value } }
`;
    const { load, exported } = await loaderOn(backend, spec);
    await load(lines("D,a,0.29", "P,1,0.86", "I,a,0.57", "P,2,0.86"));
    expect(await exported()).toBe(lines("D,a,0.86", "P,2,0.86"));
  });
}
