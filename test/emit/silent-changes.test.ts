import { describe, expect, test } from "vitest";
import { copybookModule, LATIN, latin } from "../harness/copybooks.js";
import { faultsOf, moduleAt, moduleOf, refusal, textOf } from "../harness/modules.js";
import { warningsOf } from "../harness/warnings.js";

const warningsFor = (call, input) => warningsOf((options) => call(input, options));
const messagesOf = (call, input) => warningsFor(call, input).map(({ message }) => message);

describe("fields that overlap", () => {
  test("warn of filled blanks whatever letters the record has", async () => {
    const { serialize } = await moduleOf(
      `fields: { town: { width: 2 }, name: { width: 4 }, end: { start: 5, width: 2 } }`,
    );
    for (const [town, name] of [
      ["Å", "ab"],
      ["A", "日本"],
      ["A", "😀"],
    ])
      expect(warningsFor(serialize, [{ town, name, end: "xé" }])).toMatchObject([
        {
          code: "OVERLAP_CONFLICT",
          field: "name",
          expected: "a value that agrees with end",
          computed: expect.stringMatching(/xé$/),
        },
      ]);
    expect(
      warningsFor(serialize, [
        { town: "Å", name: "日本xé", end: "xé" },
        { town: "Å", name: "日本", end: "" },
      ]),
    ).toEqual([]);
  });

  test.each([
    ["fields: { other: { width: 1 }, account: { width: 2 }, branch: { start: 2, width: 2 } }"],
    ["{ layout: delimited, fields: { other: text, account: text, branch: { startAt: account } } }"],
  ])("name each other and both values: %s", async (spec) => {
    const { serialize } = await moduleOf(spec);
    const records = [{ other: "x", account: "é7", branch: "08" }];
    expect(refusal(() => serialize(records)).detail).toBe(
      'branch: expected a value that agrees with account ("é7"), found "08"',
    );
    expect(refusal(() => serialize(records, { redact: true })).detail).toBe(
      "branch: expected a value that agrees with account",
    );
  });
});

describe.each([false, true])("a record without keys, with gather: %s", (gather) => {
  const pay = (account?) => ({ $type: "pay", account });
  const spec = `{ structure: [batches+: { records: [head, pay+, end], groupBy: account, gather: ${gather} }], records: {
    head: { fields: { code: { identifies: H }, account: { width: 1, default: M } } },
    pay: { fields: { code: { identifies: P } } }, end: { fields: { code: { identifies: E } } } } }`;

  test("is warned of just where it leaves another group for that of the defaults", async () => {
    const { serialize, serializeFiles } = await moduleOf(spec);
    for (const write of [serialize, serializeFiles]) {
      const lines = (...records) => warningsFor(write, records).map(({ code, line }) => `${code} ${line}`);
      expect(lines(pay("A"), pay())).toEqual(["MISSING_VALUE 2"]);
      expect(lines(pay(), pay("A"), pay())).toEqual(["MISSING_VALUE 3"]);
      expect(lines(pay(), pay(), pay("A"), pay("M"), pay())).toEqual([]);
      expect(lines({ $type: "head", account: "A" }, pay())).toEqual([]);
      expect(lines(pay("A"), { $type: "end" }, pay())).toEqual([]);
    }
  });
});

