import { describe, expect, test } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";
import { moduleOf, refusal, textOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";

const specOf = (rows: string[], more = "") =>
  `dialect: load-definition\n${more}\nfields:\n${rows.map((row) => `  ${row}\n`).join("")}`;
const definition = (rows: string[], more = "") => moduleOf(specOf(rows, more));
// A Wednesday, on the local clock.
const clock = () => new Date(2021, 2, 17, 14, 35, 50);

/** The values of tokens, each in a field of its own beside those of `rows`. */
async function valuesOf(tokens: string[], rows: string[] = [], data = "other: x") {
  const { parse } = await definition([...rows, ...tokens.map((token, at) => `_V${at}: '${token}'`)]);
  const [record] = parse(`${data}\nEOR\n`, { clock });
  return Object.fromEntries(tokens.map((token, at) => [token, record[`_V${at}`]]));
}

async function expectValues(expected: Record<string, unknown>, rows?: string[], data?: string) {
  expect(await valuesOf(Object.keys(expected), rows, data)).toEqual(expected);
}

describe("data tokens", () => {
  const ROWS = [
    "_ID: { token: \\12ref\\40no, type: integer, required: true }",
    "_STREET: street",
    "_EAST: lon (x4)",
    "_NORTH: { token: lat, processing: (y4) }",
    "_SEEN: seen (d)",
  ];
  const record = {
    _ID: 7,
    _STREET: "4 Quay Rd, Unit 2/3: rear",
    _EAST: "-3.1883",
    _NORTH: "55.9533",
    _SEEN: "2003-11-04",
  };

  test("values are found by token, in any order; missing ones are unset", async () => {
    const { parse, serialize } = await definition(ROWS);
    const text =
      "lat: 559533\nref no: 7\nunused: x\nlon: -31883\nstreet: 4 Quay Rd, Unit 2/3: rear\nseen: 11/4/03\nEOR\n";
    const empty = { _ID: 8, _STREET: null, _EAST: null, _NORTH: null, _SEEN: null };
    expect(parse(`${text}ref no: 8\nEOR\n`)).toEqual([record, empty]);
    expect(textOf(serialize([record]))).toBe(
      "ref no: 7\nstreet: 4 Quay Rd, Unit 2/3: rear\nlon: -31883\nlat: 559533\nseen: 11/04/2003\nEOR\n",
    );
    expect(parse("ref no: 1\nseen: Nov 4, 2003 18:30\nEOR\n")[0]._SEEN).toBe("2003-11-04");
    expect(refusal(() => parse("street: x\nEOR\n")).code).toBe("MISSING_VALUE");
    expect(refusal(() => parse("ref no: 1\nlon: -3.1883\nEOR\n")).code).toBe("INVALID_NUMBER");
    expect(refusal(() => parse("ref no: 1\nstray text\nEOR\n")).code).toBe("INVALID_TEXT");
  });

  test("the end of a record and the order of a date can be changed", async () => {
    const { parse } = await definition(
      ["_SEEN: seen (d)"],
      "recordEnd: ---\ndefaults: { date: { format: DD/MM/YYYY } }",
    );
    expect(parse("seen: 11/4/03\n---\n")).toEqual([{ _SEEN: "2003-04-11" }]);
  });
});

describe("literals", () => {
  test("are text, or dates under (d)", () =>
    expectValues({
      '"Harbour Gazette"': "Harbour Gazette",
      '"32"': "32",
      '"today"': "today",
      '"today" (d)': "2021-03-17",
      '"June 30, 2006" (d)': "2006-06-30",
      '"6/30/06" (d)': "2006-06-30",
      '"-31883" (x4)': "-3.1883",
      '"a \\"b\\" c:\\d\\\\"': 'a "b" c:\\d\\',
    }));

  test("keep the quotes that YAML would take, and follow a type", async () => {
    const { parse } = await definition([
      '_PAPER: "The Gazette (UK)"',
      '_KIND: { token: "32", type: integer }',
      '_AT: "@CDT (d)"',
    ]);
    expect(parse("a: b\nEOR\n", { clock })).toEqual([{ _PAPER: "The Gazette (UK)", _KIND: 32, _AT: "2021-03-17" }]);
  });

  test("in JSON, a string is a data token", async () => {
    const { parse } = await moduleOf(JSON.stringify({ dialect: "load-definition", fields: { _A: "a", _B: '"a"' } }));
    expect(parse("a: b\nEOR\n")).toEqual([{ _A: "b", _B: "a" }]);
  });
});

test("date expressions count from the start of their period, left to right", () =>
  expectValues({
    '"today + 21 days" (d)': "2021-04-07",
    '"today + 21 days"': "2021-04-07",
    '"tomorrow" (d)': "2021-03-18",
    '"Yesterday-1 week"': "2021-03-09",
    '"now + 10 hours" (d)': "2021-03-18",
    '"this hour - 90 mins"': "2021-03-17T12:30:00",
    '"next minute + 5 secs"': "2021-03-17T14:36:05",
    '"last year + 59 days + 6 hours"': "2020-02-29T06:00:00",
    '"this week" (d)': "2021-03-15",
    '"2 days + next month"': "2021-04-03",
    '"2020-01-31 + 1 month - 1 day"': "2020-02-28",
  }));

describe("expressions", () => {
  test("go from left to right, and give a field without a type the one they need", () =>
    expectValues(
      {
        "`(_BITS << 3 )`": 40,
        "`( 2 + 3 * 4 )`": 20,
        "`( 2 + ( 3 * 4 ) )`": 14,
        "`0x1F & _BITS | 8 - -1`": 14,
        "`-7 / 2`": -3,
        "`_BITS * 1.5`": "7.5",
        "`_BITS == 5 + 1`": 2,
        "`_BITS > 4 && _MISSING`": false,
        "`_MISSING << 1`": null,
        "`count + _TEN`": 13,
        '`_@CAT(_BITS, _@CAT("-", word))`': "5-oak",
      },
      ["_BITS: bits", "_MISSING: missing", `_TEN: '"10"'`],
      "bits: 5\ncount: 3\nword: oak",
    ));

  test("a date and a duration give a date, with or without (d)", () =>
    expectValues(
      {
        '`( _SEEN + "10 days" )`': "2004-01-04",
        '`( _SEEN - "1 hour" )`': "2003-12-24T23:00:00",
        '`"1 year" + _UNTYPED` (d)': "2001-01-02",
        '`"today" - _SEEN`': 6292,
        '`_SEEN < "today"`': true,
      },
      ["_SEEN: seen (d)", "_UNTYPED: other"],
      "seen: 12/25/03\nother: 1/2/00",
    ));

  test("a long chain is translated at once", () => expectValues({ [`\`1${" + 1".repeat(39)}\``]: 40 }));
});

describe("conditions", () => {
  test("IF without ELSE leaves the target unset, and changes no other field", async () => {
    const { parse } = await definition(["_SEEN: seen (d)", `_GONE: '\`IF (_SEEN) ( _SEEN + "30 days" ) ENDIF\` (d)'`]);
    expect(parse("seen: 2/1/04\nEOR\nother: x\nEOR\n")).toEqual([
      { _SEEN: "2004-02-01", _GONE: "2004-03-02" },
      { _SEEN: null, _GONE: null },
    ]);
  });

  test("ELSE may be a special token, and later fields use the result", async () => {
    const { parse, serialize, source } = await definition([
      "_MADE: made (d)",
      "_DAY: '`IF (_MADE) _MADE ELSE @CDT ENDIF` (d)'",
      `_GONE: '\`( _DAY + "3 days" )\`'`,
    ]);
    const records = parse("made: 2/1/04\nEOR\nmade:\nEOR\n", { clock });
    expect(records).toEqual([
      { _MADE: "2004-02-01", _DAY: "2004-02-01", _GONE: "2004-02-04" },
      { _MADE: null, _DAY: "2021-03-17", _GONE: "2021-03-20" },
    ]);
    expect(parse(serialize(records), { clock })).toEqual(records);
    expect(typeErrors({ "sample.ts": source })).toEqual([]);
  });

  test("unset, empty and zero are false; a result may be a data token or a literal", () =>
    expectValues(
      {
        '`IF (zero) "y" ELSE "n" ENDIF`': "n",
        '`IF (empty) "y" ELSE IF (none) "z" ELSE word ENDIF`': "oak",
        '`if (word == "oak") seen else "today" endif` (d)': "2003-12-25",
        '`IF (zero + 0) seen ELSE "today" ENDIF` (d)': "2021-03-17",
        "`IF (word) lon ENDIF` (x4)": "-0.0015",
        '`IF (word) IF (none) 1 ELSE "2" ENDIF ELSE 3 ENDIF`': 2,
      },
      [],
      "zero: 0\nempty:\nword: oak\nseen: 12/25/03\nlon: -15",
    ));
});

describe("special tokens", () => {
  const TOKENS = [
    "@IDT",
    "@CDT",
    "@FDT",
    "@FDT (d)",
    "@ALL",
    "@URL",
    "@FNM",
    "@CNT",
    "@D01",
    "@D02 (d)",
    "@D12",
    "@U01",
    "@u03",
  ];
  const ROWS = TOKENS.map((token, at) => `_V${at}: "${token}"`);

  test("come from the context, and are unset without it; a document needs no tokens", async () => {
    const { parse, source } = await definition(ROWS);
    const content = "Plain words\n\nand more\n";
    const folders = ["news", "2020-05-06", "sport"];
    const context = {
      id: 9,
      modified: new Date(2020, 4, 6, 7, 8, 9),
      content,
      url: "https://example.org/a.txt",
      name: "a.txt",
      folders,
    };
    expect(parse(content, { clock, context, onWarning: expect.unreachable }).map(Object.values)).toEqual([
      [
        9,
        "2021-03-17T14:35:50",
        "2020-05-06T07:08:09",
        "2020-05-06",
        content,
        context.url,
        "a.txt",
        3,
        "news",
        "2020-05-06",
        null,
        "sport",
        "news",
      ],
    ]);
    expect(Object.values(parse(content, { clock })[0]).filter((value) => value !== null)).toEqual([
      "2021-03-17T14:35:50",
    ]);
    expect(typeErrors({ "sample.ts": source })).toEqual([]);
  });

  test("parse fills them as it walks a folder", async () => {
    const { run } = workspace({
      "spec.yaml": specOf([
        "_BY: by",
        '_URL: "@URL"',
        '_FILE: "@FNM"',
        '_DEPTH: "@CNT"',
        '_TOP: "@D01"',
        '_NEAR: "@U01"',
      ]),
      "site/news/local/a.txt": "by: desk\nEOR\n",
    });
    expect(recordsOf((await run("parse spec.yaml site --base-url https://example.org/docs")).stdout)).toEqual([
      {
        _BY: "desk",
        _URL: "https://example.org/docs/news/local/a.txt",
        _FILE: "a.txt",
        _DEPTH: 2,
        _TOP: "news",
        _NEAR: "local",
      },
    ]);
  });
});

describe("functions", () => {
  const ROWS = ["_PATH: path", `_TEXT: '\`_@SCAN("indexer", 7001, _PATH, "TITLE" )\`'`];
  const DATA = "path: /a\nEOR\nother: x\nEOR\n";
  const expected = [
    { _PATH: "/a", _TEXT: "indexer 7002 /a TITLE" },
    { _PATH: null, _TEXT: null },
  ];
  const SCAN = (host, port, path, part) => `${host} ${port + 1} ${path} ${part}`;

  test("are the caller's, typed by their call, and may be asynchronous in a stream", async () => {
    const { parse, parseStream, source } = await definition(ROWS);
    expect(parse(DATA, { functions: { SCAN } })).toEqual(expected);
    const records = [];
    const functions = { SCAN: async (...given) => SCAN(...given) };
    for await (const record of parseStream([Buffer.from(DATA)], { functions })) records.push(record);
    expect(records).toEqual(expected);
    expect(refusal(() => parse(DATA, { functions: {} })).code).toBe("FUNCTION_FAILED");
    const app = (port: string) =>
      `import { parse } from "./sample.js";\nparse("", { functions: { SCAN: (a: string, b: ${port}) => a + b } });`;
    expect(typeErrors({ "sample.ts": source, "app.ts": app("number") })).toEqual([]);
    expect(typeErrors({ "sample.ts": source, "app.ts": app("string") })).toHaveLength(1);
  });

  test("nest, give a number where one is wanted, and may be declared", async () => {
    const { parse } = await definition(
      [
        "_S: s",
        `_A: '\`IF (_@MATCH(_S, "ab")) _@SUBSTR(_S, _@FIND(_S, "b") + 1, 2) ENDIF\`'`,
        `_B: '\`_@FIND(_S, "c") == 2\`'`,
        `_C: '\`_@CAT(_S)\`'`,
      ],
      "functions: { CAT: { parameters: { text: text }, returns: integer } }",
    );
    const functions = {
      MATCH: (text, part) => Number(text.includes(part)),
      FIND: (text, part) => text.indexOf(part),
      SUBSTR: (text, from, length) => text.slice(from, from + length),
      CAT: (text) => text.length,
    };
    expect(parse("s: abcde\nEOR\n", { functions })).toEqual([{ _S: "abcde", _A: "cd", _B: true, _C: 5 }]);
  });

  test("the command line takes a module of them", async () => {
    const { run } = workspace({
      "spec.yaml": specOf(ROWS),
      "data.txt": DATA,
      "own.mjs": `export const SCAN = async ${SCAN};`,
    });
    expect(recordsOf((await run("parse spec.yaml data.txt --functions own.mjs")).stdout)).toEqual(expected);
  });
});
