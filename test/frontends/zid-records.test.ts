import { describe, expect, test } from "vitest";
import { recordsOf, workspace } from "../harness/cli.js";
import { moduleAt, moduleOf, refusal, textOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";

const raw = String.raw;
const zid = (script: string) => moduleOf(script, {}, "sample.zid");
const extending = (script: string, keys: string) =>
  moduleAt(workspace({ "base.zid": script, "spec.yaml": `extends: base.zid\n${keys}` }).path("spec.yaml"));

/** Reads a text byte by byte. */
function trickled({ createParser }, text: string) {
  const parser = createParser();
  return [...[...Buffer.from(text)].flatMap((byte) => parser.push(Uint8Array.of(byte))), ...parser.end()];
}

describe("labelled lines", () => {
  const CARD = raw`(Label): TYPE TEXT VALUE "Ref:"
    Ref: TYPE TEXT START 5 UNTIL "\nWho:"
    Who: TYPE TEXT UNTIL "\nOwes:"
    Owes: TYPE NUMBER.2 UNTIL "\nOn:"
    On: TYPE DATE FORMAT MM.DD.yy`;
  const one = "Ref:A17\nWho:Mill Lane Dairy\nOwes:120050\nOn:11-02-91";
  const two = "Ref:B2\nWho:\nOwes:5\nOn:01-31-92";
  const records = [
    { Ref: "A17", Who: "Mill Lane Dairy", Owes: "1200.50", On: "1991-11-02" },
    { Ref: "B2", Who: "", Owes: "0.05", On: "1992-01-31" },
  ];

  test("a record is as many lines as the script passes, whatever stands between records", async () => {
    const module = await zid(CARD);
    for (const between of ["\n", "\n\n", "\f", "\n\f", "\n\f\n", "\x14", "\x14\n"]) {
      for (const text of [one + between + two, (one + between + two + between).replaceAll("\n", "\r\n")]) {
        expect(module.parse(text)).toEqual(records);
        expect(trickled(module, text)).toEqual(records);
      }
    }
    expect(typeErrors({ "sample.ts": module.source })).toEqual([]);
    expect(refusal(() => module.parse(`${one}\nRef:C\nWho:x\n`))).toMatchObject({ code: "RECORD_TOO_SHORT", line: 5 });
    expect(refusal(() => module.parse(`${one}\f${two.replace("5", "x")}`))).toMatchObject({ line: 6, column: 6 });
    expect(refusal(() => module.serialize([{ Ref: "A", Who: "two\nlines" }])).code).toBe("INVALID_TEXT");
  });

  test("a spec that extends the script gives the delimiter; labels and a point are written", async () => {
    const { parse, serialize } = await extending(CARD, raw`recordEnd: "\x14"`);
    expect(parse(`${one}\x14${two}\x14`)).toEqual(records);
    expect(textOf(serialize(records.slice(0, 1)))).toBe("Ref:A17\nWho:Mill Lane Dairy\nOwes:1200.50\nOn:11.02.91\x14");
  });

  test("without writePoint, what is written reads back", async () => {
    const { parse, serialize } = await extending(CARD, "defaults: { decimal: { writePoint: false } }");
    expect(parse(serialize(records))).toEqual(records);
  });
});

describe("a delimiter in the script", () => {
  test.each([
    [raw`\0x0c\r\n`, "\f\r\n"],
    [raw`"\0x14"`, "\x14"],
    [raw`"\nEND\n"`, "\nEND\n"],
    [raw`\r\n\r\n`, "\r\n\r\n"],
  ])("the last UNTIL %s ends the record, with any line ends", async (until, mark) => {
    const module = await zid(raw`Title: TYPE TEXT UNTIL \r\n` + `\nBody: TYPE RICH UNTIL ${until}`);
    const records = [
      { Title: "Rota", Body: "Mon\nTue\nWed" },
      { Title: "Menu", Body: "Soup" },
    ];
    const text = `Rota\r\nMon\r\nTue\r\nWed${mark}Menu\r\nSoup${mark}`;
    expect(textOf(module.serialize(records))).toBe(text);
    for (const lineEnd of ["\n", "\r\n", "\r"])
      expect(trickled(module, text.replace(/\r?\n/g, lineEnd))).toEqual(records);
  });
});

describe("a line for each field", () => {
  const LETTER = raw`;Type: TYPE TEXT VALUE "left out"
    Firm: TYPE TEXT UNTIL \r\n LENGTH 10 RIGHT
    Town: TYPE TEXT UNTIL \r\n
    Body: TYPE RICH UNTIL \r\n SEP \r\n`;
  const record = { Firm: "Acorn", Town: "Ely", Body: "Hello" };

  test("RIGHT pads to the LENGTH, and UNTIL follows", async () => {
    const { parse, serialize } = await zid(LETTER);
    const text = "     Acorn\r\nEly\r\nHello\r\n";
    expect(textOf(serialize([record, record]))).toBe(text + text);
    expect(parse(text + text)).toEqual([record, record]);
    expect(textOf(serialize([{ Firm: "Acorn" }]))).toBe("     Acorn\r\n\r\n\r\n");
    expect(parse("     Acorn\r\n\r\n\r\n")).toEqual([{ Firm: "Acorn", Town: "", Body: "" }]);
    expect(() => serialize([{ Firm: "Eleven long" }])).toThrow(/at most 10/);
  });

  test("rich lines are written, with a warning that they cannot be read back", async () => {
    const { serialize } = await zid(LETTER);
    const warnings = [];
    const bytes = serialize([{ ...record, Body: "a\nb" }], { onWarning: ({ code }) => warnings.push(code) });
    expect([textOf(bytes), warnings]).toEqual(["     Acorn\r\nEly\r\na\r\nb\r\n", ["IRREGULAR"]]);
  });

  test("under another record end, the last field still ends at its line", async () => {
    const { parse, serialize } = await extending(LETTER, raw`recordEnd: "\f"`);
    expect(textOf(serialize([record]))).toBe("     Acorn\r\nEly\r\nHello\r\n\f");
    expect(parse(serialize([record, record]))).toEqual([record, record]);
  });
});

describe("quotes", () => {
  test("`quote` strips them, and a mark between them ends nothing", async () => {
    const script = 'A: TYPE TEXT UNTIL ","\nN: TYPE NUMBER UNTIL ","\nB: TYPE TEXT';
    const { parse, serialize, source } = await extending(script, `quote: '"'\nenclose: text`);
    const record = { A: "x, y", N: "5", B: "z" };
    expect(parse('"x, y","5", "z"\n"x, y",5,z\n')).toEqual([record, record]);
    expect(textOf(serialize([record]))).toBe('"x, y",5,"z"\n');
    for (const bad of ['"x,5,z\n', '"x""y",5,z\n']) expect(refusal(() => parse(bad)).code).toBe("INVALID_TEXT");
    expect(refusal(() => serialize([{ A: 'x"' }])).code).toBe("INVALID_TEXT");
    expect(typeErrors({ "sample.ts": source })).toEqual([]);
  });

  test('they are stripped and written around UNTIL "","" too', async () => {
    const script = 'A: TYPE TEXT UNTIL "",""\nB: TYPE TEXT UNTIL "",""\nC: TYPE TEXT';
    const { parse, serialize } = await extending(script, `quote: '"'`);
    const [text, records] = ['"x, y","","z"\n', [{ A: "x, y", B: "", C: "z" }]];
    expect([parse(text), textOf(serialize(records))]).toEqual([records, text]);
  });
});

describe("on the command line", () => {
  const SCRIPT = 'Part: TYPE TEXT UNTIL ","\nCount: TYPE NUMBER.0 UNTIL "\\n"\n * \nBolt,4\n;not a comment,5';
  const records = [
    { Part: "Bolt", Count: 4 },
    { Part: ";not a comment", Count: 5 },
  ];

  test("parse reads the data after * when it is given no file, in UTF-16 too", async () => {
    const { run } = workspace({
      "a.zid": SCRIPT,
      "B.ZID": Buffer.from(`\ufeff${SCRIPT}`, "utf16le"),
      "c.txt": "Nut,1",
    });
    expect(recordsOf((await run("parse a.zid")).stdout)).toEqual(records);
    expect(recordsOf((await run("parse B.ZID")).stdout)).toEqual(records);
    expect(recordsOf((await run("parse a.zid c.txt")).stdout)).toEqual([{ Part: "Nut", Count: 1 }]);
  });

  test("write is the reverse", async () => {
    const { run } = workspace({ "a.zid": SCRIPT });
    expect((await run("write a.zid -", '{"Part":"Nut","Count":1}\n')).stdout).toBe("Nut,1\n");
  });
});
