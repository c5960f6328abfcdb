import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compare, fraction, plus, ZERO } from "../fractions.js";
import { fileOf, type Line } from "../subjects/subject.js";
import { cellsOf } from "./damage.js";
import { Breach, difference, reading, type Trial, writing } from "./trial.js";

// Law 5. Counts and lists say what happened. The reports of a load are tried in test/load.

/** A file from another program, in which one record may be spoilt beyond reading, and the fate of each line. */
function fileWithFates({ subject, module, choose }: Trial) {
  const { lines: sound } = subject.sample(choose, "foreign");
  if (!sound || reading(module, fileOf(sound, subject.form)).fault) return undefined;
  const { cell, as, at } =
    (choose.oneIn(2) && choose.pick(cellsOf(sound, ({ name, kind }) => name === "amount" && kind === "number"))) || {};
  const lines: Line[] = cell ? as(`?${cell.text.slice(1)}`) : sound;
  const fates = lines.map(({ skip }, index) => (index === at ? "rejected" : (skip ?? "read")));
  return { lines, fates, file: fileOf(lines, subject.form), spoilt: at };
}

function checkControlList(told, truths, evidence) {
  for (const name of Object.keys(truths[0])) {
    const isTrue = (truth) => told?.[name] != null && compare(fraction(told[name]), truth[name]) === 0;
    if (!truths.some(isTrue))
      throw new Breach("the control list has a wrong figure", { ...evidence, name, told, truth: truths[0] });
  }
}

function callbacksAreTrue(trial: Trial) {
  const { subject, module, count } = trial;
  const { lines, fates, file, spoilt } = fileWithFates(trial) ?? {};
  if (!lines) return;
  const { events, errors, records, controlList } = reading(module, file);
  count("lines reported", lines.length);
  const truth = fates.map((fate, at) => ({
    fate,
    line: at + 1,
    bytes: fileOf([lines[at]], subject.form).toString("latin1"),
  }));
  const told = events.map(({ fate, line, bytes }) => ({ fate, line, bytes: Buffer.from(bytes).toString("latin1") }));
  const differs =
    difference(told, truth) ?? difference(records.length, fates.filter((fate) => fate === "read").length, "records");
  if (differs) throw new Breach("the callbacks tell of another fate than a line had", { file, differs });
  if (errors.length !== (spoilt === undefined ? 0 : 1))
    throw new Breach("a fault is reported that the file does not have", { file, fault: errors[1] });
  if (!subject.controlList || (spoilt !== undefined && !controlList)) return;
  count("control lists");
  // The manual leaves open whether a figure counts a rejected record.
  checkControlList(controlList, [lines, lines.filter((_, at) => at !== spoilt)].map(subject.controlList), { file });
}

function writersListIsTrue({ subject, module, choose, count }: Trial) {
  const { given, lines } = subject.sample(choose, "plain");
  const { controlList, error, file } = writing(module.serialize, given);
  if (!subject.controlList || error) return;
  count("control lists");
  const signs = ({ cells }) =>
    Object.fromEntries(cells.filter(({ signed }) => signed).map(({ name, signed }) => [name, signed]));
  const asGiven = lines.map((line) => ({ ...line, worth: { ...line.worth, ...signs(line) } }));
  checkControlList(controlList, [subject.controlList(asGiven)], { given, written: file });
}

function checkVerdict(verdict, { lines, fates, file }) {
  const read = lines.filter((_, at) => fates[at] === "read");
  const rejected = fates.filter((fate) => fate === "rejected").length;
  const counts = {};
  for (const { type } of read) counts[type.name ?? "sample"] = (counts[type.name ?? "sample"] ?? 0) + 1;
  const records = { read: read.length, skipped: lines.length - read.length - rejected, rejected };
  const truth = { valid: rejected === 0, errorCount: rejected, complete: true, records, counts };
  const differs = difference(verdict, { ...verdict, ...truth });
  if (differs) throw new Breach("validate has a wrong count", { file, differs });
  for (const [path, total] of Object.entries(verdict.totals)) {
    const [field, type] = path.split(".").reverse();
    const terms = read
      .filter((line) => line.type.name === type)
      .map(({ read, worth }) => (typeof read[field] === "bigint" ? worth[field] : fraction(read[field] ?? 0)));
    const sum = terms.reduce(plus, ZERO);
    if (compare(fraction(total), sum) !== 0) throw new Breach("validate has a wrong total", { file, path, total, sum });
  }
}

async function commandsAreTrue(trial: Trial) {
  const { checkout, subject, count } = trial;
  const known = fileWithFates(trial);
  if (!known) return;
  const { lines, fates, file } = known;
  const folder = mkdtempSync(join(tmpdir(), "flatwright-reports-"));
  const [spec, rejects] = [subject.path, "rejects.txt"].map((name) => join(folder, name));
  const cache = process.env.FLATWRIGHT_CACHE;
  process.env.FLATWRIGHT_CACHE = join(folder, "cache");
  try {
    writeFileSync(spec, subject.text);
    const validated = await checkout.run(["validate", spec, "--json"], file);
    if (validated.code === 2) throw new Breach("validate refuses a spec that compiles", validated);
    checkVerdict(JSON.parse(validated.stdout).files[0], known);
    const parsed = await checkout.run(["parse", spec, "--rejects", rejects], file);
    const bad = fileOf(
      lines.filter((_, at) => fates[at] === "rejected"),
      subject.form,
    );
    const code = bad.length > 0 ? 1 : 0;
    const differs = difference(
      [validated.code, parsed.code, parsed.stdout.split("\n").length - 1, code ? readFileSync(rejects, "latin1") : ""],
      [code, code, fates.filter((fate) => fate === "read").length, bad.toString("latin1")],
    );
    if (differs) throw new Breach("parse has a wrong exit code, number of records or rejects file", { file, differs });
    count("commands run", 2);
  } finally {
    if (cache === undefined) delete process.env.FLATWRIGHT_CACHE;
    else process.env.FLATWRIGHT_CACHE = cache;
    rmSync(folder, { recursive: true, force: true });
  }
}

export const TRUE_REPORTS = [callbacksAreTrue, writersListIsTrue];

/** The command line compiles the spec once more, so this is tried on a share of the subjects. */
export const TRUE_COMMANDS = [commandsAreTrue];
