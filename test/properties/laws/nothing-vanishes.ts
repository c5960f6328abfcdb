import { fileOf, knownFile, OPEN, textOfLine } from "../subjects/subject.js";
import { cellsOf, withLine, withStrayByte } from "./damage.js";
import { Breach, difference, reading, type Trial, writing } from "./trial.js";

// Law 3. Bytes of a file and values of a caller are used, or passed over because the spec says so, or reported. No
// tolerance may shift a field or change a value.

/** A check of a sound file from another program, where the subject knows its text. */
const ofFile = (check) => (trial: Trial) => {
  const { lines, read } = trial.subject.sample(trial.choose, "foreign");
  if (lines && !reading(trial.module, fileOf(lines, trial.subject.form)).fault)
    check({ ...trial, lines, read, form: trial.subject.form });
};

function everyByteHasAFate({ subject, module, choose, count }: Trial) {
  const sound = knownFile(subject.sample(choose, "foreign"), subject.form);
  if (!sound || reading(module, sound).fault) return;
  const file = withStrayByte(choose, sound);
  const { events, isComplete } = reading(module, file);
  if (!isComplete) return;
  count("files accounted for");
  const ink = (bytes) => Buffer.from(bytes).toString("latin1").replace(/[\s~]/g, "");
  const told = Buffer.concat(events.map(({ bytes }) => bytes));
  if (ink(told) !== ink(file)) throw new Breach("bytes are neither read, skipped nor rejected", { file, told });
}

function aChangeShows({ module, choose, count, lines, read, form }) {
  const cells = cellsOf(lines, ({ kind, text }) => kind && kind !== "code" && text !== "");
  if (cells.length === 0) return;
  const { cell, as } = choose.pick(cells);
  const at = choose.between(0, cell.text.length - 1);
  // As an overpunch, D is another spelling of 4.
  const file = fileOf(
    as(cell.text.slice(0, at) + ("4D".includes(cell.text[at]) ? "6" : "4") + cell.text.slice(at + 1)),
    form,
  );
  const { records, fault } = reading(module, file);
  count("changed characters");
  if (!fault && !difference(records, read) && typeof cell.read !== "symbol")
    throw new Breach("a changed character changes nothing, and is not reported", { file, field: cell.name });
}

function anAreaWithoutAViewShows({ module, choose, count, lines, form }) {
  const areas = cellsOf(lines, ({ kind }) => kind === "area");
  if (areas.length === 0) return;
  const file = fileOf(choose.pick(areas).as("12x456"), form);
  count("areas without a view");
  if (!reading(module, file).fault) throw new Breach("an area that no view decodes is lost in silence", { file });
}

function aCutShows({ module, choose, count, lines, form }) {
  const last = cellsOf(
    lines,
    (cell, { cells }) => cell === cells.at(-1) && ["number", "date", "element"].includes(cell.kind),
  );
  if (last.length === 0 || form.delimiter) return;
  const { cell, as } = choose.pick(last);
  // Without its only digit, a number is a blank like any other.
  if (cell.text.trim().length === 1) return;
  const file = fileOf(as(cell.kind === "element" ? "" : cell.text.slice(0, -1)), form);
  count("cut lines");
  if (!reading(module, file).fault)
    throw new Breach(`a line that lacks the end of its last ${cell.kind} is read in silence`, { file });
}

