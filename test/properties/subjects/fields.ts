import type { Choices } from "../choices.js";
import { type Fraction, fraction, magnitude, plus, rounded, spelled, times } from "../fractions.js";
import { dayText, numberText, randomAmount, randomDay, replaced, withLuhn } from "./spellings.js";
import { type Cell, type Field, OPEN, type Turn } from "./subject.js";

// The data fields of random plain specs.

export interface Setting {
  isFixed: boolean;
  substitutes: boolean;
  /** Letters besides those of ASCII. */
  letters: string;
  /** Texts that mean something to the format. */
  marks: string[];
  note(feature: string): void;
  /** Whether to use what release 0.1.0 lacks. */
  isNovel: boolean;
}

export const SUBSTITUTIONS = { Æ: "[", Ø: "]", æ: "{" };
export const TRANSLITERATIONS = { ü: "ue" };

export const sized = ({ isFixed }: Setting, width: number) => (isFixed ? { width } : {});
export const padded = ({ isFixed }: Setting, text: string, width: number) => (isFixed ? text.padEnd(width) : text);

/** The keys and the cell of a number that the file holds in the default way of its layout. */
export function plainNumber(setting: Setting, places: number, width: number) {
  const form = setting.isFixed ? { places, width } : { places, point: "." };
  return {
    keys: { ...(places ? { type: "decimal", scale: places } : { type: "integer" }), ...sized(setting, width) },
    cell: (value: Fraction): Cell => ({
      text: numberText(value, form),
      read: places ? spelled(value, places) : Number(spelled(value, 0)),
      worth: value,
      kind: "number",
      places,
      hasPoint: !setting.isFixed,
    }),
  };
}

export function textField(choose: Choices, setting: Setting, name: string): Field {
  const { isFixed, substitutes, letters, marks, note } = setting;
  const width = choose.between(4, 9);
  const keys = {
    ...sized(setting, width),
    ...choose.pick([{}, {}, { case: "upper" }, { case: "lower" }]),
    ...choose.pick([{}, {}, {}, { optional: true }, { default: "00" }, { optional: true, nullIf: "0-0" }]),
    ...choose.pick([{}, {}, {}, { removeBlanks: true }, ...(isFixed ? [{ align: "right" }, { truncate: true }] : [])]),
  };
  if (keys.case) note("case");
  const shaped = (text: string) => {
    const cased = keys.case === "upper" ? text.toUpperCase() : keys.case ? text.toLowerCase() : text;
    const plain = substitutes ? replaced(cased, TRANSLITERATIONS) : cased;
    const tight = keys.removeBlanks ? plain.replaceAll(" ", "") : plain;
    return keys.truncate ? tight.slice(0, width) : tight;
  };
  const inFile = (text: string) => {
    const spelt = substitutes ? replaced(text, SUBSTITUTIONS) : text;
    return keys.align ? spelt.padStart(width) : padded(setting, spelt, width);
  };
  const blank = keys.default ?? (keys.optional ? null : "");
  return {
    name,
    keys,
    cell({ choose, dares }) {
      if (!dares && choose.oneIn(6))
        return {
          given: keys.default ? undefined : blank,
          text: inFile(blank ?? keys.nullIf ?? ""),
          read: blank,
          kind: "blank",
        };
      const edges = [
        " a",
        "a ",
        "a b",
        "0-0",
        "0 -0",
        "[",
        "a{",
        "aü",
        "üüüüü",
        "aß",
        "a\nb",
        "a\r",
        '"',
        "abcdefgh ijk",
        ...marks,
      ];
      const given = dares ? choose.pick(edges) : choose.text(`abXY7${letters}`, 1, width);
      const text = shaped(given);
      const read = !isFixed ? text : keys.align ? text.replace(/^ +/, "") : text.replace(/ +$/, "");
      return { given, text: inFile(text), read, kind: "text" };
    },
  };
}

/** A text that conditions look at, and that reading gives as `A` or `B`. */
export function flagField(choose: Choices, setting: Setting): Field {
  const forms = [
    [{ values: ["A", "B"] }, (flag) => [flag, flag]],
    [{ values: { "1": "A", "2": "B" } }, (flag) => [flag, flag === "A" ? "1" : "2"]],
    [{ case: "upper" }, (flag) => [flag.toLowerCase(), flag]],
    [{ default: "A" }, (flag) => [flag === "A" ? undefined : flag, flag]],
  ];
  const [keys, states] = choose.pick(forms);
  if (keys.case) setting.note("case");
  return {
    name: "flag",
    keys: { ...keys, ...sized(setting, 1) },
    cell({ choose }) {
      const read = choose.pick(["A", "B"]);
      const [given, text] = states(read);
      return { given, text, read, kind: "steers" };
    },
  };
}

