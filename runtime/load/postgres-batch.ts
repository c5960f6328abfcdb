import type { FittedColumn } from "./column-fit.js";
import { InexactValue } from "./connection.js";
import { rowDecoder } from "./decoding.js";
import { preferExact } from "./matching.js";
import type { ColumnChange } from "./options.js";
import type { LoadTable, TableCell, TableRow } from "./plan.js";
import { roundTripSql, twinsSql, updateSql } from "./postgres-sql.js";
import { reconcile, unwritten } from "./read-back.js";

/** What the catalogue says of a table. */
export interface PostgresTable {
  table: LoadTable;
  fitted: readonly FittedColumn[];
  /** It may refuse or note a version of a row which a later record of the batch replaces. */
  isStrict: boolean;
  /** It has triggers or rules of its owner's making, or is a view. */
  hasTriggers: boolean;
  /** Row-level security applies to this user. */
  hasPolicies: boolean;
  /** Keys that are spelled differently may be equal, as two cases of a UUID are. */
  hasLooseKey: boolean;
}

export interface Server {
  /** Runs a statement on an array for each column. One that comes again and again is prepared. */
  send(
    sql: string,
    columns: readonly TableCell[][],
    isPrepared: boolean,
  ): Promise<{ rows: unknown[][]; rowCount: number | null }>;
  notify(message: string): void;
}

/** What is known of one key. */
interface Match {
  rows: readonly TableRow[];
  /** Set while its row is yet to be sent. */
  write: Write | undefined;
}

interface Write {
  match: Match;
  row: TableRow;
  /** Undefined for a new row. */
  changes: ColumnChange[] | undefined;
}

const MISSING: Match = { rows: [], write: undefined };

function identityOf(key: readonly (TableCell | undefined)[]): unknown {
  return key.length === 1 ? key[0] : JSON.stringify(key);
}

/** One table's part of a batch: the rows that were looked up, and the writes that are held back. */
export class TableBatch {
  readonly givesValues: boolean;
  private readonly known: PostgresTable;
  private readonly table: LoadTable;
  private readonly server: Server;
  private readonly decode: ReturnType<typeof rowDecoder>;
  /** Whether rows are read again after they are written. */
  private readonly isWatched: boolean;
  /** By the key that was sought, which for a prefix is not that of the row. */
  private readonly sought = new Map<unknown, Match>();
  /** By the row's own key. */
  private readonly held = new Map<unknown, Match>();
  private readonly wanted = new Map<unknown, readonly TableCell[]>();
  /** For a loose key: every key that was looked up, and for each further spelling of one, the first. */
  private readonly spellings = new Map<unknown, readonly TableCell[]>();
  private readonly twins = new Map<unknown, unknown>();
  private readonly inserts: Write[] = [];
  private readonly updates: Write[] = [];

  constructor(known: PostgresTable, server: Server) {
    const { table, fitted, hasTriggers } = known;
    this.known = known;
    this.table = table;
    this.server = server;
    this.decode = rowDecoder(table.columns, "postgres");
    this.givesValues = table.columns.some(({ readOnly }) => readOnly);
    const respells = fitted.some(({ name, respells }) => respells && !table.key.includes(name));
    this.isWatched = table.key.length > 0 && (hasTriggers || respells);
  }

  get isWanting(): boolean {
    return this.wanted.size > 0;
  }

  private keyOf(row: TableRow): TableCell[] {
    return this.table.key.map((name) => row[name]!);
  }

  private firstSpelling(identity: unknown): unknown {
    return this.twins.size > 0 ? (this.twins.get(identity) ?? identity) : identity;
  }

  peek(key: readonly TableCell[]): readonly TableRow[] | undefined {
    const identity = this.firstSpelling(identityOf(key));
    const match = this.sought.get(identity);
    if (!match) this.wanted.set(identity, key);
    return match?.rows;
  }

  insert(row: TableRow, key: readonly TableCell[] | undefined): void {
    const match: Match = { rows: [row], write: undefined };
    this.inserts.push((match.write = { match, row, changes: undefined }));
    // A new row may be a further match of any prefix.
    if (this.table.prefixes) this.sought.clear();
    else if (key) {
      this.sought.set(this.firstSpelling(identityOf(key)), match);
      if (this.known.hasLooseKey) this.held.set(identityOf(this.keyOf(row)), match);
    }
  }

