import type { Choices } from "./choices.js";
import { AWKWARD_NAMES, backticked, randomFields } from "./random-fields.js";
import type { Setting } from "./random-scalars.js";

/** A spec, and a way to make the records of a file, complete with the totals that reading must find. */
export interface RandomSpec {
  keys: Record<string, unknown>;
  records(choose: Choices): Record<string, unknown>[];
}

/** Encodings, each with some characters that it has. */
const ENCODINGS = [
  [undefined, "é€あ😀"],
  [undefined, ""],
  ["utf-8", "é€あ😀"],
  ["windows-1252", "é€"],
  ["latin1", "éÿ"],
  ["koi8-r", "жЯ"],
  ["shift_jis", "あｱ表ポ"],
  ["cp037", "é¢"],
  ["cp1142", "æ€"],
  ["utf-16le", "é😀"],
  ["utf-16", "あ😀"],
];

/** Pages that release 0.1.0 lacks. Those with shifts serve only records of bytes. */
const PAGES = [
  ["cp870", "řŁ"],
  ["cp875", "Ωά"],
  ["cp1025", "жЯ"],
  ["cp1026", "ğİ"],
];
const SHIFTING_PAGES = [
  ["cp930", "日本ｱ"],
  ["cp939", "日本ｱ"],
];

function randomFormat(choose: Choices, isNovel: boolean): [Record<string, unknown>, Setting] {
  const layout = choose.pick([
    "fixed",
    "fixed",
    "fixed",
    "fixed",
    "delimited",
    "delimited",
    "delimited",
    "tagged",
    "xml",
  ] as const);
  const [encoding, letters] = choose.pick(isNovel && choose.oneIn(8) ? PAGES : ENCODINGS);
  const keys: Record<string, unknown> = { layout, encoding, lineEnd: choose.pick(["lf", "lf", "crlf", "cr"]) };
  const setting = {
    layout,
    named: layout === "tagged",
    varies: layout !== "xml",
    rawBytes: false,
    inBytes: false,
    isNovel,
    alphabet: `${letters} ,"'|`,
  };
  if (layout === "xml") keys.xml = { root: "Root" };
  if (layout === "delimited") {
    keys.header = setting.named = choose.oneIn(2);
    keys.delimiter = choose.pick([",", ",", ";", "\t", "|", "~~"]);
    Object.assign(
      keys,
      choose.pick([
        {},
        {},
        { quote: "'" },
        { enclose: "all" },
        { enclose: "text" },
        { recordEnd: "^" },
        ...(isNovel ? [{ enclose: "text", textQuote: "'" }, { lastLineEnd: false }] : []),
      ]),
    );
    const isSegmented = isNovel && !keys.header && encoding !== "shift_jis" && choose.oneIn(2);
    if (isSegmented) {
      const segments = choose.pick([
        { delimiter: "|", release: "^", componentSeparator: "'", repetitionSeparator: "~" },
        { delimiter: ";", recordEnd: "~", release: "^", componentSeparator: "'", wrappedLines: true },
        { separatorsFrom: "una", repetitionSeparator: "^", trailingCells: "omit" },
      ]);
      const alphabet = `${setting.alphabet};~^+?${"wrappedLines" in segments ? "" : "\n\r"}`;
      return [
        { layout, encoding, lineEnd: keys.lineEnd, ...segments },
        {
          ...setting,
          alphabet,
          splits: "repetitionSeparator" in segments ? ["components", "repetitions"] : ["components"],
        },
      ];
    }
    if (isNovel && !keys.header && choose.oneIn(2)) keys.trailingCells = "omit";
    setting.alphabet += "\n\r;~^";
  }
  if (layout !== "fixed") return [keys, setting];
  const isWide = encoding?.startsWith("utf-16");
  const framing = choose.pick([
    "lines",
    "lines",
    "ended",
    "unended",
    "fixed",
    ...(isWide ? [] : ["rdw", "bdw", "self-delimiting", "length-field"]),
  ]);
  setting.varies = framing !== "fixed" && framing !== "unended" && choose.oneIn(2);
  setting.rawBytes = !isWide && /fixed|dw|-/.test(framing) && choose.oneIn(2);
  setting.inBytes = !isWide && (setting.rawBytes || /dw|-/.test(framing) || choose.oneIn(3));
  if (setting.inBytes) keys.widthUnit = "bytes";
  if (isNovel && setting.rawBytes && !setting.varies && choose.oneIn(4))
    [keys.encoding, setting.alphabet] = choose.pick(SHIFTING_PAGES);
  const blocks = [...[9, 16, 40].map((blockSize) => ({ spanned: true, blockSize })), { blockSize: 40_000 }];
  const spelledOtherwise = {
    ended: { recordEnd: "^" },
    ...(isNovel &&
      choose.oneIn(2) && {
        rdw: { framing: { type: "rdw", spanned: true } },
        bdw: { framing: { type: "bdw", ...choose.pick(blocks) } },
      }),
    unended: { lineEnd: "none" },
    "length-field": { framing: { type: framing, field: "size" } },
    lines: choose.pick([
      {},
      isNovel ? { lastLineEnd: false } : {},
      { comment: "#" },
      { continuation: { prefix: "+" } },
    ]),
  };
  Object.assign(keys, spelledOtherwise[framing] ?? { framing });
  return [keys, setting];
}

