import { deepStrictEqual } from "node:assert";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { FIXED_SPEC } from "./accounts.js";
import { builtPath, folder } from "./built.js";
import { digestOf, largeFile, MAIN, node } from "./command-line.js";
import { race } from "./race.js";

writeFileSync(
  join(folder, "stringify.mjs"),
  `import { once } from "node:events";
  import { createReadStream } from "node:fs";
  import { parseBatches } from ${JSON.stringify(pathToFileURL(await builtPath(FIXED_SPEC)))};
  for await (const batch of parseBatches(createReadStream(process.argv[2]))) {
    let text = "";
    for (const record of batch) text += JSON.stringify(record) + "\\n";
    if (!process.stdout.write(text)) await once(process.stdout, "drain");
  }`,
);

async function compare(title: string, calls: Record<string, string[]>) {
  const digests = new Set();
  for (const words of Object.values(calls)) {
    const { child, ended } = node([...words, sample], ["ignore", "pipe", "inherit"]);
    digests.add((await Promise.all([digestOf(child.stdout), ended]))[0]);
  }
  deepStrictEqual(digests.size, 1, "the outputs differ");
  const runs = Object.entries(calls).map(([name, words]) => [name, () => node([...words, file]).ended]);
  await race(title, Object.fromEntries(runs), 3, 0);
}

const [sample, file] = [largeFile(100), largeFile(1000)];
const [parse, validate] = ["parse", "validate"].map((command) => [MAIN, command, "accounts.yaml"]);
await compare("1 GB to JSON Lines", {
  parse,
  "the same parser and JSON.stringify": ["stringify.mjs"],
  "parse --jobs 2": [...parse, "--jobs", "2"],
});
await compare("Validating 1 GB", { validate, "validate --jobs 2": [...validate, "--jobs", "2"] });
