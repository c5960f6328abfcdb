import { describe, expect, test } from "vitest";
import { workspace } from "../harness/cli.js";
import { faultsOf, hex, moduleOf, refusal, textOf } from "../harness/modules.js";
import { typeErrors } from "../harness/type-check.js";

const sources = {};

async function zid(script: string) {
  const module = await moduleOf(script, {}, "sample.zid");
  sources[`script-${Object.keys(sources).length}.ts`] = module.source;
  const warnings = [];
  const write = (...records) => textOf(module.serialize(records, { onWarning: (error) => warnings.push(error) }));
  return { ...module, warnings, write };
}

describe("value maps on writing", () => {
  const SCRIPT = `Size: TYPE TEXT FORMAT "Small=S;Large=L;X" UNTIL ","
    Open: TYPE TEXT FORMAT "Y,Ja=Y;N" UNTIL ","
    Step: TYPE NUMBER.0 FORMAT "1=2;2=3" UNTIL ","
    Tags: TYPE TEXT SEP "+" FORMAT "red=r"`;
  const long = { Size: "Small", Open: "Ja", Step: 1, Tags: ["red", "blue"] };
  const short = { Size: "S", Open: "Y", Step: 2, Tags: ["r"] };

  test("run forwards in a target, whose reading gives what writes the same again", async () => {
    const { write, parse, warnings } = await zid(`; Connection: Target\n${SCRIPT}`);
    const text = "S,Y,2,r+blue\nX,Y,3,r\n";
    expect(write(long, short)).toBe(text);
    expect(parse(text)[0]).toEqual({ ...long, Open: "Y" });
    expect(write(...parse(text))).toBe(text);
    expect(warnings).toEqual([]);
  });

  test("run backwards otherwise, with a warning where a target would write something else", async () => {
    const { write, warnings } = await zid(SCRIPT);
    expect(write(long)).toBe("S,Y,2,r+blue\n");
    // Reading would make X of the S, and 3 of the 2.
    expect(warnings.splice(0).map(({ found }) => found)).toEqual(["S", "2"]);
    expect(write(short)).toBe("Small,Y,1,red\n");
    expect(warnings.map(({ field }) => field)).toEqual(["Size", "Step", "Tags"]);
    expect(warnings[0].message).toMatch(/"Small".*"X".*; connection: target/);
  });

  test("give no warning in a script that says it is a source", async () => {
    const { write, warnings } = await zid(`${SCRIPT}\n;connection: source`);
    expect([write(short), warnings]).toEqual(["Small,Y,1,red\n", []]);
    expect(faultsOf(`; connection: source\n; connection: target\n${SCRIPT}`, "a.zid")).toEqual([
      expect.stringContaining("2:1 CONFLICT"),
    ]);
  });

  test("a blank takes its own clause in a target", async () => {
    const { write } = await zid('; connection: target\nA: TYPE TEXT FORMAT "=none;Y=yes;other"');
    expect(write({}, { A: " " }, { A: "Y" }, { A: "z" })).toBe("none\nnone\nyes\nother\n");
  });

  test("a spec that extends the script can say so too, and so does the converted one", async () => {
    const { run, write } = workspace({
      "a.zid": SCRIPT,
      "b.yaml": "extends: a.zid\nwritePrefixes: forwards",
      "c.zid": `; connection: target\n${SCRIPT}`,
    });
    write("d.yaml", (await run("convert c.zid")).stdout);
    for (const spec of ["b.yaml", "d.yaml"])
      expect(await run(`write ${spec}`, JSON.stringify(short))).toMatchObject({ stdout: "X,Y,3,r\n", stderr: "" });
  });
});

test.each([
  ["source", "1250,  -15\n"],
  ["target", "12.50, -1.5\n"],
])("NUMBER.n of a %s is read as it is written", async (side, text) => {
  const { write, parse } = await zid(
    `; connection: ${side}\nFee: TYPE NUMBER.2 UNTIL ","\nRate: TYPE NUMBER.1 WIDTH 5`,
  );
  const record = { Fee: "12.50", Rate: "-1.5" };
  expect([write(record), parse(text)]).toEqual([text, [record]]);
});

test("a placeholder that is a number is aligned as one", async () => {
  expect((await zid("(Count): TYPE NUMBER VALUE 7 LENGTH 3\nName: TYPE TEXT")).write({ Name: "a" })).toBe("  7a\n");
});