export function amountField(choose: Choices, setting: Setting, name: string, more = {}): Field {
  const { isFixed, note } = setting;
  const places = choose.pick([2, 2, 2, 1, 3]);
  const style = choose.pick([
    {},
    {},
    { point: "," },
    { sign: "trailing-overpunch", point: "implied" },
    ...(isFixed ? [{ pad: " " }] : []),
  ]);
  const keys = {
    type: "decimal",
    scale: places,
    ...sized(setting, 8),
    ...style,
    ...choose.pick([{}, {}, {}, { round: choose.pick(["half-up", "half-even", "down", "floor"]) }, { as: "units" }]),
    ...more,
  };
  const point = style.point === "implied" ? undefined : (style.point ?? (isFixed ? undefined : "."));
  if (keys.dropSign) note("dropped sign");
  return {
    name,
    keys,
    cell({ choose, dares }) {
      if (keys.optional && choose.oneIn(4))
        return { given: null, read: null, text: padded(setting, "", 8), kind: "blank" };
      const extra = keys.round || (dares && !keys.as) ? 1 : 0;
      const value = randomAmount(choose, dares ? choose.pick([1, 8, 9]) : 5 + extra, places + extra);
      const signed = keys.round ? rounded(value, places, keys.round) : value;
      const held = keys.dropSign ? magnitude(signed) : signed;
      const fits = (held[0] * 10n ** BigInt(places)) % held[1] === 0n;
      const shown = (each, at) => (keys.as ? BigInt(spelled(each, at).replace(".", "")) : spelled(each, at));
      return {
        given: shown(value, places + extra),
        text: fits ? numberText(held, { ...keys, places, point }) : "",
        read: shown(held, fits ? places : places + extra),
        worth: rounded(held, places, "down"),
        ...(keys.dropSign && { signed }),
        kind: "number",
        places,
        hasPoint: point !== undefined,
      };
    },
  };
}

/** An amount whose places come from `source`, and are `placesOf` its line. */
export function varyingAmount(setting: Setting, source: string, placesOf: (turn: Turn) => number): Field {
  setting.note("scaleFrom");
  return {
    name: "amount",
    keys: { type: "decimal", scaleFrom: source, ...sized(setting, 8) },
    cell(turn) {
      const places = placesOf(turn);
      const worth = randomAmount(turn.choose, 5, places);
      const read = spelled(worth, places);
      return { given: read, read, worth, text: numberText(worth, { places, ...sized(setting, 8) }), kind: "number" };
    },
  };
}

/** A decimal that keeps the places that it has. */
export function unscaledAmount(): Field {
  return {
    name: "amount",
    keys: { type: "decimal", point: "." },
    cell({ choose }) {
      const places = choose.between(0, 3);
      const worth = randomAmount(choose, 5, places);
      const read = spelled(worth, places);
      return { given: read, read, worth, text: read, kind: "number" };
    },
  };
}

export function checkedField(choose: Choices, setting: Setting): Field {
  setting.note("check digit");
  const isZeroPadded = setting.isFixed && choose.oneIn(2);
  const write = choose.pick(["verify", "append", ...(isZeroPadded ? [undefined, undefined] : ["verify"])]);
  const keys = {
    ...sized(setting, 7),
    ...(isZeroPadded && { pad: "0", align: "right" }),
    check: { rule: "luhn", write },
  };
  return {
    name: "reference",
    keys,
    cell({ choose, dares }) {
      const body = choose.text("123456789", 1, 1) + choose.text("0123456789", 3, 5);
      const read = withLuhn(body);
      // The body alone must be refused where no digit is added, unless it happens to be a valid number.
      if (dares && write !== "append") return { given: body, read: body, text: "" };
      const text = isZeroPadded ? read.padStart(7, "0") : padded(setting, read, 7);
      return { given: write === "append" ? body : read, read, text, kind: "steers" };
    },
  };
}

/** `write: append` asks for a number without its check digit, also where that was read with it. */
export function withoutAppendedDigit(fields: Field[]) {
  if (!fields.some(({ keys }) => keys.check?.write === "append")) return undefined;
  return (record) => (record.reference ? { ...record, reference: record.reference.slice(0, -1) } : record);
}

/** A text that differs from line to line, or that dares to differ from the first only in its case. */
export function serialField(setting: Setting): Field {
  return {
    name: "serial",
    keys: { case: "upper", ...sized(setting, 3) },
    cell({ line, lines, dares }) {
      const first = lines.find(({ type }) => type === line.type);
      const read = `S${String(lines.indexOf(dares ? first : line)).padStart(2, "0")}`;
      return { given: dares ? read.toLowerCase() : read, read, text: read, kind: "steers" };
    },
  };
}

