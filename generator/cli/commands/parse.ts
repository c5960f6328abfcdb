import { defineCommand } from "../command.js";
import { EXIT } from "../exit.js";
import { openInput } from "../input.js";
import { jsonLines } from "../json-output.js";
import { loadFormat } from "../module-cache.js";
import { moduleOptions } from "../module-options.js";
import { OUT_FLAG, READ_FLAGS, withSpec } from "../options.js";
import { withOutput } from "../output.js";

export const command = defineCommand({
  positionals: "<spec> [file]",
  summary: "Read a file and print its records as JSON Lines",
  examples: [["accounts.yaml accounts.txt", "One JSON object for each record"]],
  options: (yargs) =>
    withSpec(yargs)
      .positional("file", { type: "string", describe: "The file to read; standard input if left out" })
      .options({ ...OUT_FLAG, ...READ_FLAGS }),
  async run(given, session) {
    const { report } = session;
    const { module, facts } = await loadFormat(given.spec, given, session);
    const options = await moduleOptions(given, facts);
    const input = openInput(given.file, session);
    try {
      await withOutput(given.out, session, async (sink) => {
        const batches = module.parseBatches(input.chunks(), {
          ...options,
          onWarning: (warning) => report.fault(input.name, warning, "warning"),
        });
        for await (const batch of batches) await sink.write(jsonLines(batch));
      });
      return EXIT.fine;
    } catch (error) {
      return report.failure(error, input.name);
    }
  },
});
