import type { Choices } from "../choices.js";
import { fraction } from "../fractions.js";
import { padded, plainNumber, type Setting, sized } from "./fields.js";
import { named, sumOf, totalField } from "./figures.js";
import type { Field } from "./subject.js";

// Each step that stands between a value as given and as read, seen by each kind of rule. A step is a field `x`, an
// expression over it, and instances of the three states with what the expression is worth.

type Instance = [given: unknown, text: string, read: unknown, worth: number | string];

interface Step {
  keys: Record<string, unknown>;
  /** Keys of the format that it needs. */
  format?: Record<string, unknown>;
  /** The expression, in which `@` stands for the field. */
  term: string;
  instances: Instance[];
  /** Instances of which the file keeps only a part. */
  lossy?: Instance[];
  fits?(setting: Setting): boolean;
}

const isNovel = (setting: Setting) => setting.isNovel;
const isFixed = (setting: Setting) => setting.isFixed;

// Numbers have four digits, so that their text is the same in both layouts.
// prettier-ignore
const STEPS: Step[] = [
  { keys: { type: "integer", default: 1234 }, term: "@", instances: [[undefined, "1234", 1234, 1234], [5678, "5678", 5678, 5678]] },
  { keys: { type: "integer", optional: true, nullIf: "-999" }, term: "coalesce(@, 7)", instances: [[null, "-999", null, 7], [-998, "-998", -998, -998]] },
  { keys: { type: "integer", read: "-value", write: "-value" }, term: "@", instances: [[123, "-123", 123, 123], [-1234, "1234", -1234, -1234]] },
  { keys: { type: "integer", special: { NONE: 0 } }, term: "@ + 1", instances: [[0, "NONE", 0, 1], [4321, "4321", 4321, 4322]] },
  { keys: { type: "integer", multiplyBy: 10 }, term: "@", instances: [[12340, "1234", 12340, 12340]] },
  { keys: { type: "integer", digits: 4, sign: "none", overflow: "low-digits" }, term: "@", instances: [[1234, "1234", 1234, 1234]], lossy: [[91234, "1234", 1234, 1234]] },
  { keys: { type: "decimal", scale: 2, point: ".", as: "number" }, term: "@", instances: [[1.15, "1.15", 1.15, "1.15"], [4.35, "4.35", 4.35, "4.35"]] },
  { keys: { type: "decimal", scale: 2, point: ".", round: "half-even" }, term: "@ * 3", instances: [["1.125", "1.12", "1.12", "3.36"], ["1.135", "1.14", "1.14", "3.42"]] },
  { keys: { type: "decimal", scale: -1, point: "implied" }, term: "@", instances: [["12340", "1234", "12340", 12340]] },
  { keys: { type: "boolean", yes: "JAAA", no: "NEIN" }, term: "@ ? 1 : 0", instances: [[true, "JAAA", true, 1], [false, "NEIN", false, 0]] },
  { keys: { values: { CRED: "credit", DEBT: "debit" } }, term: "@ == 'credit' ? 1 : -1", instances: [["credit", "CRED", "credit", 1], ["debit", "DEBT", "debit", -1]] },
  { keys: { prefixes: { Engi: "TECH", Sale: "TRADE" } }, term: "length(@)", instances: [["TECH", "Engi", "TECH", 4], ["TRADE", "Sale", "TRADE", 5]] },
  { keys: { prefixes: { Engi: "TECH", Sale: "TRAD" } }, format: { writePrefixes: "forwards" }, term: "@ == 'Engi' ? 1 : 0", instances: [["Engi", "TECH", "Engi", 1], ["Salesman", "TRAD", "Sale", 0], ["Engine", "TECH", "Engi", 1]], fits: isNovel },
  { keys: { prefixes: { Engi: "TECH", Sale: "TRADE" } }, format: { writePrefixes: "backwards" }, term: "length(@)", instances: [["TECH", "Engi", "TECH", 4], ["TRADE", "Sale", "TRADE", 5]], lossy: [["Engineer", "TECH", "TECH", 4]], fits: isNovel },
  { keys: { prefixes: { TECH: "TECH", Sale: "TRAD" } }, format: { writePrefixes: "warn" }, term: "@ == 'TECH' ? 1 : 0", instances: [["TECH", "TECH", "TECH", 1], ["none", "none", "none", 0]], fits: isNovel },
  { keys: { type: "decimal", scale: 2, point: ".", multiplyBy: 10, multiplyFirst: true }, term: "@", instances: [["12.50", "1.25", "12.50", "12.5"], ["0.10", "0.01", "0.10", "0.1"]], fits: isNovel },
  { keys: { type: "decimal", scale: 2, multiplyBy: 100, multiplyFirst: true }, term: "@", instances: [["18.50", "0.185", "18.50", "18.5"], ["18.00", "0.18", "18.00", 18], ["0.01", "0.0001", "0.01", "0.01"]], fits: (setting) => setting.isNovel && !setting.isFixed },
  { keys: { case: "upper" }, term: "@ == 'ABCD' ? 1 : 0", instances: [["abcd", "ABCD", "ABCD", 1], ["abce", "ABCE", "ABCE", 0]] },
  { keys: { case: "upper" }, term: "@ == 'ÆBØD' ? 1 : 0", instances: [["æbød", "[B]D", "ÆBØD", 1]], fits: ({ substitutes }) => substitutes },
  { keys: {}, term: "length(@)", instances: [["aüb", "aueb", "aueb", 4]], fits: ({ substitutes }) => substitutes },
  { keys: { trim: "collapse" }, term: "length(@)", instances: [[" a   bc ", "a bc", "a bc", 4]] },
  { keys: { removeBlanks: true }, term: "length(@)", instances: [["a b cd", "abcd", "abcd", 4]] },
  { keys: { removeLeadingZeros: true }, term: "length(@)", instances: [["001234", "1234", "1234", 4]] },
  { keys: { default: "none" }, term: "length(@)", instances: [[undefined, "none", "none", 4]] },
  { keys: {}, term: "length(@)", instances: [["ab  ", "ab  ", "ab", 2], ["ab", "ab  ", "ab", 2]], fits: isFixed },
  { keys: { optional: true }, term: "@ == null ? 1 : 0", instances: [[null, "    ", null, 1], ["", "    ", null, 1], ["a", "a   ", "a", 0]], fits: isFixed },
  { keys: { pad: "_" }, term: "length(@)", instances: [["a", "a___", "a", 1]], lossy: [["a_", "a___", "a", 1]], fits: isFixed },
  { keys: { truncate: true }, term: "length(@)", instances: [["abcd", "abcd", "abcd", 4]], lossy: [["abcdef", "abcd", "abcd", 4]], fits: isFixed },
  { keys: { type: "date", format: "YYMM", truncate: true }, term: "day(@)", instances: [["2031-03-01", "3103", "2031-03-01", 1]], lossy: [["2031-03-09", "3103", "2031-03-01", 1]] },
  { keys: { type: "integer", check: { rule: "luhn", write: "verify" } }, term: "@", instances: [[1230, "1230", 1230, 1230]], fits: isNovel },
  { keys: { type: "digits", width: 4 }, term: "number(@, 0) + length(@)", instances: [["12", "0012", "0012", 16], ["1200", "1200", "1200", 1204]], fits: isNovel },
  { keys: { type: "date", format: "MMDD" }, term: "@ == null ? 0 : 1", instances: [["--02-29", "0229", "--02-29", 1]], fits: isNovel },
  { keys: { case: "lower", characters: { allowed: "[a-z]" } }, term: "length(replaceMatches(@, '[ab]', ''))", instances: [["ABCD", "abcd", "abcd", 2]], fits: isNovel },
  { keys: { type: "decimal", scale: 2, point: ",", otherPoint: ".", lenient: false }, term: "minorUnits(@)", instances: [["1.25", "1,25", "1.25", 125]], fits: isNovel },
  { keys: { type: "decimal", scale: 2, point: ".", lengthUnit: "characters", minLength: 4, maxLength: 4 }, term: "@", instances: [["1.25", "1.25", "1.25", "1.25"]], fits: isNovel },
  { keys: { type: "integer", assert: { that: "value > 999", only: "reading" } }, term: "@", instances: [[1234, "1234", 1234, 1234]], fits: isNovel },
  { keys: { type: "decimal", scale: 2, minScale: 1 }, term: "@", instances: [["1.50", "1.5", "1.50", "1.5"], ["2", "2.0", "2.00", 2]], fits: (setting) => setting.isNovel && !setting.isFixed },
];

