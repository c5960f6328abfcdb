import type { Choices } from "../choices.js";
import { spelled } from "../fractions.js";
import { dayText, numberText, randomAmount, randomDay } from "./spellings.js";
import { type Cell, type Field, fill, lineOf, recordsIn, type Subject } from "./subject.js";

// A ZID script whose fields stand in columns, or each end at a comma.

interface Entry {
  options: string;
  width: number;
  isRight?: boolean;
  value(choose: Choices, dares: boolean): Cell;
}

const same = (read: unknown, text: string, kind: Cell["kind"]) => ({ given: read, read, text, kind });

const ENTRIES: ((choose: Choices) => Entry)[] = [
  () => ({
    options: "TYPE TEXT",
    width: 6,
    value(choose, dares) {
      const text = dares ? choose.pick(["a,b", "a\nb", "abcdefg"]) : choose.text("abXé", 1, 6);
      return same(text, text, "text");
    },
  }),
  () => ({ options: "TYPE TEXT TRIM", width: 6, value: () => ({ given: "a  b", read: "a b", text: "a b" }) }),
  () => ({
    options: 'TYPE TEXT VALUE "none"',
    width: 5,
    value: (choose) => (choose.oneIn(2) ? { read: "none", text: "none", kind: "text" } : same("some", "some", "text")),
  }),
  () => ({
    options: "TYPE NUMBER",
    width: 8,
    isRight: true,
    value(choose) {
      const places = choose.between(0, 2);
      const worth = randomAmount(choose, 4, places);
      return { ...same(spelled(worth, places), spelled(worth, places), "number"), worth };
    },
  }),
  () => ({
    options: "TYPE NUMBER.0",
    width: 6,
    isRight: true,
    value(choose) {
      const worth = randomAmount(choose, 4, 0);
      return same(Number(worth[0]), numberText(worth, { places: 0 }), "number");
    },
  }),
  (choose) => {
    const mask = choose.pick(["MM/DD/YY", "YYYYMMDD", "DD-MM-YYYY"]);
    const value = (choose) => {
      const day = randomDay(choose);
      return choose.oneIn(5) ? same(null, "", "blank") : same(day, dayText(day, mask), undefined);
    };
    return { options: `TYPE DATE FORMAT ${mask}`, width: mask.length, value };
  },
  () => ({
    options: 'TYPE TEXT FORMAT "Eng,En=TECH;Sal=TRADE"',
    width: 6,
    value: (choose) => choose.pick([same("TECH", "Eng"), same("TRADE", "Sal"), same("Other", "Other")]),
  }),
  () => ({
    options: 'TYPE TEXT FORMAT "Own,Prop=OWNER;Ten=TENANT;OTHER"',
    width: 6,
    value: (choose) => choose.pick([same("OWNER", "Own"), same("TENANT", "Ten"), same("OTHER", "OTHER")]),
  }),
  () => ({
    options: "TYPE DATE FORMAT MM.DD.yy",
    width: 8,
    value: (choose, dares) => (dares ? same("2001-02-03", "02.03.01") : same("1901-02-03", "02.03.01")),
  }),
  () => ({
    options: 'TYPE TEXT SEPARATOR ";"',
    width: 8,
    value(choose, dares) {
      const items = dares ? ["a;b", "c"] : choose.several(1, 3, () => choose.text("ab", 1, 2));
      return same(items, items.join(";"), "text");
    },
  }),
];

export function randomZid(choose: Choices, isNovel: boolean): Subject {
  const isFixed = choose.oneIn(2);
  const entries = [ENTRIES[0], ...choose.several(1, 4, () => choose.pick(ENTRIES))].map((make) => make(choose));
  const hasPlaceholder = choose.oneIn(3);
  const hasInitial = isFixed && choose.oneIn(3);
  const script = isNovel ? ["; connection: source"] : [];
  const fields: Field[] = [];
  entries.forEach(({ options, width, isRight, value }, at) => {
    const isLast = at === entries.length - 1;
    const name = `field${"abcde"[at]}`;
    const placed = (text: string) =>
      isFixed ? (isRight ? text.padStart(width) : text.padEnd(width)) : isLast ? text : `${text},`;
    script.push(`${name}: ${options} ${isFixed ? `WIDTH ${width}` : `UNTIL "${isLast ? "\\n" : ","}"`}`);
    const cell = ({ choose, dares }) => {
      const made = value(choose, dares);
      // The mark after a field is no part of its value, so such a cell is left alone.
      return { ...made, text: placed(made.text), kind: isFixed && made.kind !== "number" ? made.kind : undefined };
    };
    fields.push({ name, keys: {}, cell });
    if (at === 0 && hasInitial) {
      script.push(`initial: TYPE TEXT START @${name} WIDTH 1`, "(rest): TYPE TEXT WIDTH 5");
      fields.push({ name: "initial", keys: {}, rank: 1, cell: ({ line }) => ({ read: line.read[name][0] }) });
    }
    if (at === 0 && hasPlaceholder) {
      script.push(`(spare): TYPE TEXT ${isFixed ? "WIDTH 2" : 'UNTIL ","'}`);
      fields.push({ name: "spare", keys: {}, cell: () => ({ text: isFixed ? "  " : "," }) });
    }
  });
  return {
    path: "sample.zid",
    text: `${script.join("\n")}\n`,
    form: { end: "\n", encoding: "utf8" },
    features: ["zid"],
    keepsBlanks: !isFixed,
    sample(choose, mode) {
      const lines = choose.several(1, 3, () => lineOf({ fields }));
      fill(choose, lines, mode);
      return { given: lines.map(({ given }) => given), read: recordsIn(lines), lines };
    },
  };
}
