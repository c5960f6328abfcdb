import { describe, expect, test } from "vitest";
import { moduleAt, moduleOf, refusal, textOf } from "../harness/modules.js";
import { changeEachDigit, ofType, reading, sampleOf } from "../harness/ready-formats.js";
import { segmentsByNodeX12, unevenSplits } from "../harness/segments.js";
import { typeErrors } from "../harness/type-check.js";

const formats = {
  x12: await moduleAt("x12"),
  "x12-835": await moduleAt("x12-835"),
  edifact: await moduleAt("edifact"),
};
const { x12, "x12-835": remittance, edifact } = formats;
const [orders, advice, order] = Object.keys(formats).map((name) => sampleOf(name).toString());
const clock = () => new Date(2026, 2, 2, 9, 15);

const ENVELOPES = [/^(?:SE|GE|IEA)\*(\d+)\*(\d+)/];
const COVERED = {
  x12: ENVELOPES,
  "x12-835": [
    ...ENVELOPES,
    /^BPR\*.\*([\d.]+)/,
    /^(?:CLP\*[^*]*|SVC)\*[^*]*\*([-\d.]+)\*([-\d.]+)/,
    /^CAS\*..\*\w+\*([-\d.]+)(?:\*\*\w+\*([-\d.]+))?/,
    /^PLB.*L6\*([-\d.]+).*\*(\d+)/,
  ],
  edifact: [/^UN[TZ]\+(\d+)\+(\d+)/],
};

const wrapped = (text, width) => text.replaceAll("\n", "").replace(new RegExp(`.{${width}}`, "gs"), "$&\r\n");
const faults = (format, input) => reading(format, input).errors.map(({ code, expected }) => `${code} ${expected}`);
const segment = (tag, ...elements) => ({ $type: "segment", tag, elements });

test("the modules compile under the strict flags", () => {
  const modules = Object.entries(formats).map(([name, { source }]) => [`${name}.ts`, source]);
  expect(typeErrors(Object.fromEntries(modules))).toEqual([]);
}, 120_000);

describe.each(Object.keys(formats))("the sample of %s", (name) => {
  const [format, sample] = [formats[name], sampleOf(name)];
  const text = sample.toString();

  test("is read strictly, and written back byte for byte from its records and from its tree", () => {
    expect(textOf(format.serialize(format.parse(sample, { strict: true })))).toBe(text);
    expect(textOf(format.serializeDocument(format.parseDocument(sample)))).toBe(text);
  });

  test("is the same without its trailers given", () => {
    expect(textOf(format.serialize(format.parse(sample).filter(({ $type }) => !$type.endsWith("Trailer"))))).toBe(text);
  });

  test("is refused with any one digit of a count, a control number or a balanced amount changed", () => {
    const { tried, missed } = changeEachDigit(format, sample, COVERED[name]);
    expect(tried).toBeGreaterThan(60);
    expect(missed).toEqual([]);
  });

  test("is refused wherever it is cut short", () => {
    const cuts = [...sample.keys()].slice(0, -2);
    expect(cuts.filter((at) => !throwsOrReports(format, sample.subarray(0, at)))).toEqual([]);
  });

  test("gives the same records however its lines are broken, indented or ended", () => {
    const variants = [
      text.replaceAll("\n", ""),
      text.replaceAll("\n", "\r"),
      `\ufeff\n${text.replaceAll("\n", "  \r\n\t")}\x1a`,
      text.trimEnd().slice(0, -1),
      ...[1, 2, 7, 8, 35, 80, 104, 105].map((width) => wrapped(text, width)),
    ];
    for (const variant of variants) {
      const { records, errors, warnings } = reading(format, Buffer.from(variant));
      expect([records, errors, warnings], variant).toEqual([format.parse(sample), [], []]);
    }
    expect(format.parse(Buffer.from(`\ufeff${text}`, "utf16le"))).toEqual(format.parse(sample));
    expect(format.parse(sample, { copyStrings: true })).toEqual(format.parse(sample));
    expect(unevenSplits(format, Buffer.from(wrapped(text, 35)))).toEqual([]);
  });
});

function throwsOrReports(format, bytes) {
  try {
    return reading(format, bytes).errors.length > 0;
  } catch (error) {
    return error.code === "FRAMING";
  }
}

