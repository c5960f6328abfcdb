import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { type Access, type Connection, CURSOR_ROWS, type Listeners, renamedIn } from "./connection.js";
import { importDriver } from "./driver.js";
import { LoadError } from "./load-error.js";
import { nameParts, type TableName, tableName } from "./sql-names.js";
import { sqliteDeferredCheck } from "./sqlite-deferred.js";
import { bound, codeOf, type Database, prepared } from "./sqlite-driver.js";
import { sqliteStore, type SqliteTable } from "./sqlite-store.js";

type Driver = new (path: string, options: { timeout: number; fileMustExist: boolean }) => Database;

/** How long a commit waits for programs that are reading the file. */
const READERS_MS = 60_000;

/** Polls, as the driver's own waiting would block this thread, on which the other load may be running. */
async function begin(database: Database, access: Access, onWait: (() => void) | undefined): Promise<void> {
  for (let tries = 0; ; tries++) {
    try {
      database.exec(access === "read" ? "BEGIN; SELECT count(*) FROM sqlite_master" : "BEGIN IMMEDIATE");
      break;
    } catch (error) {
      if (!codeOf(error).startsWith("SQLITE_BUSY")) throw error;
      if (database.inTransaction) database.exec("ROLLBACK");
      if (tries === 0) onWait?.();
      await sleep(20 + Math.random() * 60);
    }
  }
  database.exec(`PRAGMA busy_timeout = ${READERS_MS}; PRAGMA query_only = ${access === "read"}`);
}

export async function openSqlite(path: string, access: Access, { onWait, notify }: Listeners): Promise<Connection> {
  const SqliteDatabase = await importDriver<Driver>("better-sqlite3");
  const failure = (error: unknown): LoadError => new LoadError("DATABASE", `${path}: ${(error as Error).message}`);
  const guarded = async <Result>(work: () => Result | Promise<Result>): Promise<Result> => {
    try {
      return await work();
    } catch (error) {
      throw failure(error);
    }
  };
  const isNew = !existsSync(path);
  if (isNew && access === "read") throw new LoadError("DATABASE", `${path}: there is no such file`);
  // Even a reader opens the file for writing, since it may have to undo what a killed load left.
  const database = await guarded(
    () => new SqliteDatabase(isNew && access === "try" ? "" : path, { timeout: 0, fileMustExist: access === "read" }),
  );
  const iterators: IterableIterator<unknown>[] = [];
  const renamed = new Map<string, string>();
  const ownName = (table: TableName): string =>
    renamed.has(tableName("sqlite", table)) ? table.name : nameParts("sqlite", table).at(-1)!;
  const connection: Connection = {
    dialect: "sqlite",
    renamed,
    notify,
    query: (sql, values = []) =>
      guarded(() => {
        const statement = prepared(database, values.length > 0 ? sql.replace(/\$\d+/g, "?") : renamedIn(renamed, sql));
        return statement.reader ? statement.all(...values.map(bound)) : (statement.run(...values.map(bound)), []);
      }),
    cursor: (sql) =>
      guarded(() => {
        const statement = prepared(database, renamedIn(renamed, sql));
        const names = statement.columns().map(({ name }) => name);
        const iterator = statement.iterate();
        iterators.push(iterator);
        const read = (): unknown[][] => {
          const rows: unknown[][] = [];
          for (let next; rows.length < CURSOR_ROWS && !(next = iterator.next()).done;) rows.push(next.value);
          return rows;
        };
        return { names, read: () => guarded(read) };
      }),
    async typesOf(table) {
      const columns = await connection.query("SELECT name, type FROM pragma_table_xinfo($1)", [ownName(table)]);
      const types = new Map(columns.map(([name, type]) => [String(name).toLowerCase(), String(type)]));
      return columns.length > 0 ? (column) => types.get(column.toLowerCase()) : undefined;
    },
    async store(tables) {
      const known: SqliteTable[] = [];
      for (const [table, fitted] of tables) {
        const sql = "SELECT type, sql FROM sqlite_master WHERE tbl_name = $1 COLLATE NOCASE";
        const parts = await connection.query(sql, [ownName(table)]);
        const has = (kind: string): boolean => parts.some(([type]) => type === kind);
        const resolvesConflicts = parts.some(
          ([type, text]) => type === "table" && /\bON\s+CONFLICT\s+(IGNORE|REPLACE|FAIL|ROLLBACK)/i.test(String(text)),
        );
        known.push({ table, fitted, hasTriggers: has("trigger"), isView: has("view"), resolvesConflicts });
      }
      return guarded(() => sqliteStore(database, known, connection, failure));
    },
    deferredCheck: (tables) => sqliteDeferredCheck(connection.query, tables.map(ownName)),
    commit: () => guarded(() => database.exec("COMMIT")),
    close: () =>
      guarded(() => {
        for (const iterator of iterators) iterator.return?.();
        database.close();
      }),
  };
  try {
    await begin(database, access, onWait);
  } catch (error) {
    database.close();
    throw failure(error);
  }
  return connection;
}
