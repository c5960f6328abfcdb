import { deepStrictEqual } from "node:assert";
import { once } from "node:events";
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { chunksFrom } from "../../generator/cli/jobs/cutting.js";
import { blocked, described } from "../harness/descriptors.js";
import { accounts, FIXED_SPEC, fixedFile } from "./accounts.js";
import { built, folder } from "./built.js";
import { largeFile, MAIN, node } from "./command-line.js";

// What a second thread or a second worker gains, by the clock. Workers need a Redis:
//   .ci/redis npm run bench -- sharing [--small | --medium]

const isSmall = process.argv.includes("--small");
const [MEGABYTES, ROUNDS] = isSmall ? [10, 1] : [process.argv.includes("--medium") ? 300 : 1000, 3];
const queue = process.env.FLATWRIGHT_TEST_REDIS;

/** The same accounts in EBCDIC, in blocks of described records. */
function blockedFile() {
  const toEbcdic = new Uint8Array(128);
  const runs = { " ": 0x40, "-": 0x60, "0123456789": 0xf0, ABCDEFGHI: 0xc1, JKLMNOPQR: 0xd1, STUVWXYZ: 0xe2 };
  for (const [run, first] of Object.entries(runs)) {
    [...run].forEach((each, at) => {
      toEbcdic[each.charCodeAt(0)] = first + at;
      if (/[A-Z]/.test(each)) toEbcdic[each.toLowerCase().charCodeAt(0)] = first + at - 0x40;
    });
  }
  const lines = fixedFile(accounts(100_000)).map((code) => toEbcdic[code]);
  const piece = blocked(
    Array.from({ length: 100_000 }, (_, at) => described(lines.subarray(101 * at, 101 * at + 100))),
    300,
  );
  const path = join(folder, "accounts.bdw");
  for (let size = 0; size < MEGABYTES * 1e6; size += piece.length) appendFileSync(path, piece);
  writeFileSync(join(folder, "blocked.yaml"), `encoding: cp037\nframing: bdw${FIXED_SPEC}`);
  return path;
}

async function printed(words: string[]) {
  const { child, ended } = node([MAIN, ...words], ["ignore", "pipe", "pipe"]);
  const [output, notes] = await Promise.all([text(child.stdout), text(child.stderr)]);
  await ended.catch((error) => Promise.reject(new Error(notes, { cause: error })));
  if (/is read (on|by) one/.test(notes)) throw new Error(notes);
  return output;
}

const OUT = join(folder, "out");

async function seconds(words: string[]) {
  rmSync(OUT, { recursive: true, force: true });
  const start = performance.now();
  await printed(words);
  return (performance.now() - start) / 1000;
}

/** The workers are running, and have compiled the spec, before the clock starts. */
async function withWorkers(count: number, words: string[], expected) {
  const workers = Array.from({ length: count }, () => node([MAIN, "worker", "--queue", queue], "pipe"));
  try {
    await Promise.all(workers.map(({ child, ended }) => Promise.race([once(child.stderr, "data"), ended])));
    for (const { child } of workers) child.stderr.resume();
    writeFileSync(join(folder, "empty"), "");
    await seconds([...words.with(2, "empty"), "--queue", queue]);
    const time = await seconds([...words, "--queue", queue]);
    const { counts, totals } = JSON.parse(readFileSync(join(OUT, "_manifest.json"), "utf8"));
    deepStrictEqual({ counts, totals }, expected);
    return time;
  } finally {
    for (const { child } of workers) child.kill();
    await Promise.all(workers.map(({ ended }) => ended));
  }
}

/** Runs with one and with two in turn, and prints the medians. */
async function compare(title: string, bytes: number, run: (count: number) => Promise<number>) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push([await run(1), await run(2)]);
  const median = (pick) => rounds.map(pick).sort((a, b) => a - b)[ROUNDS >> 1];
  const rates = [0, 1].map((at) => (bytes / 1e6 / median((round) => round[at])).toFixed(0).padStart(8));
  console.log(
    `  ${title.padEnd(40)}${rates.join("")}${median(([one, two]) => one / two)
      .toFixed(2)
      .padStart(8)}x`,
  );
}

console.log(`\n${`Sharing ${MEGABYTES} MB, in MB/s`.padEnd(42)}     one     two    gain`);
for (const [kind, spec, file] of [
  ["lines", "accounts.yaml", largeFile(MEGABYTES)],
  ["EBCDIC in BDW", "blocked.yaml", blockedFile()],
]) {
  const { size } = statSync(file);
  const validate = ["validate", spec, file];
  const parquet = ["parse", spec, file, "--to", "parquet", "--out", OUT];
  const verdict = await printed([...validate, "--json"]);
  deepStrictEqual(await printed([...validate, "--json", "--jobs", "2"]), verdict);
  const { counts, totals } = JSON.parse(verdict).files[0];
  await seconds(parquet);
  await compare(`${kind}, validate, threads`, size, (count) => seconds([...validate, "--jobs", `${count}`]));
  await compare(`${kind} to Parquet, threads`, size, (count) => seconds([...parquet, "--jobs", `${count}`]));
  if (queue)
    await compare(`${kind} to Parquet, workers`, size, (count) => withWorkers(count, parquet, { counts, totals }));
}
if (!queue) console.log("  Workers were not measured: run this under .ci/redis.");

// The pass over the lengths is the one step that no thread or machine can share.
const { findCuts } = await built(`encoding: cp037\nframing: bdw${FIXED_SPEC}`);
const path = join(folder, "accounts.bdw");
const start = performance.now();
let last = 0;
for await (const { offset } of findCuts(chunksFrom(path, 0), 1 << 20)) last = offset;
console.log(
  `  ${"Following the lengths of BDW".padEnd(40)}${(last / 1e3 / (performance.now() - start)).toFixed(0).padStart(8)}`,
);
