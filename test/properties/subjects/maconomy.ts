import type { Choices } from "../choices.js";
import { fraction, magnitude, spelled } from "../fractions.js";
import { named, ownGroup, sumOf, wholeFile } from "./figures.js";
import { dayText, numberText, randomAmount, randomDay, replaced, withLuhn } from "./spellings.js";
import { codeField, type Field, fill, type Form, keysOf, lineOf, recordsIn, specOf, type Subject } from "./subject.js";

// A payment format in Maconomy's words: sectors of payments, with totals kept in variables.

const TABLE = { Æ: "[", Ø: "@" };
const AMOUNT = "#PAYMENTLINE.AMOUNT";

export function randomMaconomy(choose: Choices, isNovel: boolean): Subject {
  const isFixed = choose.oneIn(2);
  const point = isFixed && choose.oneIn(2) ? undefined : choose.pick([",", "."]);
  const [capitals, substitutes, dropsSign, isGrouped] = [3, 2, 3, 2].map((times) => choose.oneIn(times));
  const form: Form = { delimiter: isFixed ? undefined : ";", end: "\r\n", encoding: "latin1" };
  const length = (fixedLength: number) => (isFixed ? { fixedLength } : {});
  const left = (text: string, width: number) => (isFixed ? text.padEnd(width) : text);
  const number = (worth, places: number, width: number) => ({
    text: numberText(worth, { places, point: places ? point : undefined, width: isFixed ? width : 0, pad: " " }),
    read: places ? spelled(worth, places) : Number(worth[0]),
    worth,
    kind: "number",
  });
  const code = (letter: string) => codeField(letter, { contents: letter });

  function text(name: string, keys = {}): Field {
    const formats = choose.some(2, ["#UPPERCASE", "#SUBSTITUTETEXT", "#REMOVEBLANKS"]);
    const isSubstituted = substitutes || formats.includes("#SUBSTITUTETEXT");
    const isUpper = capitals || formats.includes("#UPPERCASE");
    return {
      name,
      keys: {
        contentsType: "Text Field",
        ...length(8),
        ...(formats.length > 0 && { format: formats.join(" ") }),
        ...keys,
      },
      cell({ choose, dares }) {
        // The table has capitals, and applies to both cases of a letter, which reading cannot tell apart.
        const letters = isUpper || !isSubstituted ? "abXÆØæø" : "abXÆØ";
        const given = dares
          ? choose.pick(["a@b", "a;b", "abcdefghi", "a\r\nb"])
          : choose.text(letters, 1, 4) + choose.pick(["", " c"]);
        const cased = isUpper ? given.toUpperCase() : given;
        const read = formats.includes("#REMOVEBLANKS") ? cased.replaceAll(" ", "") : cased;
        return { given, read, text: left(isSubstituted ? replaced(read, TABLE) : read, 8), kind: "text" };
      },
    };
  }

  const amount: Field = {
    name: "amount",
    keys: {
      contentsType: "Amount Field",
      contents: AMOUNT,
      ...length(10),
      ...(dropsSign && { format: "#DELETESIGN" }),
      variableOperations: { 1: `#VARIABLE.1 + ${AMOUNT}`, 2: "#VARIABLE.2 + 1", 3: `#VARIABLE.3 + ${AMOUNT}` },
    },
    cell({ choose }) {
      const signed = randomAmount(choose, 5, 2);
      return { ...number(dropsSign ? magnitude(signed) : signed, 2, 10), given: spelled(signed, 2), signed };
    },
  };
  const signedIn = (line) => fraction(line.given.amount);
  const side: Field = {
    name: "side",
    rank: 1,
    keys: {
      ...length(1),
      alternatives: [
        { contents: "C", conditionalExpression: `${AMOUNT} >= 0` },
        { contents: "D", conditionalExpression: `${AMOUNT} < 0` },
      ],
    },
    cell: ({ line }) => ({ text: signedIn(line)[0] < 0n ? "D" : "C", read: signedIn(line)[0] < 0n ? "D" : "C" }),
  };
  const due: Field = {
    name: "due",
    keys: { contentsType: "Date Field", format: "D2T.M2T.Y4" },
    cell({ choose }) {
      const read = randomDay(choose);
      return { given: read, read, text: dayText(read, "DD.MM.YYYY"), kind: "date" };
    },
  };
  const isZeroFilled = isFixed && choose.oneIn(2);
  const reference: Field = {
    name: "reference",
    keys: { modulusPrinciple: "luhn", ...length(7), ...(isZeroFilled && { alignment: "Right", fillCharacter: "0" }) },
    cell({ choose, dares }) {
      const body = choose.text("123456789", 4, 6);
      const read = dares ? body : withLuhn(body);
      return { given: read, read, text: isZeroFilled ? read.padStart(7, "0") : left(read, 7), kind: "steers" };
    },
  };
  const giro = choose.pick(["GIRO", "Giro"]);
  const method: Field = {
    name: "method",
    keys: { contents: "#PAYMENTLINE.METHOD", format: "#UPPERCASE", ...length(4) },
    cell({ choose }) {
      // A condition sees the value as given, and capitals shape only what is printed.
      const given = choose.pick([giro, "Bank"]);
      return { given, read: given.toUpperCase(), text: given.toUpperCase(), kind: "steers" };
    },
  };
  const memo = text("memo", { conditionalExpression: `#PAYMENTLINE.METHOD = "${giro}"` });
  const giroMemo: Field = {
    ...memo,
    // A false condition omits the field, whatever the caller gave.
    cell: (turn) =>
      turn.line.given.method === giro ? memo.cell(turn) : { given: turn.choose.pick([null, "left"]), read: null },
  };
  const variable = (name: string, no: number, places: number, scope): Field => ({
    name,
    rank: 2,
    keys: { contents: `#VARIABLE.${no}`, contentsType: places ? "Amount Field" : "Integer Field", ...length(12) },
    cell(turn) {
      const payments = named(scope(turn), "payment").map((line) => ({ worth: places ? signedIn(line) : fraction(1) }));
      const cell = number(
        sumOf(payments, (worth) => worth),
        places,
        12,
      );
      return dropsSign && places ? { ...cell, kind: undefined } : cell;
    },
  });
  const ofVendor = (name: string, contents: string, prefix: string): Field => ({
    name,
    keys: { contents, ...length(4) },
    cell: ({ line }) => ({
      given: prefix + line.group,
      read: prefix + line.group,
      text: left(prefix + line.group, 4),
      kind: "steers",
    }),
  });

  const extras = choose.some(2, [[text("note")], [due], [reference], [side], [method, giroMemo]]).flat();
  const payment = { name: "payment", recordType: "Payment", fields: [code("P"), amount, ...extras] };
  const vendorFields = [
    ofVendor("account", "#VENDOR.BANKACCOUNT", "K"),
    ...(isNovel && choose.oneIn(2) ? [ofVendor("vendor", "#VENDOR.NAME", "N")] : []),
  ];
  const start = { name: "start", recordType: "Sector Start", fields: [code("S"), ...vendorFields] };
  const close = { name: "close", recordType: "Sector End", fields: [code("T"), variable("total", 3, 2, ownGroup)] };
  const end = {
    name: "end",
    recordType: "File End",
    fields: [code("E"), variable("total", 1, 2, wholeFile), variable("entries", 2, 0, wholeFile)],
  };
  const types = isGrouped ? [start, payment, close, end] : [payment, end];
  const spec = {
    dialect: "maconomy",
    fieldDelimiter: form.delimiter,
    recordEnd: "13 10",
    characterEncoding: "ISO-8859-1",
    decimal: point ?? "none",
    capitalLettersOnly: capitals,
    substituteText: substitutes,
    substitutions: { Æ: 91, Ø: 64 },
    variables: {
      1: "Amount Field",
      2: "Integer Field",
      3: { type: "Amount Field", ...(isGrouped && { per: "sectors" }) },
    },
    ...(isGrouped && { grouping: "#VENDOR.BANKACCOUNT" }),
    printControl: { Entries: 2, ...(!dropsSign && { Amount: 1 }) },
    records: Object.fromEntries(
      types.map(({ name, recordType, fields }) => [name, { recordType, fields: keysOf(fields) }]),
    ),
  };
  return {
    ...specOf(spec),
    form,
    features: ["maconomy"],
    ...(extras.includes(method) && giro !== "GIRO" && { hazard: "a condition needs a case that the file drops" }),
    ...(dropsSign && { loss: "rules need a sign that the file drops" }),
    controlList: (lines) => ({
      Entries: fraction(named(lines, "payment").length),
      ...(!dropsSign && { Amount: sumOf(named(lines, "payment"), ({ amount }) => amount) }),
    }),
    sample(choose, mode) {
      const payments = (group) => choose.several(1, 3, () => lineOf(payment, group));
      const sector = (group) => [lineOf(start, group), ...payments(group), lineOf(close, group)];
      const lines = [...(isGrouped ? choose.several(1, 2, sector).flat() : payments(0)), lineOf(end)];
      fill(choose, lines, mode);
      const given = named(lines, "payment").map(({ given, group }) => ({
        ...named(lines, "start")[group]?.given,
        ...given,
      }));
      return { given, read: recordsIn(lines), lines };
    },
  };
}
