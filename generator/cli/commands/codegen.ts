import { IMPORT_EXTENSIONS } from "../../emit/import-paths.js";
import { defineCommand } from "../command.js";
import { SPEC_FLAGS } from "../flags/shared-flags.js";
import { SELECT_FLAG } from "../flags/selection.js";

export const command = defineCommand({
  positionals: "[specs..]",
  summary: "Write a TypeScript module for each spec",
  examples: [
    ["accounts.yaml --out src/generated", "Writes src/generated/accounts.ts"],
    ["", "All that flatwright.config.json lists"],
    ["specs --out src/generated --check", "In CI: fail if a module is out of date"],
    ["nacha --out src/generated --standalone", "With its runtime, so that flatwright is only a dev dependency"],
  ],
  options: (yargs) =>
    yargs
      .positional("specs", {
        type: "string",
        array: true,
        describe: "Specs, folders of specs or ready formats; those of the config file if left out",
      })
      .options({
        out: { alias: "o", type: "string", requiresArg: true, describe: "The folder for the modules" },
        check: { type: "boolean", conflicts: "watch", describe: "Write nothing, and fail if anything would change" },
        watch: { alias: "w", type: "boolean", describe: "Generate again whenever a spec changes" },
        standalone: { type: "boolean", describe: "Write the runtime files that are needed beside the modules" },
        "import-extension": {
          choices: IMPORT_EXTENSIONS,
          requiresArg: true,
          describe: "How generated files name each other [as the project's tsconfig needs]",
        },
        docs: { type: "boolean", describe: "Also write each format's layout as Markdown" },
        "json-schema": { type: "boolean", describe: "Also write a JSON Schema of the records that each module writes" },
        ...SELECT_FLAG,
        config: { type: "string", requiresArg: true, describe: "The config file [flatwright.config.json]" },
        ...SPEC_FLAGS,
      }),
  run: async (given, { report }) => (await import("../codegen/generate.js")).generate(given, report),
});
