import type { Choices } from "../choices.js";
import { specOf, type Subject } from "./subject.js";

// X12 interchanges that declare their own separators, with segments whose elements have any shape.

const WIDTHS = [2, 10, 2, 10, 2, 15, 2, 15, 6, 4];

function randomHeader(choose: Choices) {
  const [delimiter, component, repetition, terminator] = choose.pick([
    "*:^~",
    "|>{!",
    "\x1d\x1f\x1e\x1c",
    "~*:^",
    "*:^\n",
  ]);
  const version = choose.pick(["00501", "00501", "00401"]);
  const repeats = version !== "00401";
  const record = {
    $type: "isa",
    tag: "ISA",
    ...Object.fromEntries(WIDTHS.map((width, at) => [`part${at}`, choose.text("AB01", 1, width)])),
    repetition: repeats ? repetition : "U",
    version,
    serial: choose.text("0123456789", 9, 9),
    answer: "0",
    usage: "P",
    component,
    delimiter,
    terminator,
  };
  const text = Object.values(record)
    .slice(1, -2)
    .map((value, at) => value.padEnd(WIDTHS[at - 1] ?? 0))
    .join(delimiter);
  return { record, text, repeats };
}

export function randomInterchange(choose: Choices): Subject {
  const lineEnd = choose.pick(["lf", "crlf", "none"]);
  const after = { lf: "\n", crlf: "\r\n", none: "" }[lineEnd];
  const [encoding, letter] = choose.pick([
    [undefined, "é"],
    ["latin1", "é"],
    ["utf-8", "あ"],
  ]);
  const elements = { repeat: "rest", split: "any" };
  const header = {
    tag: { identifies: "ISA" },
    ...Object.fromEntries(WIDTHS.map((width, at) => [`part${at}`, { width, trim: "right" }])),
    ...Object.fromEntries(
      Object.entries({ repetition: 1, version: 5, serial: 9, answer: 1, usage: 1 }).map(([name, width]) => [
        name,
        { width },
      ]),
    ),
    component: "text",
    delimiter: "text",
    terminator: "text",
  };
  const amount = { type: "decimal", scale: 2, lenient: false };
  const keys = {
    separatorsFrom: "isa",
    trailingCells: "omit",
    wrappedLines: choose.oneIn(2),
    lineEnd,
    encoding,
    records: {
      isa: { fields: header },
      money: { kind: "content", fields: { tag: { identifies: "AMT" }, amount, elements } },
      segment: { kind: "content", fields: { tag: { required: true }, elements } },
      iea: { fields: { tag: { identifies: "IEA" }, count: { type: "integer", equals: "count(content)" } } },
    },
    structure: [{ "interchanges+": ["isa", { "segments*": "content" }, "iea"] }],
  };

  function randomLines(choose: Choices, dares: boolean) {
    const { record: isa, text, repeats } = randomHeader(choose);
    const free = [..."*:^~|>"].filter((mark) => dares || !Object.values(isa).includes(mark));
    const word = () =>
      choose.oneIn(6) ? `a${choose.pick([...free, " ", letter, ...(dares ? "\n\r" : "")])}` : choose.text("aB7", 1, 3);
    // The last of a list is never empty, as that would be left off.
    const listOf = (least: number, make) => [
      ...choose.several(least - 1, 2, () => (choose.oneIn(4) ? "" : make())),
      make(),
    ];
    const composite = () => (choose.oneIn(3) ? listOf(2, word) : word());
    const element = () => (repeats && choose.oneIn(4) ? { repeats: listOf(2, composite) } : composite());
    const spelled = (value) => value.repeats?.map(spelled).join(isa.repetition) ?? [value].flat().join(isa.component);
    const segments = choose.several(0, 3, () => {
      const all = choose.oneIn(5) ? [] : listOf(1, element);
      if (choose.oneIn(3)) {
        const read = `${choose.between(1, 999)}.${choose.text("0123456789", 2, 2)}`;
        return [{ $type: "money", tag: "AMT", amount: read, elements: all }, ["AMT", read, ...all.map(spelled)]];
      }
      const tag = choose.pick(["REF", "N1", ...(dares ? ["AMT", "ISA", "ISAX", "IEA", "BIN"] : [])]);
      return [{ $type: "segment", tag, elements: all }, [tag, ...all.map(spelled)]];
    });
    const iea = [{ $type: "iea", tag: "IEA", count: segments.length }, ["IEA", segments.length]];
    const ending = isa.terminator === "\n" ? after || "\n" : isa.terminator + after;
    return [[isa, [text]], ...segments, iea].map(([record, cells]) => ({
      record,
      text: cells.join(isa.delimiter) + ending,
    }));
  }

  return {
    ...specOf(keys),
    features: ["separatorsFrom: isa", "split: any"],
    sample(choose, mode) {
      const lines = choose.several(1, 2, () => randomLines(choose, mode === "daring")).flat();
      const read = lines.map(({ record }) => record);
      const file = Buffer.from(lines.map(({ text }) => text).join(""), encoding === "latin1" ? "latin1" : "utf8");
      return { given: read.filter(({ $type }) => $type !== "iea"), read, file };
    },
  };
}
