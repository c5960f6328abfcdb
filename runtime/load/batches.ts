import { Applier, type Setting } from "./applying.js";
import { isBlankCell } from "./cells.js";
import { type Batching, type Connection, type DeferredCheck, type RowRefusal, UNREADY } from "./connection.js";
import type { Entry } from "./entry.js";
import type { LoadTable, RecordRules, TableCell, TableRow } from "./plan.js";

/** After a lookup that could not be foreseen, the keys of this many records are looked up with it. */
const WINDOW = 64;

/** The last record of each type that owns by position. */
export type Owners = ReadonlyMap<string, Entry>;

/** How records are gone over again, to find those that break a deferred constraint. */
interface Rerun {
  /** Each record must leave this content. */
  check?: DeferredCheck | undefined;
  /** The records are picked from the file, and stay with the owners that they had in it. */
  keepsOwners?: boolean;
}

/** Takes the records of a file through their rules in order, and keeps track of the owners among them. */
export class BatchRunner {
  private readonly applier: Applier;
  private readonly batching: Batching | undefined;
  private readonly query: Connection["query"];
  /** For each type that owns by position: the types that belong to it so, at any depth. */
  private readonly owned = new Map<string, string[]>();
  /** Types for which a line that is of no known type may have been meant. */
  private readonly exposed = new Set<string>();
  private latest = new Map<string, Entry>();

  constructor(records: readonly RecordRules[], setting: Setting, { query }: Connection) {
    this.query = query;
    this.applier = new Applier(setting);
    this.batching = setting.store.batching;
    for (const { name, owner: first } of records) {
      for (let owner = first; owner && !owner.key; owner = records.find((each) => each.name === owner!.name)?.owner) {
        this.owned.set(owner.name, [...(this.owned.get(owner.name) ?? []), name]);
        if (!owner.structural) this.exposed.add(owner.name);
      }
    }
  }

  owners(): Owners {
    return new Map(this.latest);
  }

  restore(owners: Owners): void {
    this.latest = new Map(owners);
  }

  /** Gives each entry its outcome. If the database refuses a batch, it is halved until the record is found. */
  async run(entries: readonly Entry[], stopAtFault: boolean, rerun: Rerun = {}): Promise<void> {
    const before = this.owners();
    const refusal = await this.attempt(entries, rerun);
    if (!refusal) return;
    this.restore(before);
    if (entries.length === 1) {
      this.applier.reject(entries[0]!, refusal);
      return this.remember(entries[0]!);
    }
    const [first, second] = [entries.slice(0, entries.length >> 1), entries.slice(entries.length >> 1)];
    await this.run(first, stopAtFault, rerun);
    if (!stopAtFault || !first.some(({ fault }) => fault)) await this.run(second, stopAtFault, rerun);
  }

  /** After a refusal, nothing of these entries is in the database. */
  private async attempt(entries: readonly Entry[], { check, keepsOwners }: Rerun): Promise<RowRefusal | undefined> {
    if (entries.length === 0) return undefined;
    if (check) {
      await this.query("SAVEPOINT checked");
      const refusal = (await this.attempt(entries, { keepsOwners: keepsOwners === true })) ?? (await check());
      if (refusal) await this.query("ROLLBACK TO checked");
      await this.query("RELEASE checked");
      return refusal;
    }
    if (!this.batching) return void (await this.applyAll(entries, keepsOwners));
    return this.batching.attempt(async () => {
      if (entries.length > 1) await this.prefetch(entries);
      await this.applyAll(entries, keepsOwners);
    });
  }

  private async applyAll(entries: readonly Entry[], keepsOwners = false): Promise<void> {
    for (let at = 0; at < entries.length;) {
      const entry = entries[at]!;
      const owner = entry.rules?.owner;
      if (!keepsOwners)
        entry.owner = owner && !owner.key && !entry.followsTrailer ? this.latest.get(owner.name) : undefined;
      if (!entry.record && (entry.fault || (!entry.rules && entry.place.record === undefined)))
        entry.possibleOwners = [...this.latest.values()].sort((one, other) => one.order - other.order);
      try {
        if (entry.record) this.applier.apply(entry);
        if (this.owned.size > 0) this.remember(entry);
        at++;
      } catch (error) {
        if (error !== UNREADY) throw error;
        await this.batching!.fetch();
        // A lone record looks up only what it asks for, so that no other key is held against it.
        if (entries.length > 1) await this.prefetch(entries.slice(at, at + WINDOW));
      }
    }
  }

  private remember(entry: Entry): void {
    const { rules, fault, place } = entry;
    // Children of a record that was lost must never go to the owner before it.
    const isUnknown = fault !== undefined && !rules && place.record === undefined;
    for (const name of isUnknown ? this.exposed : rules && this.owned.has(rules.name) ? [rules.name] : []) {
      for (const child of this.owned.get(name)!) this.latest.delete(child);
      this.latest.set(name, entry);
    }
  }

  /**
   * Looks up the keys that records will ask for. That of a child may hold its owner's, and so takes a further round.
   */
  private async prefetch(entries: readonly Entry[]): Promise<void> {
    const batching = this.batching!;
    const foresee = (
      table: LoadTable,
      key: readonly (TableCell | undefined)[],
      owns: boolean,
    ): TableRow | undefined => {
      if (key.includes(undefined) || key.every(isBlankCell)) return undefined;
      const rows = batching.peek(table, key as TableCell[]);
      // A row that is not stored will, if it is created, have the key by which it was sought.
      return owns ? (rows?.[0] ?? Object.fromEntries(table.key.map((name, at) => [name, key[at]!]))) : undefined;
    };
    const hasOwners = entries.some(({ rules }) => rules?.owner);
    do {
      const rows = new Map([...this.latest].map(([name, { row }]) => [name, row]));
      for (const { rules, record } of entries) {
        if (!rules || !record) continue;
        const { name, table, owner } = rules;
        const owning = owner && (owner.key ? foresee(owner.table, owner.key(record), true) : rows.get(owner.name));
        const owns = this.owned.has(name);
        const row = rules.key && foresee(table, rules.key(record, owning ?? {}), owns);
        if (owns) rows.set(name, row);
      }
    } while ((await batching.fetch()) && hasOwners);
  }
}
