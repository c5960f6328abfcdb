import { mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, it } from "vitest";
import { ROUNDS, SEED } from "../../properties/choices.js";
import { scratch } from "../loaders.js";
import { randomLoads, specOf, tableOf } from "./random-loads.js";
import { dumpOf, expectTrueReport } from "./report-and-dump.js";

// A load's counts, dry run and change log say what happened, and no column changes or loses a value unreported.
// CHECKOUT=/path holds another checkout of flatwright to it, SEED=n gives other cases, and ROUNDS=n more of them.

const ROOT = resolve(process.env.CHECKOUT ?? fileURLToPath(new URL("../../..", import.meta.url)));
const SPECS = 25 * ROUNDS;

const loaders = new Map();

// The first cannot be made, as it lies inside a file.
const FOLDERS = [join(fileURLToPath(import.meta.url), "skipped"), join(scratch, "skipped")];

async function compiled(text) {
  const { compile } = await import(/* @vite-ignore */ join(ROOT, "generator/index.ts"));
  const { files } = await compile({ path: "random.json", text });
  const folder = mkdtempSync(join(scratch, "law-"));
  for (const file of files)
    writeFileSync(
      join(folder, file.name),
      file.text.replace(/"flatwright\/runtime(\/\w+)?"/g, (_, part = "/index") =>
        JSON.stringify(`${ROOT}/runtime${part}.ts`),
      ),
    );
  return import(/* @vite-ignore */ join(folder, files[1].name));
}

async function reportOf(load, file, options) {
  const outcomes = [];
  const onOutcomes = (some) => outcomes.push(...some.map(({ fault, ...rest }) => ({ ...rest, code: fault?.code })));
  try {
    return { result: await load(file, { ...options, force: true, onOutcomes }), outcomes };
  } catch ({ code, line, message }) {
    return { failure: { code, line, message } };
  }
}

async function expectTrueLoad(load, database, shape, { lines, rejects }, seen) {
  const textOf = (some) => some.map((cells) => `${cells.join()}\n`).join("");
  const options = { db: database.db, rejects: rejects && mkdtempSync(join(scratch, "rejects-")) };
  const dump = async () => dumpOf(database, await database.tables());
  const before = await dump();
  const dry = await reportOf(load, textOf(lines), { ...options, dryRun: true });
  expect(await dump(), "the dry run changed something").toEqual(before);
  const real = await reportOf(load, textOf(lines), options);
  expect([dry.outcomes, dry.failure], "the dry run told otherwise").toEqual([real.outcomes, real.failure]);
  if (real.failure) {
    expect(!rejects && real.failure.line > 0, real.failure.message).toBe(true);
    return expect(await dump(), "a load that failed changed something").toEqual(before);
  }
  expectTrueReport(shape, lines, real, before, await dump());
  for (const { action, code } of real.outcomes) seen.add(code ?? action);
  if (!rejects && !shape.logsSkipped) return;
  const { rejectsFile } = real.result;
  if (rejectsFile && shape.logsSkipped) {
    expect(dirname(rejectsFile)).toBe(options.rejects || FOLDERS[1]);
    expect(basename(rejectsFile)).toMatch(/^skipped-\d{6}/);
  }
  const aside = rejectsFile ? readFileSync(rejectsFile, "utf8") : "";
  for (const { line, action } of real.outcomes)
    if (action === "skipped" || action === "rejected") expect(aside).toContain(textOf([lines[line - 1]]));
}

export function trueReports(backend) {
  it("says of random loads what a dump before and after shows", { timeout: SPECS * 20_000 }, async () => {
    const shared = await backend.fresh();
    // A zone with summer time, in which some local times do not exist and others come twice.
    const zoned = { ...shared, db: `${shared.db}%20-c%20TimeZone%3DEurope/Berlin` };
    if (backend.name === "postgres") await shared.run("SET TimeZone = 'Europe/Berlin'");
    const seen = new Set();
    const property = fc.asyncProperty(randomLoads(backend.name), async ([shape, scenarios]) => {
      const spec = specOf(shape, FOLDERS);
      const { load } = await (loaders.get(spec) ?? loaders.set(spec, compiled(spec)).get(spec));
      for (const scenario of scenarios) {
        const database = backend.name === "postgres" ? zoned : await backend.fresh();
        for (const table of await database.tables()) await database.run(`DROP TABLE ${table} CASCADE`);
        if (scenario.isExisting) await database.run(tableOf(backend.name, shape, scenario));
        // Where the load makes the table, a UUID is text, and its two cases are two keys.
        else if (shape.key === "uuid") continue;
        for (const each of scenario.loads) await expectTrueLoad(load, database, shape, each, seen);
      }
    });
    // A failure in another checkout is only to be shown, so it is not shrunk.
    await fc.assert(property, { seed: SEED, numRuns: SPECS, endOnFailure: "CHECKOUT" in process.env });
    // The cases must have reached every outcome.
    const outcomes = ["created", "updated", "unchanged", "skipped", "ROW_REFUSED", "PRECISION_LOSS"];
    expect([...seen]).toEqual(expect.arrayContaining(outcomes));
  });
}
