// Under .ci/postgres, this measures PostgreSQL too.
import { deepStrictEqual } from "node:assert";
import { execFileSync } from "node:child_process";
import { appendFileSync, createReadStream, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import Sqlite from "better-sqlite3";
import pg from "pg";
import { compile } from "../../generator/index.js";
import { transpile } from "../../generator/transpile.js";
import { DIST, folder } from "./built.js";
import { race } from "./race.js";

const COUNT = Number(process.argv.slice(2).find((word) => /^\d+$/.test(word)) ?? 1_000_000);
const POSTGRES = process.env.FLATWRIGHT_TEST_POSTGRES;

const SPEC = `
fields:
  id: { width: 10, key: true }
  name: { width: 24 }
  city: { width: 16 }
  opened: { type: date, format: YYYYMMDD }
  visits: { type: integer, width: 5 }
  balance: { type: decimal, width: 11, scale: 2 }
`;
const CHANGING = ["name", "city", "opened", "visits", "balance"];
const upsert = (values: string) =>
  `INSERT INTO accounts VALUES (${values}) ON CONFLICT (id) DO UPDATE SET ${CHANGING.map((name) => `${name} = excluded.${name}`)}`;

/**
 * Keys ascend, which is the databases' best case and so shows the loader's own cost most. Edition 1 differs from
 * edition 0 in its balances, and edition 2 in everything but its keys.
 */
function fileOf(count: number, edition: number) {
  const path = join(folder, `accounts-${count}-${edition}.txt`);
  const digits = (value, width) => String(value).padStart(width, "0");
  const line = (key, at = edition === 2 ? key + 1 : key) =>
    `A${digits(key, 9)}${`Customer ${at}`.padEnd(24)}${`Town ${at % 977}`.padEnd(16)}` +
    `20${10 + (at % 15)}0${1 + (at % 9)}${10 + (at % 18)}${digits(at % 9973, 5)}${digits(at * 37 + edition, 11)}\n`;
  for (let from = 0; from < count; from += 10_000)
    appendFileSync(path, Array.from({ length: Math.min(10_000, count - from) }, (_, at) => line(from + at)).join(""));
  return path;
}

const modules = join(folder, "loader");
mkdirSync(modules);
writeFileSync(join(modules, "package.json"), '{ "type": "module" }');
const runtime = pathToFileURL(join(DIST, "runtime/index.js")).href;
for (const { name, text } of (await compile({ path: "accounts.yaml", text: SPEC }, { runtime })).files)
  writeFileSync(join(modules, name.replace(/ts$/, "js")), transpile(text));
const loaderUrl = pathToFileURL(join(modules, "accounts.load.js")).href;
const { load } = await import(loaderUrl);
const { parseBatches } = await import(pathToFileURL(join(modules, "accounts.js")).href);
const files = [0, 1, 2].map((edition) => fileOf(COUNT, edition));

async function sqliteByHand(path: string, db: string) {
  const database = new Sqlite(db);
  database.exec(`BEGIN; CREATE TABLE IF NOT EXISTS accounts
    (id TEXT NOT NULL PRIMARY KEY, name TEXT, city TEXT, opened TEXT, visits INTEGER, balance TEXT)`);
  const statement = database.prepare(upsert("?, ?, ?, ?, ?, ?"));
  for await (const batch of parseBatches(createReadStream(path)))
    for (const { id, name, city, opened, visits, balance } of batch)
      statement.run(id, name, city, opened, visits, balance);
  database.exec("COMMIT").close();
}

async function postgresByHand(path: string, db: string) {
  const client = new pg.Client(db);
  await client.connect();
  await client.query(`BEGIN; CREATE TABLE IF NOT EXISTS accounts
    (id text COLLATE "C" PRIMARY KEY, name text, city text, opened date, visits bigint, balance numeric)`);
  const text = upsert("$1, $2, $3, $4, $5, $6");
  for await (const batch of parseBatches(createReadStream(path)))
    for (const { id, name, city, opened, visits, balance } of batch)
      await client.query({ name: "upsert", text, values: [id, name, city, opened, visits, balance] });
  await client.query("COMMIT");
  await client.end();
}

const sqlite = {
  async empty(name: string) {
    const db = join(folder, `${name}.sqlite`);
    rmSync(db, { force: true });
    return db;
  },
  async query(db: string, sql: string) {
    const database = new Sqlite(db);
    const rows = database.prepare(sql).all();
    database.close();
    return rows;
  },
};

const postgres = {
  async empty(name: string) {
    const schema = `flatwright_bench_${name}`;
    await postgres.query(POSTGRES, `DROP SCHEMA IF EXISTS ${schema} CASCADE; CREATE SCHEMA ${schema}`);
    const url = new URL(POSTGRES);
    url.searchParams.set("options", `-c search_path=${schema}`);
    return url.href;
  },
  async query(db: string, sql: string) {
    const client = new pg.Client(db);
    await client.connect();
    const { rows } = await client.query(sql);
    await client.end();
    return rows;
  },
};

const generated = (path: string, db: string) => load(createReadStream(path), { db, force: true });

/** The contenders load the same records with the same parser in one transaction, and must leave the same rows. */
async function compare(
  title: string,
  kind: typeof sqlite,
  contenders: Record<string, typeof generated>,
  rounds: number,
) {
  const dbs = [];
  const each = (run) =>
    Object.fromEntries(Object.entries(contenders).map(([name, loader], at) => [name, () => run(loader, at)]));
  const creating = each(async (loader, at) => loader(files[0], (dbs[at] = await kind.empty(`number${at}`))));
  await race(`${title}, ${COUNT} new records`, creating, rounds, 0);
  const editions = [0, 0];
  for (const [edition, what] of [
    [1, "one column"],
    [2, "every column"],
  ] as const) {
    const changing = each((loader, at) =>
      loader(files[(editions[at] = editions[at] === edition ? 0 : edition)], dbs[at]),
    );
    await race(`${title}, ${COUNT} records that change ${what}`, changing, rounds, 0);
  }
  const checks = ["SELECT count(*) AS count FROM accounts", "SELECT * FROM accounts WHERE visits < 5 ORDER BY id"];
  for (const sql of checks) deepStrictEqual(await kind.query(dbs[0], sql), await kind.query(dbs[1], sql));
}

/** Each load runs in a process of its own, whose heap is too small to hold the file. */
async function memory(title: string, kind: typeof sqlite) {
  const script = `
    const { createReadStream } = await import("node:fs");
    const { load } = await import(${JSON.stringify(loaderUrl)});
    let peak = 0;
    await load(createReadStream(process.argv[1]), { db: process.env.DB, onOutcomes: () => (peak = Math.max(peak, process.memoryUsage.rss())) });
    process.stdout.write(String(peak));`;
  console.log(`\n${title}, peak resident memory`);
  const peaks = [];
  for (const [count, path] of [
    [COUNT >> 2, quarter],
    [COUNT, files[0]],
  ] as const) {
    const env = { ...process.env, DB: await kind.empty("memory") };
    const flags = ["--max-old-space-size=48", "--input-type=module", "-e", script, path];
    peaks.push(Number(execFileSync(process.execPath, flags, { env, encoding: "utf8" })) / 2 ** 20);
    const figures = `${peaks.at(-1).toFixed(1).padStart(9)} MB${(peaks.at(-1) / peaks[0]).toFixed(2).padStart(8)}x`;
    console.log(`  ${`${count} records`.padEnd(44)}${figures}`);
  }
}

const quarter = fileOf(COUNT >> 2, 0);
await compare("SQLite", sqlite, { "hand-written prepared upsert": sqliteByHand, flatwright: generated }, 3);
await memory("SQLite", sqlite);
if (POSTGRES) {
  await compare("PostgreSQL", postgres, { flatwright: generated, "row-by-row prepared upserts": postgresByHand }, 1);
  await memory("PostgreSQL", postgres);
} else console.log("\nPostgreSQL was not measured: run this under .ci/postgres.");
