import { type Batching, RowRefusal, type Store, UNREADY } from "./connection.js";
import { rowDecoder } from "./decoding.js";
import { LoadError } from "./load-error.js";
import type { LoadTable, TableCell, TableRow } from "./plan.js";

/** Runs a prepared statement on an array for each column. */
type Send = (sql: string, columns: readonly TableCell[][]) => Promise<unknown[][]>;

/** What is known of one key. */
interface Match {
  rows: readonly TableRow[];
  /** Whether its row is yet to be sent. */
  pending: boolean;
}

const NONE: readonly TableRow[] = [];

function identityOf(key: readonly (TableCell | undefined)[]): unknown {
  return key.length === 1 ? key[0] : JSON.stringify(key);
}

/** One table's part of a batch. */
class Pending {
  readonly table: LoadTable;
  readonly decode: ReturnType<typeof rowDecoder>;
  readonly decodeGiven: ReturnType<typeof rowDecoder> | undefined;
  /** By the key that was sought, which for a prefix is not that of the row. */
  readonly sought = new Map<unknown, Match>();
  /** By the row's own key. */
  readonly held = new Map<unknown, Match>();
  readonly wanted = new Map<unknown, readonly TableCell[]>();
  readonly inserts: Match[] = [];
  readonly updates: Match[] = [];

  constructor(table: LoadTable) {
    const given = table.columns.filter(({ readOnly }) => readOnly);
    this.table = table;
    this.decode = rowDecoder(table.columns);
    this.decodeGiven = given.length > 0 ? rowDecoder(given) : undefined;
  }

  identityOf(row: TableRow): unknown {
    return identityOf(this.table.key.map((name) => row[name]));
  }
}

/**
 * A round trip costs far more than a row. So the keys of a batch are looked up together, its records are applied to
 * those rows in memory and in order, and the results are sent together.
 */
export class PostgresStore implements Store, Batching {
  readonly batching = this;
  private readonly tables: readonly LoadTable[];
  /** Tables that may refuse or note a version of a row which a later record of the batch replaces. */
  private readonly strict: ReadonlySet<LoadTable>;
  private readonly query: (sql: string) => Promise<unknown>;
  private readonly send: Send;
  private pending = new Map<LoadTable, Pending>();
  private readonly unsettled = new Set<TableRow>();

  constructor(
    tables: readonly LoadTable[],
    strict: ReadonlySet<LoadTable>,
    query: (sql: string) => Promise<unknown>,
    send: Send,
  ) {
    this.tables = tables;
    this.strict = strict;
    this.query = query;
    this.send = send;
  }

  peek(table: LoadTable, key: readonly TableCell[]): readonly TableRow[] | undefined {
    const { sought, wanted } = this.pending.get(table)!;
    const identity = identityOf(key);
    const match = sought.get(identity);
    if (!match) wanted.set(identity, key);
    return match?.rows;
  }

  find(table: LoadTable, key: readonly TableCell[]): readonly TableRow[] {
    const rows = this.peek(table, key);
    if (!rows) throw UNREADY;
    if (rows.length > 0) this.settle(rows[0]!);
    return rows;
  }

  settle(row: TableRow): void {
    if (this.unsettled.has(row)) throw UNREADY;
  }

  insert(table: LoadTable, row: TableRow): void {
    const pending = this.pending.get(table)!;
    const match = { rows: [row], pending: true };
    pending.inserts.push(match);
    if (pending.decodeGiven) this.unsettled.add(row);
    // A new row may be a further match of any prefix.
    if (table.prefixes) pending.sought.clear();
    else if (table.key.length > 0) pending.sought.set(pending.identityOf(row), match);
  }

  update(table: LoadTable, row: TableRow): void {
    const pending = this.pending.get(table)!;
    const identity = pending.identityOf(row);
    const match = pending.held.get(identity) ?? pending.sought.get(identity)!;
    if (match.pending && this.strict.has(table)) throw UNREADY;
    match.rows = [row];
    if (!match.pending) pending.updates.push(match);
    match.pending = true;
  }

  private async flush(): Promise<void> {
    const take = (matches: Match[]): TableRow[] =>
      matches.splice(0).map((match) => ((match.pending = false), match.rows[0]!));
    for (const { table, inserts, updates, decodeGiven } of this.pending.values()) {
      const written = table.columns.filter(({ readOnly }) => !readOnly);
      const columnsOf = (rows: TableRow[]): TableCell[][] => written.map(({ name }) => rows.map((row) => row[name]!));
      if (updates.length > 0) await this.send(table.postgres.update!, columnsOf(take(updates)));
      if (inserts.length === 0) continue;
      const rows = take(inserts);
      const given = await this.send(table.postgres.insert!, columnsOf(rows));
      if (!decodeGiven) continue;
      if (given.length !== rows.length)
        throw new LoadError("DATABASE", `a trigger or a rule of "${table.name}" kept rows from being inserted`);
      rows.forEach((row, at) => Object.assign(row, decodeGiven(given[at]!)));
    }
    this.unsettled.clear();
  }

  private async lookUp(pending: Pending): Promise<void> {
    const { table, wanted, sought, held } = pending;
    const identities = [...wanted.keys()];
    const keys = [...wanted.values()];
    wanted.clear();
    const found = await this.send(
      table.postgres.find!,
      table.key.map((_, at) => keys.map((key) => key[at]!)),
    );
    const missing = { rows: NONE, pending: false };
    for (const identity of identities) sought.set(identity, missing);
    for (const values of found) {
      const identity = identities[Number(values[0]) - 1];
      const row = pending.decode(values, 1);
      const earlier = sought.get(identity)!.rows;
      // Keys that find the same row must see each other's changes.
      const own = pending.identityOf(row);
      const match = held.get(own) ?? { rows: [row], pending: false };
      held.set(own, match);
      sought.set(identity, earlier.length > 0 ? { rows: [...earlier, row], pending: false } : match);
    }
  }

  async fetch(): Promise<boolean> {
    await this.flush();
    const wanting = [...this.pending.values()].filter(({ wanted }) => wanted.size > 0);
    for (const pending of wanting) await this.lookUp(pending);
    return wanting.length > 0;
  }

  async attempt(work: () => Promise<void>): Promise<RowRefusal | undefined> {
    this.pending = new Map(this.tables.map((table) => [table, new Pending(table)]));
    this.unsettled.clear();
    await this.query("SAVEPOINT batch");
    try {
      await work();
      await this.flush();
      await this.query("RELEASE batch");
      return undefined;
    } catch (error) {
      if (!(error instanceof RowRefusal)) throw error;
      await this.query("ROLLBACK TO batch; RELEASE batch");
      return error;
    }
  }
}
