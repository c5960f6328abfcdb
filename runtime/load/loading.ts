import { BatchRunner } from "./batches.js";
import { connect } from "./connect.js";
import type { Connection } from "./connection.js";
import type { Entry } from "./entry.js";
import { Intake, type LoadSource } from "./intake.js";
import { CHANGES, Ledger } from "./ledger.js";
import type { LoadCounts, LoadOptions, LoadOutcome, LoadResult } from "./options.js";
import type { LoadPlan, LoadTable } from "./plan.js";
import { RejectsLog } from "./rejects.js";
import { type NarrowColumn, prepareTable } from "./schema.js";

export type { LoadSource };

/** Records in a batch. SQLite gains nothing by more, and small batches die young, which spares the collector. */
const BATCH = { sqlite: 1, postgres: 1000 };

function noCounts(): LoadCounts {
  return { created: 0, updated: 0, unchanged: 0, skipped: 0, rejected: 0 };
}

function outcomeOf({ place: { line, record }, action, key, changes, reason, fault }: Entry): LoadOutcome {
  return { line, record, action, key, changes, reason, fault };
}

/** The children that are skipped with an owner go where its bytes go, or they would be lost when it is loaded again. */
function logsSkip({ rules, owner }: Entry): boolean {
  return (
    rules?.logSkipped === true ||
    (owner?.action === "skipped" && !owner.row && !owner.rules?.skipLine && logsSkip(owner))
  );
}

async function runnerFor(
  connection: Connection,
  plan: LoadPlan,
  { loadId }: Ledger,
  { redact }: LoadOptions,
): Promise<BatchRunner> {
  const tables = plan.changeLog ? [...plan.tables, CHANGES] : plan.tables;
  const narrow = new Map<LoadTable, NarrowColumn[]>();
  for (const table of tables) narrow.set(table, await prepareTable(connection, table, true));
  const store = await connection.store(tables);
  return new BatchRunner(plan.records, { store, narrow, loadId, changeLog: plan.changeLog, redact });
}

async function loadWithin(
  connection: Connection,
  plan: LoadPlan,
  source: LoadSource,
  options: LoadOptions,
  log: RejectsLog | undefined,
  at: Date,
): Promise<LoadResult> {
  const { rejects, reasons, sha256, onOutcomes } = options;
  const ledger = await Ledger.open(connection, plan.format, options.force === true);
  if (sha256 !== undefined) await ledger.refuseLoadedFile(sha256);
  const runner = await runnerFor(connection, plan, ledger, options);
  const intake = new Intake(plan, options, log?.margins);
  const counts = noCounts();
  const byType = new Map(plan.records.map((rules) => [rules, noCounts()]));

  for await (const entries of intake.batches(source, BATCH[connection.dialect])) {
    await runner.run(entries, !rejects);
    for (const { action, fault, rules, delivery } of entries) {
      // A rejects file is the rest of a delivery that is known.
      if (delivery && reasons === undefined) await ledger.noteDelivery(delivery);
      if (fault && (!rejects || fault.code === "PARAMETER")) throw fault;
      counts[action]++;
      if (rules) byType.get(rules)![action]++;
    }
    log?.write(entries.filter((entry) => entry.fault || (entry.action === "skipped" && (rejects || logsSkip(entry)))));
    if (onOutcomes && entries.length > 0) await onOutcomes(entries.map(outcomeOf));
  }
  if (intake.fatal) throw intake.fatal;

  const digest = intake.digest();
  await ledger.refuseLoadedFile(digest);
  await ledger.noteLoad(options.context?.name, digest, at, counts);
  const [rejectsFile, reasonsFile] = log?.paths ?? [];
  return {
    ...counts,
    records: Object.fromEntries([...byType].map(([{ name }, each]) => [name, each])),
    totalsUnverified: intake.hasUnreadRecords && plan.controls !== undefined,
    rejectsFile,
    reasonsFile,
  };
}

/** Loads a file in one transaction. */
export async function runLoad(plan: LoadPlan, source: LoadSource, options: LoadOptions): Promise<LoadResult> {
  const { rejects, dryRun } = options;
  const at = options.clock?.() ?? new Date();
  const logs = !dryRun && (rejects || plan.records.some(({ logSkipped }) => logSkipped));
  const target = typeof rejects === "string" && rejects ? rejects : (plan.rejectsFolder ?? ".");
  const log = logs ? new RejectsLog(target, plan.format, at) : undefined;
  const connection = await connect(options, dryRun ? "try" : "write");
  try {
    const result = await loadWithin(connection, plan, source, options, log, at);
    log?.keep();
    if (!dryRun) await connection.commit();
    return result;
  } catch (error) {
    log?.discard();
    throw error;
  } finally {
    await connection.close();
  }
}
