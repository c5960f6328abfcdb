import { specFile } from "../../ready-formats.js";
import { defineCommand } from "../command.js";
import { EXIT } from "../exit.js";
import { OUT_FLAG, SPEC_FLAGS } from "../flags/shared-flags.js";
import { writeOutput } from "../files/output.js";
import { refuseClashes } from "../files/clashes.js";

export const command = defineCommand({
  positionals: "<old> <new>",
  summary: "Say what changed between two specs, and whether it breaks files or app code",
  examples: [
    ["v1/accounts.yaml v2/accounts.yaml", "Exits with 1 if a change is breaking"],
    ["old.yaml accounts.yaml --format markdown", "A table for a pull request"],
  ],
  options: (yargs) =>
    yargs
      .positional("old", { type: "string", demandOption: true, describe: "The spec as it was" })
      .positional("new", { type: "string", demandOption: true, describe: "The spec as it is" })
      .option("format", {
        choices: ["text", "markdown", "json"] as const,
        default: "text" as const,
        requiresArg: true,
        describe: "How to print the changes",
      })
      .options({ ...OUT_FLAG, ...SPEC_FLAGS }),
  async run(given, session) {
    const { checkSpec } = await import("../../check-spec.js");
    const { compareFormats } = await import("../../review/diff/compare.js");
    const { PRINTERS } = await import("../../review/diff/print.js");
    refuseClashes({ out: given.out }, [given.old, given.new].map(specFile));
    const [old, now] = [checkSpec(given.old, given), checkSpec(given.new, given)];
    session.report.diagnostics(now.warnings);
    const changes = compareFormats(old.format, now.format);
    await writeOutput(given.out, session, PRINTERS[given.format](changes, now.format.name));
    return changes.every(({ breaks }) => breaks === "neither") ? EXIT.fine : EXIT.faults;
  },
});
