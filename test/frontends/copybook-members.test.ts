import { describe, expect, test } from "vitest";
import { checkSpec } from "../../generator/check-spec.js";
import { allFields, elementSize } from "../../generator/model/field.js";
import { workspace } from "../harness/cli.js";
import { diagnosticsOf } from "../harness/copybooks.js";

const pathOf = (files) => workspace(files).path(Object.keys(files)[0]);

/** The elementary fields of each record type of the first of these files, as `path:bytes`. */
function layoutOf(files) {
  const { records } = checkSpec(pathOf(files)).format;
  const shown = ({ fields }) =>
    allFields(fields)
      .filter(({ content }) => content.kind !== "group")
      .map((field) => `${field.path}:${elementSize(field)}${field.repeat ? `*${field.repeat.max}` : ""}`);
  return records.map((record) => shown(record).join(" ")).join(" | ");
}

const cards = (...lines) =>
  lines.map((line, at) => `${String(at).padStart(6, "0")}${line}`.padEnd(72) + "PAY00100\n").join("");

describe("COPY", () => {
  test.each([
    ["==:T:== BY ==OLD==", "05 :T:-KEY PIC X(2).", "oldKey:2"],
    ["==(T)== BY ==OLD==", "05 A-(T)-KEY PIC X(2).", "aOldKey:2"],
    ["=='T'== BY ==OLD==", "05 'T'-KEY PIC X(2).", "oldKey:2"],
    ["==:N:== BY ==12==", "05 A PIC X(:N:).", "a:12"],
    ["==:T:== BY ====", "05 :T:A PIC X.", "a:1"],
    ["a BY B, B BY C", "05 A PIC X. 05 B PIC X. 05 A-B PIC X.", "b:1 c:1 aB:1"],
    ["LEADING ==IN-== BY ==OUT-==", "05 IN-A PIC X. 05 MAIN-B PIC X.", "outA:1 mainB:1"],
    ["TRAILING ==-X== BY ====", "05 A-X PIC X. 05 B-XY PIC X.", "a:1 bXy:1"],
    ["==PIC X(2).== BY ==PIC X(5). 05 B PIC 9.==", "05 A PIC\n X(2).", "a:5 b:1"],
    ["==01== BY ==05== ==05== BY ==10==", "01 G. 05 A PIC X.", "g.a:1"],
  ])("REPLACING %s", (phrase, member, layout) => {
    expect(layoutOf({ "a.cpy": `01 R. COPY PART REPLACING ${phrase}.`, "part.cpy": member })).toBe(layout);
  });

  test("finds members in any case, in libraries and on the search path, each with margins of its own", () => {
    expect(
      layoutOf({
        "a.yaml": "copybook: { file: src/a.cbl, searchPath: [lib] }",
        "src/a.cbl": `01 R. COPY A. COPY "money.txt". COPY DAY OF SHARED SUPPRESS.\nEXEC SQL INCLUDE ROW END-EXEC.`,
        "src/a.cpy": cards(" 05 NEAR PIC X."),
        "lib/a.cpy": "05 FAR PIC X.",
        "lib/money.txt": "05 MONEY PIC 9(3).",
        "lib/shared/Day": "05 DAY-OF PIC 9(8).",
        "lib/row.dcl": "05 ROW-ID PIC X(4).",
      }),
    ).toBe("near:1 money:3 dayOf:8 rowId:4");
  });

  test("an outer REPLACING and REPLACE hold for nested members", () => {
    expect(
      layoutOf({
        "a.cpy": `REPLACE ==SIZE== BY ==7==. 01 R. COPY B REPLACING ==:P:== BY ==TO==.
          05 Y PIC X(SIZE). REPLACE OFF. 05 SIZE PIC X.`,
        "b.cpy": "COPY C REPLACING ==:Q:== BY ==:P:-HOME==.",
        "c.cpy": "05 :Q:-CITY PIC X(SIZE).",
      }),
    ).toBe("toHomeCity:7 y:7 size:1");
  });

  test("a fault in a member has its place there", () => {
    const path = pathOf({ "a.cpy": "01 R.\nCOPY B.", "b.cpy": "\n\n05 A PIC X WIDE." });
    expect(() => checkSpec(path)).toThrow(/b\.cpy:3:12: error SPEC_SYNTAX/);
  });

  test("members that copy each other, or multiply without end, are refused", () => {
    const circle = pathOf({ "a.cpy": "01 R. COPY B.", "b.cpy": "COPY A." });
    expect(diagnosticsOf(circle)).toEqual(["1:6 error CYCLE A copies itself"]);
    const doubling = Array.from({ length: 30 }, (_, at) => [`m${at}.cpy`, `COPY M${at + 1}. COPY M${at + 1}.`]);
    const path = pathOf({ ...Object.fromEntries(doubling), "m30.cpy": "05 FILLER PIC X." });
    expect(diagnosticsOf(path, { limits: { specBytes: 100_000 } })).toEqual([expect.stringContaining("SPEC_LIMIT")]);
  });
});