describe("the files of one run", () => {
  test("share what `unique` has seen `per run`, and no other call does", async () => {
    const { serialize, serializeFiles } = await moduleOf(`
      structure: [batches+: { records: [head, pay+], groupBy: account }]
      records:
        head: { fields: { code: { identifies: H }, account: { width: 1 } } }
        pay: { fields: { code: { identifies: P }, id: { width: 1, assert: unique(pay.id per run) } } }`);
    const pay = (account, id) => ({ $type: "pay", account, id });
    const options = {};
    for (let call = 0; call < 2; call++)
      expect(serializeFiles([pay("A", "1"), pay("B", "2")], options).map(({ bytes }) => textOf(bytes))).toEqual([
        "HA\nP1\n",
        "HB\nP2\n",
      ]);
    for (const write of [serialize, serializeFiles])
      expect(refusal(() => write([pay("A", "1"), pay("B", "1")]))).toMatchObject({ code: "RULE_FAILED", line: 2 });
    expect(faultsOf("fields: { n: { type: integer, width: 1, equals: index(record per run) } }")[0]).toContain(
      "only unique",
    );
  });

  test("are warned of if they repeat a SEPA message id", async () => {
    const { serialize, serializeFiles } = await moduleAt("sepa-pain001-09", { unformatted: true });
    const payment = {
      $type: "payment",
      debtorIban: "DE31123456780000441002",
      amount: "1.00",
      creditorName: "N",
      creditorIban: "NL74EXMP0123456789",
    };
    const records = [
      { $type: "header", messageId: "RUN-1", initiatorName: "H" },
      { ...payment, executionDate: "2026-03-16" },
      { ...payment, executionDate: "2026-03-17" },
    ];
    expect(warningsFor(serializeFiles, records)).toMatchObject([
      { code: "RULE_FAILED", field: "messageId", found: "RUN-1" },
    ]);
    expect(messagesOf(serializeFiles, records.slice(0, 2))).toEqual([]);
    expect(messagesOf(serialize, records)).toEqual([]);
  });
});

describe("a copybook", () => {
  test("warns of binary data that loses its last NULs, unless another view keeps them", async () => {
    const { parse } = await copybookModule(
      "01 R. 05 A PIC X(3). 05 B PIC X(2). 05 N REDEFINES B PIC 9(4) COMP.",
      LATIN,
    );
    expect(warningsFor(parse, latin("\x01A\0ab"))).toMatchObject([{ code: "SKIPPED_TEXT", expected: "text in a" }]);
    expect(messagesOf(parse, latin("A\0\0ab" + "\0\0\0ab" + "\x01A ab" + "abc\x01\0"))).toEqual([]);
  });

  test("that is shorter than its records points to `recordLength`", async () => {
    const { parse } = await copybookModule("01 R. 05 N PIC 9(3).", LATIN);
    expect(refusal(() => parse("001x002x003x")).hint).toContain("longer than 3 columns, `recordLength`");
    expect(refusal(() => parse("0010")).hint).toContain("`recordLength`");
    expect(refusal(() => parse("001002x03")).message).not.toContain("recordLength");
  });
});

describe("a record end that first comes after 64 KB", () => {
  const long = "a".repeat(70_000);

  test.each(["\\r\\n", "~\\r\\n"])(
    "is warned of on writing, where %s is not the record's only line end",
    async (end) => {
      const { serialize } = await moduleOf(`{ recordEnd: "${end}", fields: { text: { width: rest } } }`);
      const broken = { text: `${long}~\nb` };
      expect(messagesOf(serialize, [broken])).toEqual([expect.stringContaining("64 KB")]);
      expect(messagesOf(serialize, [{ text: "a" }, broken])).toEqual([]);
      expect(messagesOf(serialize, [{ text: long }])).toEqual([]);
    },
  );

  test("is warned of on reading, also where it seems to end an empty line", async () => {
    const { parse } = await moduleOf(`{ recordEnd: "\\r\\n", fields: { text: { width: rest } } }`);
    expect(messagesOf(parse, `${long}\nb\n\r\n`)).toEqual([expect.stringContaining("first used here")]);
  });
});

test("totals of later records in two groups are refused by the names of both", () => {
  const faultOf = (fields) =>
    faultsOf(`{ layout: delimited, structure: [batches+: [head, pay+]], records: {
      head: { fields: { code: { identifies: H }, ${fields} } }, pay: { fields: { code: { identifies: P } } } } }`)[0];
  expect(
    faultOf("own: { type: integer, equals: count(pay) }, all: { type: integer, equals: count(pay per file) }"),
  ).toContain('"own" covers "batches" and "all" covers "file"');
  expect(faultOf("n: { type: integer, equals: count(pay) + count(pay per file) }")).toContain('"batches" and "file"');
});

test("the blanks that fill a physical record are no part of its open text", async () => {
  const { parse } =
    await moduleOf(`{ layout: delimited, quote: false, variables: { size: { type: integer, default: 8 } },
    continuation: { prefix: "88,", terminator: /, openText: true, length: size }, fields: { code: text, text: { width: rest } } }`);
  expect(parse("16,a    \n88,b    \n16,c /  \n").map(({ text }) => text)).toEqual(["a\nb", "c "]);
});