function toleranceChangesNothing({ subject, module, choose, count, lines, read, form }) {
  const each = (change) => lines.reduce((all, line, at) => withLine(all, at, change(textOfLine(line, form))), lines);
  const hasLines = /\n/.test(form.end);
  const [variation, file] = choose.pick([
    ["UTF-8 for Latin-1", fileOf(lines, { ...form, encoding: "utf8" })],
    ["Latin-1 for UTF-8", fileOf(lines, { ...form, encoding: "latin1" })],
    ["no last line end", fileOf(lines, form).subarray(0, -form.end.length)],
    ...(hasLines ? [["other line ends", fileOf(lines, { ...form, end: choose.pick(["\n", "\r\n", "\r"]) })]] : []),
    ...(form.delimiter || subject.keepsBlanks
      ? []
      : [
          [
            "blanks cut from the ends of lines",
            fileOf(
              each((text) => text.trimEnd()),
              form,
            ),
          ],
          [
            "blanks added to lines",
            fileOf(
              each((text) => `${text}  `),
              form,
            ),
          ],
          [
            "UTF-8 for Latin-1, without the last blanks",
            fileOf(
              each((text) => text.trimEnd()),
              { ...form, encoding: "utf8" },
            ),
          ],
        ]),
  ]);
  const { records, errors, warnings } = reading(module, file);
  count("variations");
  // A text in another encoding is garbled, with a warning. It may not move the fields beside it.
  const isGarbled = (value) => warnings.length > 0 && typeof value === "string" && /[^ -~]/.test(value);
  const sound = (all) =>
    all.map((record, at) => Object.entries(record).filter(([name]) => !isGarbled(records[at]?.[name])));
  const differs =
    errors.length === 0 && difference(sound(records).map(Object.fromEntries), sound(read).map(Object.fromEntries));
  if (differs) throw new Breach(`${variation} changes a value`, { file, differs });
}

function aToleratedTotalKeepsItsRecord({ module, isNovel, choose, count, lines, read, form }) {
  const { cell, as, line } =
    choose.pick(cellsOf(lines, ({ name, text }) => /^total\d/.test(name) && /\d$/.test(text))) ?? {};
  if (!cell || !isNovel) return;
  const file = fileOf(as(cell.text.slice(0, -1) + (cell.text.endsWith("4") ? "6" : "4")), form);
  const { records, errors, warnings } = reading(module, file, { tolerate: ["CONTROL_MISMATCH"] });
  count("tolerated totals");
  const expected = read.map((record) => (record === line.read ? { ...record, [cell.name]: OPEN } : record));
  const differs =
    errors[0] ?? difference(records, expected) ?? difference(warnings[0]?.code, "CONTROL_MISMATCH", "the warning");
  if (differs) throw new Breach("a tolerated total loses a record, or is not reported", { file, differs });
}

function anEmptyFileShows({ subject, module, count }: Trial) {
  if (!subject.keys?.header && !subject.keys?.structure) return;
  count("empty files");
  if (!reading(module, new Uint8Array()).fault)
    throw new Breach("an empty file is read in silence where a header is due");
}

const misspelt = (holder, name) =>
  Object.fromEntries(Object.entries(holder).map(([key, value]) => [key === name ? `${name}s` : key, value]));

function aMisspeltNameShows({ subject, module, choose, count }: Trial) {
  const { given, document } = subject.sample(choose, "plain");
  const sound = writing(module.serialize, given);
  const at = choose.between(0, given.length - 1);
  const names = Object.keys(given[at]).filter((name) => /^[a-z]{3,}$/.test(name));
  if (sound.fault || names.length === 0) return;
  const name = choose.pick(names);
  count("misspelt names");
  const { fault, file } = writing(module.serialize, given.with(at, misspelt(given[at], name)));
  if (!fault && Buffer.compare(file, sound.file) !== 0)
    throw new Breach("the value of a misspelt field is lost in silence", { given: misspelt(given[at], name), file });
  if (!document) return;
  const tree = misspelt(document, choose.pick(Object.keys(document)));
  if (!writing(module.serializeDocument, tree).fault)
    throw new Breach("a misspelt part of a document is lost in silence", { tree });
}

export const NOTHING_VANISHES = [
  everyByteHasAFate,
  ...[aChangeShows, anAreaWithoutAViewShows, aCutShows, toleranceChangesNothing].map(ofFile),
  ofFile(aToleratedTotalKeepsItsRecord),
  anEmptyFileShows,
  aMisspeltNameShows,
];
