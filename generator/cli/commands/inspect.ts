import { specFile } from "../../ready-formats.js";
import type { Choice } from "../../review/inspect/collector.js";
import { defineCommand } from "../command.js";
import { EXIT, usageError } from "../exit.js";
import { isFolder } from "../files/data-files.js";
import { writeOutput } from "../files/output.js";
import { refuseClashes } from "../files/clashes.js";
import { countFlag, READ_FLAGS, withSpec } from "../flags/shared-flags.js";

const LIMITS = { terminal: { limit: 10, totals: 20, faults: 20 }, page: { limit: 500, totals: 500, faults: 200 } };

/** The view is the file's contents, so there is no `--redact`. */
const FLAGS = Object.fromEntries(Object.entries(READ_FLAGS).filter(([flag]) => flag !== "redact")) as Omit<
  typeof READ_FLAGS,
  "redact"
>;

export const command = defineCommand({
  positionals: "<spec> [file]",
  summary: "Show records under a ruler, with each field's place, text and value",
  examples: [
    ["accounts.yaml accounts.txt", "The first records, and those with faults"],
    ["accounts.yaml accounts.txt --record 1204", "One record"],
    ["nacha payroll.ach --html payroll.html", "A page with faults, groups and totals"],
    ["accounts.yaml accounts.txt --html view.html --watch", "A page that follows your edits"],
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
        watch: { alias: "w", type: "boolean", describe: "Show the file again whenever it or the spec changes" },
        ...FLAGS,
      }),
  async run(given, session) {
    const { record, line, html } = given;
    if (record === 0 || line === 0) throw usageError("records and lines count from 1");
    if (isFolder(given.file)) throw usageError(`inspect shows one file, and ${given.file} is a folder`);
    refuseClashes({ html }, [specFile(given.spec), given.file]);
    const bounds = html === undefined ? LIMITS.terminal : LIMITS.page;
    const choice: Choice =
      record !== undefined
        ? { record }
        : line !== undefined
          ? { line }
          : { ...bounds, limit: given.first ?? bounds.limit };
    const call = { ...given, choice };
    if (given.watch) return (await import("../inspect/watching.js")).watchFile(call, session);

    const { inspectFile, printInspection } = await import("../inspect/inspect-file.js");
    const inspection = await inspectFile(call, session);
    if (html === undefined) await printInspection(inspection, choice, session);
    else {
      const { reportPage } = await import("../../review/inspect/page.js");
      const { summaryOf } = await import("../../review/inspect/terminal.js");
      await writeOutput(html, session, reportPage(inspection));
      session.report.note(`${html}: ${summaryOf(inspection)}`);
    }
    const hasErrors =
      "limit" in choice ? inspection.counts.error > 0 : inspection.faults.some(({ severity }) => severity === "error");
    return hasErrors ? EXIT.faults : EXIT.fine;
  },
});
