import type { Cursor } from "./connection.js";
import { rowDecoder } from "./decoding.js";
import type { Dialect, ExportRules, TableRow } from "./plan.js";

/** The rows of one record type, each with those of its owners. Children come in the order of their owners. */
export class RowStream {
  readonly rules: ExportRules;
  readonly children: RowStream[];
  private readonly cursor: Cursor | undefined;
  private readonly decode: (values: unknown[]) => TableRow[];
  private rows: TableRow[][];
  private at = 0;
  private hasEnded = false;

  constructor(rules: ExportRules, cursor: Cursor | undefined, children: RowStream[], dialect: Dialect) {
    let width = 0;
    const parts = (rules.select?.tables ?? []).map(({ table: { columns } }) => ({
      decode: rowDecoder(columns, dialect),
      from: (width += columns.length) - columns.length,
    }));
    this.rules = rules;
    this.cursor = cursor;
    this.children = children;
    this.decode = (values) => parts.map(({ decode, from }) => decode(values, from));
    this.rows = cursor ? [] : [[]];
  }

  /** The next row, if it belongs to this owner. */
  async peek(owner: TableRow | undefined): Promise<TableRow[] | undefined> {
    if (this.at === this.rows.length && !this.hasEnded) {
      this.rows = (await this.cursor?.read())?.map(this.decode) ?? [];
      this.hasEnded = this.rows.length === 0;
      this.at = 0;
    }
    const next = this.rows[this.at];
    return next && (!owner || this.rules.ownerColumns!.every((name) => next[1]![name] === owner[name]))
      ? next
      : undefined;
  }

  advance(): void {
    this.at++;
  }
}