describe("segments", () => {
  const spec = `{ separatorsFrom: isa, trailingCells: omit, lineEnd: none, fields: { tag: { width: 3 }, elements: { repeat: rest, split: any } } }`;

  test("warn of a line end or a tab that could not be written back", async () => {
    const { parse } = await moduleOf(spec);
    expect(messagesOf(parse, "N1*A~\nN1*B\nAMT*5~")).toEqual([expect.stringContaining("is a terminator missing")]);
    expect(warningsFor(parse, "N1*A~REF\t*B~")).toMatchObject([{ code: "INVALID_LENGTH" }]);
  });

  test("of binary data are not written without it", async () => {
    const { serialize } = await moduleOf(spec);
    expect(textOf(serialize([{ tag: "BIN", elements: ["0"] }]))).toBe("BIN*0*~");
    expect(refusal(() => serialize([{ tag: "BIN", elements: ["2"] }])).code).toBe("INVALID_LENGTH");
  });
});

test("a physical record is too long if its terminator is", async () => {
  const { parse } =
    await moduleOf(`{ layout: delimited, quote: false, variables: { size: { type: integer, default: 8 } },
    continuation: { prefix: "88,", terminator: /, length: size }, fields: { code: text, text: { width: rest } } }`);
  const counts = ["16,abcd/\n", "16,abcde/\n", "16,abcde\n88,a/\n"].map((file) => warningsFor(parse, file).length);
  expect(counts).toEqual([0, 1, 1]);
});

test("a line of blanks belongs to a continued record only if another line follows", async () => {
  const { parse, serialize } = await moduleOf(`{ continuation: { start: ":" }, fields: { text: { width: rest } } }`);
  expect(parse(":a\n \nb\n \n:c\n")).toEqual([{ text: ":a\n \nb" }, { text: ":c" }]);
  expect(refusal(() => serialize([{ text: ":a\n " }])).code).toBe("INVALID_TEXT");
});

test("XML that is read can be written back, or is warned of", async () => {
  const { parse, serialize } = await moduleOf(`{ layout: xml, xml: { root: R },
    fields: { k: { constant: K, hidden: true }, a: { optional: true, nullIf: N/A }, b: { optional: true, nullIf: N/A, trim: both } } }`);
  expect(parse(serialize([{ a: "N/A\n" }]))).toEqual([{ a: "N/A\n", b: null }]);
  expect(refusal(() => serialize([{ b: "N/A\n" }])).code).toBe("INVALID_VALUE");
  for (const control of ["\x7f", "\x80", "&#159;"])
    expect(warningsFor(parse, `<R><k>K</k><a>x${control}</a></R>`)).toMatchObject([{ code: "ENCODING" }]);
  expect(refusal(() => parse("<R><k>K</k><a>\x80</a></R>", { strict: true })).code).toBe("ENCODING");
});

test.each([
  ["forwards", "Engineer", "TECH,3\n"],
  ["backwards", "Engineer", "TECH,4\n"],
  ["backwards", "TECH", "Eng,4\n"],
  ["backwards", "Sales", "Salt,5\n"],
])("a rule sees a text as it comes back through `prefixes` that run %s: %s", async (way, unit, file) => {
  const { parse, serialize } = await moduleOf(`{ layout: delimited, writePrefixes: ${way},
    fields: { unit: { prefixes: { Eng: TECH, Sales: Salt, Salt: SPICE } }, size: { type: integer, equals: length(unit) } } }`);
  expect(textOf(serialize([{ unit }]))).toBe(file);
  expect(parse(file)).toHaveLength(1);
});

test.each(["layout: fixed", "layout: delimited"])(
  "a sign that writing would drop is warned of, with %s",
  async (layout) => {
    const width = layout.endsWith("fixed") ? ", width: 4" : "";
    const { parse } = await moduleOf(`{ ${layout}, controlList: { total: sum(abs(record.n)) },
    fields: { n: { type: decimal, scale: 2, point: implied, dropSign: true${width} } } }`);
    expect(messagesOf(parse, "0005\n-000\n")).toEqual([]);
    expect(messagesOf(parse, "-005\n")).toEqual([expect.stringContaining("without a sign in n")]);
  },
);