/** The field `x` of a payment, with fields and a variable that see it. `scope` picks the lines of a batch. */
export function steppedField(choose: Choices, setting: Setting, scope) {
  const { keys, format, term, instances, lossy } = choose.pick(STEPS.filter(({ fits }) => fits?.(setting) ?? true));
  setting.note("value steps");
  const x: Field = {
    name: "x",
    keys: { ...keys, ...sized(setting, 4) },
    cell({ choose, dares }) {
      const [given, text, read, worth] = choose.pick(dares && lossy ? lossy : instances);
      return { given, text, read, worth: fraction(worth) };
    },
  };
  const [own, others] = [term.replaceAll("@", "x"), term.replaceAll("@", "pay.x")];
  const total = (lines) => sumOf(named(lines, "pay"), ({ x }) => x);
  const number = plainNumber(setting, 2, 9);
  const [first] = instances;
  const isFirst = ({ x }) => String(x) === String(fraction(first[3]));
  const mark = ({ line }) =>
    isFirst(line.worth)
      ? { given: "m", read: "m", text: "m" }
      : { given: null, read: null, text: padded(setting, "", 1) };
  const rules = [
    {
      pay: {
        name: "echo",
        rank: 1,
        keys: { ...number.keys, equals: own },
        cell: ({ line }) => number.cell(line.worth.x),
      },
    },
    { pay: { name: "mark", rank: 1, keys: { ...sized(setting, 1), when: `(${own}) == ${first[3]}` }, cell: mark } },
    { close: totalField(setting, "xSum", { text: `sum(${others})`, places: 2, of: total }, scope) },
    {
      close: totalField(setting, "xKept", { text: "xs", places: 2, of: total }, scope),
      variables: { xs: { type: "decimal", scale: 2, per: "batches" } },
      set: { xs: `xs + (${own})` },
    },
  ];
  return { x, format, ...choose.pick(rules), hazard: lossy && "a rule sees a value of which the file keeps a part" };
}
