import { checkSpec } from "../../check-spec.js";
import { printYaml } from "../../print-yaml.js";
import { defineCommand } from "../command.js";
import { EXIT } from "../exit.js";
import { OUT_FLAG, withSpec } from "../flags/shared-flags.js";
import { writeOutput } from "../files/output.js";
import { refuseClashes } from "../files/clashes.js";

export const command = defineCommand({
  positionals: "<spec>",
  summary: "Print a ZID, a copybook or any other spec as plain YAML",
  examples: [
    ["orders.zid --out orders.yaml", "The same spec in YAML"],
    ["customer.cpy --encoding cp500 --framing rdw", "With what a copybook cannot say"],
  ],
  options: (yargs) => withSpec(yargs).options(OUT_FLAG),
  async run(given, session) {
    const { tree, sources, warnings } = checkSpec(given.spec, given);
    refuseClashes(
      { out: given.out },
      sources.map(({ path }) => path),
    );
    session.report.diagnostics(warnings);
    await writeOutput(given.out, session, printYaml({ ...tree, extends: undefined, fieldSets: undefined }));
    return EXIT.fine;
  },
});
