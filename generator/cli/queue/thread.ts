import { type CachedFormat, importFormat, type LoadedFormat } from "../cache/cached-format.js";
import { CommandError, fileError } from "../exit.js";
import { moduleOptions } from "../flags/module-options.js";
import { figureWriter, type PartWriter, textFileWriter } from "../jobs/part-writer.js";
import { findingsOf } from "../jobs/range-reading.js";
import { jsonText } from "../json/output.js";
import { JoinedFile } from "../parquet/joined-file.js";
import { printerFor } from "../reports/printer.js";
import { type Job, placeOfJob, type Receipt } from "./job.js";
import { Draft, type DraftFile } from "./staging.js";
import { refuseChanged } from "./stamps.js";

// A thread of a worker. The main thread stays free to tell Redis that the job is alive.

/** The job's paths have been checked. */
export interface Assignment {
  job: Job;
  /** Left out to have the spec compiled, and get this in place of a receipt. */
  cached?: CachedFormat;
}

/** JSON, or the parts of an error, which would lose its class and its code between threads. */
export type Answer = { value: string } | { code: string; message: string; file: string | undefined };

type OpenPart = (table?: string) => DraftFile;

async function writerFor(format: LoadedFormat, job: Job, open: OpenPart | undefined): Promise<PartWriter> {
  const { flags, namesFiles } = job;
  if (open && flags.to === "parquet") {
    const { tableWriter } = await import("../jobs/table-writer.js");
    // The first job writes every table, so that one without any rows can be queried too.
    const { input, start } = placeOfJob(job.name);
    const skipEmpty = input > 1 || start > 0;
    return tableWriter(format, (table) => new JoinedFile(open(table)), { skipEmpty, namesFiles, totals: true });
  }
  const figures = figureWriter(format, flags.select);
  return open ? textFileWriter(await printerFor(format, flags), figures, open().write) : figures;
}

async function receiptOf(job: Job, cached: CachedFormat, draft: Draft | undefined): Promise<Receipt> {
  const { flags, faults, input, range, isRest } = job;
  const format = await importFormat(cached);
  const { modified } = job.context;
  const context = { ...job.context, modified: modified === undefined ? undefined : new Date(modified) };
  const files: { file: DraftFile; table: string | undefined }[] = [];
  const open: OpenPart = (table) => files[files.push({ file: draft!.open(), table }) - 1]!.file;
  let rejects: DraftFile | undefined;
  const findings = await findingsOf({
    module: format.module,
    work: { flags, faults, gives: draft ? "output" : "figures" },
    path: input.path,
    range,
    isRest,
    options: { ...(await moduleOptions(flags, format.outline)), context },
    writer: await writerFor(format, job, draft && open),
    keep: (raw) => (rejects ??= draft?.open())?.write(raw),
  });
  if ("reason" in findings) return findings;
  const { tally, figures } = findings;
  const rowsOf = (table: string | undefined): number =>
    table !== undefined && format.outline.typed ? (figures.counts[table] ?? 0) : tally.read;
  return {
    ...findings,
    parts: files.map(({ file: { name, bytes }, table }) => ({ name, bytes, table, rows: rowsOf(table) })),
    rejects: rejects && { name: rejects.name, bytes: rejects.bytes },
  };
}

async function doJob(job: Job, cached: CachedFormat): Promise<string> {
  const { input, staging, name } = job;
  let draft: Draft | undefined;
  try {
    refuseChanged(input);
    if (staging !== undefined) draft = new Draft(staging, name);
    const receipt = await receiptOf(job, cached, draft);
    refuseChanged(input);
    draft?.commit(receipt);
    return jsonText(receipt);
  } catch (error) {
    throw fileError(error, "write", staging ?? input.path);
  } finally {
    draft?.discard();
  }
}

export default async function answer({ job, cached }: Assignment): Promise<Answer> {
  try {
    return {
      value: cached ? await doJob(job, cached) : jsonText(await (await import("./job-spec.js")).compileSpecOf(job)),
    };
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    return { code: error.code, message: error.message, file: error.file };
  }
}
