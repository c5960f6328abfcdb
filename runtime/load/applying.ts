import { FlatFileError, type Problem } from "../errors.js";
import { isBlankCell } from "./cells.js";
import type { FittedColumn } from "./column-fit.js";
import { InexactValue, RowRefusal, type Store } from "./connection.js";
import type { Entry } from "./entry.js";
import type { ColumnChange } from "./options.js";
import type { LoadSite, LoadTable, RecordRules, TableCell, TableRow } from "./plan.js";

export interface Setting {
  store: Store;
  fitted: ReadonlyMap<LoadTable, readonly FittedColumn[]>;
  loadId: number;
  redact: boolean | undefined;
}

function changesOf({ columns }: LoadTable, stored: TableRow, row: TableRow): ColumnChange[] | undefined {
  let changes: ColumnChange[] | undefined;
  for (const { name } of columns) {
    if (stored[name] !== row[name]) (changes ??= []).push({ column: name, old: stored[name]!, new: row[name]! });
  }
  return changes;
}

function refuseInexact(column: FittedColumn, cell: TableCell): void {
  if (cell !== null && column.keeps?.(String(cell)) === false) throw new InexactValue(column, cell);
}

/** Applies the rules of a record's type to its row. Nothing is written until nothing more can be refused or awaited. */
export class Applier implements LoadSite {
  private readonly setting: Setting;
  private entry!: Entry;

  constructor(setting: Setting) {
    this.setting = setting;
  }

  get loadId(): number {
    return this.setting.loadId;
  }

  get line(): number {
    return this.entry.order;
  }

  refuse(problem: Problem): never {
    throw new FlatFileError(this.entry.place, problem, this.setting.redact);
  }

  find<Stored extends TableRow>(table: LoadTable, key: readonly TableCell[]): Stored | undefined {
    const rows = this.setting.store.find(table, key);
    if (rows.length < 2) return rows[0] as Stored | undefined;
    const expected = `a key that finds one row of "${table.name}"`;
    return this.refuse({ code: "AMBIGUOUS_KEY", expected, found: key.join(", "), hint: "several rows match" });
  }

  current<Stored extends TableRow>(table: LoadTable, row: Stored | undefined): Stored | undefined {
    if (!row || table.key.length === 0) return row;
    const key = table.key.map((name) => row[name]!);
    const rows = this.setting.store.find(table, key);
    return rows.length === 1 ? (rows[0] as Stored) : row;
  }

  /** Leaves the outcome in the entry, whose `owner` has been set. May throw `UNREADY`. */
  apply(entry: Entry): void {
    this.entry = entry;
    entry.fault = entry.row = entry.changes = entry.reason = entry.skipLine = entry.refusal = undefined;
    if (entry.breach) return this.reject(entry, entry.breach);
    try {
      this.load(entry, entry.rules!, entry.record!);
    } catch (error) {
      if (error instanceof RowRefusal) return this.reject(entry, error);
      if (!(error instanceof FlatFileError)) throw error;
      entry.action = "rejected";
      entry.fault = error;
      entry.row = undefined;
    }
  }

  reject(entry: Entry, refusal: RowRefusal): void {
    const { redact } = this.setting;
    const { message, detail } = refusal;
    const expected = `a row that "${entry.rules?.table.name}" accepts`;
    const problem: Problem =
      refusal instanceof InexactValue
        ? { code: "PRECISION_LOSS", field: refusal.column.name, expected: message, found: detail }
        : { code: "ROW_REFUSED", expected, hint: redact ? undefined : message };
    entry.action = "rejected";
    entry.row = entry.changes = undefined;
    entry.refusal = refusal;
    entry.fault = new FlatFileError(entry.place, problem, redact);
  }

  /** By a key of the file. One that its column would change has found the row of another key. */
  private findGiven(table: LoadTable, key: readonly TableCell[]): TableRow | undefined {
    const row = this.find(table, key);
    if (!row) return undefined;
    for (const column of this.setting.fitted.get(table)!) {
      const cell = key[table.key.indexOf(column.name)];
      if (cell !== undefined && cell !== row[column.name] && !table.prefixes?.includes(column.name))
        refuseInexact(column, cell);
    }
    return row;
  }

  private skip(reason: string, stored?: TableRow, owner?: TableRow): void {
    const { entry } = this;
    entry.action = "skipped";
    entry.reason = reason;
    entry.skipLine = entry.rules!.skipLine?.(entry.record!, stored, owner, this);
  }

  /** Undefined if the record has been skipped for want of it. */
  private ownerOf(entry: Entry, rules: NonNullable<RecordRules["owner"]>): TableRow | undefined {
    const { name, table, ifMissing } = rules;
    const key = rules.key?.(entry.record!);
    const row = key ? (key.every(isBlankCell) ? undefined : this.findGiven(table, key)) : entry.owner?.row;
    if (row) return (this.setting.store.batching?.settle(row), row);
    const isSkipped = key !== undefined || entry.owner?.action === "skipped";
    if (isSkipped && ifMissing === "skip") return void this.skip(`its ${name} is not in the database`);
    const hint = entry.owner && `the record on line ${entry.owner.place.line} was ${entry.owner.action}`;
    const expected = key ? `the key of a stored ${name}` : `its ${name} before it`;
    return this.refuse({ code: "OWNER_MISSING", expected, found: key?.join(", "), hint });
  }

  private storedOf({ table, keyFields }: RecordRules, key: readonly TableCell[]): TableRow | undefined {
    const isBlank =
      keyFields?.every((at) => isBlankCell(key[at])) ||
      table.prefixes?.some((name) => isBlankCell(key[table.key.indexOf(name)]));
    return isBlank
      ? this.refuse({ code: "MISSING_VALUE", expected: `a key that is not blank (${table.key.join(", ")})` })
      : this.findGiven(table, key);
  }

  private load(entry: Entry, rules: RecordRules, record: object): void {
    const { table } = rules;
    entry.delivery = rules.delivery?.(record, this);
    const owner = rules.owner && this.ownerOf(entry, rules.owner);
    if (rules.owner && !owner) return;
    const key = (entry.key = rules.key?.(record, owner));
    const stored = key && this.storedOf(rules, key);
    if (stored && entry.wasLoaded) {
      entry.row = stored;
      entry.action = "unchanged";
      return;
    }
    const policy = stored ? rules.ifFound : rules.ifMissing;
    if (policy === "error") {
      const expected = `a key that is ${stored ? "not yet " : ""}in "${table.name}"`;
      this.refuse({ code: stored ? "ROW_FOUND" : "ROW_MISSING", expected, found: key!.join(", ") });
    }
    if (policy === "skip") {
      entry.row = stored;
      return this.skip(stored ? "it is in the database already" : "it is not in the database", stored, owner);
    }
    const row = rules.apply(record, stored, owner, this);
    if (typeof row === "string") return this.skip(row, stored, owner);
    this.fit(table, row, stored);
    const changes = (entry.changes = stored && changesOf(table, stored, row));
    entry.row = row;
    entry.action = !stored ? "created" : changes ? "updated" : "unchanged";
    if (!stored) this.setting.store.insert(table, row, key);
    else if (changes) this.setting.store.update(table, row, changes);
  }

  /** Refuses new values that their columns would change, and spells the others as they will be read. */
  private fit(table: LoadTable, row: TableRow, stored: TableRow | undefined): void {
    for (const column of this.setting.fitted.get(table)!) {
      const cell = row[column.name]!;
      if (cell === stored?.[column.name]) continue;
      refuseInexact(column, cell);
      if (column.spelled && typeof cell === "string") row[column.name] = column.spelled(cell);
    }
  }
}
