import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import pg from "pg";
import { onTestFinished } from "vitest";
import { scratch } from "./loaders.js";

// An empty database for one test, with a way into it that is not the loader's.

export interface TestDatabase {
  /** As `--db` takes it. */
  db: string;
  run(sql: string): Promise<unknown>;
  /** Each row as its values between bars, with `null` spelled out. */
  rows(sql: string): Promise<string[]>;
  /** Each row by the names of its columns, with every value as the driver has it. */
  records(sql: string): Promise<Record<string, unknown>[]>;
  tables(): Promise<string[]>;
  /** Every table with all its rows. */
  dump(): Promise<Record<string, string[]>>;
  /** Whether a load has written rows that it has not committed. */
  isBeingWritten(): Promise<boolean>;
}

export interface Backend {
  name: "sqlite" | "postgres";
  fresh(): Promise<TestDatabase>;
}

function reading(query: (sql: string) => Promise<unknown[][]>, tablesSql: string) {
  const rows = async (sql) => (await query(sql)).map((row) => row.map(String).join("|"));
  async function dump() {
    const tables = {};
    for (const name of await rows(tablesSql)) tables[name] = (await rows(`SELECT * FROM "${name}"`)).sort();
    return tables;
  }
  return { rows, dump, tables: () => rows(tablesSql) };
}

export const SQLITE: Backend = {
  name: "sqlite",
  async fresh() {
    const db = join(mkdtempSync(join(scratch, "db-")), "test.sqlite");
    async function opened(work, timeout = 5000) {
      const database = new Sqlite(db, { timeout });
      try {
        return work(database);
      } finally {
        database.close();
      }
    }
    const query = (sql) => opened((database) => database.prepare(sql).safeIntegers().raw().all());
    return {
      db,
      run: (sql) => opened((database) => database.exec(sql)),
      records: (sql) => opened((database) => database.prepare(sql).safeIntegers().all()),
      ...reading(query, "SELECT name FROM sqlite_master WHERE type = 'table'"),
      // Readers are locked out once a writer has spilled its changes into the file.
      isBeingWritten: () =>
        opened((database) => !database.prepare("SELECT count(*) FROM sqlite_master").get(), 0).catch((error) => {
          if (error.code !== "SQLITE_BUSY") throw error;
          return true;
        }),
    };
  },
};

export function postgresAt(url: string): Backend {
  return {
    name: "postgres",
    async fresh() {
      const schema = `test_${Math.random().toString(36).slice(2)}`;
      const address = new URL(url);
      address.searchParams.set("options", `-c search_path=${schema}`);
      const client = new pg.Client({ connectionString: address.href, types: { getTypeParser: () => String } });
      await client.connect();
      await client.query(`CREATE SCHEMA ${schema}`);
      onTestFinished(async () => {
        await client.query(`DROP SCHEMA ${schema} CASCADE`);
        await client.end();
      });
      const query = async (text) => (await client.query({ text, rowMode: "array" })).rows;
      const largest = `SELECT max(pg_relation_size(oid)) FROM pg_class WHERE relnamespace = '${schema}'::regnamespace`;
      return {
        db: address.href,
        run: (sql) => client.query(sql),
        records: async (sql) => (await client.query(sql)).rows,
        ...reading(query, "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"),
        isBeingWritten: async () => Number((await query(largest))[0][0]) > 1_000_000,
      };
    },
  };
}
