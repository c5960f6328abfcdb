import { FlatFileError } from "../../../runtime/errors.js";
import { refuseDocument, refuseUnreadable } from "../abilities.js";
import { defineCommand } from "../command.js";
import { dataFiles, FOLDER_FLAGS, isFolder } from "../data-files.js";
import { EXIT } from "../exit.js";
import type { RecordFacts } from "../facts.js";
import { describeTally, FAULT_FLAG, FaultLog, type RecordTally, refuseWrongCall } from "../fault-log.js";
import type { ParseOptions } from "../generated-module.js";
import { jsonArrayPrinter, jsonLinesPrinter, jsonText, type Printer } from "../json-output.js";
import { loadFormat } from "../module-cache.js";
import { moduleOptions } from "../module-options.js";
import { OUT_FLAG, READ_FLAGS, withSpec } from "../options.js";
import { forData, refuseClashes, withOutputs } from "../output.js";
import { Rejects } from "../rejects.js";
import { SELECT_FLAG, selectedRecords } from "../selection.js";

async function printerFor(form: string | undefined, types: readonly RecordFacts[], typed: boolean): Promise<Printer> {
  if (form === "csv") return (await import("../csv-output.js")).csvPrinter(types, typed);
  return form === "json" ? jsonArrayPrinter(types) : jsonLinesPrinter(types);
}

export const command = defineCommand({
  positionals: "<spec> [file]",
  summary: "Read a file and print its records as JSON Lines or CSV",
  examples: [
    ["accounts.yaml accounts.txt", "One JSON object for each record"],
    ["accounts.yaml accounts.txt --to csv --select id,balance --out balances.csv", "Two fields, for a spreadsheet"],
    ["nacha payroll.ach --document", "A ready format, as one tree of batches"],
    ["customer.cpy customers.dat --framing rdw --rejects bad.dat", "Go on after bad records, and keep them"],
    ['listings.yaml inbox --match "*.txt" --base-url https://example.com/listings', "Every text file in a tree"],
  ],
  options: (yargs) =>
    withSpec(yargs)
      .positional("file", { type: "string", describe: "A file or a folder; standard input if left out" })
      .options({
        ...OUT_FLAG,
        to: { choices: ["jsonl", "json", "csv"] as const, requiresArg: true, describe: "What to print [jsonl]" },
        document: { type: "boolean", conflicts: "to", describe: "Print the file as one tree of its groups" },
        ...SELECT_FLAG,
        rejects: { type: "string", requiresArg: true, describe: "Go on after bad records, and keep them in this file" },
        ...FAULT_FLAG,
        ...FOLDER_FLAGS,
        ...READ_FLAGS,
      }),
  async run(given, session) {
    const { report } = session;
    const { module, facts } = await loadFormat(given.spec, given, session);
    refuseUnreadable(facts);
    const parseDocument = given.document && (module.parseDocument ?? refuseDocument(facts));
    const printer = await printerFor(given.to, selectedRecords(facts, given.select), facts.typed);
    const shared = await moduleOptions(given, facts);
    refuseClashes({ out: given.out ?? "-", rejects: given.rejects }, [given.spec, given.file]);
    const choice = { ...given, outputs: [given.out, given.rejects] };
    const files = dataFiles(given.file === undefined ? [] : [given.file], choice, facts, session);
    const log = new FaultLog(given.maxFaults);
    const tally: RecordTally = { read: 0, skipped: 0, rejected: 0 };
    let current = files[0]!.name;

    const optionsFor = (rejects: Rejects | undefined): ParseOptions => ({
      ...shared,
      onWarning: (warning) => log.admit("warning") && report.fault(current, warning, "warning"),
      ...(rejects && {
        onRecord: () => tally.read++,
        onSkip: () => tally.skipped++,
        onError(error, raw) {
          refuseWrongCall(error, given);
          if (log.admit("error")) report.fault(current, error);
          if (raw.length === 0) return;
          tally.rejected++;
          rejects.add(raw);
        },
      }),
    });

    try {
      await withOutputs(session, async (openOutput) => {
        const sink = forData(await openOutput(given.out));
        const rejects =
          given.rejects === undefined ? undefined : new Rejects(forData(await openOutput(given.rejects)), facts);
        for (const file of files) {
          current = file.name;
          const { chunks, whole, context } = await file.open();
          const options = { ...optionsFor(rejects), context };
          if (file === files[0] && printer.begin) await sink.write(printer.begin);
          await rejects?.nextFile();
          if (parseDocument)
            await sink.write(`${jsonText(parseDocument(await whole(), options), isFolder(given.file) ? 0 : 2)}\n`);
          else
            for await (const batch of module.parseBatches(rejects?.along(chunks) ?? chunks, options))
              await sink.write(printer.batch(batch));
          await rejects?.flush();
        }
        if (printer.end) await sink.write(printer.end);
      });
    } catch (error) {
      if (error instanceof FlatFileError) refuseWrongCall(error, given);
      return report.failure(error, current);
    }
    for (const line of log.omissions) report.note(line);
    if (given.rejects !== undefined) report.note(describeTally(tally));
    return log.counts.error > 0 ? EXIT.faults : EXIT.fine;
  },
});
