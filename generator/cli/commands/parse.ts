import { FlatFileError } from "../../../runtime/errors.js";
import { specFile } from "../../ready-formats.js";
import { refuseDocument, refuseUnreadable } from "../flags/unsupported.js";
import { defineCommand } from "../command.js";
import { PLAIN_CSV_FLAG } from "../csv/columns.js";
import { dataFiles, FOLDER_FLAGS, isFolder } from "../files/data-files.js";
import type { Replaced } from "../files/earlier-outputs.js";
import { EXIT, usageError } from "../exit.js";
import { FAULT_FLAG, FaultLog, refuseWrongCall } from "../reports/fault-log.js";
import { addTally, describeTally, type RecordTally } from "../reports/tally.js";
import type { ParseOptions } from "../cache/generated-module.js";
import { Jobs, JOBS_FLAG } from "../jobs/jobs.js";
import { jsonText } from "../json/output.js";
import { loadFormat } from "../cache/module-cache.js";
import { moduleOptions } from "../flags/module-options.js";
import { OUT_FLAG, READ_FLAGS, withSpec } from "../flags/shared-flags.js";
import { forData, type Sink, standardOutput, withOutputs } from "../files/output.js";
import { refuseClashes } from "../files/clashes.js";
import { tablePaths } from "../parquet/paths.js";
import type { ParquetSink } from "../parquet/sink.js";
import { QUEUE_FLAGS, queueUrl } from "../queue/flags.js";
import { printerFor } from "../reports/printer.js";
import { noteMissingHeader, Rejects } from "../files/rejects.js";
import { SELECT_FLAG } from "../flags/selection.js";

type OpenOutput = (path: string | undefined) => Promise<Sink>;

