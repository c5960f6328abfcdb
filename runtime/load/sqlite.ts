import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { type Access, type Connection, CURSOR_ROWS, RowRefusal, type Store } from "./connection.js";
import { rowDecoder } from "./decoding.js";
import { requireDriver } from "./driver.js";
import { LoadError } from "./load-error.js";
import type { ColumnChange } from "./options.js";
import type { LoadTable, TableCell, TableRow } from "./plan.js";

// The part of better-sqlite3 that is used. Its own types are not named, as a project may have only the other driver.
interface Statement {
  readonly reader: boolean;
  raw(): this;
  safeIntegers(): this;
  columns(): { name: string }[];
  run(...values: unknown[]): { changes: number };
  all(...values: unknown[]): unknown[][];
  iterate(): IterableIterator<unknown[]>;
}

interface Database {
  readonly inTransaction: boolean;
  prepare(sql: string): Statement;
  exec(sql: string): void;
  close(): void;
}

type Driver = new (path: string, options: { timeout: number; fileMustExist: boolean }) => Database;

/** How long a commit waits for programs that are reading the file. */
const READERS_MS = 60_000;

/** Prepared updates that are kept for a table. */
const MOST_UPDATES = 1000;

/** The driver binds a number as a float, which a text column would keep as `12.0`, and takes no boolean. */
function bound(cell: TableCell | undefined): unknown {
  return typeof cell === "number" || typeof cell === "boolean" ? BigInt(cell) : cell;
}

function codeOf(error: unknown): string {
  return String((error as { code?: unknown }).code);
}

function prepared(database: Database, sql: string): Statement {
  const statement = database.prepare(sql).safeIntegers();
  return statement.reader ? statement.raw() : statement;
}

type Update = (row: TableRow, changes: readonly ColumnChange[]) => void;

/** A statement for some columns, and those for further ones, by the next column's name. */
interface Updates {
  statement?: Statement;
  further: Map<string, Updates>;
}

/** Sets only the columns that change, so that the others keep the spelling and the type that others gave them. */
function updater(database: Database, { columns, key, sqlite: { change } }: LoadTable): Update {
  const names = columns.filter(({ name, readOnly }) => !readOnly && !key.includes(name)).map(({ name }) => name);
  const known: Updates = { further: new Map() };
  let count = 0;
  const prepare = (changes: readonly ColumnChange[]): Statement => {
    // A wide table has more sets of columns than memory has room for.
    if (++count % MOST_UPDATES === 0) known.further.clear();
    const assignments = changes.map(({ column }) => change!.assignments[names.indexOf(column)]);
    return database.prepare(`${change!.start} ${assignments.join(", ")} ${change!.end}`);
  };
  return (row, changes) => {
    const values: unknown[] = [];
    let updates = known;
    for (const { column, new: cell } of changes) {
      if (!updates.further.has(column)) updates.further.set(column, { further: new Map() });
      updates = updates.further.get(column)!;
      values.push(bound(cell));
    }
    for (const name of key) values.push(bound(row[name]));
    (updates.statement ??= prepare(changes)).run(...values);
  };
}

interface TableStore {
  find(key: readonly TableCell[]): TableRow[];
  insert(row: TableRow): void;
  update: Update;
}

function tableStore(database: Database, table: LoadTable): TableStore {
  const [find, insert] = (["find", "insert"] as const).map((name) => {
    const sql = table.sqlite[name];
    return sql === undefined ? undefined : prepared(database, sql);
  });
  const decode = rowDecoder(table.columns);
  const decodeGiven = rowDecoder(table.columns.filter(({ readOnly }) => readOnly));
  const returns = insert?.reader;
  const sought = table.key.flatMap((name, at) => (table.prefixes?.includes(name) ? [at, at] : at));
  const inserted = table.columns.filter(({ readOnly }) => !readOnly).map(({ name }) => name);
  return {
    // Values are spread, as the driver reads arguments faster than the elements of an array.
    find(key) {
      const found = sought.length === 1 ? find!.all(bound(key[0])) : find!.all(...sought.map((at) => bound(key[at])));
      return found.length === 1 ? [decode(found[0]!)] : found.map((values) => decode(values));
    },
    insert(row) {
      const values = inserted.map((name) => bound(row[name]));
      const given = returns ? insert!.all(...values)[0] : void insert!.run(...values);
      if (given) Object.assign(row, decodeGiven(given));
    },
    update: updater(database, table),
  };
}

function sqliteStore(database: Database, tables: readonly LoadTable[], failure: (error: unknown) => LoadError): Store {
  const stores = new Map(tables.map((table) => [table, tableStore(database, table)]));
  const write =
    (action: "insert" | "update") => (table: LoadTable, row: TableRow, changes?: readonly ColumnChange[]) => {
      try {
        stores.get(table)![action](row, changes!);
      } catch (error) {
        // A failed statement undoes only itself, unless the table asks for the whole transaction to be rolled back.
        const isRow = /^SQLITE_(CONSTRAINT|MISMATCH|TOOBIG)/.test(codeOf(error)) && database.inTransaction;
        throw isRow ? new RowRefusal((error as Error).message) : failure(error);
      }
    };
  return {
    find(table, key) {
      try {
        return stores.get(table)!.find(key);
      } catch (error) {
        throw failure(error);
      }
    },
    insert: write("insert"),
    update: write("update"),
  };
}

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

export async function openSqlite(path: string, access: Access, onWait: (() => void) | undefined): Promise<Connection> {
  const SqliteDatabase = requireDriver<Driver>("better-sqlite3");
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
  const connection: Connection = {
    dialect: "sqlite",
    query: (sql, values = []) =>
      guarded(() => {
        const statement = prepared(database, values.length > 0 ? sql.replace(/\$\d+/g, "?") : sql);
        return statement.reader ? statement.all(...values.map(bound)) : (statement.run(...values.map(bound)), []);
      }),
    cursor: (sql) =>
      guarded(() => {
        const statement = prepared(database, sql);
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
      const columns = await connection.query("SELECT name, type FROM pragma_table_xinfo($1)", [table]);
      const types = new Map(columns.map(([name, type]) => [String(name).toLowerCase(), String(type)]));
      return columns.length > 0 ? (column) => types.get(column.toLowerCase()) : undefined;
    },
    store: (tables) => guarded(() => sqliteStore(database, tables, failure)),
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