export function dateField(choose: Choices, setting: Setting): Field {
  const format = choose.pick(["YYYYMMDD", "YYMMDD", "DD.MM.YYYY"]);
  return {
    name: "due",
    keys: { type: "date", format },
    cell({ choose, dares }) {
      const read = dares ? choose.pick(["1949-12-31", "2050-01-01", "2023-02-29"]) : randomDay(choose);
      return { given: read, read, text: padded(setting, dayText(read, format), format.length), kind: "date" };
    },
  };
}

/** A field that is there only where `condition`, which `holds` works out, is true. */
export function conditional(choose: Choices, setting: Setting, field: Field, condition: string, holds): Field {
  setting.note("condition");
  const isOmitted = choose.oneIn(3);
  const dropsUnwanted = setting.isNovel && choose.oneIn(3);
  const absent = {
    given: null,
    read: null,
    text: isOmitted ? undefined : padded(setting, "", field.keys.width),
    kind: "blank",
  };
  return {
    name: field.name,
    keys: {
      ...field.keys,
      when: condition,
      ...(isOmitted && { absent: "omit" }),
      ...(dropsUnwanted && { unwanted: "drop" }),
    },
    cell: (turn) =>
      holds(turn.line) ? field.cell(turn) : { ...absent, ...(dropsUnwanted && { given: field.cell(turn).given }) },
  };
}

/** Six columns that hold a date or a number, seen through two views or by fields that overlap. */
export function overlay(choose: Choices, setting: Setting): Field[] {
  setting.note("overlay");
  if (choose.oneIn(2)) {
    const whole = ({ choose }) => {
      const read = choose.text("123456789", 6, 6);
      return { given: read, read, text: read, kind: "steers" };
    };
    const part = ({ choose, line, dares }) => {
      if (dares) return { given: choose.between(10, 99), read: OPEN };
      const read = Number(line.read.area.slice(2, 4));
      return { given: read, read };
    };
    return [
      { name: "area", keys: { width: 6 }, cell: whole },
      { name: "part", keys: { type: "integer", width: 2, redefines: "area", redefinesAt: 3 }, cell: part },
    ];
  }
  const asDay = ({ choose }) => {
    const day = randomDay(choose);
    const isDay = choose.oneIn(2);
    const text = isDay ? dayText(day, "YYMMDD") : `${choose.between(1000, 9999)}99`;
    return { given: isDay ? day : null, read: isDay ? day : null, worth: text, text, kind: "area" };
  };
  const asNumber = ({ line }) => ({ given: Number(line.worth.area), read: Number(line.worth.area) });
  const view = { invalid: "null", optional: true };
  return [
    { name: "area", keys: { type: "date", format: "YYMMDD", ...view }, cell: asDay },
    { name: "view", keys: { type: "integer", width: 6, redefines: "area", ...view }, cell: asNumber },
  ];
}

/** A count, and as many texts at the end of the record. */
export function countedTexts(setting: Setting): Field[] {
  setting.note("repeat");
  const size = ({ choose }) => {
    const read = choose.between(0, 3);
    return { given: choose.oneIn(2) ? read : undefined, read, text: String(read), kind: "steers" };
  };
  const tags = ({ choose, line }) => {
    const texts = Array.from({ length: line.read.size }, () => choose.text("abc", 2, 2));
    return { given: texts, read: texts, texts, kind: "element" };
  };
  return [
    { name: "size", keys: { type: "integer", ...sized(setting, 1) }, cell: size },
    { name: "tags", keys: { ...sized(setting, 2), repeat: { count: "size", max: 3 } }, cell: tags },
  ];
}

/** A field that follows from the amount of its record, in the file or only in the record. */
export function derivedField(choose: Choices, setting: Setting, hasFee: boolean): Field {
  const [rule, of] = choose.pick([
    ["abs(amount) * 2", ({ amount }) => times(magnitude(amount), fraction(2))],
    ["round(abs(amount) * 0.25, 2)", ({ amount }) => rounded(times(magnitude(amount), fraction("0.25")), 2, "half-up")],
    ["abs(amount) > 5.00 ? 1 : 0", ({ amount }) => fraction(magnitude(amount)[0] > 5n * amount[1] ? 1 : 0)],
    ["flag == 'A' ? abs(amount) : 0", ({ flag, amount }) => (flag === "A" ? magnitude(amount) : fraction(0))],
    ...(hasFee
      ? [["abs(amount) + coalesce(fee, 0)", ({ amount, fee }) => plus(magnitude(amount), fee ?? fraction(0))]]
      : []),
  ]);
  const { keys, cell } = plainNumber(setting, 3, 14);
  if (choose.oneIn(2))
    return { name: "gross", rank: 1, keys: { ...keys, equals: rule }, cell: ({ line }) => cell(of(line.worth)) };
  return {
    name: "gross",
    rank: 1,
    keys: { type: "decimal", scale: 3, value: rule },
    cell: ({ line }) => ({ ...cell(of(line.worth)), text: undefined }),
  };
}
