import { fileOf, rawLine, textOfLine } from "../subjects/subject.js";
import { cellsOf, withLine } from "./damage.js";
import { Breach, difference, reading, type Trial } from "./trial.js";

// Law 4. Following the hint of an error never gives a wrong value. A mishap spoils a file whose true records are known.
// The keys that the hint names go into the spec, and the file must then give those records, or still be refused.

/**
 * Each gives the spoilt `file`, or nothing if it does not apply. `keys` and `field` are the keys of the format and of
 * the field that would describe that file. `truth` turns the records of the sound file into those of the spoilt one.
 */
const MISHAPS = {
  "a remark after a record"({ choose, lines, form }) {
    const { at, line } = choose.pick(cellsOf(lines, () => true));
    return { file: fileOf(withLine(lines, at, `${textOfLine(line, form)}${form.delimiter ?? "  "}seen`), form) };
  },
  "a last number that is wider than its columns"({ choose, lines, form }) {
    const last = cellsOf(
      lines,
      (cell, { cells }) => cell === cells.at(-1) && cell.kind === "number" && /^0.*[1-9]/.test(cell.text),
    );
    const { cell, as } = choose.pick(last) ?? {};
    return cell && !form.delimiter && { file: fileOf(as(`0${cell.text}`), form) };
  },
  "a point in a last number that has none"({ choose, lines, form }) {
    const last = cellsOf(
      lines,
      (cell, { cells }) => cell === cells.at(-1) && cell.places && !cell.hasPoint && /^\d+$/.test(cell.text),
    );
    const { cell, as } = choose.pick(last) ?? {};
    const pointed = () =>
      `${cell.text.slice(0, -cell.places).padStart(cell.text.length, "0")}.${cell.text.slice(-cell.places)}`;
    return cell && { file: fileOf(as(pointed()), form) };
  },
  "a decimal comma without quotes"({ choose, lines, form }) {
    const { cell, at, line } =
      choose.pick(cellsOf(lines, ({ kind, text }) => kind === "number" && /[.,]\d*[1-9]/.test(text))) ?? {};
    if (!cell || form.delimiter !== ",") return undefined;
    const texts = line.cells.map((each) =>
      each === cell ? cell.text.replace(".", ",") : textOfLine({ cells: [each] }, form),
    );
    return { file: fileOf(withLine(lines, at, texts.join(",")), form) };
  },
  "a point in every amount"({ lines, form }) {
    const fits = ({ name, places, hasPoint, text }) => name === "amount" && places && !hasPoint && /^0\d+$/.test(text);
    const pointed = ({ text, places }) => `${text.slice(1, -places)}.${text.slice(-places)}`;
    const all = lines.flatMap(({ cells }) => cells.filter(({ name }) => name === "amount"));
    if (all.length === 0 || !all.every(fits)) return undefined;
    const changed = lines.map((line) => ({
      ...line,
      cells: line.cells.map((cell) => (fits(cell) ? { ...cell, text: pointed(cell) } : cell)),
    }));
    return { file: fileOf(changed, form), field: { point: "." } };
  },
  "a line of another kind"({ choose, lines, form }) {
    return { file: fileOf(lines.toSpliced(choose.between(1, lines.length - 1), 0, rawLine("Y", "unknown")), form) };
  },
  "a blank before a record"({ choose, lines, form }) {
    const { at, line } = choose.pick(cellsOf(lines, ({ kind }) => kind === "code")) ?? {};
    return line && { file: fileOf(withLine(lines, at, ` ${textOfLine(line, form)}`), form) };
  },
  "a lost line end"({ choose, lines, form }) {
    const at = choose.between(0, lines.length - 2);
    if (lines.length < 2 || lines[at].skip) return undefined;
    const joined = textOfLine(lines[at], form) + textOfLine(lines[at + 1], form);
    return { file: fileOf(withLine(lines, at, joined).toSpliced(at + 1, 1), form) };
  },
  "a date that is left blank"({ choose, lines, form }) {
    const { cell, as, line } = choose.pick(cellsOf(lines, ({ kind }) => kind === "date")) ?? {};
    const truth = (records) =>
      records.map((record) => (record === line.read ? { ...record, [cell.name]: null } : record));
    return cell && { file: fileOf(as(form.delimiter ? "" : " ".repeat(cell.text.length)), form), truth };
  },
  "widths that count bytes"({ lines, form }) {
    const surplus = (text) => Buffer.byteLength(text) - text.length;
    const cells = lines.flatMap(({ cells }) => cells);
    if (
      form.delimiter ||
      form.encoding !== "utf8" ||
      !cells.every(({ text }) => text.endsWith(" ".repeat(surplus(text))))
    )
      return undefined;
    const shortened = (cell) => ({ ...cell, text: cell.text.slice(0, cell.text.length - surplus(cell.text)) });
    return {
      file: fileOf(
        lines.map((line) => ({ ...line, cells: line.cells.map(shortened) })),
        form,
      ),
    };
  },
  "a comma that could be decimal or thousands"({ choose, lines, form }) {
    const { cell, as } =
      choose.pick(
        cellsOf(
          lines,
          ({ kind, text }) => kind === "number" && /^[1-9]\d{3,5}(\.0+)?$/.test(text) && text.includes("."),
        ),
      ) ?? {};
    const grouped = () => cell.text.replace(/(\d{3})\.0+$/, ",$1");
    return cell && form.delimiter && { file: fileOf(as(grouped()), form), field: { point: ".", thousands: "," } };
  },
  "another encoding"({ lines, form }) {
    const encoding = form.encoding === "utf8" ? "latin1" : "utf8";
    return { file: fileOf(lines, { ...form, encoding }), keys: { encoding: encoding.replace("utf", "utf-") } };
  },
  "another delimiter"({ lines, form }) {
    return form.delimiter && { file: fileOf(lines, { ...form, delimiter: "\t" }), keys: { delimiter: "\t" } };
  },
};