describe("x12", () => {
  const envelope = (isa = {}) => [
    { $type: "interchangeHeader", sender: "A", receiver: "B", controlNumber: "7", ...isa },
    { $type: "groupHeader", functionalId: "PO", version: "005010" },
    { $type: "setHeader", type: "850" },
  ];
  const written = (isa, ...segments) => textOf(x12.serialize([...envelope(isa), ...segments], { clock }));

  test("makes the envelopes from a few fields, and node-x12 reads them", () => {
    const blank = " ".repeat(10);
    expect(segmentsByNodeX12(written({}, segment("REF", "DP", "", ["ZZ", "W", ""], "", "")))).toEqual([
      ["ISA", "00", blank, "00", blank, "ZZ", "A".padEnd(15), "ZZ", "B".padEnd(15)].concat(
        "260302 0915 ^ 00501 000000007 0 P :".split(" "),
      ),
      ["GS", "PO", "A", "B", "20260302", "0915", "1", "X", "005010"],
      ["ST", "850", "0001"],
      ["REF", "DP", "", "ZZ:W"],
      ["SE", "3", "0001"],
      ["GE", "1", "1"],
      ["IEA", "1", "000000007"],
    ]);
  });

  test("gives components and repetitions, but no repetitions before version 00402", () => {
    const context = (text) => x12.parse(text).find(({ tag }) => tag === "CTX").elements[0];
    expect(context(orders)).toEqual({ repeats: ["SITUATIONAL TRIGGER", ["CLM01", "A-1001"]] });
    expect(context(orders.replace("00501*", "00401*"))).toEqual(["SITUATIONAL TRIGGER^CLM01", "A-1001"]);
  });

  test("takes the separators of each interchange, both ways", () => {
    const other = { elementSeparator: "|", componentSeparator: ">", segmentTerminator: "\n" };
    const file = orders + written(other, segment("MSG", "5*3 ~ 12:30", ["a", "b"])) + orders;
    expect(file).toContain("\nMSG|5*3 ~ 12:30|a>b\n");
    expect(x12.parse(file)).toContainEqual(segment("MSG", "5*3 ~ 12:30", ["a", "b"]));
    expect(textOf(x12.serialize(x12.parse(file)))).toBe(file);
  });

  test.each([
    ["a delimiter", {}, segment("MSG", "a*b"), "INVALID_TEXT"],
    ["a terminator", {}, segment("MSG", ["a", "~SE"]), "INVALID_TEXT"],
    ["a component separator", {}, segment("MSG", "12:30"), "INVALID_TEXT"],
    ["a line end", {}, segment("MSG", "a\nb"), "INVALID_TEXT"],
    ["a delimiter in ISA", { sender: "A*" }, segment("MSG"), "INVALID_TEXT"],
    ["one separator for two jobs", { componentSeparator: "^" }, segment("MSG"), "INVALID_VALUE"],
    ["a segment that passes for a trailer", {}, segment("SE", "2", "0001"), "INVALID_VALUE"],
    ["a number for text", {}, segment("QTY", 0.1), "WRONG_TYPE"],
    ["repetitions in an old version", { version: "00401" }, segment("CTX", { repeats: ["a", "b"] }), "REPEAT_COUNT"],
    ["a wrong length of binary data", {}, segment("BIN", "2", "abc"), "INVALID_LENGTH"],
  ])("refuses to write %s", (_, isa, record, code) => expect(refusal(() => written(isa, record)).code).toBe(code));

  test("can be extended by a segment with implied decimals", async () => {
    const total = "{ tag: { identifies: TDS }, amount: { type: decimal, scale: 2, point: implied } }";
    const typed = await moduleOf(`extends: x12\nrecords: { total: { kind: content, fields: ${total} } }`);
    const file = written({}, segment("TDS", "255430"));
    expect(typed.parse(file)[3].amount).toBe("2554.30");
    expect(textOf(typed.serialize(typed.parse(file)))).toBe(file);
  });

  test("takes binary data by its length", () => {
    const records = [segment("BIN", "10", "é*~:^\r\nSE"), segment("BDS", "B64", "2", "~~")];
    const file = written({}, ...records);
    expect(ofType(x12.parse(file), "segment")).toEqual(records);
    expect(unevenSplits(x12, Buffer.from(file))).toEqual([]);
    expect(refusal(() => x12.parse(file.replace("BIN*10", "BIN*9"))).code).toBe("FRAMING");
  });

  test("reads a character that a line end cuts in two", () => {
    const bytes = Buffer.from(written({}, segment("N1", "Zoë €"))).toString("latin1");
    const { records, warnings } = reading(x12, Buffer.from(wrapped(bytes, 1), "latin1"));
    expect([ofType(records, "segment"), warnings]).toEqual([[segment("N1", "Zoë €")], []]);
  });

  test("passes over text before ISA with a warning", () => {
    const { records, warnings } = reading(x12, `Subject: ISA for March\n\n${orders}`);
    expect([records, warnings.map(({ code }) => code)]).toEqual([x12.parse(orders), ["SKIPPED_TEXT"]]);
  });

  test.each([
    [/^IEA.*\n/m, "an IEA that ends the interchange"],
    [/^GE.*\n/m, "a GE that ends the group"],
    [/^GS.*\n/m, "a GS before ST"],
    [/^ISA.*\n/m, "an ISA before GS"],
  ])("refuses a file without %s", (line, rule) => {
    expect(faults(x12, orders.replace(line, ""))).toContain(`RULE_FAILED ${rule}`);
  });

  test("places a fault by its line, or by its segment where there are no lines", () => {
    const wrong = orders.replace("SE*8", "SE*9");
    for (const text of [wrong, wrong.replaceAll("\n", ""), wrapped(wrong, 80)])
      expect(refusal(() => x12.parse(text))).toMatchObject({ line: 11, column: 4, offset: text.indexOf("SE*9") + 3 });
  });
});

