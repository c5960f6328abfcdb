import { defineCommand } from "../command.js";
import { EXIT } from "../exit.js";
import { jsonText } from "../json/output.js";
import { OUT_FLAG } from "../flags/shared-flags.js";
import { writeOutput } from "../files/output.js";

export const command = defineCommand({
  positionals: "",
  summary: "Print the JSON Schema of specs, for editors",
  examples: [["--out flatwright.schema.json", "A copy for a project that does not install the package"]],
  options: (yargs) => yargs.options(OUT_FLAG),
  async run({ out }, session) {
    const { specSchema } = await import("../../json-schema.js");
    await writeOutput(out, session, `${jsonText(specSchema(), 2)}\n`);
    return EXIT.fine;
  },
});
