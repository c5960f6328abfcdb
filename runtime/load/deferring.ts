import type { BatchRunner, Owners } from "./batches.js";
import type { Connection, DeferredCheck, RowRefusal } from "./connection.js";
import type { Entry } from "./entry.js";

/** Records in a run of those that are gone over again. */
const BATCH = 1000;

/** The most breaches that are traced one by one among records that need each other. */
const MOST_TRACED = 100;

function isSameBreach(one: RowRefusal | undefined, other: RowRefusal): boolean {
  return one?.message === other.message && one.detail === other.detail;
}

/**
 * Runs records against constraints that are deferred. A record may break one that a later record mends, so from a
 * breach on, outcomes are held back. If it is still there at the end of the file, the records at fault are sought.
 */
export class DeferringRunner {
  private readonly runner: BatchRunner;
  private readonly query: Connection["query"];
  private readonly check: DeferredCheck;
  private held: Entry[] = [];
  /** As they were before the held records. */
  private owners!: Owners;
  private nextCheck = 0;

  constructor(runner: BatchRunner, { query }: Connection, check: DeferredCheck) {
    this.runner = runner;
    this.query = query;
    this.check = check;
  }

  /** Gives the entries whose outcomes are final. */
  async run(entries: readonly Entry[], stopAtFault: boolean): Promise<readonly Entry[]> {
    if (entries.length === 0) return entries;
    if (this.held.length === 0) {
      await this.query("SAVEPOINT held");
      this.owners = this.runner.owners();
    }
    await this.runner.run(entries, stopAtFault);
    for (const entry of entries) this.held.push(entry);
    if (stopAtFault && entries.some(({ fault }) => fault)) return this.release();
    if (this.held.length < this.nextCheck) return [];
    if (!(await this.check())) return this.release();
    // A check that fails starts over the next time, so they are spaced ever wider.
    this.nextCheck = this.held.length * 2;
    return [];
  }

  /** Gives the rest, at the end of the file. */
  async finish(): Promise<readonly Entry[]> {
    if (this.held.length === 0) return [];
    if (await this.check()) {
      await this.findCulprits();
      await this.replay(undefined);
      // The culprits were found out of order, which may have misled. Checks after each record cannot.
      if (await this.check()) await this.replay(this.check);
    }
    return this.release();
  }

  private async release(): Promise<Entry[]> {
    await this.query("RELEASE held");
    this.nextCheck = 0;
    return this.held.splice(0);
  }

  private async replay(check: DeferredCheck | undefined): Promise<void> {
    await this.query("ROLLBACK TO held");
    this.runner.restore(this.owners);
    for (let at = 0; at < this.held.length; at += BATCH)
      await this.runner.run(this.held.slice(at, at + BATCH), false, { check });
  }

  /** Sets `breach` on the records that break a constraint even when all others are in. */
  private async findCulprits(): Promise<void> {
    const { runner, check } = this;
    const failed = (entries: Entry[]): Entry[] => entries.filter(({ record, fault }) => record && fault);
    await this.replay(check);
    // Those that only came before the rows that they point to pass the second time.
    await runner.run(failed(this.held), false, { check, keepsOwners: true });
    let suspects = failed(this.held);
    const refusals = new Map(suspects.map((entry) => [entry, entry.refusal]));
    // The rest may need each other. They go in together, less those to whom each breach is traced.
    for (let round = 0; suspects.length > 0; round++) {
      await this.query("SAVEPOINT together");
      await runner.run(suspects, false, { keepsOwners: true });
      const breach = await check();
      await this.query("ROLLBACK TO together");
      await this.query("RELEASE together");
      if (!breach) return;
      const written = suspects.filter(({ fault }) => !fault);
      const traced = written.filter((entry) => isSameBreach(refusals.get(entry), breach));
      const isTraced = traced.length > 0 && round < MOST_TRACED;
      for (const entry of isTraced ? traced : written) entry.breach = refusals.get(entry);
      if (!isTraced) return;
      suspects = suspects.filter((entry) => !entry.breach);
    }
  }
}
