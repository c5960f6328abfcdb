import type { Choices } from "../choices.js";
import { fraction } from "../fractions.js";
import { amountField, padded, type Setting, sized } from "./fields.js";
import { named, sumOf, totalField, wholeFile } from "./figures.js";
import { randomForm } from "./forms.js";
import { digestOf } from "./spellings.js";
import { codeField, type Field, fill, keysOf, lineOf, recordsIn, specOf, type Subject } from "./subject.js";

// Debtors with their entries, in which records are dropped together, and types can be taken for each other.

function textOf(setting: Setting, name: string, width: number, keys, states, rank = 0): Field {
  const cell = (turn) => {
    const [given, read] = states(turn);
    return { given, read, text: padded(setting, read, width), kind: "steers" };
  };
  return { name, rank, keys: { ...sized(setting, width), ...keys }, cell };
}

function debtorFields(choose: Choices, setting: Setting): Field[] {
  const size = choose.between(4, 12);
  const name = ({ choose }) => {
    const given = choose.text("abXY7", 1, 8);
    return [given, given.toUpperCase().slice(0, 5)];
  };
  const grade = ({ choose }) => {
    const read = choose.between(0, 4);
    return { given: read, read, text: String(read), kind: "steers" };
  };
  const digested = ({ line }) => [undefined, digestOf(line.read.name, size)];
  return [
    codeField("D"),
    textOf(setting, "name", 5, { maxLength: 5, truncate: true, case: "upper" }, name),
    ...choose.some(2, [
      textOf(setting, "typed", 8, { supply: "given(name)" }, ({ line }) => [undefined, line.given.name], 1),
      textOf(setting, "key", size, { equals: `digest(name, ${size})` }, digested, 1),
    ]),
    { name: "grade", keys: { type: "integer", ...sized(setting, 1) }, cell: grade },
  ];
}

/** Makes the file enclose its text, but for some fields. */
function enclosing(choose: Choices, field: Field): Field {
  if (field.keys.type) return field;
  if (choose.oneIn(3)) return { ...field, keys: { ...field.keys, enclose: false } };
  return { ...field, cell: (turn) => ({ ...field.cell(turn), isEnclosed: true }) };
}

export function randomRoster(choose: Choices): Subject {
  const features = new Set(["roster", "dropped()"]);
  const { keys, form, setting } = randomForm(choose, true, features);
  const encloses = !setting.isFixed && choose.oneIn(2);
  if (encloses) features.add("enclose");
  const typeOf = (name: string, keys, fields: Field[]) => ({
    name,
    keys,
    fields: encloses ? fields.map((field) => enclosing(choose, field)) : fields,
  });
  const amount = amountField(choose, setting, "amount");
  const entry = { kind: "entry", keepIf: "not dropped(debtor)" };
  const debtor = typeOf("debtor", { keepIf: "grade > 0" }, debtorFields(choose, setting));

  // Reading asks for an invoice first, so a credit of grade 2 or 3 may be taken for one.
  const most = choose.between(1, 3);
  const isByCode = choose.oneIn(2);
  const invoiceKeys = { ...entry, when: `debtor.grade <= ${most}` };
  const mark = (letters: string) =>
    textOf(setting, "mark", 1, {}, ({ choose }) => Array(2).fill(choose.pick([...letters])));
  const marked = { ...codeField("V"), name: "mark" };
  const invoice = typeOf("invoice", invoiceKeys, [codeField("I"), isByCode ? marked : mark("V"), amount]);
  const credit = typeOf("credit", { ...entry, when: "debtor.grade >= 2" }, [codeField("I"), mark("VW"), amount]);
  const charge = choose.oneIn(2) && { ...invoice, name: "charge", keys: { ...invoiceKeys, writeOnly: true } };
  if (charge) features.add("writeOnly");
  const entries = (lines) => named(lines, "invoice", "credit");
  const figures = [
    { text: "count(entry)", places: 0, of: (lines) => fraction(entries(lines).length) },
    { text: "sum(entry.amount)", places: 3, of: (lines) => sumOf(entries(lines), ({ amount }) => amount) },
  ];
  const totals = figures.map((figure, at) => totalField(setting, `total${at}`, figure, wholeFile));
  const end = typeOf("end", {}, [codeField("E"), ...totals]);
  const types = [debtor, invoice, credit, charge, end].filter(Boolean);

  /** A debtor with entries that its grade allows. Only if it `dares` may a credit pass for an invoice. */
  function randomGroup(choose: Choices, dares: boolean) {
    const head = lineOf(debtor);
    fill(choose, [head], "plain");
    const { grade } = head.read;
    const lines = choose.several(0, 3, () =>
      lineOf(grade > most || (grade >= 2 && choose.oneIn(2)) ? credit : invoice),
    );
    fill(choose, lines, "plain");
    const isMistaken = ({ type, read }) => type === credit && grade <= most && (!isByCode || read.mark === "V");
    for (const { given } of charge ? choose.some(2, named(lines, "invoice")) : []) given.$type = "charge";
    return [head, ...lines.filter((line) => dares || !isMistaken(line))];
  }

  return {
    ...specOf({
      ...keys,
      ...(encloses && { enclose: "text" }),
      records: Object.fromEntries(types.map(({ name, fields, keys }) => [name, { ...keys, fields: keysOf(fields) }])),
      structure: [{ "debtors*": ["debtor", { "entries*": "entry" }] }, "end"],
    }),
    form,
    features: [...features],
    sample(choose, mode) {
      const groups = choose.several(1, 3, () => randomGroup(choose, mode === "daring"));
      const dropped = groups.filter(([{ read }]) => read.grade === 0).flat();
      const lines = groups.flat().filter((line) => mode === "foreign" || !dropped.includes(line));
      const last = lineOf(end);
      fill(choose, [last], "plain", lines);
      for (const line of dropped) line.skip = "filtered";
      lines.push(last);
      return { given: groups.flat().map(({ given }) => given), read: recordsIn(lines), lines };
    },
  };
}
