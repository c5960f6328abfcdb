import type { Choices } from "../choices.js";
import { compare, fraction, spelled, times } from "../fractions.js";
import { named, sumOf } from "./figures.js";
import { dayText, numberText, randomAmount, randomDay } from "./spellings.js";
import {
  type Field,
  fill,
  type Form,
  keysOf,
  type Line,
  lineOf,
  OPEN,
  rawLine,
  recordsIn,
  specOf,
  type Subject,
} from "./subject.js";

// An import map in the words of Collect!: debtors, and a trailer with an accumulator.

const CASES = {
  convertToUpperCase: (text) => text.toUpperCase(),
  convertToLowerCase: (text) => text.toLowerCase(),
  capitalize: (text) => text.toLowerCase().replace(/(?<=^| )./g, (letter) => letter.toUpperCase()),
};

export function randomCollect(choose: Choices, isNovel: boolean): Subject {
  const isFixed = choose.oneIn(2);
  const form: Form = { delimiter: isFixed ? undefined : ",", end: "\n", encoding: "utf8" };
  const length = (length: number) => (isFixed ? { length } : {});
  const left = (text: string, width: number) => (isFixed ? text.padEnd(width) : text);
  const identifier = (text: string): Field => ({ name: "code", keys: undefined, cell: () => ({ text, kind: "code" }) });

  function text(name: string, keys = {}): Field {
    const conversion = choose.pick([undefined, ...Object.keys(CASES)]);
    return {
      name,
      keys: { ...length(9), ...(conversion && { [conversion]: true }), ...keys },
      cell({ choose, dares }) {
        const given = dares
          ? choose.pick(["a,b", "a\nb", "abcdefghij", '"a'])
          : choose.text("abXY", 1, 4) + choose.pick(["", " cD"]);
        const read = conversion ? CASES[conversion](given) : given;
        return { given, read: dares && conversion === "capitalize" ? OPEN : read, text: left(read, 9), kind: "text" };
      },
    };
  }

  const isPunched = choose.oneIn(2);
  const amountForm = (width: number, sign?: string) => ({
    places: 2,
    sign,
    ...(isFixed && { width }),
    ...(!sign && { point: "." }),
  });
  const floor = choose.oneIn(3) && fraction("5.00");
  const owing: Field = {
    name: "owing",
    keys: {
      type: "decimal",
      ...length(8),
      accumulator: 1,
      ...(isPunched && { trailingOverpunch: true }),
      ...(floor && { compare: ">", defaultValue: "5.00" }),
    },
    cell({ choose }) {
      const worth = randomAmount(choose, 5, 2);
      const read = spelled(worth, 2);
      return {
        given: read,
        read,
        worth,
        text: numberText(worth, amountForm(8, isPunched ? "trailing-overpunch" : undefined)),
        kind: "number",
      };
    },
  };
  const [dateFormat, mask] = choose.pick([
    ["MMDDYY", "MMDDYY"],
    ["YYMMDD", "YYMMDD"],
    [undefined, "MM/DD/YY"],
  ]);
  const listed: Field = {
    name: "listed",
    keys: { type: "date", ...length(mask.length) },
    cell({ choose }) {
      const read = randomDay(choose);
      return { given: read, read, text: dayText(read, mask), kind: "date" };
    },
  };
  const rate: Field = {
    name: "rate",
    keys: { type: "decimal", scale: 4, multiplyBy: 100, ...length(6) },
    cell({ choose }) {
      const held = randomAmount(choose, 4, 4, false);
      const worth = times(held, fraction(100));
      const text = numberText(held, { places: 4, ...(isFixed ? { width: 6 } : { point: "." }) });
      return { given: spelled(worth, 4), read: spelled(worth, 4), worth, text, kind: "number" };
    },
  };
  const invoice: Field = {
    name: "invoice",
    keys: { type: "integer", scanFor: "R-%d", ...length(6) },
    cell({ choose }) {
      const read = choose.between(0, 9999);
      return { given: read, read, text: left(`R-${read}`, 6) };
    },
  };
  const days: Field = {
    name: "days",
    keys: { defaultValue: 100, compare: "<=", failCancelsFieldOnly: true, ...length(4) },
    cell({ choose }) {
      // As texts, all but the last of these would be greater than 100.
      const read = choose.pick(["99", "7", "100"]);
      return { given: read, read, text: left(read, 4) };
    },
  };
  const address: Field[] = [
    text("city", { field: "address" }),
    text("state", { field: "address", appendToExistingData: true, prependComma: true }),
    {
      name: "address",
      keys: undefined,
      rank: 1,
      cell: ({ line: { read } }) => ({
        read: [read.city, read.state].includes(OPEN) ? OPEN : `${read.city}, ${read.state}`,
      }),
    },
  ];
  const desk: Field = {
    name: "desk",
    keys: { defaultValue: "x58x31", inFile: false },
    rank: 1,
    cell: () => ({ read: "X1" }),
  };
  const figure = (name: string, keys, cell): Field => ({
    name,
    keys: { ...keys, ...length(10) },
    rank: 2,
    cell: ({ lines }) => cell(named(lines, "debtor")),
  });
  const owed = (lines: Line[]) => sumOf(named(lines, "debtor"), ({ owing }) => owing);
  const extras = choose
    .some(2, [[text("name")], [listed], [rate], address, [invoice], ...(isNovel ? [[days]] : []), [desk]])
    .flat();
  const debtor = {
    name: "debtor",
    identifier: "D",
    fields: [identifier("D"), text("account", { mustBeFilled: true }), owing, ...extras],
  };
  const trailer = {
    name: "trailer",
    identifier: "T",
    fields: [
      identifier("T"),
      figure("items", { type: "integer", equals: "owed.count" }, ({ length }) => ({
        read: length,
        text: String(length).padStart(isFixed ? 10 : 0, "0"),
        kind: "number",
      })),
      figure("total", { type: "decimal", equals: "owed.total" }, (lines) => ({
        read: spelled(owed(lines), 2),
        text: numberText(owed(lines), amountForm(10)),
        kind: "number",
      })),
    ],
  };
  const isHeader = choose.oneIn(2);
  const recordOf = ({ identifier, fields }) => ({ identifier, fields: keysOf(fields.filter(({ keys }) => keys)) });
  const spec = {
    dialect: "collect",
    layout: isFixed ? "fixed" : "delimited",
    dateFormat,
    accumulators: { 1: "owed" },
    records: { debtor: recordOf(debtor), trailer: recordOf(trailer) },
    structure: isHeader ? ["trailer", "debtor+"] : ["debtor+", "trailer"],
  };

  function sample(choose: Choices, mode) {
    const debtors = choose.several(1, 3, () => lineOf(debtor));
    const lines = isHeader ? [lineOf(trailer), ...debtors] : [...debtors, lineOf(trailer)];
    fill(choose, lines, mode);
    const dropped = debtors.filter(({ worth }) => floor && compare(worth.owing, floor) <= 0);
    if (dropped.length > 0 && mode !== "foreign") return sample(choose, mode);
    for (const line of dropped) line.skip = "filtered";
    if (mode === "foreign" && choose.oneIn(2))
      lines.splice(choose.between(0, lines.length), 0, rawLine("Z", "unknown"));
    return { given: debtors.map(({ given }) => given), read: recordsIn(lines), lines };
  }
  return { ...specOf(spec), form, features: ["collect"], sample };
}
