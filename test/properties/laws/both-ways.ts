import { knownFile, OPEN } from "../subjects/subject.js";
import { withStrayByte } from "./damage.js";
import { Breach, difference, reading, type Trial, writing } from "./trial.js";

// Law 1. What a module writes without a fault, it reads without a fault, to the same values less what the spec says to
// drop. What it has read without a warning, it writes back with the same values.

/** A spec that cannot hold both ways is excused if compiling warned. */
const isExcused = ({ subject, isWarned }: Trial) => subject.hazard && isWarned;

function writtenIsRead(trial: Trial, mode) {
  const { subject, module, choose, count } = trial;
  const { given, read } = subject.sample(choose, mode);
  const { file, fault } = writing(module.serialize, given);
  if (fault || isExcused(trial)) return count("files refused or warned of");
  count("records written", read.length);
  for (const strict of [false, true]) {
    const back = reading(module, file, { strict });
    const how = strict ? "strictly " : "";
    if (back.fault)
      throw new Breach(`its own file is ${how}read with ${back.fault.code}`, { given, file, fault: back.fault });
    const differs = difference(back.records, read);
    if (differs) throw new Breach(`a value is ${how}read back as another`, { given, file, differs });
  }
}

function readIsWritten(trial: Trial, isDamaged: boolean) {
  const { subject, module, choose, count } = trial;
  const sample = subject.sample(choose, "foreign");
  const whole = knownFile(sample, subject.form) ?? writing(module.serialize, sample.given).file;
  if (!whole || isExcused(trial) || (subject.loss && trial.isWarned)) return;
  const file = isDamaged ? withStrayByte(choose, whole) : whole;
  const { records, fault, events } = reading(module, file);
  // Totals and the structure cover records that were passed over, which a writer does not get.
  if (fault || events.some(({ fate }) => fate === "filtered" || (isDamaged && fate === "unknown"))) return;
  count("records written back", records.length);
  const written = writing(module.serialize, subject.asGiven ? records.map(subject.asGiven) : records);
  if (written.fault && subject.hazard && !written.error) return;
  if (written.fault)
    throw new Breach(`what was read is written with ${written.fault.code}`, { file, fault: written.fault });
  const again = reading(module, written.file);
  const restated = (record) => ({
    ...record,
    ...Object.fromEntries((subject.restated?.(record) ?? []).map((name) => [name, OPEN])),
  });
  const differs = again.fault ?? difference(again.records, records.map(restated));
  if (differs)
    throw new Breach("what was read is written back with other values", { file, written: written.file, differs });
}

export const BOTH_WAYS = [
  (trial) => writtenIsRead(trial, "plain"),
  ...Array(3).fill((trial) => writtenIsRead(trial, "daring")),
  (trial) => readIsWritten(trial, false),
  ...Array(4).fill((trial) => readIsWritten(trial, true)),
];