describe("a program", () => {
  const program = (...files) =>
    cards(
      " IDENTIFICATION DIVISION.",
      " PROGRAM-ID. PAYROLL.",
      " AUTHOR. THE BANK'S OWN.",
      " ENVIRONMENT DIVISION.",
      " SPECIAL-NAMES. DECIMAL-POINT",
      "     IS COMMA.",
      " DATA DIVISION.",
      " FILE SECTION.",
      " FD  WAGES LABEL RECORDS ARE STANDARD",
      "     RECORD CONTAINS 9 CHARACTERS.",
      " 01  WAGE.",
      "*    05 GONE PIC X.",
      "     05 STAFF PIC X(4).",
      "     05 RATE PIC Z9,99.",
      ...files,
      " WORKING-STORAGE SECTION.",
      " 01  ODD OBJECT REFERENCE.",
      "     COPY DFHAID.",
      " 01  TOTALS. 05 SUMMED PIC 9(7).",
      "     EXEC SQL INCLUDE SQLCA END-EXEC.",
      " PROCEDURE DIVISION.",
      "     DISPLAY 'DATA DIVISION'. STOP RUN.",
    );

  test("gives the records of its one file, whatever else it holds and whatever it is called", () => {
    expect(layoutOf({ PAYROLL: program() })).toBe("staff:4 rate:5");
    const [, rate] = checkSpec(pathOf({ "pay.txt": program() })).format.records[0].fields;
    expect(rate.content.style).toMatchObject({ scale: 2, point: "," });
  });

  test("gives the file or the record that the spec names", () => {
    const text = program(" FD  SLIPS.", " 01  SLIP PIC X(30).");
    const chosen = (name) => ({ "a.yaml": `copybook: { file: p.cbl, record: ${name} }`, "p.cbl": text });
    expect(layoutOf(chosen("SLIPS"))).toBe("slip:30");
    expect(layoutOf(chosen("TOTALS"))).toBe("summed:7");
    expect(diagnosticsOf(pathOf(chosen("ODD")))).toEqual([expect.stringContaining("OBJECT")]);
  });

  test("a member that is missing from the wanted record is an error", () => {
    const found = diagnosticsOf(pathOf({ "p.cbl": program("     COPY REST.") }));
    expect(found).toEqual([expect.stringContaining("no member REST")]);
  });
});

test("YAML under another extension stays YAML, also if it speaks of pictures", () => {
  expect(layoutOf({ "a.spec": "fields:\n  a: { width: 2, description: 05 A PIC XX }" })).toBe("a:2");
});

test("several copybooks give a record type each; one without a 01 level goes by its file's name", () => {
  expect(
    layoutOf({
      "a.yaml": "copybook: { file: [top.cpy, item.cpy], select: { field: KIND, cases: { T: TOP, I: ITEM } } }",
      "top.cpy": "01 TOP. 05 KIND PIC X. 05 DAY-OF PIC 9(8).",
      "item.cpy": "05 KIND PIC X. 05 PRICE PIC 9(3).",
    }),
  ).toBe("kind:1 dayOf:8 | kind:1 price:3");
});

test.each([
  ["78 N VALUE 3. 01 R. 05 A PIC X(N) OCCURS N.", "a:3*3"],
  ["78 N VALUE 2 + 3 * 4. 78 M VALUE (N - 2) / 4. 01 R. 05 A PIC X(N). 05 B PIC X(M).", "a:20 b:4"],
  ["01 N CONSTANT AS 2 + 3 * 4. 01 R. 05 A PIC X(N).", "a:14"],
  ["01 R. 05 G. 10 A PIC 9(5) COMP-3. 78 N VALUE LENGTH OF G + 1. 05 B PIC X(N).", "g.a:3 b:4"],
  ["01 R. 05 A PIC X. 78 UNUSED VALUE NEXT. 05 B PIC X.", "a:1 b:1"],
  ["01 A REDEFINES AREA PIC X. 01 B REDEFINES AREA PIC XX.", "a:1 b:2"],
  ["05 A REDEFINES AREA PIC X. 05 B REDEFINES AREA PIC XX. 05 C PIC X.", "a:1 b:2 c:1"],
  ["01 R. 05 P POINTER. 05 I USAGE INDEX. 05 Q PROCEDURE-POINTER. 05 G POINTER. 10 H.", "p:4 i:4 q:8 g.h:4"],
  ["01 R. 05 INDEX PIC 9. 05 NATIONAL. 10 POINTER PIC X.", "index:1 national.pointer:1"],
])("%s", (text, layout) => expect(layoutOf({ "a.cpy": text })).toBe(layout));
