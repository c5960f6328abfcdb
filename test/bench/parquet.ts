import { DuckDBInstance } from "@duckdb/node-api";
import { deepStrictEqual } from "node:assert";
import { rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { accounts, fixedFile } from "./accounts.js";
import { DIST, folder } from "./built.js";
import { largeFile, MAIN, node, REPORT_USAGE } from "./command-line.js";
import { race } from "./race.js";

// Fixed width to Parquet, against DuckDB cutting the same columns with `substr`. Both have one thread, and use Snappy.

const inFolder = (name: string) => join(folder, name);
const date = (start) => `strptime(substr(line, ${start}, 8), '%Y%m%d')::date`;
const amount = (start, width) =>
  `(substr(line, ${start}, ${width})::decimal(${width}, 0) * 0.01)::decimal(${width}, 2)`;
const copying = (file: string) => `copy (
  select substr(line, 1, 8)::integer as id, rtrim(substr(line, 9, 24)) as name, rtrim(substr(line, 33, 16)) as city,
    ${date(49)} as opened, ${date(57)} as due, ${amount(65, 11)} as balance, ${amount(76, 9)} as payment,
    substr(line, 85, 4)::integer as days, rtrim(substr(line, 89, 2)) as status, rtrim(substr(line, 91, 10)) as reference
  from read_csv('${file}', columns = { line: 'varchar' }, header = false, auto_detect = false, delim = '|', quote = '')
) to '${inFolder("theirs.parquet")}' (format parquet, compression snappy)`;
const parsing = (file: string) => [
  "parse",
  inFolder("accounts.yaml"),
  file,
  "--to",
  "parquet",
  "--out",
  inFolder("ours.parquet"),
];

process.env.FLATWRIGHT_CACHE = inFolder("cache");
const { run } = await import(pathToFileURL(join(DIST, "generator/cli/run.js")).href);
const duckdb = await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect();

const small = inFolder("accounts.txt");
writeFileSync(small, fixedFile(accounts()));
// Each run listens to them.
for (const stream of [process.stdout, process.stderr]) stream.setMaxListeners(0);
const ours = async () => deepStrictEqual(await run(parsing(small), process), 0);
const theirs = () => duckdb.run(copying(small));
await ours();
await theirs();
const [one, other] = ["ours", "theirs"].map((name) => `'${inFolder(`${name}.parquet`)}'`);
const comparison = `select count(*), count(*) filter (a is not distinct from b) from ${one} a positional join ${other} b`;
deepStrictEqual((await duckdb.runAndReadAll(comparison)).getRows(), [[200_000n, 200_000n]]);

await race(
  "200,000 fixed-width records to Parquet, in a running process",
  { flatwright: ours, "DuckDB, substr": theirs },
  3,
);
for (const name of ["ours", "theirs"])
  console.log(
    `  ${`size of ${name}`.padEnd(44)}${(statSync(inFolder(`${name}.parquet`)).size / 1e6).toFixed(1).padStart(9)} MB`,
  );

async function measured(words: string[]) {
  const start = performance.now();
  const { child, ended } = node(["--import", REPORT_USAGE, ...words], ["ignore", "ignore", "inherit", "pipe"]);
  const [usage] = await Promise.all([text(child.stdio[3]).then(JSON.parse), ended]);
  const cpu = (usage.userCPUTime + usage.systemCPUTime) / 1000;
  return { clock: performance.now() - start, cpu, peak: usage.maxRSS / 1024 };
}

const duckdbProgram = (file: string) => [
  "--input-type=module",
  "--eval",
  `import { DuckDBInstance } from ${JSON.stringify(import.meta.resolve("@duckdb/node-api"))};
  await (await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect()).run(${JSON.stringify(copying(file))});`,
];

function show(name: string, { clock, cpu, peak }) {
  const figure = (value, unit) => `${value.toFixed(0).padStart(8)} ${unit}`;
  console.log(`  ${name.padEnd(35)}${figure(clock, "ms")}${figure(cpu, "ms")}${figure(peak, "MB")}`);
}

async function medianOf(words: string[], times: number) {
  const runs = [];
  while (runs.length < times) runs.push(await measured(words));
  return runs.sort((a, b) => a.clock - b.clock)[times >> 1];
}

console.log("\nAs a process of its own, with its start: the clock, processor time and peak resident memory");
await measured([MAIN, ...parsing(small)]);
show("flatwright, 20 MB", await medianOf([MAIN, ...parsing(small)], 5));
show("DuckDB, 20 MB", await medianOf(duckdbProgram(small), 5));
const peaks = [];
for (const megabytes of [100, 1000]) {
  const file = largeFile(megabytes);
  const usage = await measured([MAIN, ...parsing(file)]);
  show(`flatwright, ${megabytes} MB`, usage);
  if (megabytes === 100) show(`DuckDB, ${megabytes} MB`, await measured(duckdbProgram(file)));
  peaks.push(usage.peak);
  rmSync(file);
}
console.log(`  Memory at 1 GB is ${(peaks[1] / peaks[0]).toFixed(2)} times that at 100 MB.`);
