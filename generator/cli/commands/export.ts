import { FlatFileError } from "../../../runtime/errors.js";
import { specFile } from "../../ready-formats.js";
import { defineCommand } from "../command.js";
import { databaseError, databaseOptions, loaderOf, withDatabase } from "../database/flags.js";
import { EXIT } from "../exit.js";
import { refuseWrongCall } from "../reports/fault-log.js";
import { loadFormat } from "../cache/module-cache.js";
import { moduleOptions } from "../flags/module-options.js";
import { OUT_FLAG, RUN_FLAGS, withSpec } from "../flags/shared-flags.js";
import { forData, withOutput } from "../files/output.js";
import { refuseClashes } from "../files/clashes.js";
import { spooled } from "../files/spool.js";

/** Faults are placed by the number of the record, as there is no file to point into. */
const SOURCE = "<export>";

export const command = defineCommand({
  positionals: "<spec>",
  summary: "Write a file from the tables of a database, or from a query",
  examples: [
    ["debtors --out debtors.txt", "From debtors.sqlite"],
    [
      'accounts.yaml --db postgres://localhost/books --query "SELECT * FROM accounts WHERE closed IS NULL"',
      "Some rows",
    ],
  ],
  options: (yargs) =>
    withDatabase(withSpec(yargs)).options({
      ...OUT_FLAG,
      query: { type: "string", requiresArg: true, describe: "A SELECT whose columns are named after the fields" },
      type: {
        type: "string",
        requiresArg: true,
        implies: "query",
        describe: "The record type of rows without a $type",
      },
      ...RUN_FLAGS,
    }),
  async run(given, session) {
    const { report } = session;
    const format = await loadFormat(given.spec, given, session);
    const loader = await loaderOf(format);
    const database = databaseOptions(given.db, format, session);
    refuseClashes({ out: given.out }, [specFile(given.spec), database.db]);
    const shared = await moduleOptions(given, format.outline);
    try {
      const chunks = loader.exportFile({
        ...shared,
        ...database,
        query: given.query,
        type: given.type,
        onWarning: (warning) => report.fault(SOURCE, warning, "warning"),
      });
      await withOutput(given.out, session, async (output) => {
        const sink = forData(output);
        for await (const chunk of format.outline.layout === "xml" ? spooled(chunks) : chunks) await sink.write(chunk);
      });
      return EXIT.fine;
    } catch (error) {
      if (error instanceof FlatFileError) refuseWrongCall(error, given);
      return report.failure(databaseError(error), SOURCE);
    }
  },
});