  /** False, and nothing is changed, if the row's last version must be sent first. */
  update(row: TableRow, changes: ColumnChange[]): boolean {
    const identity = identityOf(this.keyOf(row));
    const match = this.held.get(identity) ?? this.sought.get(identity)!;
    const { write } = match;
    if (write && (this.known.isStrict || this.isWatched)) return false;
    match.rows = [row];
    if (!write) this.updates.push((match.write = { match, row, changes }));
    else {
      write.row = row;
      write.changes &&= [
        ...write.changes.filter((one) => changes.every(({ column }) => column !== one.column)),
        ...changes,
      ];
    }
    return true;
  }

  /** The values of a column as its type takes them. */
  private sent(name: string, cells: TableCell[]): TableCell[] {
    const sent = this.known.fitted.find((each) => each.name === name)?.sent;
    return sent ? cells.map((cell) => (cell === null ? null : sent(cell))) : cells;
  }

  private keyColumns(keys: readonly (readonly TableCell[])[]): TableCell[][] {
    return this.table.key.map((name, at) =>
      this.sent(
        name,
        keys.map((key) => key[at]!),
      ),
    );
  }

  /** Asks the server what it would make of some values, where nothing else can tell. */
  private async refuseInexact(column: FittedColumn, cells: TableCell[]): Promise<void> {
    const given = [...new Set(cells)].filter((cell) => cell !== null);
    if (given.length === 0) return;
    const { rows } = await this.server.send(roundTripSql(column.type), [this.sent(column.name, given)], true);
    const lost = given.find((cell, at) => !column.survives!(String(cell), String(rows[at]![0])));
    if (lost !== undefined) throw new InexactValue(column, lost);
  }

  private async sendUpdates(writes: readonly Write[]): Promise<number | null> {
    const { table } = this;
    const counts = new Map<string, number>();
    for (const { changes } of writes)
      for (const { column } of changes!) counts.set(column, (counts.get(column) ?? 0) + 1);
    const changed = [...counts.keys()];
    const partial = changed.filter((name) => counts.get(name)! < writes.length);
    const flags = partial.map((name) => writes.map(({ changes }) => changes!.some(({ column }) => column === name)));
    const values = changed.map((name) => {
      const own = flags[partial.indexOf(name)];
      // A row that keeps the column sends another row's value, which is ignored: a domain may forbid null.
      const filler = own && writes[own.indexOf(true)]!.row[name]!;
      return this.sent(
        name,
        writes.map(({ row }, at) => (!own || own[at] ? row[name]! : filler!)),
      );
    });
    const keys = this.keyColumns(writes.map(({ row }) => this.keyOf(row)));
    const nullable = table.key.filter((_, at) => keys[at]!.includes(null));
    const sql = updateSql(table, { changed, partial, nullable });
    return (await this.server.send(sql, [...keys, ...values, ...flags], false)).rowCount;
  }

  private async sendInserts(writes: readonly Write[]): Promise<number | null> {
    const { columns, postgres } = this.table;
    const values = columns
      .filter(({ readOnly }) => !readOnly)
      .map(({ name }) =>
        this.sent(
          name,
          writes.map(({ row }) => row[name]!),
        ),
      );
    const { rows, rowCount } = await this.server.send(postgres.insert!, values, true);
    if (this.givesValues && rows.length === writes.length) {
      const decode = rowDecoder(
        columns.filter(({ readOnly }) => readOnly),
        "postgres",
      );
      writes.forEach(({ row }, at) => Object.assign(row, decode(rows[at]!)));
    }
    return rowCount;
  }

  private async verify(writes: readonly Write[], count: number | null): Promise<void> {
    const { table, fitted } = this.known;
    const isCounted = count === writes.length;
    if (!this.isWatched) {
      if (!isCounted) throw unwritten();
      return;
    }
    // If only some were counted, it takes smaller batches to tell which.
    if (!isCounted && count) throw unwritten();
    const found = await this.rowsOf(writes.map(({ row }) => this.keyOf(row)));
    writes.forEach((write, at) => {
      const rows = found[at] ?? [];
      reconcile(table, fitted, write, rows.length === 1 ? rows[0] : undefined, isCounted, this.server.notify);
    });
  }

