import { deepStrictEqual } from "node:assert";
import { createReadStream } from "node:fs";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { digestOf, largeFile, MAIN, node, REPORT_USAGE } from "./command-line.js";

function measured(words: string[], input) {
  const { child, ended } = node(["--import", REPORT_USAGE, MAIN, ...words], [input, "pipe", "inherit", "pipe"]);
  return {
    output: child.stdout,
    peak: Promise.all([text(child.stdio[3]), ended]).then(([usage]) => JSON.parse(usage).maxRSS / 1024),
  };
}

/** Takes nothing for five seconds, and then waits after every chunk. */
async function* slowly(chunks) {
  await setTimeout(5000);
  for await (const chunk of chunks) yield await setTimeout(1, chunk);
}

// Compiling takes more memory than reading, and is done once.
await node([MAIN, "parse", "accounts.yaml"]).ended;

const peaks = { parse: [], write: [] };
for (const megabytes of [100, 1000]) {
  const file = largeFile(megabytes);
  const parse = measured(["parse", "accounts.yaml", file], "ignore");
  const write = measured(["write", "accounts.yaml"], parse.output);
  parse.output.destroy();
  deepStrictEqual(await digestOf(slowly(write.output)), await digestOf(createReadStream(file)));
  peaks.parse.push(await parse.peak);
  peaks.write.push(await write.peak);
}

console.log("\nPeak resident memory of `parse | write | a slow consumer`, at 100 MB and at 1 GB");
for (const [name, [small, large]] of Object.entries(peaks))
  console.log(
    `  ${name.padEnd(35)}${small.toFixed(0).padStart(6)} MB${large.toFixed(0).padStart(6)} MB${(large / small).toFixed(2).padStart(8)}x`,
  );
