import { createHash } from "node:crypto";
import { createReadStream, existsSync, readFileSync } from "node:fs";
import { FlatFileError } from "../../../runtime/errors.js";
import { reasonsPathOf } from "../../../runtime/load/mending.js";
import { refuseUnreadable } from "../abilities.js";
import { defineCommand } from "../command.js";
import { dataFiles, isFolder } from "../data-files.js";
import { databaseError, databaseOptions, loaderOf, withDatabase } from "../database.js";
import { EXIT, fileError, usageError } from "../exit.js";
import { FAULT_FLAG, FaultLog, refuseWrongCall } from "../fault-log.js";
import { statOf } from "../input.js";
import { outcomeLines, resultLines } from "../load-report.js";
import { loadFormat } from "../module-cache.js";
import { moduleOptions } from "../module-options.js";
import { READ_FLAGS, withSpec } from "../options.js";
import { standardOutput } from "../output.js";

/** Undefined for what cannot be read twice. The loader then recognises the file when it has come to its end. */
async function sha256Of(path: string | undefined): Promise<string | undefined> {
  if (path === undefined || path === "-" || !statOf(path).isFile()) return undefined;
  const hash = createHash("sha256");
  try {
    for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  } catch (error) {
    throw fileError(error, "read", path);
  }
  return hash.digest("hex");
}

function reasonsBeside(path: string | undefined): string | undefined {
  return path !== undefined && existsSync(reasonsPathOf(path)) ? reasonsPathOf(path) : undefined;
}

function textOf(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

export const command = defineCommand({
  positionals: "<spec> [file]",
  summary: "Load a file into SQLite or PostgreSQL, in one transaction",
  examples: [
    ["debtors placements.txt", "Into debtors.sqlite"],
    ["accounts.yaml accounts.txt --db postgres://localhost/books --dry-run", "See what would change"],
    ["accounts.yaml accounts.txt --db books.db --rejects bad", "Go on after bad records, and keep them in a folder"],
  ],
  options: (yargs) =>
    withDatabase(withSpec(yargs))
      .positional("file", { type: "string", describe: "The file to load; standard input if left out" })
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
        ...FAULT_FLAG,
        ...READ_FLAGS,
      }),
  async run(given, session) {
    const { report } = session;
    const { force, dryRun, json } = given;
    const format = await loadFormat(given.spec, given, session);
    refuseUnreadable(format.facts);
    const loader = await loaderOf(format);
    const shared = await moduleOptions(given, format.facts);
    if (isFolder(given.file)) throw usageError(`load takes one file, and ${given.file} is a folder`);
    const file = dataFiles(given.file === undefined ? [] : [given.file], given, format.facts, session)[0]!;
    const output = standardOutput(session);
    const log = new FaultLog(given.maxFaults);
    const reasonsPath = given.reasons ?? reasonsBeside(given.file);
    const reasons = reasonsPath === undefined ? undefined : textOf(reasonsPath);
    if (reasonsPath !== undefined)
      report.note(`${file.name} is loaded as the rejects file of ${reasonsPath}: order and totals are not verified.`);

    try {
      const { chunks, context } = await file.open();
      const result = await loader.load(chunks(), {
        ...shared,
        ...databaseOptions(given.db, format, session),
        rejects: given.rejects === "" || given.rejects,
        reasons,
        force,
        dryRun,
        context,
        sha256: force ? undefined : await sha256Of(given.file),
        onWarning: (warning) => log.admit("warning") && report.fault(file.name, warning, "warning"),
        async onOutcomes(outcomes) {
          for (const { fault } of outcomes) {
            if (fault) refuseWrongCall(fault, given);
            if (fault && log.admit("error")) report.fault(file.name, fault);
          }
          if (dryRun && !json) await output.write(outcomeLines(outcomes, given.redact));
        },
      });
      for (const line of log.omissions) report.note(line);
      if (result.totalsUnverified)
        report.note(
          `${file.name}: warning TOTALS_UNVERIFIED: totals over records that could not be read were not verified`,
        );
      await output.write(json ? `${JSON.stringify(result)}\n` : resultLines(result, dryRun));
      return result.rejected > 0 ? EXIT.faults : EXIT.fine;
    } catch (error) {
      if (error instanceof FlatFileError) refuseWrongCall(error, given);
      const path = (error as NodeJS.ErrnoException).path ?? "the rejects file";
      const exit = report.failure(fileError(databaseError(error, file.name), "write", path), file.name);
      if (error instanceof FlatFileError) report.note("Nothing was loaded.");
      return exit;
    }
  },
});
