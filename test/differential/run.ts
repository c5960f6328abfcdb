import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { checkoutAt, THIS_CHECKOUT } from "../properties/checkout.js";
import { Choices, SEED } from "../properties/choices.js";
import { withStrayByte } from "../properties/laws/damage.js";
import { subjectAt } from "../properties/laws/survey.js";
import { randomSpec } from "../properties/random-specs.js";

// Holds a change of the compiler to another checkout. Both must give the same exports, records, bytes, errors and
// warnings on the corpus, on random specs, and on damaged copies of their files and records:
//   CHECKOUT=../before SPECS=300 npx tsx test/differential/run.ts
// FIRST=12 starts at spec 12, SEED=n gives other specs, and CORPUS=no leaves out the corpus.

const CORPUS = join(THIS_CHECKOUT, "../shared/corpus");
const CORPUS_FOLDERS = {
  nacha: ["nacha", "further/nacha", "habits/nacha"],
  bai2: ["bai2", "further/bai2", "habits/bai2"],
  aba: ["bank/aba", "habits/aba"],
  bgmax: ["bank/bgmax", "habits/bgmax"],
  mt940: ["bank/mt940", "habits/mt940"],
  "ghcn-daily": ["fixed/ghcn"],
};
const WRONG_VALUES = [
  undefined,
  null,
  "",
  " ",
  "x".repeat(99),
  "é",
  "a\nb",
  -1,
  0.5,
  1e15,
  "1.005",
  "9".repeat(20),
  true,
  [],
  {},
];
const OPTIONS = { clock: () => new Date("2026-01-05T10:00:00") };

const checkouts = await Promise.all([process.env.CHECKOUT, THIS_CHECKOUT].map(checkoutAt));
const counts = { specs: 0, readings: 0, writings: 0, differences: 0 };

const shown = (value) =>
  inspect(value, { depth: 9, maxArrayLength: null, maxStringLength: null, breakLength: Infinity, compact: true });
const faultOf = (error) => (error.code ? { ...error, message: error.message } : `${error.name}: ${error.message}`);

/** Everything that a caller is told, in order. */
function outcome(run) {
  const told = [];
  const tell = (what) => (value, more) =>
    void told.push([what, value instanceof Error ? faultOf(value) : value, more?.length]);
  try {
    const result = run({
      ...OPTIONS,
      onError: tell("error"),
      onWarning: tell("warning"),
      onSkip: tell("skip"),
      onControlList: tell("list"),
    });
    told.push(
      ...(Array.isArray(result)
        ? result
        : [result instanceof Uint8Array ? Buffer.from(result).toString("latin1") : result]),
    );
  } catch (error) {
    told.push(faultOf(error));
  }
  return told.map(shown);
}

function compare(title: string, [before, after]: string[][]) {
  const at = [...before, ""].findIndex((line, index) => line !== (after[index] ?? ""));
  if (at < 0) return;
  counts.differences++;
  console.log(`${title}\n  before: ${before[at]?.slice(0, 400)}\n  after:  ${after[at]?.slice(0, 400)}`);
}

function withWrongValue(choose: Choices, records) {
  const copy = structuredClone(records);
  let holder = choose.pick(copy);
  let key = choose.pick(Object.keys(holder));
  while (typeof holder[key] === "object" && Object.keys(holder[key] ?? {}).length > 0 && !choose.oneIn(4))
    [holder, key] = [holder[key], choose.pick(Object.keys(holder[key]))];
  holder[key] = choose.pick(WRONG_VALUES);
  return copy;
}

async function examine(title: string, spec, choose: Choices, samples: () => { file?; records? }[], damages: number) {
  const compiled = await Promise.all(checkouts.map(({ compile }) => compile(spec).catch((error) => error)));
  const exportsOf = ({ files, message }) =>
    files ? [...files[0].text.matchAll(/^export \S+ (\S+?)\b/gm)].map(([, name]) => name).sort() : [message];
  compare(`${title}: exports`, compiled.map(exportsOf));
  if (!compiled.every(({ files }) => files)) return;
  counts.specs++;
  const modules = compiled.map(({ files }, at) => checkouts[at].link(files)[0]);
  const both = (what: string, run) =>
    compare(
      `${title}: ${what}`,
      modules.map((module) => outcome((options) => run(module, options))),
    );
  const read = (file: Uint8Array) => {
    for (const strict of [false, true])
      both("reading", (module, options) => module.parse(file, { ...options, strict }));
    counts.readings += 2;
  };
  const write = (records) => {
    both("writing", (module, options) => module.serialize(structuredClone(records), options));
    counts.writings++;
  };
  const attempt = (run) => {
    try {
      return run({ ...OPTIONS, onError() {}, onWarning() {} });
    } catch {
      return undefined;
    }
  };
  for (const sample of samples()) {
    const records = sample.records ?? attempt((options) => modules[0].parse(sample.file, options)) ?? [];
    const file = sample.file ?? attempt((options) => modules[0].serialize(records, options));
    write(records);
    // A second fault would leave it open which of the two is told.
    const isSound = attempt((options) => modules[0].serialize(records, options)) && records.length > 0;
    for (let turn = 0; isSound && turn < damages && records.every((each) => Object.keys(each).length > 0); turn++)
      write(withWrongValue(choose, records));
    if (!file || !modules[0].parse) continue;
    read(file);
    if (modules[0].parseDocument) both("reading a tree", (module, options) => module.parseDocument(file, options));
    for (let turn = 0; turn < damages; turn++) read(withStrayByte(choose, file));
  }
}

function filesIn(folder: string) {
  return readdirSync(join(CORPUS, folder), { recursive: true, encoding: "utf8" })
    .map((name) => join(CORPUS, folder, name))
    .filter((path) => !/\.(md|json)$/.test(path) && statSync(path).isFile() && statSync(path).size < 40_000)
    .map((path) => ({ file: readFileSync(path) }));
}

const choose = Choices.seeded(SEED);
for (const [name, folders] of process.env.CORPUS === "no" ? [] : Object.entries(CORPUS_FOLDERS))
  await examine(name, join(THIS_CHECKOUT, `specs/${name}.yaml`), choose, () => folders.flatMap(filesIn), 5);
for (
  let index = Number(process.env.FIRST ?? 0), last = index + Number(process.env.SPECS ?? 100);
  index < last;
  index++
) {
  const choices = Choices.seeded(SEED * 1_000_000 + index);
  const subject = subjectAt(SEED, index, true);
  const samples = () =>
    ["plain", "plain", "daring", "daring"].map((mode) => ({ records: subject.sample(choices, mode).given }));
  await examine(`subject ${index}`, { path: subject.path, text: subject.text }, choices, samples, 8);
  const { keys, records } = randomSpec(choices);
  const spec = { path: "random.yaml", text: JSON.stringify(keys) };
  await examine(`spec ${index}`, spec, choices, () => [1, 2, 3].map(() => ({ records: records(choices) })), 8);
}
console.log(
  Object.entries(counts)
    .map(([what, count]) => `${count} ${what}`)
    .join(", "),
);
process.exitCode = counts.differences > 0 ? 1 : 0;
