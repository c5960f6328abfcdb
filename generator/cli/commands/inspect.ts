import { basename } from "node:path";
import { setFlagsFromString } from "node:v8";
import { FlatFileError } from "../../../runtime/errors.js";
import type { Choice, Collector } from "../../review/inspect/collector.js";
import { refuseUnreadable } from "../flags/unsupported.js";
import { defineCommand } from "../command.js";
import { type DataFile, dataFiles, isFolder } from "../files/data-files.js";
import { EXIT, usageError } from "../exit.js";
import { refuseWrongCall } from "../reports/fault-log.js";
import type { GeneratedModule, ParseOptions } from "../cache/generated-module.js";
import { loadFormat } from "../cache/module-cache.js";
import { moduleOptions } from "../flags/module-options.js";
import { countFlag, READ_FLAGS, withSpec } from "../flags/shared-flags.js";
import { refuseClashes, writeOutput } from "../files/output.js";

const LIMITS = { terminal: { limit: 10, totals: 20, faults: 20 }, page: { limit: 500, totals: 500, faults: 200 } };

/** The view is the file's contents, so there is no `--redact`. */
const FLAGS = Object.fromEntries(Object.entries(READ_FLAGS).filter(([flag]) => flag !== "redact")) as Omit<
  typeof READ_FLAGS,
  "redact"
>;

/** Reads as far as the collector needs. False if a fault ends the reading. */
async function read(
  file: DataFile,
  module: GeneratedModule,
  options: ParseOptions,
  collector: Collector,
): Promise<boolean> {
  // The records at the start are kept. V8 would conclude that all are long-lived, and take three times as long.
  setFlagsFromString("--no-allocation-site-pretenuring");
  const { chunks, context } = await file.open();
  const batches = module.parseBatches(chunks(), { ...options, context });
  try {
    while (!collector.isDone && !(await batches.next()).done);
    return true;
  } catch (error) {
    if (!(error instanceof FlatFileError) || error.code === "PARAMETER") throw error;
    collector.addFault("error", error);
    return false;
  } finally {
    await batches.return();
  }
}

export const command = defineCommand({
  positionals: "<spec> [file]",
  summary: "Show records under a ruler, with each field's place, text and value",
  examples: [
    ["accounts.yaml accounts.txt", "The first records, and those with faults"],
    ["accounts.yaml accounts.txt --record 1204", "One record"],
    ["nacha payroll.ach --html payroll.html", "A page with faults, groups and totals"],
  ],
  options: (yargs) =>
    withSpec(yargs)
      .positional("file", { type: "string", describe: "The file to show; standard input if left out" })
      .options({
        record: {
          ...countFlag("record", "Show only the record of this number, from 1"),
          conflicts: ["line", "first", "html"],
        },
        line: { ...countFlag("line", "Show only the record at this line"), conflicts: ["first", "html"] },
        first: countFlag(
          "first",
          `How many records to show from the start [${LIMITS.terminal.limit}; ${LIMITS.page.limit} in a page]`,
        ),
        html: { type: "string", requiresArg: true, describe: "Write a self-contained page to this file" },
        ...FLAGS,
      }),
  async run(given, session) {
    const { record, line, html } = given;
    if (record === 0 || line === 0) throw usageError("records and lines count from 1");
    if (isFolder(given.file)) throw usageError(`inspect shows one file, and ${given.file} is a folder`);
    refuseClashes({ html }, [given.spec, given.file]);
    const { module, outline } = await loadFormat(given.spec, { ...given, trace: true }, session);
    refuseUnreadable(outline);
    const { checkSpec } = await import("../../check-spec.js");
    const { Collector } = await import("../../review/inspect/collector.js");
    const { summaryOf, terminalView } = await import("../../review/inspect/terminal.js");
    const [file] = dataFiles(given.file === undefined ? [] : [given.file], given, outline, session) as [DataFile];
    const bounds = html === undefined ? LIMITS.terminal : LIMITS.page;
    const choice: Choice =
      record !== undefined
        ? { record }
        : line !== undefined
          ? { line }
          : { ...bounds, limit: given.first ?? bounds.limit };
    const collector = new Collector(
      checkSpec(given.spec, given).format,
      html === undefined ? file.name : basename(file.name),
      choice,
    );
    const options = { ...(await moduleOptions(given, outline)), ...collector.options };
    const inspection = collector.finish(await read(file, module, options, collector));
    for (const { error } of inspection.faults) refuseWrongCall(error, given);

    const isWhole = "limit" in choice;
    if (!isWhole && inspection.isComplete && inspection.records.length === 0)
      throw usageError(
        line === undefined
          ? `there is no record ${record}: the last of ${file.name} is ${inspection.counts.records}`
          : `there is no record at line ${line}`,
      );
    if (html === undefined) {
      const { isTTY, columns } = session.terminal.stdout as { isTTY?: boolean; columns?: number };
      const hasColour = isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb";
      await writeOutput(undefined, session, terminalView(inspection, isWhole, { columns: columns || 122, hasColour }));
    } else {
      const { reportPage } = await import("../../review/inspect/page.js");
      await writeOutput(html, session, reportPage(inspection));
      session.report.note(`${html}: ${summaryOf(inspection)}`);
    }
    const hasErrors = isWhole
      ? inspection.counts.error > 0
      : inspection.faults.some(({ severity }) => severity === "error");
    return hasErrors ? EXIT.faults : EXIT.fine;
  },
});