test("errors have the script's own words", async () => {
  const { parse } = await zid("Born: TYPE DATE FORMAT NNN-DD-yy");
  expect(refusal(() => parse("soon\n")).message).toContain("NNN-DD-yy");
  expect(faultsOf("A: TYPE TEXT BEGIN 1 length 2 END 9", "a.zid")).toEqual([
    expect.stringContaining("`BEGIN`, `END` and `length`"),
  ]);
});

test("a record may lack its lists and its mapped fields", async () => {
  const script = `Stops: TYPE TEXT SEP "#" UNTIL ","
    Fares: TYPE NUMBER.0 SEP "#" WIDTH 5
    Class: TYPE TEXT FORMAT "F=1;2"`;
  const { write, parse } = await zid(script);
  expect(write({}, { Stops: null, Fares: [3, 4] })).toBe(",     2\n,3#4  2\n");
  expect(parse(write({}))).toEqual([{ Stops: [], Fares: [], Class: "2" }]);
  const { stdout } = await workspace({ "a.zid": script }).run("write a.zid", "{}\n");
  expect(stdout).toBe(",     2\n");
});

describe("over a redefined area", () => {
  test.each([
    [
      "a placeholder steps to the end",
      'Code: TYPE TEXT UNTIL "¦"\nZone: TYPE TEXT START @Code WIDTH 2\n(Rest): TYPE TEXT UNTIL "¦"\nTown: TYPE TEXT',
      "NW417¦Ely\nSÖ¦Hull\n",
    ],
    [
      "placeholders stand first, between and last",
      `Code: TYPE TEXT UNTIL ","\n(Zone): TYPE TEXT START @Code UNTIL "-"\nSerial: TYPE NUMBER.0 UNTIL ","
       Town: TYPE TEXT\n(Again): TYPE TEXT START @Town UNTIL ";"`,
      "NW-41,Ely\n",
    ],
    [
      "the area itself is a placeholder",
      '(Code): TYPE TEXT UNTIL ";"\nZone: TYPE TEXT START @Code WIDTH 2\nSerial: TYPE TEXT UNTIL ";"\nTown: TYPE TEXT',
      "NW417;Ely\n",
    ],
    [
      "a placeholder goes back by a column",
      'Zone: TYPE TEXT WIDTH 2\nSerial: TYPE TEXT WIDTH 3\n(All): TYPE TEXT START 1 UNTIL ","\nTown: TYPE TEXT',
      "NW417,Ely\n",
    ],
  ])("%s", async (_, script, text) => {
    const { write, parse } = await zid(script);
    expect(write(...parse(text))).toBe(text);
  });

  test("a placeholder keeps room for the fields that redefine it, which cannot end it early", async () => {
    const { write } = await zid(
      '(Code): TYPE TEXT UNTIL ";"\nTown: TYPE TEXT UNTIL ","\nZone: TYPE TEXT START @Code WIDTH 2',
    );
    expect(write({ Town: "Ely", Zone: "NW" })).toBe("NW;Ely,\n");
    expect(refusal(() => write({ Town: "Ely", Zone: "N;" }))).toMatchObject({
      code: "OVERLAP_CONFLICT",
      field: "Zone",
    });
  });

  test("EBCDIC placeholders leave the fields their bytes", async () => {
    const { serialize } = await zid(`(Code): TYPE TEXT WIDTH 2 EBCDIC
      Zone: TYPE TEXT START @Code WIDTH 2 EBCDIC
      (Again): TYPE TEXT START 1 WIDTH 2 EBCDIC
      (Spare): TYPE TEXT WIDTH 1 EBCDIC`);
    expect(serialize([{ Zone: "A1" }])).toEqual(hex("C1 F1 40"));
  });

  test("a field that is left out is stepped over, and one that differs is refused", async () => {
    const { write } = await zid('Zone: TYPE TEXT WIDTH 2\nAll: TYPE TEXT START 1 UNTIL ","\nTown: TYPE TEXT');
    expect(write({ Zone: "NW", Town: "Ely" }, { Zone: "NW", All: "NW4", Town: "Ely" })).toBe("NW,Ely\nNW4,Ely\n");
    expect(refusal(() => write({ Zone: "NW", All: "SE4" })).code).toBe("OVERLAP_CONFLICT");
  });
});

test("the modules pass the type checker", () => expect(typeErrors(sources)).toEqual([]), 120_000);
