import { knownFile, OPEN } from "../subjects/subject.js";
import { Breach, difference, reading, type Trial, writing } from "./trial.js";

// Law 2. A field has a value as given, a text in the file and a value as read back, and every rule knows which it sees.
// The subject knows all three, so each direction is held against it alone, and two faults cannot cancel.

function givenBecomesText({ subject, module, choose, count, isWarned }: Trial) {
  const sample = subject.sample(choose, "plain");
  const { given, document, lines } = sample;
  const isTree = document && choose.oneIn(3);
  const { file, error, warnings } = isTree
    ? writing(module.serializeDocument, document)
    : writing(module.serialize, given);
  // Random data may leave out a tagged field just before another with its tag, which writing must refuse.
  if (!lines && /starts with its tag/.test(error?.message)) return;
  const fault = error ?? warnings[0];
  if (subject.hazard && (isWarned || fault)) return;
  if (fault)
    throw new Breach(`sound values are written with ${fault.code}`, { given: isTree ? document : given, fault });
  const expected = knownFile(sample, subject.form);
  if (!expected || lines?.some(({ cells }) => cells.some(({ read }) => read === OPEN))) return;
  count("lines compared", (lines ?? sample.read).length);
  // Whatever stands in lines that reading passes over is the writer's choice.
  const isSame = subject.hazard ? Buffer.from(file).includes(expected) : expected.equals(file);
  if (!isSame) throw new Breach("the file has another text than the values give", { given, file, expected });
}

function textBecomesValue({ subject, module, choose, count, isWarned }: Trial) {
  const sample = subject.sample(choose, "foreign");
  const { read } = sample;
  const file = knownFile(sample, subject.form);
  if (!file || (subject.hazard && isWarned)) return;
  const { records, fault } = reading(module, file);
  if (fault) throw new Breach(`a sound file is read with ${fault.code}`, { file, fault });
  count("records compared", read.length);
  const differs = difference(records, read);
  if (differs) throw new Breach("a text is read as another value", { file, differs });
}

export const ONE_MEANING = [givenBecomesText, textBecomesValue];