/** Batches of items between a head and an end, with totals both before and after what they count. */
function batches(choose: Choices, setting: Setting, sized: object): RandomSpec {
  const item = choose.oneIn(3) ? choose.pick(AWKWARD_NAMES.filter((name) => !/\*/.test(name))) : "item";
  const [opening, items] = [0, 0].map(() => randomFields(choose, setting));
  const count = (rule: string) => ({ type: "integer", width: 3, equals: rule });
  const record = (code: string, fields: object) => ({
    // In XML the opening of a batch stands directly in the batch's element.
    ...(isXml && code !== "O" && { element: code }),
    fields: { code: { identifies: code }, ...sized, ...fields },
  });
  const amount = { type: "integer", width: 5 };
  const isXml = setting.layout === "xml";
  const parts = ["open", `${item}+`, "close"];
  const found = isXml && setting.isNovel && { element: ["Amt/Net", "Amt"], preferFirst: true };
  const control = isXml && setting.isNovel && { assert: { that: "value == open.serial", control: true } };
  return {
    keys: {
      records: {
        head: record("H", { count: count(`count(${backticked(item)})`) }),
        open: record("O", { serial: count("index(batches)"), ...opening.keys }),
        [item]: record("I", { amount: { ...amount, ...found }, ...items.keys }),
        close: record("C", {
          sum: { ...amount, width: 7, equals: `sum(${backticked(item)}.amount)` },
          serial: { ...count("open.serial"), ...control },
        }),
        end: record("E", { count: count("count(batches)") }),
      },
      structure: ["head", { "batches*": isXml ? { element: "B", records: parts } : parts }, "end"],
    },
    records(choose) {
      const groups = choose.several(0, 2, (index) => {
        const members = choose.several(1, 3, () => ({
          $type: item,
          code: "I",
          amount: choose.between(-9999, 9999),
          ...items.value(choose),
        }));
        const sum = members.reduce((total, { amount }) => total + amount, 0);
        return [
          { $type: "open", code: "O", serial: index + 1, ...opening.value(choose) },
          ...members,
          { $type: "close", code: "C", sum, serial: index + 1 },
        ];
      });
      const body = groups.flat();
      return [
        { $type: "head", code: "H", count: body.length - 2 * groups.length },
        ...body,
        { $type: "end", code: "E", count: groups.length },
      ];
    },
  };
}

export function randomSpec(choose: Choices, isNovel = true): RandomSpec {
  const [format, setting] = randomFormat(choose, isNovel);
  const sized = format.framing?.field ? { size: { type: "integer", width: 4, hidden: true } } : {};
  if (!setting.named && format.lineEnd !== "none" && choose.oneIn(3)) {
    const { keys, records } = batches(choose, setting, sized);
    return { keys: { ...format, ...keys }, records };
  }
  const { keys, value } = randomFields(choose, setting);
  const hasLines =
    !setting.named &&
    !setting.splits &&
    !format.trailingCells &&
    format.layout !== "xml" &&
    format.lineEnd !== "none" &&
    !(format.framing ?? format.recordEnd ?? format.continuation);
  const second = hasLines && choose.oneIn(3);
  // A first field of digits keeps a record from being blank, and a file from looking like one in another encoding.
  return {
    keys: {
      ...format,
      fields: {
        serial: { type: "integer", width: 2 },
        ...sized,
        ...keys,
        ...(second && { below: { width: 3, line: 2 } }),
      },
    },
    records: (choose) =>
      choose.several(1, 4, (serial) => ({
        serial,
        ...value(choose),
        ...(second && { below: choose.pick(["", "abc"]) }),
      })),
  };
}
