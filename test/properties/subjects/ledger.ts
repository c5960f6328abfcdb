import type { Choices } from "../choices.js";
import { compare, fraction, magnitude, spelled, ZERO } from "../fractions.js";
import {
  amountField,
  checkedField,
  conditional,
  countedTexts,
  dateField,
  derivedField,
  flagField,
  overlay,
  padded,
  type Setting,
  serialField,
  sized,
  textField,
  unscaledAmount,
  varyingAmount,
  withoutAppendedDigit,
} from "./fields.js";
import {
  earliestField,
  hashField,
  named,
  ownGroup,
  randomFigure,
  soFar,
  sumOf,
  totalField,
  wholeFile,
} from "./figures.js";
import { randomForm } from "./forms.js";
import { steppedField } from "./value-steps.js";
import { numberText } from "./spellings.js";
import {
  codeField,
  type Field,
  fill,
  keysOf,
  type Line,
  lineOf,
  OPEN,
  rawLine,
  recordsIn,
  specOf,
  type Subject,
} from "./subject.js";

// A file of batches of payments, in which the rules of the language meet each other.

const PLACES = { JPY: 0, EUR: 2, KWD: 3 };

const isLarge = (amount) => compare(magnitude(amount), fraction(5)) > 0;

/** A key of a batch, which its payments carry where writing forms the batches. */
function batchKey(setting: Setting, name: string, values: (group: number) => string, keys = {}): Field {
  const cell = ({ line }) => {
    const read = values(line.group);
    return { given: read, read, text: padded(setting, read, 3), kind: "steers" };
  };
  return { name, keys: { ...sized(setting, 3), ...keys }, cell };
}

