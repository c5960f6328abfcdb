import { type Batching, RowRefusal, type Store, UNREADY } from "./connection.js";
import type { ColumnChange } from "./options.js";
import type { LoadTable, TableCell, TableRow } from "./plan.js";
import { type PostgresTable, type Server, TableBatch } from "./postgres-batch.js";

/**
 * A round trip costs far more than a row. So the keys of a batch are looked up together, its records are applied to
 * those rows in memory and in order, and the results are sent together.
 */
export class PostgresStore implements Store, Batching {
  readonly batching = this;
  private readonly tables: readonly PostgresTable[];
  private readonly query: (sql: string) => Promise<unknown>;
  private readonly server: Server;
  private batches = new Map<LoadTable, TableBatch>();
  private readonly unsettled = new Set<TableRow>();

  constructor(tables: readonly PostgresTable[], query: (sql: string) => Promise<unknown>, server: Server) {
    this.tables = tables;
    this.query = query;
    this.server = server;
  }

  peek(table: LoadTable, key: readonly TableCell[]): readonly TableRow[] | undefined {
    return this.batches.get(table)!.peek(key);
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

  insert(table: LoadTable, row: TableRow, key?: readonly TableCell[]): void {
    const batch = this.batches.get(table)!;
    batch.insert(row, key);
    if (batch.givesValues) this.unsettled.add(row);
  }

  update(table: LoadTable, row: TableRow, changes: ColumnChange[]): void {
    if (!this.batches.get(table)!.update(row, changes)) throw UNREADY;
  }

  private async flush(): Promise<void> {
    for (const batch of this.batches.values()) await batch.flush();
    this.unsettled.clear();
  }

  async fetch(): Promise<boolean> {
    await this.flush();
    const wanting = [...this.batches.values()].filter(({ isWanting }) => isWanting);
    for (const batch of wanting) await batch.lookUp();
    return wanting.length > 0;
  }

  async attempt(work: () => Promise<void>): Promise<RowRefusal | undefined> {
    this.batches = new Map(this.tables.map((known) => [known.table, new TableBatch(known, this.server)]));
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
