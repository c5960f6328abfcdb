import { FlatFileError } from "../../../runtime/errors.js";
import type { LoadFile, LoadOptions } from "../../../runtime/load.js";
import { refuseUnreadable } from "../flags/unsupported.js";
import { defineCommand } from "../command.js";
import { dataFiles, FOLDER_FLAGS, isFolder } from "../files/data-files.js";
import { databaseError, databaseOptions, loaderOf, withDatabase } from "../database/flags.js";
import { EXIT, fileError, usageError } from "../exit.js";
import { FAULT_FLAG, FaultLog, refuseWrongCall } from "../reports/fault-log.js";
import { databaseFiles, openForLoad, withoutReasons } from "../database/load-files.js";
import { outcomeLines, resultLines, unverifiedLines } from "../database/load-report.js";
import { loadFormat } from "../cache/module-cache.js";
import { moduleOptions } from "../flags/module-options.js";
import { READ_FLAGS, withSpec } from "../flags/shared-flags.js";
import { standardOutput } from "../files/output.js";

export const command = defineCommand({
  positionals: "<spec> [file]",
  summary: "Load a file or a folder into SQLite or PostgreSQL, in one transaction",
  examples: [
    ["debtors placements.txt", "Into debtors.sqlite"],
    ["accounts.yaml accounts.txt --db postgres://localhost/books --dry-run", "See what would change"],
    ["accounts.yaml accounts.txt --db books.db --rejects bad", "Go on after bad records, and keep them in a folder"],
    ['articles.yaml docs --match "*.txt"', "Every such file under docs"],
  ],
  options: (yargs) =>
    withDatabase(withSpec(yargs))
      .positional("file", { type: "string", describe: "The file or folder to load; standard input if left out" })
      .options({
        rejects: { type: "string", describe: "Go on after bad records, and keep them in this folder or file [.]" },
        reasons: {
          type: "string",
          requiresArg: true,
          describe: "The reasons file of a mended rejects file [the one beside it]",
        },
        force: { type: "boolean", describe: "Load a file that was loaded before" },
        "dry-run": { type: "boolean", describe: "Show what would be created, updated and skipped, and change nothing" },
        json: { type: "boolean", describe: "Print the counts as JSON, and nothing else" },
        ...FOLDER_FLAGS,
        ...FAULT_FLAG,
        ...READ_FLAGS,
      }),
  async run(given, session) {
    const { report } = session;
    const { force, dryRun, json } = given;
    const format = await loadFormat(given.spec, given, session);
    refuseUnreadable(format.outline);
    const loader = await loaderOf(format);
    const shared = await moduleOptions(given, format.outline);
    const database = databaseOptions(given.db, format, session);
    const isMany = isFolder(given.file);
    if (isMany && given.reasons !== undefined) throw usageError("--reasons goes with one file, not with a folder");
    const choice = { ...given, outputs: databaseFiles(database.db) };
    const found = withoutReasons(
      dataFiles(given.file === undefined ? [] : [given.file], choice, format.outline, session),
    );
    const output = standardOutput(session);
    const log = new FaultLog(given.maxFaults);
    /** The file that messages are about. */
    let current = found[0]!.name;
    async function* files(): AsyncGenerator<LoadFile> {
      for (const file of found) yield openForLoad(file, (current = file.name), given, session);
      current = given.file!;
    }
    const options: LoadOptions = {
      ...shared,
      ...database,
      rejects: given.rejects === "" || given.rejects,
      force,
      dryRun,
      onWarning: (warning) => log.admit("warning") && report.fault(current, warning, "warning"),
      async onOutcomes(outcomes) {
        for (const { fault } of outcomes) {
          if (fault) refuseWrongCall(fault, given);
          if (fault && log.admit("error")) report.fault(current, fault);
        }
        if (dryRun && !json) await output.write(outcomeLines(outcomes, given.redact, isMany ? current : undefined));
      },
    };

    try {
      const { source, context, reasons, sha256 } = isMany
        ? { source: { files: files() } }
        : await openForLoad(found[0]!, given.file, given, session);
      const result = await loader.load(source, { ...options, context, reasons, sha256 });
      for (const line of log.omissions) report.note(line);
      for (const file of result.files ?? [{ ...result, name: current }])
        for (const line of unverifiedLines(file.name, file)) report.note(line);
      await output.write(json ? `${JSON.stringify(result)}\n` : resultLines(result, dryRun));
      return result.rejected > 0 ? EXIT.faults : EXIT.fine;
    } catch (error) {
      if (error instanceof FlatFileError) refuseWrongCall(error, given);
      const path = (error as NodeJS.ErrnoException).path ?? "the rejects file";
      const exit = report.failure(fileError(databaseError(error, current), "write", path), current);
      if (error instanceof FlatFileError) report.note("Nothing was loaded.");
      return exit;
    }
  },
});
