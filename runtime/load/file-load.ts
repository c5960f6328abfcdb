import type { Setting } from "./applying.js";
import { BatchRunner } from "./batches.js";
import { logChanges } from "./change-log.js";
import type { Connection, DeferredCheck } from "./connection.js";
import { DeferringRunner } from "./deferring.js";
import type { Entry } from "./entry.js";
import { Intake, type LoadBytes } from "./intake.js";
import type { Ledger } from "./ledger.js";
import type { FileResult, LoadCounts, LoadOptions, LoadOutcome } from "./options.js";
import type { LoadPlan } from "./plan.js";
import type { RejectsLog } from "./rejects.js";

/** Records in a batch. SQLite gains nothing by more, and small batches die young, which spares the collector. */
const BATCH = { sqlite: 1, postgres: 1000 };

/** What the files of one load share. */
export interface Transaction extends Pick<Setting, "store" | "fitted"> {
  connection: Connection;
  ledger: Ledger;
  check: DeferredCheck | undefined;
  at: Date;
}

export function noCounts(): LoadCounts {
  return { created: 0, updated: 0, unchanged: 0, skipped: 0, rejected: 0 };
}

function outcomeOf({ place: { line, record }, action, key, changes, reason, fault }: Entry): LoadOutcome {
  return { line, record, action, key, changes, reason, fault };
}

/** Whether the spec asks for a skipped record to be logged. */
function logsSkip(plan: LoadPlan, { rules, owner, place }: Entry): boolean {
  if (plan.logSkipped || rules?.logSkipped) return true;
  // A line of no known type may have been meant as any.
  if (!rules) return place.record === undefined && plan.records.some(({ logSkipped }) => logSkipped);
  // The children that are skipped with an owner go where it goes, or they would be lost.
  return owner?.action === "skipped" && !owner.row && !owner.rules?.skipLine && logsSkip(plan, owner);
}

/** Applies one file, and enters it in the ledger. */
export async function loadFile(
  { connection, ledger, store, fitted, check, at }: Transaction,
  plan: LoadPlan,
  source: LoadBytes,
  options: LoadOptions,
  log: RejectsLog | undefined,
): Promise<FileResult> {
  const { rejects, reasons, redact, context, onOutcomes } = options;
  const { loadId } = ledger;
  const runner = new BatchRunner(plan.records, { store, fitted, loadId, redact }, connection);
  const deferring = check && new DeferringRunner(runner, connection, check);
  const intake = new Intake(plan, options, log?.margins);
  const counts = noCounts();
  const byType = new Map(plan.records.map((rules) => [rules, noCounts()]));

  const conclude = async (entries: readonly Entry[]): Promise<void> => {
    for (const entry of entries) {
      // Reading the row back has shown that it held these values already.
      if (entry.changes?.length === 0) Object.assign(entry, { action: "unchanged", changes: undefined });
      const { action, fault, rules, delivery } = entry;
      if (delivery) await ledger.noteDelivery(delivery, reasons !== undefined);
      if (fault && (!rejects || fault.code === "PARAMETER")) throw fault;
      counts[action]++;
      if (rules) byType.get(rules)![action]++;
    }
    if (plan.changeLog) await logChanges(store, loadId, entries);
    log?.write(
      entries.filter((each) => each.fault || (each.action === "skipped" && (rejects || logsSkip(plan, each)))),
      Boolean(rejects),
    );
    if (onOutcomes && entries.length > 0) await onOutcomes(entries.map(outcomeOf));
  };
  for await (const entries of intake.batches(source, BATCH[connection.dialect]))
    await conclude(deferring ? await deferring.run(entries, !rejects) : (await runner.run(entries, !rejects), entries));
  if (intake.fatal) throw intake.fatal;
  if (deferring) await conclude(await deferring.finish());

  const name = context?.name === undefined ? undefined : [...(context.folders ?? []), context.name].join("/");
  await ledger.noteLoad(name, intake.digest(), at, counts);
  log?.keep();
  const [rejectsFile, reasonsFile] = log?.paths ?? [];
  return {
    ...counts,
    records: Object.fromEntries([...byType].map(([{ name }, each]) => [name, each])),
    totalsUnverified: intake.hasUnreadRecords && plan.controls !== undefined && intake.accounting?.lost !== 0,
    unaccounted: intake.accounting?.unaccounted(),
    rejectsFile,
    reasonsFile,
  };
}