const FIELD_KEYS = ["optional", "point", "thousands", "centuryStart", "as", "lenient"];

/** The text of a changed spec for each key that the hint names. Its value is the hint's, or else the mishap's. */
function followed({ keys }, { hint = "", field }, mishap) {
  return [...hint.matchAll(/`(\w+)(?:: ([\w-]+))?`/g)].flatMap(([, key, said]) => {
    const value = said === "true" || (said ?? mishap.field?.[key] ?? mishap.keys?.[key]);
    const spec = structuredClone(keys);
    const holders = FIELD_KEYS.includes(key)
      ? Object.values(spec.records ?? [spec])
          .map(({ fields }) => fields[field])
          .filter(Boolean)
      : [spec];
    for (const holder of holders) holder[key] = value;
    return value === undefined || holders.length === 0 ? [] : [JSON.stringify(spec)];
  });
}

/** Compiling is what takes the time, so a subject's changed specs are kept. */
const changedModules = new WeakMap();

async function moduleFor({ checkout, subject }: Trial, text: string) {
  if (!changedModules.has(subject)) changedModules.set(subject, new Map());
  const known = changedModules.get(subject);
  const refused = (error) => (error.diagnostics ? undefined : Promise.reject(error));
  if (!known.has(text))
    known.set(
      text,
      checkout
        .compile({ path: subject.path, text }, { unformatted: true })
        .then(({ files }) => checkout.link(files)[0], refused),
    );
  return known.get(text);
}

const tryMishap =
  ([name, spoil]) =>
  async (trial: Trial) => {
    const { subject, module, choose, count } = trial;
    const { lines, read } = subject.sample(choose, "foreign");
    if (!lines || !subject.keys || reading(module, fileOf(lines, subject.form)).fault) return;
    const mishap = spoil({ choose, lines, form: subject.form });
    const [error] = mishap ? reading(module, mishap.file).errors : [];
    for (const text of error ? followed(subject, error, mishap) : []) {
      const changed = await moduleFor(trial, text);
      if (!changed) continue;
      count("hints followed");
      const { records, errors } = reading(changed, mishap.file);
      if (errors.length > 0) continue;
      count("hints that helped");
      const differs = difference(records, mishap.truth?.(read) ?? read);
      if (differs)
        throw new Breach(`after ${name}, the hint of ${error.code} gives a wrong value`, {
          file: mishap.file,
          error,
          differs,
        });
    }
  };

export const SAFE_HINTS = Object.entries(MISHAPS).map(tryMishap);
