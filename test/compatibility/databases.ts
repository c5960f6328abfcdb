import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { Backend } from "../load/databases.js";
import type { Checkout } from "../properties/checkout.js";

// A release loads two files into each of two databases. It goes on alone with one; today's code takes over the other,
// and must find all that is there and come to the same end.

interface History {
  name: string;
  spec: string;
  /** Two files for the release, and one for whoever goes on. */
  files: string[];
  /** Another file with a delivery number that was loaded. */
  redelivered?: string;
}

function debtors({ root }: Checkout): History {
  const sample = readFileSync(join(root, "specs/samples/debtors.txt"), "utf8");
  const later = (name: string, note: string) => sample.replace("Sample Motors", name).replace("First", note);
  const files = [sample, later("Sample Motor2", "Other"), later("Sample Motor3", "Third")];
  return { name: "debtors", spec: readFileSync(join(root, "specs/debtors.yaml"), "utf8"), files };
}

const HISTORIES: History[] = [
  {
    name: "every type of column, with rules and a change log",
    spec: `
delimiter: ";"
load: { changeLog: true, table: "kept accounts" }
fields:
  id: { type: integer, key: true }
  name: { load: { append: ", " } }
  paid: { type: decimal, scale: 2, load: { value: "coalesce(stored.paid, 0) + value" } }
  big: { type: integer, digits: 24 }
  active: boolean
  day: { type: date, optional: true }
  at: time
  stamp: datetime
  tags: { separator: "/" }
  place: { fields: { zip: text, town: text } }
`,
    files: [
      "1;Ærø;0.29;123456789012345678901234;true;2031-03-09;23:59:59;2031-03-30T02:30:00;a/b;007;Norby\n",
      "1;Two;0.57;-1;false;;00:00:00;1999-12-31T00:00:01;c;008;Norby\n2;O'Neil;-5.00;0;true;;12:00:00;2000-02-29T12:00:00;d;;\n",
      "2;Three;5.10;7;false;2032-02-29;12:00:00;2000-02-29T12:00:00;d/e;1;Alder\n3;New;1.00;1;true;;01:02:03;2000-01-01T00:00:00;f;2;Alder\n",
    ],
  },
  {
    name: "deliveries, and owners without a key",
    spec: `
delimiter: ","
records:
  head: { load: { delivery: number }, fields: { code: { identifies: H }, number: integer } }
  batch: { fields: { code: { identifies: B }, currency: text } }
  payment: { fields: { code: { identifies: P }, id: { key: true }, amount: { type: decimal, scale: 2 } } }
  trailer: { fields: { code: { identifies: T }, total: { type: decimal, scale: 2, equals: sum(payment.amount) } } }
structure: [head, { batches+: [batch, payment+] }, trailer]
`,
    files: [
      "H,1\nB,EUR\nP,a,1.00\nB,DKK\nP,b,2.00\nT,3.00\n",
      "H,2\nB,EUR\nP,c,4.00\nT,4.00\n",
      "H,3\nB,SEK\nP,d,8.00\nT,8.00\n",
    ],
    redelivered: "H,2\nB,NOK\nP,e,9.00\nT,9.00\n",
  },
  {
    name: "records without keys, in the order of their lines",
    spec: `
delimiter: ","
load: true
records:
  debit: { fields: { code: { identifies: D }, amount: { type: decimal, scale: 2 } } }
  credit: { fields: { code: { identifies: C }, amount: { type: decimal, scale: 2 } } }
`,
    files: ["D,1.00\nC,2.00\nD,3.00\n", "C,4.00\n", "D,5.00\nC,6.00\n"],
  },
];

function on(loader, { db }) {
  const options = { db, clock: () => new Date(2031, 2, 9, 12) };
  return {
    load: (file: string) => loader.load(Buffer.from(file), options),
    async exported() {
      const chunks = [];
      for await (const chunk of loader.exportFile(options)) chunks.push(chunk);
      return Buffer.concat(chunks).toString();
    },
  };
}

/** A migration may add tables, add columns at the end of one, and raise the version. It may not lose a value. */
function expectWhole(found, expected) {
  for (const [table, rows] of Object.entries(expected).filter(([name]) => name !== "flatwright_schema"))
    expect(
      found[table]?.map((row, at) => (row.startsWith(`${rows[at]}|`) ? rows[at] : row)),
      table,
    ).toEqual(rows);
}

export function databasesOpen(release: Checkout, today: Checkout, backend: () => Backend) {
  test.each([debtors(release), ...HISTORIES])(
    "$name",
    async ({ spec: text, files: [first, second, third], redelivered }) => {
      const spec = { path: "sample.yaml", text };
      const { files } = await release.compile(spec);
      const [, released] = release.link(files);
      async function loaded() {
        const database = await backend().fresh();
        for (const file of [first, second]) await on(released, database).load(file);
        return database;
      }
      const twin = await loaded();
      const [before, exportBefore] = [await twin.dump(), await on(released, twin).exported()];
      const result = await on(released, twin).load(third);
      const [after, exportAfter] = [await twin.dump(), await on(released, twin).exported()];
      expect(before.flatwright_loads).toHaveLength(2);
      expect(exportAfter).not.toBe(exportBefore);

      // The loader that the release generated, on today's runtime, and the one that is generated today.
      for (const generated of [files, (await today.compile(spec)).files]) {
        const database = await loaded();
        const { load, exported } = on(today.link(generated)[1], database);
        expect(await exported()).toBe(exportBefore);
        expectWhole(await database.dump(), before);
        expect(await load(third)).toMatchObject(result);
        for (const file of [first, second, redelivered].filter(Boolean))
          await expect(load(file)).rejects.toMatchObject({ code: "ALREADY_LOADED" });
        expectWhole(await database.dump(), after);
        expect(await exported()).toBe(exportAfter);
      }
    },
  );
}
