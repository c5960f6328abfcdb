import { describe, expect, test } from "vitest";
import { hex, moduleOf, refusal, textOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";
import { warningsOf } from "../harness/warnings.js";

const zid = (script: string, options = {}) => moduleOf(script, options, "sample.zid");
const raw = String.raw;

describe("locations", () => {
  test("START and END are inclusive, WIDTH and LENGTH count, and a full stop may end an entry", async () => {
    const { parse, serialize } = await zid(`Code: TYPE TEXT START 01 END 04.
      Shelf: TYPE TEXT START 7 WIDTH 2
      Bin: TYPE TEXT LENGTH 3
      Lot: TYPE TEXT BEGIN 12 END 13`);
    const records = [{ Code: "K204", Shelf: "B7", Bin: "009", Lot: "zz" }];
    expect(parse("K204..B7009zz and more\n")).toEqual(records);
    expect(textOf(serialize(records))).toBe("K204  B7009zz\n");
  });

  test("a value floats within its columns, and keeps its inner blanks", async () => {
    const { parse } = await zid("Size: TYPE TEXT START 1 WIDTH 6");
    expect(parse("8     \n   8  \n     8\n 8  9 \n").map(({ Size }) => Size)).toEqual(["8", "8", "8", "8  9"]);
  });

  test("a file of one long line is one record, and one without line ends is cut by length", async () => {
    const { parse } = await zid("Code: TYPE TEXT START 1 WIDTH 2");
    expect(parse("ab rest")).toEqual([{ Code: "ab" }]);
    expect(parse("abcd")).toEqual([{ Code: "ab" }, { Code: "cd" }]);
    expect(parse("abcd\n")).toEqual([{ Code: "ab" }]);
  });

  test("START @field goes back to that field, in any case", async () => {
    const { parse, serialize } = await zid(`Surname: TYPE TEXT UNTIL ";"
      Initial: TYPE TEXT START @surNAME WIDTH 1`);
    expect(parse("Okafor;more\n")).toEqual([{ Surname: "Okafor", Initial: "O" }]);
    expect(textOf(serialize([{ Surname: "Okafor", Initial: "O" }, { Surname: "Ito" }]))).toBe("Okafor;\nIto;\n");
    expect(refusal(() => serialize([{ Surname: "Ito", Initial: "O" }])).code).toBe("OVERLAP_CONFLICT");
  });

  test("the fields after START @field go on from there", async () => {
    const { parse, serialize, source } = await zid(raw`Full Code: TYPE TEXT UNTIL ","
      Region: TYPE TEXT START @Full Code UNTIL "-"
      Serial: TYPE NUMBER.0 UNTIL ","
      Note: TYPE TEXT UNTIL "\n"`);
    const record = { "Full Code": "NW-41", Region: "NW", Serial: 41, Note: "ok" };
    expect(parse("NW-41,ok\n")).toEqual([record]);
    expect(textOf(serialize([record]))).toBe("NW-41,ok\n");
    expect(refusal(() => serialize([{ ...record, Serial: 42 }])).code).toBe("OVERLAP_CONFLICT");
    expect(typeErrors({ "sample.ts": source })).toEqual([]);
  });

  test("a floating value cannot run into a fixed field unseen", async () => {
    const { serialize } = await zid('A: TYPE TEXT UNTIL ","\nB: TYPE TEXT START 5 WIDTH 2');
    expect(textOf(serialize([{ A: "x", B: "yz" }]))).toBe("x,  yz\n");
    expect(refusal(() => serialize([{ A: "toolong", B: "yz" }])).code).toBe("OVERLAP_CONFLICT");
  });

  test("UNTIL is a whole string, and the field takes the rest where it is not found", async () => {
    const { parse, serialize } = await zid('A: TYPE TEXT UNTIL "::"\nB: TYPE TEXT UNTIL "::"\nC: TYPE TEXT');
    expect(parse("a:b:: c ::d::e \nonly\n")).toEqual([
      { A: "a:b", B: " c ", C: "d::e " },
      { A: "only", B: "", C: "" },
    ]);
    expect(refusal(() => serialize([{ A: "x::y" }])).code).toBe("INVALID_TEXT");
    expect(refusal(() => serialize([{ A: "x\ny" }])).code).toBe("INVALID_TEXT");
  });

  test('UNTIL "","" is quote, comma, quote, and leaves the outer quotes', async () => {
    const { parse } = await zid('A: TYPE TEXT UNTIL "",""\nB: TYPE TEXT');
    expect(parse('"x, y","z"\n')).toEqual([{ A: '"x, y', B: 'z"' }]);
  });

  test("UNTILLIST ends at any of its characters, and in a range looks no further", async () => {
    const { parse, serialize } = await zid(`A: TYPE TEXT START 1 WIDTH 5 UNTILLIST "/;"
      B: TYPE TEXT START 6 UNTILLIST ",|"
      C: TYPE TEXT`);
    expect(parse("ab;zzc|d\nabcdef/g,h\n")).toEqual([
      { A: "ab", B: "c", C: "d" },
      { A: "abcde", B: "f/g", C: "h" },
    ]);
    expect(textOf(serialize([{ A: "ab", B: "c", C: "d" }]))).toBe("ab/  c,d\n");
  });

  test("every escape, quoted or bare", async () => {
    const escapes = raw`\a \b \f \t \v \\ \0101 \0x7C \126 \"`.split(" ");
    const { parse } = await zid(
      escapes.map((mark, at) => `f${at}: TYPE TEXT UNTIL ${at % 2 ? `"${mark}"` : mark}`).join("\n"),
    );
    expect(Object.values(parse('0\x071\b2\f3\t4\v5\\6A7|8~9"\n')[0]).join("")).toBe("0123456789");
  });

  test("a placeholder is passed over, whatever it holds, and may be named twice", async () => {
    const { parse, serialize } = await zid(`(Skip): TYPE NUMBER UNTIL ","
      Skip: TYPE TEXT UNTIL ","
      (Skip) TYPE DATE FORMAT YYMMDD WIDTH 2
      Last TYPE TEXT`);
    expect(parse("junk,kept,??end\n")).toEqual([{ Skip: "kept", Last: "end" }]);
    expect(textOf(serialize([{ Skip: "kept", Last: "end" }]))).toBe(",kept,  end\n");
  });
});

describe("numbers", () => {
  test("NUMBER.n reads an implied point, refuses a real one, and writes one", async () => {
    const { parse, serialize } = await zid('Fee: TYPE NUMBER.2 UNTIL ","\nRate: TYPE NUMBER.3 WIDTH 7');
    expect(parse("70425,    -15\n$99,\n")).toEqual([
      { Fee: "704.25", Rate: "-0.015" },
      { Fee: "0.99", Rate: null },
    ]);
    for (const bad of ["704.25", "1.234", "7x"]) expect(() => parse(`${bad},\n`)).toThrow(/Fee/);
    expect(textOf(serialize([{ Fee: "704.25", Rate: "1.5" }]))).toBe("704.25,  1.500\n");
  });

  test("a plain NUMBER has its own point, and may have a currency symbol", async () => {
    const { parse, serialize } = await zid('Sum: TYPE NUMBER UNTIL ";"\nCount: TYPE NUMBER.0 LENGTH 4');
    expect(parse("$1,250.50;0007\n12;  -3\n")).toEqual([
      { Sum: "1250.50", Count: 7 },
      { Sum: "12", Count: -3 },
    ]);
    expect(refusal(() => parse("1;1.5 \n")).code).toBe("INVALID_NUMBER");
    expect(textOf(serialize([{ Sum: "3.5", Count: 7 }]))).toBe("3.5;   7\n");
  });
});

describe("EBCDIC and PACKED", () => {
  const TAPE = `Kind: TYPE TEXT VALUE "Tool"
    Item: TYPE TEXT START 1 WIDTH 4 EBCDIC
    Count: TYPE NUMBER START 5 WIDTH 2 EBCDIC`;
  const records = [
    { Kind: "Tool", Item: "Axe", Count: "7" },
    { Kind: "Tool", Item: "Saw", Count: "12" },
  ];
  const [first, second] = ["C1 A7 85 40 F0 F7", "E2 81 A6 40 F1 F2"];

  test("records follow each other directly, or end with ASCII line ends", async () => {
    const { parse, serialize } = await zid(TAPE);
    expect(parse(hex(first + second))).toEqual(records);
    expect(parse(hex(`${first} 0D0A ${second} 0D0A`))).toEqual(records);
    expect(serialize(records)).toEqual(hex(first + second));
  });

  test("the overrides give the code page and the framing", async () => {
    const { parse, serialize } = await zid(TAPE, { encoding: "cp500", framing: "lines" });
    expect(parse(hex("4A 5A 40 40 F0 F1 25"))).toEqual([{ Kind: "Tool", Item: "[]", Count: "1" }]);
    expect(serialize(records)).toEqual(hex(`${first} 25 ${second} 25`));
  });

  test("packed bytes that look like line ends end nothing", async () => {
    const { parse, serialize } = await zid(`Id: TYPE TEXT START 1 END 2 EBCDIC
      Owed: TYPE PACKED.2 START 3 END 5
      Days: TYPE PACKED START 6 END 7
      Due: TYPE DATE START 8 END 15 FORMAT MM.DD.YY EBCDIC`);
    const bytes = hex("C1 F1 12 34 0D 02 5C F0 F4 4B F3 F0 4B F0 F9");
    const expected = [{ Id: "A1", Owed: "-123.40", Days: 25, Due: "2009-04-30" }];
    expect(parse(bytes)).toEqual(expected);
    expect(serialize(expected)).toEqual(bytes);
  });
});

describe("dates", () => {
  const date = async (format: string) => {
    const { parse, serialize } = await zid(`On: TYPE DATE FORMAT ${format}`);
    return { read: (text) => parse(text)[0].On, write: (On) => textOf(serialize([{ On }])).slice(0, -1) };
  };

  test("other characters of a mask are skipped, and a name may hold a blank", async () => {
    const { parse } = await zid('Ship Date: TYPE DATE BEGIN 1 WIDTH 12 FORMAT "YYxxxxxxMMDD"');
    expect(parse("07...OCT1021\n")).toEqual([{ "Ship Date": "2007-10-21" }]);
  });

  test("N takes a name of any length, YY has a window, and yy is the 20th century", async () => {
    const { parse, serialize } = await zid(raw`Hired: TYPE DATE FORMAT NNN-DD-YY UNTIL ","
      Born: TYPE DATE FORMAT yy-MMDD UNTIL \r\n`);
    expect(parse("Nov-02-88,21-0412\r\nFEBRUARY-28-03,70-1231\n")).toEqual([
      { Hired: "1988-11-02", Born: "1921-04-12" },
      { Hired: "2003-02-28", Born: "1970-12-31" },
    ]);
    expect(textOf(serialize([{ Hired: "1988-11-02", Born: "1921-04-12" }]))).toBe("Nov-02-88,21-0412\r\n");
    expect(refusal(() => serialize([{ Born: "2021-04-12" }])).code).toBe("OVERFLOW");
  });

  test("punctuation stands for any other on reading, but for no digit, and is written as the mask has it", async () => {
    const { read, write } = await date("MM.DD.yy");
    expect(["06-21-84", "06_21_84", "6/21/84"].map(read)).toEqual(Array(3).fill("1984-06-21"));
    expect(read("01021984")).toBe("1984-01-02");
    expect(write("1984-06-21")).toBe("06.21.84");
    expect(refusal(() => read("02.30.84")).code).toBe("INVALID_DATE");
  });

  test.each([
    ["YYYYJJJ", "2024060", "2024-02-29"],
    ['"WWWW, NNNN D YYYY"', "Friday, March 1 2024", "2024-03-01"],
    ["YYYYMMDDhhmmss", "20240301170509", "2024-03-01T17:05:09"],
    ['"MM/DD/YYYY hh:mm AM"', "03/01/2024 05:05 PM", "2024-03-01T17:05:00"],
    ["YYYY-MM-DDThh:mm", "2024-03-01T00:30", "2024-03-01T00:30:00"],
    ["CCYYMMDD", "19450102", "1945-01-02"],
    ["hh:mmA", "12:15AM", "00:15:00"],
    ['"hhmmP" WIDTH 5', "0115P", "13:15:00"],
  ])("FORMAT %s both ways", async (format, text, iso) => {
    const { read, write } = await date(format);
    expect([read(text), write(iso)]).toEqual([iso, text]);
  });

  test("without a FORMAT: ISO, month names, or month first", async () => {
    const { parse } = await zid('A: TYPE DATE UNTIL ";"\nB: TYPE DATETIME');
    expect(parse("3/4/95;2001-02-03\n7 May 2010;12/31/49 11:30 pm\n;\n")).toEqual([
      { A: "1995-03-04", B: "2001-02-03T00:00:00" },
      { A: "2010-05-07", B: "2049-12-31T23:30:00" },
      { A: null, B: null },
    ]);
  });
});

describe("FORMAT as a map", () => {
  test.each(["Eng,En=TECH;Sal,Mkt=TRADE;OTHER", "Eng,En=TECH,Sal,Mkt=TRADE,OTHER"])("%s", async (format) => {
    const { parse, serialize } = await zid(`Unit: TYPE TEXT FORMAT "${format}" UNTIL ","`);
    const units = parse("Eng,\n  Salt mine ,\nMkt,\nE,\n,\n");
    expect(units.map(({ Unit }) => Unit)).toEqual(["TECH", "TRADE", "TRADE", "OTHER", "OTHER"]);
    expect(parse(serialize(units))).toEqual(units);
    expect(textOf(serialize([{ Unit: "TECH" }, { Unit: "Mkt" }, { Unit: "?" }]))).toBe("Eng,\nTRADE,\nOTHER,\n");
    const hints = (Unit) => warningsOf((options) => serialize([{ Unit }], options)).map(({ hint }) => hint);
    expect(hints("Mkt")).toEqual([expect.stringContaining('"TRADE" of the value, which is read as "OTHER"')]);
    expect(hints("?")).toEqual([]);
  });

  test("without a last clause other input is unchanged; numbers and list items are mapped too", async () => {
    const { parse, serialize, source } = await zid(`Grade: TYPE TEXT FORMAT "2=low;10,1=high;=none" UNTIL ","
      Score: TYPE NUMBER.0 FORMAT "n/a,?=0" WIDTH 4
      Tags: TYPE TEXT SEP "+" FORMAT "r=red"`);
    const records = [
      { Grade: "high", Score: 0, Tags: ["red", "blue"] },
      { Grade: "7", Score: 12, Tags: [] },
      { Grade: "none", Score: null, Tags: [] },
    ];
    expect(parse("1,?   r+blue\n7,  12\n,\n")).toEqual(records);
    expect(parse(serialize(records))).toEqual(records);
    expect(typeErrors({ "sample.ts": source })).toEqual([]);
  });
});

describe("text", () => {
  test("TRIM takes outer blanks and tabs, and makes inner runs one blank", async () => {
    const { parse } = await zid(raw`Type: type text value "Parts"
      Part: TYPE TEXT UNTIL "," viewkey 1 TRIM
      Count: TYPE TEXT UNTIL "\n"`);
    expect(parse(" Brass \t  hinge\t\t,40\n")).toEqual([{ Type: "Parts", Part: "Brass hinge", Count: "40" }]);
  });

  test("SEP makes a list, at any of its characters; blanks stay", async () => {
    const { parse, serialize } = await zid(raw`From: TYPE TEXT UNTIL ","
      Stops: TYPE TEXT SEP "#/" UNTIL \0x0c\r\n`);
    const records = [
      { From: "Leeds", Stops: [" York", "Hull", "Ely"] },
      { From: "Bath", Stops: ["Wells"] },
    ];
    expect(parse("Leeds, York#Hull/Ely\nBath,Wells\f\r\n")).toEqual(records);
    expect(textOf(serialize(records))).toBe("Leeds, York#Hull#Ely\f\r\nBath,Wells\f\r\n");
  });

  test("numbers and dates can be lists", async () => {
    const { parse } = await zid('N: TYPE NUMBER.1 SEPARATOR ";" UNTIL "|"\nD: TYPE DATE FORMAT YYYYMMDD SEP ";"');
    expect(parse("15;20|20200101;20211231\n")).toEqual([{ N: ["1.5", "2.0"], D: ["2020-01-01", "2021-12-31"] }]);
  });

  test("the SEP of rich text is a whole string that breaks the line", async () => {
    const { parse, serialize, source } = await zid('Body: TYPE RICHTEXT SEP "%%"');
    expect(parse("5% off%%today\n")).toEqual([{ Body: "5% off\ntoday" }]);
    expect(textOf(serialize([{ Body: "a\r\nb" }, { Body: ["c", "d"] }]))).toBe("a%%b\nc%%d\n");
    expect(refusal(() => serialize([{ Body: "a%%b" }])).code).toBe("INVALID_TEXT");
    expect(typeErrors({ "sample.ts": source })).toEqual([]);
  });

  test("VALUE is a constant without a location, and what a blank becomes with one", async () => {
    const { parse, serialize } = await zid(raw`DESK_ROLE: TYPE TEXT VALUE "Front \"A\""
      Rate: TYPE NUMBER VALUE 1.25
      Since: TYPE DATE FORMAT DD.MM.YYYY VALUE 02.03.2004
      Town: TYPE TEXT UNTIL "," VALUE "unknown"
      Fee: TYPE NUMBER.2 VALUE "0"  WIDTH 4`);
    const constants = { DESK_ROLE: 'Front "A"', Rate: "1.25", Since: "2004-03-02" };
    const records = parse(",\nEly,0150\n");
    expect(records).toEqual([
      { ...constants, Town: "unknown", Fee: "0.00" },
      { ...constants, Town: "Ely", Fee: "1.50" },
    ]);
    expect(textOf(serialize(records))).toBe("unknown,0.00\nEly,1.50\n");
  });

  test("a placeholder's VALUE is written, and passed over where it is there", async () => {
    const { parse, serialize } = await zid(`(a): TYPE TEXT VALUE "[id] "
      Id: TYPE TEXT
      (b): TYPE TEXT VALUE " = "
      Name: TYPE TEXT
      (c): TYPE TEXT VALUE "\\r\\n"`);
    const records = [{ Id: "7", Name: "Oak" }];
    expect(textOf(serialize(records))).toBe("[id] 7 = Oak\r\n");
    expect(parse("[id] 7 = Oak\n7 = Oak\n")).toEqual([...records, ...records]);
  });
});

describe("a script as people type it", () => {
  test("any case, tabs, CRLF, curly quotes, no colon, a field called Type, and comments", async () => {
    const { parse } = await zid(
      ' ; a heading\r\n\r\nType\ttype\tText\tuntil\t“,”\r\n;Old: TYPE TEXT\r\nAccount Type TYPE text until ";"\r\nAt TYPE date format hh:mm\r\n\x1a',
    );
    expect(parse("a,b;10:30\n")).toEqual([{ Type: "a", "Account Type": "b", At: "10:30:00" }]);
  });

  test("names stay as they are written", async () => {
    const names = ["__proto__", "2nd", "Größe", "$Ref*/", "class"];
    const { parse } = await zid(names.map((name) => `${name}: TYPE TEXT WIDTH 1`).join("\n"));
    expect(Object.entries(parse("abcde")[0])).toEqual(names.map((name, at) => [name, "abcde"[at]]));
  });
});