describe("x12-835", () => {
  test("has claims and lines in their loops", () => {
    const [set] = remittance.parseDocument(advice).interchanges[0].groups[0].sets;
    expect(reading(remittance, advice).totals).toEqual({ claims: 2, totalPaid: "182.50" });
    expect(set.sections[0].claims).toMatchObject([
      {
        claim: { id: "A-1001", charged: "310.00", paid: "212.50" },
        details: [{ adjustments: [{ reason: "A2", amount: "5.00" }] }, { lastName: "PATIENT" }],
        services: [
          { service: { procedure: { code: "99214", modifiers: ["25"] }, paid: "157.50" } },
          { details: [{ date: "2026-03-02" }] },
        ],
      },
      { claim: { status: "22", paid: "-30.00" }, services: [] },
    ]);
  });

  test.each([
    ["250*157.5", "250*157", "SVC03 = SVC02 - CAS"],
    ["250*157.5", "250*", "SVC03 = SVC02 - CAS"],
    ["A2*5", "A2*6", "CLP04 = CLP03 - CAS"],
    ["L6*-8.25", "L6*8.25", "BPR02 = CLP04 - PLB"],
  ])("refuses %s changed to %s both ways, and reads it when that is tolerated", (from, to, rule) => {
    const wrong = advice.replace(from, to);
    expect(faults(remittance, wrong)).toEqual([expect.stringContaining(rule)]);
    const { records, errors } = reading(remittance, wrong, { tolerate: ["RULE_FAILED"] });
    expect([records.length, errors]).toEqual([28, []]);
    if (!to.endsWith("*")) expect(refusal(() => remittance.serialize(records)).expected).toContain(rule);
  });

  test("works out the payments that are not given", () => {
    const records = remittance.parse(advice).map((record) => ({
      ...record,
      ...(record.tag === "BPR" && { amount: undefined }),
      ...("paid" in record && { paid: undefined }),
    }));
    expect(textOf(remittance.serialize(records))).toBe(advice);
  });

  test("is written so that node-x12 reads the same segments", () => {
    const segments = advice.split("~\n").slice(0, -1);
    expect(segmentsByNodeX12(textOf(remittance.serialize(remittance.parse(advice))))).toEqual(
      segments.map((each) => each.split("*")),
    );
  });

  test("warns of a separator in a plain element, and refuses a surplus component", () => {
    const { records, warnings } = reading(remittance, advice.replace("RIVER CLINIC", "RIVER: EAST"));
    expect([ofType(records, "party")[1].name, warnings.map(({ code }) => code)]).toEqual([
      "RIVER: EAST",
      ["IRREGULAR"],
    ]);
    expect(faults(remittance, advice.replace("WO:A-0871", "WO:A:0871"))).toEqual(["RECORD_TOO_LONG 2 parts, not 3"]);
  });
});

