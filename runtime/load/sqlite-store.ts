import type { FittedColumn } from "./column-fit.js";
import { type Connection, renamedIn, RowRefusal, type Store } from "./connection.js";
import { rowDecoder } from "./decoding.js";
import type { LoadError } from "./load-error.js";
import { preferExact } from "./matching.js";
import type { ColumnChange } from "./options.js";
import type { LoadTable, TableCell, TableRow } from "./plan.js";
import { reconcile, unwritten } from "./read-back.js";
import { bound, codeOf, type Database, prepared, type Statement } from "./sqlite-driver.js";

/** Prepared updates that are kept for a table. */
const MOST_UPDATES = 1000;

/** What the schema says of a table. */
export interface SqliteTable {
  table: LoadTable;
  fitted: readonly FittedColumn[];
  hasTriggers: boolean;
  isView: boolean;
  /** A constraint says ON CONFLICT, and so might drop the row, delete another or put a default in place of null. */
  resolvesConflicts: boolean;
}

/** Gives the number of rows that the database says it wrote. */
type Update = (row: TableRow, changes: readonly ColumnChange[]) => number;

/** Gives a column's cell as the driver takes it. */
type Binder = (cell: TableCell | undefined, column: string) => unknown;

function binderFor(fitted: readonly FittedColumn[]): Binder {
  const blobs = fitted.flatMap(({ name, isBlob }) => (isBlob ? name : []));
  if (blobs.length === 0) return bound;
  return (cell, column) =>
    typeof cell === "string" && blobs.includes(column) ? Buffer.from(cell, "hex") : bound(cell);
}

/** A statement for some columns, and those for further ones, by the next column's name. */
interface Updates {
  statement?: Statement;
  further: Map<string, Updates>;
}

/** Sets only the columns that change, so that the others keep the spelling and the type that others gave them. */
function updater(
  statementOf: (sql: string) => Statement,
  bind: Binder,
  { columns, key, sqlite: { change } }: LoadTable,
): Update {
  const names = columns.filter(({ name, readOnly }) => !readOnly && !key.includes(name)).map(({ name }) => name);
  const known: Updates = { further: new Map() };
  let count = 0;
  const prepare = (changes: readonly ColumnChange[]): Statement => {
    // A wide table has more sets of columns than memory has room for.
    if (++count % MOST_UPDATES === 0) known.further.clear();
    const assignments = changes.map(({ column }) => change!.assignments[names.indexOf(column)]);
    return statementOf(`${change!.start} ${assignments.join(", ")} ${change!.end}`);
  };
  return (row, changes) => {
    const values: unknown[] = [];
    let updates = known;
    for (const { column, new: cell } of changes) {
      if (!updates.further.has(column)) updates.further.set(column, { further: new Map() });
      updates = updates.further.get(column)!;
      values.push(bind(cell, column));
    }
    for (const name of key) values.push(bind(row[name], name));
    return (updates.statement ??= prepare(changes)).run(...values).changes;
  };
}

interface TableStore {
  find(key: readonly TableCell[]): readonly TableRow[];
  /** Without changes, the row is new. */
  write(row: TableRow, changes: ColumnChange[] | undefined): void;
}

function tableStore(database: Database, known: SqliteTable, { renamed, notify }: Connection): TableStore {
  const { table, fitted, hasTriggers, resolvesConflicts } = known;
  const statementOf = (sql: string): Statement =>
    prepared(database, renamedIn(renamed, resolvesConflicts ? sql.replace(/^(INSERT|UPDATE)/, "$1 OR ABORT") : sql));
  const [find, insert] = [table.sqlite.find, table.sqlite.insert].map((sql) => (sql ? statementOf(sql) : undefined));
  const bind = binderFor(fitted);
  const update = updater(statementOf, bind, table);
  const decode = rowDecoder(table.columns, "sqlite");
  const decodeGiven = rowDecoder(
    table.columns.filter(({ readOnly }) => readOnly),
    "sqlite",
  );
  const returns = insert?.reader;
  const sought = table.key.flatMap((name, at) => (table.prefixes?.includes(name) ? [at, at] : at));
  const inserted = table.columns.filter(({ readOnly }) => !readOnly).map(({ name }) => name);
  // Values are spread, as the driver reads arguments faster than the elements of an array.
  const rowsOf: TableStore["find"] = (key) => {
    const found =
      sought.length === 1
        ? find!.all(bind(key[0], table.key[0]!))
        : find!.all(...sought.map((at) => bind(key[at], table.key[at]!)));
    if (found.length === 1) return [decode(found[0]!)];
    const rows = found.map((values) => decode(values));
    return preferExact(table, key, rows);
  };
  const isCounted = (row: TableRow, changes: ColumnChange[] | undefined): boolean => {
    if (changes) return update(row, changes) === 1;
    const values = inserted.map((name) => bind(row[name], name));
    if (!returns) return insert!.run(...values).changes === 1;
    const [given] = insert!.all(...values);
    if (given) Object.assign(row, decodeGiven(given));
    return given !== undefined;
  };
  const write: TableStore["write"] = (row, changes) => {
    if (!isCounted(row, changes)) throw unwritten();
  };
  if (!hasTriggers) return { find: rowsOf, write };

  const [begin, undo, end] = ["SAVEPOINT", "ROLLBACK TO", "RELEASE"].map((verb) => database.prepare(`${verb} written`));
  const countAll = prepared(database, "SELECT total_changes()");
  const writeAndRead: TableStore["write"] = (row, changes) => {
    if (!find) {
      // The rows that a view's trigger writes are counted only among all changes.
      const [before] = countAll.all()[0]!;
      if (!isCounted(row, changes) && !(known.isView && countAll.all()[0]![0] !== before)) throw unwritten();
      return;
    }
    const counted = isCounted(row, changes);
    const rows = rowsOf(table.key.map((name) => row[name]!));
    reconcile(table, fitted, { row, changes }, rows.length === 1 ? rows[0] : undefined, counted, notify);
  };
  return {
    find: rowsOf,
    // A trigger that refuses a row may leave what it has done until then.
    write(row, changes) {
      begin!.run();
      try {
        writeAndRead(row, changes);
      } catch (error) {
        if (database.inTransaction) undo!.run();
        throw error;
      } finally {
        if (database.inTransaction) end!.run();
      }
    },
  };
}

export function sqliteStore(
  database: Database,
  tables: readonly SqliteTable[],
  connection: Connection,
  failure: (error: unknown) => LoadError,
): Store {
  const stores = new Map(tables.map((known) => [known.table, tableStore(database, known, connection)]));
  const write = (table: LoadTable, row: TableRow, changes?: ColumnChange[]): void => {
    try {
      stores.get(table)!.write(row, changes);
    } catch (error) {
      if (error instanceof RowRefusal) throw error;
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
    insert: (table, row) => write(table, row),
    update: write,
  };
}