  /** A trigger on some columns fires for every row of a statement that names them, so such rows go apart. */
  private updateGroups(writes: Write[]): Write[][] {
    if (!this.known.hasTriggers) return writes.length > 0 ? [writes] : [];
    const groups = new Map<string, Write[]>();
    for (const write of writes) {
      const columns = write.changes!.map(({ column }) => column).join("\0");
      (groups.get(columns) ?? groups.set(columns, []).get(columns)!).push(write);
    }
    return [...groups.values()];
  }

  async flush(): Promise<void> {
    const [updates, inserts] = [this.updates.splice(0), this.inserts.splice(0)];
    for (const { match } of [...updates, ...inserts]) match.write = undefined;
    for (const column of this.known.fitted.filter(({ survives }) => survives)) {
      const changing = updates.filter(({ changes }) => changes!.some((change) => change.column === column.name));
      await this.refuseInexact(
        column,
        [...changing, ...inserts].map(({ row }) => row[column.name]!),
      );
    }
    for (const group of this.updateGroups(updates)) await this.verify(group, await this.sendUpdates(group));
    if (inserts.length > 0) await this.verify(inserts, await this.sendInserts(inserts));
  }

  /** The rows that each key finds; a gap where it finds none. */
  private async rowsOf(keys: readonly (readonly TableCell[])[]): Promise<(readonly TableRow[] | undefined)[]> {
    const locking = this.table.postgres.find!;
    // A lookup that locks does not see the rows that a policy keeps from being updated. They must not pass for missing.
    const find = this.known.hasPolicies ? locking.replace(/ FOR NO KEY UPDATE(?=\) found$)/, "") : locking;
    if (find !== locking) await this.server.send(locking, this.keyColumns(keys), true);
    const { rows } = await this.server.send(find, this.keyColumns(keys), true);
    const found = new Array<readonly TableRow[] | undefined>(keys.length);
    for (const values of rows) {
      const at = Number(values[0]) - 1;
      const row = this.decode(values, 1);
      found[at] = found[at] ? preferExact(this.table, keys[at]!, [...found[at], row]) : [row];
    }
    return found;
  }

  /** Drops the wanted keys that the server takes for an earlier one, so that both stand for one row, also a new one. */
  private async joinTwins(): Promise<void> {
    const { spellings, wanted } = this;
    for (const [identity, key] of wanted) spellings.set(identity, key);
    const identities = [...spellings.keys()];
    const { rows } = await this.server.send(twinsSql(this.table), this.keyColumns([...spellings.values()]), true);
    for (const [later, first] of rows.map((pair) => pair.map((number) => identities[Number(number) - 1]))) {
      this.twins.set(later, first);
      wanted.delete(later);
      spellings.delete(later);
    }
  }

  /** Looks up the wanted keys. Writes have been sent. */
  async lookUp(): Promise<void> {
    const { table, wanted, sought, held } = this;
    for (const column of this.known.fitted.filter(({ name, survives }) => survives && table.key.includes(name))) {
      // A key that the server shifts would find another key's row.
      const cells = [...wanted.values()].map((key) => key[table.key.indexOf(column.name)]!);
      if (!table.prefixes?.includes(column.name)) await this.refuseInexact(column, cells);
    }
    if (this.known.hasLooseKey && !table.prefixes) await this.joinTwins();
    const identities = [...wanted.keys()];
    const found = await this.rowsOf([...wanted.values()]);
    wanted.clear();
    identities.forEach((identity, at) => {
      const rows = found[at];
      if (rows?.length !== 1) return void sought.set(identity, rows ? { rows, write: undefined } : MISSING);
      // Keys that find the same row must see each other's changes.
      const own = identityOf(this.keyOf(rows[0]!));
      const match = held.get(own) ?? { rows, write: undefined };
      held.set(own, match);
      sought.set(identity, match);
    });
  }
}
