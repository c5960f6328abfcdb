import type { Choices } from "../choices.js";
import { compare, type Fraction, fraction, magnitude, negated, plus, times, ZERO } from "../fractions.js";
import { padded, plainNumber, type Setting } from "./fields.js";
import { dayText } from "./spellings.js";
import type { Field, Line } from "./subject.js";

// The figures of a random ledger: each is an expression, and a function of the lines that it covers.

export interface Figure {
  text: string;
  places: number;
  of(lines: Line[]): Fraction;
}

/** What there is to total. */
export interface Book {
  has(field: string): boolean;
  dropsSign: boolean;
  hasRefunds: boolean;
}

export const named = (lines: Line[], ...names: string[]) => lines.filter(({ type }) => names.includes(type?.name));
export const sumOf = (lines: Line[], term) => lines.reduce((sum, line) => plus(sum, term(line.worth) ?? ZERO), ZERO);
const least = (values: Fraction[]) => values.toSorted(compare)[0];

export function randomFigure(choose: Choices, setting: Setting, { has, dropsSign, hasRefunds }: Book): Figure {
  const [subject, ...types] = choose.pick([["pay", "pay"], ...(hasRefunds ? [["entry", "pay", "refund"]] : [])]);
  const [where, passes] = choose.pick([
    ["", () => true],
    ["", () => true],
    [` where ${subject}.flag == 'A'`, ({ flag }) => flag === "A"],
    [` where abs(${subject}.amount) > 5.00`, ({ amount }) => compare(magnitude(amount), fraction(5)) > 0],
    ...(dropsSign ? [] : [[` where ${subject}.amount < 0`, ({ amount }) => amount[0] < 0n]]),
    ...(subject === "pay" && has("name") ? [[" where blank(pay.name)", ({ name }) => !name]] : []),
    ...(subject === "pay" && has("name") ? [[" where length(pay.name) > 2", ({ name }) => name?.length > 2]] : []),
  ]);
  const covered = (lines) => named(lines, ...types).filter(({ worth }) => passes(worth));
  const sum = (term, of) => ({ text: `sum(${term}${where})`, places: 3, of: (lines) => sumOf(covered(lines), of) });
  const own = (field, figure) => (subject === "pay" && has(field) ? [figure] : []);
  const amounts = (lines) => covered(lines).map(({ worth }) => worth.amount);
  const extreme = (name, of) => ({
    text: `coalesce(${name}(${subject}.amount${where}), 0)`,
    places: 3,
    of: (lines) => of(amounts(lines)) ?? ZERO,
  });
  const extremes = [
    extreme("min", least),
    extreme("max", (all) => all.toSorted(compare).at(-1)),
    extreme("first", (all) => all[0]),
    extreme("last", (all) => all.at(-1)),
  ];
  // These name the header first, and still go over the records that come after it.
  const headed = [
    {
      text: `sum(open.account == 'K1' ? -${subject}.amount : ${subject}.amount${where})`,
      places: 3,
      of: (lines) =>
        covered(lines).reduce(
          (sum, { group, worth }) => plus(sum, group === 1 ? negated(worth.amount) : worth.amount),
          ZERO,
        ),
    },
    {
      text: `coalesce(last(length(open.account) * ${subject}.amount${where}), 0)`,
      places: 3,
      of: (lines) => times(fraction(2), amounts(lines).at(-1) ?? ZERO),
    },
  ];
  setting.note("total");
  return choose.pick([
    { text: `count(${subject}${where})`, places: 0, of: (lines) => fraction(covered(lines).length) },
    sum(`${subject}.amount`, ({ amount }) => amount),
    sum(`${subject}.amount`, ({ amount }) => amount),
    sum(`${subject}.flag == 'A' ? ${subject}.amount : -${subject}.amount`, ({ flag, amount }) =>
      flag === "A" ? amount : negated(amount),
    ),
    ...own(
      "fee",
      sum("pay.amount + pay.fee", ({ amount, fee }) => plus(amount, fee ?? ZERO)),
    ),
    ...own("reference", { ...sum("number(pay.reference, 0)", ({ reference }) => fraction(reference)), places: 0 }),
    ...(setting.isNovel
      ? [
          ...own(
            "gross",
            sum("pay.gross", ({ gross }) => gross),
          ),
          choose.pick(extremes),
          choose.pick(headed),
        ]
      : []),
  ]);
}

/** A field that states a figure over the lines that `scope` picks. */
export function totalField(setting: Setting, name: string, figure: Figure, scope, rank = 2): Field {
  const { keys, cell } = plainNumber(setting, figure.places, 14);
  return { name, rank, keys: { ...keys, equals: figure.text }, cell: (turn) => cell(figure.of(scope(turn))) };
}

/** A total of the references that keeps its last four digits. */
export function hashField(setting: Setting, scope): Field {
  const { keys, cell } = plainNumber(setting, 0, 4);
  const of = (lines) => sumOf(named(lines, "pay"), ({ reference }) => fraction(reference))[0] % 10_000n;
  return {
    name: "hash",
    rank: 2,
    keys: { ...keys, digits: 4, sign: "none", overflow: "low-digits", equals: "sum(number(pay.reference, 0))" },
    cell: (turn) => cell(fraction(of(scope(turn)))),
  };
}

/** The earliest date of the payments, by `rule`. */
export function earliestField(setting: Setting, rule: string, scope): Field {
  return {
    name: "earliest",
    rank: 2,
    keys: { type: "date", format: "YYYYMMDD", optional: true, equals: rule },
    cell(turn) {
      const [read = null] = named(scope(turn), "pay")
        .map(({ worth }) => worth.due)
        .sort();
      return { read, text: read ? dayText(read, "YYYYMMDD") : padded(setting, "", 8), kind: read ? "date" : "blank" };
    },
  };
}

export const wholeFile = ({ lines }) => lines;
export const ownGroup = ({ line, lines }) => lines.filter(({ group }) => group === line.group);
export const soFar = (scope) => (turn) =>
  scope(turn).filter((each) => turn.lines.indexOf(each) <= turn.lines.indexOf(turn.line));