export const command = defineCommand({
  positionals: "<spec> [file]",
  summary: "Read a file and print its records as JSON Lines or CSV, or write them as Parquet",
  examples: [
    ["accounts.yaml accounts.txt", "One JSON object for each record"],
    ["accounts.yaml accounts.txt --to csv --select id,balance --out balances.csv", "Two fields, for a spreadsheet"],
    ["accounts.yaml accounts.txt --to parquet --out accounts.parquet", "Typed columns, for DuckDB or Spark"],
    ["nacha payroll.ach --document", "A ready format, as one tree of batches"],
    ["customer.cpy customers.dat --framing rdw --rejects bad.dat", "Go on after bad records, and keep them"],
    ['listings.yaml inbox --match "*.txt" --base-url https://example.com/listings', "Every text file in a tree"],
  ],
  options: (yargs) =>
    withSpec(yargs)
      .positional("file", { type: "string", describe: "A file or a folder; standard input if left out" })
      .options({
        ...OUT_FLAG,
        to: {
          choices: ["jsonl", "json", "csv", "parquet"] as const,
          requiresArg: true,
          describe: "What to print [jsonl]",
        },
        document: { type: "boolean", conflicts: "to", describe: "Print the file as one tree of its groups" },
        ...PLAIN_CSV_FLAG,
        ...SELECT_FLAG,
        rejects: { type: "string", requiresArg: true, describe: "Go on after bad records, and keep them in this file" },
        "rejects-header": {
          type: "boolean",
          implies: "rejects",
          conflicts: ["jobs", "queue"],
          describe: "Copy the header row and skipped margins there too, so that it can be read again",
        },
        ...FAULT_FLAG,
        ...JOBS_FLAG,
        ...QUEUE_FLAGS,
        ...FOLDER_FLAGS,
        ...READ_FLAGS,
      }),
  async run(given, session) {
    const { report } = session;
    const url = queueUrl(given);
    const isParquet = given.to === "parquet";
    if (isParquet && (given.out ?? "-") === "-") throw usageError("--to parquet needs --out with a path");
    const format = await loadFormat(given.spec, { ...given, columns: isParquet || undefined }, session);
    const { module, outline } = format;
    refuseUnreadable(outline);
    const parseDocument = given.document && (module.parseDocument ?? refuseDocument(outline));
    if (given.plainCsv && given.to !== "csv") throw usageError("--plain-csv needs --to csv");
    const printer = await printerFor(format, given);
    const shared = await moduleOptions(given, outline);
    refuseClashes({ out: given.out ?? "-", rejects: given.rejects }, [specFile(given.spec), given.file]);
    const tableFiles = isParquet ? tablePaths(outline, given.out!) : [];
    for (const out of tableFiles) refuseClashes({ out, rejects: given.rejects }, [specFile(given.spec), given.file]);
    const replaced: Replaced[] = [
      { flag: "out", path: given.out, holds: given.to === "csv" ? "csv" : undefined },
      { flag: "rejects", path: given.rejects, holds: "records" },
      ...tableFiles.map((path) => ({ flag: "out", path })),
    ];
    const choice = { ...given, replaced };
    const files = dataFiles(given.file === undefined ? [] : [given.file], choice, outline, session);
    if (url !== undefined)
      return (await import("../queue/parsing.js")).parseOnQueue(url, given, format, files, session);
    const isMany = isFolder(given.file);
    if (isMany && given.rejectsHeader) throw usageError("--rejects-header goes with one file, not with a folder");
    const faults = given.rejects === undefined ? "stop" : "keep";
    const jobs = new Jobs(given.jobs, format, { flags: given, gives: "output", faults, namesFiles: isMany }, session);
    const log = new FaultLog(given.maxFaults);
    const tally: RecordTally = { read: 0, skipped: 0, rejected: 0 };
    let current = files[0]!.name;

    const optionsFor = (rejects: Rejects | undefined): ParseOptions => ({
      ...shared,
      onWarning: (warning) => log.admit("warning") && report.fault(current, warning, "warning"),
      ...(rejects && {
        onRecord: () => tally.read++,
        onSkip(reason, source) {
          tally.skipped++;
          if (!given.rejectsHeader || (reason !== "header" && reason !== "outside")) return;
          if (tally.read + tally.rejected === 0) rejects.addAbove(source.bytes());
          else if (reason === "outside" && tally.rejected > 0) rejects.add(source.bytes());
        },
        onError(error, raw) {
          refuseWrongCall(error, given);
          if (log.admit("error")) report.fault(current, error);
          if (raw.length === 0) return;
          tally.rejected++;
          rejects.add(raw);
        },
      }),
    });

    const produce = async (openOutput: OpenOutput, tables?: ParquetSink): Promise<void> => {
      // The tables have opened their own files, and nothing is printed beside them.
      const sink = tables ? standardOutput(session) : forData(await openOutput(given.out));
      const rejects =
        given.rejects === undefined ? undefined : new Rejects(forData(await openOutput(given.rejects)), outline);
      let { joint } = printer;
      const print = async (bytes: Uint8Array): Promise<void> => {
        if (bytes.length === 0) return;
        await sink.write(bytes.subarray(joint));
        joint = 0;
      };
      const options = optionsFor(rejects);
      for (const file of files) {
        current = file.name;
        const opened = await file.open();
        if (file === files[0] && printer.begin) await sink.write(printer.begin);
        await rejects?.nextFile();
        if (parseDocument) {
          const tree = parseDocument(await opened.whole(), { ...options, context: opened.context });
          await sink.write(`${jsonText(tree, isMany ? 0 : 2)}\n`);
        } else
          await jobs.read(file.name, opened, {
            options: tables?.options({ ...options, context: opened.context }) ?? options,
            along: rejects?.along.bind(rejects),
            batch: (records) => (tables ? tables.drain() : print(printer.batch(records))),
            async range(outcome) {
              addTally(tally, outcome.tally);
              log.addUnlisted(outcome.unlisted);
              if (outcome.rejects.length > 0) rejects?.add(outcome.rejects);
              await rejects?.flush();
              await print(outcome.output);
              for (const { name, bytes } of outcome.tables) await tables?.append(name, bytes);
            },
          });
        await rejects?.flush();
      }
      if (printer.end) await sink.write(printer.end);
    };

    try {
      if (isParquet) {
        const { withTables } = await import("../parquet/outputs.js");
        await withTables(format, { out: given.out!, namesFiles: isMany }, session, produce);
      } else await withOutputs(session, produce);
    } catch (error) {
      if (error instanceof FlatFileError) refuseWrongCall(error, given);
      return report.failure(error, current);
    } finally {
      await jobs.close();
    }
    for (const line of log.omissions) report.note(line);
    if (!given.rejectsHeader && tally.rejected > 0) noteMissingHeader(outline, report);
    if (given.rejects !== undefined) report.note(describeTally(tally));
    return log.counts.error > 0 ? EXIT.faults : EXIT.fine;
  },
});
