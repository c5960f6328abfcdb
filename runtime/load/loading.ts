import type { FileContext } from "../options.js";
import type { FittedColumn } from "./column-fit.js";
import { connect } from "./connect.js";
import type { Connection } from "./connection.js";
import { lastFileId } from "./file-ids.js";
import { loadFile, noCounts, type Transaction } from "./file-load.js";
import type { LoadBytes } from "./intake.js";
import { CHANGES, Ledger } from "./ledger.js";
import { LoadError } from "./load-error.js";
import type { FileResult, LoadCounts, LoadOptions, LoadResult } from "./options.js";
import type { LoadPlan, LoadTable } from "./plan.js";
import { RejectsLog } from "./rejects.js";
import { prepareTable } from "./schema.js";

/** One of several files. Its options stand in place of the load's. */
export interface LoadFile extends Pick<LoadOptions, "context" | "reasons" | "sha256"> {
  /** What the result calls it. */
  name: string;
  source: LoadBytes;
}

/** A file, whole or as a stream, or several files. Each is taken when the one before it is done. */
export type LoadSource = LoadBytes | { files: AsyncIterable<LoadFile> | Iterable<LoadFile> };

/** The plan for a file with this context. Loaders of release 0.1.0 have one plan for all. */
type Planner = LoadPlan | ((context: FileContext | undefined) => LoadPlan);

async function begin(connection: Connection, plan: LoadPlan, options: LoadOptions): Promise<Transaction> {
  const ledger = await Ledger.open(connection, plan, options.force === true);
  const fitted = new Map<LoadTable, FittedColumn[]>();
  for (const table of plan.changeLog ? [...plan.tables, CHANGES] : plan.tables)
    fitted.set(table, await prepareTable(connection, table, true));
  ledger.numberAfter(await lastFileId(connection, plan.tables));
  const check = await connection.deferredCheck(plan.tables);
  const store = await connection.store(fitted);
  return { connection, ledger, fitted, store, check, at: options.clock?.() ?? new Date() };
}

function rejectsLogFor(
  plan: LoadPlan,
  { rejects, dryRun }: LoadOptions,
  at: Date,
  of?: string,
): RejectsLog | undefined {
  if (dryRun || !(rejects || plan.logSkipped || plan.records.some(({ logSkipped }) => logSkipped))) return undefined;
  const places = [typeof rejects === "string" && rejects ? rejects : (plan.rejectsFolder ?? ".")].flat();
  return new RejectsLog(places, plan, at, of);
}

function addCounts(total: LoadCounts, counts: LoadCounts): LoadCounts {
  for (const action of Object.keys(noCounts()) as (keyof LoadCounts)[]) total[action] += counts[action];
  return total;
}

/** A file that was loaded before is passed over, so that a folder can be loaded again when it has grown. */
async function loadEach(
  files: AsyncIterable<LoadFile> | Iterable<LoadFile>,
  { ledger }: Transaction,
  load: (file: LoadFile) => Promise<FileResult>,
): Promise<LoadResult> {
  const loaded: (FileResult & { name: string })[] = [];
  const passedOver: { name: string; reason: string }[] = [];
  for await (const file of files) {
    const { name, sha256 } = file;
    const earlier = sha256 === undefined ? undefined : await ledger.earlierLoadOf(sha256);
    if (earlier === undefined) loaded.push({ name, ...(await load(file)) });
    else passedOver.push({ name, reason: `it was already loaded ${earlier}` });
  }
  if (loaded.length === 0 && passedOver.length > 0)
    throw new LoadError("ALREADY_LOADED", "every file was already loaded; --force loads them again");
  const sum = (all: LoadCounts[]): LoadCounts => all.reduce(addCounts, noCounts());
  const types = Object.keys(loaded[0]?.records ?? {});
  return {
    ...sum(loaded),
    records: Object.fromEntries(types.map((type) => [type, sum(loaded.map(({ records }) => records[type]!))])),
    totalsUnverified: loaded.some(({ totalsUnverified }) => totalsUnverified),
    rejectsFile: undefined,
    reasonsFile: undefined,
    files: loaded,
    passedOver,
  };
}

/** Loads a file, or several, in one transaction. */
export async function runLoad(planner: Planner, source: LoadSource, options: LoadOptions): Promise<LoadResult> {
  const planFor = (context: FileContext | undefined): LoadPlan =>
    typeof planner === "function" ? planner(context) : planner;
  const plan = planFor(options.context);
  const logs: RejectsLog[] = [];
  const connection = await connect(options, options.dryRun ? "try" : "write");
  try {
    const transaction = await begin(connection, plan, options);
    const { ledger, at } = transaction;
    const load = async (bytes: LoadBytes, own: LoadOptions, name?: string): Promise<FileResult> => {
      const context = { ...own.context, id: own.context?.id ?? ledger.loadId };
      const log = rejectsLogFor(plan, own, at, name);
      if (log) logs.push(log);
      // A number that the caller gives stands for the whole file.
      const numbersRecords = plan.numbersRecords === true && own.context?.id === undefined;
      const result = await loadFile(
        transaction,
        { ...planFor(context), numbersRecords },
        bytes,
        { ...own, context },
        log,
      );
      if (numbersRecords) ledger.numberAfter(context.id - 1);
      return result;
    };
    let result: LoadResult;
    if (typeof source === "object" && "files" in source)
      result = await loadEach(source.files, transaction, ({ name, source: bytes, context, reasons }) =>
        load(bytes, { ...options, context, reasons }, name),
      );
    else {
      if (options.sha256 !== undefined) await ledger.refuseLoadedFile(options.sha256);
      result = await load(source, options);
    }
    if (!options.dryRun) await connection.commit();
    return result;
  } catch (error) {
    for (const log of logs) log.discard();
    throw error;
  } finally {
    await connection.close();
  }
}