export function randomLedger(choose: Choices, isNovel: boolean): Subject {
  const features = new Set(["record types", "structure"]);
  const { keys, form, setting } = randomForm(choose, isNovel, features);
  const { isFixed, note } = setting;
  const variables = {};
  let hazard;

  const currencyOf = (group: number) => Object.keys(PLACES)[(group * 2) % 3];
  const scaling = choose.pick([
    "none",
    "none",
    "none",
    "none",
    "batch",
    "own",
    ...(isNovel ? ["field", "unscaled"] : []),
  ]);
  const dropsSign = scaling === "none" && choose.oneIn(3);
  const amountFields = (): Field[] => {
    if (scaling === "batch") return [varyingAmount(setting, "places", ({ line }) => PLACES[currencyOf(line.group)])];
    if (scaling === "unscaled" && !isFixed) return [unscaledAmount()];
    if (scaling !== "own" && scaling !== "field")
      return [amountField(choose, setting, "amount", dropsSign && { dropSign: true })];
    const cell = ({ choose }) => {
      const read = choose.between(0, 3);
      return { given: read, read, text: String(read), kind: "steers" };
    };
    const set = scaling === "own" && { set: { places: "value" } };
    return [
      { name: "decimals", keys: { type: "integer", ...sized(setting, 1), ...set }, cell },
      varyingAmount(setting, set ? "places" : "decimals", ({ line }) => line.read.decimals),
    ];
  };
  if (scaling === "batch" || scaling === "own") variables.places = "integer";

  const isA = ({ worth }) => worth.flag === "A";
  const fee = () => amountField(choose, setting, "fee", { optional: true });
  const extras = choose
    .some(2, [
      () => [textField(choose, setting, "name")],
      () => [checkedField(choose, setting)],
      () => [dateField(choose, setting)],
      () => [choose.oneIn(2) ? fee() : conditional(choose, setting, fee(), "flag == 'A'", isA)],
      () =>
        choose.oneIn(2)
          ? [conditional(choose, setting, textField(choose, setting, "memo"), "flag != 'A'", (line) => !isA(line))]
          : [],
      () => (isFixed && choose.oneIn(2) ? overlay(choose, setting) : []),
    ])
    .map((make) => make());
  const flag = flagField(choose, setting);
  const amounts = amountFields();
  extras.splice(choose.between(0, extras.length), 0, amounts);
  const pay = { name: "pay", fields: [codeField("P"), flag, ...extras.flat()], keys: {} };
  if (choose.oneIn(4)) {
    const [condition, holds] = choose.pick([
      ["abs(amount) > 5.00", ({ worth }) => isLarge(worth.amount)],
      ["open.account == 'K1'", ({ group }) => group === 1],
    ]);
    pay.fields.push(conditional(choose, setting, textField(choose, setting, "reason"), condition, holds));
  }
  const has = (name) => pay.fields.some((field) => field.name === name);
  if (choose.oneIn(3)) pay.fields.push(derivedField(choose, setting, has("fee")));
  const refund = choose.oneIn(3) && {
    name: "refund",
    fields: [codeField("R"), flag, ...amounts],
    keys: { kind: "entry" },
  };
  if (refund) pay.keys.kind = "entry";

  const book = { has, dropsSign, hasRefunds: Boolean(refund) };
  const totals = (least, most, scope) =>
    choose.several(least, most, (at) => totalField(setting, `total${at}`, randomFigure(choose, setting, book), scope));
  const paid = (lines) => sumOf(named(lines, "pay"), ({ amount }) => amount);
  const account = batchKey(setting, "account", (group) => `K${group}`);
  const currency = batchKey(setting, "currency", currencyOf, {
    set: { places: "value == 'JPY' ? 0 : value == 'EUR' ? 2 : 3" },
  });
  const batchKeys = [account, ...(scaling === "batch" ? [currency] : [])];
  const head = choose.oneIn(2) && { name: "head", fields: [codeField("H"), ...totals(0, 2, wholeFile)] };
  const open = { name: "open", fields: [codeField("O"), ...batchKeys, ...totals(0, 1, ownGroup)] };
  const close = { name: "close", fields: [codeField("C"), ...totals(1, 2, ownGroup)] };
  const end = { name: "end", fields: [codeField("E"), ...totals(0, 2, wholeFile)] };

  if (has("reference") && choose.oneIn(2)) close.fields.push(hashField(setting, ownGroup));
  if (choose.oneIn(3)) {
    const [text, of, scope] = choose.pick([
      ["index(pay)", (lines) => fraction(named(lines, "pay").length), ownGroup],
      ["running(pay.amount)", paid, ownGroup],
      ["running(pay.amount per file)", paid, wholeFile],
      ...(isNovel && !dropsSign
        ? [["coalesce(previous(amount), 0)", (lines) => named(lines, "pay").at(-2)?.worth.amount ?? ZERO, ownGroup]]
        : []),
    ]);
    pay.fields.push(totalField(setting, "sofar", { text, of, places: 3 }, soFar(scope)));
  }
  if (choose.oneIn(2)) {
    const step = steppedField(choose, setting, ownGroup);
    pay.fields.push(step.x, ...(step.pay ? [step.pay] : []));
    if (step.close) close.fields.push(step.close);
    Object.assign(variables, step.variables);
    Object.assign(keys, step.format);
    pay.keys.set = step.set;
    hazard = step.hazard;
  }
  if (isNovel && choose.oneIn(5)) {
    pay.fields.push(serialField(setting));
    pay.keys.assert = ["unique(serial per file)"];
  }
  if (choose.oneIn(4)) pay.fields.push(...countedTexts(setting));
  if (choose.oneIn(2)) {
    note("variable");
    const isSigned = dropsSign && choose.oneIn(3);
    const inHeader = !isSigned && choose.oneIn(8);
    const [type, scope] = choose.pick(
      inHeader
        ? [[open, ownGroup]]
        : [
            [close, ownGroup],
            [end, wholeFile],
          ],
    );
    variables.kept = { type: "decimal", scale: 3, ...(scope === ownGroup && { per: "batches" }) };
    pay.keys.set = { ...pay.keys.set, kept: isSigned || !dropsSign ? "kept + amount" : "kept + abs(amount)" };
    const field = totalField(setting, "balance", { text: "kept", places: 3, of: paid }, scope);
    if (isSigned) hazard = "a variable needs a sign that the file drops";
    if (inHeader) hazard = "a header states a variable that only later records set";
    type.fields.push(isSigned ? { ...field, cell: (turn) => ({ ...field.cell(turn), read: OPEN }) } : field);
  }
  if (has("due") && choose.oneIn(2)) {
    if (isNovel) choose.pick([open, close]).fields.push(earliestField(setting, "min(pay.due)", ownGroup));
    else {
      variables.soonest = { type: "date", optional: true, per: "batches" };
      pay.keys.set = { ...pay.keys.set, soonest: "min(coalesce(soonest, due), due)" };
      close.fields.push(earliestField(setting, "soonest", ownGroup));
    }
  }
  if (choose.oneIn(3)) {
    const { scale = 0 } = close.fields[1].keys;
    const figure = {
      text: "sum(close.total0)",
      places: scale,
      of: (lines) => sumOf(named(lines, "close"), ({ total0 }) => total0),
    };
    (isNovel && head ? head : end).fields.push(totalField(setting, "grand", figure, wholeFile, 3));
  }
  if (isNovel && scaling === "batch" && choose.oneIn(2)) {
    const cell = (turn) => {
      const [places, worth] = [PLACES[currencyOf(turn.line.group)], paid(ownGroup(turn))];
      return {
        read: spelled(worth, places),
        text: numberText(worth, { places, ...sized(setting, 10) }),
        kind: "number",
      };
    };
    const keys = { type: "decimal", scaleFrom: "places", ...sized(setting, 10), equals: "sum(pay.amount)" };
    close.fields.push({ name: "inCurrency", rank: 2, keys, cell });
  }
  if (choose.oneIn(4)) pay.keys.assert = [...(pay.keys.assert ?? []), "abs(amount) < 100000.00"];

  const grouping = choose.pick([undefined, undefined, {}, { gather: true }]);
  if (grouping) note("grouping");
  const filters = choose.oneIn(5);
  if (filters) pay.keys.keepIf = "flag == 'A' or abs(amount) > 5.00";
  const isKept = ({ type, worth }) => type !== pay || worth.flag === "A" || isLarge(worth.amount);
  const skips = Object.assign(
    {},
    ...choose.some(4, [{ unknownRecords: "skip" }, ...(keys.recordEnd ? [] : [{ comment: "#" }])]),
  );
  if (!keys.recordEnd && !hazard && choose.oneIn(10)) {
    Object.assign(skips, choose.pick([{ skipTop: 1 }, { skipBottom: 1 }]));
    hazard = "lines at the top or bottom are passed over";
  }
  if (filters || Object.keys(skips).length > 0) note("skipped lines");

  const figures = choose.several(0, 2, () => randomFigure(choose, setting, book));
  const notice = choose.oneIn(5) && {
    name: "notice",
    keys: { automatic: true, when: "open.account == 'K1'" },
    fields: [codeField("N"), { ...account, keys: { ...account.keys, equals: "open.account" }, rank: 1 }],
  };
  const types = [head, open, notice, pay, refund, close, end].filter(Boolean);
  const parts = ["open", ...(notice ? ["notice?"] : []), refund ? { "entries+": "pay | refund" } : "pay+", "close"];
  const groupBy = batchKeys.map(({ name }) => name);
  // With the first batch in a group of its own, every record type of a batch stands in two groups.
  const namesGroup = JSON.stringify([variables, figures, types]).includes("batches");
  const isShared = isNovel && !grouping && !namesGroup && choose.oneIn(2);
  if (isShared) note("shared record types");
  const spec = {
    ...keys,
    ...skips,
    ...(Object.keys(variables).length > 0 && { variables }),
    records: Object.fromEntries(types.map(({ name, fields, keys }) => [name, { ...keys, fields: keysOf(fields) }])),
    structure: [
      ...(head ? ["head"] : []),
      ...(isShared
        ? [{ first: parts }, { "batches*": [...parts] }]
        : [{ "batches+": grouping ? { records: parts, groupBy, ...grouping } : parts }]),
      "end",
    ],
    ...(figures.length > 0 && {
      controlList: Object.fromEntries(figures.map(({ text }, at) => [`figure${at}`, text])),
    }),
  };

  /** Lines in which a writer would drop nothing, unless they are for a `foreign` file. */
  function randomLines(choose: Choices, mode): Line[] {
    const groups = choose.several(1, 3, (group) => [
      lineOf(open, group),
      ...(notice && group === 1 ? [lineOf(notice, group)] : []),
      ...choose.several(1, 3, () => lineOf(refund && choose.oneIn(3) ? refund : pay, group)),
      lineOf(close, group),
    ]);
    const lines = [...(head ? [lineOf(head)] : []), ...groups.flat(), lineOf(end)];
    fill(choose, lines, mode);
    const dropped = filters ? lines.filter((line) => !isKept(line)) : [];
    if (dropped.length > 0 && mode !== "foreign") return randomLines(choose, mode);
    for (const line of dropped) line.skip = "filtered";
    return lines;
  }

  /** A payment that `keepIf` drops, and that nothing may count on writing. */
  function droppedPayment(choose: Choices) {
    const line = lineOf(pay, 0);
    fill(choose, [line], "plain");
    return isKept(line) ? droppedPayment(choose) : line.given;
  }

  return {
    ...specOf(spec),
    form,
    features: [...features],
    hazard,
    // An optional field under `equals` is filled where the file lacked it.
    restated: ({ earliest }) => (earliest === null ? ["earliest"] : []),
    asGiven: withoutAppendedDigit(pay.fields),
    controlList:
      figures.length > 0
        ? (lines) => Object.fromEntries(figures.map(({ of }, at) => [`figure${at}`, of(lines)]))
        : undefined,
    sample(choose, mode) {
      const lines = randomLines(choose, mode);
      const entries = named(lines, "pay", "refund");
      const opens = named(lines, "open");
      const flat = entries.map(({ given, group }) => ({ ...opens[group].given, ...given }));
      // Gathering must bring a batch's last payment back from the end of the input.
      const last = entries.findLastIndex(({ group }) => group === 0);
      if (grouping?.gather && last > 0) flat.push(...flat.splice(last, 1));
      const isStated = choose.oneIn(2);
      const stated = lines
        .filter(({ type }) => isStated || [open, pay, refund].includes(type))
        .map(({ given }) => given);
      if (filters && choose.oneIn(2)) {
        flat.unshift({ ...opens[0].given, ...droppedPayment(choose) });
        stated.splice(stated.indexOf(entries[0].given), 0, droppedPayment(choose));
      }
      const batches = opens.map(({ given, group }) => ({
        open: given,
        [refund ? "entries" : "pay"]: entries.filter((line) => line.group === group).map(({ given }) => given),
      }));
      if (mode === "foreign") {
        if (skips.comment) lines.splice(choose.between(0, lines.length), 0, rawLine("# 12", "comment"));
        if (skips.unknownRecords) lines.splice(choose.between(0, lines.length), 0, rawLine("Z", "unknown"));
        if (skips.skipTop) lines.unshift(rawLine("Payments 2031", "outside"));
        if (skips.skipBottom) lines.push(rawLine("Printed 2031", "outside"));
      }
      return {
        given: grouping && choose.oneIn(2) ? flat : stated,
        document: isShared ? { first: batches[0], batches: batches.slice(1) } : { batches },
        read: recordsIn(lines),
        lines,
      };
    },
  };
}
