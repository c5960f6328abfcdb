import { FlatFileError, printable } from "../../../runtime/errors.js";
import { counted } from "../../counted.js";
import { specFile } from "../../ready-formats.js";
import { refuseUnreadable } from "../flags/unsupported.js";
import { defineCommand } from "../command.js";
import { type DataFile, dataFiles, FOLDER_FLAGS, type OpenedFile } from "../files/data-files.js";
import { CommandError, EXIT } from "../exit.js";
import type { FormatOutline } from "../cache/format-outline.js";
import { FAULT_FLAG, FaultLog, refuseWrongCall } from "../reports/fault-log.js";
import { addTally, describeTally, type RecordTally } from "../reports/tally.js";
import { figureLines } from "../reports/figures.js";
import type { AnyRecord, ParseOptions } from "../cache/generated-module.js";
import { Jobs, JOBS_FLAG, type Taker } from "../jobs/jobs.js";
import type { Findings } from "../jobs/messages.js";
import { QUEUE_FLAGS, queueUrl } from "../queue/flags.js";
import { jsonText } from "../json/output.js";
import { loadFormat } from "../cache/module-cache.js";
import { moduleOptions } from "../flags/module-options.js";
import { OUT_FLAG, READ_FLAGS, withSpec } from "../flags/shared-flags.js";
import { forData, withOutput } from "../files/output.js";
import { refuseClashes } from "../files/clashes.js";
import type { Fault, Severity } from "../reports/report.js";
import { Totals } from "../reports/totals.js";

interface Verdict {
  file: string;
  valid: boolean;
  /** False if a fault kept the rest of the file from being read. */
  complete: boolean;
  errorCount: number;
  warningCount: number;
  records: RecordTally;
  counts: Record<string, number>;
  totals: Record<string, string>;
  controlList: AnyRecord | undefined;
}

type OnFault = (severity: Severity, fault: Fault) => void;

/** Threads, or workers behind a queue. */
interface Readers {
  read(name: string, file: OpenedFile, taker: Taker<Findings>): Promise<void>;
  finish?(): Promise<void>;
  close(): Promise<void>;
}

async function examine(
  file: DataFile,
  outline: FormatOutline,
  jobs: Readers,
  shared: ParseOptions,
  log: FaultLog,
  onFault: OnFault,
): Promise<Omit<Verdict, "file" | "valid" | "errorCount" | "warningCount">> {
  const records: RecordTally = { read: 0, skipped: 0, rejected: 0 };
  const totals = new Totals(outline);
  let controlList: AnyRecord | undefined;
  let complete = true;
  try {
    const options: ParseOptions = {
      ...shared,
      onWarning: (warning) => onFault("warning", warning),
      onSkip: () => records.skipped++,
      onControlList: (list) => (controlList = list),
      onError(error, raw) {
        if (raw.length > 0) records.rejected++;
        onFault("error", error);
      },
    };
    await jobs.read(file.name, await file.open(), {
      options,
      batch(batch) {
        records.read += batch.length;
        totals.add(batch);
      },
      range({ tally, unlisted, figures }) {
        addTally(records, tally);
        log.addUnlisted(unlisted);
        totals.merge(figures);
      },
    });
  } catch (error) {
    if (error instanceof FlatFileError) onFault("error", error);
    else if (error instanceof CommandError && error.file !== undefined)
      onFault("error", { code: error.code, line: 0, column: 0, detail: error.message });
    else throw error;
    complete = false;
  }
  return { complete, records, ...totals.figures, controlList };
}

function describeVerdict(verdict: Verdict): string {
  const { file, valid, complete, errorCount, warningCount, records } = verdict;
  const findings = [
    valid ? "valid" : counted(errorCount, "error"),
    ...(warningCount > 0 ? [counted(warningCount, "warning")] : []),
    ...(complete ? [] : ["not read to its end"]),
  ];
  const lines = [
    printable(`${file}: ${findings.join(", ")}; ${describeTally(records)}`),
    ...figureLines("Records", verdict.counts),
    ...figureLines("Totals", verdict.totals),
    ...figureLines("Control list", verdict.controlList),
  ];
  return `${lines.join("\n")}\n`;
}

function faultData(fault: Fault): AnyRecord {
  const { code, line, column, offset, record, field, expected, computed, found, hint } = fault as FlatFileError;
  return { code, message: fault.detail, line, column, offset, record, field, expected, computed, found, hint };
}

export const command = defineCommand({
  positionals: "<spec> [files..]",
  summary: "List every fault of some files, then their counts and totals",
  examples: [
    ["nacha payroll.ach", "Check a file before it goes to the bank"],
    ["accounts.yaml january.txt february.txt --strict", "Tolerate no variation"],
    ["accounts.yaml inbox --json --redact --out report.json", "A report for a program, without the fields' contents"],
  ],
  options: (yargs) =>
    withSpec(yargs)
      .positional("files", { type: "string", array: true, describe: "Files or folders; standard input if left out" })
      .options({
        json: { type: "boolean", describe: "Print faults and figures as one JSON object" },
        ...OUT_FLAG,
        ...FAULT_FLAG,
        ...JOBS_FLAG,
        ...QUEUE_FLAGS,
        ...FOLDER_FLAGS,
        ...READ_FLAGS,
      }),
  async run(given, session) {
    const { report } = session;
    const url = queueUrl(given);
    const format = await loadFormat(given.spec, given, session);
    refuseUnreadable(format.outline);
    const shared = await moduleOptions(given, format.outline);
    const paths = given.files ?? [];
    refuseClashes({ out: given.out }, [specFile(given.spec), ...paths]);
    const files = dataFiles(paths, { ...given, replaced: [{ flag: "out", path: given.out }] }, format.outline, session);
    const faults = "count";
    const jobs: Readers =
      url === undefined
        ? new Jobs(given.jobs, format, { flags: given, gives: "figures", faults }, session)
        : await (
            await import("../queue/queued-reading.js")
          ).QueuedReading.start({ url, given, format, files, faults }, session);

    return withOutput(given.out, session, async (output) => {
      const sink = forData(output);
      const reports: AnyRecord[] = [];
      let valid = true;
      let isUnreadable = false;
      for (const file of files) {
        const log = new FaultLog(given.maxFaults);
        const listed: Record<Severity, AnyRecord[]> = { error: [], warning: [] };
        const findings = await examine(file, format.outline, jobs, shared, log, (severity, fault) => {
          if (fault instanceof FlatFileError) refuseWrongCall(fault, given);
          else isUnreadable = true;
          if (!log.admit(severity)) return;
          if (given.json) listed[severity].push(faultData(fault));
          else report.fault(file.name, fault, severity);
        });
        const { error: errorCount, warning: warningCount } = log.counts;
        const verdict: Verdict = { file: file.name, valid: errorCount === 0, errorCount, warningCount, ...findings };
        valid &&= verdict.valid;
        if (given.json) reports.push({ ...verdict, errors: listed.error, warnings: listed.warning });
        else {
          for (const line of log.omissions) report.note(line);
          await sink.write(describeVerdict(verdict));
        }
      }
      await jobs.finish?.();
      if (given.json) await sink.write(`${jsonText({ valid, files: reports }, 2)}\n`);
      return isUnreadable ? EXIT.wrongCall : valid ? EXIT.fine : EXIT.faults;
    }).finally(() => jobs.close());
  },
});
