import { deepStrictEqual } from "node:assert";

/** `--cpu` counts this process's processor time in place of the clock's, for a machine that is busy with other work. */
const now = process.argv.includes("--cpu")
  ? () => (process.cpuUsage().user + process.cpuUsage().system) / 1000
  : () => performance.now();

function median(values: number[]) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2;
}

/**
 * The median of a second's worth of runs, and of five at least unless each takes a second. The first two may pay for
 * the garbage of the contender before.
 */
async function turn(run: () => unknown) {
  const times = [];
  for (const until = now() + 1000; now() < until || (times.length < 5 && Math.min(...times) < 1000);) {
    const start = now();
    await run();
    times.push(now() - start);
  }
  return median(times);
}

/**
 * Runs the contenders in turn, round after round. Prints each one's median, and the median of its times as multiples of
 * the first one's in the same round, which a machine of changing speed distorts least.
 */
export async function race(title: string, contenders: Record<string, () => unknown>, rounds = 7, warmUps = 1) {
  const times = Object.keys(contenders).map(() => []);
  for (let round = -warmUps; round < rounds; round++) {
    for (const [at, run] of Object.values(contenders).entries()) {
      const time = await turn(run);
      if (round >= 0) times[at].push(time);
    }
  }
  console.log(`\n${title}`);
  Object.keys(contenders).forEach((name, at) => {
    const ratio = median(times[at].map((time, round) => time / times[0][round]));
    console.log(`  ${name.padEnd(44)}${median(times[at]).toFixed(1).padStart(9)} ms${ratio.toFixed(2).padStart(8)}x`);
  });
}

export async function checkReader(name: string, expected: unknown[], read: (take) => unknown) {
  let count = 0;
  await read((record) => deepStrictEqual({ ...record }, expected[count++], `${name} differs at record ${count}`));
  deepStrictEqual(count, expected.length, `${name} gave ${count} records`);
}

/** A race of readers, each of which hands its records to a callback. All must give the expected values. */
export async function raceReaders(title: string, expected: unknown[], readers: Record<string, (take) => unknown>) {
  // A check can lead V8 to keep a reader's objects in the old generation from then on. So the race comes first.
  await raceTakers(title, readers);
  for (const [name, read] of Object.entries(readers)) await checkReader(name, expected, read);
}

export async function raceTakers(title: string, readers: Record<string, (take) => unknown>) {
  // The last records are kept, so that no reader can be optimised into not making them.
  const kept = new Array(256);
  let at = 0;
  const take = (record) => (kept[at++ & 255] = record);
  await race(title, Object.fromEntries(Object.entries(readers).map(([name, read]) => [name, () => read(take)])));
}

/** A file as a stream would give it. */
export async function* chunksOf(bytes: Uint8Array) {
  const whole = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 0; at < whole.length; at += 1 << 16) yield whole.subarray(at, at + (1 << 16));
}

export function streamed(module, bytes: Uint8Array) {
  return async (take) => {
    for await (const batch of module.parseBatches(chunksOf(bytes))) for (const record of batch) take(record);
  };
}