describe("edifact", () => {
  const message = (syntax, ...segments) => [
    { $type: "interchangeHeader", syntax, sender: { id: "A+B" }, receiver: { id: "C" }, controlReference: "7" },
    { $type: "messageHeader", message: { type: "INVOIC", release: "96A" } },
    ...segments,
  ];

  test("makes the envelopes, and releases separators", () => {
    const records = message({}, segment("FTX", "AAI", "", ["1+1?", "it's 9:30"]));
    const file = edifact.serialize(records, { clock });
    expect(textOf(file).split("\n")).toEqual([
      "UNB+UNOC:3+A?+B+C+260302:0915+7'",
      "UNH+1+INVOIC:D:96A:UN'",
      "FTX+AAI++1?+1??:it?'s 9?:30'",
      "UNT+3+1'",
      "UNZ+1+7'",
      "",
    ]);
    expect(edifact.parse(file)[2]).toEqual(records[2]);
  });

  test("writes UNE whenever it wrote UNG, and counts groups in UNZ", () => {
    const [unb, unh] = message({});
    const ung = { $type: "groupHeader", type: "INVOIC" };
    const trailers = textOf(edifact.serialize([unb, ung, unh, unh, ung, unh])).match(/^UN[TEZ].*/gm);
    expect(trailers).toEqual(["UNT+2+1'", "UNT+2+2'", "UNE+2+1'", "UNT+2+3'", "UNE+1+2'", "UNZ+2+7'"]);
  });

  test("goes back to the usual separators in an interchange without UNA", () => {
    const una = { $type: "serviceString", elementSeparator: "|", release: "\\", segmentTerminator: "~" };
    const text = segment("FTX", "a|b+c*", { repeats: ["d", "e"] });
    const records = [una, ...message({}, segment("FTX", "a|b+c*")), ...message({ version: "4" }, text)];
    const file = textOf(edifact.serialize(records));
    expect(file.match(/^(UNA|FTX).*/gm)).toEqual(["UNA:|.\\ ~", "FTX|a\\|b+c*~", "FTX+a|b?+c?*+d*e'"]);
    expect(ofType(edifact.parse(file), "segment")).toEqual(ofType(records, "segment"));
    expect(unevenSplits(edifact, Buffer.from(file))).toEqual([]);
  });

  test.each([
    ["UNOC", "Ü", [0xdc]],
    ["UNOD", "Ł", [0xa3]],
    ["UNOE", "Ж", [0xb6]],
    ["UNOW", "Ł", [0xc5, 0x81]],
  ])("has the character set %s both ways", (identifier, letter, bytes) => {
    const file = Buffer.from(edifact.serialize(message({ identifier }, segment("NAD", letter))));
    expect(file.includes(Buffer.from([43, ...bytes, 39]))).toBe(true);
    expect(reading(edifact, file, { strict: true }).records[2].elements).toEqual([letter]);
  });

  test("places a fault after release characters", () => {
    const wrong = order.replace("UNT+10+1", "UNT+?1?0+2");
    expect(refusal(() => edifact.parse(wrong))).toMatchObject({ line: 12, column: 10, record: "messageTrailer" });
  });

  test("types a segment by its qualifier, with the decimal mark that the file declares", async () => {
    const typed = await moduleOf(`
      extends: edifact
      records:
        price:
          kind: content
          fields:
            tag: { identifies: PRI }
            price: { split: components, fields: { qualifier: { identifies: AAA }, amount: { type: decimal, scale: 3 } } }`);
    const file = order.replace("UNA:+.", "UNA:+,").replace("9.25", "9,25").replace("QTY+21", "PRI+AAB");
    const records = typed.parse(file, { strict: true });
    expect(records.filter(({ tag }) => tag === "PRI")).toEqual([
      segment("PRI", ["AAB", "120"]),
      { $type: "price", tag: "PRI", price: { qualifier: "AAA", amount: "9.250" } },
    ]);
    expect(textOf(typed.serialize(records))).toBe(file);
  });
});
